//! The claims as a table: in `claims.csv`, in the report, and in the terminal.

use serde::Serialize;

use crate::analysis::Claim;
use crate::console::printable;
use crate::error::Result;
use crate::formats::csv_out::to_bytes;
use crate::range::Range;
use crate::table::{Cell, Remark};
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
    let (figure, quantity) = (claim.figure.rounded(), claim.quantity.replace('_', " "));
    let interval = claim.ends[0]
        .range()
        .zip(claim.ends[1].range())
        .map(|(low, high)| Range::new(low.low, high.high));
    let number = |x: f64| Value::number(x).rounded();
    Shown {
        id: claim.id.clone(),
        claim: claim.claim.trim().to_owned(),
        published: claim.published.rounded(),
        measured: match figure.chars().next() {
            None => figure,
            Some('≥' | '≤' | '<') => format!("{quantity} {figure}"),
            Some(_) => format!("{quantity} = {figure}"),
        },
        interval: match claim.interval {
            Some((low, high)) => format!("{} to {}", number(low), number(high)),
            None => interval.map_or(String::new(), |interval| Cell::from(interval).rounded()),
        },
        verdict: claim.verdict.to_string(),
        notes: claim
            .note
            .iter()
            .cloned()
            .chain(claim.remarks.iter().map(Remark::sentence))
            .collect::<Vec<_>>()
            .join(" "),
    }
}

/// A figure that is not exact has no `measured` value. Without an interval, its range stands in for one.
pub fn csv(claims: &[Claim]) -> Result<Vec<u8>> {
    let row = |claim: &Claim| -> Vec<Value> {
        let open = claim.figure.range().filter(|_| claim.figure.recorded().is_none());
        let [low, high] = claim.ends.each_ref().map(|end| end.range().or(open));
        let (id, text, verdict) =
            (claim.id.as_str(), claim.claim.trim(), claim.verdict.to_string());
        vec![
            id.into(),
            text.into(),
            claim.published.clone(),
            claim.figure.recorded().into(),
            low.map(|end| end.low).into(),
            high.map(|end| end.high).into(),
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
