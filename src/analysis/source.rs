//! The tables that an analysis starts from, with their statuses read and their bins added.

use indexmap::IndexMap;
use polars::prelude::DataFrame;

use super::table::{TALLIES, Table, own};
use crate::error::{Result, Under, refuse};
use crate::run::FORMULA_MEASURES;
use crate::spec::Bins;
use crate::value::Value;

/// Adds the tallies and `solved` from the `status` column, if there is one.
fn with_tallies(frame: &DataFrame) -> Result<Table> {
    let mut table = Table::new(frame.clone());
    let statuses = table.find("status").map(|status| table.values(&status)).transpose()?;
    let has_status = statuses.is_some();
    let statuses = statuses.unwrap_or_else(|| vec![Value::Missing; table.height()]);
    let among = |names: &[&str]| -> Vec<bool> {
        let is_among = |status: &Value| matches!(status, Value::Text(text) if names.iter().any(|name| text.eq_ignore_ascii_case(name)));
        statuses.iter().map(is_among).collect()
    };
    let flags =
        [vec![true; statuses.len()], among(&["limit", "timeout"]), among(&["wrong", "error"])];
    for (name, flags) in
        TALLIES.into_iter().zip(flags).chain(has_status.then(|| ("solved", among(&["solved"]))))
    {
        table.insert(
            &own(name),
            &flags.into_iter().map(|flag| Value::Int(flag.into())).collect::<Vec<_>>(),
        )?;
    }
    Ok(table)
}

/// In dokulab's own runs the measures are the numbers that follow `status`. In anyone else's table
/// any number might be one, so all are treated as bounds in a row that was cut short.
pub fn of_runs(frame: &DataFrame) -> Result<Table> {
    let mut table = with_tallies(frame)?;
    if table.tallies()?.iter().any(|tally| tally.errors > 0) {
        table.unusable = Some(own(TALLIES[2]));
    }
    let is_own = ["instance", "repetition", "seed", "status", "config"]
        .iter()
        .all(|name| frame.column(name).is_ok());
    let numeric = frame.columns().iter().skip_while(|column| is_own && column.name() != "status");
    let numeric = numeric
        .filter(|column| column.dtype().is_primitive_numeric())
        .map(|column| column.name().to_string());
    for name in numeric.filter(|name| !(is_own && FORMULA_MEASURES[1..].contains(&name.as_str()))) {
        if name.contains("seconds") || name.contains("time") {
            table.timed.insert(name.clone());
        }
        if is_own && name == FORMULA_MEASURES[0] {
            continue;
        }
        table.bounds.insert(name.clone(), own(TALLIES[1]));
        table.outcomes.insert(name);
    }
    Ok(table)
}

/// Each run is tallied once, at its first step.
pub fn of_traces(frame: &DataFrame) -> Result<Table> {
    let mut table = with_tallies(frame)?;
    let steps = table.values("step")?;
    for name in TALLIES.map(own) {
        let at_start = |(count, step): (Value, &Value)| {
            if *step == Value::Int(0) { count } else { Value::Int(0) }
        };
        table.insert(
            &name,
            &table.values(&name)?.into_iter().zip(&steps).map(at_start).collect::<Vec<_>>(),
        )?;
    }
    Ok(table)
}

/// Unless they are `required`, bins of columns that the table lacks are left out.
pub fn with_bins(mut table: Table, all: &IndexMap<String, Bins>, required: bool) -> Result<Table> {
    for (name, bins) in all {
        match cut(&table, name, bins) {
            Ok(values) => table.insert(name, &values)?,
            Err(error) if required => return Err(error.under(name).under("bins")),
            Err(_) => continue,
        }
        table
            .levels
            .insert(name.clone(), bins.up_to.keys().map(|level| level.as_str().into()).collect());
    }
    Ok(table)
}

/// A value above the last level belongs to none.
fn cut(table: &Table, name: &str, bins: &Bins) -> Result<Vec<Value>> {
    if bins.up_to.is_empty() || !bins.up_to.values().is_sorted_by(|a, b| a < b) {
        refuse!("the levels of `{name}` must have rising upper ends");
    }
    if table.names().any(|known| known == name) {
        refuse!("there is a column called `{name}` already");
    }
    let levels: Vec<(Value, f64)> =
        bins.up_to.iter().map(|(level, &end)| (level.as_str().into(), end)).collect();
    let level_of = |value: &Value| {
        value
            .as_f64()
            .and_then(|x| levels.iter().find(|level| x <= level.1))
            .map(|level| level.0.clone())
    };
    Ok(table
        .numbers(&bins.of)
        .under("of")?
        .values
        .iter()
        .map(|value| level_of(value).into())
        .collect())
}
