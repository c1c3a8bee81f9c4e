//! A measure for each category: bars and box plots.

use super::scene::{Numbers, Request, Scene, panel};
use crate::error::{Result, Under};
use crate::figures::axis::{Axis, Kind};
use crate::figures::chart::{Key, Mark, Panel};
use crate::figures::palette::{INK, series};
use crate::spec::Scale;
use crate::stats::describe::{quantile, range, sorted};
use crate::table::Table;

/// One bar or box.
struct Slot {
    x: f64,
    width: f64,
    series: usize,
    rows: Vec<usize>,
}

/// Where each value of a numeric x lies, in units of the width of a bar. Values that a linear scale
/// would crowd, such as powers of ten, get a logarithmic one.
fn spacing(scene: &mut Scene) -> Result<Option<Vec<f64>>> {
    const MOST_WIDTHS: f64 = 60.0;
    let values = scene.values_of(scene.whole.column(scene.x())?.name())?;
    let numbers = values.iter().map(|value| value.exact()?.as_f64()).collect::<Option<Vec<f64>>>();
    let Some(linear) = numbers.filter(|numbers| numbers.len() > 1) else { return Ok(None) };
    let logarithms: Vec<f64> = linear.iter().map(|x| x.ln()).collect();
    let span = |all: &[f64]| all[all.len() - 1] - all[0];
    let gap = |all: &[f64]| all.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min);
    let widths = |all: &[f64]| span(all) / gap(all);
    let is_crowded = widths(&linear) > MOST_WIDTHS && widths(&logarithms) < widths(&linear) / 2.0;
    let is_log =
        linear[0] > 0.0 && scene.figure.x_scale.map_or(is_crowded, |scale| scale == Scale::Log);
    if is_log {
        scene.note(&format!("The scale of {} is logarithmic.", scene.label(scene.x())));
    }
    let all = if is_log { logarithms } else { linear };
    let unit = gap(&all).max(span(&all) / (2.0 * MOST_WIDTHS).max(all.len() as f64));
    Ok(Some(all.iter().map(|x| (x - all[0]) / unit).collect()))
}

/// With a `color` column, its values stand side by side. Without one, categories that are solvers
/// keep their own colours.
fn slots(scene: &mut Scene, request: &Request) -> Result<(Axis, Vec<Slot>)> {
    let (mut axis, places) = scene.categories(request.table, scene.x()).under("x")?;
    let spaced = spacing(scene)?;
    if let (Some(spaced), Kind::Categories(names)) = (&spaced, &axis.kind) {
        axis.kind = Kind::Spaced(spaced.iter().copied().zip(names.iter().cloned()).collect());
    }
    let own_colours = scene.colours_of(request.table.column(scene.x())?.name())?;
    let is_coloured = !scene.has_colours() && scene.by_configuration(scene.x())?.is_some();
    let all = scene.series(request.table, |index| Key::Patch(series(index)))?;
    let mut slots = Vec::new();
    for (place, (_, own_colour)) in own_colours.iter().enumerate() {
        let rows_at = |rows: &[usize]| {
            rows.iter().copied().filter(|&row| places[row] == place).collect::<Vec<_>>()
        };
        let present: Vec<_> = all
            .iter()
            .map(|group| (group.index, rows_at(&group.rows)))
            .filter(|group| !group.1.is_empty())
            .collect();
        let width = 0.76 / present.len() as f64;
        for (position, (index, rows)) in present.into_iter().enumerate() {
            let x = spaced.as_ref().map_or(place as f64, |spaced| spaced[place]) - 0.38
                + width * (position as f64 + 0.5);
            slots.push(Slot {
                x,
                width: 0.88 * width,
                series: if is_coloured { *own_colour } else { index },
                rows,
            });
        }
    }
    Ok((axis, slots))
}

/// Several rows in one bar are averaged.
pub fn bar(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let ((axis, slots), ys) =
        (slots(scene, request)?, Numbers::read(request.table, request.y).under("y")?);
    let mut marks = Vec::new();
    for Slot { x, width, series, rows } in slots {
        let Some((y, censored)) = ys.mean(&rows) else { continue };
        marks.push(Mark::Bar { x, width, y, series });
        marks.extend(ys.interval(&rows).map(|(low, high)| Mark::Interval {
            x,
            low,
            high,
            colour: INK,
        }));
        marks.extend(censored.then_some(Mark::Dot { at: (x, y), series, censored, small: false }));
    }
    panel(axis, scene.axis(request.y, request.scale), marks)
}

/// Whiskers reach the furthest values within 1.5 interquartile ranges. Censored values always show.
pub fn boxes(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let ((axis, slots), ys) =
        (slots(scene, request)?, Numbers::read(request.table, request.y).under("y")?);
    let hides = |table: &Table| -> Result<Vec<bool>> {
        let Some(rule) = &scene.figure.hide_outliers else { return Ok(Vec::new()) };
        Ok(table
            .measure(&rule.text())
            .under("hide_outliers")?
            .cells()
            .map(|cell| cell.truth().is_true())
            .collect())
    };
    let hidden = hides(request.table)?.contains(&true);
    if hidden {
        let rule = scene.figure.hide_outliers.as_ref().map(|rule| rule.text()).unwrap_or_default();
        let partly = hides(scene.whole)?.contains(&false);
        scene.note(&if partly {
            format!("Outliers are hidden where {rule}.")
        } else {
            "Outliers are hidden.".to_owned()
        });
    }
    let mut marks = Vec::new();
    for Slot { x, width, series, rows } in slots {
        let values = sorted(&ys.present(&rows));
        if values.is_empty() {
            continue;
        }
        let [first, median, third] = [0.25, 0.5, 0.75].map(|share| quantile(&values, share));
        let fence = first - 1.5 * (third - first)..=third + 1.5 * (third - first);
        let (low, high) = range(values.iter().copied().filter(|value| fence.contains(value)))
            .unwrap_or((first, third));
        marks.push(Mark::Box {
            x,
            width,
            summary: [low.min(first), first, median, third, high.max(third)],
            series,
        });
        for (y, censored) in rows.iter().filter_map(|&row| Some((ys.values[row]?, ys.marked[row])))
        {
            if censored || !(hidden || fence.contains(&y)) {
                marks.push(Mark::Dot { at: (x, y), series, censored, small: true });
            }
        }
    }
    panel(axis, scene.axis(request.y, request.scale), marks)
}
