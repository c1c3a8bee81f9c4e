//! Rows that belong together: groups by key, and the units of observation.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::cell::Cell;
use super::column::Column;
use super::frame::{Presence, Table};
use super::numbering::Numbering;
use super::schema::{Order, Role};
use crate::error::{Error, Result};
use crate::value::Value;

/// The most rows that may be added when each row goes into every group that it could belong to.
const MAX_COPIES: usize = 5_000_000;

/// The rows that have the same `key`.
pub struct Group {
    pub key: Vec<Cell>,
    pub rows: Vec<usize>,
}

impl Table {
    /// The groups of rows that agree in `keys`, as they first appear.
    pub fn partition(&self, keys: &[Column]) -> Result<Vec<Group>> {
        let mut groups = Vec::new();
        self.numbering(keys)?.each(|rows| {
            groups.push(Group {
                key: keys.iter().map(|key| key.cell(rows[0])).collect(),
                rows: rows.to_vec(),
            });
        });
        Ok(groups)
    }

    /// [`Self::partition`] in reading order: numbers rise, levels keep their order, other text comes
    /// as it first appears, and what is missing comes last.
    pub fn groups(&self, keys: &[Column]) -> Result<Vec<Group>> {
        let groups = self.partition(keys)?;
        let ranks = |(index, key): (usize, &Column)| -> Vec<f64> {
            let levels =
                if let Order::Levels(levels) = &key.field.order { &levels[..] } else { &[] };
            let mut order: HashMap<&str, usize> =
                levels.iter().map(String::as_str).zip(0..).collect();
            let mut ranks = Vec::with_capacity(groups.len());
            for group in &groups {
                let next = order.len();
                ranks.push(match &group.key[index] {
                    Cell::Exact(Value::Text(text)) => *order.entry(text).or_insert(next) as f64,
                    other => other.number().unwrap_or(f64::INFINITY),
                });
            }
            ranks
        };
        let ranks: Vec<Vec<f64>> = keys.iter().enumerate().map(ranks).collect();
        let mut numbered: Vec<(usize, Group)> = groups.into_iter().enumerate().collect();
        numbered.sort_by(|a, b| {
            ranks
                .iter()
                .fold(Ordering::Equal, |order, rank| order.then(rank[a.0].total_cmp(&rank[b.0])))
        });
        Ok(numbered.into_iter().map(|(_, group)| group).collect())
    }

    /// Makes the named columns fit to group by. A row whose key is in doubt is repeated for each
    /// key that it could have, and is sure in none. If that could be a key that no row has, one
    /// open row stands for all such.
    pub fn spread_over(&self, names: &[String]) -> Result<Self> {
        let mut table = self.clone();
        for name in names {
            let key = table.column(name)?.clone();
            if !key.is_exact() {
                table = table.spread(&key)?;
            }
        }
        Ok(table)
    }

    fn spread(&self, key: &Column) -> Result<Self> {
        let mut known: Vec<Value> = Vec::new();
        let mut seen = std::collections::HashSet::new();
        for cell in key.cells() {
            let values = cell.choices().unwrap_or_default().iter();
            known.extend(values.filter(|value| seen.insert(value.to_string())).cloned());
        }
        let unlisted = key.cells().filter(|cell| cell.choices().is_none()).reduce(|a, b| a.or(&b));
        let (mut rows, mut keys, mut presence) = (Vec::new(), Vec::new(), Vec::new());
        for (row, cell) in key.cells().enumerate() {
            let mut add = |key: Cell, at_best: Presence| {
                rows.push(row);
                keys.push(key);
                presence.push(self.presence(row).max(at_best));
            };
            match (&cell, cell.choices(), &unlisted) {
                (Cell::Exact(_), ..) => add(cell, Presence::Sure),
                (_, Some(values), _) => {
                    values.iter().for_each(|value| add(value.clone().into(), Presence::Maybe))
                }
                (_, None, unlisted) => {
                    let fits = |value: &&Value| {
                        cell.range()
                            .is_none_or(|range| value.as_f64().is_some_and(|x| range.contains(x)))
                    };
                    known
                        .iter()
                        .filter(fits)
                        .for_each(|value| add(value.clone().into(), Presence::Maybe));
                    add(unlisted.clone().unwrap_or(Cell::Unknown), Presence::Open);
                }
            }
            if rows.len() > self.height() + MAX_COPIES {
                let cause = format!(
                    "unanswered runs could have too many values of `{}` to group by it",
                    key.name()
                );
                return Err(Error::input(cause).help("cut it into `bins`"));
            }
        }
        let mut table = self.keep(&rows)?.with_presence(presence);
        table.insert(Column::of_cells((*key.field).clone(), keys));
        Ok(table)
    }

    /// The units of observation: the rows of one instance and one configuration that also agree in
    /// `apart`. Where nothing names the instances, each row is a unit.
    pub fn units(&self, apart: &[Column]) -> Result<Numbering> {
        let instance = self.with_role(Role::Instance);
        if instance.is_empty() {
            return Ok(Numbering {
                of_row: (0..self.height() as u32).collect(),
                count: self.height(),
            });
        }
        self.numbering(&[&instance, &self.with_role(Role::Factor), apart].concat())
    }

    /// The factors that differ among rows that agree in `named`.
    pub fn pooled_factors(&self, named: &[Column]) -> Result<Vec<String>> {
        let is_free = |factor: &Column| {
            factor.varies() && named.iter().all(|own| own.name() != factor.name())
        };
        let (mut named, mut pooled, mut groups) = (named.to_vec(), Vec::new(), None);
        for factor in self.with_role(Role::Factor).into_iter().filter(is_free).collect::<Vec<_>>() {
            let before = groups.take().map_or_else(|| self.numbering(&named), Ok)?;
            if !before.settles(&factor) {
                pooled.push(factor.name().to_owned());
                named.push(factor.clone());
            } else {
                groups = Some(before);
            }
        }
        Ok(pooled)
    }

    /// The columns that match the rows of one instance: those named, or else its identity.
    pub fn pairing(&self, named: &[String]) -> Result<Vec<Column>> {
        match (named, self.with_role(Role::Instance)) {
            ([], instance) if instance.is_empty() => {
                Err(Error::input("the table has no `instance` column to pair rows by")
                    .help("name the columns in `pair_by`, or the instance in `roles`"))
            }
            ([], instance) => Ok(instance),
            _ => self.select(named).map_err(|error| error.under("pair_by")),
        }
    }
}
