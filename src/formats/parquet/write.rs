//! Writes the recorded values as 64-bit integers, floats and text.

use std::io::{self, Write};

use polars::prelude::{ArrowField, ArrowSchema, PolarsResult};
use polars_arrow::array::{Array, Float64Array, Int64Array, MutableBinaryViewArray};
use polars_parquet::write::fallible_streaming_iterator::convert;
use polars_parquet::write::{
    CompressedPage, CompressionOptions, DynIter, DynStreamingIterator, Encoding, FileWriter,
    ParquetType, StatisticsOptions, Version, WriteOptions, array_to_columns, compress,
};
use rayon::prelude::*;

use crate::value::{Kind, Value};

fn array(kind: Kind, values: impl Iterator<Item = Value>) -> Box<dyn Array> {
    match kind {
        Kind::Text => {
            let mut texts = MutableBinaryViewArray::<str>::with_capacity(values.size_hint().0);
            values.for_each(|value| match value {
                Value::Int(_) | Value::Float(_) => texts.push_value(value.to_string()),
                _ => texts.push(value.as_text()),
            });
            texts.freeze().boxed()
        }
        Kind::Real => Float64Array::from_iter(values.map(|value| value.as_f64())).boxed(),
        Kind::Whole => Int64Array::from_iter(
            values.map(|value| if let Value::Int(n) = value { Some(n) } else { None }),
        )
        .boxed(),
    }
}

/// One column of a row group, compressed. Dictionaries would take longer, and save no room after zstd.
fn pages(
    kind: Kind,
    values: impl Iterator<Item = Value>,
    field: &ParquetType,
    options: WriteOptions,
) -> PolarsResult<Vec<CompressedPage>> {
    let encoded =
        array_to_columns(array(kind, values), field.clone(), options, &[Encoding::Plain])?;
    encoded
        .into_iter()
        .flatten()
        .map(|page| Ok(compress(page?, Vec::new(), options.compression)?))
        .collect()
}

pub struct Writer<W: Write> {
    file: FileWriter<W>,
    kinds: Vec<Kind>,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W, columns: &[(&str, Kind)]) -> io::Result<Self> {
        let field = |&(name, kind): &(&str, Kind)| {
            ArrowField::new(name.into(), array(kind, std::iter::empty()).dtype().clone(), true)
        };
        let schema: ArrowSchema = columns.iter().map(field).collect();
        let options = WriteOptions {
            statistics: StatisticsOptions::empty(),
            version: Version::V1,
            compression: CompressionOptions::Zstd(None),
            data_page_size: None,
        };
        let file = FileWriter::try_new(out, schema, options).map_err(io::Error::other)?;
        Ok(Self { file, kinds: columns.iter().map(|column| column.1).collect() })
    }

    /// Adds a group of so many `rows`. `value` takes a column and a row.
    pub fn add(
        &mut self,
        rows: usize,
        value: impl Fn(usize, usize) -> Value + Sync,
    ) -> io::Result<()> {
        let (fields, options) = (self.file.parquet_schema().fields(), self.file.options());
        let columns = self.kinds.par_iter().zip(fields).enumerate().with_max_len(1);
        let columns = columns.map(|(column, (&kind, field))| {
            pages(kind, (0..rows).map(|row| value(column, row)), field, options)
        });
        let columns = columns.collect::<PolarsResult<Vec<_>>>().map_err(io::Error::other)?;
        let group = columns
            .iter()
            .map(|pages| Ok(DynStreamingIterator::new(convert(pages.iter().map(Ok)))));
        self.file.write(rows as u64, DynIter::new(group)).map_err(io::Error::other)
    }

    pub fn finish(mut self) -> io::Result<W> {
        self.file.end(None).map_err(io::Error::other)?;
        Ok(self.file.into_inner())
    }
}
