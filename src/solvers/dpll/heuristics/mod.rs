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
    rng: Rng,
    /// The exponent in MOM's formula.
    k: f64,
    /// By literal. All zero between calls.
    scores: Vec<f64>,
}

impl Context {
    pub fn new(seed: u64, k: f64) -> Self {
        Self { rng: Rng::new(seed), k, scores: Vec::new() }
    }

    /// Gives each literal the sum of `weight(length)` over its clauses, and returns the literal with
    /// the highest `merit(own sum, its negation's sum)`. Of equals it takes the lowest variable,
    /// and then the positive literal.
    fn best_literal(
        &mut self,
        view: &View,
        weight: impl Fn(usize) -> f64,
        merit: impl Fn(f64, f64) -> f64,
    ) -> Lit {
        let highest = view.literals().iter().map(|lit| lit.index() | 1).max().unwrap_or(0);
        if self.scores.len() <= highest {
            self.scores.resize(highest + 1, 0.0);
        }
        let scores = &mut self.scores[..];
        for run in view.runs() {
            let weight = weight(run.length()) * run.occurrences() as f64;
            run.literals.iter().for_each(|lit| scores[lit.index()] += weight);
        }
        let mut best = (f64::NEG_INFINITY, Lit::from_index(0));
        for &lit in view.literals() {
            let merit = merit(scores[lit.index()], scores[(!lit).index()]);
            if merit >= best.0 && (merit > best.0 || lit < best.1) {
                best = (merit, lit);
            }
        }
        view.literals().iter().for_each(|lit| scores[lit.index()] = 0.0);
        best.1
    }
}
