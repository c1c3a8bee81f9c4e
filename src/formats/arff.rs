//! Weka's ARFF, in which ASlib keeps its runs.

use super::records::Records;
use crate::error::{Error, Result, refuse};
use crate::value::{Value, excerpt};

/// The first field of `text`, whether it was in quotes, and what follows it.
fn field(text: &str, ends: impl Fn(char) -> bool) -> Result<(String, bool, &str)> {
    let text = text.trim_start();
    let Some(quote) = text.chars().next().filter(|c| matches!(c, '\'' | '"')) else {
        let (bare, rest) = text.split_at(text.find(ends).unwrap_or(text.len()));
        return Ok((bare.trim_end().to_owned(), false, rest));
    };
    let (mut inner, mut chars) = (String::new(), text[1..].chars());
    while let Some(c) = chars.next() {
        match c {
            '\\' => inner.extend(chars.next().map(|c| match c {
                'n' => '\n',
                't' => '\t',
                other => other,
            })),
            _ if c == quote => return Ok((inner, true, chars.as_str().trim_start())),
            _ => inner.push(c),
        }
    }
    refuse!("a quotation mark is opened and never closed")
}

struct Attribute {
    name: String,
    is_numeric: bool,
}

fn attribute(declaration: &str) -> Result<Attribute> {
    let (name, _, kind) = field(declaration, |c| c.is_whitespace() || c == '{')?;
    let kind = kind.trim().to_lowercase();
    let is = |kinds: &[&str]| kinds.iter().any(|known| kind.starts_with(known));
    if !is(&["numeric", "real", "integer", "string", "date", "{"]) {
        refuse!(
            "the attribute `{}` has the type `{}`, which is not read",
            excerpt(&name),
            excerpt(&kind)
        );
    }
    Ok(Attribute { name, is_numeric: is(&["numeric", "real", "integer"]) })
}

fn row(mut text: &str, attributes: &[Attribute]) -> Result<Vec<Value>> {
    if text.starts_with('{') {
        return Err(Error::input("this is sparse ARFF, which is not read")
            .help("save it in the dense form"));
    }
    let (mut values, separator) = (Vec::new(), if text.contains(',') { ',' } else { '\t' });
    for Attribute { name, is_numeric } in attributes {
        if !values.is_empty() {
            let short = || Error::input(format!("the row has no value for `{}`", excerpt(name)));
            text = text.strip_prefix(separator).ok_or_else(short)?;
        }
        let (cell, is_quoted, rest) = field(text, |c| c == separator)?;
        text = rest;
        values.push(match cell.as_str() {
            "?" | "" if !is_quoted => Value::Missing,
            number if *is_numeric => Value::measured(number.parse().map_err(|_| {
                Error::input(format!(
                    "`{}` is not a number, as `{}` must be",
                    excerpt(number),
                    excerpt(name)
                ))
            })?),
            text => text.into(),
        });
    }
    if !text.is_empty() && !text.starts_with('%') {
        refuse!(
            "the row has more values than the {} attributes, such as `{}`",
            attributes.len(),
            excerpt(text)
        );
    }
    Ok(values)
}

pub fn table(text: &str, name: &str) -> Option<Result<Records>> {
    let lines = (1..).zip(text.lines().map(str::trim));
    let mut lines = lines.filter(|(_, line)| !line.is_empty() && !line.starts_with(['%', '#']));
    lines.next()?.1.get(..9).filter(|start| start.eq_ignore_ascii_case("@relation"))?;
    let read = || {
        let (mut attributes, mut records, mut in_data) = (Vec::new(), Records::default(), false);
        for (number, line) in lines {
            let (keyword, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            let step = if in_data {
                let names = attributes.iter().map(|attribute: &Attribute| &attribute.name);
                row(line, &attributes).and_then(|values| records.push(number, names.zip(values)))
            } else if keyword.eq_ignore_ascii_case("@attribute") {
                attribute(rest).map(|attribute| attributes.push(attribute))
            } else {
                in_data = keyword.eq_ignore_ascii_case("@data");
                let stray = || {
                    Error::input(format!(
                        "expected `@attribute` or `@data`, found `{}`",
                        excerpt(line)
                    ))
                };
                in_data.then_some(()).ok_or_else(stray)
            };
            step.map_err(|error| error.on_line(number))?;
        }
        Ok(records.settled(name))
    };
    Some(read())
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEAD: &str = "% ASlib\n@relation r\n@attribute 'the id' string\n@ATTRIBUTE t NUMERIC\n@attribute s{a,b}\n@data\n";

    #[test]
    fn quotes_keep_commas_and_question_marks_as_text() {
        let records = table(&format!("{HEAD}'a,\\'b', 1.5 ,a\n\"?\",?,b"), "f").unwrap().unwrap();
        assert_eq!(records.columns["the id"], ["a,'b".into(), "?".into()]);
        assert_eq!(records.columns["t"], [Value::Float(1.5), Value::Missing]);
    }

    #[test]
    fn a_row_that_does_not_match_the_attributes_is_refused() {
        for row in ["x,1", "x,1,a,b", "x,fast,a", "{0 x, 1 2}", "'x,1,a"] {
            assert!(table(&format!("{HEAD}{row}"), "f").unwrap().is_err(), "{row}");
        }
    }
}
