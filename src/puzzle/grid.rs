//! The digits of a puzzle or a solution.

use std::fmt::{self, Display};
use std::ops::{Deref, DerefMut};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::value::Value;

/// One digit a cell, from 1, with 0 for a blank. As text: `1`-`9`, then `A`, `B`, ...; `.` is blank.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Grid(Vec<u8>);

const SYMBOLS: &[u8] = b".123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";

/// The character that stands for `digit`.
pub fn symbol(digit: u8) -> char {
    SYMBOLS.get(usize::from(digit)).map_or('?', |&byte| char::from(byte))
}

impl Grid {
    /// How many cells hold a digit.
    pub fn filled(&self) -> usize {
        self.0.iter().filter(|&&digit| digit != 0).count()
    }
}

impl From<Vec<u8>> for Grid {
    fn from(digits: Vec<u8>) -> Self {
        Self(digits)
    }
}

impl Deref for Grid {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl DerefMut for Grid {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.0
    }
}

impl Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let symbols: Vec<u8> = self.0.iter().map(|&digit| symbol(digit) as u8).collect();
        f.write_str(str::from_utf8(&symbols).map_err(|_| fmt::Error)?)
    }
}

impl From<Grid> for String {
    fn from(grid: Grid) -> Self {
        grid.to_string()
    }
}

impl From<&Grid> for Value {
    fn from(grid: &Grid) -> Self {
        grid.to_string().as_str().into()
    }
}

impl TryFrom<String> for Grid {
    type Error = Error;

    fn try_from(text: String) -> Result<Self, Error> {
        text.parse()
    }
}

impl FromStr for Grid {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digit = |c: char| match c.to_digit(36) {
            Some(digit) => Ok(digit as u8),
            None if c == '.' => Ok(0),
            None => Err(Error::input(format!("`{c}` is neither a digit nor a blank"))),
        };
        text.chars().map(digit).collect::<Result<_, _>>().map(Self)
    }
}
