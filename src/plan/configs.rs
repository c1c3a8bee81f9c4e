//! The `solvers` of a spec, with their sweeps expanded.

use std::collections::HashSet;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::error::{Error, Result, Under, refuse};
use crate::sat::encodings;
use crate::solvers::{Config, Engine, Registry, Stated};
use crate::spec::{SolverSpec, Spec, listed, sweep};
use crate::value::Value;

const MAX_CONFIGS: usize = 10_000;
const MAX_REPETITIONS: u32 = 1_000_000;
/// Options whose lists and maps are values, not sweeps.
const STRUCTURED: [&str; 6] =
    ["command", "patterns", "counters", "params", "depends_on", "version"];

/// One solver configuration, and where and how often it runs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contender {
    /// The value of the `config` column, which no other contender on the same set has.
    pub label: String,
    #[serde(flatten)]
    pub config: Config,
    pub sets: Vec<String>,
    pub repetitions: u32,
    /// Its place among the spec's `solvers`.
    pub entry: usize,
}

pub fn expand(
    spec: &Spec,
    registry: &Registry,
    folder: &Path,
) -> Result<(Vec<Contender>, Vec<Engine>)> {
    if spec.solvers.is_empty() {
        return Err(Error::input("the spec has no `solvers`")
            .help("a spec with only an analysis is for `dokulab analyze`"));
    }
    let (mut all, encodings) = (Vec::new(), encodings(&spec.encodings)?);
    let build = |name: &str, stated: &Stated| registry.engine(name, stated, folder, &encodings);
    for (entry, solver) in spec.solvers.iter().enumerate() {
        expand_entry(spec, solver, entry, &build, &mut all).under_item("solvers", entry)?;
    }
    let (mut contenders, engines): (Vec<Contender>, Vec<Engine>) = all.into_iter().unzip();
    // Entries with no name that would share a label are told apart by their options.
    let mut seen = HashSet::new();
    let repeated: HashSet<String> = contenders
        .iter()
        .map(|c| c.label.clone())
        .filter(|label| !seen.insert(label.clone()))
        .collect();
    for contender in contenders
        .iter_mut()
        .filter(|c| repeated.contains(&c.label) && spec.solvers[c.entry].name.is_none())
    {
        contender.label =
            format!("{} {}", contender.config.identity, contender.config.limits).trim().to_owned();
    }
    let (mut labels, mut runs) = (HashSet::new(), HashSet::new());
    for Contender { label, config, sets, entry, .. } in &contenders {
        let fault = if !sets
            .iter()
            .all(|set| runs.insert((set, &config.identity, &config.limits, &config.version)))
        {
            Error::input(format!("`{label}` repeats an earlier configuration"))
                .help("use `repetitions` to run one twice")
        } else if !sets.iter().all(|set| labels.insert((set, label))) {
            Error::input(format!("two configurations are called `{label}`"))
                .help("give each its own `name`")
        } else {
            continue;
        };
        return Err(fault).under_item("solvers", *entry);
    }
    Ok((contenders, engines))
}

fn expand_entry(
    spec: &Spec,
    solver: &SolverSpec,
    entry: usize,
    build: &impl Fn(&str, &Stated) -> Result<Engine>,
    all: &mut Vec<(Contender, Engine)>,
) -> Result<()> {
    let set_names = || spec.instances.iter().map(|set| set.name.clone());
    if let Some(unknown) =
        listed(&solver.sets).iter().find(|name| !set_names().any(|known| known == **name))
    {
        return Err(Error::unknown("instance set", unknown, set_names()).under("sets"));
    }
    let sets: Vec<String> = set_names()
        .filter(|name| solver.sets.is_none() || listed(&solver.sets).contains(name))
        .collect();
    let repetitions = solver.repetitions.or(spec.repetitions).unwrap_or(1);
    if !(1..=MAX_REPETITIONS).contains(&repetitions) {
        return Err(Error::input(format!("`repetitions` must be from 1 to {MAX_REPETITIONS}"))
            .under("repetitions"));
    }
    let mut stated = solver.options.clone();
    for (key, default) in
        [("budget", spec.budget.map(Json::from)), ("timeout", spec.timeout.map(Json::from))]
    {
        stated.extend(
            default.filter(|_| !stated.contains_key(key)).map(|value| (key.to_owned(), value)),
        );
    }
    // Each option that may be swept, or else each parameter, with its values.
    let mut swept: Vec<(&str, bool, Vec<Json>)> = Vec::new();
    let options = stated.clone();
    for (key, json) in
        options.iter().filter(|(key, json)| !STRUCTURED.contains(&key.as_str()) && !json.is_null())
    {
        swept.push((key, false, sweep::values(json).under(key)?));
    }
    for (name, json) in options.get("params").and_then(Json::as_object).into_iter().flatten() {
        swept.push((name, true, sweep::values(json).under(name).under("params")?));
    }
    let combinations =
        sweep::combinations(&swept.iter().map(|one| one.2.len()).collect::<Vec<_>>())?;
    if all.len() + combinations.len() > MAX_CONFIGS {
        refuse!("the spec has more than the limit of {MAX_CONFIGS} solver configurations");
    }
    for combination in combinations {
        let mut label = solver.name.clone().unwrap_or_else(|| solver.solver.clone());
        for (&(key, is_param, ref values), index) in swept.iter().zip(combination) {
            let place = if is_param { &mut stated["params"][key] } else { &mut stated[key] };
            place.clone_from(&values[index]);
            if values.len() > 1 {
                label += &format!(" {key}={}", Value::from(values[index].clone()));
            }
        }
        let engine = build(&solver.solver, &stated)?;
        all.push((
            Contender {
                label,
                config: engine.config.clone(),
                sets: sets.clone(),
                repetitions,
                entry,
            },
            engine,
        ));
    }
    Ok(())
}
