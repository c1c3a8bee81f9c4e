//! The CSV of BenchExec's table generator: three header rows, and the runs of each tool side by side.

use std::collections::HashSet;

use super::columns::typed_columns;
use super::hints::Decimal;
use super::records::Records;
use super::sheet::{DELIMITERS, Sheet, scan};
use crate::error::{Error, Result};

/// The columns of one tool and run set.
struct Group<'a> {
    tool: &'a str,
    run_set: &'a str,
    columns: Vec<usize>,
}

fn groups([tools, sets, titles]: &[Vec<String>; 3]) -> Vec<Group<'_>> {
    let mut groups: Vec<Group> = Vec::new();
    for (index, title) in titles.iter().enumerate().skip(1).filter(|title| !title.1.is_empty()) {
        let [tool, run_set] = [tools, sets].map(|row| row.get(index).map_or("", String::as_str));
        let is_naming = tool.is_empty() && groups.is_empty();
        let same = groups.last_mut().filter(|last| {
            ["", last.tool].contains(&tool)
                && ["", last.run_set].contains(&run_set)
                && last.columns.iter().all(|&earlier| titles[earlier] != *title)
        });
        match same {
            Some(group) => group.columns.push(index),
            None if is_naming => {}
            None => {
                let tool = groups.last().filter(|_| tool.is_empty()).map_or(tool, |last| last.tool);
                groups.push(Group { tool, run_set, columns: vec![index] });
            }
        }
    }
    groups
}

/// `true` or `false`, without the property that may follow in brackets.
fn verdict(word: &str) -> Option<bool> {
    word.split('(').next()?.trim().to_lowercase().parse().ok()
}

fn read(text: &str, delimiter: u8, name: &str) -> Result<Records> {
    let mut rows: Vec<(usize, Vec<String>)> = Vec::new();
    scan(text, delimiter, |line, fields| {
        rows.push((line, fields.iter().map(|&field| field.to_owned()).collect()));
        Ok(true)
    })?;
    let no_runs = || Error::input("this table of BenchExec names no columns");
    let start = rows.iter().position(|row| row.1[0].eq_ignore_ascii_case("tool"));
    let (head, rows) =
        start.and_then(|start| rows[start..].split_first_chunk::<3>()).ok_or_else(no_runs)?;
    let mut head = head.clone().map(|row| row.1);
    head[2].iter_mut().for_each(|title| *title = title.to_lowercase());
    let (groups, titles) = (groups(&head), &head[2]);
    let naming = groups.first().ok_or_else(no_runs)?.columns[0];
    let cell = |fields: &[String], column: usize| fields.get(column).cloned().unwrap_or_default();
    let is_expected = |&column: &usize| {
        let cells = || rows.iter().map(|row| cell(&row.1, column)).filter(|cell| !cell.is_empty());
        cells().next().is_some() && cells().all(|cell| verdict(&cell).is_some())
    };
    let expected = (1..naming).find(is_expected);
    let mut seen = HashSet::new();
    let is_unique = rows.iter().all(|row| seen.insert(&row.1[0]));
    let mut texts = Records::default();
    for (line, fields) in rows {
        if fields.iter().skip(titles.len()).any(|field| !field.is_empty()) {
            return Err(Error::input("the row has more fields than the header").on_line(*line));
        }
        let further = (1..naming).filter(|&column| Some(column) != expected);
        let parts = [0].into_iter().chain(further.clone().filter(|_| !is_unique));
        let task = parts.map(|column| cell(fields, column)).collect::<Vec<_>>().join(" ");
        for group in groups
            .iter()
            .filter(|group| group.columns.iter().any(|&at| !cell(fields, at).is_empty()))
        {
            let mut run = vec![("task".to_owned(), task.clone())];
            run.extend(
                further
                    .clone()
                    .map(|column| (format!("task_{}", column + 1), cell(fields, column))),
            );
            run.extend(expected.map(|column| ("expected".to_owned(), cell(fields, column))));
            run.extend(
                [("tool", group.tool), ("run_set", group.run_set)]
                    .map(|(a, b)| (a.into(), b.into())),
            );
            run.extend(
                group.columns.iter().map(|&column| (titles[column].clone(), cell(fields, column))),
            );
            // An answer that contradicts the expected one is no answer.
            let is_judged_wrong =
                run.iter().any(|field| field.0 == "category" && field.1 == "wrong");
            let right = expected.and_then(|column| verdict(&cell(fields, column)));
            for (_, status) in run.iter_mut().filter(|field| field.0 == "status") {
                if is_judged_wrong
                    || verdict(status).zip(right).is_some_and(|(own, right)| own != right)
                {
                    *status = format!("wrong ({status})");
                }
            }
            texts.push(*line, run.into_iter().map(|(name, cell)| (name, cell.as_str().into())))?;
        }
    }
    let sheet = Sheet::of_text(&texts);
    let typed =
        typed_columns(&sheet, &Vec::from_iter(0..sheet.names.len()), Some(Decimal::Point), name)?;
    Ok(Records { columns: sheet.names.into_iter().zip(typed).collect(), lines: sheet.lines })
}

/// A row for each run.
pub fn table(text: &str, name: &str) -> Option<Result<Records>> {
    let after = |line: &str, word: &str| {
        let (first, rest) = line.split_at(line.bytes().position(|at| DELIMITERS.contains(&at))?);
        first.trim_matches(['"', ' ']).eq_ignore_ascii_case(word).then(|| rest.as_bytes()[0])
    };
    // A title may stand above the header.
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).take(10).collect();
    let delimiter =
        lines.windows(2).find_map(|two| after(two[0], "tool").and(after(two[1], "run set")))?;
    Some(read(text, delimiter, name))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::Value;

    #[test]
    fn each_run_gets_a_row_and_a_contradicted_answer_is_wrong() {
        let text = "tool\t\t\tA\tA\tA\nrun set\t\t\tx\tx\ty\ndir/\t\t\tstatus\tcputime (s)\tstatus\n\
                    f\tp\ttrue\tfalse(p)\t1.5\ttrue\nf\tq\tfalse\tfalse(q)\t2\t\n";
        let records = table(text, "f").unwrap().unwrap();
        let edited = text.replace("tool", "Our runs\n\nTOOL ").replace("status", "Status");
        assert_eq!(table(&edited, "f").unwrap().unwrap().columns, records.columns);
        let column =
            |name: &str| records.columns[name].iter().map(Value::to_string).collect::<Vec<_>>();
        assert_eq!(column("task"), ["f p", "f p", "f q"]);
        assert_eq!(column("run_set"), ["x", "y", "x"]);
        assert_eq!(column("status"), ["wrong (false(p))", "true", "false(q)"]);
        assert_eq!(
            records.columns["cputime (s)"],
            [Value::Float(1.5), Value::Missing, Value::Int(2)]
        );
    }
}
