//! Instance sets that are generated: one point for each combination of the sweep.

use std::path::Path;
use std::sync::Arc;

use super::factors::Factors;
use crate::error::{Error, Result, Under, refuse};
use crate::formats::layouts::Layouts;
use crate::generate::{Givens, Holes, Recipe};
use crate::puzzle::Layout;
use crate::spec::{HolesSpec, InstanceSet, Scalar, SharedCells, listed, sweep, to_json};
use crate::table::{Expression, is_alike};
use crate::value::Value;

pub struct Point {
    /// The swept values, as `m=1 n=2 `.
    pub label: String,
    pub layout: Arc<Layout>,
    pub recipe: Recipe,
}

pub struct Generated {
    pub points: Vec<Point>,
    /// Puzzles for each point.
    pub count: usize,
    /// Whether the layout is part of each instance's name.
    pub names_layout: bool,
}

pub fn plan(set: &InstanceSet, layouts: &Layouts, folder: &Path) -> Result<(Generated, Factors)> {
    let for_files = ["where", "fill", "column", "alphabet", "decimal", "text_encoding"];
    if let Some(key) = for_files.iter().find(|key| to_json(set).get(key).is_some()) {
        return Err(Error::input(format!("`{key}` applies only to a set with `files`")).under(key));
    }
    let (templates, Some(count @ 1..)) = (listed(&set.layout), set.count) else {
        return Err(Error::input("a generated set needs a `count` from 1").under("count"));
    };
    if templates.is_empty() {
        refuse!("an instance set needs `files`, or a `layout` to generate");
    }
    let swept = set.sweep.iter().map(|(name, json)| sweep::values(json).under(name));
    let swept: Vec<Vec<_>> = swept.collect::<Result<_>>().under("sweep")?;
    let lengths: Vec<usize> = swept.iter().map(Vec::len).chain([templates.len()]).collect();
    let derived = set.derive.iter().map(|(name, text)| Expression::parse(&text.text()).under(name));
    let derived: Vec<Expression> = derived.collect::<Result<_>>().under("derive")?;
    if let Some(name) = set.derive.keys().find(|name| set.sweep.contains_key(*name)) {
        return Err(Error::input(format!("`{name}` is both swept and derived"))
            .under(name)
            .under("derive"));
    }

    let mut factors: Factors =
        set.sweep.keys().chain(set.derive.keys()).map(|name| (name.clone(), Vec::new())).collect();
    let mut points = Vec::new();
    for combination in sweep::combinations(&lengths).under("sweep")? {
        let chosen = swept
            .iter()
            .zip(&combination)
            .map(|(values, &index)| Value::from_json(&values[index]).unwrap_or_default());
        let mut scope = Scope(set.sweep.keys().map(String::as_str).zip(chosen).collect());
        let label = scope.0.iter().map(|(name, value)| format!("{name}={value} ")).collect();
        for (name, expression) in set.derive.keys().zip(&derived) {
            scope.0.push((name, scope.evaluate(expression).under(name).under("derive")?));
        }
        factors
            .values_mut()
            .zip(&scope.0)
            .for_each(|(column, (_, value))| column.push(value.clone()));
        let name = scope.fill(&templates[combination[swept.len()]]).under("layout")?;
        let layout = layouts.get(&name, folder).under("layout")?;
        scope.0.push(("cells", layout.cells().into()));
        let holes = scope
            .holes(&set.holes.clone().unwrap_or_default())
            .and_then(|holes| holes.check(&layout).map(|()| holes));
        let band = set.rating.as_ref().map(|ends| scope.band(ends)).transpose().under("rating")?;
        points.push(Point { label, layout, recipe: Recipe { holes: holes.under("holes")?, band } });
    }
    let mut seen = std::collections::HashSet::new();
    if let Some(point) =
        points.iter().find(|point| !seen.insert((&point.label, point.layout.fingerprint())))
    {
        return Err(
            Error::input(format!("`{}` is listed twice", point.layout.name())).under("layout")
        );
    }
    Ok((Generated { points, count, names_layout: templates.len() > 1 }, factors))
}

