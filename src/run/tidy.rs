//! The tidy tables between running and analysis: instances, runs and traces.

use std::path::Path;

use indexmap::IndexSet;
use polars::prelude::DataFrame;
use rayon::prelude::*;

use super::collect::Found;
use super::configs::Contender;
use super::identity::{Made, Recorded, Turn};
use super::plan::{Factors, Plan};
use crate::error::{Error, Result, Under};
use crate::formats::hints::Hints;
use crate::formats::{files, frame};
use crate::solvers::Run;
use crate::spec::InstanceSet;
use crate::value::Value;

/// Columns that describe the formula, and so are exact even when a run is cut short.
pub const FORMULA_MEASURES: [&str; 4] =
    ["encode_seconds", "variables", "clauses", "literals_per_clause"];
const OTHER_FIXED: [&str; 18] = [
    "set",
    "instance",
    "layout",
    "puzzle",
    "solution",
    "givens",
    "cells",
    "solver",
    "repetition",
    "seed",
    "status",
    "seconds",
    "cpu_seconds",
    "correct_share",
    "config",
    "note",
    "step",
    "value",
];

fn is_fixed(name: &str) -> bool {
    FORMULA_MEASURES.contains(&name) || OTHER_FIXED.contains(&name)
}

fn counter_names(contenders: &[Contender]) -> IndexSet<&str> {
    contenders.iter().flat_map(|contender| &contender.config.counters).map(String::as_str).collect()
}

/// Each option that gets a column, with the column's name: `max_tries` beside the counter `tries`.
fn option_names(contenders: &[Contender]) -> Vec<(&str, String)> {
    let counters = counter_names(contenders);
    let options: IndexSet<&str> = contenders
        .iter()
        .flat_map(|contender| &contender.config.shown)
        .map(String::as_str)
        .collect();
    options
        .into_iter()
        .map(|key| {
            (key, if counters.contains(key) { format!("max_{key}") } else { key.to_owned() })
        })
        .collect()
}

pub fn check_counters(contenders: &[Contender]) -> Result<()> {
    let options = option_names(contenders);
    for contender in contenders {
        if let Some(name) = contender
            .config
            .counters
            .iter()
            .find(|n| is_fixed(n) || options.iter().any(|o| o.1 == **n))
        {
            let error =
                Error::input(format!("a counter cannot be called `{name}`: another column is"));
            return Err(error).under_item("solvers", contender.entry);
        }
    }
    Ok(())
}

/// Keeps factors from taking another column's name. A file's column gets the prefix `input_`, and
/// a swept `givens` becomes `target_givens`; any other clash is the spec's to settle.
pub fn name_factors(
    factors: Factors,
    set: &InstanceSet,
    rated: bool,
    contenders: &[Contender],
) -> Result<Factors> {
    let (counters, options) = (counter_names(contenders), option_names(contenders));
    let is_taken = |name: &str| {
        is_fixed(name)
            || (rated && name == "rating")
            || counters.contains(name)
            || options.iter().any(|option| option.1 == name)
    };
    let own: Vec<String> = factors.keys().cloned().collect();
    let rename = |(mut name, values): (String, Vec<Value>)| {
        let key =
            [("sweep", set.sweep.contains_key(&name)), ("derive", set.derive.contains_key(&name))]
                .into_iter()
                .find(|k| k.1);
        if let (Some((key, _)), true) = (key, is_taken(&name) && name != "givens") {
            return Err(Error::input(format!(
                "a factor cannot be called `{name}`: another column is"
            ))
            .under(name)
            .under(key));
        }
        if is_taken(&name) {
            while is_taken(&name) || own.contains(&name) {
                name = format!("{}_{name}", if key.is_some() { "target" } else { "input" });
            }
        }
        Ok((name, values))
    };
    factors.into_iter().map(rename).collect()
}

pub struct Tables {
    pub runs: DataFrame,
    /// A row for each step of each run that recorded its progress.
    pub traces: Option<DataFrame>,
}

type Getter<'a, Row> = (String, Box<dyn Fn(&Row) -> Value + Sync + 'a>);

fn getter<'a, Row>(name: &str, get: impl Fn(&Row) -> Value + Sync + 'a) -> Getter<'a, Row> {
    (name.to_owned(), Box::new(get))
}

fn build<Row: Sync>(rows: &[Row], getters: &[Getter<Row>]) -> Result<DataFrame> {
    let columns = getters
        .par_iter()
        .with_max_len(1)
        .map(|(name, get)| frame::column(name, &rows.iter().map(get).collect::<Vec<_>>()));
    Ok(DataFrame::new(rows.len(), columns.collect())?)
}

/// The columns that describe an instance. `found_of` picks it out of a row.
fn instance_columns<'a, Row>(
    plan: &'a Plan,
    with_grids: bool,
    found_of: fn(&Row) -> &Found,
) -> Vec<Getter<'a, Row>>
where
    Row: 'a,
{
    let column = |name: &str, get: fn(&Found) -> Value| getter(name, move |row| get(found_of(row)));
    let mut columns = vec![
        column("set", |found| found.item.set.name.as_str().into()),
        column("instance", |found| found.item.name.as_str().into()),
        column("layout", |found| found.item.layout().map(|layout| layout.name()).into()),
    ];
    if with_grids {
        columns.push(column("puzzle", |found| found.item.grids(&found.made).0.into()));
        columns.push(column("solution", |found| found.item.grids(&found.made).1.into()));
    }
    columns.push(column("givens", |found| {
        found.item.grids(&found.made).0.map(|givens| givens.filled()).into()
    }));
    columns.push(column("cells", |found| found.item.layout().map(|layout| layout.cells()).into()));
    let rating = plan.sets.iter().any(|set| set.rated).then_some("rating");
    let factors: IndexSet<&str> = plan
        .sets
        .iter()
        .flat_map(|set| set.factors.keys())
        .map(String::as_str)
        .chain(rating)
        .collect();
    for name in factors {
        columns.push(getter(name, move |row| {
            let Found { item, made, .. } = found_of(row);
            match item.set.factors.get(name) {
                Some(values) => values[item.row].clone(),
                None => made.rating.filter(|_| name == "rating").into(),
            }
        }));
    }
    columns
}

