//! The analysis of a spec that states none: a comparison of the solvers on each set.
//!
//! It is made of the spec's own keys, so that it can be printed and edited.

use serde_json::{Value as Json, json};

use crate::error::Result;
use crate::formats::yaml;
use crate::spec::{Spec, listed};
use crate::table::{Column, Role, Table, words};
use crate::value::Value;

/// With more configurations than this, pairs and curves are too many to read.
const MOST_COMPARED: usize = 30;
const MOST_PANELS: usize = 12;
const LIMIT_NAMES: [&str; 4] = ["timeout", "time_limit", "timelimit", "cutoff"];

/// A column's name as an expression can use it.
fn spoken(column: &Column) -> String {
    let name = words(column.name()).join("_");
    if name.starts_with(char::is_alphabetic) { name } else { column.name().to_owned() }
}

fn count(runs: &Table, columns: &[Column]) -> Result<usize> {
    Ok(runs.numbering(columns)?.count)
}

/// What the comparison needs to know of a table of runs.
struct Design {
    /// The table that has the column `solver`, and its definition if that is not `runs`.
    from: &'static str,
    tables: Vec<Json>,
    sets: Vec<String>,
    instance: Vec<String>,
    /// None if there is only one configuration, and nothing names it.
    solver: Option<String>,
    solvers: usize,
    cost: Option<String>,
    /// The arguments of `par2`, and what must be said of them.
    par2: Option<(String, String)>,
    has_status: bool,
}

/// The limit is a column or, in a table from elsewhere, the least time at which a run was stopped.
fn par2(runs: &Table, cost: &Column) -> Option<(String, String)> {
    let is_limit =
        |column: &&Column| !column.is_text() && column.values().all(|value| !value.is_missing());
    let names = if cost.field.timed { &LIMIT_NAMES[..] } else { &["budget"] };
    if let Some(limit) = names.iter().filter_map(|name| runs.find(name)).find(is_limit) {
        return Some((format!("{}, {}", spoken(cost), spoken(limit)), String::new()));
    }
    let spent = |row: usize| cost.value(row).as_f64();
    let answered = (0..runs.height())
        .filter(|&row| runs.tally(row).unanswered() == 0)
        .filter_map(spent)
        .fold(0.0, f64::max);
    let stopped = (0..runs.height()).filter(|&row| runs.tally(row).censored > 0).filter_map(spent);
    let limit = stopped
        .filter(|&spent| spent >= answered && spent.is_finite())
        .reduce(f64::min)
        .filter(|_| runs.find("cpu_seconds").is_none())?;
    Some((
        format!("{}, {limit}", spoken(cost)),
        format!(" The limit is taken to be {limit}, where runs were first stopped."),
    ))
}

impl Design {
    fn of(runs: &Table) -> Result<Self> {
        let instance: Vec<String> =
            runs.with_role(Role::Instance).iter().map(|column| column.name().to_owned()).collect();
        let factors = runs.with_role(Role::Factor);
        let (solvers, mut tables, mut from) = (count(runs, &factors)?, Vec::new(), "runs");
        let names_all = |column: &&Column| {
            count(runs, std::slice::from_ref(column)).is_ok_and(|own| own == solvers)
        };
        let named = runs
            .find("config")
            .filter(|column| column.field.role == Role::Factor)
            .or(factors.iter().find(names_all));
        let mut solver = named.map(|column| column.name().to_owned());
        if solver.is_none() && solvers > 1 {
            let is_full = |column: &&Column| {
                column.varies() && column.values().all(|value| !value.is_missing())
            };
            let parts: Vec<String> = factors.iter().filter(is_full).map(spoken).collect();
            tables.push(json!({ "name": "labelled", "hidden": true, "derive": { "configuration": parts.join(" ~ ' ' ~ ") } }));
            (solver, from) = (Some("configuration".into()), "labelled");
        }
        let costs: Vec<Column> =
            runs.with_role(Role::Cost).into_iter().filter(|cost| !cost.is_text()).collect();
        let cost = costs.iter().find(|cost| cost.field.timed).or(costs.first());
        Ok(Self {
            from,
            tables,
            sets: instance[..instance.len().saturating_sub(1)].to_vec(),
            instance,
            solver,
            solvers,
            par2: cost.and_then(|cost| par2(runs, cost)),
            cost: cost.map(spoken),
            has_status: runs.answered().is_some(),
        })
    }

    fn by(&self, first: &[String]) -> Vec<String> {
        first.iter().chain(&self.solver).cloned().collect()
    }

