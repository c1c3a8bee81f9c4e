//! The forms that the values of many keys take.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::value::Value;

/// Text, a number, or true or false.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected text or a number")]
pub enum Scalar {
    Text(String),
    Number(serde_json::Number),
    Flag(bool),
}

impl Scalar {
    /// Whether it means this level: `1.10` is that text, or the number 1.1.
    pub fn names(&self, level: &Value) -> bool {
        let text = self.text();
        text == level.to_string() || level.as_f64().is_some_and(|x| text.parse() == Ok(x))
    }

    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(number) => number.to_string(),
            Self::Flag(flag) => flag.to_string(),
        }
    }
}

/// A part of a spec as JSON, without the keys that were not given.
pub fn to_json(part: &impl Serialize) -> Json {
    fn prune(json: &mut Json) {
        match json {
            Json::Array(items) => items.iter_mut().for_each(prune),
            Json::Object(map) => {
                map.values_mut().for_each(prune);
                map.retain(|_, value| !value.is_null() && *value != serde_json::json!({}));
            }
            _ => {}
        }
    }
    let mut json = serde_json::to_value(part).expect("a spec has only text as keys");
    prune(&mut json);
    json
}
