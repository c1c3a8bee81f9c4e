//! Stored clauses.
//!
//! Clauses lie end to end in one array: a length, an activity, then the literals. The first two
//! literals are watched: the clause is on the list of each one's negation.

use super::slots::Slots;
use crate::sat::Lit;

const HEADER: usize = 2;
const LEARNT: usize = 1;
const DELETED: usize = 2;
const FLAG_BITS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ClauseRef(pub u32);

#[derive(Default)]
pub struct Arena {
    words: Slots<Lit>,
    wasted: usize,
}

impl Arena {
    /// Becomes a copy of `other` without allocating.
    pub fn copy_of(&mut self, other: &Self) {
        other.words.all().clone_into(self.words.all_mut());
        self.wasted = other.wasted;
    }

    pub fn add(&mut self, lits: &[Lit], learnt: bool) -> ClauseRef {
        let clause =
            ClauseRef(i32::try_from(self.words.all().len()).expect("clauses fit in 8 GB") as u32);
        let header = [lits.len() << FLAG_BITS | usize::from(learnt), 0].map(Lit::from_index);
        self.words.all_mut().extend_from_slice(&header);
        self.words.all_mut().extend_from_slice(lits);
        clause
    }

    #[inline]
    fn header(&self, clause: ClauseRef) -> usize {
        self.words[clause.0 as usize].index()
    }

    #[inline]
    pub fn lits(&self, clause: ClauseRef) -> &[Lit] {
        self.words.part(clause.0 as usize + HEADER, self.header(clause) >> FLAG_BITS)
    }

    #[inline]
    pub fn lits_mut(&mut self, clause: ClauseRef) -> &mut [Lit] {
        let length = self.header(clause) >> FLAG_BITS;
        self.words.part_mut(clause.0 as usize + HEADER, length)
    }

    #[inline]
    pub fn is_learnt(&self, clause: ClauseRef) -> bool {
        self.header(clause) & LEARNT != 0
    }

    #[inline]
    pub fn is_deleted(&self, clause: ClauseRef) -> bool {
        self.header(clause) & DELETED != 0
    }

    /// Activities are kept in single precision, as MiniSat keeps them: ties depend on it.
    #[inline]
    pub fn activity(&self, clause: ClauseRef) -> f64 {
        f64::from(f32::from_bits(self.words[clause.0 as usize + 1].index() as u32))
    }

    #[inline]
    pub fn set_activity(&mut self, clause: ClauseRef, activity: f64) {
        self.words[clause.0 as usize + 1] = Lit::from_index((activity as f32).to_bits() as usize);
    }

    #[inline]
    pub fn delete(&mut self, clause: ClauseRef) {
        self.wasted += HEADER + self.lits(clause).len();
        self.words[clause.0 as usize] = Lit::from_index(self.header(clause) | DELETED);
    }

    pub fn is_worth_compacting(&self) -> bool {
        self.wasted > (self.words.all().len() / 5).max(1 << 14)
    }

    /// Points `clause` to its copy in `fresh`, making the copy on first sight. The old clause is
    /// marked deleted and keeps the new address in place of its activity.
    pub fn relocate(&mut self, clause: &mut ClauseRef, fresh: &mut Self) {
        let start = clause.0 as usize;
        if !self.is_deleted(*clause) {
            let address = Lit::from_index(fresh.words.all().len());
            fresh
                .words
                .all_mut()
                .extend_from_slice(&self.words.all()[start..][..HEADER + self.lits(*clause).len()]);
            self.delete(*clause);
            self.words[start + 1] = address;
        }
        *clause = ClauseRef(self.words[start + 1].index() as u32);
    }
}
