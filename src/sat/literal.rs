//! Variables and literals.

use std::ops::Not;

/// The highest DIMACS variable number. Solvers keep arrays of this length.
pub const MAX_VARIABLE: usize = 20_000_000;

/// A variable, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Var(u32);

impl Var {
    #[inline]
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that says this variable has `value`.
    #[inline]
    pub fn is(self, value: bool) -> Lit {
        Lit(self.0 * 2 + u32::from(!value))
    }
}

/// Twice the variable, plus one if negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Lit(u32);

impl Lit {
    #[inline]
    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// From a DIMACS number, which must not be 0.
    pub fn from_dimacs(number: i32) -> Self {
        Var(number.unsigned_abs() - 1).is(number > 0)
    }

    pub fn to_dimacs(self) -> i32 {
        let number = self.var().0 as i32 + 1;
        if self.is_positive() { number } else { -number }
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub fn var(self) -> Var {
        Var(self.0 / 2)
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
