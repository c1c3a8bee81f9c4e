//! The first variable of the shortest clause whose literals are all positive.

use super::{Context, Lit, View};

/// With no such clause, false satisfies everything: the first variable left is made false.
pub fn choose(view: &View, _: &mut Context) -> Lit {
    let mut best = (usize::MAX, view.literals()[0].var().is(false));
    for run in view.runs() {
        let mut positives = run.literals.iter().filter(|lit| lit.is_positive());
        if run.length() < best.0
            && positives.clone().count() >= run.length()
            && let Some(&first) = positives.next()
        {
            best = (run.length(), first);
            if run.length() == 2 {
                break;
            }
        }
    }
    best.1
}
