//! The first variable of the shortest clause whose literals are all positive.

use super::context::Context;
use crate::sat::Lit;
use crate::solvers::dpll::view::View;

/// With no such clause, false satisfies everything: the first variable left is made false.
pub fn choose(view: &View, _: &mut Context) -> Lit {
    let (mut shortest, mut best) = (usize::MAX, None);
    view.find_run(|run| {
        let mut positives = view.literals(run).filter(|lit| lit.is_positive());
        if run.length() < shortest && positives.clone().count() >= run.length() {
            (shortest, best) = (run.length(), positives.next());
        }
        (shortest == 2).then_some(())
    });
    best.or_else(|| view.find_run(|run| Some(view.literals(run).next()?.var().is(false))))
        .expect("a clause is left")
}
