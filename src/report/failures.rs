//! The runs that gave no answer: how many, which, and how to make one again.

use serde::Serialize;

use crate::analysis::name_of;
use crate::error::Result;
use crate::table::{Column, Role, Table};
use crate::value::Value;

const MOST_KINDS: usize = 200;
/// Runs listed of each kind. `runs.csv` has them all.
const LISTED: usize = 12;

#[derive(Serialize)]
struct Listed {
    run: String,
    note: String,
    /// Its row in `runs.csv`, from 1.
    row: usize,
}

/// The runs of one configuration on one set that ended in one way.
#[derive(Serialize)]
pub struct Kind {
    count: String,
    name: String,
    status: String,
    runs: Vec<Listed>,
    more: usize,
}

/// With them come the runs that have a note, such as an answer that could not be confirmed.
pub fn kinds(runs: &Table) -> Result<Vec<Kind>> {
    let notes = runs.with_role(Role::Note);
    let is_noted = |row: usize| notes.iter().any(|note| !note.value(row).is_missing());
    let is_listed = |&row: &usize| {
        runs.answered().is_some() && (runs.tally(row).unanswered() > 0 || is_noted(row))
    };
    let rows: Vec<usize> = (0..runs.height()).filter(is_listed).collect();
    let kept = runs.keep(&rows)?;
    let (mut names, status) = (kept.with_role(Role::Instance), kept.with_role(Role::Status));
    let repetition = runs
        .with_role(Role::Repetition)
        .into_iter()
        .take(1)
        .filter(Column::varies)
        .filter_map(|column| kept.find(column.name()).cloned());
    let own: Vec<Column> = names.pop().into_iter().chain(repetition).collect();
    names.extend(
        kept.find("config")
            .map_or_else(|| kept.with_role(Role::Factor), |config| vec![config.clone()]),
    );
    let status = &status[..status.len().min(1)];
    let kind = |group: &crate::table::Group| {
        let listed = |&at: &usize| Listed {
            run: name_of(&own, at),
            note: notes.iter().map(|note| note.value(rows[at]).to_string()).collect(),
            row: rows[at] + 1,
        };
        Kind {
            count: Value::from(group.rows.len()).rounded(),
            name: name_of(&names, group.rows[0]),
            status: name_of(status, group.rows[0]),
            runs: group.rows.iter().take(LISTED).map(listed).collect(),
            more: group.rows.len().saturating_sub(LISTED),
        }
    };
    Ok(kept.groups(&[&names, status].concat())?.iter().take(MOST_KINDS).map(kind).collect())
}
