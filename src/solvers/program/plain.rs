//! The protocol for programs that exist already: one process a run, a line in, and a grid out.

use std::sync::LazyLock;

use regex::Regex;

use crate::formats::puzzles::last_grid;
use crate::solvers::command::{Command, Input, Said};
use crate::solvers::interface::{Answer, Outcome, Solver, Task};
use crate::value::excerpt;

pub struct Plain(pub Command);

static NO_SOLUTION: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?i)\b(no solutions?( (?<found>found))?|unsolvable|unsat(isfiable)?|not possible|impossible)\b").expect("the pattern is well formed")
});

fn answer(said: &Said, task: &Task) -> Answer {
    let text = if said.result.trim().is_empty() { said.stdout } else { said.result };
    let (grid, denial) = (last_grid(text, task.layout), NO_SOLUTION.captures(text));
    let is_full = grid.as_ref().is_some_and(|grid| !grid.contains(&0));
    let ended_well = matches!(said.status.code(), Some(0 | 10 | 20));
    match (grid, denial) {
        (Some(grid), _) if is_full && ended_well => Answer::Solved(grid),
        // That none was found is no claim that there is none.
        (grid, Some(denial)) if said.status.code().is_some() && denial.name("found").is_some() => {
            Answer::Guess(grid.unwrap_or(Vec::new().into()))
        }
        (_, Some(_)) if said.status.code().is_some() => Answer::Unsolvable,
        _ if !ended_well => Answer::Error(format!("the program ended with {}", said.status)),
        (Some(grid), _) => Answer::Guess(grid),
        (None, _) => Answer::Error(match text.lines().rfind(|line| !line.trim().is_empty()) {
            Some(last) => format!(
                "the program printed no grid of {} cells; its last line was `{}`",
                task.layout.cells(),
                excerpt(last)
            ),
            None => "the program printed nothing".into(),
        }),
    }
}

impl Solver for Plain {
    fn counters(&self) -> Vec<String> {
        self.0.patterns.names()
    }

    fn version(&self) -> String {
        self.0.version.clone()
    }

    fn solve(&self, task: &Task) -> Outcome {
        let line = format!("{}\n", task.givens);
        let input = Input {
            name: "puzzle.txt",
            content: line.as_bytes(),
            is_stdin: !self.0.has("puzzle") && !self.0.has("input"),
            values: &[("puzzle", line.trim_end())],
            answer_bytes: 0,
        };
        self.0.run(input, task.seed, &task.limits, |said| answer(&said, task))
    }
}
