//! Numbers as people write them, with either decimal mark.

use super::hints::Decimal;

const MISSING: [&str; 10] =
    ["", "na", "n/a", "nan", "null", "-", "#n/a", "#div/0!", "#value!", "#num!"];

pub fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|marker| cell.eq_ignore_ascii_case(marker))
}

/// The number in `cell`. Thousands may be set apart, in groups of three only. Codes such as `007`,
/// and integers too long to keep their digits, are not numbers.
pub fn parse(cell: &str, decimal: Decimal) -> Option<f64> {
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
    if ["inf", "infinity", "∞"].iter().any(|word| unsigned.eq_ignore_ascii_case(word)) {
        return Some(if cell.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY });
    }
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
    parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma)).is_some_and(f64::is_finite)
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
        for cell in [
            "2,5",
            "0,125",
            "1,23,456",
            "007",
            "1e999",
            "1.2.3",
            "12345678901234567890",
            "e5",
            "1 2",
        ] {
            assert_eq!(parse(cell, Point), None, "{cell}");
        }
    }
}
