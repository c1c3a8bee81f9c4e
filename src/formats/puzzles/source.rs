//! A file of puzzles, as each form's reader gets it.

use std::path::Path;

use crate::formats::hints::Hints;
use crate::formats::layouts::Layouts;

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub path: &'a Path,
    /// For warnings.
    pub name: &'a str,
    pub hints: &'a Hints,
    pub layouts: &'a Layouts,
}

impl<'a> Source<'a> {
    /// The lines that are neither comments nor empty, with their numbers.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        let is_comment = |line: &str| {
            ["#", "//", "%", "sep="].iter().any(|start| line.trim_start().starts_with(start))
        };
        (1..).zip(self.text.lines()).filter(move |(_, line)| {
            !is_comment(line) && (line.contains('\t') || !line.trim().is_empty())
        })
    }
}
