//! Expressions over the columns of a table, and filters.

use super::cell::Cell;
use super::column::Column;
use super::expression::Expression;
use super::frame::{Presence, Table};
use super::remark::Remark;
use super::schema::{Field, Role};
use crate::error::{Result, Under, refuse};
use crate::value::{Value, excerpt};

impl Table {
    /// A column by its name, or an expression of columns.
    pub fn measure(&self, text: &str) -> Result<Column> {
        let column = match self.find(text) {
            Some(column) => column.clone(),
            None => self.evaluate(text, |_, cell| cell)?,
        };
        let survivors = (column.field.role == Role::Cost && self.dropped > 0)
            .then_some(Remark::OnlySurvivors(self.dropped));
        let is_mixed =
            column.field.timed && self.with_role(Role::Machine).iter().any(Column::varies);
        let remarks = survivors.into_iter().chain(is_mixed.then_some(Remark::MixedMachines));
        Ok(remarks.fold(column, |column, remark| column.with_field(|field| field.remark(remark))))
    }

    /// A measure that must be numeric. `true` and `false` count as 1 and 0.
    pub fn numbers(&self, text: &str) -> Result<Column> {
        let column = self.measure(text)?;
        if !column.is_text() {
            return Ok(column);
        }
        let odd =
            || column.values().filter(|value| !value.is_missing() && value.as_number().is_none());
        let is_word = |value: &Value| value.to_string().parse::<f64>().is_err();
        if let Some(example) = odd().find(is_word).or_else(|| odd().next()) {
            refuse!("`{text}` is not numeric: it holds `{}`", excerpt(&example.to_string()));
        }
        let number = |cell: Cell| match cell.choices() {
            Some(values) => Cell::one_of(values.iter().map(|value| value.as_number().into())),
            None => cell,
        };
        Ok(Column::of_cells((*column.field).clone(), column.cells().map(number)))
    }

    /// A rule's value in each row. A number that is missing could be any, so it decides nothing.
    pub fn rule(&self, text: &str) -> Result<Column> {
        self.numbers(text)?;
        match self.find(text) {
            Some(column) => Ok(column.clone()),
            None => self.evaluate(text, |column, cell| {
                if cell.is_missing() && !column.is_text() { Cell::Unknown } else { cell }
            }),
        }
    }

    /// The columns that a rule reads, and each row's [margin](Expression::margins) under it.
    pub fn margins(&self, rule: &str) -> Result<(Vec<Column>, Vec<f64>)> {
        if let Some(column) = self.find(rule) {
            return Ok((
                vec![column.clone()],
                column.cells().map(|cell| f64::from(cell.truth().is_true())).collect(),
            ));
        }
        let rule = Expression::parse(rule)?;
        let columns = self.select(rule.variables())?;
        let rows: Vec<Vec<Cell>> = (0..self.height())
            .map(|row| columns.iter().map(|column| column.cell(row)).collect())
            .collect();
        Ok((columns, rule.margins(&rows)))
    }

    /// The rows for which `condition` could be true. Where it could also be false, a row is no
    /// longer sure.
    pub fn filter(&self, condition: &Option<String>) -> Result<Self> {
        let Some(condition) = condition else { return Ok(self.clone()) };
        let wanted = self.measure(condition).under("where")?;
        let (mut rows, mut presence) = (Vec::new(), Vec::new());
        for (row, truth) in wanted.cells().map(|cell| cell.truth()).enumerate() {
            if truth.can_be_true {
                rows.push(row);
                presence.push(self.presence(row).max(if truth.is_true() {
                    Presence::Sure
                } else {
                    Presence::Maybe
                }));
            }
        }
        let mut kept = self.keep(&rows)?.with_presence(presence);
        if rows.is_empty() && self.height() > 0 {
            kept.emptied = Some(Remark::of_empty_filter(condition, |name| {
                Some(self.find(name)?.values().collect())
            }));
        }
        if wanted.field.is_measured() {
            kept.dropped += self.dropped_for_their_outcome(condition)?;
        }
        Ok(kept)
    }

    /// The unanswered runs that `condition` drops, and might have kept had they ended otherwise.
    fn dropped_for_their_outcome(&self, condition: &str) -> Result<usize> {
        let wanted = self.measure(condition)?;
        let whatever = |column: &Column, cell| {
            if column.field.role == Role::Status { Cell::Unknown } else { cell }
        };
        let otherwise = if self.find(condition).is_some() {
            None
        } else {
            Some(self.evaluate(condition, whatever)?)
        };
        let is_dropped = |&row: &usize| {
            !wanted.cell(row).truth().can_be_true
                && otherwise
                    .as_ref()
                    .is_none_or(|otherwise| otherwise.cell(row).truth().can_be_true)
        };
        Ok((0..self.height()).filter(is_dropped).map(|row| self.tally(row).unanswered()).sum())
    }

    /// Each input passes through `adjust` first.
    fn evaluate(&self, text: &str, adjust: impl Fn(&Column, Cell) -> Cell) -> Result<Column> {
        let expression = Expression::parse(text)?;
        let columns = self.select(expression.variables())?;
        let fields: Vec<&Field> = columns.iter().map(|column| &*column.field).collect();
        let (mut inputs, mut failure) = (Vec::new(), Ok(()));
        let cell = |row: usize| {
            inputs.clear();
            inputs.extend(columns.iter().map(|column| adjust(column, column.cell(row))));
            expression.evaluate(&inputs).unwrap_or_else(|error| {
                failure = std::mem::replace(&mut failure, Ok(())).and(Err(error));
                Cell::Unknown
            })
        };
        let column = Column::of_cells(Field::derived(text, &fields), (0..self.height()).map(cell));
        failure.map(|()| column)
    }
}
