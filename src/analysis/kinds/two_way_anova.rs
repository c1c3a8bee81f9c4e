//! The analysis of variance for two factors and their interaction.

use crate::analysis::kind::{Kind, Line};
use crate::analysis::sample::{Made, Sample, exact};
use crate::spec::{TestSpec, listed};
use crate::stats::anova::two_way;

pub const KIND: Kind = Kind {
    name: "two_way_anova",
    method: "a two-way analysis of variance",
    reads: "{y} by {between}, for the term {term}: {stated}",

    factors: 2,
    estimate: "partial η²",
    columns: &["term", "df_residual"],
    run,
    ..Kind::OF_GROUPS
};

fn run(spec: &TestSpec, sample: &Sample) -> Made<Vec<Line>> {
    let mut cells = vec![vec![Vec::new(); sample.levels[1].len()]; sample.levels[0].len()];
    for (seen, y) in sample.observations.iter().zip(exact(&sample.ys())?) {
        cells[seen.levels[0] as usize][seen.levels[1] as usize].push(y);
    }
    let mut lines = sample.lines(two_way(&cells)?, sample.doubts_on_means(&cells.concat(), true));
    lines
        .iter_mut()
        .zip(listed(&spec.between))
        .for_each(|(line, name)| line.term = Some(name.clone()));
    Ok(lines)
}
