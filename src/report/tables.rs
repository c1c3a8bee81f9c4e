//! Tables as CSV, as LaTeX, and as they are read in the report.

use indexmap::IndexSet;
use serde::Serialize;

use super::escape;
use crate::analysis::{Measure, Product, Table};
use crate::error::Result;
use crate::formats::csv_out::to_bytes;
use crate::value::Value;

/// A lower bound goes into a column of its own, `NAME_at_least`, so that no program takes it for a value.
pub fn csv(table: &Table) -> Result<Vec<u8>> {
    let (mut names, mut columns) = (Vec::new(), Vec::new());
    for (name, Measure { values, bounded, .. }) in table.export()? {
        let only = |bounds: bool| -> Vec<Value> {
            values
                .iter()
                .zip(&bounded)
                .map(|(value, &bounded)| Some(value.clone()).filter(|_| bounded == bounds).into())
                .collect()
        };
        let bounds =
            Some(only(true)).filter(|bounds| bounds.iter().any(|bound| !bound.is_missing()));
        columns.push(only(false));
        names.extend(
            [Some(name.clone()), bounds.is_some().then(|| format!("{name}_at_least"))]
                .into_iter()
                .flatten(),
        );
        columns.extend(bounds);
    }
    Ok(to_bytes(
        &names,
        (0..table.height()).map(|row| columns.iter().map(|column| column[row].clone()).collect()),
    )?)
}

#[derive(Serialize)]
pub struct Cell {
    text: String,
    /// What the cell sorts by, if it is a number.
    number: Option<f64>,
}

#[derive(Serialize)]
struct Heading {
    name: String,
    numeric: bool,
}

/// A table as it is read: rounded, without empty columns, and with long notes moved below it.
#[derive(Serialize)]
pub struct Shown {
    headings: Vec<Heading>,
    rows: Vec<Vec<Cell>>,
    footnotes: Vec<String>,
    /// Rows beyond those shown.
    more: usize,
}

impl Shown {
    pub fn new(table: &Table, limit: usize, product: Option<&Product>) -> Result<Self> {
        let height = table.height().min(limit);
        let mut shown = Self {
            headings: Vec::new(),
            rows: (0..height).map(|_| Vec::new()).collect(),
            footnotes: Vec::new(),
            more: table.height() - height,
        };
        let test = product.filter(|product| product.kind.is_some());
        for (name, Measure { mut values, bounded, .. }) in table.keep(0..height)?.export()? {
            let is_idle = name == "errors" && values.iter().all(|value| *value == Value::Int(0));
            if is_idle || values.iter().all(Value::is_missing) {
                continue;
            }
            if test.is_some() && name == "note" {
                shown.footnotes = number_notes(&mut values);
            }
            let name =
                test.filter(|_| name == "estimate").map_or(name, |test| test.estimate.to_owned());
            shown.headings.push(Heading {
                name,
                numeric: !values.iter().any(|value| matches!(value, Value::Text(_))),
            });
            for ((row, value), bounded) in shown.rows.iter_mut().zip(values).zip(bounded) {
                let sign = if bounded && !value.is_missing() { "≥ " } else { "" };
                row.push(Cell {
                    text: format!("{sign}{}", value.rounded()),
                    number: value.as_f64(),
                });
            }
        }
        Ok(shown)
    }
}

/// Replaces each note by the numbers of its remarks, and returns the remarks.
fn number_notes(notes: &mut [Value]) -> Vec<String> {
    let mut remarks = IndexSet::new();
    for note in notes.iter_mut().filter(|note| !note.is_missing()) {
        let text = note.to_string();
        let numbers: Vec<String> = text
            .split(". ")
            .map(|remark| format!("({})", remarks.insert_full(remark.to_owned()).0 + 1))
            .collect();
        let lead = if text.starts_with("not testable") { "not testable " } else { "" };
        *note = format!("{lead}{}", numbers.join(" ")).as_str().into();
    }
    remarks.iter().zip(1..).map(|(remark, number)| format!("({number}) {remark}.")).collect()
}

/// A `table` float that needs only the `booktabs` package.
pub fn latex(name: &str, product: &Product) -> Result<String> {
    let shown = Shown::new(&product.table, 2_000, Some(product))?;
    let line = |cells: Vec<&str>| {
        cells.into_iter().map(escape::latex).collect::<Vec<_>>().join(" & ") + " \\\\\n"
    };
    let alignment: String = shown
        .headings
        .iter()
        .map(|heading| if heading.numeric { 'r' } else { 'l' })
        .chain(shown.headings.is_empty().then_some('l'))
        .collect();
    let head = line(shown.headings.iter().map(|heading| heading.name.as_str()).collect());
    let body: String = shown
        .rows
        .iter()
        .map(|row| line(row.iter().map(|cell| cell.text.as_str()).collect()))
        .collect();
    let omitted = (shown.more > 0).then(|| format!("{} more rows are left out.", shown.more));
    let caption = [product.caption.as_deref().unwrap_or(name).trim().to_owned()]
        .into_iter()
        .chain(shown.footnotes.clone())
        .chain(omitted);
    let caption = escape::latex(&caption.collect::<Vec<_>>().join(" "));
    Ok(format!(
        "\\begin{{table}}\n\\centering\n\\caption{{{caption}}}\n\\begin{{tabular}}{{{alignment}}}\n\\toprule\n\
         {head}\\midrule\n{body}\\bottomrule\n\\end{{tabular}}\n\\end{{table}}\n"
    ))
}
