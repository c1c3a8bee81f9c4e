//! A table: columns of one height, and what stands behind each row.

use std::ops::Add;
use std::sync::Arc;

use super::column::{self, Column, Rows};
use super::expression::is_alike;
use super::remark::Remark;
use super::schema::{Field, Role};
use crate::error::{Error, Result};

/// The runs behind a row, and how many of them gave no answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally<T = usize> {
    pub runs: T,
    /// Cut short by a limit.
    pub censored: T,
    /// Ended in an error, or in an answer that was wrong or could not be checked.
    pub errors: T,
    /// Given up by the solver itself.
    pub failed: T,
}

impl<T> Tally<T> {
    /// What `make` gives for the name and the value of each count.
    pub fn map<U>(&self, mut make: impl FnMut(&'static str, &T) -> U) -> Tally<U> {
        Tally {
            runs: make("runs", &self.runs),
            censored: make("censored", &self.censored),
            errors: make("errors", &self.errors),
            failed: make("failed", &self.failed),
        }
    }

    pub fn each(&self) -> [&T; 4] {
        [&self.runs, &self.censored, &self.errors, &self.failed]
    }
}

impl<T> Tally<Result<T>> {
    pub fn transpose(self) -> Result<Tally<T>> {
        let Self { runs, censored, errors, failed } = self;
        Ok(Tally { runs: runs?, censored: censored?, errors: errors?, failed: failed? })
    }
}

impl Tally {
    pub fn unanswered(self) -> usize {
        self.censored + self.errors + self.failed
    }

    /// The runs that ended with no answer although no limit stopped them.
    pub fn stopped_themselves(self) -> usize {
        self.errors + self.failed
    }

    /// Columns with a row for each of `tallies`.
    pub fn columns(tallies: &[Self]) -> Tally<Column> {
        let picks: Tally<fn(&Self) -> usize> = Tally {
            runs: |t| t.runs,
            censored: |t| t.censored,
            errors: |t| t.errors,
            failed: |t| t.failed,
        };
        picks.map(|name, pick| {
            Column::of_values(
                Field::new(name, Role::Status),
                tallies.iter().map(|t| pick(t).into()),
            )
        })
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            runs: self.runs + other.runs,
            censored: self.censored + other.censored,
            errors: self.errors + other.errors,
            failed: self.failed + other.failed,
        }
    }
}

impl std::iter::Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), Add::add)
    }
}

/// Whether a row would be in the table if every run had finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Presence {
    Sure,
    Maybe,
    /// It stands for any number of rows of which nothing is known, as a test that cannot be made does.
    Open,
}

#[derive(Clone, Debug)]
pub struct Table {
    columns: Vec<Column>,
    /// Columns that expressions can name, and that are not written: `solved`, for one.
    implicit: Vec<Column>,
    /// The means of properties over the rows that were grouped, which only a check for confounds sees.
    pub(super) inherited: Vec<Column>,
    pub(super) tallies: Tally<Column>,
    /// By row. Empty if every row is sure.
    presence: Arc<[Presence]>,
    /// By row. Empty if no row has any.
    remarks: Arc<[Vec<Remark>]>,
    /// The unanswered runs that filters on the outcome have dropped.
    pub(super) dropped: usize,
    /// Why it has no rows, if a filter took the last.
    pub emptied: Option<Remark>,
}

impl Table {
    /// A column `NAME` gets its interval from `NAME_low` and `NAME_high`, if there are both.
    pub fn new(mut columns: Vec<Column>, tallies: Tally<Column>) -> Self {
        let names: Vec<String> = columns.iter().map(|column| column.name().to_owned()).collect();
        for column in &mut columns {
            let ends = ["low", "high"].map(|end| format!("{}_{end}", column.name()));
            if ends.iter().all(|end| names.contains(end)) {
                *column = column.clone().with_field(|field| field.interval = Some(ends));
            }
        }
        let (presence, remarks) = Default::default();
        Self {
            columns,
            implicit: Vec::new(),
            inherited: Vec::new(),
            tallies,
            presence,
            remarks,
            dropped: 0,
            emptied: None,
        }
    }

    pub fn with_presence(self, presence: Vec<Presence>) -> Self {
        let is_plain = presence.iter().all(|&row| row == Presence::Sure);
        Self { presence: if is_plain { Arc::default() } else { presence.into() }, ..self }
    }

    pub fn with_remarks(self, remarks: Vec<Vec<Remark>>) -> Self {
        let is_plain = remarks.iter().all(Vec::is_empty);
        Self { remarks: if is_plain { Arc::default() } else { remarks.into() }, ..self }
    }

    /// Adds a column that expressions can name, unless the table has one of its own by that name.
    pub fn with_implicit(mut self, column: Column) -> Self {
        self.implicit.push(column);
        self
    }

