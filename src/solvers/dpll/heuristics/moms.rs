//! Maximum occurrences in clauses of minimum size.

use super::context::{Context, best_literal};
use crate::sat::Lit;
use crate::solvers::dpll::view::View;

/// The variable with the greatest (f(x) + f(¬x))·2^k + f(x)·f(¬x), true first, where f counts
/// occurrences in the shortest clauses.
pub fn choose(view: &View, context: &mut Context) -> Lit {
    let mut shortest = usize::MAX;
    view.find_run(|run| {
        shortest = shortest.min(run.length());
        (shortest == 2).then_some(())
    });
    let scale = context.k.exp2();
    let counts = |length| f64::from(length == shortest);
    best_literal(view, counts, |own, other| (own + other) * scale + own * other).var().is(true)
}
