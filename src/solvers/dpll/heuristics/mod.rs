//! Branching heuristics. Each takes a formula that still has clauses, none of them unit, and
//! returns the literal to try first. Ties go to the lowest variable or the earliest clause.

mod jeroslow_wang;
mod longest_pos;
mod moms;
mod random;
mod shortest_pos;

use super::view::View;
use crate::random::Rng;
use crate::sat::Lit;

pub type Heuristic = fn(&View, &mut Context) -> Lit;

/// A new heuristic is one file and one line here. The first is the default.
pub const HEURISTICS: [(&str, Heuristic); 7] = [
    ("shortest_pos", shortest_pos::choose),
    ("random", random::signed),
    ("random_abs", random::positive),
    ("jw", jeroslow_wang::two_sided),
    ("jw_literal", jeroslow_wang::one_sided),
    ("moms", moms::choose),
    ("longest_pos", longest_pos::choose),
];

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
fn best_literal(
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
