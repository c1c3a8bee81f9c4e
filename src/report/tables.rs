//! Tables as CSV, as LaTeX, and as they are read in the report.

use indexmap::IndexSet;
use serde::Serialize;

use crate::analysis::{Product, keys};
use crate::error::Result;
use crate::formats::csv_out::to_bytes;
use crate::table::{self, Column, Presence, Remark, Role, Table};
use crate::value::Value;

/// The columns that are written: the table's own, then its tallies. `failed` is there if any run did.
fn written(table: &Table) -> Vec<Column> {
    let tallies = table.tallies();
    let failed = Some(&tallies.failed).filter(|_| table.total().failed > 0);
    let free =
        |tally: &Column| match table.columns().iter().any(|column| column.name() == tally.name()) {
            true => tally.clone().renamed(&format!("{}_count", tally.name())),
            false => tally.clone(),
        };
    let tallies = [&tallies.runs, &tallies.censored, &tallies.errors].into_iter().chain(failed);
    table.columns().iter().cloned().chain(tallies.map(free)).collect()
}

/// The ends of a range go into columns of their own, `NAME_at_least` and `NAME_at_most`, so that no
/// program takes one for a value. If a row may not belong, `row_is_sure` says which do.
pub fn csv(table: &Table) -> Result<Vec<u8>> {
    type Part = fn(table::Cell) -> Value;
    let parts: [(&str, Part); 3] = [
        ("", |cell| match &cell {
            table::Cell::OneOf(_) if cell.range().is_none() => cell.rounded().as_str().into(),
            _ => cell.recorded().into(),
        }),
        ("_at_least", |cell| {
            cell.range().filter(|_| cell.recorded().is_none()).map(|range| range.low).into()
        }),
        ("_at_most", |cell| {
            cell.range().filter(|_| cell.recorded().is_none()).map(|range| range.high).into()
        }),
    ];
    let (columns, mut names, mut sources) = (written(table), Vec::new(), Vec::new());
    for (column, (suffix, part)) in
        columns.iter().flat_map(|column| parts.map(|part| (column, part)))
    {
        if suffix.is_empty()
            || (!column.is_exact() && column.cells().any(|cell| !part(cell).is_missing()))
        {
            names.push(format!("{}{suffix}", column.name()));
            sources.push((column, part));
        }
    }
    let has_doubts = (0..table.height()).any(|row| is_doubtful(table, row));
    names.extend(has_doubts.then(|| "row_is_sure".to_owned()));
    let row = |row: usize| {
        let sure = has_doubts.then(|| Value::Int((!is_doubtful(table, row)).into()));
        sources.iter().map(|(column, part)| part(column.cell(row))).chain(sure).collect()
    };
    Ok(to_bytes(&names, (0..table.height()).map(row))?)
}

/// Whether a row might not be there if every run had finished. One for a test that cannot be made
/// says so itself.
fn is_doubtful(table: &Table, row: usize) -> bool {
    table.presence(row) != Presence::Sure && !table.remarks(row).iter().any(Remark::prevents_test)
}

#[derive(Serialize)]
pub struct Cell {
    pub text: String,
    /// What the cell sorts by, if it is a number.
    number: Option<f64>,
}

#[derive(Serialize)]
pub struct Heading {
    pub name: String,
    pub numeric: bool,
    pub is_key: bool,
}

/// A table as it is read: rounded, without empty columns, and with long notes moved below it.
#[derive(Serialize)]
pub struct Shown {
    pub headings: Vec<Heading>,
    pub rows: Vec<Vec<Cell>>,
    pub footnotes: Vec<String>,
    /// Rows beyond those shown.
    pub more: usize,
}

impl Shown {
    pub fn new(table: &Table, limit: usize, product: Option<&Product>) -> Result<Self> {
        Self::of_columns(table, limit, product, |_| true)
    }

    /// With only the keys, and the columns that are `wanted`.
    pub fn of_columns(
        table: &Table,
        limit: usize,
        product: Option<&Product>,
        wanted: impl Fn(&str) -> bool,
    ) -> Result<Self> {
        let keys = keys(table);
        let is_key = |column: &Column| keys.iter().any(|key| key.name() == column.name());
        let height = table.height().min(limit);
        let mut shown = Self {
            headings: Vec::new(),
            rows: (0..height).map(|_| Vec::new()).collect(),
            footnotes: Vec::new(),
            more: table.height() - height,
        };
        let (table, estimate) = (
            &table.keep(&Vec::from_iter(0..height))?,
            product.and_then(|product| product.estimate),
        );
        let (notes, mut remarks) = number_remarks(table);
        let columns = written(table)
            .into_iter()
            .filter(|column| estimate.is_none() || column.field.role != Role::Note);
        for column in columns.filter(|column| is_key(column) || wanted(column.name())) {
            let cells: Vec<Cell> = column
                .cells()
                .map(|cell| Cell {
                    text: cell.rounded(),
                    number: cell
                        .range()
                        .filter(|_| !column.is_text())
                        .map(|range| range.low.max(f64::MIN)),
                })
                .collect();
            let is_idle = ["errors", "censored"].contains(&column.name())
                && column.cells().all(|cell| cell.number() == Some(0.0));
            if !is_idle && cells.iter().any(|cell| !cell.text.is_empty()) {
                shown.add(
                    estimate.filter(|_| column.name() == "estimate").unwrap_or(column.name()),
                    [!column.is_text(), is_key(&column)],
                    cells,
                );
            }
        }
        if !remarks.is_empty() {
            shown.add(
                "note",
                [false; 2],
                notes.into_iter().map(|text| Cell { text, number: None }).collect(),
            );
        }
        shown.footnotes = remarks
            .drain(..)
            .zip(1..)
            .map(|(remark, number)| format!("({number}) {remark}."))
            .collect();
        let of_columns: IndexSet<String> = table
            .columns()
            .iter()
            .flat_map(|column| &column.field.remarks)
            .map(Remark::sentence)
            .collect();
        shown.footnotes.extend(of_columns);
        Ok(shown)
    }

    fn add(&mut self, name: &str, [numeric, is_key]: [bool; 2], cells: Vec<Cell>) {
        self.headings.push(Heading { name: name.to_owned(), numeric, is_key });
        self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
    }
}

/// For each row the numbers of its remarks, and the remarks.
fn number_remarks(table: &Table) -> (Vec<String>, IndexSet<String>) {
    let mut all = IndexSet::new();
    let note = |row: usize| {
        let own = table
            .remarks(row)
            .iter()
            .filter(|remark| **remark != Remark::Timed)
            .map(Remark::to_string);
        let doubt = is_doubtful(table, row)
            .then(|| "this row might not be here if every run had finished".to_owned());
        let numbers: Vec<String> =
            own.chain(doubt).map(|text| format!("({})", all.insert_full(text).0 + 1)).collect();
        let lead =
            if table.remarks(row).iter().any(Remark::prevents_test) { "not testable " } else { "" };
        format!("{lead}{}", numbers.join(" "))
    };
    ((0..table.height()).map(note).collect(), all)
}
