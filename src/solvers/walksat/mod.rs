//! WalkSAT with the default rule of Selman, Kautz and Cohen, "Noise Strategies for Improving
//! Local Search". `flips` counts every try, failed ones included.

mod exact_cover;
mod general;
mod plain;
mod rule;
mod simplify;

use std::sync::Arc;

use self::exact_cover::{Cover, CoverWalk};
use self::general::{General, Index};
use self::plain::Plain;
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
        if let Some(mut walk) = Plain::new(formula, self.noise) {
            return self.make_tries(&mut walk, seed, limits);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::puzzle::Layout;
    use crate::sat::{Cnf, encode};

    fn assert_walks_as_the_general_one(quick: &mut dyn Walk, formula: &Formula, seed: u64) {
        let (solver, limits) = (
            Walksat { noise: 0.5, cutoff: 2_000, tries: 3, simplify: false },
            Limits::budget(u64::MAX),
        );
        let general = solver.make_tries(
            &mut General::new(&Index::of(&formula.rules), formula, 0.5),
            seed,
            &limits,
        );
        let own = solver.make_tries(quick, seed, &limits);
        assert!(own.answer == general.answer && own.counters == general.counters);
    }

    #[test]
    fn a_puzzle_in_a_file_is_found_to_be_an_exact_cover_wherever_its_givens_stand() {
        let layout: Layout = "square:4".parse().unwrap();
        let puzzle = encode(&layout, &"1..4..1..3..4..3".parse().unwrap(), Encoding::EXTENDED);
        let sparse = |clause: &[Lit]| {
            clause.iter().map(|lit| Lit::from_dimacs(3 * lit.to_dimacs())).collect::<Vec<_>>()
        };
        let leading =
            puzzle.givens.chunks(1).chain(puzzle.rules.clauses().iter()).map(sparse).collect();
        for cnf in [puzzle.clauses().collect::<Cnf>(), leading] {
            let formula = Formula::new(Arc::new(cnf), Vec::new());
            let cover = Cover::of(&formula.rules);
            for seed in 0..20 {
                assert_walks_as_the_general_one(
                    &mut CoverWalk::new((*cover).as_ref().unwrap(), &formula, 0.5).unwrap(),
                    &formula,
                    seed,
                );
            }
        }
    }

    #[test]
    fn stored_break_counts_give_the_same_flips() {
        let mut rng = Rng::new(3);
        for seed in 0..50 {
            let mut clause = |index: usize| {
                (0..[3, 3, 4, 3, 5][index % 5])
                    .map(|part| Lit::from_index(12 * part + rng.below(12)))
                    .collect::<Vec<_>>()
            };
            let formula = Formula::new(Arc::new((0..100).map(&mut clause).collect()), Vec::new());
            assert_walks_as_the_general_one(
                &mut Plain::new(&formula, 0.5).unwrap(),
                &formula,
                seed,
            );
        }
    }
}
