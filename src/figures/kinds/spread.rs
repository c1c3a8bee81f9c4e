//! How a measure is distributed: its cumulative curve, and its histogram.

use super::scene::{Numbers, Request, Scene, panel};
use crate::error::{Error, Result, Under};
use crate::figures::axis::{Axis, Kind};
use crate::figures::chart::{Key, Mark, Panel, Stroke};
use crate::figures::palette::series;
use crate::spec::Scale;
use crate::stats::describe::range;
use crate::stats::survival::{Length, finished_by};

/// The measure and its scale, which may be given as `x` or as `y`.
fn measure<'a>(scene: &Scene<'a>, request: &Request<'a>) -> Result<(&'a str, Scale)> {
    match (request.y, scene.x()) {
        (name, "") | ("", name) if !name.is_empty() => {
            Ok((name, scene.figure.x_scale.unwrap_or(request.scale)))
        }
        _ => Err(Error::input("name the measure in either `x` or `y`").under("kind")),
    }
}

/// The share of runs that cost at most so much. With censored runs it is that of Kaplan and Meier.
pub fn ecdf(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let (table, (name, scale)) = (request.table, measure(scene, request)?);
    let (costs, mut marks) = (table.numbers(name).under("y")?, Vec::new());
    for group in scene.series(table, |index| Key::Line(series(index), Stroke::Solid))? {
        let length = |&row: &usize| {
            let never = Length { time: f64::INFINITY, finished: false };
            let cost = Some(costs.cell(row)).filter(|cost| !cost.is_missing())?;
            Some(
                cost.range()
                    .and_then(|cost| Length::of(cost, table.tally(row).stopped_themselves() > 0))
                    .unwrap_or(never),
            )
        };
        let lengths: Vec<Length> = group.rows.iter().filter_map(length).collect();
        let mut points: Vec<(f64, f64)> = Vec::new();
        for (time, share) in finished_by(&lengths) {
            points.extend([(time, points.last().map_or(0.0, |last| last.1)), (time, share)]);
        }
        let cut = lengths
            .iter()
            .filter(|length| !length.finished && length.time.is_finite())
            .map(|length| length.time)
            .reduce(f64::max);
        if let Some(last) = cut {
            scene.note("Where runs are censored, the curve is that of Kaplan and Meier, which takes them to be like the runs that went on.");
            let share = points.iter().rfind(|point| point.0 <= last).map_or(0.0, |point| point.1);
            points.extend(points.last().is_some_and(|end| end.0 < last).then_some((last, share)));
            marks.push(Mark::Dot {
                at: (last, share),
                series: group.index,
                censored: true,
                small: false,
            });
        }
        marks.extend((!points.is_empty()).then_some(Mark::Line {
            points,
            colour: series(group.index),
            stroke: Stroke::Solid,
        }));
    }
    marks.reverse();
    panel(
        scene.axis(name, scale),
        Axis { label: "share at or below".into(), kind: Kind::Share },
        marks,
    )
}

/// The edges of about `count` bins over `low..=high`, at round numbers unless the count is `stated`.
fn edges((low, high): (f64, f64), count: usize, is_stated: bool, is_whole: bool) -> Vec<f64> {
    let rough = if high > low { (high - low) / count as f64 } else { 1.0 };
    if is_stated {
        return (0..=count).map(|bin| low + rough * bin as f64).collect();
    }
    let unit = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .map(|multiple| multiple * unit)
        .into_iter()
        .find(|&step| step >= 0.8 * rough)
        .unwrap_or(rough);
    let step = if is_whole { step.max(1.0) } else { step };
    let start = (low / step).floor() * step - if is_whole && step == 1.0 { 0.5 } else { 0.0 };
    (0..=((high - start) / step) as usize + 1).map(|bin| start + step * bin as f64).collect()
}

/// All panels and colours share their bins. A run with no answer is in none, since its cost is unknown.
pub fn histogram(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let (name, scale) = measure(scene, request)?;
    let placed = |numbers: &Numbers, row: usize| {
        let value = numbers.values[row].filter(|_| !numbers.bounded[row])?;
        if scale == Scale::Log { (value > 0.0).then(|| value.log10()) } else { Some(value) }
    };
    let (all, own) =
        (Numbers::read(scene.whole, name).under("y")?, Numbers::read(request.table, name)?);
    let values: Vec<f64> = (0..all.values.len()).filter_map(|row| placed(&all, row)).collect();
    if let left @ 1.. = all
        .values
        .iter()
        .zip(&all.bounded)
        .filter(|(value, bounded)| value.is_some() || **bounded)
        .count()
        - values.len()
    {
        scene.note(&format!(
            "{left} values are left out, since they are only bounds{}.",
            if scale == Scale::Log { " or not above 0" } else { "" }
        ));
    }
    let count =
        scene.figure.bins.unwrap_or((2.0 * (values.len() as f64).cbrt()).clamp(5.0, 40.0) as usize);
    if !(1..=200).contains(&count) {
        return Err(Error::input("a histogram has 1 to 200 `bins`").under("bins"));
    }
    let is_whole = scale == Scale::Linear && values.iter().all(|value| value.fract() == 0.0);
    let edges = edges(
        range(values.iter().map(|value| value.clamp(-1e150, 1e150))).unwrap_or((0.0, 1.0)),
        count,
        scene.figure.bins.is_some(),
        is_whole,
    );
    let mut groups = scene.series(request.table, |index| Key::Patch(series(index)))?;
    groups.retain(|group| !group.rows.is_empty());
    let mut marks = Vec::new();
    for (position, group) in groups.iter().enumerate() {
        let mut counts = vec![0.0; edges.len() - 1];
        for value in group.rows.iter().filter_map(|&row| placed(&own, row)) {
            counts[edges[1..edges.len() - 1].partition_point(|&edge| edge <= value)] += 1.0;
        }
        for (bin, y) in edges.windows(2).zip(counts).filter(|bin| bin.1 > 0.0) {
            let [start, end] = [position, position + 1].map(|part| {
                bin[0] + (bin[1] - bin[0]) * (0.04 + 0.92 * part as f64 / groups.len() as f64)
            });
            let [start, end] =
                [start, end].map(|at| if scale == Scale::Log { 10f64.powf(at) } else { at });
            marks.push(Mark::Bar {
                x: (start + end) / 2.0,
                width: end - start,
                y,
                series: group.index,
            });
        }
    }
    panel(scene.axis(name, scale), scene.axis("count", Scale::Linear), marks)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bins_cover_the_values_and_centre_on_whole_numbers() {
        assert_eq!(edges((1.0, 3.0), 10, false, true), [0.5, 1.5, 2.5, 3.5]);
        assert_eq!(edges((3.0, 97.0), 5, false, true), [0.0, 20.0, 40.0, 60.0, 80.0, 100.0]);
        assert_eq!(edges((1.0, 4.0), 2, true, true), [1.0, 2.5, 4.0]);
    }
}
