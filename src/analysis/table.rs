//! A polars frame that knows which of its values are only lower bounds, and how many runs stand
//! behind each row.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use polars::prelude::*;

use super::Measure;
use crate::error::{Error, Result};
use crate::formats::frame;
use crate::spec::expression::is_alike;
use crate::value::Value;

/// Starts the name of a column that dokulab adds, so that it cannot clash with one of the user's.
const OWN: &str = "\u{1}";
/// Every table has these: the runs behind a row, those cut short, and those with no usable result.
pub const TALLIES: [&str; 3] = ["runs", "censored", "errors"];

pub fn own(name: &str) -> String {
    format!("{OWN}{name}")
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub runs: usize,
    pub censored: usize,
    pub errors: usize,
}

impl Tally {
    pub fn sum(tallies: impl IntoIterator<Item = Self>) -> Self {
        let add = |a: Self, b: Self| Self {
            runs: a.runs + b.runs,
            censored: a.censored + b.censored,
            errors: a.errors + b.errors,
        };
        tallies.into_iter().fold(Self::default(), add)
    }
}

/// The rows that have the same `key`.
pub struct Group {
    pub key: Vec<Value>,
    pub rows: Vec<usize>,
}

#[derive(Clone, Default)]
pub struct Table {
    frame: DataFrame,
    /// The rows that filters have left. Columns are cut down only when they are read.
    selection: Option<IdxCa>,
    /// For a column with lower bounds in it, the column that is not 0 in their rows.
    pub(super) bounds: HashMap<String, String>,
    /// The columns that solvers fill, and the one that is not 0 where they mean nothing.
    pub(super) outcomes: HashSet<String>,
    pub(super) unusable: Option<String>,
    /// Columns that rest on a clock.
    pub(super) timed: HashSet<String>,
    /// The order of the columns that are bins.
    pub(super) levels: HashMap<String, Vec<Value>>,
}

impl Table {
    pub fn new(frame: DataFrame) -> Self {
        Self { frame, ..Self::default() }
    }

    /// A table with the levels of this one, a row for each of `tallies`, and no other column yet.
    pub fn derived(&self, tallies: &[Tally]) -> Result<Self> {
        let column = |name: &str, count: fn(&Tally) -> usize| {
            frame::column(
                &own(name),
                &tallies.iter().map(|tally| count(tally).into()).collect::<Vec<_>>(),
            )
        };
        let columns = vec![
            column(TALLIES[0], |t| t.runs),
            column(TALLIES[1], |t| t.censored),
            column(TALLIES[2], |t| t.errors),
        ];
        Ok(Self {
            levels: self.levels.clone(),
            ..Self::new(DataFrame::new(tallies.len(), columns)?)
        })
    }

    pub fn height(&self) -> usize {
        self.selection.as_ref().map_or(self.frame.height(), |rows| rows.len())
    }

