//! Loading a formula, at almost no cost when its rules have been seen before.
//!
//! Until the first unit clause, loading assigns nothing, so its result is the same for every puzzle
//! and is built once. The watcher of a binary clause never moves, and one that has only such
//! watchers before it stays at the front of its list for good. Those fronts are kept as shared
//! lists of implied literals, which propagation reads first: the order of visits is unchanged.

use std::sync::Arc;

use super::Counters;
use super::assignment::{Reason, Truth};
use super::clauses::{Arena, ClauseRef, watch};
use super::search::Search;
use super::settings::Settings;
use crate::lists::Lists;
use crate::sat::{Cnf, Formula, Lit};

#[derive(Default)]
pub struct Template {
    /// For each literal, what it implies through shared binary clauses.
    pub implied: Lists<Lit>,
    arena: Arena,
    clauses: Vec<ClauseRef>,
    /// How many of the rules' clauses this covers.
    covered: usize,
}

impl Template {
    pub fn of(rules: &Cnf) -> Arc<Self> {
        rules.memo().get(|| Self::new(rules))
    }

    fn new(rules: &Cnf) -> Self {
        let mut template = Self::default();
        let mut has_stored_watcher = vec![false; 2 * rules.variables()];
        let (mut implications, mut lits) = (Vec::new(), Vec::new());
        for clause in rules.clauses().iter() {
            if normalise(clause, &mut lits) {
                let [a, b, ..] = lits[..] else { break };
                let (not_a, not_b) = ((!a).index(), (!b).index());
                if lits.len() == 2 && !has_stored_watcher[not_a] && !has_stored_watcher[not_b] {
                    implications.extend([(not_a, b), (not_b, a)]);
                } else {
                    (has_stored_watcher[not_a], has_stored_watcher[not_b]) = (true, true);
                    template.clauses.push(template.arena.add(&lits, false));
                }
            }
            template.covered += 1;
        }
        Self { implied: Lists::grouped(2 * rules.variables(), &implications), ..template }
    }
}

/// Sorts `clause` into `lits` without repeats. False if it is a tautology.
fn normalise(clause: &[Lit], lits: &mut Vec<Lit>) -> bool {
    clause.clone_into(lits);
    lits.sort_unstable();
    lits.dedup();
    !lits.windows(2).any(|pair| pair[0] == !pair[1])
}

impl Search {
    /// Starts over on `formula`. False if loading alone shows it unsatisfiable.
    pub fn load(&mut self, formula: &Formula, extra: Option<&[Lit]>, settings: Settings) -> bool {
        let variables = formula.variables();
        let template = Template::of(&formula.rules);
        (self.settings, self.counters) = (settings, Counters::default());
        self.assignment.reset(variables);
        self.order.reset(variables, &formula.linked, &mut self.settings);
        self.analysis.reset(variables);
        self.database.reset();
        self.arena.copy_of(&template.arena);
        self.database.originals.clone_from(&template.clauses);
        self.watches.resize_with(2 * variables, Vec::new);
        self.watches.iter_mut().for_each(Vec::clear);
        for &clause in &template.clauses {
            watch(&mut self.watches, &self.arena, clause);
        }
        let rules = formula.rules.clauses();
        let rest = (template.covered..rules.len()).map(|index| &rules[index]);
        self.template = template;
        let mut lits = Vec::new();
        rest.chain(formula.givens.chunks(1))
            .chain(extra)
            .all(|clause| self.add_clause(clause, &mut lits))
    }

    /// Adds a clause, simplified by what is already known. A unit is propagated at once.
    fn add_clause(&mut self, clause: &[Lit], lits: &mut Vec<Lit>) -> bool {
        if !normalise(clause, lits)
            || lits.iter().any(|&lit| self.assignment.value(lit) == Truth::True)
        {
            return true;
        }
        lits.retain(|&lit| self.assignment.value(lit) == Truth::Open);
        match lits[..] {
            [] => false,
            [unit] => {
                self.assignment.assign(unit, Reason::None);
                self.propagate().is_none()
            }
            _ => {
                let clause = self.arena.add(lits, false);
                self.database.originals.push(clause);
                watch(&mut self.watches, &self.arena, clause);
                true
            }
        }
    }
}
