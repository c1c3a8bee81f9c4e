//! `--set PATH=VALUE` and `smoke`: changes to a spec before it is typed.
//!
//! A path is keys joined by dots. An item of a list is named by its position from 0, its `name`,
//! `id` or `use`, or `*` for all.

use serde_json::Value as Json;

use crate::error::{Error, Result, refuse};

const SMOKE_COUNT: u64 = 2;

/// Sets the value at `path`, or removes it if `value` is null. Returns the keys of each place.
pub fn set(root: &mut Json, path: &str, value: &Json) -> Result<Vec<Vec<String>>> {
    let mut places = Vec::new();
    descend(root, &path.split('.').collect::<Vec<_>>(), value, &mut Vec::new(), &mut places)?;
    Ok(places)
}

fn descend(
    node: &mut Json,
    path: &[&str],
    value: &Json,
    keys: &mut Vec<String>,
    places: &mut Vec<Vec<String>>,
) -> Result<()> {
    let [step, rest @ ..] = path else {
        *node = value.clone();
        places.push(keys.clone());
        return Ok(());
    };
    if node.is_null() {
        *node = serde_json::json!({});
    }
    let children: Vec<(String, &mut Json)> = match node {
        Json::Object(map) if rest.is_empty() && value.is_null() => {
            map.shift_remove(*step);
            Vec::new()
        }
        Json::Object(map) => vec![((*step).to_owned(), map.entry(*step).or_insert(Json::Null))],
        Json::Array(items) => {
            let names_of = |item: &Json| {
                ["name", "id", "use"].map(|key| item[key].as_str().map(str::to_owned))
            };
            let known: Vec<String> = items.iter().flat_map(names_of).flatten().collect();
            let is_meant = |index: usize, item: &Json| {
                *step == "*"
                    || *step == index.to_string()
                    || names_of(item).contains(&Some((*step).to_owned()))
            };
            let meant = items.iter_mut().enumerate().filter(|(index, item)| is_meant(*index, item));
            let meant: Vec<_> = meant.map(|(index, item)| (index.to_string(), item)).collect();
            if meant.is_empty() && *step != "*" {
                return Err(Error::unknown("item", step, known));
            }
            meant
        }
        _ => refuse!("`{}` is a plain value, with no `{step}` in it", keys.join(".")),
    };
    for (key, child) in children {
        keys.push(key);
        descend(child, rest, value, keys, places)?;
        keys.pop();
    }
    Ok(())
}

/// Caps every instance set, then applies the spec's own `smoke` paths.
pub fn smoke(root: &mut Json) -> Result<()> {
    let mut changes = root.get("smoke").and_then(Json::as_object).cloned().unwrap_or_default();
    let cap = changes.shift_remove("count").map_or(Some(SMOKE_COUNT), |count| count.as_u64());
    let cap = cap
        .filter(|&cap| cap > 0)
        .ok_or(Error::input("`count` must be a whole number from 1").under("count"))?;
    let sets = root.get_mut("instances").and_then(Json::as_array_mut);
    for set in sets.into_iter().flatten().filter_map(Json::as_object_mut) {
        let count = set.get("count").and_then(Json::as_u64).map_or(cap, |count| count.min(cap));
        set.insert("count".into(), count.into());
    }
    changes.iter().try_for_each(|(path, value)| {
        set(root, path, value).map(drop).map_err(|error| error.under(path))
    })
}
