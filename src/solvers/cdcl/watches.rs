//! For each literal, the clauses that watch its negation.
//!
//! All lists lie in one pool, so that a search starts from a plain copy and touches little memory. A
//! list that is full moves to the end of the pool, with twice the room.

use super::clauses::{Arena, ClauseRef};
use super::slots::Slots;
use crate::sat::Lit;

/// The bit of `work` that says that a literal may have watchers.
pub const WATCHED: u32 = 1;

#[derive(Clone, Copy)]
pub struct Watcher {
    pub clause: ClauseRef,
    /// Another of the clause's literals. While it is true, the clause need not be read.
    pub blocker: Lit,
}

/// A list is `start..end` of the pool, and may grow up to `limit`.
#[derive(Clone, Copy, Default)]
pub struct Span {
    pub start: u32,
    pub end: u32,
    limit: u32,
}

#[derive(Default)]
pub struct Watches {
    pub pool: Slots<Watcher>,
    pub spans: Slots<Span>,
    /// By literal: [`WATCHED`], plus twice the number of its pattern of binary clauses. 0 if it has neither.
    pub work: Slots<u32>,
}

impl Watches {
    /// No watchers, for literals with these `patterns`.
    pub fn new(patterns: &[u32]) -> Self {
        let mut watches = Self::default();
        watches.spans.all_mut().resize(patterns.len(), Span::default());
        watches.work.all_mut().extend(patterns.iter().map(|pattern| 2 * pattern));
        watches
    }

    /// Becomes a copy of `other` without allocating.
    pub fn copy_of(&mut self, other: &Self) {
        other.pool.all().clone_into(self.pool.all_mut());
        other.spans.all().clone_into(self.spans.all_mut());
        other.work.all().clone_into(self.work.all_mut());
    }

    pub fn set_patterns(&mut self, patterns: &[u32]) {
        self.work
            .all_mut()
            .iter_mut()
            .zip(patterns)
            .for_each(|(work, pattern)| *work = *work & WATCHED | (2 * pattern));
    }

    #[inline(always)]
    pub fn push(&mut self, lit: Lit, watcher: Watcher) {
        if self.spans[lit.index()].end == self.spans[lit.index()].limit {
            self.grow(lit, watcher);
        }
        let span = &mut self.spans[lit.index()];
        self.pool[span.end as usize] = watcher;
        span.end += 1;
        self.work[lit.index()] |= WATCHED;
    }

    #[inline]
    fn grow(&mut self, lit: Lit, filling: Watcher) {
        let (pool, span) = (self.pool.all_mut(), &mut self.spans[lit.index()]);
        let (start, length) = (pool.len(), (span.end - span.start) as usize);
        if length == 0 {
            pool.extend_from_slice(&[filling; 4]);
        } else {
            pool.extend_from_within(span.start as usize..span.end as usize);
            pool.resize(start + 2 * length, filling);
        }
        let limit = u32::try_from(pool.len()).expect("watchers fit in 32 GB");
        *span = Span { start: start as u32, end: (start + length) as u32, limit };
    }

    /// Puts `clause` at the end of the lists of its first two literals' negations.
    #[inline]
    pub fn add(&mut self, arena: &Arena, clause: ClauseRef) {
        let lits = arena.lits(clause);
        self.push(!lits[0], Watcher { clause, blocker: lits[1] });
        self.push(!lits[1], Watcher { clause, blocker: lits[0] });
    }

    /// Keeps the watchers of `lit` that `keep` wants, which may also change them.
    pub fn retain(&mut self, lit: Lit, mut keep: impl FnMut(&mut Watcher) -> bool) {
        let span = &mut self.spans[lit.index()];
        for place in span.start..std::mem::replace(&mut span.end, span.start) {
            let mut watcher = self.pool[place as usize];
            let is_kept = keep(&mut watcher);
            self.pool[span.end as usize] = watcher;
            span.end += u32::from(is_kept);
        }
        self.work[lit.index()] &= !u32::from(span.end == span.start);
    }
}
