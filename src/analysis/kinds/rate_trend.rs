//! Whether a rate rises or falls across ordered levels.

use crate::analysis::kind::{Kind, Line};
use crate::analysis::sample::{Made, Sample};
use crate::spec::TestSpec;
use crate::stats::trend::cochran_armitage;

pub const KIND: Kind = Kind {
    name: "rate_trend",
    method: "the Cochran-Armitage test for trend",
    reads: "the share {y} {rises|falls} by {size} from one level of {between} to the next",

    estimate: "change per level",
    directed: true,
    run,
    ..Kind::OF_GROUPS
};

fn run(_: &TestSpec, sample: &Sample) -> Made<Vec<Line>> {
    Ok(sample.lines([cochran_armitage(&sample.exact_groups()?)?], None))
}
