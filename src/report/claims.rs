//! The claims as a table: in `claims.csv`, in the report, and in the terminal.

use serde::Serialize;

use crate::analysis::Claim;
use crate::console::printable;
use crate::error::Result;
use crate::formats::csv_out::to_bytes;
use crate::value::Value;

/// A claim as it is read.
#[derive(Serialize)]
pub struct Shown {
    id: String,
    claim: String,
    published: String,
    measured: String,
    interval: String,
    verdict: String,
    notes: String,
}

pub fn shown(claim: &Claim) -> Shown {
    let number = |x: f64| Value::number(x).rounded();
    let sign = if claim.bounded { "≥" } else { "=" };
    Shown {
        id: claim.id.clone(),
        claim: claim.claim.trim().to_owned(),
        published: claim.published.rounded(),
        measured: claim.measured.map_or(String::new(), |x| {
            format!("{} {sign} {}", claim.quantity.replace('_', " "), number(x))
        }),
        interval: claim
            .interval
            .map_or(String::new(), |(low, high)| format!("{} to {}", number(low), number(high))),
        verdict: claim.verdict.to_string(),
        notes: claim.notes.join(" "),
    }
}

/// A measure that is only a lower bound is given as `ci_low`, with no `measured` value.
pub fn csv(claims: &[Claim]) -> Result<Vec<u8>> {
    let row = |claim: &Claim| -> Vec<Value> {
        let (bound, exact) =
            if claim.bounded { (claim.measured, None) } else { (None, claim.measured) };
        let (low, high) = claim.interval.unzip();
        let (id, text, verdict) =
            (claim.id.as_str(), claim.claim.trim(), claim.verdict.to_string());
        vec![
            id.into(),
            text.into(),
            claim.published.clone(),
            exact.into(),
            low.or(bound).into(),
            high.into(),
            verdict.as_str().into(),
        ]
    };
    Ok(to_bytes(
        &["id", "claim", "published", "measured", "ci_low", "ci_high", "verdict"],
        claims.iter().map(row),
    )?)
}

pub fn terminal_table(claims: &[Claim]) -> String {
    let mut rows =
        vec![["claim", "published", "measured", "95% interval", "verdict"].map(String::from)];
    let cells =
        |claim: Shown| [claim.id, claim.published, claim.measured, claim.interval, claim.verdict];
    rows.extend(
        claims
            .iter()
            .map(|claim| cells(shown(claim)).map(|cell| printable(&cell).replace('\n', " "))),
    );
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(200)
    };
    let line = |row: &[String; 5]| {
        let padded: Vec<String> = row
            .iter()
            .enumerate()
            .map(|(column, cell)| format!("{cell:0$}", width(column)))
            .collect();
        padded.join("  ").trim_end().to_owned() + "\n"
    };
    if claims.is_empty() { String::new() } else { rows.iter().map(line).collect() }
}