    /// The columns, apart from those that dokulab adds.
    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.frame
            .columns()
            .iter()
            .map(|column| column.name().as_str())
            .filter(|name| !name.starts_with(OWN))
    }

    /// The column that a spec means by `name`, which may differ in case and punctuation.
    pub fn find(&self, name: &str) -> Option<String> {
        let found = self
            .names()
            .find(|known| *known == name)
            .or_else(|| self.names().find(|known| is_alike(known, name) && is_plain(name)));
        found
            .map(str::to_owned)
            .or_else(|| Some(own(name)).filter(|own| self.frame.column(own).is_ok()))
    }

    pub fn resolve(&self, name: &str) -> Result<String> {
        self.find(name).ok_or_else(|| Error::unknown("column", name, self.names().chain(TALLIES)))
    }

    pub fn resolve_all(&self, names: &[String]) -> Result<Vec<String>> {
        names.iter().map(|name| self.resolve(name)).collect()
    }

    fn column(&self, resolved: &str) -> Result<Column> {
        let column = self.frame.column(resolved)?;
        Ok(self.selection.as_ref().map_or_else(|| Ok(column.clone()), |rows| column.take(rows))?)
    }

    pub fn values(&self, resolved: &str) -> Result<Vec<Value>> {
        Ok(frame::values(&self.column(resolved)?))
    }

    pub fn tallies(&self) -> Result<Vec<Tally>> {
        let [runs, censored, errors] = TALLIES.map(|name| self.values(&own(name)));
        let count = |value: &Value| value.as_f64().unwrap_or(0.0) as usize;
        let (runs, censored, errors) = (runs?, censored?, errors?);
        let tally = |row: usize| Tally {
            runs: count(&runs[row]),
            censored: count(&censored[row]),
            errors: count(&errors[row]),
        };
        Ok((0..self.height()).map(tally).collect())
    }

    /// The table with only these of its rows.
    pub fn keep(&self, rows: impl IntoIterator<Item = usize>) -> Result<Self> {
        let rows =
            IdxCa::from_vec("rows".into(), rows.into_iter().map(|row| row as IdxSize).collect());
        let selection = self
            .selection
            .as_ref()
            .map_or_else(|| Ok(rows.clone()), |earlier| earlier.take(&rows))?;
        Ok(Self { selection: Some(selection), ..self.clone() })
    }

    /// Adds or replaces a column of exact values.
    pub fn insert(&mut self, name: &str, values: &[Value]) -> Result<()> {
        if let Some(rows) = self.selection.take() {
            self.frame = self.frame.take(&rows)?;
        }
        self.frame.with_column(frame::column(name, values))?;
        Ok(())
    }

    pub fn insert_measure(&mut self, name: &str, measure: &Measure) -> Result<()> {
        self.insert(name, &measure.values)?;
        self.bounds.remove(name);
        if measure.bounded.contains(&true) {
            let flags = own(&format!("{name} is a bound"));
            self.insert(
                &flags,
                &measure.bounded.iter().map(|&flag| Value::Int(flag.into())).collect::<Vec<_>>(),
            )?;
            self.bounds.insert(name.to_owned(), flags);
        }
        if measure.timed {
            self.timed.insert(name.to_owned());
        }
        Ok(())
    }

    /// The groups of rows that agree in the `resolved` columns, as they first appear.
    pub fn partition(&self, resolved: &[String]) -> Result<Vec<Group>> {
        if resolved.is_empty() || self.height() == 0 {
            let all = Group { key: Vec::new(), rows: (0..self.height()).collect() };
            return Ok(Vec::from_iter(resolved.is_empty().then_some(all)));
        }
        let rename = |(name, index): (&String, usize)| {
            Ok(self.column(name)?.with_name(index.to_string().into()))
        };
        let keys = DataFrame::new(
            self.height(),
            resolved.iter().zip(0..).map(rename).collect::<Result<_>>()?,
        )?;
        let grouped = keys.group_by_stable(keys.get_column_names_owned())?;
        let firsts: Vec<Vec<Value>> = grouped.keys().iter().map(frame::values).collect();
        let group = |(index, rows): (usize, GroupsIndicator)| Group {
            key: firsts.iter().map(|column| column[index].clone()).collect(),
            rows: match rows {
                GroupsIndicator::Idx((_, rows)) => rows.iter().map(|&row| row as usize).collect(),
                GroupsIndicator::Slice([first, count]) => {
                    (first as usize..(first + count) as usize).collect()
                }
            },
        };
        Ok(grouped.get_groups().iter().enumerate().map(group).collect())
    }

    /// [`Self::partition`] in reading order: numbers rise, bins keep their order, other text comes
    /// as it first appears, and what is missing comes last.
    pub fn groups(&self, resolved: &[String]) -> Result<Vec<Group>> {
        let groups = self.partition(resolved)?;
        let ranks = |(column, name): (usize, &String)| -> Vec<f64> {
            let mut order: HashMap<String, f64> = HashMap::new();
            let mut rank = |value: &Value| match value {
                Value::Text(text) => {
                    let next = order.len() as f64;
                    *order.entry(text.to_string()).or_insert(next)
                }
                other => other.as_f64().unwrap_or(f64::INFINITY),
            };
            self.levels.get(name).into_iter().flatten().for_each(|level| _ = rank(level));
            groups.iter().map(|group| rank(&group.key[column])).collect()
        };
        let ranks: Vec<Vec<f64>> = resolved.iter().enumerate().map(ranks).collect();
        let mut numbered: Vec<(usize, Group)> = groups.into_iter().enumerate().collect();
        numbered.sort_by(|a, b| {
            ranks
                .iter()
                .fold(Ordering::Equal, |order, rank| order.then(rank[a.0].total_cmp(&rank[b.0])))
        });
        Ok(numbered.into_iter().map(|(_, group)| group).collect())
    }

    /// A table with the key and the tally of each group, and the groups.
    pub fn summary(&self, resolved: &[String]) -> Result<(Self, Vec<Group>)> {
        let (mut groups, tallies) = (self.groups(resolved)?, self.tallies()?);
        groups.retain(|group| !group.rows.is_empty());
        let sums: Vec<Tally> = groups
            .iter()
            .map(|group| Tally::sum(group.rows.iter().map(|&row| tallies[row])))
            .collect();
        let mut summary = self.derived(&sums)?;
        for (index, name) in resolved.iter().enumerate() {
            let keys: Vec<Value> = groups.iter().map(|group| group.key[index].clone()).collect();
            summary.insert(name.trim_start_matches(OWN), &keys)?;
        }
        Ok((summary, groups))
    }

    /// The columns that match the rows of one instance: those named, or else `set` and `instance`.
    pub fn pairing(&self, named: &[String]) -> Result<Vec<String>> {
        match (named, self.find("instance")) {
            ([], Some(instance)) => Ok(self.find("set").into_iter().chain([instance]).collect()),
            ([], None) => Err(Error::input("the table has no `instance` column to pair rows by")
                .help("name the columns in `pair_by`")),
            _ => self.resolve_all(named).map_err(|error| error.under("pair_by")),
        }
    }

    /// Whether some instance was run more than once by one solver.
    pub fn has_repetitions(&self) -> Result<bool> {
        let Some(repetition) = self.find("instance").and(self.find("repetition")) else {
            return Ok(false);
        };
        let values = self.values(&repetition)?;
        Ok(values.iter().any(|value| *value != values[0]))
    }

    /// Every column with its name, the tallies last.
    pub fn export(&self) -> Result<Vec<(String, Measure)>> {
        let named = self.names().map(|name| (name.to_owned(), name.to_owned()));
        let free = |name: &str| {
            if self.names().any(|known| known == name) {
                format!("{name}_count")
            } else {
                name.to_owned()
            }
        };
        let tallies = TALLIES.map(|name| (free(name), own(name)));
        named.chain(tallies).map(|(title, resolved)| Ok((title, self.read(&resolved)?))).collect()
    }
}

/// Whether `name` cannot be meant as an expression, as `a - b` can.
fn is_plain(name: &str) -> bool {
    !name.contains(['+', '-', '*', '/', '<', '>', '=', '!', '%'])
}
