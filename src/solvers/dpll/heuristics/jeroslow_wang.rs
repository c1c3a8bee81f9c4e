//! Jeroslow and Wang's rule: a clause of length n gives each of its literals a weight of 2^-n.

use super::context::{Context, best_literal};
use crate::sat::Lit;
use crate::solvers::dpll::view::View;

/// 2^-length, written straight into a float's exponent.
fn weight(length: usize) -> f64 {
    f64::from_bits((1023u64.saturating_sub(length as u64)) << 52)
}

/// The variable with the greatest weight over both signs, true first.
pub fn two_sided(view: &View, _: &mut Context) -> Lit {
    best_literal(view, weight, |own, other| own + other).var().is(true)
}

/// The literal with the greatest weight, with its sign.
pub fn one_sided(view: &View, _: &mut Context) -> Lit {
    best_literal(view, weight, |own, _| own)
}
