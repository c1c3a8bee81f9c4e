//! A random literal of a random clause.

use super::{Context, Lit, View};

pub fn signed(view: &View, context: &mut Context) -> Lit {
    let mut clause = context.rng.below(view.runs().map(|run| run.clause_count()).sum());
    for run in view.runs() {
        if clause < run.clause_count() {
            // A run treats its literals alike, so any of them is as likely as another.
            return run.literals[context.rng.below(run.literals.len())];
        }
        clause -= run.clause_count();
    }
    unreachable!("the draw is below the number of clauses")
}

pub fn positive(view: &View, context: &mut Context) -> Lit {
    signed(view, context).var().is(true)
}
