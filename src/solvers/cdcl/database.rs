//! The clauses that a search keeps, and the activity of the learnt ones.

use super::binaries::Binaries;
use super::clauses::{Arena, ClauseRef};
use crate::sat::Lit;

#[derive(Default)]
pub struct Database {
    pub originals: Vec<ClauseRef>,
    pub learnts: Vec<ClauseRef>,
    /// The shared binary clauses that were open at the last simplification, if it pays to keep them apart.
    pub open_binaries: Option<Binaries>,
    pub increment: f64,
    /// The assignments at the last simplification, and the propagations at which the next is due.
    /// To that the literals of the open binary clauses must be added, which are counted only as far
    /// as the question needs.
    pub simplified_at: usize,
    pub due_at: u64,
    pub binary_literals: u64,
    pub are_all_counted: bool,
    /// Watch lists that hold a deleted clause.
    pub stale: Vec<Lit>,
}

impl Database {
    pub fn reset(&mut self) {
        self.learnts.clear();
        (self.open_binaries, self.increment, self.simplified_at, self.due_at) = (None, 1.0, 0, 0);
        (self.binary_literals, self.are_all_counted) = (0, true);
    }

    #[inline]
    pub fn bump(&mut self, clause: ClauseRef, arena: &mut Arena) {
        if !arena.is_learnt(clause) {
            return;
        }
        arena.set_activity(clause, arena.activity(clause) + self.increment);
        if arena.activity(clause) > 1e20 {
            self.learnts
                .iter()
                .for_each(|&learnt| arena.set_activity(learnt, arena.activity(learnt) * 1e-20));
            self.increment *= 1e-20;
        }
    }

    pub fn decay(&mut self, factor: f64) {
        self.increment *= 1.0 / factor;
    }
}
