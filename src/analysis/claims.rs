//! The `claims` of a spec, each to a verdict.

use std::fmt::{self, Display};

use super::table::{Table, Tally, own};
use super::{Measure, Product};
use crate::error::{Result, Under};
use crate::spec::expression::is_true;
use crate::spec::{ClaimSpec, Scalar};
use crate::value::Value;

/// What the runs say of a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Its rule is met.
    Holds,
    /// The data speak against it.
    Fails,
    /// Neither, or censored runs could overturn the result.
    Inconclusive,
}

impl Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["holds", "fails", "inconclusive"][*self as usize])
    }
}

/// A claim of a spec, judged.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// Its `id` in the spec.
    pub id: String,
    /// The statement.
    pub claim: String,
    /// The figure behind the verdict. Of several, it is one that decides, or else the nearest to 0.
    pub measured: Option<f64>,
    /// The 95% interval of `measured`.
    pub interval: Option<(f64, f64)>,
    /// What the runs say.
    pub verdict: Verdict,
    pub(crate) published: Value,
    /// What `measured` is, and whether it is only a lower bound.
    pub(crate) quantity: String,
    pub(crate) bounded: bool,
    pub(crate) timed: bool,
    pub(crate) notes: Vec<String>,
}

/// The rows that a claim looks at, and what each says.
struct Reading {
    table: Table,
    verdicts: Vec<Verdict>,
    timed: bool,
    /// Whether a lower bound kept some row from deciding.
    blocked: bool,
}

impl Reading {
    fn new(spec: &ClaimSpec, published: &Value, table: &Table) -> Result<Self> {
        let mut table = table.filter(&spec.filter)?;
        table.insert(&own("published"), &vec![published.clone(); table.height()])?;
        let holds = table.numbers(&spec.holds_if).under("holds_if")?;
        let fails =
            spec.fails_if.as_ref().map(|rule| table.numbers(rule)).transpose().under("fails_if")?;
        let surely = |rule: &Measure, row: usize| {
            Some(is_true(&rule.values[row]))
                .filter(|_| !rule.bounded[row] && !rule.values[row].is_missing())
        };
        let verdict = |row: usize| match (
            surely(&holds, row),
            fails.as_ref().map(|fails| surely(fails, row)),
        ) {
            (Some(true), _) => Verdict::Holds,
            (Some(false), None) | (_, Some(Some(true))) => Verdict::Fails,
            _ => Verdict::Inconclusive,
        };
        let verdicts = (0..table.height()).map(verdict).collect();
        let test_is_timed =
            table.values(&own("timed")).is_ok_and(|flags| flags.iter().any(is_true));
        let blocked = fails.iter().chain([&holds]).any(|rule| rule.bounded.contains(&true));
        Ok(Self { table, verdicts, timed: holds.timed || test_is_timed, blocked })
    }

    fn verdict(&self) -> Verdict {
        let worst = [Verdict::Fails, Verdict::Inconclusive, Verdict::Holds]
            .into_iter()
            .find(|v| self.verdicts.contains(v));
        worst.unwrap_or(Verdict::Inconclusive)
    }

    /// What sets a row apart from the others: its text, or else its first column.
    fn name_of(&self, row: usize) -> String {
        let columns = self
            .table
            .names()
            .filter(|name| *name != "note")
            .filter_map(|name| Some((name, self.table.values(name).ok()?)));
        let varying: Vec<_> =
            columns.filter(|(_, values)| values.iter().any(|value| *value != values[0])).collect();
        let is_text = |column: &&(&str, Vec<Value>)| matches!(column.1[row], Value::Text(_));
        let texts: Vec<String> =
            varying.iter().filter(is_text).map(|column| column.1[row].to_string()).collect();
        match varying.first() {
            Some((name, values)) if texts.is_empty() => {
                format!("{name} = {}", values[row].rounded())
            }
            _ if texts.is_empty() => "each".into(),
            _ => texts.join(", "),
        }
    }

    fn cell(&self, name: &str, row: Option<usize>) -> Option<Value> {
        self.table
            .values(&self.table.find(name)?)
            .ok()?
            .get(row?)
            .cloned()
            .filter(|value| !value.is_missing())
    }
}

