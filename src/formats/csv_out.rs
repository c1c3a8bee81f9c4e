//! CSV in which text stays text.
//!
//! A spreadsheet runs a cell that starts with `=`, `+`, `-` or `@` as a formula. Such text is
//! written with an apostrophe before it, which the table reader takes off again. Plain numbers,
//! and lists of them, need none.

use std::fmt::Write as _;
use std::io::{self, Write};

use crate::value::Value;

fn is_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@', '\t', '\r'])
        && !text.split(' ').all(|word| word.parse::<f64>().is_ok_and(f64::is_finite))
}

/// Undoes the apostrophe that [`CsvWriter`] adds.
pub fn unguard(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(text)
}

pub struct CsvWriter<W: Write> {
    writer: csv::Writer<W>,
    field: String,
}

impl<W: Write> CsvWriter<W> {
    pub fn new(out: W) -> Self {
        Self { writer: csv::Writer::from_writer(out), field: String::new() }
    }

    pub fn header<S: AsRef<str>>(&mut self, names: impl IntoIterator<Item = S>) -> io::Result<()> {
        self.row(&names.into_iter().map(|name| name.as_ref().into()).collect::<Vec<Value>>())
    }

    pub fn row<'a>(&mut self, values: impl IntoIterator<Item = &'a Value>) -> io::Result<()> {
        for value in values {
            let mut digits = itoa::Buffer::new();
            let field = match value {
                Value::Missing => "",
                Value::Int(n) => digits.format(*n),
                Value::Text(text) if !is_formula(text) => text,
                Value::Text(_) | Value::Float(_) => {
                    let guard = if value.as_text().is_some() { "'" } else { "" };
                    self.field.clear();
                    write!(self.field, "{guard}{value}").map_err(io::Error::other)?;
                    &self.field
                }
            };
            self.writer.write_field(field).map_err(keep_kind)?;
        }
        self.writer.write_record(None::<&[u8]>).map_err(keep_kind)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }

    pub fn into_inner(self) -> io::Result<W> {
        self.writer.into_inner().map_err(csv::IntoInnerError::into_error)
    }
}

/// A whole table in memory.
pub fn to_bytes(
    names: &[impl AsRef<str>],
    rows: impl Iterator<Item = Vec<Value>>,
) -> io::Result<Vec<u8>> {
    let mut writer = CsvWriter::new(Vec::new());
    writer.header(names)?;
    rows.into_iter().try_for_each(|row| writer.row(&row))?;
    writer.into_inner()
}

/// A closed pipe must still be known as one.
fn keep_kind(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(cause) => cause,
        other => io::Error::other(format!("{other:?}")),
    }
}
