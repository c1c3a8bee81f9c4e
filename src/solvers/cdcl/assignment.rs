//! The trail: which literals are true, since when, and why.

use super::clauses::ClauseRef;
use super::slots::Slots;
use crate::sat::{Lit, Var};

/// The lowest bit says that it is not true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Truth {
    Open = 1,
    True = 0,
    False = 3,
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
    /// Twice a literal plus one, or twice a clause.
    reason: u32,
    pub level: u32,
}

impl Origin {
    #[inline(always)]
    pub fn new(reason: Reason, level: u32) -> Self {
        let reason = match reason {
            Reason::None => u32::MAX,
            Reason::Binary(lit) => 2 * lit.index() as u32 + 1,
            Reason::Clause(clause) => 2 * clause.0,
        };
        Self { reason, level }
    }

    #[inline(always)]
    pub fn reason(self) -> Reason {
        match self.reason {
            u32::MAX => Reason::None,
            odd if odd % 2 == 1 => Reason::Binary(Lit::from_index(odd as usize / 2)),
            even => Reason::Clause(ClauseRef(even / 2)),
        }
    }
}

#[derive(Default)]
pub struct Assignment {
    /// By literal.
    pub values: Slots<Truth>,
    /// By variable; stale while the variable is open.
    pub origins: Slots<Origin>,
    /// The first `len` entries are the true literals.
    pub trail: Slots<Lit>,
    pub len: usize,
    /// Literals before this have been propagated.
    pub head: usize,
    /// Where each decision stands on the trail.
    pub decisions: Vec<usize>,
}

impl Assignment {
    pub fn reset(&mut self, variables: usize) {
        self.values.all_mut().clear();
        self.values.all_mut().resize(2 * variables, Truth::Open);
        self.origins.all_mut().resize(variables, Origin::new(Reason::None, 0));
        self.trail.all_mut().resize(variables, Lit::from_index(0));
        self.decisions.clear();
        (self.len, self.head) = (0, 0);
    }

    /// The first `count` true literals.
    pub fn first(&self, count: usize) -> &[Lit] {
        &self.trail.all()[..count]
    }

    pub fn variables(&self) -> usize {
        self.origins.all().len()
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
        self.origins[lit.var().index()] = Origin::new(reason, self.level());
        self.trail[self.len] = lit;
        self.len += 1;
    }

    /// Whether `clause`, which starts with `first`, is the reason for a current assignment.
    pub fn rests_on(&self, clause: ClauseRef, first: Lit) -> bool {
        self.value(first) == Truth::True && self.origin(first).reason() == Reason::Clause(clause)
    }
}
