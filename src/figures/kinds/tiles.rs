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
    let facet = scene.whole.select(crate::spec::listed(&scene.figure.facet))?;
    let panels: Vec<_> = scene
        .whole
        .partition(&facet)?
        .into_iter()
        .map(|group| scene.whole.keep(&group.rows))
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
        scene.explain(Key::Censored, "includes censored runs");
    }
    let tile = |((row, column), (value, censored)): ((usize, usize), (f64, bool))| Mark::Tile {
        at: (row as f64, column as f64),
        colour: ramp(if high > low { (value - low) / (high - low) } else { 0.0 }),
        text: three_digits(value) + if censored { "△" } else { "" },
    };
    panel(down, across, cells.into_iter().map(tile).collect())
}

/// The result of a pairwise test, with Holm's p-values where the test has them.
pub fn significance(scene: &mut Scene, request: &Request) -> Result<Panel> {
    let table = request.table;
    let column = |name: &str| {
        table
            .column(name)
            .map_err(|e| e.help("this figure is drawn from a pairwise test"))
            .under("from")
    };
    let (firsts, seconds, estimates) = (column("first")?, column("second")?, column("estimate")?);
    let p = column(if table.find("p_holm").is_some() { "p_holm" } else { "p" })?;
    let names: IndexSet<String> = firsts
        .values()
        .chain(seconds.values())
        .filter(|name| !name.is_missing())
        .map(|name| name.to_string())
        .collect();
    let [lower, higher] = [0, 1].map(|index| blend(series(index), PAPER, 0.45));
    for (colour, text) in
        [(lower, "row is lower"), (higher, "row is higher"), (GRID, "no significant difference")]
    {
        scene.explain_if_drawn(Key::Patch(colour), text);
    }
    scene.note("Cells give the adjusted p-value, and are coloured below 0.05.");
    let mut marks = Vec::new();
    for row in 0..table.height() {
        let place = |name: Value| names.get_index_of(&name.to_string()).map(|place| place as f64);
        let (Some(first), Some(second)) = (place(firsts.value(row)), place(seconds.value(row)))
        else {
            continue;
        };
        // Under `rank_biserial`, the sign is that of the test even where most pairs are equal.
        let (p, sign) = (
            p.cell(row).range(),
            table.find("rank_biserial").unwrap_or(estimates).cell(row).range(),
        );
        let Some((p, sign)) = p.zip(sign) else { continue };
        let short = |p: f64| format!("{p:.3}").trim_start_matches('0').to_owned();
        let is_open = p.low < ALPHA && (p.high >= ALPHA || sign.contains(0.0));
        let text = match p.value() {
            _ if is_open => "?".to_owned(),
            _ if p.high < 0.001 => "<.001".to_owned(),
            Some(p) => short(p),
            None if p.high < ALPHA => format!("≤{}", short(p.high)),
            None => format!("≥{}", short(p.low)),
        };
        if is_open {
            scene.note("A question mark stands where censored runs leave the result open.");
        }
        for (at, is_lower) in
            [((first, second), sign.high < 0.0), ((second, first), sign.low > 0.0)]
        {
            let significant = if is_lower { lower } else { higher };
            let colour = if is_open {
                PAPER
            } else if p.low >= ALPHA {
                GRID
            } else {
                significant
            };
            marks.push(Mark::Tile { at, colour, text: text.clone() });
        }
    }
    let axis = Axis { label: String::new(), kind: Kind::Categories(names.into_iter().collect()) };
    let message = (marks.is_empty() && table.height() > 0).then(|| "not testable".into());
    Ok(Panel { message, ..panel(axis.clone(), axis, marks)? })
}
