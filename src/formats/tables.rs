//! Tables of runs as files: CSV or Parquet, dokulab's own or anyone's.

use std::io::{self, Write};
use std::path::Path;

use rayon::prelude::*;

use super::columns::typed_columns;
use super::csv_out::{CsvWriter, to_bytes};
use super::hints::Hints;
use super::sheet::Sheet;
use super::{atomic, text};
use crate::error::Result;
use crate::table::{Column, Field, Role, parquet};
use crate::value::Value;

/// Rows are turned into CSV in pieces of this many, several at a time.
const PIECE: usize = 8_192;

/// Writes the values as they were recorded.
pub fn write_csv(path: &Path, columns: &[Column]) -> Result<()> {
    let height = columns.first().map_or(0, Column::len);
    let render = |start: usize| {
        let (mut writer, mut values) = (CsvWriter::new(Vec::new()), Vec::<Value>::new());
        for row in start..height.min(start + PIECE) {
            values.clear();
            values.extend(columns.iter().map(|column| column.value(row)));
            writer.row(&values)?;
        }
        writer.into_inner()
    };
    atomic::replace(path, |file| {
        file.write_all(&to_bytes(
            &columns.iter().map(Column::name).collect::<Vec<_>>(),
            std::iter::empty(),
        )?)?;
        for starts in (0..height).step_by(PIECE).collect::<Vec<_>>().chunks(8) {
            let pieces: io::Result<Vec<Vec<u8>>> =
                starts.par_iter().map(|&start| render(start)).collect();
            pieces?.iter().try_for_each(|piece| file.write_all(piece))?;
        }
        Ok(())
    })
}

pub fn write_parquet(path: &Path, columns: &[Column]) -> Result<()> {
    atomic::replace(path, |file| parquet::write(file, columns))
}

/// Reads Parquet or delimited text from the file `name`. The columns have no roles yet.
pub fn parse(bytes: Vec<u8>, name: &str, hints: &Hints) -> Result<Vec<Column>> {
    let columns = if bytes.starts_with(b"PAR1") {
        parquet::read(&bytes, name)
    } else {
        from_text(bytes, hints, name)
    };
    columns.map_err(|error| error.in_file(name))
}

fn from_text(bytes: Vec<u8>, hints: &Hints, name: &str) -> Result<Vec<Column>> {
    let sheet = Sheet::parse(
        &text::decode(bytes, hints.text_encoding, name, text::MAX_BYTES)?,
        None,
        name,
    )?;
    let typed = typed_columns(&sheet, &Vec::from_iter(0..sheet.names.len()), hints.decimal, name)?;
    let column = |(name, values): (&String, Vec<Value>)| {
        Column::of_values(Field::new(name, Role::Quantity), values)
    };
    Ok(sheet.names.iter().zip(typed).map(column).collect())
}
