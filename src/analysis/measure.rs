//! Columns and expressions of a table as values, each exact or a lower bound.

use super::Table;
use crate::error::{Result, Under, refuse};
use crate::formats::text::excerpt;
use crate::spec::expression::{Expression, is_true};
use crate::value::Value;

/// Stands for "much more" when a bound's effect on a result is tried out.
pub const HUGE: f64 = 1e30;

#[derive(Clone, Default)]
pub struct Measure {
    pub values: Vec<Value>,
    /// Whether each value is only a lower bound. A missing value that is flagged is unknown.
    pub bounded: Vec<bool>,
    /// Whether it rests on a clock.
    pub timed: bool,
}

impl Table {
    pub fn read(&self, resolved: &str) -> Result<Measure> {
        let bounded = match self.bounds.get(resolved) {
            Some(flags) => self.values(flags)?.iter().map(is_true).collect(),
            None => vec![false; self.height()],
        };
        let mut values = self.values(resolved)?;
        self.blank_unusable(&[resolved.to_owned()], &mut values)?;
        Ok(Measure { values, bounded, timed: self.timed.contains(resolved) })
    }

    /// What a solver reported with a wrong answer or an error is no measurement.
    fn blank_unusable(&self, inputs: &[String], values: &mut [Value]) -> Result<()> {
        if let Some(flags) = self
            .unusable
            .as_ref()
            .filter(|_| inputs.iter().any(|input| self.outcomes.contains(input)))
        {
            let unusable =
                values.iter_mut().zip(self.values(flags)?).filter(|(_, flag)| is_true(flag));
            unusable.for_each(|(value, _)| *value = Value::Missing);
        }
        Ok(())
    }

    /// A column by its name, or an expression of columns.
    pub fn measure(&self, text: &str) -> Result<Measure> {
        self.find(text).map_or_else(|| self.evaluate(text, true), |resolved| self.read(&resolved))
    }

    /// A measure that must be numeric.
    pub fn numbers(&self, text: &str) -> Result<Measure> {
        let measure = self.measure(text)?;
        let texts = || {
            measure
                .values
                .iter()
                .filter(|value| matches!(value, Value::Text(_)))
                .map(ToString::to_string)
        };
        if let Some(example) =
            texts().find(|text| text.parse::<f64>().is_err()).or_else(|| texts().next())
        {
            refuse!("`{text}` is not numeric: it holds `{}`", excerpt(&example));
        }
        Ok(measure)
    }

    /// The rows for which `condition` is true. Lower bounds are taken as they stand.
    pub fn filter(&self, condition: &Option<String>) -> Result<Self> {
        let Some(condition) = condition else { return Ok(self.clone()) };
        let wanted = self.evaluate(condition, false).under("where")?.values;
        self.keep((0..wanted.len()).filter(|&row| is_true(&wanted[row])))
    }

    /// Evaluates once for each distinct combination of inputs.
    fn evaluate(&self, text: &str, mind_bounds: bool) -> Result<Measure> {
        let expression = Expression::parse(text)?;
        let mut columns = self.resolve_all(expression.variables())?;
        let (inputs, timed) =
            (columns.len(), columns.iter().any(|column| self.timed.contains(column)));
        let flagged: Vec<usize> = (0..inputs)
            .filter(|&input| mind_bounds && self.bounds.contains_key(&columns[input]))
            .collect();
        flagged.iter().for_each(|&input| columns.push(self.bounds[&columns[input]].clone()));
        let mut measure = Measure {
            values: vec![Value::Missing; self.height()],
            bounded: vec![false; self.height()],
            timed,
        };
        for group in self.partition(&columns)? {
            let (values, flags) = group.key.split_at(inputs);
            let bounds: Vec<usize> = flagged
                .iter()
                .zip(flags)
                .filter(|(_, flag)| is_true(flag))
                .map(|(&input, _)| input)
                .collect();
            let (value, bounded) = with_bounds(&expression, values, &bounds)?;
            group.rows.into_iter().for_each(|row| {
                (measure.values[row], measure.bounded[row]) = (value.clone(), bounded)
            });
        }
        if mind_bounds {
            self.blank_unusable(&columns, &mut measure.values)?;
        }
        Ok(measure)
    }
}

/// Raises each input that is a bound, and all of them. The result is exact if that changes nothing,
/// a lower bound if it only rises, and otherwise unknown.
fn with_bounds(
    expression: &Expression,
    inputs: &[Value],
    bounds: &[usize],
) -> Result<(Value, bool)> {
    let low = expression.evaluate(inputs)?;
    let mut bounded = !bounds.is_empty() && low.is_missing();
    for raised in bounds.chunks(1).chain((bounds.len() > 1).then_some(bounds)) {
        let mut inputs = inputs.to_vec();
        raised.iter().for_each(|&input| inputs[input] = Value::Float(HUGE));
        let high = expression.evaluate(&inputs)?;
        match (low.as_f64(), high.as_f64()) {
            _ if low == high => {}
            (Some(low), Some(high)) if high > low => bounded = true,
            _ => return Ok((Value::Missing, true)),
        }
    }
    Ok((low, bounded))
}