pub fn judge(spec: &ClaimSpec, product: &Product, partial: bool) -> Result<Claim> {
    let published = match &spec.published {
        Some(Scalar::Number(number)) => number.as_f64().into(),
        other => other.as_ref().map(Scalar::text).as_deref().into(),
    };
    let reading = Reading::new(spec, &published, &product.table)?;
    let column = spec.measured.as_deref().unwrap_or("estimate");
    let measured = reading.table.numbers(column).map_err(|error| match spec.measured {
        Some(_) => error.under("measured"),
        None => error.help("name the column to report in `measured`"),
    })?;
    let mut verdict = reading.verdict();
    let size = |row: &usize| measured.values[*row].as_f64().map_or(f64::INFINITY, f64::abs);
    let row = (0..reading.verdicts.len())
        .filter(|&row| reading.verdicts[row] == verdict)
        .min_by(|a, b| size(a).total_cmp(&size(b)));

    let mut notes = Vec::from_iter(spec.note.clone());
    if reading.verdicts.len() > 1 {
        let agreeing = reading.verdicts.iter().filter(|&&own| own == Verdict::Holds).count();
        notes.push(format!("The rule is met in {agreeing} of {} cases.", reading.verdicts.len()));
        notes.extend(row.map(|row| format!("The figure is that of {}.", reading.name_of(row))));
    }
    if row.is_none() {
        let unfiltered =
            Reading::new(&ClaimSpec { filter: None, ..spec.clone() }, &published, &product.table)?;
        let reason = unfiltered
            .cell("note", Some(0))
            .map(|note| note.to_string())
            .filter(|note| note.starts_with("not testable"));
        notes.push(
            reason.map_or("There is no row to judge by.".into(), |reason| sentences(&reason)),
        );
    }
    notes.extend(
        reading
            .cell("note", row)
            .filter(|_| product.kind.is_some())
            .map(|note| sentences(&note.to_string())),
    );
    let mut overturned = verdict == Verdict::Inconclusive && reading.blocked;
    for alternative in &product.alternatives {
        overturned |= verdict != Verdict::Inconclusive
            && Reading::new(spec, &published, alternative)?.verdict() != verdict;
    }
    if overturned {
        notes.push("Censored runs could overturn the result.".into());
        verdict = Verdict::Inconclusive;
    }
    if Tally::sum(reading.table.tallies()?).errors > 0 {
        notes.push("Runs with a wrong answer or an error are left out of the measures.".into());
    }
    let timed = reading.timed || measured.timed;
    notes.extend(timed.then(|| "Times depend on the implementation and the machine.".into()));
    if partial && verdict != Verdict::Inconclusive {
        notes.push(format!("The run is partial; so far the claim {verdict}."));
        verdict = Verdict::Inconclusive;
    }

    let is_estimate = column == "estimate" && product.kind.is_some();
    let end = |suffix: &str| {
        reading
            .cell(&format!("{}_{suffix}", if is_estimate { "ci" } else { column }), row)?
            .as_f64()
    };
    let term = reading
        .cell("term", row)
        .filter(|_| is_estimate && ["estimate", "coefficient"].contains(&product.estimate));
    Ok(Claim {
        id: spec.id.clone(),
        claim: spec.claim.clone(),
        measured: row.and_then(|row| measured.values[row].as_f64()),
        interval: end("low").zip(end("high")),
        verdict,
        published,
        quantity: term
            .map_or(if is_estimate { product.estimate } else { column }.to_owned(), |term| {
                term.to_string()
            }),
        bounded: row.is_some_and(|row| measured.bounded[row]),
        timed,
        notes,
    })
}

/// Gives each remark of a test's note a capital letter and a full stop.
fn sentences(note: &str) -> String {
    let sentence = |remark: &str| {
        let mut chars = remark.chars();
        chars
            .next()
            .into_iter()
            .flat_map(char::to_uppercase)
            .chain(chars)
            .chain(['.'])
            .collect::<String>()
    };
    note.split(". ").map(sentence).collect::<Vec<_>>().join(" ")
}
