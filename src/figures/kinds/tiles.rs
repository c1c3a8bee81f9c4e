//! Tables in colour: heat maps, and which pairs differ significantly. A panel's x axis runs down the
//! page here, so it holds the rows.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::scene::{Numbers, Request, Scene, panel};
use crate::error::{Result, Under};
use crate::figures::axis::{Axis, Kind};
use crate::figures::chart::{Key, Mark, Panel};
use crate::figures::palette::{GRID, PAPER, blend, ramp, series};
use crate::stats::describe::range;
use crate::value::Value;

const ALPHA: f64 = 0.05;

fn three_digits(x: f64) -> String {
    let unit = 10f64.powf((x.abs().max(1e-300).log10().floor() - 2.0).min(0.0));
    Value::number((x / unit).round() * unit).rounded()
}

/// Several rows in one cell are averaged. All panels share one range of colours.
pub fn heatmap(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let name = scene.figure.value.as_deref().unwrap_or_default();
    let cells_of = |table| -> Result<_> {
        let (across, columns) = scene.categories(table, scene.x()).under("x")?;
        let (down, rows) = scene.categories(table, request.y).under("y")?;
        let values = Numbers::read(table, name).under("value")?;
        let mut cells: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
        rows.into_iter()
            .zip(columns)
            .enumerate()
            .for_each(|(row, cell)| cells.entry(cell).or_default().push(row));
        let cells: Vec<_> = cells
            .into_iter()
            .filter_map(|(cell, rows)| Some((cell, values.mean(&rows)?)))
            .collect();
        Ok((across, down, cells))
    };
    let (across, down, cells) = cells_of(request.table)?;
    let facet = scene.whole.resolve_all(crate::spec::listed(&scene.figure.facet))?;
    let panels: Vec<_> = scene
        .whole
        .partition(&facet)?
        .into_iter()
        .map(|group| scene.whole.keep(group.rows))
        .collect::<Result<_>>()?;
    let everywhere: Vec<_> =
        panels.iter().map(|table| Ok(cells_of(table)?.2)).collect::<Result<_>>()?;
    let (low, high) = range(everywhere.iter().flatten().map(|cell| cell.1.0)).unwrap_or((0.0, 0.0));
    scene.explain(Key::Title, &format!("{}:", scene.label(name)));
    for share in [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().filter(|&share| share == 0.0 || high > low)
    {
        scene.explain(Key::Patch(ramp(share)), &three_digits(low + share * (high - low)));
    }
    if cells.iter().any(|cell| cell.1.1) {
        scene.note("An asterisk marks a cell with censored runs.");
    }
    let tile = |((row, column), (value, censored)): ((usize, usize), (f64, bool))| Mark::Tile {
        at: (row as f64, column as f64),
        colour: ramp(if high > low { (value - low) / (high - low) } else { 0.0 }),
        text: three_digits(value) + if censored { "*" } else { "" },
    };
    panel(down, across, cells.into_iter().map(tile).collect())
}

/// The result of a pairwise test, with Holm's p-values where the test has them.
pub fn significance(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let table = request.table;
    let column = |name: &str| {
        table.values(
            &table
                .resolve(name)
                .map_err(|e| e.help("this figure is drawn from a pairwise test"))
                .under("from")?,
        )
    };
    let (firsts, seconds, estimates) = (column("first")?, column("second")?, column("estimate")?);
    let p = column(if table.find("p_holm").is_some() { "p_holm" } else { "p" })?;
    let names: IndexSet<String> = firsts
        .iter()
        .chain(&seconds)
        .filter(|name| !name.is_missing())
        .map(ToString::to_string)
        .collect();
    let [lower, higher] = [0, 1].map(|index| blend(series(index), PAPER, 0.45));
    for (colour, text) in
        [(lower, "row is lower"), (higher, "row is higher"), (GRID, "no significant difference")]
    {
        scene.explain(Key::Patch(colour), text);
    }
    scene.note("Cells give the adjusted p-value, and are coloured below 0.05.");
    let tallies = table.tallies()?;
    if tallies.iter().any(|tally| tally.censored > 0) {
        scene.note("An asterisk marks a test whose censored runs are ranked at their limit: more time could change it.");
    }
    let mut marks = Vec::new();
    for row in 0..table.height() {
        let place = |name: &Value| names.get_index_of(&name.to_string()).map(|place| place as f64);
        let (Some(first), Some(second), Some(p)) =
            (place(&firsts[row]), place(&seconds[row]), p[row].as_f64())
        else {
            continue;
        };
        let text = if p < 0.001 {
            "<.001".to_owned()
        } else {
            format!("{p:.3}").trim_start_matches('0').to_owned()
        };
        let text = text + if tallies[row].censored > 0 { "*" } else { "" };
        let first_is_lower = estimates[row].as_f64().is_some_and(|difference| difference < 0.0);
        for (at, is_lower) in
            [((first, second), first_is_lower), ((second, first), !first_is_lower)]
        {
            let colour = if p >= ALPHA {
                GRID
            } else if is_lower {
                lower
            } else {
                higher
            };
            marks.push(Mark::Tile { at, colour, text: text.clone() });
        }
    }
    let axis = Axis { label: String::new(), kind: Kind::Categories(names.into_iter().collect()) };
    let message = (marks.is_empty() && table.height() > 0).then(|| "not testable".into());
    Ok(Panel { message, ..panel(axis.clone(), axis, marks)? })
}
