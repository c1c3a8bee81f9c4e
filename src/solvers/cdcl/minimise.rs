//! The clause being learnt, and removal of those of its literals that the others imply (Sörensson
//! and Biere, "Minimizing Learned Clauses").

use super::assignment::{Assignment, Reason};
use super::clauses::Arena;
use super::settings::Degree;
use super::slots::Slots;
use crate::sat::Lit;

#[derive(Default)]
pub struct Analysis {
    /// The asserting literal first, then one of the highest remaining level.
    pub learnt: Vec<Lit>,
    /// By variable. All false between conflicts.
    pub seen: Slots<bool>,
    to_clear: Vec<Lit>,
    stack: Vec<Lit>,
}

/// The literals that made `reason` unit.
pub fn antecedents<'a>(reason: &'a Reason, arena: &'a Arena) -> &'a [Lit] {
    match reason {
        Reason::None => &[],
        Reason::Binary(other) => std::slice::from_ref(other),
        Reason::Clause(clause) => &arena.lits(*clause)[1..],
    }
}

impl Analysis {
    pub fn reset(&mut self, variables: usize) {
        self.seen.all_mut().resize(variables, false);
    }

    pub fn minimise(&mut self, degree: Degree, assignment: &Assignment, arena: &Arena) {
        self.to_clear.clone_from(&self.learnt);
        let levels = self.learnt[1..].iter().fold(0, |set, &lit| set | level_bit(assignment, lit));
        let mut kept = 1;
        for index in 1..self.learnt.len() {
            let lit = self.learnt[index];
            let reason = assignment.origin(lit).reason();
            let redundant = reason != Reason::None
                && match degree {
                    Degree::None => false,
                    Degree::Limited => {
                        antecedents(&reason, arena).iter().all(|&l| self.is_covered(l, assignment))
                    }
                    Degree::Full => self.is_implied(lit, levels, assignment, arena),
                };
            self.learnt[kept] = lit;
            kept += usize::from(!redundant);
        }
        self.learnt.truncate(kept);
        self.forget_from(0);
    }

    #[inline]
    fn is_covered(&self, lit: Lit, assignment: &Assignment) -> bool {
        self.seen[lit.var().index()] || assignment.origin(lit).level == 0
    }

    /// Whether every path back from `lit` ends in the clause. A path through a level outside
    /// `levels` must end in a decision instead.
    fn is_implied(
        &mut self,
        lit: Lit,
        levels: u32,
        assignment: &Assignment,
        arena: &Arena,
    ) -> bool {
        let known = self.to_clear.len();
        self.stack.clear();
        self.stack.push(lit);
        while let Some(lit) = self.stack.pop() {
            for &cause in antecedents(&assignment.origin(lit).reason(), arena) {
                if self.is_covered(cause, assignment) {
                    continue;
                }
                if assignment.origin(cause).reason() == Reason::None
                    || level_bit(assignment, cause) & levels == 0
                {
                    self.forget_from(known);
                    return false;
                }
                self.seen[cause.var().index()] = true;
                self.stack.push(cause);
                self.to_clear.push(cause);
            }
        }
        true
    }

    fn forget_from(&mut self, start: usize) {
        for lit in self.to_clear.drain(start..) {
            self.seen[lit.var().index()] = false;
        }
    }
}

fn level_bit(assignment: &Assignment, lit: Lit) -> u32 {
    1 << (assignment.origin(lit).level % 32)
}