pub fn instances(plan: &Plan, found: &[Found]) -> Result<DataFrame> {
    build(found, &instance_columns(plan, true, |found: &Found| found))
}

/// A run, and for a trace the step.
struct Row<'a> {
    found: &'a Found<'a>,
    turn: &'a Turn,
    run: &'a Run,
    step: usize,
}

fn run_columns<'a>(plan: &'a Plan) -> Vec<Getter<'a, Row<'a>>> {
    let contender = |row: &Row| &plan.contenders[row.turn.contender];
    let mut columns = instance_columns(plan, false, |row: &Row| row.found);
    columns.push(getter("solver", move |row| contender(row).config.solver.as_str().into()));
    for (key, name) in option_names(&plan.contenders) {
        columns
            .push(getter(&name, move |row| contender(row).config.options.get(key).cloned().into()));
    }
    let column = |name: &str, get: fn(&Row) -> Value| getter(name, move |row: &Row<'a>| get(row));
    columns.extend([
        column("repetition", |row| Value::Int(row.turn.repetition.into())),
        column("seed", |row| Value::Int(row.turn.seed as i64)),
        column("status", |row| row.run.status.name().into()),
        column("seconds", |row| Value::Float(row.run.seconds)),
    ]);
    for name in counter_names(&plan.contenders) {
        columns.push(getter(name, move |row| {
            let position = contender(row).config.counters.iter().position(|own| own == name);
            position.and_then(|position| *row.run.counters.get(position)?).into()
        }));
    }
    columns.extend([
        column("cpu_seconds", |row| Value::Float(row.run.cpu_seconds)),
        column("encode_seconds", |row| Value::Float(row.run.encode_seconds)),
        column("variables", |row| row.run.formula.map(|size| size[0]).into()),
        column("clauses", |row| row.run.formula.map(|size| size[1]).into()),
        column("literals_per_clause", |row| {
            row.run.formula.map(|size| size[2] as f64 / size[1] as f64).into()
        }),
        column("correct_share", |row| row.run.correct_share.into()),
        getter("config", move |row| contender(row).label.as_str().into()),
        column("note", |row| Some(row.run.note.as_str()).filter(|note| !note.is_empty()).into()),
    ]);
    columns
}

impl Tables {
    pub(super) fn new(plan: &Plan, found: &[Found]) -> Result<Self> {
        let rows = found.iter().flat_map(|found| {
            found.runs.iter().map(move |(turn, kept)| Row { found, turn, run: &kept.run, step: 0 })
        });
        let rows: Vec<Row> = rows.collect();
        let steps: Vec<Row> = rows
            .iter()
            .flat_map(|row| (0..row.run.trace.len()).map(|step| Row { step, ..*row }))
            .collect();
        let mut columns = run_columns(plan);
        let runs = build(&rows, &columns)?;
        // A step is exact whatever became of its run, so a trace has none of the run's measures.
        columns.truncate(columns.iter().position(|column| column.0 == "seconds").unwrap_or(0));
        columns.push(getter("config", |row: &Row| {
            plan.contenders[row.turn.contender].label.as_str().into()
        }));
        columns.push(getter("step", |row: &Row| row.step.into()));
        columns.push(getter("value", |row: &Row| row.run.trace[row.step].into()));
        let traced = plan
            .contenders
            .iter()
            .any(|contender| contender.config.options.get("trace") == Some(&"true".into()));
        Ok(Self { runs, traces: traced.then(|| build(&steps, &columns)).transpose()? })
    }

    /// Tables with the plan's columns and a few made-up rows, on which to try out an analysis
    /// before any work is done.
    pub fn rehearsal(plan: &Plan) -> Result<Self> {
        let found = plan.sets.iter().map(|set| {
            let (item, made) = (set.item(0, 0), Made::default());
            let turns = item.turns(plan, &made).into_iter().filter(|turn| turn.repetition == 1);
            let runs = turns
                .map(|turn| (turn, Recorded { run: Run::placeholder(), crowded: false }))
                .collect();
            Found { item, made, runs }
        });
        Self::new(plan, &found.collect::<Vec<_>>())
    }

    /// Writes the Parquet files, from which [`Self::read`] gets the tables back.
    pub fn write(&self, folder: &Path) -> Result<()> {
        frame::write_parquet(&folder.join("runs.parquet"), &self.runs)?;
        let path = folder.join("traces.parquet");
        match &self.traces {
            Some(traces) => frame::write_parquet(&path, traces),
            None if path.exists() => {
                std::fs::remove_file(&path).map_err(|cause| Error::writing(&path, cause))
            }
            None => Ok(()),
        }
    }

    /// `None` if the folder has no table of runs.
    pub(super) fn read(folder: &Path) -> Result<Option<Self>> {
        let read = |names: &[&str]| {
            let path = names.iter().map(|name| folder.join(name)).find(|path| path.exists());
            path.map(|path| {
                frame::parse(
                    files::read(&path, u64::MAX / 2)?,
                    &files::name(&path),
                    &Hints::default(),
                )
            })
            .transpose()
        };
        let traces = read(&["traces.parquet"])?;
        Ok(read(&["runs.parquet", "runs.csv"])?.map(|runs| Self { runs, traces }))
    }
}