    /// The name and the aggregate of the score that charges for runs without an answer.
    fn score(&self, cost: &str) -> (&'static str, String) {
        self.par2
            .as_ref()
            .map_or(("mean", format!("mean({cost})")), |par2| ("par2", format!("par2({})", par2.0)))
    }

    fn summary(&self) -> Json {
        let mut columns =
            json!({ "answered": if self.has_status { "sum(answered)" } else { "count()" } });
        let mut caption = "The runs that gave a right answer.".to_owned();
        if let Some(cost) = &self.cost {
            let (name, score) = self.score(cost);
            (columns[name], columns["median"]) = (score.into(), format!("median({cost})").into());
            caption += &match &self.par2 {
                Some(par2) => format!(
                    " Costs are in {cost}. PAR-2 is their mean, with a run that gave no answer at twice its limit.{}",
                    par2.1
                ),
                None => format!(
                    " Costs are in {cost}. PAR-2 needs a limit for every run, so the plain mean stands in for it."
                ),
            };
        }
        json!({ "name": "summary", "caption": caption, "from": self.from, "by": self.by(&self.sets), "columns": columns })
    }

    /// The virtual best solver, and the instances that only one solver answers.
    fn portfolio(&self, solver: &str, cost: &str) -> Vec<Json> {
        let ((name, score), answered) =
            (self.score(cost), if self.has_status { "answered" } else { "1" });
        vec![
            json!({ "name": "by_instance", "hidden": true, "from": self.from, "by": self.by(&self.instance),
                "columns": { "score": score, "cost": format!("mean({cost})"), "has_answer": format!("max({answered})") } }),
            json!({ "name": "best_by_instance", "hidden": true, "from": "by_instance", "by": self.instance,
                "columns": { "score": "min(score)", "cost": "min(cost)", "has_answer": "max(has_answer)", "answered_by": format!("which({solver}, has_answer)") } }),
            json!({ "name": "virtual_best", "caption": "The virtual best solver, which takes the best of them all on each instance.",
                "from": "best_by_instance", "by": self.sets,
                "columns": { "instances": "count()", "answered": "sum(has_answer)", name: "mean(score)", "median": "median(cost)" } }),
            json!({ "name": "only_one_answers", "caption": "The instances that only one solver answers, beside those that several or none do.",
                "from": "best_by_instance", "by": ([&self.sets[..], &["answered_by".into()]].concat()), "columns": { "instances": "count()" } }),
        ]
    }

    fn tests(&self, solver: &str, cost: &str) -> Vec<Json> {
        let test = |name: &str, kind: &str, caption: &str| json!({ "name": name, "kind": kind, "caption": caption, "from": self.from, "for_each": self.sets, "y": cost, "between": solver });
        if self.instance.is_empty() {
            return vec![test(
                "superiority",
                "mann_whitney",
                "No column names the instances, so the runs are compared as independent.",
            )];
        }
        vec![
            test(
                "ratios",
                "ratio",
                "The first's cost over the second's: the geometric mean over the instances.",
            ),
            test(
                "wins",
                "sign",
                "How often the first has the lower cost. This stays decisive when runs give no answer.",
            ),
        ]
    }

    /// `factor` is swept in the sets or in the solvers that `filter` keeps.
    fn against(
        &self,
        factor: &Column,
        cost: &str,
        filter: Option<String>,
        colour: Option<&String>,
    ) -> [Json; 2] {
        let name = format!("by_{}", words(factor.name()).join("_"));
        let mut by: Vec<String> = self.sets.iter().chain(colour).cloned().collect();
        by.push(factor.name().to_owned());
        let caption = format!("The median cost against {}.", factor.name());
        [
            json!({ "name": name, "caption": caption, "from": self.from, "where": filter, "by": by, "columns": { cost: format!("median({cost})") } }),
            json!({ "name": name, "caption": caption, "kind": if factor.is_text() { "bar" } else { "line" }, "from": name,
                "facet": self.sets, "x": factor.name(), "y": cost, "y_scale": "log", "color": colour }),
        ]
    }
}

/// `column in [...]`, unless those are all of the values.
fn among(column: &str, values: Vec<&String>, all: usize) -> Option<String> {
    (values.len() < all).then(|| format!("{column} in {}", json!(values)))
}

