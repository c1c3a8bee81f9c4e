//! Tables with a header, one puzzle a row.

use std::sync::Arc;

use super::entry::{Entry, Puzzles, layout_of_size, wrong_length};
use super::line;
use super::source::Source;
use crate::error::{Error, Result, refuse};
use crate::formats::columns::typed_columns;
use crate::formats::csv_out::unguard;
use crate::formats::hints::Hints;
use crate::formats::records::Records;
use crate::formats::sheet::{DELIMITERS, Sheet};
use crate::puzzle::Layout;
use crate::value::Value;

/// Usual names, the likeliest first. Each may be followed by `s` or `zes`.
const PUZZLE_NAMES: [&str; 11] = [
    "puzzle", "quiz", "sudoku", "question", "problem", "mission", "board", "grid", "input",
    "given", "clue",
];
const SOLUTION_NAMES: [&str; 4] = ["solution", "answer", "solved", "output"];
const ID_NAMES: [&str; 3] = ["id", "puzzle_id", "instance"];

fn is_named(name: &str, usual: &str) -> bool {
    name.strip_prefix(usual).is_some_and(|end| ["", "s", "zes"].contains(&end))
}

/// Whether a column of this name is meant to hold puzzles or solutions.
pub fn is_grid_name(name: &str, hints: &Hints) -> bool {
    hints.column.as_ref().is_some_and(|column| column.to_lowercase() == name)
        || PUZZLE_NAMES.iter().chain(&SOLUTION_NAMES).any(|usual| is_named(name, usual))
}

fn fields(line: &str) -> Vec<String> {
    let fields = line
        .split(DELIMITERS.map(char::from))
        .map(|field| field.trim().trim_matches('"').trim().to_lowercase());
    fields.filter(|field| !field.is_empty()).collect()
}

/// The line of the header, if the text is a table of several columns: the last line before the
/// first puzzle that has a usual name in it, or failing that, the line just before.
fn header_line(text: &str, hints: &Hints) -> Option<usize> {
    let cells = hints.layout.as_deref().map(Layout::cells);
    let lines: Vec<(usize, &str)> =
        (1..).zip(text.lines()).filter(|(_, line)| !fields(line).is_empty()).take(100).collect();
    let names =
        |line: &str, wanted: &dyn Fn(&str) -> bool| fields(line).iter().any(|field| wanted(field));
    if let Some(column) = &hints.column {
        return lines
            .iter()
            .find(|(_, line)| names(line, &|name| name == column.to_lowercase()))
            .map(|found| found.0);
    }
    let is_puzzle = |word: &str| {
        word.chars().filter(|c| c.is_ascii_digit() || *c == '.').count() * 3 >= word.len()
            || word.len() >= 81
    };
    let has_puzzle = |line: &str| {
        line::puzzle_word(line, cells).is_some_and(|word| is_puzzle(word) && !word.contains("--"))
    };
    let first_puzzle = lines.iter().position(|(_, line)| has_puzzle(line));
    let is_header = |index: &usize| {
        let has_fields = |line: &str| line.contains(DELIMITERS.map(char::from));
        let is_data = |line: &str| {
            has_fields(line) && line::delimited(line).is_none_or(|cells| cells.len() < 4)
        };
        let is_framed = |line: &str| {
            line.contains('|')
                && line::puzzle_word(line, cells).is_none_or(|word| word.contains("--"))
        };
        let next = lines.get(index + 1).map(|next| next.1);
        fields(lines[*index].1).len() > 1
            && next.is_none_or(|next| is_data(next) && !is_framed(next))
    };
    let has_usual_name = |index: &usize| {
        names(lines[*index].1, &|name| PUZZLE_NAMES.iter().any(|usual| is_named(name, usual)))
    };
    let named =
        (0..first_puzzle.unwrap_or(lines.len())).rev().filter(has_usual_name).find(is_header);
    // Without a usual name, only a row of words as wide as the data is a header.
    let is_like_data = |index: &usize| {
        let (header, data) = (lines[*index].1, lines[index + 1].1);
        let has_long_word = line::words(header).any(|word| word.len() >= 40);
        !header.starts_with('#')
            && !has_long_word
            && fields(header).len() >= fields(data).len()
            && fields(data).len() > 1
    };
    let above = || first_puzzle?.checked_sub(1).filter(is_header).filter(is_like_data);
    named.or_else(above).map(|index| lines[index].0)
}

fn puzzle_column(sheet: &Sheet, hints: &Hints, solution: Option<usize>) -> Result<usize> {
    if let Some(name) = &hints.column {
        let found = sheet.names.iter().position(|own| *own == name.to_lowercase());
        return found.ok_or_else(|| Error::unknown("column", name, &sheet.names));
    }
    let looks_right = |column: &usize| {
        sheet.column(*column).next().is_some_and(|cell| {
            line::puzzle_word(cell, None).is_some()
                || (cell.contains([' ', ','])
                    && symbols(cell).is_ok_and(|cells| {
                        [16, 81, 256, 625].contains(&cells.len())
                            && (cells.len() > 16 || line::is_small(&cells))
                    }))
        })
    };
    let named = |usual: &&str| sheet.names.iter().position(|name| is_named(name, usual));
    let mut by_name = PUZZLE_NAMES.iter().filter_map(named);
    let by_content: Vec<usize> = (0..sheet.names.len())
        .filter(|&column| Some(column) != solution)
        .filter(looks_right)
        .collect();
    match (by_name.clone().find(looks_right), &by_content[..], by_name.next()) {
        (Some(column), ..) | (None, &[column], None) | (None, _, Some(column)) => Ok(column),
        _ => Err(Error::input(format!(
            "cannot tell which column holds the puzzles: {}",
            sheet.names.join(", ")
        ))
        .help("name it with --column (`column` in an instance set)")),
    }
}

