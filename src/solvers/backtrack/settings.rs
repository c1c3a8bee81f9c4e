//! What every backtracking search is given and returns.

use crate::solvers::interface::Answer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// The first blank cell.
    Fixed,
    /// Any blank cell, drawn afresh at every call.
    Random,
    /// The first blank cell with fewest candidates.
    Fewest,
}

#[derive(Clone, Copy)]
pub struct Backtrack {
    pub order: Order,
    pub descending: bool,
    pub singles: bool,
}

/// How a search ended, the calls it made, and how many of those had not failed.
pub struct Searched {
    pub answer: Answer,
    pub nodes: u64,
    pub standing: usize,
}

impl Backtrack {
    #[inline]
    pub fn first_digit(self, untried: u32) -> u32 {
        if self.descending { 1 << untried.ilog2() } else { untried & untried.wrapping_neg() }
    }
}
