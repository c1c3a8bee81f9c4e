//! A line or a parabola, by least squares.

use crate::analysis::kind::{Kind, Line};
use crate::analysis::sample::{Made, Sample, exact};
use crate::error::{Error, Result};
use crate::spec::{Curve, TestSpec};
use crate::stats::{assumptions, regression};
use crate::table::Remark;

pub const KIND: Kind = Kind {
    name: "regression",
    allows: &["model"],
    check,
    estimate: "coefficient",
    columns: &["term", "r_squared", "vertex"],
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
    let (x, y) = (exact(&sample.xs())?, exact(&sample.ys())?);
    let terms = regression::polynomial(&x, &y, spec.model == Some(Curve::Quadratic))?;
    Ok(sample.lines(terms, assumptions::skew(&[x, y]).map(Remark::Skewed)))
}
