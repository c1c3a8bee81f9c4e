//! The search loop: propagate, then learn from the conflict or decide; restart now and then.

use super::assignment::{Reason, Truth};
use super::propagate::Conflict;
use super::settings::Degree;
use super::state::Search;
use crate::sat::Model;
use crate::solvers::{Answer, Limits};

/// How many learnt clauses may be kept: a third of the formula at first, and a tenth more after
/// each period of conflicts. Each period is half as long again as the last.
struct Allowance {
    /// Worked out when it first matters, from the stored clauses and the facts at the start.
    clauses: Option<f64>,
    start: (usize, usize),
    periods: usize,
    period: f64,
    conflicts_left: u64,
}

impl Allowance {
    fn count_conflict(&mut self) {
        self.conflicts_left -= 1;
        if self.conflicts_left == 0 {
            self.period *= 1.5;
            self.conflicts_left = self.period as u64;
            self.periods += 1;
            self.clauses = self.clauses.map(|clauses| clauses * 1.1);
        }
    }

    fn is_exceeded(&mut self, search: &Search) -> bool {
        let Some(kept) = search.database.learnts.len().checked_sub(search.assignment.len) else {
            return false;
        };
        let (stored, facts) = self.start;
        let first = || (stored as u64 + search.open_binary_count(facts)) as f64 * (1.0 / 3.0);
        kept as f64
            >= *self
                .clauses
                .get_or_insert_with(|| (0..self.periods).fold(first(), |clauses, _| clauses * 1.1))
    }
}

impl Search {
    pub fn solve(&mut self, limits: &Limits) -> Answer<Model> {
        if self.assignment.len == 0 {
            self.order.fill()
        } else {
            self.simplify()
        }
        let start = (self.database.originals.len(), self.assignment.len);
        let mut allowance =
            Allowance { clauses: None, start, periods: 0, period: 100.0, conflicts_left: 100 };
        loop {
            let restart_at = self
                .counters
                .conflicts
                .saturating_add(self.settings.conflicts_before_restart(self.counters.restarts));
            self.counters.restarts += 1;
            if let Some(answer) = self.search(restart_at, &mut allowance, limits) {
                return answer;
            }
            self.backtrack(0);
        }
    }

    /// Searches until there is an answer, or it is time to restart.
    fn search(
        &mut self,
        restart_at: u64,
        allowance: &mut Allowance,
        limits: &Limits,
    ) -> Option<Answer<Model>> {
        loop {
            if let Some(conflict) = self.propagate() {
                if let Some(stop) = limits.check(self.counters.conflicts) {
                    return Some(Answer::Stopped(stop));
                }
                self.counters.conflicts += 1;
                if self.assignment.level() == 0 {
                    return Some(Answer::Unsolvable);
                }
                self.learn(&conflict);
                allowance.count_conflict();
                continue;
            }
            if self.counters.conflicts >= restart_at {
                return None;
            }
            if self.assignment.level() == 0 {
                self.simplify();
            }
            if allowance.is_exceeded(self) {
                self.reduce();
            }
            // As in MiniSat, the look that finds nothing left to decide counts too.
            self.counters.decisions += 1;
            let Some(lit) = self.order.pick(&self.assignment, &mut self.settings) else {
                let positives = self.assignment.values.all().as_chunks::<2>().0.iter();
                return Some(Answer::Solved(
                    positives.map(|pair| pair[0] == Truth::True).collect(),
                ));
            };
            self.assignment.decisions.push(self.assignment.len);
            self.assignment.assign(lit, Reason::None);
        }
    }

    fn learn(&mut self, conflict: &Conflict) {
        let level = self.analyze(conflict);
        self.backtrack(level as usize);
        let learnt = &self.analysis.learnt;
        let mut reason = Reason::None;
        if learnt.len() > 1 {
            let clause = self.arena.add(learnt, true);
            self.database.learnts.push(clause);
            self.watches.add(&self.arena, clause);
            self.database.bump(clause, &mut self.arena);
            reason = Reason::Clause(clause);
        }
        self.assignment.assign(learnt[0], reason);
        self.order.decay(self.settings.var_decay);
        self.database.decay(self.settings.cla_decay);
    }

    /// Undoes every level above `level`, latest literal first.
    fn backtrack(&mut self, level: usize) {
        let Self { assignment, order, .. } = self;
        let (Some(&start), Some(&last)) =
            (assignment.decisions.get(level), assignment.decisions.last())
        else {
            return;
        };
        let save_from = match self.settings.phase_saving {
            Degree::Full => 0,
            Degree::Limited => last + 1,
            Degree::None => usize::MAX,
        };
        for position in (start..assignment.len).rev() {
            let lit = assignment.trail[position];
            assignment.values[lit.index()] = Truth::Open;
            assignment.values[(!lit).index()] = Truth::Open;
            if position >= save_from {
                order.save_phase(lit);
            }
            order.insert(lit.var());
        }
        (assignment.len, assignment.head) = (start, start);
        assignment.decisions.truncate(level);
    }
}
