//! What the heuristics share.

use crate::random::Rng;
use crate::sat::Lit;
use crate::solvers::dpll::view::View;

/// What a heuristic may use besides the formula.
pub struct Context {
    pub rng: Rng,
    /// The exponent in MOM's formula.
    pub k: f64,
}

/// Gives each literal the sum of `weight(length)` over its clauses, and returns the literal with the
/// highest `merit(own sum, its negation's sum)`. Of equals it takes the lowest variable, and then
/// the positive literal.
#[inline(always)]
pub fn best_literal(
    view: &View,
    weight: impl Fn(usize) -> f64,
    merit: impl Fn(f64, f64) -> f64,
) -> Lit {
    let mut best = (f64::NEG_INFINITY, Lit::from_index(0));
    view.for_each_variable(|var| {
        let [positive, negative] = view.weigh(var, &weight);
        let merits = [merit(positive, negative), merit(negative, positive)];
        if merits[0] > best.0 || merits[1] > best.0 {
            best = (merits[0].max(merits[1]), var.is(merits[0] >= merits[1]));
        }
    });
    best.1
}
