//! What every exact search is asked, and what it finds.

use crate::puzzle::Grid;
use crate::solvers::interface::{Answer, Stop};

/// What a search found.
#[derive(Debug, Default, PartialEq)]
pub struct Count {
    /// No more than were asked for, and only a lower bound if the search was stopped.
    pub solutions: u8,
    pub first: Option<Grid>,
    pub guesses: u64,
    pub stopped: Option<Stop>,
}

impl Count {
    pub fn answer(self) -> Answer {
        match (self.first, self.stopped) {
            (Some(solution), _) => Answer::Solved(solution),
            (None, Some(stop)) => Answer::Stopped(stop),
            (None, None) => Answer::Unsolvable,
        }
    }

    /// Asks `next` for solutions until there are `wanted`, or no more.
    pub(super) fn gather(wanted: u8, mut next: impl FnMut(Option<&Grid>) -> Answer) -> Self {
        let mut count = Self::default();
        while count.solutions < wanted {
            match next(count.first.as_ref()) {
                Answer::Solved(grid) => count.first = count.first.or(Some(grid)),
                Answer::Stopped(stop) => return Self { stopped: Some(stop), ..count },
                _ => break,
            }
            count.solutions += 1;
        }
        count
    }
}

#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub givens: &'a Grid,
    /// A cell, and a digit that it may not take.
    pub forbidden: Option<(usize, u8)>,
    /// 1 or 2.
    pub wanted: u8,
    /// Whether nothing depends on the guesses or on which solution comes first, so that any search will do.
    pub is_free: bool,
}
