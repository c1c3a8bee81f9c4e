//! The columns that an instance set adds.

use indexmap::IndexMap;

use crate::value::Value;

/// Columns by name, with a value for each point or each listed instance.
pub type Factors = IndexMap<String, Vec<Value>>;
