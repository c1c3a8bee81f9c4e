//! The `tests` of a spec, each to a table of results.

use indexmap::IndexMap;

use super::Product;
use super::methods::{Line, Method, apply, method};
use super::sample::{Sample, scenarios};
use super::table::{Table, Tally};
use crate::error::{Error, Result, Under};
use crate::spec::{Curve, Names, TestKind, TestSpec, check_keys, listed};
use crate::stats::holm;
use crate::value::Value;

/// The sample for one value of `for_each` and one measure.
struct Slice {
    key: Vec<Value>,
    measure: String,
    sample: Sample,
}

fn validate(spec: &TestSpec, method: &Method) -> Result<()> {
    check_keys(spec, &[&["y"], method.needs].concat(), &[&["for_each"], method.allows].concat())?;
    let factors = if spec.kind == TestKind::TwoWayAnova { 2 } else { 1 };
    let models = if spec.kind == TestKind::Regression {
        [Curve::Linear, Curve::Quadratic]
    } else {
        [Curve::Power, Curve::Exponential]
    };
    let (key, cause) = if spec.between.is_some() && listed(&spec.between).len() != factors {
        ("between", "`two_way_anova` compares two columns, and every other test one")
    } else if spec.model.is_some_and(|model| !models.contains(&model)) {
        (
            "model",
            "`regression` is linear or quadratic, and `compare_growth` is power or exponential",
        )
    } else if spec.prior_width.is_some_and(|width| !(1e-6..=1e3).contains(&width)) {
        ("prior_width", "the prior's width must be from 0.000001 to 1000")
    } else {
        return Ok(());
    };
    Err(Error::input(cause).under(key))
}

/// A test that `decides` a claim is also run with censored values raised, if there are any.
pub fn run(spec: &TestSpec, source: &Table, decides: bool) -> Result<Product> {
    let method = method(spec.kind);
    validate(spec, &method)?;
    let table = source.filter(&spec.filter)?;
    let for_each = table.resolve_all(listed(&spec.for_each)).under("for_each")?;
    let mut parts = table
        .groups(&for_each)?
        .into_iter()
        .map(|group| Ok((group.key, table.keep(group.rows)?)))
        .collect::<Result<Vec<_>>>()?;
    if parts.is_empty() {
        parts.push((vec![Value::Missing; for_each.len()], table.clone()));
    }
    let measures = Some::<Names>(spec.y.clone());
    let mut slices = Vec::new();
    for (key, part) in &parts {
        for measure in listed(&measures) {
            let sample = Sample::gather(spec, part, measure, method.allows.contains(&"pair_by"))?;
            slices.push(Slice { key: key.clone(), measure: measure.clone(), sample });
        }
    }
    let tabulate = |slices: &[Slice]| tabulate(spec, &method, &table, &for_each, slices);
    let mut alternatives = Vec::new();
    if decides && !method.needs_exact && slices.iter().any(|slice| slice.sample.bounds(None) > 0) {
        for scenario in
            scenarios(slices.iter().map(|slice| slice.sample.levels[0].len()).max().unwrap_or(0))
        {
            let suppose = |slice: &Slice| Slice {
                key: slice.key.clone(),
                measure: slice.measure.clone(),
                sample: slice.sample.supposing(scenario),
            };
            alternatives.push(tabulate(&slices.iter().map(suppose).collect::<Vec<_>>())?);
        }
    }
    let (caption, kind) = (spec.caption.clone(), Some(spec.kind));
    Ok(Product {
        caption,
        table: tabulate(&slices)?,
        hidden: false,
        kind,
        estimate: method.estimate,
        alternatives,
    })
}

fn lines(spec: &TestSpec, method: &Method, sample: &Sample) -> Vec<Line> {
    let lines = if sample.has_unknown {
        Err("some censored runs have no value")
    } else if method.needs_exact && sample.bounds(None) > 0 {
        Err("censored runs have no mean; use a rank test, or PAR-2")
    } else {
        apply(spec, sample)
    };
    lines.unwrap_or_else(|reason| {
        vec![Line {
            pair: None,
            n: sample.observations.len(),
            finding: Err(reason),
            warnings: Vec::new(),
        }]
    })
}

