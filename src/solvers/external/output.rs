//! Reads a program's answer: the SAT competition's `s` and `v` lines, or a result file as MiniSat or
//! Glucose writes it.

use crate::sat::Model;
use crate::solvers::command::Said;
use crate::solvers::interface::{Answer, Stop};

const NO_MODEL: &str = "the program says that there is a model and gives none, so this was not checked; \
    have it print `v` lines, or add `{output}` to the command if it writes a result file";

/// What one text says.
#[derive(Default)]
struct Statement {
    satisfiable: Option<bool>,
    is_unknown: bool,
    literals: Option<Vec<i64>>,
}

impl Statement {
    /// Lines of bare numbers are literals after the verdict, and anywhere in a result file.
    fn read(text: &str, is_result_file: bool) -> Self {
        let mut said = Self::default();
        for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
            match line.strip_prefix("s ").unwrap_or(line).trim() {
                "SAT" | "SATISFIABLE" => said.satisfiable = Some(true),
                "UNSAT" | "UNSATISFIABLE" => said.satisfiable = Some(false),
                "UNKNOWN" | "c UNKNOWN" | "INDET" | "INDETERMINATE" => said.is_unknown = true,
                _ if is_result_file || said.satisfiable.is_some() || line.starts_with("v ") => {
                    let words = line.strip_prefix("v ").unwrap_or(line).split_whitespace();
                    if let Ok(numbers) = words.map(str::parse).collect::<Result<Vec<i64>, _>>() {
                        said.literals.get_or_insert_default().extend(numbers);
                    }
                }
                _ => {}
            }
        }
        said
    }
}

pub fn answer(said: &Said, variables: usize) -> Answer<Model> {
    let (file, printed, code) = (
        Statement::read(said.result, true),
        Statement::read(said.stdout, false),
        said.status.code(),
    );
    let by_code = matches!(code, Some(10 | 20)).then_some(code == Some(10));
    let satisfiable = file.satisfiable.or(printed.satisfiable).or(by_code);
    let is_unknown = satisfiable.is_none() && (file.is_unknown || printed.is_unknown);
    match (satisfiable, file.literals.or(printed.literals)) {
        // Solvers differ in the code with which they give up, but none does so by a signal.
        _ if is_unknown && code.is_some() => Answer::Stopped(Stop::Limit),
        _ if !matches!(code, Some(0 | 10 | 20)) => {
            Answer::Error(format!("the program ended with {}", said.status))
        }
        (Some(false), _) => Answer::Unsolvable,
        (Some(true), None) if variables > 0 => Answer::Unchecked(NO_MODEL.into()),
        (None, None) => Answer::Error(format!("the program gave no answer ({})", said.status)),
        (_, literals) => {
            let mut model = vec![false; variables];
            for number in literals.unwrap_or_default() {
                if let Some(value) = model.get_mut((number.unsigned_abs() as usize).wrapping_sub(1))
                {
                    *value = number > 0;
                }
            }
            Answer::Solved(model)
        }
    }
}

#[cfg(test)]
mod tests {
    use std::os::unix::process::ExitStatusExt;

    use super::*;

    fn read(code: i32, stdout: &str, result: &str) -> Answer<Model> {
        answer(&Said { status: ExitStatusExt::from_raw(code << 8), stdout, result }, 2)
    }

    #[test]
    fn a_model_is_found_in_each_usual_place() {
        for (stdout, result) in [
            ("s SATISFIABLE\nv 1\nv -2 0", ""),
            ("SATISFIABLE", "SAT\n1 -2 0"),
            ("s SATISFIABLE", "1 -2 0"),
            ("", "1 -2 0"),
        ] {
            assert_eq!(
                read(10, stdout, result),
                Answer::Solved(vec![true, false]),
                "{stdout}{result}"
            );
        }
    }

    #[test]
    fn giving_up_is_a_limit_and_a_bare_yes_is_unchecked() {
        for (code, stdout, result) in [
            (0, "s UNKNOWN", ""),
            (0, "c UNKNOWN", ""),
            (15, "s INDETERMINATE", ""),
            (0, "", "INDET"),
        ] {
            assert_eq!(
                read(code, stdout, result),
                Answer::Stopped(Stop::Limit),
                "{stdout}{result}"
            );
        }
        assert_eq!(read(20, "c UNKNOWN\ns UNSATISFIABLE", ""), Answer::Unsolvable);
        assert!(matches!(read(10, "SATISFIABLE\n", ""), Answer::Unchecked(_)));
    }
}
