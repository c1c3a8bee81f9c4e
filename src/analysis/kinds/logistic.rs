//! How the odds of a success change with x, with covariates held equal.

use crate::analysis::kind::{Kind, Line};
use crate::analysis::sample::{Made, Sample};
use crate::spec::TestSpec;
use crate::stats::logistic;
use crate::table::Remark;

pub const KIND: Kind = Kind {
    name: "logistic",
    method: "logistic regression",
    reads: "in the fit of the log odds of {y} on {x}, the {term} term has {stated}",

    allows: &["covariates"],
    default_y: Some("answered"),
    estimate: "coefficient",
    columns: &["term", "odds_ratio"],
    holm: false,
    run,
    ..Kind::OF_X
};

/// The usual rule of thumb: so many of the rarer outcome for each predictor.
const EVENTS: f64 = 10.0;

fn run(_: &TestSpec, sample: &Sample) -> Made<Vec<Line>> {
    let (design, _, y) = sample.design(false)?;
    let (terms, successes) = (logistic::fit(&design, &y)?, y.iter().sum::<f64>());
    let are_few = successes.min(y.len() as f64 - successes) < EVENTS * (terms.len() - 1) as f64;
    Ok(sample.name_terms(sample.lines(terms, are_few.then_some(Remark::Approximate))))
}
