//! The description that results keep of a solver and its options.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::value::Value;

/// A solver configuration, as results record it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Config {
    pub solver: String,
    /// Every option that has a value, and the names of those that call for a column.
    pub options: IndexMap<String, Value>,
    pub shown: Vec<String>,
    pub counters: Vec<String>,
    /// The solver and every option that differs from its default, limits aside. Seeds come from
    /// this, so a larger budget continues the same search.
    pub identity: String,
    pub limits: String,
    pub version: String,
    pub uses_formula: bool,
}
