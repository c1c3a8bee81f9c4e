//! What each property of a plan's instances is made from, so that none is taken for a confound of
//! its own source.

use super::generated::used_factors;
use crate::spec::{InstanceSet, Spec, to_json};
use crate::table::Expression;
use crate::table::roles::kin;

/// The other columns that the column `name` only restates, in whole or in part.
pub fn sources(name: &str, spec: &Spec) -> Vec<String> {
    let mut sources = Vec::from_iter(kin(name).map(str::to_owned));
    match name {
        "cells" => sources.push("layout".into()),
        "set" => {
            let differ_in = |key: &str| {
                spec.instances
                    .windows(2)
                    .any(|sets| to_json(&sets[0])[key] != to_json(&sets[1])[key])
            };
            let only_in_holes = !["layout", "files", "rating"].into_iter().any(differ_in);
            sources
                .push(if only_in_holes && differ_in("holes") { "givens" } else { "layout" }.into());
        }
        _ => {}
    }
    for set in &spec.instances {
        let name = name
            .strip_prefix("target_")
            .filter(|name| set.sweep.contains_key(*name))
            .unwrap_or(name);
        for root in roots(name, set) {
            let acts_on = |key| used_factors(set, &[key]).contains(&root.as_str());
            // A factor that shapes the layout is about that. Any effect on the givens is a side effect.
            let effect = [("layout", "layout"), ("rating", "rating"), ("holes", "givens")]
                .into_iter()
                .find(|effect| acts_on(effect.0));
            sources.extend(effect.map(|effect| effect.1.to_owned()));
            sources.push(root);
        }
    }
    sources.retain(|source| source != name);
    sources.sort_unstable();
    sources.dedup();
    sources
}

/// The factors or columns from which `name` is derived in this set, or else itself.
fn roots(name: &str, set: &InstanceSet) -> Vec<String> {
    let mut roots = vec![name.to_owned()];
    for (derived, text) in set.derive.iter().rev() {
        if roots.contains(derived) {
            roots.extend(
                Expression::parse(&text.text())
                    .map_or(Vec::new(), |parsed| parsed.variables().to_vec()),
            );
        }
    }
    roots
}
