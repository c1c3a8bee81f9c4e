//! A random variable of the longest clause, true first.

use std::cmp::Reverse;

use super::{Context, Lit, View};

pub fn choose(view: &View, context: &mut Context) -> Lit {
    let longest = view.runs().min_by_key(|run| Reverse(run.length())).expect("a clause is left");
    let clause = longest.first_clause();
    clause[context.rng.below(clause.len())].var().is(true)
}
