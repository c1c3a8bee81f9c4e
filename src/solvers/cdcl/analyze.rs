//! Learning a clause from a conflict, by resolution to the first unique implication point.

use super::assignment::Reason;
use super::minimise::antecedents;
use super::propagate::Conflict;
use super::state::Search;
use crate::sat::Lit;

impl Search {
    /// Fills `analysis.learnt`, and returns the level to go back to.
    pub fn analyze(&mut self, conflict: &Conflict) -> u32 {
        self.resolve(conflict);
        let Self { analysis, assignment, .. } = self;
        analysis.minimise(self.settings.ccmin_mode, assignment, &self.arena);
        self.counters.conflict_literals += analysis.learnt.len() as u64;
        let level = |index: usize| assignment.origin(analysis.learnt[index]).level;
        // Of equal levels the earliest wins; `max_by_key` keeps the last, hence the reversal.
        let Some(highest) = (1..analysis.learnt.len()).rev().max_by_key(|&index| level(index))
        else {
            return 0;
        };
        let level = level(highest);
        analysis.learnt.swap(1, highest);
        level
    }

    fn resolve(&mut self, conflict: &Conflict) {
        let Self { analysis, assignment, arena, order, database, .. } = self;
        analysis.learnt.clear();
        analysis.learnt.push(Lit::from_index(0));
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
                let level = assignment.origin(lit).level;
                if !analysis.seen[lit.var().index()] && level > 0 {
                    analysis.seen[lit.var().index()] = true;
                    order.bump(lit.var());
                    if level == assignment.level() {
                        pending += 1
                    } else {
                        analysis.learnt.push(lit)
                    }
                }
            }
            let pivot = loop {
                position -= 1;
                let lit = assignment.trail[position];
                if std::mem::take(&mut analysis.seen[lit.var().index()]) {
                    break lit;
                }
            };
            pending -= 1;
            if pending == 0 {
                analysis.learnt[0] = !pivot;
                return;
            }
            reason = assignment.origin(pivot).reason();
            if let Reason::Clause(clause) = reason {
                database.bump(clause, arena);
            }
            lits = antecedents(&reason, arena);
        }
    }
}
