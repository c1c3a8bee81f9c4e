//! WalkSAT with the default rule of Selman, Kautz and Cohen, "Noise Strategies for Improving
//! Local Search". `flips` counts every try, failed ones included.

mod exact_cover;
mod general;
mod rule;
mod simplify;

use std::sync::Arc;

use self::exact_cover::{Cover, CoverWalk};
use self::general::{General, Index};
use self::rule::Walk;
use super::interface::{Answer, Limits, Method, Outcome, SatSolver, Stop, names};
use super::options::Options;
use crate::error::Result;
use crate::random::Rng;
use crate::sat::{Encoding, Formula, Lit, Model};

struct Walksat {
    noise: f64,
    cutoff: u64,
    tries: u64,
    simplify: bool,
}

pub fn build(options: &mut Options) -> Result<Method> {
    let noise = options.number("noise", 0.5, 0.0, 1.0)?;
    let (cutoff, tries) = (options.count("cutoff", 100_000)?, options.count("tries", 10)?);
    options.minor();
    let simplify = options.flag("simplify", false)?;
    Ok(Method::Formula(Arc::new(Walksat { noise, cutoff, tries, simplify }), Encoding::EXTENDED))
}

impl Walksat {
    fn search(&self, formula: &Formula, seed: u64, limits: &Limits) -> Outcome<Model> {
        if let Some(mut walk) = Cover::of(&formula.rules)
            .as_ref()
            .as_ref()
            .and_then(|cover| CoverWalk::new(cover, formula, self.noise))
        {
            return self.make_tries(&mut walk, seed, limits);
        }
        if formula.clauses().any(<[Lit]>::is_empty) {
            return Outcome::new(Answer::Unsolvable, &[0, 0]);
        }
        self.make_tries(
            &mut General::new(&Index::of(&formula.rules), formula, self.noise),
            seed,
            limits,
        )
    }

    fn make_tries(&self, walk: &mut dyn Walk, seed: u64, limits: &Limits) -> Outcome<Model> {
        let mut rng = Rng::new(seed);
        let (mut flips, mut tries) = (0, 0);
        let answer = 'tries: loop {
            if let Some(stop) = limits.check(flips).or((tries == self.tries).then_some(Stop::Limit))
            {
                break Answer::Stopped(stop);
            }
            tries += 1;
            walk.restart(&mut rng);
            let end = flips.saturating_add(self.cutoff);
            while walk.model().is_none() && flips < end {
                if let Some(stop) = limits.check(flips) {
                    break 'tries Answer::Stopped(stop);
                }
                flips += walk.advance((end.min(limits.budget) - flips).min(4096), &mut rng);
            }
            if let Some(model) = walk.model() {
                break Answer::Solved(model);
            }
        };
        Outcome::new(answer, &[flips, tries])
    }
}

impl SatSolver for Walksat {
    fn counters(&self) -> Vec<String> {
        names(&["flips", "tries"])
    }

    fn version(&self) -> String {
        "1".into()
    }

    fn prepare(&self, formula: &Formula) {
        if Cover::of(&formula.rules).is_none() {
            Index::of(&formula.rules);
        }
    }

    fn solve(&self, formula: &Formula, seed: u64, limits: &Limits) -> Outcome<Model> {
        if !self.simplify {
            return self.search(formula, seed, limits);
        }
        let Some((rest, facts)) = simplify::propagate_units(formula) else {
            return Outcome::new(Answer::Unsolvable, &[0, 0]);
        };
        let mut outcome = self.search(&rest, seed, limits);
        if let Answer::Solved(model) = &mut outcome.answer {
            model.resize(formula.variables(), false);
            facts.iter().for_each(|lit| model[lit.var().index()] = lit.is_positive());
        }
        outcome
    }
}
