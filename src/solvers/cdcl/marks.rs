//! The variables that conflict analysis has met, in the order in which it met them.
//!
//! Whether a literal is new cannot be predicted, so marking has no branch: the literal is always
//! written after the others, and counted only if it is new. Facts stay marked, and so are never new.

use super::assignment::Assignment;
use super::slots::Slots;
use crate::sat::Lit;

#[derive(Default)]
pub struct Marks {
    /// By variable.
    is_marked: Slots<bool>,
    /// The first `len` are the marked literals other than facts. There is room for one to spare.
    lits: Slots<Lit>,
    len: usize,
    facts: usize,
}

impl Marks {
    pub fn reset(&mut self, variables: usize) {
        self.is_marked.all_mut().clear();
        self.is_marked.all_mut().resize(variables, false);
        self.lits.all_mut().resize(variables + 1, Lit::from_index(0));
        (self.len, self.facts) = (0, 0);
    }

    /// Marks for good what was assigned before the first decision.
    #[inline]
    pub fn add_facts(&mut self, assignment: &Assignment) {
        let facts = assignment.first(assignment.decisions[0]);
        facts[self.facts..].iter().for_each(|lit| self.is_marked[lit.var().index()] = true);
        self.facts = facts.len();
    }

    /// Says whether it is new.
    #[inline(always)]
    pub fn add(&mut self, lit: Lit) -> bool {
        let is_new = !std::mem::replace(&mut self.is_marked[lit.var().index()], true);
        self.lits[self.len] = lit;
        self.len += usize::from(is_new);
        is_new
    }

    #[inline(always)]
    pub fn has(&self, lit: Lit) -> bool {
        self.is_marked[lit.var().index()]
    }

    #[inline(always)]
    pub fn lits(&self) -> &[Lit] {
        &self.lits.all()[..self.len]
    }

    /// Keeps only the first `len`, and the facts.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        for place in len..self.len {
            self.is_marked[self.lits[place].var().index()] = false;
        }
        self.len = len;
    }
}
