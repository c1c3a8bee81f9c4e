//! Learning a clause from a conflict, by resolution to the first unique implication point.

use super::assignment::Reason;
use super::minimise::{Analysis, antecedents};
use super::propagate::Conflict;
use super::state::Search;
use crate::sat::Lit;

impl Search {
    /// Fills `analysis.learnt`, and returns the level to go back to.
    pub fn analyze(&mut self, conflict: &Conflict) -> u32 {
        let point = self.resolve(conflict);
        self.draft(!point);
        let Self { analysis, assignment, .. } = self;
        analysis.minimise(self.settings.ccmin_mode, assignment, &self.arena);
        self.counters.conflict_literals += analysis.learnt.len() as u64;
        // Of equal levels the earliest wins.
        let (mut highest, mut level) = (0, 0);
        for (index, &lit) in analysis.learnt.iter().enumerate().skip(1) {
            let own = assignment.origin(lit).level;
            (highest, level) = if own > level { (index, own) } else { (highest, level) };
        }
        analysis.learnt.swap(highest.min(1), highest);
        level
    }

    /// Marks every literal that resolution meets. Returns the first unique implication point.
    fn resolve(&mut self, conflict: &Conflict) -> Lit {
        let Self { analysis, assignment, arena, database, .. } = self;
        let (marks, level) = (&mut analysis.marks, assignment.level());
        marks.add_facts(assignment);
        let (mut pending, mut position) = (0, assignment.len);
        let mut reason;
        let mut lits = match conflict {
            Conflict::Binary(lits) => &lits[..],
            Conflict::Clause(clause) => {
                database.bump(*clause, arena);
                arena.lits(*clause)
            }
        };
        loop {
            for &lit in lits {
                pending += usize::from(marks.add(lit) & (assignment.origin(lit).level == level));
            }
            let pivot = loop {
                position -= 1;
                if marks.has(assignment.trail[position]) {
                    break assignment.trail[position];
                }
            };
            pending -= 1;
            if pending == 0 {
                return pivot;
            }
            reason = assignment.origin(pivot).reason();
            if let Reason::Clause(clause) = reason {
                database.bump(clause, arena);
            }
            lits = antecedents(&reason, arena);
        }
    }

    /// Bumps the marked variables. The clause is `asserting`, and those of the earlier levels.
    fn draft(&mut self, asserting: Lit) {
        let Self { analysis: Analysis { learnt, marks }, assignment, order, .. } = self;
        learnt.clear();
        learnt.push(asserting);
        learnt.extend_from_slice(marks.lits());
        let mut length = 1;
        for &lit in marks.lits() {
            order.bump(lit.var());
            learnt[length] = lit;
            length += usize::from(assignment.origin(lit).level < assignment.level());
        }
        learnt.truncate(length);
    }
}
