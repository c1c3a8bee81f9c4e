//! Numbers the rows of a table so that those which agree in some columns share a number.

use polars::prelude::{DataFrame, GroupsIndicator, IntoColumn, NamedFrom, PlSmallStr, Series};

use super::column::Column;
use super::frame::Table;
use crate::error::Result;

/// The group of each row. Groups are numbered from 0, as they first appear.
pub struct Numbering {
    pub of_row: Vec<u32>,
    pub count: usize,
}

impl Numbering {
    /// Calls `visit` with the rows of each group in turn.
    pub fn each(&self, mut visit: impl FnMut(&[usize])) {
        let mut rows: Vec<usize> = (0..self.of_row.len()).collect();
        rows.sort_by_key(|&row| self.of_row[row]);
        rows.chunk_by(|&a, &b| self.of_row[a] == self.of_row[b]).for_each(&mut visit);
    }

    /// Splits the groups by `key` through a table of all pairs, if its values are few enough for that.
    fn split_directly(&mut self, key: &Column) -> Option<()> {
        let room = 4 * self.of_row.len() + 1_024;
        let (codes, count) =
            key.codes().filter(|codes| self.count.saturating_mul(codes.1) <= room)?;
        let mut numbers = vec![u32::MAX; self.count * count];
        self.count = 0;
        for (group, code) in self.of_row.iter_mut().zip(codes) {
            let number = &mut numbers[*group as usize * count + code];
            if *number == u32::MAX {
                (*number, self.count) = (self.count as u32, self.count + 1);
            }
            *group = *number;
        }
        Some(())
    }

    fn split_by_hashing(&mut self, key: &Column) -> Result<()> {
        let so_far = Series::new(PlSmallStr::EMPTY, &self.of_row);
        let named = key
            .keys()?
            .into_iter()
            .chain([so_far])
            .zip(0..)
            .map(|(key, n)| key.with_name(format!("{n}").into()).into_column());
        let frame = DataFrame::new(self.of_row.len(), named.collect())?;
        let grouped = frame.group_by_stable(frame.get_column_names_owned())?;
        self.count = grouped.get_groups().len();
        for (rows, number) in grouped.get_groups().iter().zip(0..) {
            match rows {
                GroupsIndicator::Idx((_, rows)) => {
                    rows.iter().for_each(|&row| self.of_row[row as usize] = number)
                }
                GroupsIndicator::Slice([first, count]) => {
                    self.of_row[first as usize..][..count as usize].fill(number)
                }
            }
        }
        Ok(())
    }

    /// Whether the rows of each group agree in `key`.
    pub(super) fn settles(&self, key: &Column) -> bool {
        let mut first = vec![u32::MAX; self.count];
        self.of_row.iter().zip(0..).all(|(&group, row)| {
            let first = &mut first[group as usize];
            *first = row.min(*first);
            *first == row || key.cell(*first as usize) == key.cell(row as usize)
        })
    }
}

impl Table {
    pub fn numbering(&self, keys: &[Column]) -> Result<Numbering> {
        let mut numbering =
            Numbering { of_row: vec![0; self.height()], count: self.height().min(1) };
        for key in keys {
            if numbering.split_directly(key).is_none() && !numbering.settles(key) {
                numbering.split_by_hashing(key)?;
            }
        }
        Ok(numbering)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::table::{Field, Schema};
    use crate::value::Value;

    proptest! {
        #![proptest_config(crate::seeded_cases(100))]

        #[test]
        fn rows_get_the_number_of_their_first_equal(rows in prop::collection::vec([0usize..4, 0..4, 0..4], 1..40)) {
            let kinds: [fn(usize) -> Value; 3] = [|n| (n > 0).then_some(n).into(), |n| (n as f64 / 3.0).into(), |n| "abcd"[n..].into()];
            let keys: Vec<Column> = (0..3).map(|at| Column::of_values(Field::default(), rows.iter().map(|row| kinds[at](row[at])))).collect();
            let numbering = Table::of_runs(keys.clone(), &Schema::default()).unwrap().numbering(&keys).unwrap();
            let distinct: indexmap::IndexSet<_> = rows.iter().collect();
            prop_assert_eq!(numbering.of_row, rows.iter().map(|row| distinct.get_index_of(row).unwrap() as u32).collect::<Vec<_>>());
        }
    }
}
