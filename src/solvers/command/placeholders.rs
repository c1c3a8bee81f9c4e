//! `{name}` in an argument.
//!
//! Only a plain name in braces is a placeholder, so JSON and most of awk and the shell pass as they
//! are. `{{name}}` stands for `{name}` itself, and `${name}` is left to a shell unless the name is known.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::error::{Error, Result};

static PLACEHOLDER: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"\{(?<literal>\{[\w--\d]\w*\})\}|(?<dollar>\$?)\{(?<name>[\w--\d]\w*)\}")
        .expect("the pattern is well formed")
});

pub fn names(argument: &str) -> impl Iterator<Item = &str> {
    PLACEHOLDER.captures_iter(argument).filter_map(|found| Some(found.name("name")?.as_str()))
}

pub fn check(argument: &str, known: &[&str]) -> Result<()> {
    let is_plain = |found: &Captures| found.name("dollar").is_some_and(|dollar| dollar.is_empty());
    match PLACEHOLDER
        .captures_iter(argument)
        .filter(is_plain)
        .find(|found| !known.contains(&&found["name"]))
    {
        Some(found) => {
            let known: Vec<String> = known.iter().map(|name| format!("{{{name}}}")).collect();
            let known = if known.is_empty() { vec!["none but `params`".to_owned()] } else { known };
            Err(Error::input(format!("unknown placeholder `{}`", &found[0])).help(format!(
                "there are {}; for the braces themselves, write `{{{}}}`",
                known.join(", "),
                &found[0]
            )))
        }
        None => Ok(()),
    }
}

/// In one pass, so that a value is never taken for a placeholder.
pub fn fill(argument: &str, values: &[(&str, &str)]) -> String {
    let replace = |found: &Captures| match found.name("literal") {
        Some(literal) => literal.as_str().to_owned(),
        None => values
            .iter()
            .find(|value| value.0 == &found["name"])
            .map_or(found[0].to_owned(), |value| format!("{}{}", &found["dollar"], value.1)),
    };
    PLACEHOLDER.replace_all(argument, replace).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_known_names_are_filled_and_other_braces_stay() {
        let argument = r#"--in={input} {{input}} ${HOME} {print $1} {"a":{"b":{seed}}} a{2}"#;
        assert!(check(argument, &["input", "seed"]).is_ok());
        assert_eq!(
            fill(argument, &[("input", "{seed}"), ("seed", "7")]),
            r#"--in={seed} {input} ${HOME} {print $1} {"a":{"b":7}} a{2}"#
        );
        assert!(
            check("{inptu}", &["input"]).unwrap_err().to_string().contains("write `{{inptu}}`")
        );
    }
}
