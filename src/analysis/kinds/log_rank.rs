//! The log-rank test on run lengths, stratified by instance if the two levels share their instances.

use crate::analysis::kind::{Kind, Line};
use crate::analysis::sample::{Made, Observation, Sample};
use crate::spec::TestSpec;
use crate::stats::survival::{Length, log_rank};
use crate::table::Remark;

pub const KIND: Kind = Kind {
    name: "log_rank",
    method: "the log-rank test",
    reads: "by {y}, {first} finishes at {estimate} times the rate of {second}",
    neutral: 1.0,
    paired: false,
    estimate: "hazard ratio",
    run,
    ..Kind::OF_PAIRS
};

/// With fewer finished runs than this at either level, the test's normal approximation is rough.
const EVENTS: usize = 10;

fn run(spec: &TestSpec, sample: &Sample) -> Made<Vec<Line>> {
    sample.pairs(spec)?.into_iter().map(|pair| compare(sample, pair)).collect()
}

fn compare(sample: &Sample, pair: [usize; 2]) -> Made<Line> {
    let side = |seen: &Observation| pair.iter().position(|&level| level == seen.levels[0] as usize);
    let mut strata = vec![[Vec::new(), Vec::new()]; sample.blocks.max(1)];
    for (seen, side) in sample.observations.iter().filter_map(|seen| Some((seen, side(seen)?))) {
        let length =
            Length::of(seen.y, seen.stopped_itself).ok_or("y may be censored only from above")?;
        strata[seen.block as usize][side].push(length);
    }
    let (shared, lone): (Vec<_>, Vec<_>) =
        strata.into_iter().partition(|sides| sides.iter().all(|side| !side.is_empty()));
    let lone: Vec<_> =
        lone.into_iter().filter(|sides| sides.iter().any(|side| !side.is_empty())).collect();
    let is_stratified = sample.blocks > 0 && !shared.is_empty();
    let mut remarks = Vec::from_iter(is_stratified.then_some(Remark::Stratified));
    remarks.extend((is_stratified && !lone.is_empty()).then_some(Remark::Lone(lone.len())));
    let strata = match shared.is_empty() {
        true => vec![
            [0, 1].map(|side| lone.iter().flat_map(|sides| sides[side].iter().copied()).collect()),
        ],
        false => shared,
    };
    let lengths = |side: usize| strata.iter().flat_map(move |sides| &sides[side]);
    let are_few =
        (0..2).any(|side| lengths(side).filter(|length| length.finished).count() < EVENTS);
    let finding = log_rank(&strata);
    // So is a p-value that the correction for continuity would put above 0.05.
    let is_borderline = finding.as_ref().is_ok_and(|found| {
        found.p.is_some_and(|p| p.low < 0.05)
            && found.interval.is_some_and(|(low, high)| low.hull(high).contains(1.0))
    });
    remarks.extend((are_few || is_borderline).then_some(Remark::Approximate));
    remarks.extend((sample.open(Some(pair)) > 0).then_some(Remark::Survival));
    let n = if is_stratified { strata.len() } else { lengths(0).chain(lengths(1)).count() };
    Ok(Line { pair: Some(pair), n, term: None, finding: finding.map_err(Into::into), remarks })
}
