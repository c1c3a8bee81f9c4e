//! `which(column, condition)`: the one value of a column that the rows which meet a condition have.

use super::groups::Summary;
use crate::error::Result;
use crate::table::cell::Cell;
use crate::table::column::Column;
use crate::table::frame::Presence;
use crate::table::group::Group;
use crate::table::schema::{Field, Order, Role};
use crate::value::Value;

impl Summary {
    pub(super) fn which(&self, arguments: &str) -> Result<Vec<Column>> {
        let (name, condition) = arguments.split_once(',').unwrap_or((arguments, "1"));
        let (values, wanted) =
            (self.table.measure(name.trim())?, self.table.measure(condition.trim())?);
        let cell = |group: &Group| -> Option<Cell> {
            let (mut first, mut are_several) = (None, false);
            for &row in group.rows.iter().filter(|&&row| wanted.cell(row).truth().can_be_true) {
                (self.table.presence(row) == Presence::Sure && wanted.cell(row).truth().is_true())
                    .then_some(())?;
                let value = values.cell(row).exact()?.clone();
                are_several |= *first.get_or_insert(value.clone()) != value;
            }
            let shown = if are_several {
                "(several)".to_owned()
            } else {
                first.map_or("(none)".to_owned(), |value| value.to_string())
            };
            Some(Value::from(shown.as_str()).into())
        };
        let field = Field { order: Order::Plan, ..Field::new("", Role::Quantity) };
        Ok(vec![Column::of_cells(
            field,
            self.groups.iter().map(|group| cell(group).unwrap_or(Cell::Unknown)),
        )])
    }
}
