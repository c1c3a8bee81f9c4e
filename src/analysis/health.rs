//! How the runs ended: the first thing to know before trusting any table.

use crate::error::Result;
use crate::table::{Column, Role, Table, Tally, sum_tallies};

pub struct Health {
    pub total: Tally,
    /// The number of runs for each set, configuration and status that is no answer.
    pub unanswered: Table,
    /// The runs that have a note: errors, wrong answers, and claims that could not be confirmed.
    pub noted: Table,
}

impl Health {
    pub fn of(runs: &Table) -> Result<Self> {
        let (instance, note) = (runs.with_role(Role::Instance), runs.with_role(Role::Note));
        let count = |keeps: &dyn Fn(usize) -> bool, instance: &[Column], note: &[Column]| {
            let rows: Vec<usize> =
                (0..runs.height()).filter(|&row| runs.answered().is_some() && keeps(row)).collect();
            let status = runs.with_role(Role::Status);
            let keys =
                instance.iter().chain(runs.configuration()).chain(status.first()).chain(note);
            sum_tallies(
                &runs.keep(&rows)?,
                &keys.map(|key| key.name().to_owned()).collect::<Vec<_>>(),
            )
        };
        let set = &instance[..instance.len().saturating_sub(1)];
        Ok(Self {
            total: runs.total(),
            unanswered: count(&|row| runs.tally(row).unanswered() > 0, set, &[])?,
            noted: count(
                &|row| note.iter().any(|note| !note.value(row).is_missing()),
                &instance,
                &note,
            )?,
        })
    }
}
