//! Loading a formula: its rules come from their template, and the rest clause by clause.

use super::assignment::{Reason, Truth};
use super::settings::Settings;
use super::state::{Counters, Search};
use super::template::{Template, normalise};
use crate::sat::{Formula, Lit};

impl Search {
    /// Starts over on `formula`. False if loading alone shows it unsatisfiable.
    pub fn load(&mut self, formula: &Formula, extra: Option<&[Lit]>, settings: Settings) -> bool {
        let variables = formula.variables();
        let template = Template::of(&formula.rules);
        (self.settings, self.counters) = (settings, Counters::default());
        self.assignment.reset(variables);
        self.order.reset(variables, &formula.linked, &mut self.settings);
        self.analysis.marks.reset(variables);
        self.database.reset();
        self.queue.all_mut().resize(variables + 1, (Lit::from_index(0), 0));
        self.arena.copy_of(&template.arena);
        self.database.originals.clone_from(&template.clauses);
        self.watches.copy_of(&template.watches);
        let rules = formula.rules.clauses();
        let mut rest = (template.covered..rules.len()).map(|index| &rules[index]);
        self.template = template;
        let mut lits = Vec::new();
        rest.all(|clause| self.add_clause(clause, &mut lits))
            && formula.givens.iter().all(|&given| self.add_unit(given))
            && extra.is_none_or(|clause| self.add_clause(clause, &mut lits))
    }

    /// A unit is propagated at once.
    fn add_unit(&mut self, unit: Lit) -> bool {
        assert!(unit.var().index() < self.assignment.variables());
        if !self.assignment.is_open(unit.var()) {
            return self.assignment.value(unit) == Truth::True;
        }
        self.assignment.assign(unit, Reason::None);
        self.propagate().is_none()
    }

    /// Adds a clause, simplified by what is already known.
    fn add_clause(&mut self, clause: &[Lit], lits: &mut Vec<Lit>) -> bool {
        assert!(clause.iter().all(|lit| lit.var().index() < self.assignment.variables()));
        if !normalise(clause, lits)
            || lits.iter().any(|&lit| self.assignment.value(lit) == Truth::True)
        {
            return true;
        }
        lits.retain(|&lit| self.assignment.value(lit) == Truth::Open);
        match lits[..] {
            [] => false,
            [unit] => self.add_unit(unit),
            _ => {
                let clause = self.arena.add(lits, false);
                self.database.originals.push(clause);
                self.watches.add(&self.arena, clause);
                true
            }
        }
    }
}