/// The symbols in one cell of the table: one word, or anything that a line of its own could be.
pub fn symbols(cell: &str) -> Result<Vec<u8>> {
    let cell = cell.trim_matches(['\'', '=', '"']);
    if cell.is_empty() {
        refuse!("the row has no puzzle");
    }
    line::check_not_mangled(cell)?;
    let spaced = || line::spaced(cell, |cells| cells > 4);
    line::word_symbols(cell)
        .or_else(|| line::delimited(cell))
        .or_else(spaced)
        .ok_or_else(|| line::unreadable(cell))
}

pub fn parse(source: &Source) -> Option<Result<Puzzles>> {
    let Source { text, name, hints, .. } = *source;
    let line = header_line(text, hints)?;
    Some(Sheet::parse(text, Some(line), name).and_then(|sheet| {
        let typed = |others: &[usize]| typed_columns(&sheet, others, hints.decimal, name);
        read(
            &sheet,
            source,
            |error, row| error.on_line(row.map_or(line, |row| sheet.lines[row])),
            typed,
        )
    }))
}

pub fn of_records(mut records: Records, source: &Source) -> Result<Puzzles> {
    if records.lines.is_empty() {
        return Ok(Puzzles::default());
    }
    let sheet = Sheet::of_text(&records);
    let locate = |error: Error, row: Option<usize>| match row {
        Some(row) => error.context(format!("record {}", row + 1)).on_line(sheet.lines[row]),
        None => error,
    };
    read(&sheet, source, locate, |others| {
        Ok(others.iter().map(|&column| std::mem::take(&mut records.columns[column])).collect())
    })
}

/// `locate` places an error in a row or in the header, and `typed` gives the values of columns.
fn read(
    sheet: &Sheet,
    source: &Source,
    locate: impl Fn(Error, Option<usize>) -> Error,
    typed: impl FnOnce(&[usize]) -> Result<Vec<Vec<Value>>>,
) -> Result<Puzzles> {
    let Source { path, hints, layouts, .. } = *source;
    let find = |usual: &[&str]| {
        usual.iter().find_map(|usual| sheet.names.iter().position(|name| is_named(name, usual)))
    };
    // A column named `solutions` may hold counts, as the output of `audit` does.
    let holds_grids = |column: &usize| {
        sheet.column(*column).find(|cell| !cell.is_empty()).is_none_or(|cell| cell.len() >= 8)
    };
    let solution = find(&SOLUTION_NAMES).filter(holds_grids);
    let puzzle = puzzle_column(sheet, hints, solution).map_err(|error| locate(error, None))?;
    let (id, layout_column) = (find(&ID_NAMES), find(&["layout"]));

    let mut usual = hints.layout.clone();
    let mut entry = |row: usize| -> Result<Entry> {
        let cell =
            |column: Option<usize>| Some(sheet.cell(row, column?)).filter(|cell| !cell.is_empty());
        let givens = symbols(sheet.cell(row, puzzle))?;
        let layout = match (cell(layout_column), &usual) {
            (Some(name), _) => layouts.get(unguard(name), path.parent().unwrap_or(path))?,
            (None, Some(layout)) => Arc::clone(layout),
            (None, None) => Arc::clone(usual.insert(layout_of_size(givens.len(), layouts)?)),
        };
        if givens.len() != layout.cells() {
            let error = wrong_length(givens.len(), layout.cells());
            let lost_zeros = givens.len() < layout.cells() && givens.contains(&0) && givens[0] != 0;
            return Err(if lost_zeros {
                error.help("a spreadsheet may have dropped leading zeros")
            } else {
                error
            });
        }
        let solution = cell(solution.filter(|&column| column != puzzle))
            .map(|cell| symbols(cell).unwrap_or_default().into());
        Ok(Entry {
            id: cell(id).map(|id| unguard(id).into()),
            line: sheet.lines[row],
            layout,
            givens: givens.into(),
            solution,
        })
    };
    let entries =
        (0..sheet.lines.len()).map(|row| entry(row).map_err(|error| locate(error, Some(row))));
    let entries = entries.collect::<Result<_>>()?;

    let special = [Some(puzzle), solution, id, layout_column];
    let others: Vec<usize> =
        (0..sheet.names.len()).filter(|&column| !special.contains(&Some(column))).collect();
    let values = typed(&others)?;
    Ok(Puzzles {
        entries,
        factors: others.iter().map(|&column| sheet.names[column].clone()).zip(values).collect(),
    })
}
