//! JSON and JSON Lines, and the rows of a table in them.

use serde_json::{Map, Value as Json};

use super::records::Records;
use super::tree::Tree;
use crate::error::{Error, Result, refuse};
use crate::value::{Value, excerpt};

/// In one document; each line of JSON Lines is one.
const MAX_NODES: usize = 16_000_000;

pub type Fields = Vec<(String, Value)>;

/// The text from its first line that is no comment.
fn after_comments(mut text: &str) -> &str {
    while ["//", "#"].iter().any(|mark| text.trim_start().starts_with(mark)) {
        text = text.trim_start().split_once('\n').map_or("", |(_, rest)| rest);
    }
    text
}

/// Whether the text starts with an object, or with a list of them.
pub fn has_objects(text: &str) -> bool {
    let inner = after_comments(text).trim_start_matches(|c: char| c.is_whitespace() || c == '[');
    inner.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
}

/// Python writes `NaN` and `Infinity`, which JSON does not have.
fn standard(text: &str) -> String {
    let (mut result, mut rest) = (String::with_capacity(text.len()), text);
    while !rest.is_empty() {
        let (bare, quoted) = rest.split_at(rest.find('"').unwrap_or(rest.len()));
        result += &bare
            .replace("NaN", "null")
            .replace("-Infinity", "\"-inf\"")
            .replace("Infinity", "\"inf\"");
        let mut escaped = true;
        let end = quoted.bytes().position(|byte| {
            let closes = byte == b'"' && !escaped;
            escaped = byte == b'\\' && !escaped;
            closes
        });
        let string;
        (string, rest) = quoted.split_at(end.map_or(quoted.len(), |end| end + 1));
        result += string;
    }
    result
}

/// Calls `visit` with each document and the line on which it starts.
pub fn documents(text: &str, mut visit: impl FnMut(usize, Json) -> Result<()>) -> Result<()> {
    let (comments, text) = text.split_at(text.len() - after_comments(text).len());
    let skipped = comments.matches('\n').count();
    let mended = (text.contains("NaN") || text.contains("Infinity")).then(|| standard(text));
    let text = mended.as_deref().unwrap_or(text);
    let mut stream = serde_json::Deserializer::from_str(text).into_iter::<Tree<MAX_NODES>>();
    let (mut line, mut counted) = (1 + skipped, 0);
    loop {
        let start = text.len() - text[stream.byte_offset()..].trim_start().len();
        line += text[counted..start].matches('\n').count();
        counted = start;
        match stream.next() {
            None => return Ok(()),
            Some(Ok(Tree(json))) => visit(line, json).map_err(|error| error.on_line(line))?,
            Some(Err(error)) => {
                let cause = error.to_string();
                let cause = cause.split(" at line ").next().unwrap_or_default();
                return Err(Error::input(format!("cannot read as JSON: {cause}"))
                    .at(error.line() + skipped, error.column()));
            }
        }
    }
}

/// Adds a member to `fields`. Those of an inner object are named `outer_inner`, and a list is text.
pub fn flatten(
    name: &str,
    json: &Json,
    fields: &mut Fields,
    own: &impl Fn(&Json) -> Option<String>,
) {
    let value = match (own(json), json) {
        (Some(text), _) => text.as_str().into(),
        (_, Json::Object(members)) => {
            return members
                .iter()
                .for_each(|(key, inner)| flatten(&format!("{name}_{key}"), inner, fields, own));
        }
        (_, Json::String(text)) if text.is_empty() => Value::Missing,
        (_, Json::Array(_)) => json.to_string().as_str().into(),
        (_, Json::Number(number)) if number.is_u64() && !number.is_i64() => {
            json.to_string().as_str().into()
        }
        _ => Value::from_json(json).into(),
    };
    fields.push((name.to_owned(), value));
}

/// A record's `own` fields, after those of the objects around it.
pub fn within(outer: &Fields, own: Fields) -> Fields {
    let renamed = |(name, value): &(String, Value)| {
        let is_taken = own.iter().any(|field| field.0.eq_ignore_ascii_case(name));
        (if is_taken { format!("outer_{name}") } else { name.clone() }, value.clone())
    };
    let outer: Fields = outer.iter().map(renamed).collect();
    [outer, own].concat()
}

/// The rows of a table that is stored as `columns` and `data`.
pub fn split_rows(members: &Map<String, Json>) -> Option<Vec<Json>> {
    let names: Vec<&str> =
        members.get("columns")?.as_array()?.iter().map(Json::as_str).collect::<Option<_>>()?;
    let row = |cells: &Json| {
        let cells = cells.as_array().filter(|cells| cells.len() == names.len())?;
        Some(names.iter().copied().zip(cells.iter().cloned()).collect::<Json>())
    };
    members.get("data")?.as_array()?.iter().map(row).collect()
}

