//! Tukey's comparisons of all pairs of means.

use crate::analysis::kind::{Kind, Line};
use crate::analysis::sample::{Made, Sample};
use crate::spec::TestSpec;
use crate::stats::tukey::all_pairs;

pub const KIND: Kind = Kind {
    name: "tukey",
    method: "the Tukey-Kramer test",
    reads: "{first} {takes} {size} {more|fewer} {y} than {second}, on average",

    estimate: "mean difference",
    columns: &["first", "second"],
    holm: false,
    directed: true,
    run,
    ..Kind::OF_GROUPS
};

fn run(_: &TestSpec, sample: &Sample) -> Made<Vec<Line>> {
    let groups = sample.exact_groups()?;
    let (pairs, findings): (Vec<_>, Vec<_>) = all_pairs(&groups)?.into_iter().unzip();
    let lines = sample.lines(findings, sample.doubts_on_means(&groups, true));
    Ok(lines
        .into_iter()
        .zip(pairs)
        .map(|(line, pair)| Line { pair: Some(pair.into()), ..line })
        .collect())
}
