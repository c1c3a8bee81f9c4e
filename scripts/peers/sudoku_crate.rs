//! Drives the `sudoku` crate, which the benchmark builds in a temporary folder.
//!
//! `count FILE` prints each puzzle with its solutions counted to two. `generate N` prints minimal
//! puzzles with no symmetry.

use std::io::{BufWriter, Write, stdout};

use sudoku::{Sudoku, Symmetry};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let mut out = BufWriter::new(stdout().lock());
    if arguments[1] == "count" {
        for line in std::fs::read_to_string(&arguments[2])?.lines() {
            writeln!(out, "{line},{}", Sudoku::from_str_line(line)?.solutions_count_up_to(2))?;
        }
    } else {
        for _ in 0..arguments[2].parse::<usize>()? {
            writeln!(out, "{}", Sudoku::generate_with_symmetry(Symmetry::None))?;
        }
    }
    Ok(out.flush()?)
}
