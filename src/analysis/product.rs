//! A table of a spec, or the result of one of its tests.

use crate::table::{Remark, Table};

pub struct Product {
    pub caption: Option<String>,
    pub table: Table,
    pub hidden: bool,
    /// For a test, what its `estimate` is.
    pub estimate: Option<&'static str>,
}

impl Product {
    /// Each remark on its rows and columns, once.
    pub fn remarks(&self) -> Vec<Remark> {
        let mut all = Vec::from_iter(
            (self.table.height() == 0)
                .then(|| self.table.emptied.clone().unwrap_or(Remark::NoRows)),
        );
        let of_rows = (0..self.table.height()).flat_map(|row| self.table.remarks(row));
        let of_columns = self.table.columns().iter().flat_map(|column| &column.field.remarks);
        of_rows.chain(of_columns).for_each(|remark| remark.clone().add_to(&mut all));
        all
    }
}
