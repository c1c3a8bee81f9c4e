//! Puzzles in JSON: each a string, a flat list or a list of rows, under any keys. What stands beside
//! a puzzle, or around a list of them, describes it.

use std::cell::Cell;

use serde_json::{Map, Value as Json};

use super::entry::Puzzles;
use super::source::Source;
use super::{line, table};
use crate::error::{Result, refuse};
use crate::formats::json::{self, Fields, flatten, within};
use crate::formats::records::Records;
use crate::value::excerpt;

struct Finder<'a> {
    source: &'a Source<'a>,
    records: Records,
    line: usize,
    /// A row that was not as long as the first of its grid.
    uneven: Cell<Option<usize>>,
}

/// A string, or a list of cells, as text with its symbols.
fn row(json: &Json) -> Option<(String, Vec<u8>)> {
    let cell = |json: &Json| match json {
        Json::Null => Some(".".to_owned()),
        Json::Number(number) => Some(number.to_string()),
        Json::String(text) if text.trim().is_empty() => Some(".".to_owned()),
        Json::String(text) if text.chars().count() <= 2 => Some(text.clone()),
        _ => None,
    };
    let text = match json {
        Json::String(text) => text.clone(),
        Json::Array(cells) => cells.iter().map(cell).collect::<Option<Vec<_>>>()?.join(","),
        _ => return None,
    };
    table::symbols(&text).ok().map(|symbols| (text, symbols))
}

impl Finder<'_> {
    /// Whether so many symbols are a puzzle, or a damaged one.
    fn is_whole(&self, symbols: &[u8]) -> bool {
        let has_letters = symbols
            .iter()
            .any(|symbol| (super::symbols::LETTER..super::symbols::X).contains(symbol));
        match (&self.source.hints.layout, symbols.len()) {
            (Some(layout), count) if count == layout.cells() => true,
            (None, 16) => line::is_small(symbols),
            (_, count) => [81, 256, 625].contains(&count) || (count > 32 && !has_letters),
        }
    }

    /// The text of one puzzle.
    fn grid(&self, json: &Json) -> Option<String> {
        if let Some((text, symbols)) = row(json) {
            return self.is_whole(&symbols).then_some(text);
        }
        let rows = json.as_array()?;
        row(rows.first()?)
            .filter(|first| first.1.len() <= 32 && first.1.len() >= 4 && rows.len() > 1)?;
        let rows: Vec<(String, Vec<u8>)> = rows.iter().map(row).collect::<Option<_>>()?;
        if rows.iter().all(|row| self.is_whole(&row.1))
            || rows.iter().all(|row| row.0.contains(char::is_alphabetic) && row.1.len() < 16)
        {
            return None;
        }
        if let Some(row) = rows.iter().position(|row| row.1.len() != rows[0].1.len()) {
            self.uneven.set(Some(row + 1));
        }
        Some(rows.iter().map(|row| row.0.replace(',', " ")).collect::<Vec<_>>().join(" "))
    }

    fn holds_grid(&self, json: &Json) -> bool {
        self.grid(json).is_some()
            || match json {
                Json::Array(items) => items.iter().any(|item| self.holds_grid(item)),
                Json::Object(members) => members.values().any(|member| self.holds_grid(member)),
                _ => false,
            }
    }

    fn visit(&mut self, json: &Json, outer: &Fields) -> Result<()> {
        match (self.grid(json), json) {
            (Some(text), _) => self
                .records
                .push(self.line, within(outer, vec![("puzzle".into(), text.as_str().into())])),
            (_, Json::Array(items)) => items.iter().try_for_each(|item| self.visit(item, outer)),
            (_, Json::Object(members)) => self.visit_object(members, outer),
            _ => refuse!("`{}` stands among the puzzles, and is none", excerpt(&json.to_string())),
        }
    }

    fn visit_object(&mut self, members: &Map<String, Json>, outer: &Fields) -> Result<()> {
        let (holders, others): (Vec<_>, Vec<_>) =
            members.iter().partition(|member| self.holds_grid(member.1));
        let is_known = |key: &str| table::is_grid_name(&key.to_lowercase(), self.source.hints);
        let direct: Vec<&String> = holders
            .iter()
            .filter(|holder| self.grid(holder.1).is_some())
            .map(|holder| holder.0)
            .collect();
        let is_record =
            holders.len() <= direct.len().min(1) || direct.iter().any(|key| is_known(key));
        let is_by_columns =
            !is_record && members.len() > 1 && holders.iter().all(|holder| is_known(holder.0));
        if let Some(rows) = json::split_rows(members)
            .or_else(|| is_by_columns.then(|| json::transposed(members))?)
        {
            return self.visit(&Json::Array(rows), outer);
        }
        let mut own = Fields::new();
        for (name, json) in if is_record { members.iter().collect() } else { others } {
            // Under a usual name, cells of any number are a puzzle: the record may name its layout.
            let text = |json: &Json| {
                self.grid(json).or_else(|| {
                    row(json).filter(|_| is_known(name) && json.is_array()).map(|row| row.0)
                })
            };
            flatten(name, json, &mut own, &text);
        }
        let fields = within(outer, own);
        if is_record {
            return self.records.push(self.line, fields);
        }
        holders.iter().try_for_each(|(name, json)| {
            let key = (holders.len() > 1).then(|| ("key".to_owned(), name.as_str().into()));
            self.visit(json, &within(&fields, Fields::from_iter(key)))
        })
    }
}

pub fn parse(source: &Source) -> Option<Result<Puzzles>> {
    let has_objects = json::has_objects(source.text);
    (has_objects || source.text.trim_start().starts_with('[')).then_some(())?;
    let (mut finder, mut is_json) = (
        Finder { source, records: Records::default(), line: 1, uneven: Cell::new(None) },
        has_objects,
    );
    let found = json::documents(source.text, |line, json| {
        finder.line = line;
        // A bracket may also open a title, or one row of a grid.
        is_json |= json
            .as_array()
            .is_some_and(|items| items.iter().any(Json::is_string) && finder.holds_grid(&json));
        finder.visit(&json, &Fields::new())?;
        let Some(row) = finder.uneven.get() else { return Ok(()) };
        is_json = true;
        refuse!("row {row} of a grid is not as long as its first")
    });
    match found {
        Ok(()) => Some(table::of_records(finder.records.settled(source.name), source)),
        Err(error) => (is_json || error.to_string().contains("the limit")).then_some(Err(error)),
    }
}
