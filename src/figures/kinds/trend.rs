//! One quantity against another: scatter plots with fitted curves, lines, and the Bayes factor
//! against the prior's width.

use super::scene::{Numbers, Request, Scene, panel, split};
use crate::error::{Result, Under};
use crate::figures::axis::Axis;
use crate::figures::chart::{Key, Mark, Panel, Stroke};
use crate::figures::palette::{INK, MUTED, series};
use crate::spec::{Curve, Scale, listed};
use crate::stats::bayes::ln_bayes_factor;
use crate::stats::describe::range;
use crate::stats::design::Design;
use crate::stats::growth::{Costs, Model, fit_model};
use crate::stats::regression::checked;

/// Lines with more points than this have no dots.
const DOTTED_UP_TO: usize = 30;

/// The x axis and each row's place on it. A column of text becomes categories.
fn horizontal(scene: &Scene, request: &Request) -> Result<(Axis, Vec<Option<f64>>)> {
    let values = request.table.measure(scene.x()).under("x")?;
    if values.is_text() {
        let (axis, places) = scene.categories(request.table, scene.x()).under("x")?;
        return Ok((axis, places.into_iter().map(|place| Some(place as f64)).collect()));
    }
    Ok((
        scene.axis(scene.x(), scene.figure.x_scale.unwrap_or(Scale::Linear)),
        values.values().map(|value| value.as_f64()).collect(),
    ))
}

pub fn scatter(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let ((x_axis, xs), ys) =
        (horizontal(scene, request)?, Numbers::read(request.table, request.y).under("y")?);
    let (mut marks, mut curves, small) = (Vec::new(), Vec::new(), xs.len() > 250);
    let all = scene.series(request.table, Key::Dot)?;
    for group in &all {
        let points: Vec<(usize, f64, f64)> =
            group.rows.iter().filter_map(|&row| Some((row, xs[row]?, ys.values[row]?))).collect();
        marks.extend(points.iter().map(|&(row, x, y)| Mark::Dot {
            at: (x, y),
            series: group.index,
            censored: ys.marked[row],
            small,
        }));
        let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|point| (point.1, point.2)).unzip();
        let censored: Vec<bool> = points.iter().map(|point| ys.bounded[point.0]).collect();
        let fits = listed(&scene.figure.fit);
        for (&curve, stroke) in
            fits.iter().zip([Stroke::Solid, Stroke::Dashed, Stroke::Dotted].into_iter().cycle())
        {
            let as_growth = request.scale == Scale::Log
                || fits.iter().any(|fit| matches!(fit, Curve::Power | Curve::Exponential));
            match fitted(curve, Costs { x: &x, y: &y, censored: &censored }, as_growth) {
                Some(points) => {
                    curves.push(Mark::Guide { points, colour: series(group.index), stroke });
                    scene.explain(
                        Key::Line(INK, stroke),
                        ["linear fit", "quadratic fit", "power law", "exponential"][curve as usize],
                    );
                }
                None if !x.is_empty() => {
                    scene.note("A curve that could not be fitted is left out.")
                }
                None => {}
            }
        }
    }
    marks.extend(curves);
    panel(x_axis, scene.axis(request.y, request.scale), marks)
}

/// The curve as the `growth` test fits it, or else as `regression` does.
fn fitted(curve: Curve, costs: Costs, as_growth: bool) -> Option<Vec<(f64, f64)>> {
    let model = match curve {
        Curve::Power => Some(Model::Power),
        Curve::Exponential => Some(Model::Exponential),
        Curve::Linear => as_growth.then_some(Model::Linear),
        Curve::Quadratic => None,
    };
    let predict: Box<dyn Fn(f64) -> f64> = if let Some(model) = model {
        let finding = fit_model(costs, model).ok()?.0;
        let (a, b) = (finding.extra[0].1, finding.estimate?);
        Box::new(move |x| model.predict(a, b, x))
    } else {
        let design = Design::new(costs.x, curve == Curve::Quadratic, &[]).ok();
        let terms =
            checked(&design.filter(|_| !costs.censored.contains(&true))?, costs.x, costs.y).ok()?.0;
        Box::new(move |x| {
            terms.iter().rev().fold(0.0, |sum, term| sum * x + term.estimate.unwrap_or(0.0))
        })
    };
    let (low, high) = range(costs.x.iter().copied())?;
    Some(
        (0..=300)
            .map(|step| low + (high - low) * (f64::from(step) / 300.0).powi(2))
            .map(|x| (x, predict(x)))
            .collect(),
    )
}

