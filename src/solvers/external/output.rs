//! Reads a program's answer: the SAT competition's `s` and `v` lines, or MiniSat's result file.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::process::ExitStatus;

use regex::{Regex, RegexBuilder};

use crate::error::{Error, Result, refuse};
use crate::sat::Model;
use crate::solvers::Answer;

/// A pattern in which `^` and `$` match at each line, and the first group is the number.
pub fn pattern(text: &str) -> Result<Regex> {
    let pattern = RegexBuilder::new(text).multi_line(true).build().map_err(Error::input)?;
    if pattern.captures_len() < 2 {
        refuse!("pattern `{text}` captures nothing: put the number in parentheses");
    }
    Ok(pattern)
}

/// The number in the last match, since running totals come before final ones.
pub fn capture(pattern: &Regex, text: &str) -> Option<f64> {
    pattern
        .captures_iter(text)
        .last()?
        .get(1)?
        .as_str()
        .trim()
        .parse()
        .ok()
        .filter(|x: &f64| x.is_finite())
}

/// The first `limit` bytes of a file. One that the program never wrote is empty.
pub fn read_text(path: &Path, limit: u64) -> String {
    let mut bytes = Vec::new();
    let read = path.is_file()
        && File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes)).is_ok();
    if read { String::from_utf8_lossy(&bytes).into_owned() } else { String::new() }
}

pub fn answer(status: ExitStatus, result: &str, stdout: &str, variables: usize) -> Answer<Model> {
    if !matches!(status.code(), Some(0 | 10 | 20)) {
        return Answer::Error(format!("the program ended with {status}"));
    }
    let text = if result.trim().is_empty() { stdout } else { result };
    let mut satisfiable = None;
    let mut model = vec![false; variables];
    for line in text.lines().map(str::trim) {
        match line.strip_prefix("s ").unwrap_or(line).trim() {
            "SAT" | "SATISFIABLE" => satisfiable = Some(true),
            "UNSAT" | "UNSATISFIABLE" => satisfiable = Some(false),
            _ if satisfiable.is_some() || line.starts_with("v ") => {
                let numbers = line
                    .strip_prefix("v ")
                    .unwrap_or(line)
                    .split_whitespace()
                    .map(str::parse::<i64>);
                for number in numbers.collect::<Result<Vec<_>, _>>().unwrap_or_default() {
                    if let Some(value) =
                        model.get_mut((number.unsigned_abs() as usize).wrapping_sub(1))
                    {
                        *value = number > 0;
                    }
                }
            }
            _ => {}
        }
    }
    match satisfiable.or((status.code() == Some(20)).then_some(false)) {
        Some(true) => Answer::Solved(model),
        Some(false) => Answer::Unsolvable,
        None => Answer::Error(format!("the program gave no answer ({status})")),
    }
}
