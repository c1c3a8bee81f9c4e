//! The XML of the OpenSudoku app. Other XML is named and refused.

use xml::common::Position;
use xml::reader::{ParserConfig, XmlEvent};

use super::json::{Fields, within};
use super::records::Records;
use crate::error::{Error, Result, refuse};
use crate::value::{Value, excerpt};

const MAX_DEPTH: usize = 32;

/// The name of the root element, if the text is XML or HTML.
fn root(text: &str) -> Option<&str> {
    text.trim_start().strip_prefix('<')?;
    let tag = text.split('<').skip(1).find(|tag| tag.starts_with(char::is_alphabetic))?;
    tag.split(|c: char| c.is_whitespace() || matches!(c, '>' | '/'))
        .next()
        .filter(|_| tag.contains('>') && text.contains(['/', '?']))
}

pub fn check_not_markup(text: &str) -> Result<()> {
    let (what, help) = match root(text) {
        None => return Ok(()),
        Some(name) if name.eq_ignore_ascii_case("html") => {
            ("a web page".to_owned(), "download the raw file")
        }
        Some("result") => (
            "a result file of BenchExec".to_owned(),
            "make a CSV of it with `table-generator --format csv`",
        ),
        Some(name) => (
            format!("XML with the root `{}`", excerpt(name)),
            "of XML, only OpenSudoku's puzzles are read",
        ),
    };
    Err(Error::input(format!("this is {what}, which is not read here")).help(help))
}

/// A saved game has a version, and then `value|notes|editable|` for each cell.
fn givens(data: &str) -> Result<String> {
    let Some(rest) = data.strip_prefix("version:") else { return Ok(data.to_owned()) };
    let cells = rest.trim_start().trim_start_matches(|c: char| c.is_ascii_digit()).trim();
    let fields: Vec<&str> = cells.trim_end_matches('|').split('|').collect();
    if fields.len() != 3 * 81 {
        refuse!("a saved game is read only with three fields for each of 81 cells");
    }
    Ok(fields.chunks(3).map(|cell| if cell[2] == "0" { cell[0] } else { "0" }).collect())
}

fn read(text: &str, name: &str) -> Result<Records> {
    let config = ParserConfig::new()
        .override_encoding(Some(xml::Encoding::Utf8))
        .ignore_invalid_encoding_declarations(true);
    let leading = text[..text.len() - text.trim_start().len()].matches('\n').count();
    let mut reader = config
        .cdata_to_characters(true)
        .trim_whitespace(true)
        .create_reader(text.trim_start().as_bytes());
    let (mut open, mut games, mut collection) =
        (Vec::<(String, Fields)>::new(), Vec::new(), Fields::new());
    loop {
        let event = reader.next();
        let line = leading + reader.position().row as usize + 1;
        let fault = |cause: String| Error::input(cause).on_line(line);
        match event.map_err(|cause| fault(format!("cannot read as XML: {cause}")))? {
            XmlEvent::StartElement { .. } if open.len() == MAX_DEPTH => {
                return Err(fault(format!(
                    "nesting is deeper than the limit of {MAX_DEPTH} levels"
                )));
            }
            XmlEvent::StartElement { name, attributes, .. } => {
                let mut own = Fields::new();
                for attribute in attributes.iter().filter(|attribute| !attribute.value.is_empty()) {
                    let (key, value) = (&attribute.name.local_name, &attribute.value);
                    match (name.local_name.as_str(), key.as_str()) {
                        ("game", "data") => own.push((
                            "puzzle".into(),
                            givens(value).map_err(|error| error.on_line(line))?.as_str().into(),
                        )),
                        ("game", _) => own.push((key.clone(), value.as_str().into())),
                        ("folder", "name") => own.push(("folder".into(), value.as_str().into())),
                        _ => {}
                    }
                }
                if name.local_name == "game" {
                    let outer: Fields = open.iter().flat_map(|element| element.1.clone()).collect();
                    games.push((line, within(&outer, own.clone())));
                }
                open.push((name.local_name, own));
            }
            XmlEvent::Characters(text) => match &open[..] {
                [_, (element, _)] if element != "game" => {
                    collection.push((element.clone(), Value::from(text.as_str())))
                }
                _ => {
                    return Err(fault(format!(
                        "`{}` stands where OpenSudoku has no text",
                        excerpt(&text)
                    )));
                }
            },
            XmlEvent::EndElement { .. } => drop(open.pop()),
            XmlEvent::EndDocument => break,
            _ => {}
        }
    }
    let mut records = Records::default();
    games.into_iter().try_for_each(|(line, own)| records.push(line, within(&collection, own)))?;
    Ok(records.settled(name))
}

/// A record for each game, with what the collection says of itself.
pub fn games(text: &str, name: &str) -> Option<Result<Records>> {
    (root(text)? == "opensudoku").then(|| read(text, name))
}
