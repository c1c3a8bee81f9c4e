//! The `claims` of a spec, each to a verdict.
//!
//! A verdict is decided only if it would be the same whatever the unanswered runs would have cost.

use std::fmt::{self, Display};

use super::product::Product;
use crate::error::{Result, Under};
use crate::spec::{ClaimSpec, Scalar};
use crate::table::{Cell, Column, Field, Presence, Remark, Role, Table};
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
    /// If unanswered runs leave it open, it is the least that it could be.
    pub measured: Option<f64>,
    /// The 95% interval of `measured`.
    pub interval: Option<(f64, f64)>,
    /// What the runs say.
    pub verdict: Verdict,
    pub(crate) published: Value,
    /// What was measured, and all that is known of it and of the ends of its interval.
    pub(crate) quantity: String,
    pub(crate) figure: Cell,
    pub(crate) ends: [Cell; 2],
    /// The spec's own.
    pub(crate) note: Option<String>,
    pub(crate) remarks: Vec<Remark>,
}

/// A claim's rules, evaluated on its rows.
struct Rules<'a> {
    table: &'a Table,
    holds: Column,
    fails: Option<Column>,
}

impl Rules<'_> {
    fn of_row(&self, row: usize) -> Verdict {
        let holds = self.holds.cell(row).truth();
        let fails = holds.is_false()
            && self.fails.as_ref().is_none_or(|fails| fails.cell(row).truth().is_true());
        match self.table.presence(row) {
            Presence::Sure | Presence::Maybe if holds.is_true() => Verdict::Holds,
            Presence::Sure if fails => Verdict::Fails,
            _ => Verdict::Inconclusive,
        }
    }

    /// One row that fails decides. To hold, every row must, and there must surely be one.
    fn verdict(&self) -> Verdict {
        let rows = || 0..self.table.height();
        let any = |verdict| rows().any(|row| self.of_row(row) == verdict);
        if any(Verdict::Fails) {
            Verdict::Fails
        } else if !any(Verdict::Inconclusive)
            && rows().any(|row| self.table.presence(row) == Presence::Sure)
        {
            Verdict::Holds
        } else {
            Verdict::Inconclusive
        }
    }

    fn columns(&self) -> impl Iterator<Item = &Column> {
        self.fails.iter().chain([&self.holds])
    }

    /// Why a row decides nothing, unless it simply lies between the two rules or its test says why.
    fn doubt(&self, row: usize) -> Option<Remark> {
        let is_unsure = self.table.presence(row) != Presence::Sure;
        let is_open = is_unsure || self.columns().any(|rule| rule.cell(row).number().is_none());
        let is_explained = self.table.remarks(row).iter().any(Remark::prevents_test);
        let has_doubts = is_unsure || self.table.tally(row).unanswered() > 0;
        (is_open && !is_explained).then_some(if has_doubts {
            Remark::LeftOpen
        } else {
            Remark::MissingFigure
        })
    }
}

pub fn judge(spec: &ClaimSpec, product: &Product, partial: bool) -> Result<Claim> {
    let published: Value = match &spec.published {
        Some(Scalar::Number(number)) => number.as_f64().into(),
        other => other.as_ref().map(Scalar::text).as_deref().into(),
    };
    let table = product.table.filter(&spec.filter)?;
    let constant = std::iter::repeat_n(published.clone(), table.height());
    let table =
        &table.with_implicit(Column::of_values(Field::new("published", Role::Quantity), constant));
    let rules = Rules {
        table,
        holds: table.rule(&spec.holds_if).under("holds_if")?,
        fails: spec.fails_if.as_ref().map(|rule| table.rule(rule)).transpose().under("fails_if")?,
    };
    let name = spec.measured.as_deref().unwrap_or("estimate");
    let measured = table.numbers(name).map_err(|error| match spec.measured {
        Some(_) => error.under("measured"),
        None => error.help("name the column to report in `measured`"),
    })?;
    let (mut verdict, rows) = (rules.verdict(), 0..table.height());
    let size =
        |row: usize| measured.cell(row).range().map_or(f64::INFINITY, |range| range.abs().low);
    let decides = |row: usize| rules.of_row(row) == verdict;
    let row =
        rows.clone().min_by(|&a, &b| decides(b).cmp(&decides(a)).then(size(a).total_cmp(&size(b))));

    let mut remarks =
        Vec::from_iter(row.is_none().then(|| table.emptied.clone().unwrap_or(Remark::NoRows)));
    if let Some(row) = row.filter(|_| rows.len() > 1) {
        let met = rows.clone().filter(|&row| rules.of_row(row) == Verdict::Holds).count();
        remarks.push(Remark::Cases { met, of: rows.len(), shown: name_of(table, row) });
    }
    let must_be_said = |remark: &&Remark| remark.is_doubt() || remark.prevents_test();
    let of_others = rows.clone().flat_map(|row| table.remarks(row)).filter(must_be_said);
    let of_columns = rules.columns().chain([&measured]).flat_map(|column| &column.field.remarks);
    let all = row.iter().flat_map(|&row| table.remarks(row)).chain(of_others).chain(of_columns);
    all.for_each(|remark| remark.clone().add_to(&mut remarks));
    if verdict == Verdict::Inconclusive {
        rows.filter_map(|row| rules.doubt(row)).for_each(|doubt| doubt.add_to(&mut remarks));
    }
    if rules.columns().chain([&measured]).any(|column| column.field.timed) {
        Remark::Timed.add_to(&mut remarks);
    }
    if partial && verdict != Verdict::Inconclusive {
        remarks.push(Remark::Partial(verdict.to_string()));
        verdict = Verdict::Inconclusive;
    }

    let cell = |column: Option<&Column>| {
        column.zip(row).map_or(Cell::MISSING, |(column, row)| column.cell(row))
    };
    let (figure, ends) = (
        cell(Some(&measured)),
        [0, 1].map(|end| cell(table.interval(&measured).map(|ends| ends[end]))),
    );
    let estimate = product.estimate.filter(|_| name == "estimate");
    let term = estimate
        .filter(|estimate| ["estimate", "coefficient"].contains(estimate))
        .map(|_| cell(table.find("term")));
    let interval = ends[0].range().zip(ends[1].range()).map(|(low, high)| (low.low, high.high));
    Ok(Claim {
        id: spec.id.clone(),
        claim: spec.claim.clone(),
        measured: figure.range().map(|range| range.low).filter(|low| low.is_finite()),
        interval: interval.filter(|(low, high)| (high - low).is_finite()),
        verdict,
        published,
        quantity: term
            .as_ref()
            .and_then(Cell::exact)
            .map_or(estimate.unwrap_or(name).to_owned(), Value::to_string),
        figure,
        ends,
        note: spec.note.clone(),
        remarks,
    })
}

/// What sets a row apart from the others: its text, or else its first column that differs.
fn name_of(table: &Table, row: usize) -> String {
    let varying = || {
        table.columns().iter().filter(|column| column.field.role != Role::Note && column.varies())
    };
    let texts =
        varying().filter(|column| column.is_text()).map(|column| column.cell(row).rounded());
    let texts: Vec<String> = texts.filter(|text| !text.is_empty()).collect();
    match varying().next() {
        Some(column) if texts.is_empty() => {
            format!("{} = {}", column.name(), column.cell(row).rounded())
        }
        None => "each".into(),
        _ => texts.join(", "),
    }
}
