//! Overlapping grids that are drawn as one picture, with each shared cell written once.

use std::path::Path;
use std::sync::Arc;

use super::entry::{Entry, Puzzles, wrong_length};
use super::grids::{is_empty_row, is_frame, is_title};
use super::line;
use super::source::Source;
use super::symbols::{BLANK, X};
use crate::error::{Error, Result};
use crate::puzzle::Layout;

/// A layout, and for each row of its picture the columns that have a cell.
struct Shape {
    layout: Arc<Layout>,
    rows: Vec<Vec<usize>>,
    width: usize,
}

impl Shape {
    fn new(layout: Arc<Layout>) -> Self {
        let positions = layout.outline().positions();
        let left = positions.iter().map(|at| at.1).min().unwrap_or(0);
        let columns =
            |row: &Vec<Vec<usize>>| row.iter().map(|cells| positions[cells[0]].1 - left).collect();
        let rows: Vec<Vec<usize>> = layout.outline().picture().iter().map(columns).collect();
        Self { width: rows.iter().flatten().max().map_or(0, |last| last + 1), rows, layout }
    }

    /// The cells of a row, whose gaps are left out, or are filled with marks for a blank.
    fn row(&self, index: usize, text: &str) -> Option<Vec<u8>> {
        let columns = &self.rows[index];
        let fits = |count: usize| count == columns.len() || count == self.width;
        let mut marks = line::delimited(text).or_else(|| line::spaced(text, fits))?;
        if marks.len() == columns.len() && (columns[0] == 0 || !text.contains([',', ';', '\t'])) {
            return Some(marks);
        }
        (marks.len() > *columns.last()? && marks.len() <= self.width + 1).then_some(())?;
        let cells =
            columns.iter().map(|&column| std::mem::replace(&mut marks[column], BLANK)).collect();
        marks.iter().all(|mark| [BLANK, 0, X].contains(mark)).then_some(cells)
    }

    /// Without the rows of bare delimiters that lie between pictures. Inside one they are blanks.
    fn own<'a>(&self, lines: impl Iterator<Item = (usize, &'a str)>) -> Vec<(usize, &'a str)> {
        let mut kept = Vec::new();
        for line in lines {
            if !is_empty_row(line.1) || !kept.len().is_multiple_of(self.rows.len()) {
                kept.push(line);
            }
        }
        kept
    }

    fn matches(&self, lines: &[(usize, &str)]) -> bool {
        lines.len() >= self.rows.len()
            && (0..self.rows.len()).all(|row| self.row(row, lines[row].1).is_some())
    }
}

/// The names of the layouts that `lines` may start with a picture of.
fn likely(lines: &[(usize, &str)]) -> Vec<String> {
    let length = |text: &str| line::spaced(text, |_| true).map_or(0, |cells| cells.len());
    let indent = |row: usize| lines.get(row).map(|line| line.1.len() - line.1.trim_start().len());
    let lengths: Vec<usize> = lines
        .iter()
        .take(17)
        .map(|line| line::spaced(line.1, |n| n >= 9).map_or(length(line.1), |cells| cells.len()))
        .collect();
    let above = lengths.iter().take_while(|&&length| length == 9).count();
    // The second grid lies to the lower right.
    let bridge = lengths.get(above).filter(|wide| {
        (10..18).contains(*wide) && (1..9).contains(&above) && indent(9) > indent(0)
    });
    ["samurai".to_owned()]
        .into_iter()
        .chain(bridge.map(|wide| format!("bridge:{}x{}", 9 - above, 18 - wide)))
        .collect()
}

fn read(shape: &Shape, lines: &[(usize, &str)]) -> Result<Puzzles> {
    let entry = |lines: &[(usize, &str)]| {
        let row = |(index, &(number, text)): (usize, &(usize, &str))| {
            let found = line::spaced(text, |_| false)
                .map(|cells| cells.len())
                .filter(|&found| found != shape.width);
            let fault = || {
                found.map_or(Error::input("the row does not fit the picture"), |found| {
                    wrong_length(found, shape.rows[index].len())
                })
            };
            shape.row(index, text).ok_or_else(|| {
                fault().context(format!("a picture of `{}`", shape.layout.name())).on_line(number)
            })
        };
        let rows = lines.iter().enumerate().map(row).collect::<Result<Vec<_>>>()?;
        let short = || {
            Error::input(format!(
                "the picture that starts here has {} rows where {} were expected",
                rows.len(),
                shape.rows.len()
            ))
        };
        let givens = shape
            .layout
            .outline()
            .cells_in_order(&rows)
            .ok_or_else(|| short().on_line(lines[0].0))?;
        Ok(Entry {
            id: None,
            line: lines[0].0,
            layout: Arc::clone(&shape.layout),
            givens: givens.into(),
            solution: None,
        })
    };
    Ok(Puzzles {
        entries: lines.chunks(shape.rows.len()).map(entry).collect::<Result<_>>()?,
        factors: Vec::new(),
    })
}

pub fn parse(source: &Source) -> Option<Result<Puzzles>> {
    let stated = source.hints.layout.as_ref();
    stated.is_none_or(|layout| !layout.links().is_empty()).then_some(())?;
    let rows = || {
        let lines = source.lines().filter(|(_, text)| {
            is_empty_row(text)
                || !is_frame(text)
                    && !(is_title(text, 9, 9, false)
                        && (line::has_prose(text, 9) || line::delimited(text).is_none()))
        });
        // A samurai may also be one line, of 21 rows of 21.
        lines.flat_map(|(number, text)| {
            let is_folded = text.trim().len() == 441
                && text.is_ascii()
                && !text.trim().contains([' ', ',', ';', '\t']);
            (0..if is_folded { 21 } else { 1 }).map(move |row| {
                (number, if is_folded { &text.trim()[21 * row..][..21] } else { text })
            })
        })
    };
    let head: Vec<(usize, &str)> = rows().take(1_000).collect();
    let named = || {
        likely(&head)
            .into_iter()
            .filter_map(|name| source.layouts.get(&name, Path::new("")).ok())
            .collect()
    };
    let is_drawn = |shape: &Shape| {
        // Rows of one grid's width are the grids one after the other, unless their number rules that out.
        let width = shape.layout.outline().row_length();
        let is_in_order = shape.width == width
            && rows()
                .filter(|row| !is_empty_row(row.1))
                .count()
                .is_multiple_of(shape.layout.cells() / width);
        !is_in_order && shape.matches(&shape.own(head.iter().copied()))
    };
    let shape = stated
        .map_or_else(named, |layout| vec![Arc::clone(layout)])
        .into_iter()
        .map(Shape::new)
        .find(is_drawn)?;
    Some(read(&shape, &shape.own(rows())))
}
