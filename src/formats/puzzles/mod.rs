//! Puzzles from text: a table with a puzzle column, one puzzle a line, or grids over several lines.
//!
//! Cells are first read as symbols. What they mean is settled last, for the whole file at once.

mod entry;
mod grids;
mod line;
mod printed;
mod symbols;
mod table;

use std::path::Path;

pub use self::entry::{Entry, Puzzles};
pub use self::printed::last_grid;
use super::hints::Hints;
use super::layouts::Layouts;
use crate::console;
use crate::error::{Result, refuse};
use crate::puzzle::check_solution;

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
