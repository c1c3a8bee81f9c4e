//! How the runs ended: the first thing to know before trusting any table.

use super::table::{Table, Tally};
use crate::error::Result;
use crate::spec::expression::is_true;
use crate::value::Value;

pub struct Health {
    pub total: Tally,
    /// The number of runs for each set, configuration and status other than `solved`.
    pub unsolved: Table,
    /// The runs that have a note: errors, wrong answers, and claims that could not be confirmed.
    pub noted: Table,
}

impl Health {
    pub fn of(runs: &Table) -> Result<Self> {
        let tallies = runs.tallies()?;
        let present =
            |names: &[&str]| names.iter().filter_map(|name| runs.find(name)).collect::<Vec<_>>();
        let rows_where = |column: &str, test: fn(&Value) -> bool| {
            let values = runs
                .find(column)
                .filter(|_| runs.find("status").is_some())
                .map(|name| runs.values(&name))
                .transpose()?;
            runs.keep(
                values
                    .iter()
                    .flatten()
                    .enumerate()
                    .filter(|(_, value)| test(value))
                    .map(|(row, _)| row),
            )
        };
        let count = |table: Table, by: Vec<String>| table.summary(&by).map(|(counts, _)| counts);
        let solver = if runs.find("config").is_some() { "config" } else { "solver" };
        Ok(Self {
            total: Tally::sum(tallies),
            unsolved: count(
                rows_where("solved", |solved| !is_true(solved))?,
                present(&["set", solver, "status"]),
            )?,
            noted: count(
                rows_where("note", |note| !note.is_missing())?,
                present(&["set", "instance", solver, "status", "note"]),
            )?,
        })
    }
}
