//! Everything that a search holds. The files beside this one each give it one of its steps.

use std::sync::Arc;

use super::assignment::Assignment;
use super::clauses::Arena;
use super::database::Database;
use super::minimise::Analysis;
use super::order::Order;
use super::settings::Settings;
use super::slots::Slots;
use super::template::Template;
use super::watches::Watches;
use crate::sat::Lit;

#[derive(Clone, Copy, Debug, Default)]
pub struct Counters {
    pub restarts: u64,
    pub conflicts: u64,
    pub decisions: u64,
    pub propagations: u64,
    pub conflict_literals: u64,
}

#[derive(Default)]
pub struct Search {
    pub settings: Settings,
    pub counters: Counters,
    pub template: Arc<Template>,
    pub arena: Arena,
    pub watches: Watches,
    pub database: Database,
    pub assignment: Assignment,
    /// Room for propagation.
    pub queue: Slots<(Lit, u32)>,
    pub order: Order,
    pub analysis: Analysis,
}
