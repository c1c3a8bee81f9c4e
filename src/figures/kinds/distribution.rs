//! A measure for each category: bars and box plots.

use super::scene::{Numbers, Request, Scene, panel};
use crate::error::{Result, Under};
use crate::figures::axis::Axis;
use crate::figures::chart::{Key, Mark, Panel};
use crate::figures::palette::{INK, series};
use crate::stats::describe::{quantile, range, sorted};
use crate::table::Table;

/// One bar or box.
struct Slot {
    x: f64,
    width: f64,
    series: usize,
    rows: Vec<usize>,
}

/// With a `color` column, its values stand side by side. Without one, categories that are solvers
/// keep their own colours.
fn slots(scene: &mut Scene, request: &Request) -> Result<(Axis, Vec<Slot>)> {
    let (axis, places) = scene.categories(request.table, scene.x()).under("x")?;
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
            let x = place as f64 - 0.38 + width * (position as f64 + 0.5);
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
