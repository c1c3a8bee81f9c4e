//! The method section, put into sentences from the spec.

use serde::Serialize;
use serde_json::Value as Json;

use crate::spec::{ClaimSpec, InstanceSet, Scalar, SharedCells, Spec, TestSpec, listed, to_json};
use crate::store::{Manifest, Origin};
use crate::table::roles::describe;
use crate::value::Value;

/// A term and what is said of it.
pub type Entry = (String, String);

#[derive(Serialize)]
pub struct Part {
    title: &'static str,
    entries: Vec<Entry>,
}

pub fn parts(spec: &Spec, manifest: &Manifest) -> Vec<Part> {
    let sets = spec
        .instances
        .iter()
        .filter(|_| manifest.analysed.is_none())
        .map(|set| (set.name.clone(), instance_set(set)));
    let solvers = manifest.solvers.iter().map(|solver| {
        let options =
            solver.config.options.iter().filter(|(key, _)| solver.config.shown.contains(key));
        let options: Vec<String> =
            options.map(|(key, value)| format!("{key} = {}", value.rounded())).collect();
        let with = if options.is_empty() {
            String::new()
        } else {
            format!(" with {}", options.join(", "))
        };
        let times = if solver.repetitions == 1 {
            "once".to_owned()
        } else {
            format!("{} times", solver.repetitions)
        };
        (
            solver.label.clone(),
            format!(
                "{}{with}; {times} on each instance of {}.",
                solver.config.solver,
                solver.sets.join(", ")
            ),
        )
    });
    let bins = spec.bins.iter().map(|(name, bins)| {
        let level = |(level, &end): (&String, &f64)| {
            if end > 1e300 { format!("{level} above that") } else { format!("{level} up to {end}") }
        };
        (
            name.clone(),
            format!(
                "From {}: {}.",
                bins.of,
                bins.up_to.iter().map(level).collect::<Vec<_>>().join(", ")
            ),
        )
    });
    let parts = [
        Part { title: "Instances", entries: sets.collect() },
        Part { title: "Solvers", entries: solvers.collect() },
        Part { title: "Levels", entries: bins.collect() },
        Part {
            title: "Tests",
            entries: spec.tests.iter().map(|test| (test.name.clone(), self::test(test))).collect(),
        },
        Part {
            title: "Rules for the verdicts",
            entries: spec.claims.iter().map(|claim| (claim.id.clone(), rule(claim))).collect(),
        },
    ];
    parts.into_iter().filter(|part| !part.entries.is_empty()).collect()
}

fn plain(json: &Json) -> String {
    match json {
        Json::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(", "),
        other => Value::from(other.clone()).to_string(),
    }
}

fn clause(lead: &str, text: Option<String>) -> String {
    text.filter(|text| !text.is_empty()).map_or(String::new(), |text| format!("{lead}{text}"))
}

fn instance_set(set: &InstanceSet) -> String {
    let derived: Vec<String> =
        set.derive.iter().map(|(name, text)| format!("{name} = {}", text.text())).collect();
    let derived = clause("; ", Some(derived.join(", ")));
    let count = set.count.map(|count| Value::from(count).rounded());
    if set.files.is_some() {
        let first = clause(", at most ", count);
        return format!(
            "Read from {}{}{first}{derived}.",
            listed(&set.files).join(", "),
            clause(" where ", set.filter.clone())
        );
    }
    let swept: Vec<String> =
        set.sweep.iter().map(|(name, values)| format!("{name} in {}", plain(values))).collect();
    let holes = set.holes.clone().unwrap_or_default();
    let givens = holes.givens.as_ref().map_or("minimal".to_owned(), Scalar::text);
    format!(
        "{} puzzles of {}{}{derived}. Each comes from its own random grid. Givens: {givens}{}{}. {}{}",
        count.unwrap_or_default(),
        listed(&set.layout).join(", and as many of "),
        clause(" for each ", Some(swept.join(" and "))),
        clause(", of which in shared cells: ", holes.shared_givens.as_ref().map(Scalar::text)),
        if holes.shared_cells == Some(SharedCells::Apart) {
            ", with the copies of a shared cell treated apart"
        } else {
            ""
        },
        if holes.unique == Some(false) {
            "Solutions need not be unique."
        } else {
            "Every solution is unique."
        },
        clause(
            " Ratings run from ",
            set.rating.as_ref().map(|[low, high]| format!("{} to {}.", low.text(), high.text()))
        ),
    )
}

fn test(test: &TestSpec) -> String {
    let json = to_json(test);
    let keys = [
        ("y", " of "),
        ("x", " against "),
        ("between", " between the levels of "),
        ("against", ", each against "),
        ("covariates", ", holding equal "),
        ("model", ", model "),
        ("for_each", ", for each "),
        ("from", ", on "),
        ("where", ", where "),
    ];
    let clauses: String =
        keys.iter().map(|(key, lead)| clause(lead, json.get(key).map(plain))).collect();
    format!("{}{clauses}.", plain(&json["kind"]))
}

fn rule(claim: &ClaimSpec) -> String {
    let fails = claim.fails_if.as_ref().map_or("otherwise".to_owned(), |rule| format!("if {rule}"));
    format!(
        "In {}{}: holds if {}; fails {fails}.",
        claim.from,
        clause(", where ", claim.filter.clone()),
        claim.holds_if.trim()
    )
}

pub fn provenance(spec: &Spec, manifest: &Manifest) -> Vec<Entry> {
    let mut entries = vec![
        (
            "Program".to_owned(),
            format!(
                "dokulab {}, results format {}",
                manifest.program_version, manifest.format_version
            ),
        ),
        ("Seed".to_owned(), spec.seed.to_string()),
    ];
    let only = [Origin { machine: manifest.machine.clone(), runs: manifest.planned_runs }];
    for Origin { machine, runs } in
        if manifest.machines.is_empty() { &only[..] } else { &manifest.machines }
    {
        let share = if manifest.machines.len() > 1 {
            format!(": {} runs", Value::from(*runs).rounded())
        } else {
            String::new()
        };
        entries.push((
            "Machine".to_owned(),
            format!(
                "{}, {}, {} cores, {} jobs{share}",
                machine.processor, machine.system, machine.cores, machine.jobs
            ),
        ));
    }
    let roles = manifest.roles.as_ref().filter(|_| manifest.analysed.is_some());
    entries.extend(roles.map(|schema| ("Columns".to_owned(), describe(schema))));
    let foreign = manifest.solvers.iter().filter(|solver| solver.config.is_program());
    entries.extend(foreign.map(|solver| {
        (solver.label.clone(), format!("program fingerprint {}", solver.config.version))
    }));
    entries.extend(
        manifest
            .inputs
            .iter()
            .take(20)
            .map(|(path, hash)| (path.clone(), format!("SHA-256 {hash}"))),
    );
    entries.extend(
        (manifest.inputs.len() > 20)
            .then(|| ("Other inputs".to_owned(), "listed in manifest.json".to_owned())),
    );
    entries
}