/// Rows with the same x are averaged.
pub fn line(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let ((x_axis, xs), ys) =
        (horizontal(scene, request)?, Numbers::read(request.table, request.y).under("y")?);
    let line_by = request.table.select(listed(&scene.figure.line_by)).under("line_by")?;
    let mut marks = Vec::new();
    let key =
        if line_by.is_empty() { Key::Dot } else { |index| Key::Line(series(index), Stroke::Solid) };
    for group in scene.series(request.table, key)? {
        let colour = series(group.index);
        for mut rows in split(request.table, &group.rows, &line_by)? {
            rows.retain(|&row| xs[row].is_some());
            rows.sort_by(|&a, &b| xs[a].unwrap_or(0.0).total_cmp(&xs[b].unwrap_or(0.0)));
            let steps: Vec<&[usize]> = rows.chunk_by(|&a, &b| xs[a] == xs[b]).collect();
            let (mut points, mut dots) = (Vec::new(), Vec::new());
            for (rows, x, (y, censored)) in
                steps.iter().filter_map(|&rows| Some((rows, xs[rows[0]]?, ys.mean(rows)?)))
            {
                points.push((x, y));
                dots.extend(ys.interval(rows).map(|(low, high)| Mark::Interval {
                    x,
                    low,
                    high,
                    colour,
                }));
                if censored || steps.len() <= DOTTED_UP_TO {
                    dots.push(Mark::Dot {
                        at: (x, y),
                        series: group.index,
                        censored,
                        small: false,
                    });
                }
            }
            marks.extend((!points.is_empty()).then_some(Mark::Line {
                points,
                colour,
                stroke: Stroke::Solid,
            }));
            marks.extend(dots);
        }
    }
    panel(x_axis, scene.axis(request.y, request.scale), marks)
}

/// A curve for each row of a `pearson` test.
pub fn bayes_robustness(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let table = request.table;
    table
        .column("ln_bf10")
        .map_err(|error| error.help("this figure is drawn from a `pearson` test"))
        .under("from")?;
    let (correlations, sizes, measures) =
        (table.column("estimate")?, table.column("n")?, table.column("measure")?);
    let mut marks = Vec::new();
    for row in 0..table.height() {
        let (Some(r), Some(n)) = (correlations.cell(row).number(), sizes.cell(row).number()) else {
            continue;
        };
        let point = |width: f64| Some((width, ln_bayes_factor(r, n as usize, width)?));
        let points = (1..=200).filter_map(|step| point(f64::from(step) / 100.0)).collect();
        marks.push(Mark::Line { points, colour: series(row), stroke: Stroke::Solid });
        marks.extend(point(1.0).map(|at| Mark::Dot {
            at,
            series: row,
            censored: false,
            small: false,
        }));
        scene.explain(Key::Dot(row), &scene.label(&measures.value(row).to_string()));
    }
    if !marks.is_empty() {
        marks.insert(
            0,
            Mark::Line {
                points: vec![(0.0, 0.0), (2.0, 0.0)],
                colour: MUTED,
                stroke: Stroke::Dashed,
            },
        );
    }
    scene.note(
        "Above the dashed line the data favour a correlation, below it none. A dot marks width 1.",
    );
    panel(scene.axis("prior width", Scale::Linear), scene.axis("ln BF₁₀", Scale::Linear), marks)
}
