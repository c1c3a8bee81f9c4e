//! Expressions such as `area + floor(0.21 * (162 - area))` or `links == "linked" and m > 3`,
//! evaluated by MiniJinja. True and false come out as 1 and 0.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use minijinja::value::ValueKind;
use minijinja::{Environment, UndefinedBehavior};

use crate::error::{Error, Result, refuse};
use crate::formats::text::excerpt;
use crate::value::Value;

const MAX_LENGTH: usize = 2_000;

type Function = (&'static str, fn(f64) -> f64);
const FUNCTIONS: [Function; 9] = [
    ("floor", f64::floor),
    ("ceil", f64::ceil),
    ("round", f64::round),
    ("abs", f64::abs),
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log2", f64::log2),
    ("log10", f64::log10),
];

static ENVIRONMENT: LazyLock<Environment<'static>> = LazyLock::new(|| {
    let mut environment = Environment::empty();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    for (name, function) in FUNCTIONS {
        environment.add_function(name, move |x: f64| function(x));
    }
    environment.add_function("min", |a: f64, b: f64| a.min(b));
    environment.add_function("max", |a: f64, b: f64| a.max(b));
    environment
});

pub struct Expression {
    text: String,
    compiled: minijinja::Expression<'static, 'static>,
    variables: Vec<String>,
}

impl Expression {
    pub fn parse(text: &str) -> Result<Self> {
        if text.len() > MAX_LENGTH || text.contains("}}") {
            refuse!("`{}` is not an expression of at most {MAX_LENGTH} characters", excerpt(text));
        }
        let compiled = ENVIRONMENT.compile_expression_owned(text.to_owned()).map_err(|cause| {
            fault(text, &cause).help("the operators are + - * / // % ** == != < <= > >= and, or, not, in; text goes in quotes")
        })?;
        // A function's name is a variable too, unless it is called.
        let is_called = |name: &str| {
            text.match_indices(name)
                .any(|(at, _)| text[at + name.len()..].trim_start().starts_with('('))
        };
        let is_function = |name: &String| {
            ENVIRONMENT.globals().any(|(global, _)| global == name) && is_called(name)
        };
        let mut variables: Vec<String> =
            compiled.undeclared_variables(false).into_iter().filter(|v| !is_function(v)).collect();
        variables.sort();
        Ok(Self { text: text.to_owned(), compiled, variables })
    }

    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The value for `inputs`, which are in the order of [`Self::variables`]. It is missing if it
    /// depends on a missing input: that is, if a very low and a very high input give different values.
    pub fn evaluate(&self, inputs: &[Value]) -> Result<Value> {
        if !inputs.iter().any(Value::is_missing) {
            return self.evaluate_with(inputs, 0.0);
        }
        match (self.evaluate_with(inputs, -1e100), self.evaluate_with(inputs, 2e100)) {
            (Ok(low), Ok(high)) if low == high => Ok(low),
            _ => Ok(Value::Missing),
        }
    }

    /// Evaluates with the variables looked up among `factors`.
    pub fn evaluate_among<'a>(
        &self,
        factors: impl Iterator<Item = (&'a str, &'a Value)> + Clone,
    ) -> Result<Value> {
        let input = |name: &String| {
            let found = factors
                .clone()
                .find(|factor| factor.0 == name)
                .or_else(|| factors.clone().find(|f| is_alike(f.0, name)));
            found
                .map(|factor| factor.1.clone())
                .ok_or_else(|| Error::unknown("factor", name, factors.clone().map(|f| f.0)))
        };
        self.evaluate(&self.variables.iter().map(input).collect::<Result<Vec<_>>>()?)
    }

    fn evaluate_with(&self, inputs: &[Value], missing: f64) -> Result<Value> {
        let convert = |value: &Value| match value {
            Value::Missing => minijinja::Value::from(missing),
            Value::Int(n) => minijinja::Value::from(*n),
            Value::Float(x) => minijinja::Value::from(*x),
            Value::Text(text) => text
                .parse::<bool>()
                .map_or_else(|_| minijinja::Value::from(text.clone()), Into::into),
        };
        let context: BTreeMap<&str, _> =
            self.variables.iter().map(String::as_str).zip(inputs.iter().map(convert)).collect();
        let result = self.compiled.eval(context).map_err(|cause| fault(&self.text, &cause))?;
        match result.kind() {
            ValueKind::Bool => Ok(Value::Int(result.is_true().into())),
            ValueKind::Number => Ok(f64::try_from(result).ok().into()),
            ValueKind::String => Ok(result.as_str().into()),
            ValueKind::None | ValueKind::Undefined => Ok(Value::Missing),
            _ => refuse!("`{}` gives neither a number nor text", self.text),
        }
    }
}

fn fault(text: &str, cause: &minijinja::Error) -> Error {
    Error::input(format!(
        "in `{text}`: {}",
        cause.detail().map_or(cause.kind().to_string(), str::to_owned)
    ))
}

/// Whether two names are the same but for case and punctuation, as `Time (s)` and `time_s` are.
pub fn is_alike(a: &str, b: &str) -> bool {
    let words = |name: &str| -> Vec<String> {
        name.split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .map(str::to_lowercase)
            .collect()
    };
    words(a) == words(b)
}

pub fn is_true(value: &Value) -> bool {
    value.as_f64().is_some_and(|x| x != 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str, inputs: &[Value]) -> Value {
        Expression::parse(text).unwrap().evaluate(inputs).unwrap()
    }

    #[test]
    fn the_givens_rule_of_raj_and_baars_gives_34_and_98() {
        let rule = "area + floor(0.21 * (162 - area))";
        assert_eq!(
            [value(rule, &[Value::Int(1)]), value(rule, &[Value::Int(81)])],
            [Value::Int(34), Value::Int(98)]
        );
    }

    #[test]
    fn a_missing_input_matters_only_if_it_could_change_the_result() {
        assert_eq!(value("k < 3", &[Value::Missing]), Value::Missing);
        assert_eq!(value("abs(k)", &[Value::Missing]), Value::Missing);
        assert_eq!(
            value("k < 3 or solver == 'cdcl'", &[Value::Missing, "cdcl".into()]),
            Value::Int(1)
        );
        assert_eq!(value("heuristic != 'jw'", &[Value::Missing]), Value::Int(1));
    }

    #[test]
    fn division_is_exact_and_by_zero_is_missing() {
        assert_eq!(value("7 / 2", &[]), Value::Float(3.5));
        assert_eq!(value("7 / n", &[Value::Int(0)]), Value::Missing);
    }
}
