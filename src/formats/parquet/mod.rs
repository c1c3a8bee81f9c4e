//! Columns to and from Parquet, a part at a time, so that text is never all held in full.

mod cells;
mod read;
mod write;

pub use read::read;
pub use write::{Cells, Writer};
