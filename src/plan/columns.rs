//! The names and the roles of the columns that a plan's runs have.

use indexmap::IndexSet;

use super::configs::Contender;
use super::factors::Factors;
use super::sources::sources;
use crate::error::{Error, Result, Under};
use crate::spec::{InstanceSet, Spec};
use crate::table::roles::is_timed;
use crate::table::{Field, Order, Role, Schema};
use crate::value::Value;

/// The columns that do not depend on the spec, with their units. What describes the formula is
/// exact even when a run is cut short, and so is no cost.
const FIXED: [(&str, Role, Option<&str>); 22] = [
    ("set", Role::Instance, None),
    ("instance", Role::Instance, None),
    ("layout", Role::Property, None),
    ("puzzle", Role::Property, None),
    ("solution", Role::Property, None),
    ("givens", Role::Property, Some("givens")),
    ("cells", Role::Property, Some("cells")),
    ("solver", Role::Factor, None),
    ("repetition", Role::Repetition, None),
    ("seed", Role::Repetition, None),
    ("status", Role::Status, None),
    ("seconds", Role::Cost, Some(SECONDS)),
    ("cpu_seconds", Role::Cost, Some(SECONDS)),
    ("encode_seconds", Role::Quantity, Some(SECONDS)),
    ("variables", Role::Quantity, Some("variables")),
    ("clauses", Role::Quantity, Some("clauses")),
    ("literals_per_clause", Role::Quantity, None),
    ("correct_share", Role::Quantity, None),
    ("config", Role::Factor, None),
    ("note", Role::Note, None),
    ("step", Role::Factor, None),
    ("value", Role::Quantity, None),
];
const SECONDS: &str = "seconds";

/// These are there only when they have something to say, and yield to a user's column of their name.
pub const PEAK_MEMORY: &str = "peak_memory_mb";
pub const CPU_MODEL: &str = "cpu_model";

fn is_fixed(name: &str) -> bool {
    FIXED.iter().any(|column| column.0 == name)
}

/// The meaning of the columns `names`, in runs that followed `spec` and `contenders`.
pub fn schema<'a>(
    names: impl IntoIterator<Item = &'a str>,
    spec: &Spec,
    contenders: &[Contender],
) -> Schema {
    let (counters, options) = (counter_names(contenders), option_names(contenders));
    let field = |name: &str| {
        let mut field = Field {
            order: Order::Plan,
            label: spec.labels.get(name).cloned(),
            ..Field::new(name, Role::Property)
        };
        let lacks = |contender: &&Contender| {
            let is_measured =
                is_fixed(name) || (name == PEAK_MEMORY && contender.config.measures_memory());
            !is_measured && !contender.config.counters.iter().any(|own| own == name)
        };
        if let Some(&(_, role, unit)) = FIXED.iter().find(|column| column.0 == name) {
            (field.role, field.unit, field.timed) =
                (role, unit.map(str::to_owned), unit == Some(SECONDS));
        } else if counters.contains(name) {
            (field.role, field.unit, field.timed) =
                (Role::Cost, Some(name.replace('_', " ")), is_timed(name));
        } else if options.iter().any(|option| option.1 == name) {
            field.role = Role::Factor;
        } else if name == PEAK_MEMORY {
            (field.role, field.unit) = (Role::Cost, Some("MB".into()));
        } else if name == CPU_MODEL {
            field.role = Role::Machine;
        } else if !spec
            .instances
            .iter()
            .any(|set| set.sweep.contains_key(name) || set.derive.contains_key(name))
        {
            field.order = Order::Rows;
        }
        if matches!(field.role, Role::Instance | Role::Property) {
            field.sources = sources(name, spec);
            field.share_of = field
                .sources
                .iter()
                .chain([&field.name])
                .any(|source| source == "givens")
                .then(|| "cells".into());
        }
        field.lacking = (field.role == Role::Cost)
            .then(|| contenders.iter().filter(lacks).map(|one| one.label.clone()).collect());
        field
    };
    Schema { fields: names.into_iter().map(field).collect(), ..Schema::default() }
}

pub fn counter_names(contenders: &[Contender]) -> IndexSet<&str> {
    contenders.iter().flat_map(|contender| &contender.config.counters).map(String::as_str).collect()
}

/// Each option that gets a column, with the column's name: `max_tries` beside the counter `tries`.
pub fn option_names(contenders: &[Contender]) -> Vec<(&str, String)> {
    let counters = counter_names(contenders);
    let options: IndexSet<&str> = contenders
        .iter()
        .flat_map(|contender| &contender.config.shown)
        .map(String::as_str)
        .collect();
    options
        .into_iter()
        .map(|key| {
            (key, if counters.contains(key) { format!("max_{key}") } else { key.to_owned() })
        })
        .collect()
}

pub fn check_counters(contenders: &[Contender]) -> Result<()> {
    let options = option_names(contenders);
    for contender in contenders {
        if let Some(name) = contender.config.shown.iter().find(|name| is_fixed(name)) {
            let error =
                Error::input(format!("a parameter cannot be called `{name}`: another column is"));
            return Err(error.under(name).under("params")).under_item("solvers", contender.entry);
        }
        if let Some(name) = contender
            .config
            .counters
            .iter()
            .find(|n| is_fixed(n) || options.iter().any(|o| o.1 == **n))
        {
            let error =
                Error::input(format!("a counter cannot be called `{name}`: another column is"));
            return Err(error).under_item("solvers", contender.entry);
        }
    }
    Ok(())
}

/// Keeps factors from taking another column's name. A file's column gets the prefix `input_`, and
/// a swept `givens` becomes `target_givens`; any other clash is the spec's to settle.
pub fn name_factors(
    factors: Factors,
    set: &InstanceSet,
    rated: bool,
    contenders: &[Contender],
) -> Result<Factors> {
    let (counters, options) = (counter_names(contenders), option_names(contenders));
    let is_taken = |name: &str| {
        is_fixed(name)
            || (rated && name == "rating")
            || counters.contains(name)
            || options.iter().any(|option| option.1 == name)
    };
    let own: Vec<String> = factors.keys().cloned().collect();
    let rename = |(mut name, values): (String, Vec<Value>)| {
        let key =
            [("sweep", set.sweep.contains_key(&name)), ("derive", set.derive.contains_key(&name))]
                .into_iter()
                .find(|k| k.1);
        if let (Some((key, _)), true) = (key, is_taken(&name) && name != "givens") {
            return Err(Error::input(format!(
                "a factor cannot be called `{name}`: another column is"
            ))
            .under(name)
            .under(key));
        }
        if is_taken(&name) {
            while is_taken(&name) || own.contains(&name) {
                name = format!("{}_{name}", if key.is_some() { "target" } else { "input" });
            }
        }
        Ok((name, values))
    };
    factors.into_iter().map(rename).collect()
}
