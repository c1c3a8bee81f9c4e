//! The one reader behind every command and spec: a file holds puzzles or a formula.

use std::path::Path;

use super::hints::Hints;
use super::layouts::Layouts;
use super::puzzles::{self, Puzzles};
use super::{dimacs, files, text};
use crate::error::Result;
use crate::sat::Cnf;

pub enum Input {
    Puzzles(Puzzles),
    Formula(Cnf),
}

/// Reads `bytes`, which came from `path`.
pub fn parse(bytes: Vec<u8>, path: &Path, hints: &Hints, layouts: &Layouts) -> Result<Input> {
    let name = files::name(path);
    let parse = || {
        let text = text::decode(bytes, hints.text_encoding, &name, text::MAX_BYTES)?;
        let lower = name.to_lowercase();
        let named_so =
            [".cnf", ".dimacs"].iter().any(|end| lower.trim_end_matches(".gz").ends_with(end));
        if named_so || dimacs::is_recognised(&text) {
            dimacs::parse(&text, &name).map(Input::Formula)
        } else {
            puzzles::parse(&text, path, hints, layouts).map(Input::Puzzles)
        }
    };
    parse().map_err(|error| error.in_file(&name))
}
