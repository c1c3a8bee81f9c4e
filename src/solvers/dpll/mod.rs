//! The procedure of Davis, Logemann and Loveland: unit propagation, pure literals, and
//! chronological backtracking on an explicit trail.
//!
//! A *decision* is a first branch and a *backtrack* is a switch to the second.

mod heuristics;
mod state;
mod view;

use std::sync::Arc;

use self::heuristics::{Context, HEURISTICS, Heuristic};
use self::state::{Start, State};
use super::interface::{Answer, Limits, Method, Outcome, SatSolver, names};
use super::options::Options;
use super::wide::accelerated;
use crate::error::{Error, Result};
use crate::random::Rng;
use crate::sat::{Encoding, Formula, Lit, Model};

struct Dpll {
    heuristic: Heuristic,
    k: f64,
    /// Another heuristic, for when at most this share is left of the variables that were open at
    /// the first decision.
    switch: Option<(Heuristic, f64)>,
}

pub fn build(options: &mut Options) -> Result<Method> {
    let heuristic = options.choice("heuristic", &HEURISTICS)?;
    let k = options.number("k", 2.0, 0.0, 30.0)?;
    let then = options.optional_choice("then", &HEURISTICS)?;
    let share = options.optional_number("switch_at", None, 0.0..=1.0, "a share from 0 to 1")?;
    if then.is_some() != share.is_some() {
        let stated = if then.is_some() { "then" } else { "switch_at" };
        return Err(Error::input("`then` and `switch_at` go together").under(stated));
    }
    Ok(Method::Formula(
        Arc::new(Dpll { heuristic, k, switch: then.zip(share) }),
        Encoding::EXTENDED,
    ))
}

/// A decision whose second branch has not been tried, and the trail's length before it.
struct Branch {
    lit: Lit,
    trail: usize,
}

impl Dpll {
    #[inline(always)]
    fn search(&self, formula: &Formula, seed: u64, limits: &Limits) -> Outcome<Model> {
        let start = Start::of(&formula.rules);
        let mut state = State::new(&start, &formula.givens);
        let mut context = Context { rng: Rng::new(seed), k: self.k };
        let (mut decisions, mut backtracks) = (0, 0);
        let mut untried: Vec<Branch> = Vec::new();
        let mut open_at_first = None;
        let answer = loop {
            if !state.propagate() {
                let Some(Branch { lit, trail }) = untried.pop() else { break Answer::Unsolvable };
                backtracks += 1;
                state.undo_to(trail);
                state.assign(!lit);
                continue;
            }
            state.assign_pure_literals();
            if state.view().is_empty() {
                break Answer::Solved(state.model());
            }
            if let Some(stop) = limits.check(decisions) {
                break Answer::Stopped(stop);
            }
            let is_due = |&(_, share): &(Heuristic, f64)| {
                let open = state.open_variables() as f64;
                open <= share * *open_at_first.get_or_insert(open)
            };
            let heuristic = self.switch.filter(is_due).map_or(self.heuristic, |switch| switch.0);
            let lit = heuristic(&state.view(), &mut context);
            decisions += 1;
            untried.push(Branch { lit, trail: state.trail_len() });
            state.assign(lit);
        };
        Outcome::new(answer, &[decisions, backtracks, state.propagations, state.pure_literals])
    }
}

impl SatSolver for Dpll {
    fn counters(&self) -> Vec<String> {
        names(&["decisions", "backtracks", "propagations", "pure_literals"])
    }

    fn version(&self) -> String {
        "1".into()
    }

    fn prepare(&self, formula: &Formula) {
        Start::of(&formula.rules);
    }

    fn solve(&self, formula: &Formula, seed: u64, limits: &Limits) -> Outcome<Model> {
        accelerated(
            #[inline(always)]
            || self.search(formula, seed, limits),
        )
    }
}