/// The table and the figure for each factor that is swept.
fn sweeps(spec: &Spec, runs: &Table, design: &Design, cost: &str) -> Result<Vec<[Json; 2]>> {
    let is_own =
        !spec.instances.is_empty() && runs.find("config").is_some() && runs.find("set").is_some();
    let mut found = Vec::new();
    for column in runs.with_role(Role::Property) {
        let sweeps = |set: &&crate::spec::InstanceSet| match column.name() {
            "layout" => listed(&set.layout).len() > 1,
            name => {
                set.sweep.contains_key(name)
                    || (name == "target_givens" && set.sweep.contains_key("givens"))
            }
        };
        let sets: Vec<&String> =
            spec.instances.iter().filter(sweeps).map(|set| &set.name).collect();
        let values = count(runs, std::slice::from_ref(&column))?;
        let is_planned = (2..=MOST_COMPARED).contains(&values)
            && 2 * values <= count(runs, &runs.with_role(Role::Instance))?;
        if if is_own { !sets.is_empty() } else { is_planned } {
            let filter = among("set", sets, spec.instances.len()).filter(|_| is_own);
            found.push(design.against(&column, cost, filter, design.solver.as_ref()));
        }
    }
    let factors = runs.with_role(Role::Factor);
    for option in factors.iter().filter(|column| !column.is_text() && column.varies()) {
        // A line for each setting of the others, if one column tells those apart.
        let others: Vec<Column> = factors
            .iter()
            .filter(|other| {
                other.name() != option.name() && Some(other.name()) != design.solver.as_deref()
            })
            .cloned()
            .collect();
        let has_option = runs.keep(&Vec::from_iter(
            (0..runs.height()).filter(|&row| option.value(row) != Value::Missing),
        ))?;
        let others = has_option
            .select(&Vec::from_iter(others.iter().map(|other| other.name().to_owned())))?;
        let (lines, points) = (
            count(&has_option, &others)?,
            count(&has_option, &has_option.with_role(Role::Factor))?,
        );
        let colour = others.iter().find(|other| {
            count(&has_option, std::slice::from_ref(other)).is_ok_and(|own| own == lines)
        });
        if points > lines && (lines == 1 || colour.is_some()) {
            let filter = (has_option.height() < runs.height())
                .then(|| format!("{0} == {0}", spoken(option)));
            found.push(design.against(
                option,
                cost,
                filter,
                colour.map(|column| column.name().to_owned()).as_ref(),
            ));
        }
    }
    Ok(found)
}

/// Without what goes without saying.
fn pruned(mut parts: Vec<Json>) -> Json {
    for part in parts.iter_mut().filter_map(Json::as_object_mut) {
        part.retain(|key, value| {
            !value.is_null() && *value != json!([]) && (key != "from" || value != "runs")
        });
    }
    parts.into()
}

/// The keys `tables`, `tests` and `figures`.
pub fn analysis(spec: &Spec, runs: &Table) -> Result<Json> {
    let design = Design::of(runs)?;
    let (mut tables, mut tests, mut figures) = (design.tables.clone(), Vec::new(), Vec::new());
    tables.push(design.summary());
    if let (Some(cost), ..=MOST_COMPARED) = (&design.cost, design.solvers) {
        if let Some(solver) = design.solver.as_ref().filter(|_| design.solvers > 1) {
            tables.extend(
                design.portfolio(solver, cost).into_iter().filter(|_| !design.instance.is_empty()),
            );
            tests = design.tests(solver, cost);
        }
        if count(runs, &runs.select(&design.sets)?)? <= MOST_PANELS {
            figures.push(json!({ "name": "cactus", "caption": "The runs in order of cost: lower and further right is better.",
                "kind": "cactus", "from": design.from, "facet": design.sets, "y": cost, "y_scale": "log", "color": design.solver }));
            for [table, figure] in sweeps(spec, runs, &design, cost)? {
                tables.push(table);
                figures.push(figure);
            }
        }
    }
    Ok(json!({ "tables": pruned(tables), "tests": pruned(tests), "figures": pruned(figures) }))
}

/// `spec` with that analysis, if it has none of its own.
pub fn completed(spec: &Spec, runs: &Table) -> Result<Option<Spec>> {
    if !(spec.tables.is_empty()
        && spec.tests.is_empty()
        && spec.figures.is_empty()
        && spec.claims.is_empty())
    {
        return Ok(None);
    }
    let Spec { tables, tests, figures, .. } = yaml::typed(&analysis(spec, runs)?)?;
    Ok(Some(Spec { tables, tests, figures, ..spec.clone() }))
}
