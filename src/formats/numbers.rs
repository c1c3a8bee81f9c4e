//! Columns of text to numbers, with either decimal mark.
//!
//! A column is numeric if every cell is a number or a marker for "missing". `1,234` can be read two
//! ways, so the mark is settled for the whole file, from the cells that can be read only one way.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::csv_out::unguard;
use super::sheet::Sheet;
use super::text::excerpt;
use crate::console;
use crate::error::{Error, Result};
use crate::value::Value;

/// The decimal mark.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum Decimal {
    Point,
    Comma,
}

const MISSING: [&str; 10] =
    ["", "na", "n/a", "nan", "null", "-", "#n/a", "#div/0!", "#value!", "#num!"];

fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|marker| cell.eq_ignore_ascii_case(marker))
}

/// The number in `cell`. Thousands may be set apart, in groups of three only. Codes such as `007`,
/// and integers too long to keep their digits, are not numbers.
fn parse(cell: &str, decimal: Decimal) -> Option<f64> {
    let (mark, other) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let plain;
    let cell = if cell.is_ascii() {
        cell
    } else {
        let narrow = |c: char| match c {
            '−' => '-',
            '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
            c if c.is_whitespace() || c == '’' => ' ',
            c => c,
        };
        plain = cell.chars().map(narrow).collect::<String>();
        &plain
    };
    let unsigned = cell.strip_prefix(['-', '+']).unwrap_or(cell);
    let (whole, rest) =
        unsigned.split_at(unsigned.find([mark, 'e', 'E']).unwrap_or(unsigned.len()));
    let is_separator = |c: char| c == other || c == ' ' || c == '\'';
    let grouped = whole.contains(is_separator);
    let well_grouped = |(index, group): (usize, &str)| {
        group.len() == 3 || (index == 0 && matches!(group.len(), 1 | 2))
    };
    let is_code = (whole.len() > 1 && whole.starts_with('0'))
        || (whole.len() > 16 && rest.is_empty() && !grouped);
    if is_code
        || rest.contains(other)
        || (grouped && !whole.split(is_separator).enumerate().all(well_grouped))
    {
        return None;
    }
    let number = if grouped || decimal == Decimal::Comma {
        cell.replace(is_separator, "").replace(mark, ".").parse()
    } else {
        cell.parse()
    };
    number.ok().filter(|x: &f64| x.is_finite())
}

pub fn is_number(cell: &str) -> bool {
    parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma)).is_some()
}

/// The values of the chosen columns of `sheet`. `name` is for warnings.
pub fn typed_columns(
    sheet: &Sheet,
    columns: &[usize],
    stated: Option<Decimal>,
    name: &str,
) -> Result<Vec<Vec<Value>>> {
    let present =
        |column: usize| sheet.column(column).enumerate().filter(|(_, cell)| !is_missing(cell));
    let fits =
        |column: usize, decimal| present(column).all(|(_, cell)| parse(cell, decimal).is_some());
    let readings: Vec<_> =
        columns.iter().map(|&c| (fits(c, Decimal::Point), fits(c, Decimal::Comma))).collect();
    let evident = match (readings.contains(&(true, false)), readings.contains(&(false, true))) {
        (true, false) => Some(Decimal::Point),
        (false, true) => Some(Decimal::Comma),
        _ => None,
    };
    let typed = |(&column, &reading): (&usize, &(bool, bool))| {
        let decimal = match (reading, stated.or(evident)) {
            ((false, false), _) => return Ok(as_text(sheet, column, name)),
            ((true, false), _) => Decimal::Point,
            ((false, true), _) => Decimal::Comma,
            (_, Some(decimal)) => decimal,
            // Semicolons are the mark of a spreadsheet that may write a thousand as 1.000.
            (_, None) => match present(column)
                .find(|(_, c)| c.contains(',') || (sheet.delimiter == b';' && c.contains('.')))
            {
                None => Decimal::Point,
                Some((row, cell)) => {
                    return Err(Error::input(format!("`{cell}` may have a decimal mark or a thousands separator"))
                        .on_line(sheet.lines[row])
                        .help("name the decimal mark with --decimal point or --decimal comma (`decimal` in an instance set)"));
                }
            },
        };
        Ok(sheet.column(column).map(|cell| parse(cell, decimal).into()).collect())
    };
    columns.iter().zip(&readings).map(typed).collect()
}

fn as_text(sheet: &Sheet, column: usize, name: &str) -> Vec<Value> {
    let numbers = sheet.column(column).filter(|cell| is_number(cell)).count();
    if numbers * 2 >= sheet.lines.len() {
        let odd = |decimal| {
            sheet
                .column(column)
                .enumerate()
                .find(|(_, c)| !is_missing(c) && parse(c, decimal).is_none())
        };
        if let Some((row, cell)) = odd(Decimal::Point).max(odd(Decimal::Comma)) {
            console::warn(format_args!(
                "{name}:{}: `{}` is not a number like the others, so column `{}` is read as text",
                sheet.lines[row],
                excerpt(cell),
                sheet.names[column]
            ));
        }
    }
    sheet
        .column(column)
        .map(|cell| if cell.is_empty() { Value::Missing } else { unguard(cell).into() })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::Decimal::{Comma, Point};
    use super::*;

    #[test]
    fn numbers_are_read_as_people_write_them() {
        for (cell, decimal, value) in [
            ("1,234.5", Point, 1234.5),
            ("1.234,5", Comma, 1234.5),
            ("1\u{a0}234,5", Comma, 1234.5),
            ("−2.5E-1", Point, -0.25),
            ("２.５", Point, 2.5),
            (".5", Point, 0.5),
        ] {
            assert_eq!(parse(cell, decimal), Some(value), "{cell}");
        }
    }

    #[test]
    fn what_only_looks_like_a_number_is_not_one() {
        for cell in
            ["2,5", "0,125", "1,23,456", "007", "inf", "1.2.3", "12345678901234567890", "e5", "1 2"]
        {
            assert_eq!(parse(cell, Point), None, "{cell}");
        }
    }
}
