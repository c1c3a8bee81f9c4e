//! Puzzles from text: a table with a puzzle column, one puzzle a line, or grids over several lines.
//!
//! Cells are first read as symbols. What they mean is settled last, for the whole file at once.

mod grids;
mod line;
mod symbols;
mod table;

use std::path::Path;
use std::sync::Arc;

pub use self::symbols::Alphabet;
use super::input::Hints;
use super::layouts::Layouts;
use crate::console;
use crate::error::{Error, Result, refuse};
use crate::puzzle::{Grid, Layout, check_solution};
use crate::value::Value;

pub struct Entry {
    /// From the table's id column, if it has one.
    pub id: Option<Arc<str>>,
    pub line: usize,
    pub layout: Arc<Layout>,
    pub givens: Grid,
    /// From the file, if it has one that passes the checker.
    pub solution: Option<Grid>,
}

impl Entry {
    /// Its id, or else its number in its file, in which it has the place `index`.
    pub fn name(&self, index: usize) -> String {
        self.id.as_ref().map_or_else(|| (index + 1).to_string(), ToString::to_string)
    }
}

#[derive(Default)]
pub struct Puzzles {
    pub entries: Vec<Entry>,
    /// The file's other columns, each with a value for every entry.
    pub factors: Vec<(String, Vec<Value>)>,
}

pub fn parse(text: &str, path: &Path, hints: &Hints, layouts: &Layouts) -> Result<Puzzles> {
    let mut puzzles = match table::header_line(text, hints) {
        Some(line) => table::parse(text, line, path, hints, layouts)?,
        None if hints.column.is_some() => {
            refuse!("a puzzle column was named, but no header row has that name")
        }
        None => grids::parse(text, hints, layouts)?,
    };
    if puzzles.entries.is_empty() {
        refuse!("the file holds no puzzle");
    }
    symbols::resolve(&mut puzzles.entries, hints.alphabet)?;
    let mut warned = false;
    for entry in &mut puzzles.entries {
        let fault = entry
            .solution
            .as_ref()
            .and_then(|grid| check_solution(&entry.layout, &entry.givens, grid).err());
        if let Some(fault) = fault {
            entry.solution = None;
            if !std::mem::replace(&mut warned, true) {
                let name = super::files::name(path);
                console::warn(format_args!(
                    "{name}:{}: the solution is wrong ({fault}); wrong ones are ignored",
                    entry.line
                ));
            }
        }
    }
    Ok(puzzles)
}

/// The square layout that has `cells` cells and needs no flag.
fn layout_of_size(cells: usize, layouts: &Layouts) -> Result<Arc<Layout>> {
    match cells {
        16 | 81 | 256 | 625 => layouts.get(&format!("square:{}", cells.isqrt()), Path::new("")),
        _ => Err(Error::input(format!("{cells} cells make no 4×4, 9×9, 16×16 or 25×25 grid"))
            .help(LAYOUT_HELP)),
    }
}

const LAYOUT_HELP: &str = "for other shapes, give --layout (`layout` in an instance set), such as \
                           bridge:3x3, circle:4 or square:2x3";

fn wrong_length(found: usize, expected: usize) -> Error {
    Error::input(format!("{found} cells where {expected} were expected"))
}
