//! Columns to and from Parquet, a part at a time, so that text is never all held in full.

use std::io::{self, Cursor, Write};
use std::sync::Arc;

use polars::prelude::{
    ArrowDataType, DataFrame, DataType, Float64Chunked, Int64Chunked, IntoColumn, NewChunkedArray,
    ParquetReader, ParquetWriter, PolarsResult, SerReader, Series, StatisticsOptions,
    StringChunkedBuilder,
};
use polars_parquet::parquet::read::{BasicDecompressor, PageReader};

use super::builder::Builder;
use super::column::Column;
use super::schema::{Field, Order, Role};
use crate::console;
use crate::error::{Error, Result};
use crate::value::Value;

const ROW_GROUP: usize = 65_536;

/// Writes the recorded values as 64-bit integers, floats and text.
pub fn write(out: impl Write, columns: &[Column]) -> io::Result<()> {
    let height = columns.first().map_or(0, Column::len);
    let part = |start: usize| {
        let rows = start..height.min(start + ROW_GROUP);
        DataFrame::new(
            rows.len(),
            columns.iter().map(|column| plain(column, rows.clone())).collect(),
        )
    };
    let write = || {
        let writer = ParquetWriter::new(out).with_statistics(StatisticsOptions::empty());
        let mut writer = writer.batched(part(height)?.schema())?;
        (0..height).step_by(ROW_GROUP).try_for_each(|start| writer.write_batch(&part(start)?))?;
        writer.finish()
    };
    write().map(drop).map_err(io::Error::other)
}

fn plain(column: &Column, rows: std::ops::Range<usize>) -> polars::prelude::Column {
    let (name, count) = (column.name().into(), rows.len());
    let values = rows.map(|row| column.value(row));
    if column.is_text() {
        let mut texts = StringChunkedBuilder::new(name, count);
        values.for_each(|value| texts.append_option(value.as_text()));
        texts.finish().into_column()
    } else if column.is_real() {
        Float64Chunked::from_iter_options(name, values.map(|value| value.as_f64())).into_column()
    } else {
        let whole = |value: Value| if let Value::Int(n) = value { Some(n) } else { None };
        Int64Chunked::from_iter_options(name, values.map(whole)).into_column()
    }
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

/// Every column comes out as numbers or text. `name` is for warnings.
pub fn read(bytes: &[u8], name: &str) -> Result<Vec<Column>> {
    let read = || -> PolarsResult<Vec<Column>> {
        let mut columns = Vec::new();
        for field in ParquetReader::new(Cursor::new(bytes)).schema()?.iter_values() {
            if !is_readable(&field.dtype) {
                console::warn(format_args!(
                    "{name}: column `{}` is left out: only text, true or false, and numbers of 32 or 64 bits are read from Parquet",
                    field.name
                ));
                continue;
            }
            let frame = ParquetReader::new(Cursor::new(bytes))
                .with_columns(Some(vec![field.name.to_string()]))
                .finish()?;
            let mut own = Field::new(&field.name, Role::Quantity);
            if let ArrowDataType::Dictionary(_, _, true) = field.dtype {
                let listed = field.metadata.as_ref().and_then(|all| {
                    all.iter().find(|entry| entry.0.starts_with("_PL_ENUM_VALUES"))
                });
                let levels = listed
                    .map_or_else(|| dictionary(bytes, &field.name), |entry| enum_levels(entry.1));
                own.order = levels.map_or(Order::Rows, Order::Levels);
            }
            columns.push(Column::built(own, values(frame.columns()[0].as_materialized_series())?));
        }
        Ok(columns)
    };
    // polars panics on some damaged files.
    match std::panic::catch_unwind(read) {
        Ok(columns) => {
            columns.map_err(|cause| Error::input(format!("cannot read as Parquet: {cause}")))
        }
        Err(_) => Err(Error::input("cannot read as Parquet: the file is damaged")),
    }
}

fn values(series: &Series) -> PolarsResult<Builder> {
    let mut builder = Builder::new(series.len());
    if series.dtype().is_integer() || series.dtype().is_null() {
        series
            .cast(&DataType::Int64)?
            .i64()?
            .iter()
            .for_each(|n| builder.push(&n.map(Value::Int).into()));
    } else if series.dtype().is_float() {
        let real = |x: Option<f64>| x.filter(|x| x.is_finite()).map(Value::Float).into();
        series.cast(&DataType::Float64)?.f64()?.iter().for_each(|x| builder.push(&real(x)));
    } else {
        series
            .cast(&DataType::String)?
            .str()?
            .iter()
            .for_each(|text| builder.push(&text.map(Arc::from).map(Value::Text).into()));
    }
    Ok(builder)
}

/// polars lists the levels of an enum as `4;easy6;medium`.
fn enum_levels(mut text: &str) -> Option<Vec<String>> {
    let mut levels = Vec::new();
    while let Some((length, rest)) = text.split_once(';') {
        let level;
        (level, text) = rest.split_at_checked(length.parse().ok()?)?;
        levels.push(level.to_owned());
    }
    Some(levels)
}

/// pandas and R keep the levels of an ordered categorical as the column's dictionary page: each is
/// its length in four bytes, and its text.
fn dictionary(bytes: &[u8], column: &str) -> Option<Vec<String>> {
    let metadata = polars_parquet::read::read_metadata(&mut Cursor::new(bytes)).ok()?;
    let chunk = metadata.row_groups.first()?.columns_under_root_iter(column)?.next()?;
    let within = chunk.byte_range();
    let part = bytes.get(within.start as usize..within.end as usize)?.to_vec();
    let pages = PageReader::new(Cursor::new(part.into()), chunk, Vec::new(), usize::MAX);
    let page = BasicDecompressor::new(pages, Vec::new()).read_dict_page().ok()??;
    let (mut rest, mut levels) = (&page.buffer[..], Vec::new());
    while let Some((length, after)) = rest.split_first_chunk() {
        let level;
        (level, rest) = after.split_at_checked(u32::from_le_bytes(*length) as usize)?;
        levels.push(String::from_utf8_lossy(level).into_owned());
    }
    Some(levels)
}
