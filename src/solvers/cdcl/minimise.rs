//! The clause being learnt, and removal of those of its literals that the others imply (Sörensson
//! and Biere, "Minimizing Learned Clauses").

use super::assignment::{Assignment, Reason};
use super::clauses::Arena;
use super::marks::Marks;
use super::settings::Degree;
use crate::sat::Lit;

#[derive(Default)]
pub struct Analysis {
    /// The asserting literal first, then one of the highest remaining level.
    pub learnt: Vec<Lit>,
    /// Only the facts between conflicts.
    pub marks: Marks,
}

/// The literals that made `reason` unit.
#[inline(always)]
pub fn antecedents<'a>(reason: &'a Reason, arena: &'a Arena) -> &'a [Lit] {
    match reason {
        Reason::None => &[],
        Reason::Binary(other) => std::slice::from_ref(other),
        Reason::Clause(clause) => &arena.lits(*clause)[1..],
    }
}

impl Analysis {
    pub fn minimise(&mut self, degree: Degree, assignment: &Assignment, arena: &Arena) {
        let levels = self.learnt[1..].iter().fold(0, |set, &lit| set | level_bit(assignment, lit));
        let mut kept = 1;
        for index in 1..self.learnt.len() {
            let lit = self.learnt[index];
            let reason = assignment.origin(lit).reason();
            let redundant = reason != Reason::None
                && match degree {
                    Degree::None => false,
                    Degree::Limited => {
                        antecedents(&reason, arena).iter().all(|&l| self.marks.has(l))
                    }
                    Degree::Full => self.is_implied(lit, levels, assignment, arena),
                };
            self.learnt[kept] = lit;
            kept += usize::from(!redundant);
        }
        self.learnt.truncate(kept);
        self.marks.truncate(0);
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
        let known = self.marks.lits().len();
        let (mut lit, mut next) = (lit, known);
        loop {
            let mut escapes = false;
            for &cause in antecedents(&assignment.origin(lit).reason(), arena) {
                let is_decision = assignment.origin(cause).reason() == Reason::None;
                let is_outside = level_bit(assignment, cause) & levels == 0;
                escapes |= self.marks.add(cause) & (is_decision | is_outside);
            }
            if escapes {
                self.marks.truncate(known);
                return false;
            }
            let Some(&cause) = self.marks.lits().get(next) else { return true };
            (lit, next) = (cause, next + 1);
        }
    }
}

#[inline(always)]
fn level_bit(assignment: &Assignment, lit: Lit) -> u32 {
    1 << (assignment.origin(lit).level % 32)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Rng;
    use crate::sat::Var;

    /// The definition: each cause is a fact, is in the clause, or is itself implied.
    fn by_recursion(lit: Lit, clause: &[Lit], assignment: &Assignment, arena: &Arena) -> bool {
        let reason = assignment.origin(lit).reason();
        let is_covered = |&cause: &Lit| {
            assignment.origin(cause).level == 0
                || clause.contains(&cause)
                || by_recursion(cause, clause, assignment, arena)
        };
        reason != Reason::None && antecedents(&reason, arena).iter().all(is_covered)
    }

    #[test]
    fn the_literals_that_go_are_those_of_the_recursive_definition() {
        const VARIABLES: usize = 30;
        let (mut rng, mut analysis, mut dropped) = (Rng::new(1), Analysis::default(), 0);
        let false_lit = |index: usize| Var::new(index).is(false);
        for _ in 0..500 {
            let (mut assignment, mut arena) = (Assignment::default(), Arena::default());
            assignment.reset(VARIABLES);
            (0..3).for_each(|index| assignment.assign(!false_lit(index), Reason::None));
            for index in 3..VARIABLES {
                let reason = if index == 3 || rng.below(5) == 0 {
                    assignment.decisions.push(index);
                    Reason::None
                } else {
                    let mut lits = vec![!false_lit(index), false_lit(index - 1)];
                    lits.extend((0..rng.below(3)).map(|_| false_lit(rng.below(index))));
                    Reason::Clause(arena.add(&lits, false))
                };
                assignment.assign(!false_lit(index), reason);
            }
            let earlier = (3..VARIABLES - 1).filter(|_| rng.below(2) == 0);
            let clause: Vec<Lit> =
                [VARIABLES - 1].into_iter().chain(earlier).map(false_lit).collect();
            analysis.marks.reset(VARIABLES);
            analysis.marks.add_facts(&assignment);
            assert!(clause.iter().all(|&lit| analysis.marks.add(lit)));
            analysis.learnt.clone_from(&clause);
            analysis.minimise(Degree::Full, &assignment, &arena);

            let mut kept = clause.clone();
            kept.retain(|&lit| {
                lit == clause[0] || !by_recursion(lit, &clause, &assignment, &arena)
            });
            assert_eq!(analysis.learnt, kept);
            assert!(
                (0..VARIABLES).all(|index| analysis.marks.has(false_lit(index)) == (index < 3))
            );
            dropped += clause.len() - kept.len();
        }
        assert!(dropped > 500);
    }
}
