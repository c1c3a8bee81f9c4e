//! The fixed cell order, many calls at a time.
//!
//! One call at a time, the search spends its time on mispredicted branches. With a fixed order all
//! calls at one depth look at the same cell, so they can be expanded in batches by a loop that has
//! none. Batches keep the order of the recursive search, so the first complete grid is the same,
//! and the calls that it would have made are those that come no later, at their depth, than that
//! grid's ancestor. Calls expanded beyond that point are not counted.

use super::{Backtrack, Searched};
use crate::solvers::{Answer, Task};

const BATCH: usize = 128;

/// The digits of every unit. This path is for layouts that fit: at most 32 units and 16 digits.
type Used = [u16; 32];

/// The calls at one depth that are in hand. Only those whose domain is not empty are kept.
struct Level {
    used: [Used; BATCH],
    domains: [u16; BATCH],
    /// For each: its parent in the level above, the digit that led here, and its rank (from 1)
    /// among all calls made at this depth.
    parents: [u8; BATCH],
    digits: [u16; BATCH],
    ranks: [u64; BATCH],
    len: usize,
    /// The first that still has digits to try.
    next: usize,
    calls: u64,
    /// The cell's units, and the same as all-ones entries of a `Used`.
    units: [usize; 3],
    selector: Used,
}

/// `None` if the layout does not fit, or the budget may have run out: the caller then searches one
/// call at a time.
pub fn search(
    settings: Backtrack,
    task: &Task,
    blanks: &[usize],
    used: &[u32],
    givens: &[u8],
) -> Option<Searched> {
    let graph = task.layout.graph();
    let fits = used.len() <= 32
        && graph.digits <= 16
        && blanks.iter().all(|&n| (1..=3).contains(&graph.units_of[n].len()));
    if !fits || blanks.is_empty() {
        return None;
    }
    let all = graph.all_digits() as u16;
    let mut levels: Vec<Level> =
        blanks.iter().map(|&node| Level::new(&graph.units_of[node])).collect();
    let root = &mut levels[0];
    root.used[0].iter_mut().zip(used).for_each(|(narrow, &wide)| *narrow = wide as u16);
    root.domains[0] = graph.free_digits(blanks[0], used) as u16;
    (root.len, root.calls, root.ranks[0]) = (usize::from(root.domains[0] != 0), 1, 1);

    let (mut depth, mut nodes, mut batches) = (0, 1, 0u64);
    while depth + 1 < levels.len() || levels[depth].len == 0 {
        let (parent, child) = match &mut levels[depth..] {
            [parent, child, ..] if parent.next < parent.len => (parent, child),
            _ if depth == 0 => {
                return Some(Searched { answer: Answer::Unsolvable, nodes, standing: 0 });
            }
            _ => {
                depth -= 1;
                continue;
            }
        };
        nodes += if settings.descending {
            child.fill::<true>(parent, all)
        } else {
            child.fill::<false>(parent, all)
        };
        depth += 1;
        batches += 1;
        if nodes >= task.limits.budget {
            return None;
        }
        if batches % 64 == 0
            && let Some(stop) = task.limits.check(nodes)
        {
            return Some(Searched { answer: Answer::Stopped(stop), nodes, standing: depth + 1 });
        }
    }

    let mut digits = givens.to_vec();
    let (mut digit, mut call, mut nodes) =
        (settings.first_digit(levels[depth].domains[0].into()), 0, 1);
    for (level, &node) in levels.iter().zip(blanks).rev() {
        digits[node] = digit.trailing_zeros() as u8 + 1;
        nodes += level.ranks[call];
        (digit, call) = (level.digits[call].into(), level.parents[call].into());
    }
    Some(Searched {
        answer: Answer::Solved(graph.spread(|node| digits[node])),
        nodes,
        standing: blanks.len() + 1,
    })
}

impl Level {
    fn new(units: &[u16]) -> Self {
        let units = std::array::from_fn(|index| usize::from(units[index % units.len()]));
        Self {
            used: [[0; 32]; BATCH],
            domains: [0; BATCH],
            parents: [0; BATCH],
            digits: [0; BATCH],
            ranks: [0; BATCH],
            len: 0,
            next: 0,
            calls: 0,
            units,
            selector: std::array::from_fn(|unit| if units.contains(&unit) { u16::MAX } else { 0 }),
        }
    }

    /// Replaces this batch by the next children of `parent`. Returns the number of calls made.
    #[inline]
    fn fill<const DESCENDING: bool>(&mut self, parent: &mut Self, all: u16) -> u64 {
        let (mut from, mut len, mut calls) = (parent.next, 0, self.calls);
        let mut untried = parent.domains[from % BATCH];
        let (selector, units) = (parent.selector, self.units.map(|unit| unit % 32));
        let shares_a_unit = units.iter().fold(0, |shared, &unit| shared | selector[unit]);
        while from < parent.len && len < BATCH {
            let digit = if DESCENDING {
                1 << (untried | 1).ilog2()
            } else {
                untried & untried.wrapping_neg()
            };
            let used = &parent.used[from % BATCH];
            let domain =
                all & !(used[units[0]] | used[units[1]] | used[units[2]] | digit & shares_a_unit);
            calls += 1;
            self.used[len] = std::array::from_fn(|unit| used[unit] | selector[unit] & digit);
            (self.domains[len], self.parents[len], self.digits[len], self.ranks[len]) =
                (domain, from as u8, digit, calls);
            len += usize::from(domain != 0);
            let exhausted = untried == digit;
            untried = std::hint::select_unpredictable(
                exhausted,
                parent.domains[(from + 1) % BATCH],
                untried ^ digit,
            );
            from += usize::from(exhausted);
        }
        parent.next = from;
        parent.domains[from % BATCH] = untried;
        (self.len, self.next) = (len, 0);
        calls - std::mem::replace(&mut self.calls, calls)
    }
}
