//! Reading and writing puzzles, DIMACS, tables and YAML; text decoding.

pub mod atomic;
pub mod columns;
pub mod csv_out;
pub mod dimacs;
pub mod files;
pub mod hints;
pub mod input;
pub mod layouts;
pub mod numbers;
#[cfg(test)]
mod properties;
pub mod puzzles;
pub mod sheet;
pub mod tables;
pub mod text;
pub mod yaml;
