//! A line or a parabola, by least squares, with covariates held equal.

use crate::analysis::fits::vertex;
use crate::analysis::kind::{Kind, Line};
use crate::analysis::sample::{Made, Sample};
use crate::error::{Error, Result};
use crate::spec::{Curve, TestSpec};
use crate::stats::{assumptions, regression};
use crate::table::Remark;

pub const KIND: Kind = Kind {
    name: "regression",
    method: "least-squares regression",
    reads: "in the fit of {y} on {x}, the {term} term has {stated}",

    allows: &["model", "covariates"],
    check,
    estimate: "coefficient",
    columns: &["term", "r_squared", "vertex", "lack_of_fit_f", "lack_of_fit_p"],
    holm: false,
    run,
    ..Kind::OF_X
};

fn check(spec: &TestSpec) -> Result<()> {
    if matches!(spec.model, Some(Curve::Power | Curve::Exponential)) {
        return Err(Error::input("`regression` is linear or quadratic").under("model"));
    }
    Ok(())
}

fn run(spec: &TestSpec, sample: &Sample) -> Made<Vec<Line>> {
    let quadratic = spec.model == Some(Curve::Quadratic);
    let (design, x, y) = sample.design(quadratic)?;
    let (mut terms, misfit) = regression::checked(&design, &x, &y)?;
    let vertex = quadratic.then(|| vertex(&terms)).flatten();
    terms.iter_mut().for_each(|term| term.extra.extend(vertex.map(|at| ("vertex", at))));
    let bent = sample.covariates.iter().filter(|(_, values)| {
        let values: Vec<f64> = values.iter().map(|value| value.low).collect();
        regression::lack_of_fit(&design, &values, &y)
            .is_some_and(|checked| checked.0.is_significant())
    });
    let mut remarks: Vec<Remark> =
        bent.map(|(name, _)| Remark::BentCovariate(name.clone())).collect();
    remarks.extend(assumptions::skew(&[x, y]).map(Remark::Skewed));
    Ok(sample.name_terms(
        sample.checked_lines(terms.into_iter().map(|term| (term, misfit)).collect(), &remarks),
    ))
}