/// The rows of a table that is stored by columns: lists of one length, or objects with the same
/// numbers for keys.
pub fn transposed(members: &Map<String, Json>) -> Option<Vec<Json>> {
    let keys = |column: &Json| match column {
        Json::Array(cells) => Some((0..cells.len()).map(|row| row.to_string()).collect::<Vec<_>>()),
        Json::Object(cells) => {
            cells.keys().map(|key| key.parse::<u64>().ok().map(|_| key.clone())).collect()
        }
        _ => None,
    };
    let rows = keys(members.values().next()?)?;
    members.values().all(|column| keys(column).as_ref() == Some(&rows)).then_some(())?;
    let row = |(index, key): (usize, &String)| {
        let cell =
            |column: &Json| column.get(index).or(column.get(key)).cloned().unwrap_or_default();
        members.iter().map(|(name, column)| (name.clone(), cell(column))).collect::<Json>()
    };
    Some(rows.iter().enumerate().map(row).collect())
}

fn is_list_of_rows(json: &Json) -> bool {
    match json {
        Json::Array(items) => items.first().is_some_and(Json::is_object),
        Json::Object(members) => members.values().any(is_list_of_rows),
        _ => false,
    }
}

fn add_rows(
    json: &Json,
    outer: &Fields,
    is_top: bool,
    add: &mut impl FnMut(Fields) -> Result<()>,
) -> Result<()> {
    let members = match json {
        Json::Array(items) => {
            return items.iter().try_for_each(|item| add_rows(item, outer, false, add));
        }
        Json::Object(members) => members,
        other => refuse!("`{}` is not a row of named values", excerpt(&other.to_string())),
    };
    let by_columns = || transposed(members).filter(|_| is_top && !is_list_of_rows(json));
    if let Some(rows) = split_rows(members).or_else(by_columns) {
        return add_rows(&Json::Array(rows), outer, false, add);
    }
    let (lists, others): (Vec<_>, Vec<_>) =
        members.iter().partition(|member| is_top && is_list_of_rows(member.1));
    let mut own = Fields::new();
    others.iter().for_each(|(name, json)| flatten(name, json, &mut own, &|_| None));
    let fields = within(outer, own);
    for (name, list) in &lists {
        let key =
            Fields::from_iter((lists.len() > 1).then(|| ("key".to_owned(), name.as_str().into())));
        add_rows(list, &within(&fields, key), true, add)?;
    }
    if lists.is_empty() { add(fields) } else { Ok(()) }
}

/// A table: an object on each line, or a list of them, which may lie under other keys.
pub fn table(text: &str, name: &str) -> Option<Result<Records>> {
    has_objects(text).then(|| {
        let (mut records, mut first) = (Records::default(), None);
        // Only a file of one document can hold its rows further in.
        let mut count = 0;
        documents(text, |line, json| {
            count += 1;
            if count == 1 {
                first = Some((line, json));
                return Ok(());
            }
            first.take().into_iter().chain([(line, json)]).try_for_each(|(line, json)| {
                add_rows(&json, &Fields::new(), false, &mut |fields| records.push(line, fields))
            })
        })?;
        if let Some((line, json)) = first {
            add_rows(&json, &Fields::new(), true, &mut |fields| records.push(line, fields))?;
        }
        Ok(records.settled(name))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<String> {
        let records = table(text, "f").unwrap()?;
        let column = |(name, values): (&String, &Vec<Value>)| {
            format!("{name}={}", Json::from_iter(values.iter().cloned()))
        };
        Ok(records.columns.iter().map(column).collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn each_way_in_which_pandas_stores_a_table_gives_that_table() {
        for text in [
            r#"{"who": "1.10", "t": 2} {"t": NaN, "who": "NaN \" x"}"#,
            "// made today\n# by a script\n{\"who\": \"1.10\", \"t\": 2}\n{\"who\": \"NaN \\\" x\", \"t\": \"n/a\"}",
            r#"[{"who": "1.10", "t": "2"}, {"who": "NaN \" x"}]"#,
            r#"{"runs": {"all": [{"who": "1.10", "t": 2}, {"who": "NaN \" x"}]}}"#,
            r#"{"who": {"0": "1.10", "1": "NaN \" x"}, "t": {"0": 2, "1": null}}"#,
            r#"{"columns": ["who", "t"], "index": [0, 1], "data": [["1.10", 2], ["NaN \" x", null]]}"#,
        ] {
            assert_eq!(read(text).unwrap(), r#"who=["1.10","NaN \" x"] t=[2,null]"#, "{text}");
        }
        assert_eq!(read(r#"{"a": {"b": 1}, "c": [1]}"#).unwrap(), r#"a_b=[1] c=["[1]"]"#);
    }

    #[test]
    fn damage_and_depth_are_refused_with_the_line() {
        let deep = format!("{{\"a\": {}", "[".repeat(100_000));
        for (text, part) in [
            ("{\"a\": 1}\n{\"a\": 1, \"a\": 2}", "twice"),
            ("{\"a\": 1}\n{\"a\"", "EOF"),
            (&deep, "deeper"),
        ] {
            assert!(read(text).unwrap_err().to_string().contains(part), "{part}");
        }
    }
}
