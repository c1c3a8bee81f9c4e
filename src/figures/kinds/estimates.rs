//! A dot and an interval for each row of a test or a table.

use super::scene::{Numbers, Request, Scene, panel};
use crate::analysis::{estimate_label, keys, name_of};
use crate::error::{Error, Result, Under};
use crate::figures::axis::{Axis, Kind};
use crate::figures::chart::{Key, Mark, Panel, Stroke};
use crate::figures::palette::{MUTED, series};
use crate::spec::Scale;

const MOST_ROWS: usize = 60;

pub fn estimates(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let (table, name) = (request.table, if request.y.is_empty() { "estimate" } else { request.y });
    if table.height() > MOST_ROWS {
        return Err(Error::input(format!("a panel of estimates has at most {MOST_ROWS} rows"))
            .help("choose some with `where` or `facet`")
            .under("from"));
    }
    let (ys, mut keys) = (Numbers::read(table, name).under("y")?, keys(table));
    if table.height() > 1 {
        keys.retain(|key| key.varies());
    }
    let (mut marks, last) = (Vec::new(), table.height() as f64 - 0.5);
    let own = scene.test().filter(|_| name == "estimate").map(|test| estimate_label(test, table));
    if let Some(neutral) = own
        .as_ref()
        .and_then(|own| own.1)
        .filter(|&neutral| neutral > 0.0 || request.scale == Scale::Linear)
    {
        marks.push(Mark::Line {
            points: vec![(-0.5, neutral), (last, neutral)],
            colour: MUTED,
            stroke: Stroke::Dashed,
        });
        scene.explain(Key::Line(MUTED, Stroke::Dashed), "no effect");
    }
    for (row, x) in (0..table.height()).zip((0..).map(f64::from)) {
        if let Some((low, high)) = ys.interval(&[row]) {
            marks.push(Mark::Interval { x, low, high, colour: series(0) });
            scene.note("Bars are 95% intervals.");
        }
        marks.extend(ys.values[row].map(|y| Mark::Dot {
            at: (x, y),
            series: 0,
            censored: ys.bounded[row],
            small: false,
        }));
    }
    let rows = Axis {
        label: String::new(),
        kind: Kind::Categories((0..table.height()).map(|row| name_of(&keys, row)).collect()),
    };
    let mut across = scene.axis(name, request.scale);
    across.label = own.map_or(across.label, |own| own.0);
    Ok(Panel { is_list: true, ..panel(rows, across, marks)? })
}
