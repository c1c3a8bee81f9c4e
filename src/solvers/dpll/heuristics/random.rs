//! A random literal of a random clause.

use super::context::Context;
use crate::sat::Lit;
use crate::solvers::dpll::view::View;

pub fn signed(view: &View, context: &mut Context) -> Lit {
    let mut clauses = 0;
    view.for_each_run(|run| clauses += run.clause_count());
    let (drawn, mut passed) = (context.rng.below(clauses), 0);
    let run = view.find_run(|run| {
        passed += run.clause_count();
        (drawn < passed).then_some(run)
    });
    // A run treats its literals alike, so any of them is as likely as another.
    run.and_then(|run| view.literals(run).nth(context.rng.below(run.size)))
        .expect("a clause is left")
}

pub fn positive(view: &View, context: &mut Context) -> Lit {
    signed(view, context).var().is(true)
}
