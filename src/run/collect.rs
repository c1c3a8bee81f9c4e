//! Finds a plan's instances and runs in a journal.

use std::collections::HashSet;

use rayon::prelude::*;

use super::identity::{Key, Made, Recorded, Turn};
use super::journal::Journal;
use super::plan::{Item, Plan};
use crate::error::Result;

/// An instance that has been made, and those of its runs that have finished.
pub struct Found<'a> {
    pub item: Item<'a>,
    pub made: Made,
    pub runs: Vec<(Turn, Recorded)>,
}

/// In the plan's order, whatever the journal's.
pub fn collect<'a>(plan: &'a Plan, journal: &Journal) -> Result<Vec<Found<'a>>> {
    let find = |item: Item<'a>| -> Result<Option<Found<'a>>> {
        let Some(made) = item.key().map_or(Ok(Some(Made::default())), |key| journal.get(key))?
        else {
            return Ok(None);
        };
        let mut runs = Vec::with_capacity(item.set.runs_per_instance);
        for turn in item.turns(plan, &made) {
            runs.extend(journal.get(turn.key)?.map(|recorded| (turn, recorded)));
        }
        Ok(Some(Found { item, made, runs }))
    };
    (0..plan.instances())
        .into_par_iter()
        .filter_map(|index| find(plan.item(index)?).transpose())
        .collect()
}

/// The keys of the records behind `found`.
pub fn keys(found: &[Found]) -> HashSet<Key> {
    found
        .iter()
        .flat_map(|found| {
            found.item.key().into_iter().chain(found.runs.iter().map(|run| run.0.key))
        })
        .collect()
}