fn note(spec: &TestSpec, sample: &Sample, line: &Line) -> Value {
    let mut notes = line.warnings.clone();
    match (&line.finding, sample.bounds(line.pair)) {
        (Err(reason), _) => return format!("not testable: {reason}").as_str().into(),
        (_, 0) => {}
        (_, bounds) if matches!(spec.kind, TestKind::Growth | TestKind::CompareGrowth) => {
            notes.push(format!("{bounds} censored values are fitted as lower bounds"));
        }
        (_, bounds) => notes.push(format!(
            "{bounds} censored values are ranked at their limit, so the estimate is provisional"
        )),
    }
    notes.extend(sample.averaged.then(|| "repetitions are averaged for each instance".to_owned()));
    (!notes.is_empty()).then(|| notes.join(". ")).as_deref().into()
}

fn tabulate(
    spec: &TestSpec,
    method: &Method,
    source: &Table,
    for_each: &[String],
    slices: &[Slice],
) -> Result<Table> {
    let rows: Vec<(&Slice, Line)> = slices
        .iter()
        .flat_map(|slice| {
            lines(spec, method, &slice.sample).into_iter().map(move |line| (slice, line))
        })
        .collect();
    let mut adjusted = holm(
        &rows.iter().filter_map(|(_, line)| line.finding.as_ref().ok()?.p).collect::<Vec<_>>(),
    )
    .into_iter();
    let (labels, extras): (Vec<&str>, Vec<&str>) =
        method.columns.iter().partition(|name| ["term", "first", "second"].contains(name));
    let mut columns: IndexMap<&str, Vec<Value>> = IndexMap::new();
    for (slice, line) in &rows {
        let found = line.finding.clone().unwrap_or_default();
        let level =
            |index: Option<usize>| index.map(|index| slice.sample.levels[0][index].clone()).into();
        let label = |name: &str| match (name, found.term, listed(&spec.between)) {
            ("first", ..) => level(line.pair.map(|pair| pair.0)),
            ("second", ..) => level(line.pair.map(|pair| pair.1)),
            (_, Some("first"), [column, _]) | (_, Some("second"), [_, column]) => {
                column.as_str().into()
            }
            (_, term, _) => term.into(),
        };
        let mut row: Vec<(&str, Value)> = vec![("measure", slice.measure.as_str().into())];
        row.extend(labels.iter().map(|&name| (name, label(name))));
        row.extend([("n", line.n.into()), ("estimate", found.estimate.into())]);
        row.extend([
            ("ci_low", found.interval.map(|ends| ends.0).into()),
            ("ci_high", found.interval.map(|ends| ends.1).into()),
        ]);
        row.extend([("statistic", found.statistic.into()), ("df", found.df.into())]);
        row.extend(extras.iter().map(|&name| {
            (name, found.extra.iter().find(|extra| extra.0 == name).map(|extra| extra.1).into())
        }));
        row.push(("p", found.p.into()));
        row.extend(method.holm.then(|| ("p_holm", found.p.and_then(|_| adjusted.next()).into())));
        row.push(("note", note(spec, &slice.sample, line)));
        row.into_iter().for_each(|(name, value)| columns.entry(name).or_default().push(value));
    }
    let mut table = source.derived(
        &rows.iter().map(|(slice, line)| slice.sample.tally(line.pair)).collect::<Vec<Tally>>(),
    )?;
    for (index, name) in for_each.iter().enumerate() {
        // A factor may share its name with a result, as `n` does.
        let name = name.trim_start_matches(char::is_control);
        let name =
            if columns.contains_key(name) { format!("{name}_value") } else { name.to_owned() };
        table.insert(
            &name,
            &rows.iter().map(|(slice, _)| slice.key[index].clone()).collect::<Vec<_>>(),
        )?;
    }
    columns.iter().try_for_each(|(name, values)| table.insert(name, values))?;
    let timed: Vec<Value> =
        rows.iter().map(|(slice, _)| Value::Int(slice.sample.timed.into())).collect();
    table.insert(&super::table::own("timed"), &timed)?;
    Ok(table)
}
