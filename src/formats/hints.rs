//! What settles a file's ambiguities.

use std::sync::Arc;

use encoding_rs::Encoding;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::puzzle::Layout;

#[derive(Clone, Default)]
pub struct Hints {
    /// For puzzles whose file does not name a layout.
    pub layout: Option<Arc<Layout>>,
    pub column: Option<String>,
    pub alphabet: Option<Alphabet>,
    pub decimal: Option<Decimal>,
    pub text_encoding: Option<&'static Encoding>,
}

/// How digits are written. Each goes on as far as the layout needs, in either case.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema, clap::ValueEnum,
)]
pub enum Alphabet {
    /// 1-9, then A, B, ...; 0 is a blank
    #[serde(rename = "1-G")]
    #[value(name = "1-G")]
    FromOne,
    /// 0-9, then A, B, ...
    #[serde(rename = "0-F")]
    #[value(name = "0-F")]
    FromZero,
    /// A, B, ...; 0 is a blank
    #[serde(rename = "A-P")]
    #[value(name = "A-P")]
    Letters,
}

/// The decimal mark.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum Decimal {
    Point,
    Comma,
}
