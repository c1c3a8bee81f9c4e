//! What follows a puzzle on its line: further grids, and text.

use super::entry::wrong_length;
use super::line;
use crate::error::Result;
use crate::value::Value;

/// A grid's symbols, and the text after it.
type Further<'a> = (Vec<u8>, &'a str);

/// The text before the next grid of so many `cells`, and the further grids. A damaged one is an error.
pub fn split(text: &str, cells: usize) -> Result<(&str, Vec<Further<'_>>)> {
    let (mut rest, mut grids, mut texts) = (text, Vec::new(), Vec::new());
    for word in line::words(text).filter(|word| 4 * word.len() > 3 * cells && word.len() >= 8) {
        let Some(symbols) = line::word_symbols(word) else { continue };
        let is_plain = !word.contains(char::is_alphabetic);
        if symbols.len() == cells && (cells > 16 || line::is_small(&symbols) || word.contains('.'))
        {
            let before;
            (before, rest) = rest.split_once(word).unwrap_or_default();
            texts.push(before);
            grids.push(symbols);
        } else if cells > 16 && is_plain {
            return Err(wrong_length(symbols.len(), cells).context("the second grid on the line"));
        }
    }
    texts.push(rest);
    Ok((texts[0], grids.into_iter().zip(texts.into_iter().skip(1)).collect()))
}

/// The pieces of text as one value of the factor `comment`.
pub fn value(pieces: &[&str]) -> Value {
    let pieces = pieces
        .iter()
        .map(|piece| piece.trim_matches(|c: char| c.is_whitespace() || ",;|#:\"'=".contains(c)));
    let remark = pieces.filter(|piece| !piece.is_empty()).collect::<Vec<_>>().join(" ");
    let number = remark.parse().ok().filter(|x: &f64| x.is_finite());
    if remark.is_empty() {
        Value::Missing
    } else {
        number.map_or(remark.as_str().into(), Value::number)
    }
}
