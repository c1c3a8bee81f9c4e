//! Maximum occurrences in clauses of minimum size.

use super::{Context, Lit, View};

/// The variable with the greatest (f(x) + f(¬x))·2^k + f(x)·f(¬x), true first, where f counts
/// occurrences in the shortest clauses.
pub fn choose(view: &View, context: &mut Context) -> Lit {
    let shortest = view.runs().map(|run| run.length()).min();
    let scale = context.k.exp2();
    let counts = |length| f64::from(Some(length) == shortest);
    context
        .best_literal(view, counts, |own, other| (own + other) * scale + own * other)
        .var()
        .is(true)
}
