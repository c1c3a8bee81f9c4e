//! Which figure goes with a claim.

use std::collections::HashMap;
use std::sync::LazyLock;

use regex::Regex;
use serde_json::json;

use crate::analysis::{Analysis, Claim};
use crate::error::{Error, Result, Under};
use crate::formats::atomic::file_stem;
use crate::formats::yaml;
use crate::spec::{ClaimSpec, FigureSpec, Spec, listed};

/// More rows than this make no readable list of estimates.
const MOST_ROWS: usize = 40;

/// The `column == "value"` and `column != "value"` of a condition.
fn conditions(filter: Option<&String>) -> Vec<(&str, bool, &str)> {
    static PATTERN: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(\w+)\s*([=!])=\s*["']([^"']*)["']"#).expect("the pattern is well formed")
    });
    let found = filter.into_iter().flat_map(|filter| PATTERN.captures_iter(filter));
    found
        .map(|found| found.extract().1)
        .map(|[column, sign, value]| (column, sign == "=", value))
        .collect()
}

/// How well a figure shows what a claim is about. `None` if it shows other measures or other groups.
fn fitness(figure: &FigureSpec, spec: &Spec, stated: &ClaimSpec, claim: &Claim) -> Option<usize> {
    let test = spec.tests.iter().find(|test| test.name == stated.from);
    let table = spec.tables.iter().find(|table| table.name == stated.from);
    let filters = [
        stated.filter.as_ref(),
        test.and_then(|test| test.filter.as_ref()),
        table.and_then(|table| table.filter.as_ref()),
    ];
    let equal = filters
        .into_iter()
        .flat_map(conditions)
        .filter(|condition| condition.1)
        .map(|(column, _, value)| (column, value));
    let about: HashMap<&str, &str> =
        claim.about.iter().map(|(column, value)| (&**column, &**value)).chain(equal).collect();
    let own = conditions(figure.filter.as_ref());
    own.iter()
        .all(|(column, is_equal, value)| {
            about.get(column).is_none_or(|own| (own == value) == *is_equal)
        })
        .then_some(())?;
    let narrowed =
        own.iter().filter(|condition| condition.1 && about.contains_key(condition.0)).count();
    let measure = about.get("measure").copied().or(stated.measured.as_deref())?;
    let shows_measure = listed(&figure.y).iter().chain(&figure.value).any(|name| name == measure);
    if figure.from.as_ref() == Some(&stated.from) {
        return (test.is_some() || shows_measure).then_some(10 + narrowed);
    }
    let test = test.filter(|test| test.from == figure.from && shows_measure)?;
    let (on_x, elsewhere) =
        (|name: &String| figure.x.as_ref() == Some(name), [&figure.color, &figure.between]);
    let is_drawn =
        |name: &String| on_x(name) || elsewhere.iter().any(|own| own.as_ref() == Some(name));
    (test.x.iter().all(on_x) && listed(&test.between).iter().all(is_drawn)).then_some(1 + narrowed)
}

/// For each claim, its place among the spec's figures. A claim that none suits gets one of its own
/// estimates, unless it rests on one bare number.
pub fn assign(spec: &mut Spec, analysis: &Analysis) -> Result<Vec<Option<usize>>> {
    let mut added: Vec<FigureSpec> = Vec::new();
    let mut place = |(index, (stated, claim)): (usize, (&ClaimSpec, &Claim))| {
        let names = || spec.figures.iter().map(|figure| &figure.name);
        if let Some(name) = &stated.figure {
            let found = names()
                .position(|own| own == name)
                .ok_or_else(|| Error::unknown("figure", name, names()));
            return found.map(Some).under("figure").under_item("claims", index);
        }
        let scored = spec
            .figures
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(at, figure)| Some((at, fitness(figure, spec, stated, claim)?)));
        if let Some((at, _)) = scored.max_by_key(|scored| scored.1) {
            return Ok(Some(at));
        }
        let name = format!("claim_{}", stated.id);
        let is_taken = names().any(|own| file_stem(own).eq_ignore_ascii_case(&file_stem(&name)));
        if is_taken
            || claim.cases > MOST_ROWS
            || claim.measured.is_none()
            || (claim.cases < 2 && claim.interval.is_none())
        {
            return Ok(None);
        }
        let y = stated.measured.as_deref().unwrap_or("estimate");
        added.push(yaml::typed(&json!({ "name": name, "kind": "estimates", "caption": "The figures to which the rule is applied.", "from": stated.from, "where": stated.filter, "y": y }))?);
        Ok(Some(spec.figures.len() + added.len() - 1))
    };
    let places = spec
        .claims
        .iter()
        .zip(&analysis.claims)
        .enumerate()
        .map(&mut place)
        .collect::<Result<_>>()?;
    spec.figures.extend(added);
    Ok(places)
}
