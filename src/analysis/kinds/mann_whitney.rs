//! The rank test of Mann and Whitney, for independent groups taken two at a time.

use crate::analysis::kind::{Kind, Line};
use crate::analysis::sample::{Made, Sample};
use crate::spec::TestSpec;
use crate::stats::rank_sum::mann_whitney;

pub const KIND: Kind = Kind {
    name: "mann_whitney",
    method: "the Mann-Whitney test",
    reads: "{first} has higher {y} than {second} with probability {estimate}",
    neutral: 0.5,

    allows: &["levels", "against"],
    paired: false,
    estimate: "probability of superiority",
    run,
    ..Kind::OF_PAIRS
};

fn run(spec: &TestSpec, sample: &Sample) -> Made<Vec<Line>> {
    let (groups, shared) = (sample.groups(), sample.shared_instances());
    let compare = |[i, j]: [usize; 2]| Line {
        pair: Some([i, j]),
        n: groups[i].len() + groups[j].len(),
        term: None,
        finding: mann_whitney(&groups[i], &groups[j]).map_err(Into::into),
        remarks: shared.iter().cloned().chain(sample.at_extremes(Some([i, j]))).collect(),
    };
    Ok(sample.pairs(spec)?.into_iter().map(compare).collect())
}
