//! The trail: which literals are true, since when, and why.

use super::clauses::ClauseRef;
use crate::sat::{Lit, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Open,
    True,
    False,
}

/// The clause that implied a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A decision or a unit clause.
    None,
    /// A shared binary clause, known by its other (false) literal.
    Binary(Lit),
    /// A stored clause, whose first literal is the implied one.
    Clause(ClauseRef),
}

#[derive(Clone, Copy)]
pub struct Origin {
    pub reason: Reason,
    pub level: u32,
}

#[derive(Default)]
pub struct Assignment {
    /// By literal.
    pub values: Vec<Truth>,
    /// By variable; stale while the variable is open.
    pub origins: Vec<Origin>,
    /// The first `len` entries are the true literals. One spare slot allows blind writes.
    pub trail: Vec<Lit>,
    pub len: usize,
    /// Literals before this have been propagated.
    pub head: usize,
    /// Where each decision stands on the trail.
    pub decisions: Vec<usize>,
}

impl Assignment {
    pub fn reset(&mut self, variables: usize) {
        self.values.clear();
        self.values.resize(2 * variables, Truth::Open);
        self.origins.resize(variables, Origin { reason: Reason::None, level: 0 });
        self.trail.resize(variables + 1, Lit::from_index(0));
        self.decisions.clear();
        (self.len, self.head) = (0, 0);
    }

    pub fn variables(&self) -> usize {
        self.origins.len()
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> Truth {
        self.values[lit.index()]
    }

    #[inline]
    pub fn is_open(&self, var: Var) -> bool {
        self.value(var.is(true)) == Truth::Open
    }

    #[inline]
    pub fn origin(&self, lit: Lit) -> Origin {
        self.origins[lit.var().index()]
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.decisions.len() as u32
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Reason) {
        self.values[lit.index()] = Truth::True;
        self.values[(!lit).index()] = Truth::False;
        self.origins[lit.var().index()] = Origin { reason, level: self.level() };
        self.trail[self.len] = lit;
        self.len += 1;
    }

    /// Whether `clause`, which starts with `first`, is the reason for a current assignment.
    pub fn rests_on(&self, clause: ClauseRef, first: Lit) -> bool {
        self.value(first) == Truth::True && self.origin(first).reason == Reason::Clause(clause)
    }
}