    /// Adds a column, or replaces the one of its name.
    pub fn insert(&mut self, column: Column) {
        match self.columns.iter_mut().find(|own| own.name() == column.name()) {
            Some(own) => *own = column,
            None => self.columns.push(column),
        }
    }

    pub fn height(&self) -> usize {
        self.tallies.runs.len()
    }

    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    pub fn with_role(&self, role: Role) -> Vec<Column> {
        self.columns.iter().filter(|column| column.field.role == role).cloned().collect()
    }

    /// What is known of the instances behind each row.
    pub fn properties(&self) -> Vec<Column> {
        let is_property = |own: &&Column| {
            (own.field.role == Role::Property || own.field.may_describe)
                && self.inherited.iter().all(|other| other.name() != own.name())
        };
        self.inherited.iter().chain(self.columns.iter().filter(is_property)).cloned().collect()
    }

    /// The factor that best names a configuration.
    pub fn configuration(&self) -> Option<&Column> {
        self.columns.iter().rfind(|column| column.field.role == Role::Factor)
    }

    /// Whether each run gave an answer, if the rows are runs with a status.
    pub fn answered(&self) -> Option<&Column> {
        self.implicit.iter().find(|column| column.name() == "answered")
    }

    fn nameable(&self) -> impl Iterator<Item = &Column> {
        self.columns.iter().chain(&self.implicit).chain(self.tallies.each())
    }

    /// The column that a spec means by `name`, which may differ in case and punctuation.
    pub fn find(&self, name: &str) -> Option<&Column> {
        // `a - b` is an expression, and never the column `a_b`.
        let is_plain = !name.contains(['+', '-', '*', '/', '<', '>', '=', '!', '%']);
        let named = |column: &&Column| column.name() == name;
        let alike = || self.columns.iter().find(|column| is_plain && is_alike(column.name(), name));
        self.columns.iter().find(named).or_else(alike).or_else(|| self.nameable().find(named))
    }

    pub fn column(&self, name: &str) -> Result<&Column> {
        self.find(name)
            .ok_or_else(|| Error::unknown("column", name, self.nameable().map(Column::name)))
    }

    pub fn select(&self, names: &[String]) -> Result<Vec<Column>> {
        names.iter().map(|name| self.column(name).cloned()).collect()
    }

    /// The columns that hold the ends of a column's interval.
    pub fn interval(&self, of: &Column) -> Option<[&Column; 2]> {
        let [low, high] = of.field.interval.as_ref()?;
        Some([self.find(low)?, self.find(high)?])
    }

    pub fn presence(&self, row: usize) -> Presence {
        self.presence.get(row).copied().unwrap_or(Presence::Sure)
    }

    /// Whether every row is sure.
    pub fn is_settled(&self) -> bool {
        self.presence.is_empty()
    }

    pub fn remarks(&self, row: usize) -> &[Remark] {
        self.remarks.get(row).map_or(&[], Vec::as_slice)
    }

    pub fn tallies(&self) -> &Tally<Column> {
        &self.tallies
    }

    /// The most runs that could stand behind a row.
    pub fn tally(&self, row: usize) -> Tally {
        self.tallies
            .map(|_, column| column.cell(row).range().map_or(0, |count| count.high as usize))
    }

    pub fn total(&self) -> Tally {
        (0..self.height()).map(|row| self.tally(row)).sum()
    }

    /// The table with only these of its rows. No value is copied.
    pub fn keep(&self, rows: &[usize]) -> Result<Self> {
        let places = column::rows(rows.iter().copied());
        // Columns that had the same rows share them afterwards too.
        let mut taken: Vec<(Option<*const _>, Option<Rows>)> = Vec::new();
        let mut take = |column: &Column| -> Result<Column> {
            let (before, mut column) = (column.rows.as_ref().map(Arc::as_ptr), column.clone());
            match taken.iter().find(|known| known.0 == before) {
                Some((_, after)) => column.rows.clone_from(after),
                None => {
                    column = column.take(&places)?;
                    taken.push((before, column.rows.clone()));
                }
            }
            Ok(column)
        };
        fn pick<T: Clone>(all: &[T], rows: &[usize]) -> Vec<T> {
            rows.iter().map_while(|&row| all.get(row).cloned()).collect()
        }
        let table = Self {
            columns: self.columns.iter().map(&mut take).collect::<Result<_>>()?,
            implicit: self.implicit.iter().map(&mut take).collect::<Result<_>>()?,
            inherited: self.inherited.iter().map(&mut take).collect::<Result<_>>()?,
            tallies: self.tallies.map(|_, column| take(column)).transpose()?,
            presence: Arc::default(),
            remarks: pick(&self.remarks, rows).into(),
            dropped: self.dropped,
            emptied: self.emptied.clone(),
        };
        Ok(table.with_presence(pick(&self.presence, rows)))
    }
}
