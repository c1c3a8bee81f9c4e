//! polars frames: built from values, read back as values, and kept as CSV or Parquet.

use std::io::{Cursor, Write};
use std::path::Path;
use std::sync::Arc;

use polars::prelude::*;
use rayon::prelude::*;

use super::columns::typed_columns;
use super::csv_out::{CsvWriter, to_bytes};
use super::hints::Hints;
use super::sheet::Sheet;
use super::{atomic, text};
use crate::console;
use crate::error::{Error, Result};
use crate::value::Value;

/// Rows are turned into CSV in pieces of this many, several at a time.
const PIECE: usize = 16_384;

impl From<PolarsError> for Error {
    fn from(error: PolarsError) -> Self {
        Self::failure(error)
    }
}

/// A column of integers, floats or text: the first of these that holds all `values`.
pub fn column(name: &str, values: &[Value]) -> Column {
    if values.iter().any(|value| matches!(value, Value::Text(_))) {
        let mut texts = StringChunkedBuilder::new(name.into(), values.len());
        for value in values {
            match value {
                Value::Missing => texts.append_null(),
                Value::Text(text) => texts.append_value(text),
                number => texts.append_value(number.to_string()),
            }
        }
        texts.finish().into_column()
    } else if values.iter().any(|value| matches!(value, Value::Float(_))) {
        Float64Chunked::from_iter_options(name.into(), values.iter().map(Value::as_f64))
            .into_column()
    } else {
        let integer = |value: &Value| if let Value::Int(n) = *value { Some(n) } else { None };
        Int64Chunked::from_iter_options(name.into(), values.iter().map(integer)).into_column()
    }
}

/// The values of a column that [`column`] or [`parse`] made.
pub fn values(column: &Column) -> Vec<Value> {
    let series = column.as_materialized_series();
    let mut values = Vec::with_capacity(series.len());
    if let Ok(integers) = series.i64() {
        integers.iter().for_each(|n| values.push(n.map_or(Value::Missing, Value::Int)));
    } else if let Ok(floats) = series.f64() {
        floats.iter().for_each(|x| values.push(x.into()));
    } else if let Ok(texts) = series.str() {
        // Text tends to repeat from row to row, and the repeats can share one allocation.
        let mut recent: [Arc<str>; 2] = Default::default();
        for text in texts.iter() {
            if let Some(text) = text.filter(|text| **text != *recent[0]) {
                recent.swap(0, 1);
                if *text != *recent[0] {
                    recent[0] = text.into();
                }
            }
            values.push(text.map_or(Value::Missing, |_| Value::Text(Arc::clone(&recent[0]))));
        }
    }
    values
}

pub fn write_csv(path: &Path, frame: &DataFrame) -> Result<()> {
    let render = |start: usize| {
        let piece = frame.slice(start as i64, PIECE);
        let columns: Vec<Vec<Value>> = piece.columns().iter().map(values).collect();
        let mut writer = CsvWriter::new(Vec::new());
        (0..piece.height())
            .try_for_each(|row| writer.row(columns.iter().map(|column| &column[row])))?;
        writer.into_inner()
    };
    atomic::replace(path, |file| {
        file.write_all(&to_bytes(&frame.get_column_names(), std::iter::empty())?)?;
        for starts in (0..frame.height()).step_by(PIECE).collect::<Vec<_>>().chunks(8) {
            let pieces: std::io::Result<Vec<Vec<u8>>> =
                starts.par_iter().map(|&start| render(start)).collect();
            pieces?.iter().try_for_each(|piece| file.write_all(piece))?;
        }
        Ok(())
    })
}

pub fn write_parquet(path: &Path, frame: &DataFrame) -> Result<()> {
    atomic::replace(path, |file| {
        let writer = ParquetWriter::new(file).with_statistics(StatisticsOptions::empty());
        writer.finish(&mut frame.clone()).map(drop).map_err(std::io::Error::other)
    })
}

/// Reads Parquet or delimited text from the file `name`. Every column comes out as integers,
/// floats or text.
pub fn parse(bytes: Vec<u8>, name: &str, hints: &Hints) -> Result<DataFrame> {
    let frame = if bytes.starts_with(b"PAR1") {
        from_parquet(bytes, name)
    } else {
        from_text(bytes, hints, name)
    };
    frame.map_err(|error| error.in_file(name))
}

fn from_text(bytes: Vec<u8>, hints: &Hints, name: &str) -> Result<DataFrame> {
    let sheet = Sheet::parse(
        &text::decode(bytes, hints.text_encoding, name, text::MAX_BYTES)?,
        None,
        name,
    )?;
    let typed = typed_columns(&sheet, &Vec::from_iter(0..sheet.names.len()), hints.decimal, name)?;
    let columns = sheet.names.iter().zip(typed).map(|(name, values)| column(name, &values));
    Ok(DataFrame::new(sheet.lines.len(), columns.collect())?)
}

/// The column types that polars is built with here. Each further one adds to the build.
fn is_readable(kind: &ArrowDataType) -> bool {
    use ArrowDataType::*;
    matches!(
        kind,
        Null | Boolean
            | Int32
            | Int64
            | UInt32
            | UInt64
            | Float32
            | Float64
            | Utf8
            | LargeUtf8
            | Utf8View
            | Dictionary(..)
    )
}

fn from_parquet(bytes: Vec<u8>, name: &str) -> Result<DataFrame> {
    let simplify = |column: &Column| match column.dtype() {
        kind if kind.is_integer() || kind.is_null() => column.cast(&DataType::Int64),
        kind if kind.is_float() => column.cast(&DataType::Float64),
        _ => column.cast(&DataType::String),
    };
    let read = || {
        let mut reader = ParquetReader::new(Cursor::new(bytes));
        let schema = reader.schema()?;
        let (readable, others): (Vec<_>, Vec<_>) =
            schema.iter_values().partition(|field| is_readable(&field.dtype));
        for field in others {
            console::warn(format_args!(
                "{name}: column `{}` is left out: only text, true or false, and numbers of 32 or 64 bits are read from Parquet",
                field.name
            ));
        }
        let frame = reader
            .with_columns(Some(readable.iter().map(|field| field.name.to_string()).collect()))
            .finish()?;
        DataFrame::new(
            frame.height(),
            frame.columns().iter().map(simplify).collect::<PolarsResult<_>>()?,
        )
    };
    // polars panics on some damaged files.
    match std::panic::catch_unwind(read) {
        Ok(frame) => {
            frame.map_err(|cause| Error::input(format!("cannot read as Parquet: {cause}")))
        }
        Err(_) => Err(Error::input("cannot read as Parquet: the file is damaged")),
    }
}
