//! A random variable of the longest clause, true first.

use super::context::Context;
use crate::sat::Lit;
use crate::solvers::dpll::view::View;

pub fn choose(view: &View, context: &mut Context) -> Lit {
    let (mut length, mut longest) = (0, None);
    view.for_each_run(|run| {
        if run.length() > length {
            (length, longest) = (run.length(), Some(run));
        }
    });
    longest
        .and_then(|run| view.literals(run).nth(context.rng.below(length)))
        .expect("a clause is left")
        .var()
        .is(true)
}