/// The swept factors on which these `keys` of a set depend, directly or through `derive`.
pub fn used_factors<'a>(set: &'a InstanceSet, keys: &[&str]) -> Vec<&'a str> {
    let variables = |text: &str| {
        Expression::parse(text).map_or(Vec::new(), |parsed| parsed.variables().to_vec())
    };
    let braced = |text: &str| -> Vec<String> {
        text.split('{')
            .skip(1)
            .filter_map(|rest| rest.split_once('}'))
            .flat_map(|part| variables(part.0))
            .collect()
    };
    let holes = set.holes.clone().unwrap_or_default();
    let expressions = [("holes", holes.givens), ("holes", holes.shared_givens)].into_iter();
    let expressions = expressions
        .chain(set.rating.clone().into_iter().flatten().map(|end| ("rating", Some(end))));
    let texts =
        expressions.filter(|part| keys.contains(&part.0)).filter_map(|part| Some(part.1?.text()));
    let mut used: Vec<String> =
        texts.flat_map(|text| [variables(&text), braced(&text)].concat()).collect();
    used.extend(
        listed(&set.layout)
            .iter()
            .filter(|_| keys.contains(&"layout"))
            .flat_map(|template| braced(template)),
    );
    let is_among = |used: &[String], name: &str| used.iter().any(|known| is_alike(known, name));
    for (name, text) in set.derive.iter().rev() {
        if is_among(&used, name) {
            used.extend(variables(&text.text()));
        }
    }
    set.sweep.keys().map(String::as_str).filter(|name| is_among(&used, name)).collect()
}

/// The swept factors on which no puzzle depends.
pub fn unused_factors(set: &InstanceSet) -> Vec<&str> {
    let used = used_factors(set, &["layout", "holes", "rating"]);
    set.sweep.keys().map(String::as_str).filter(|name| !used.contains(name)).collect()
}

/// The factors of one point.
struct Scope<'a>(Vec<(&'a str, Value)>);

impl Scope<'_> {
    fn evaluate(&self, expression: &Expression) -> Result<Value> {
        expression.evaluate_among(self.0.iter().map(|(name, value)| (*name, value)))
    }

    fn value(&self, text: &Scalar) -> Result<Value> {
        self.evaluate(&Expression::parse(&text.text())?)
    }

    /// Replaces each `{expression}` in `template` by its value.
    fn fill(&self, template: &str) -> Result<String> {
        let Some((before, rest)) = template.split_once('{') else { return Ok(template.to_owned()) };
        let Some((inside, after)) = rest.split_once('}') else {
            refuse!("a `{{` in `{template}` is never closed")
        };
        Ok(format!("{before}{}{}", self.evaluate(&Expression::parse(inside)?)?, self.fill(after)?))
    }

    fn holes(&self, spec: &HolesSpec) -> Result<Holes> {
        let givens = |text: &Scalar| match self.fill(&text.text())? {
            plain if plain.ends_with('%') || plain.parse::<Givens>().is_ok() => plain.parse(),
            expression => self.value(&Scalar::Text(expression))?.to_string().parse(),
        };
        let shared = |text: &Scalar| match self.value(text)? {
            Value::Int(count @ 0..) => Ok(count as usize),
            other => refuse!("`shared_givens` must be a whole number from 0, not `{other}`"),
        };
        Ok(Holes {
            givens: spec.givens.as_ref().map_or(Ok(Givens::Minimal), givens).under("givens")?,
            symmetry: spec.symmetry,
            balanced: spec.balanced == Some(true),
            unique: spec.unique.unwrap_or(true),
            apart: spec.shared_cells == Some(SharedCells::Apart),
            shared_givens: spec
                .shared_givens
                .as_ref()
                .map(shared)
                .transpose()
                .under("shared_givens")?,
        })
    }

    fn band(&self, [low, high]: &[Scalar; 2]) -> Result<(f64, f64)> {
        match (self.value(low)?.as_f64(), self.value(high)?.as_f64()) {
            (Some(low), Some(high)) if low <= high => Ok((low, high)),
            _ => refuse!("a rating band is two numbers, the lower first"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::yaml;

    #[test]
    fn a_factor_is_used_only_if_a_puzzle_depends_on_it() {
        let text = "{ name: a, sweep: { m: 1, k: 1, share: 1, givens: 1, idle: 1 }, derive: { n: 2 * k, shown: idle + 1 },
            layout: 'bridge:{m}x{n}', holes: { givens: '{share}%' } }";
        let set: InstanceSet = yaml::typed(&yaml::parse(text).unwrap()).unwrap();
        assert_eq!(unused_factors(&set), ["givens", "idle"]);
    }
}
