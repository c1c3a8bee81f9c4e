//! Any program that solves puzzles, under one of two protocols.

mod messages;
mod plain;
mod pool;
mod worker;

use std::sync::Arc;

use self::plain::Plain;
use self::pool::Workers;
use super::command::{Command, Patterns, words};
use super::interface::Method;
use super::options::Options;
use crate::error::{Error, Result};

pub fn build(options: &mut Options) -> Result<Method> {
    options.minor();
    let is_json = options.choice("protocol", &[("plain", false), ("json", true)])?;
    let missing = Error::input("solver `program` needs a `command`")
        .help("for example command: [python3, solver.py]");
    let words = words(options.structured("command").ok_or(missing)?)?;
    let (wrong, right) = if is_json { ("patterns", "counters") } else { ("counters", "patterns") };
    if options.structured(wrong).is_some() {
        let protocol = if is_json { "json" } else { "plain" };
        return Err(Error::input(format!("`{wrong}` is not for the protocol `{protocol}`"))
            .help(format!("use `{right}`, or the other `protocol`"))
            .under(wrong));
    }
    if !is_json {
        let patterns = Patterns::new(&[], options)?;
        let command = Command::new(
            &words,
            "command",
            patterns,
            &["puzzle", "input", "output", "seed"],
            options,
        )?;
        return Ok(Method::Cells(Arc::new(Plain(command))));
    }
    let listed = options
        .structured("counters")
        .map_or(&[][..], |json| json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice));
    let counters: Option<Vec<String>> =
        listed.iter().map(|name| name.as_str().map(str::to_owned)).collect();
    let counters = counters.ok_or(Error::input("`counters` lists names").under("counters"))?;
    let command = Command::new(&words, "command", Patterns::default(), &[], options)?;
    Ok(Method::Cells(Arc::new(Workers::new(command, counters))))
}
