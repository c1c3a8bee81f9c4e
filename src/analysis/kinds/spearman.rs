//! Spearman's rank correlation.

use crate::analysis::kind::{Kind, Line};
use crate::analysis::sample::{Made, Sample};
use crate::spec::TestSpec;
use crate::stats::correlation::spearman;

pub const KIND: Kind = Kind { name: "spearman", estimate: "ρ", run, ..Kind::OF_X };

fn run(_: &TestSpec, sample: &Sample) -> Made<Vec<Line>> {
    Ok(sample.lines([spearman(&sample.xs(), &sample.ys())?], sample.at_extremes(None)))
}
