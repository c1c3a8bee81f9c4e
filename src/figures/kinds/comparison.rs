//! Solvers against each other: cactus plots, and one solver's cost against another's.

use super::scene::{Numbers, Request, Scene, panel, split};
use crate::error::{Result, Under};
use crate::figures::axis::Axis;
use crate::figures::chart::{Key, Mark, Panel, Stroke};
use crate::figures::palette::{MUTED, series};
use crate::spec::{Scalar, Scale, listed};
use crate::stats::describe::{range, sorted};

/// Each colour's finished runs in order of cost. A curve that ends early finished fewer.
pub fn cactus(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let ys = Numbers::read(request.table, request.y).under("y")?;
    let mut marks = Vec::new();
    for mut group in scene.series(request.table, Key::Dot)? {
        group.rows.retain(|&row| !ys.bounded[row] && request.table.tally(row).unanswered() == 0);
        let points: Vec<(f64, f64)> =
            (1..).map(f64::from).zip(sorted(&ys.present(&group.rows))).collect();
        if let Some(&at) = points.last() {
            marks.push(Mark::Line { points, colour: series(group.index), stroke: Stroke::Solid });
            marks.push(Mark::Dot { at, series: group.index, censored: false, small: false });
        }
    }
    scene.note("Each curve ends at the number of runs that gave an answer.");
    panel(scene.axis("runs finished", Scale::Linear), scene.axis(request.y, request.scale), marks)
}

/// A dot for each instance, with repetitions averaged.
pub fn versus(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let (table, figure) = (request.table, scene.figure);
    let ys = Numbers::read(table, request.y).under("y")?;
    let sides = table.column(figure.between.as_deref().unwrap_or_default()).under("between")?;
    let levels: Vec<&Scalar> = figure.levels.iter().flatten().collect();
    let pairing = table.pairing(listed(&figure.pair_by))?;
    let mut marks = Vec::new();
    for group in scene.series(table, Key::Dot)? {
        for rows in split(table, &group.rows, &pairing)? {
            let side = |level: &Scalar| {
                ys.mean(
                    &rows
                        .iter()
                        .copied()
                        .filter(|&row| level.names(&sides.value(row)))
                        .collect::<Vec<_>>(),
                )
            };
            if let (Some(x), Some(y)) = (side(levels[0]), side(levels[1])) {
                marks.push(Mark::Dot {
                    at: (x.0, y.0),
                    series: group.index,
                    censored: x.1 || y.1,
                    small: false,
                });
            }
        }
    }
    let costs = marks.iter().flat_map(Mark::extent).flat_map(|at| [at.0, at.1]);
    if let Some((low, high)) =
        range(costs.filter(|&cost| request.scale == Scale::Linear || cost > 0.0))
    {
        marks.insert(
            0,
            Mark::Line {
                points: vec![(low, low), (high, high)],
                colour: MUTED,
                stroke: Stroke::Dashed,
            },
        );
        scene.explain(Key::Line(MUTED, Stroke::Dashed), "equal cost");
    }
    let axis = |level: &String| Axis {
        label: format!("{level}: {}", scene.label(request.y)),
        ..scene.axis(request.y, request.scale)
    };
    panel(axis(&levels[0].text()), axis(&levels[1].text()), marks)
}
