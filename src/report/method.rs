//! The method section: the spec, put into sentences that could stand in a paper.

use serde::Serialize;
use serde_json::Value as Json;

use crate::analysis::test_method;
use crate::generate::{FillOrder, Symmetry};
use crate::plan::Contender;
use crate::solvers::description;
use crate::spec::{
    ClaimSpec, FillSpec, InstanceSet, Scalar, SharedCells, Spec, TestSpec, listed, to_json,
};
use crate::store::Manifest;
use crate::value::Value;

/// A term and what is said of it.
pub type Entry = (String, String);

#[derive(Serialize)]
pub struct Part {
    title: &'static str,
    entries: Vec<Entry>,
}

pub fn parts(spec: &Spec, manifest: &Manifest, has_puzzles: bool) -> Vec<Part> {
    let sets = spec
        .instances
        .iter()
        .filter(|_| manifest.analysed.is_none())
        .map(|set| (set.name.clone(), instance_set(set)));
    let solvers = manifest
        .solvers
        .chunk_by(|a, b| a.entry == b.entry)
        .map(|all| solver(all, spec, has_puzzles));
    let bins = spec.bins.iter().map(|(name, bins)| {
        let level = |(level, &end): (&String, &f64)| {
            if end > 1e300 {
                format!("“{level}” above that")
            } else {
                format!("“{level}” up to {end}")
            }
        };
        (
            name.clone(),
            format!(
                "We divided {} into levels: {}.",
                bins.of,
                in_words(bins.up_to.iter().map(level))
            ),
        )
    });
    let parts = [
        Part { title: "Instances", entries: sets.collect() },
        Part { title: "Solvers", entries: solvers.collect() },
        Part { title: "Levels", entries: bins.collect() },
        Part {
            title: "Tests",
            entries: spec
                .tests
                .iter()
                .map(|test| (test.name.clone(), self::test(test, spec)))
                .collect(),
        },
    ];
    parts.into_iter().filter(|part| !part.entries.is_empty()).collect()
}

/// `a, b and c`.
fn in_words<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

fn plain(json: &Json) -> String {
    match json {
        Json::Array(items) => in_words(items.iter().map(plain)),
        other => Value::from(other.clone()).to_string(),
    }
}

/// A condition with its signs spelled out.
fn condition(text: &str) -> String {
    let signs = [
        (" == ", " is "),
        (" != ", " is not "),
        (" <= ", " is at most "),
        (" >= ", " is at least "),
        (" < ", " is below "),
        (" > ", " is above "),
        (" in [", " is one of ["),
    ];
    let names = [
        ("ci_low", "the interval's lower end"),
        ("ci_high", "the interval's upper end"),
        ("p_holm", "the corrected p"),
    ];
    let parts = text.trim().split('"').enumerate();
    let spelled = |(index, part): (usize, &str)| match index % 2 {
        0 => signs
            .iter()
            .chain(&names)
            .fold(part.to_owned(), |text, (sign, word)| text.replace(sign, word)),
        _ => format!("“{part}”"),
    };
    parts.map(spelled).collect()
}

fn clause(lead: &str, text: Option<String>, end: &str) -> String {
    text.filter(|text| !text.is_empty()).map_or(String::new(), |text| format!("{lead}{text}{end}"))
}

fn filled(fill: &FillSpec) -> String {
    let order =
        if fill.order == Some(FillOrder::Random) { "at random" } else { "in reading order" };
    format!("{order}, until {} of its cells were given", fill.to.text())
}

