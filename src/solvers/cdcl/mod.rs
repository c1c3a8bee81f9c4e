//! Conflict-driven clause learning, after Eén and Sörensson, "An Extensible SAT-solver".
//!
//! Every choice that can move a counter (the order of watchers, heap ties, the sort before clause
//! deletion) is made as MiniSat 2.2 makes it without preprocessing. `tests/it/minisat_parity.rs`
//! holds the five counters equal to that program's.

mod analyze;
mod assignment;
mod binaries;
mod clauses;
mod database;
mod load;
mod marks;
mod minimise;
mod order;
mod propagate;
mod reduce;
mod search;
mod settings;
mod slots;
mod state;
mod template;
mod watches;

use std::cell::Cell;
use std::sync::Arc;

use self::settings::Settings;
use self::state::{Counters, Search};
use self::template::Template;
use super::interface::{Answer, Limits, Method, Outcome, SatSolver, names};
use super::options::Options;
use crate::error::Result;
use crate::sat::{Encoding, Formula, Lit, Model};

struct Cdcl(Settings);

pub fn build(options: &mut Options) -> Result<Method> {
    Ok(Method::Formula(Arc::new(Cdcl(Settings::read(options)?)), Encoding::MINIMAL))
}

/// Solves `formula` and one more clause with the default settings, for other solvers' use.
pub fn decide(
    formula: &Formula,
    extra: Option<&[Lit]>,
    limits: &Limits,
) -> (Answer<Model>, Counters) {
    run(formula, extra, Settings::default(), limits)
}

fn run(
    formula: &Formula,
    extra: Option<&[Lit]>,
    settings: Settings,
    limits: &Limits,
) -> (Answer<Model>, Counters) {
    thread_local! {
        /// This thread's last search, whose allocations the next one takes over.
        static SPARE: Cell<Option<Box<Search>>> = const { Cell::new(None) };
    }
    let mut search = SPARE.take().unwrap_or_default();
    let consistent = search.load(formula, extra, settings);
    let result =
        (if consistent { search.solve(limits) } else { Answer::Unsolvable }, search.counters);
    SPARE.set(Some(search));
    result
}

impl SatSolver for Cdcl {
    fn counters(&self) -> Vec<String> {
        names(&["restarts", "conflicts", "decisions", "propagations", "conflict_literals"])
    }

    fn version(&self) -> String {
        "1".into()
    }

    fn prepare(&self, formula: &Formula) {
        Template::of(&formula.rules);
    }

    fn solve(&self, formula: &Formula, seed: u64, limits: &Limits) -> Outcome<Model> {
        let (answer, n) = run(formula, None, self.0.seeded(seed), limits);
        Outcome::new(
            answer,
            &[n.restarts, n.conflicts, n.decisions, n.propagations, n.conflict_literals],
        )
    }
}
