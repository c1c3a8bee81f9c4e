//! Friedman's test: several levels, ranked within each instance.

use crate::analysis::kind::{Kind, Line};
use crate::analysis::sample::{Made, Sample};
use crate::spec::TestSpec;
use crate::stats::ranks::friedman;
use crate::table::Remark;

pub const KIND: Kind = Kind {
    name: "friedman",
    method: "Friedman's test",
    reads: "the instances agree in ranking {between} by {y}: {stated}",

    allows: &["levels", "pair_by"],
    paired: true,
    estimate: "Kendall's W",
    run,
    ..Kind::OF_GROUPS
};

fn run(_: &TestSpec, sample: &Sample) -> Made<Vec<Line>> {
    let levels = sample.matched()?;
    if levels.len() > 1
        && (0..sample.blocks)
            .all(|block| levels.iter().filter(|level| level[block].is_some()).count() == 1)
    {
        return Err(Remark::NoPairs(sample.pairing.clone()));
    }
    let is_used = |&block: &usize| levels.iter().any(|level| level[block].is_some());
    let blocks = (0..sample.blocks)
        .filter(is_used)
        .map(|block| levels.iter().map(|level| level[block]).collect());
    let blocks =
        blocks.collect::<Option<Vec<_>>>().ok_or("some instances lack a value at some level")?;
    Ok(sample.lines([friedman(&blocks)?], sample.at_extremes(None)))
}