fn instance_set(set: &InstanceSet) -> String {
    let derived = clause(
        " Here ",
        Some(in_words(set.derive.iter().map(|(name, text)| format!("{name} is {}", text.text())))),
        ".",
    );
    let count = set.count.map(|count| Value::from(count).rounded());
    if set.files.is_some() {
        return format!(
            "We read {}instances from {}{}.{}{derived}",
            clause("the first ", count, " ").trim_start().to_owned()
                + if set.count.is_none() { "the " } else { "" },
            in_words(listed(&set.files)),
            clause(", keeping those where ", set.filter.as_deref().map(condition), ""),
            clause(" To each we added digits of its solution ", set.fill.as_ref().map(filled), "."),
        );
    }
    let values = |values: &Json| match values.as_str().and_then(|range| range.split_once("..")) {
        Some((low, high)) => format!("from {low} to {}", high.replace(" by ", " in steps of ")),
        None => format!("among {}", plain(values)),
    };
    let swept =
        in_words(set.sweep.iter().map(|(name, all)| format!("each {name} {}", values(all))));
    let holes = set.holes.clone().unwrap_or_default();
    let until = match holes.givens.as_ref().map(Scalar::text).filter(|givens| givens != "minimal") {
        Some(share) if share.ends_with('%') => format!("until {share} of them were left as givens"),
        Some(givens) => format!("until the number of givens was {givens}"),
        None => "until no more could go".to_owned(),
    };
    let symmetry = holes.symmetry.map(|symmetry| match symmetry {
        Symmetry::Rotational => "a half turn".to_owned(),
        Symmetry::Mirror => "reflection from left to right".to_owned(),
        Symmetry::Diagonal => "reflection in the diagonal".to_owned(),
    });
    let said = |is_so: bool, sentence: &'static str| if is_so { sentence } else { "" };
    [
        &*format!(
            "We generated {} puzzles of layout {}{}.{derived}",
            count.unwrap_or_default(),
            listed(&set.layout).join(", and as many of "),
            clause(" for ", Some(swept), "")
        ),
        " Each started as its own random full grid, from which we emptied cells in random order",
        if holes.unique == Some(false) {
            ", without regard to the number of solutions, "
        } else {
            ", keeping the solution unique, "
        },
        &until,
        ".",
        &clause(
            " Of the givens, ",
            holes.shared_givens.as_ref().map(Scalar::text),
            " lay in shared cells.",
        ),
        said(
            holes.shared_cells == Some(SharedCells::Apart),
            " The copies of a shared cell were counted and emptied separately.",
        ),
        &clause(" The pattern of givens is symmetric under ", symmetry, "."),
        said(
            holes.balanced == Some(true),
            " The holes are spread evenly over the rows and over the columns.",
        ),
        &clause(
            " We kept the puzzles rated from ",
            set.rating.as_ref().map(|[low, high]| format!("{} to {}", low.text(), high.text())),
            ".",
        ),
    ]
    .concat()
}

/// The configurations of one entry of the spec.
fn solver(all: &[Contender], spec: &Spec, has_puzzles: bool) -> Entry {
    let first = &all[0];
    let option = |key: &String| {
        let values: indexmap::IndexSet<String> =
            all.iter().filter_map(|one| Some(one.config.options.get(key)?.rounded())).collect();
        let (unit, turn) = (
            if key == "timeout" { " s" } else { "" },
            if values.len() > 1 { " in turn" } else { "" },
        );
        format!("{} set to {}{unit}{turn}", key.replace('_', " "), in_words(values))
    };
    let options =
        first.config.shown.iter().filter(|key| has_puzzles || *key != "encoding").map(option);
    let times = if first.repetitions == 1 {
        "once".to_owned()
    } else {
        format!("{} times", first.repetitions)
    };
    let sets = if first.sets.len() == spec.instances.len() {
        String::new()
    } else {
        format!(" of {}", in_words(&first.sets))
    };
    let name = spec
        .solvers
        .get(first.entry)
        .and_then(|entry| entry.name.clone())
        .filter(|name| first.label.starts_with(name));
    let sentence = format!(
        "We ran {} {times} on each instance{sets}{}. Every answer was checked independently.",
        description(&first.config.solver),
        clause(", with ", Some(options.collect::<Vec<_>>().join("; ")), "")
    );
    (
        name.unwrap_or(if all.len() == 1 {
            first.label.clone()
        } else {
            first.config.solver.clone()
        }),
        sentence,
    )
}

fn test(test: &TestSpec, spec: &Spec) -> String {
    let json = to_json(test);
    let key = |key: &str| json.get(key).map(plain);
    let y = key("y").unwrap_or("the share answered".into());
    let levels = clause(" (", key("levels"), ")");
    let subject = match (key("x"), key("between")) {
        (Some(x), Some(between)) => {
            format!("We compared how {y} grows with {x} between the levels of {between}{levels}")
        }
        (Some(x), None) => format!("We related {y} to {x}"),
        (None, between) => {
            format!("We compared {y} between the levels of {}{levels}", between.unwrap_or_default())
        }
    };
    let source = spec.tables.iter().find(|table| Some(&table.name) == test.from.as_ref());
    let rows = source.map(|table| {
        format!(
            "{}{}",
            table.name,
            clause(
                ", which has a row for each ",
                table.by.as_ref().map(|_| in_words(listed(&table.by))),
                ""
            )
        )
    });
    [
        subject,
        clause(", each against ", key("against"), ""),
        clause(", holding ", key("covariates"), " equal"),
        clause(", paired by ", key("pair_by"), ""),
        clause(", separately for each ", key("for_each"), ""),
        format!(", with {}", test_method(test)),
        clause(" and a ", key("model"), " model"),
        ".".into(),
        clause(" The data were those of the table ", rows, "."),
        clause(" We used the rows where ", test.filter.as_deref().map(condition), "."),
    ]
    .concat()
}

pub fn rule(claim: &ClaimSpec) -> String {
    let fails = claim
        .fails_if
        .as_ref()
        .map_or("otherwise".to_owned(), |rule| format!("if, in any, {}", condition(rule)));
    format!(
        "The claim holds if, in every row of {}{}, {}. It fails {fails}.",
        claim.from,
        clause(" where ", claim.filter.as_deref().map(condition), ""),
        condition(&claim.holds_if)
    )
}
