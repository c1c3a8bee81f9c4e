//! Lists and ranges of values, and all their combinations.

use std::collections::HashSet;

use serde_json::Value as Json;

use crate::error::{Error, Result, refuse};
use crate::value::Value;

/// The most combinations in one sweep.
pub const MAX_COMBINATIONS: usize = 100_000;

fn too_large() -> Error {
    Error::input(format!("the sweep has more than the limit of {MAX_COMBINATIONS} combinations"))
}

/// The digits of a plain decimal number as a whole one, and how many of them follow the point.
fn decimal(text: &str) -> Option<(i128, u32)> {
    let (whole, fraction) = text.trim().split_once('.').unwrap_or((text.trim(), ""));
    let digits = format!("{whole}{fraction}")
        .parse::<i64>()
        .ok()
        .filter(|_| fraction.len() <= 15 && !fraction.starts_with(['-', '+']))?;
    Some((digits.into(), fraction.len() as u32))
}

/// `1..9` or `0.1..0.9 by 0.1`, both ends included. `None` if the text is no range. Decimals are
/// counted in whole numbers of their last place, so no rounding builds up.
fn range(text: &str) -> Option<Result<Vec<Json>>> {
    let (ends, step) = text.split_once(" by ").unwrap_or((text, "1"));
    let (first, last) = ends.split_once("..")?;
    let numbers = [decimal(first)?, decimal(last)?, decimal(step)?];
    let places = numbers.iter().map(|number| number.1).max()?;
    let [first, last, step] = numbers.map(|(digits, own)| digits * 10i128.pow(places - own));
    let value = |index: i128| match (first + index * step, 10i128.pow(places)) {
        (n, unit) if n % unit == 0 => Json::from((n / unit) as i64),
        (n, _) => format!("{n}e-{places}").parse::<f64>().map_or(Json::Null, Json::from),
    };
    Some(if places > 0 && ends == text {
        Err(Error::input(format!("the range `{text}` needs a step"))
            .help(format!("write `{text} by 0.1`")))
    } else if first > last || step < 1 {
        Err(Error::input(format!("the range `{text}` is empty")))
    } else if (last - first) / step >= MAX_COMBINATIONS as i128 {
        Err(too_large())
    } else {
        Ok((0..=(last - first) / step).map(value).collect())
    })
}

/// The values that a scalar, a range, or a list of either stands for.
pub fn values(json: &Json) -> Result<Vec<Json>> {
    let (mut values, mut seen) = (Vec::new(), HashSet::new());
    for item in json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice) {
        for value in item.as_str().and_then(range).unwrap_or_else(|| Ok(vec![item.clone()]))? {
            let Some(scalar) = Value::from_json(&value) else {
                refuse!("a swept value must be text or a number")
            };
            if !seen.insert(scalar.to_string()) {
                refuse!("`{scalar}` is listed twice");
            }
            values.push(value);
        }
        if values.len() > MAX_COMBINATIONS {
            return Err(too_large());
        }
    }
    if values.is_empty() {
        refuse!("the list is empty");
    }
    Ok(values)
}

/// One index into each list of these `lengths`, in every way. The last changes fastest.
pub fn combinations(lengths: &[usize]) -> Result<Vec<Vec<usize>>> {
    let total = lengths.iter().fold(1usize, |total, &length| total.saturating_mul(length));
    if total > MAX_COMBINATIONS {
        return Err(too_large());
    }
    let combination = |mut number: usize| {
        let mut indices = vec![0; lengths.len()];
        for (index, length) in indices.iter_mut().zip(lengths).rev() {
            (*index, number) = (number % length, number / length);
        }
        indices
    };
    Ok((0..total).map(combination).collect())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn ranges_include_both_ends_and_mix_with_values() {
        assert_eq!(
            json!(values(&json!(["2..4", "10..20 by 5", "a"])).unwrap()),
            json!([2, 3, 4, 10, 15, 20, "a"])
        );
        assert_eq!(
            json!(values(&json!("-0.1..1 by 0.275")).unwrap()),
            json!([-0.1, 0.175, 0.45, 0.725, 1])
        );
        assert_eq!(json!(values(&json!("0.1..0.7 by 0.2")).unwrap()), json!([0.1, 0.3, 0.5, 0.7]));
        assert_eq!(combinations(&[2, 2]).unwrap(), [[0, 0], [0, 1], [1, 0], [1, 1]]);
    }
}
