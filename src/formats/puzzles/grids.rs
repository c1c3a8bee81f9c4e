//! Files without a header: each row of cells is a whole puzzle, or one line of a grid.
//!
//! The commonest row length that makes sense decides which. Every other line must be plainly a
//! comment, a frame or a title, so that a damaged puzzle is an error and never skipped.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::entry::{Entry, LAYOUT_HELP, Puzzles, layout_of_size, wrong_length};
use super::source::Source;
use super::symbols::BLANK;
use super::{line, remarks};
use crate::error::{Error, Result};
use crate::formats::hints::Hints;
use crate::formats::layouts::Layouts;
use crate::puzzle::Layout;

/// How many lines are looked at to find the row length.
const SAMPLE: usize = 2_000;

struct Row<'a> {
    cells: Vec<u8>,
    /// The text before and after a puzzle that shares its line.
    remark: [&'a str; 2],
}

struct Reader<'a> {
    source: Source<'a>,
    stated: Option<&'a Layout>,
}

impl<'a> Reader<'a> {
    /// Without a short header of numbers, such as the size of a box.
    fn lines(&self) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        let is_header = |text: &str| {
            (1..4).contains(&text.split_whitespace().count())
                && text.split_whitespace().all(|word| word.len() <= 2 && word.parse::<u8>().is_ok())
        };
        let has_header = self
            .source
            .lines()
            .take(8)
            .any(|(_, text)| text.split([' ', '\t', ',', ';']).any(|word| word == "-1"));
        self.source.lines().skip_while(move |(_, text)| has_header && is_header(text))
    }

    /// Whether rows of this length make sense.
    fn fits(&self, width: usize) -> bool {
        let Some(layout) = self.stated else {
            return [4, 9, 16, 25, 81, 256, 625].contains(&width);
        };
        width == layout.cells()
            || (width == layout.outline().row_length() && layout.cells().is_multiple_of(width))
    }

    fn row(&self, text: &'a str) -> Option<Row<'a>> {
        // Most lines are a bare puzzle or row, and need none of what follows.
        if self.fits(text.len())
            && let Some(cells) = line::word_symbols(text)
            && cells.len() == text.len()
        {
            return Some(Row { cells, remark: ["", ""] });
        }
        let whole = || {
            let delimited = line::delimited(text).map(|mut cells| {
                // Delimiters at the end of the line, beyond the last cell.
                let used = cells.iter().rposition(|&cell| cell != BLANK).map_or(0, |last| last + 1);
                let width = (used.max(cells.len().saturating_sub(2))..=cells.len())
                    .rev()
                    .find(|&n| self.fits(n));
                cells.truncate(width.unwrap_or(cells.len()));
                cells
            });
            let spaced = || line::spaced(text, |width| self.fits(width));
            let cells = delimited
                .clone()
                .filter(|cells| self.fits(cells.len()))
                .or_else(spaced)
                .or(delimited)?;
            Some(Row { cells, remark: ["", ""] })
        };
        let Some(word) = line::puzzle_word(text, self.stated.map(Layout::cells)) else {
            return whole();
        };
        let (before, after) = text.split_once(word)?;
        let part = Row { cells: line::word_symbols(word)?, remark: [before, after] };
        let is_whole_puzzle =
            |row: &Row| self.stated.is_some_and(|layout| layout.cells() == row.cells.len());
        if self.stated.is_none() || is_whole_puzzle(&part) {
            Some(part)
        } else {
            whole().filter(is_whole_puzzle).or(Some(part))
        }
    }

    /// The row length, and the layout. `None` if no line has cells.
    fn shape(&self, hints: &Hints, layouts: &Layouts) -> Result<Option<(usize, Arc<Layout>)>> {
        let is_cells = |text: &str| {
            !is_frame(text)
                && (line::puzzle_word(text, None).is_some() || !line::has_prose(text, 25))
        };
        let lines = self.lines().filter(|(_, text)| is_cells(text)).take(SAMPLE);
        let rows: Vec<(usize, Vec<u8>)> =
            lines.filter_map(|(number, text)| Some((number, self.row(text)?.cells))).collect();
        // Weighed by cells, so that short titles cannot outvote long rows.
        let mut cells_by_width = BTreeMap::new();
        rows.iter()
            .for_each(|(_, cells)| *cells_by_width.entry(cells.len()).or_insert(0) += cells.len());
        let all: usize = cells_by_width.values().sum();
        let best = cells_by_width
            .into_iter()
            .max_by_key(|&(width, cells)| (self.fits(width) && 4 * cells >= all, cells));
        let Some((width, _)) = best else { return Ok(None) };
        let mut sample = rows.iter().filter(|(_, cells)| cells.len() == width);
        let first = sample.clone().next().map_or(1, |row| row.0);
        let layout =
            match (&hints.layout, width) {
                (Some(layout), _) if self.fits(width) => Ok(Arc::clone(layout)),
                (Some(layout), _) => Err(wrong_length(width, layout.cells())
                    .context(format!("layout `{}`", layout.name()))),
                (None, 16) if sample.all(|(_, cells)| line::is_small(cells)) => {
                    layout_of_size(16, layouts)
                }
                (None, 4 | 9 | 16 | 25) => layout_of_size(width * width, layouts),
                (None, _) => layout_of_size(width, layouts),
            };
        layout.map(|layout| Some((width, layout))).map_err(|error| error.on_line(first))
    }

    /// Whether rows of bare delimiters are rows of blanks. They are not if the grids are whole
    /// without them.
    fn empty_rows_count(&self, width: usize, height: usize) -> bool {
        if !self.lines().any(|(_, text)| is_empty_row(text)) {
            return false;
        }
        let is_row = |text: &'a str| {
            let is_other = is_empty_row(text) || is_frame(text) || line::has_prose(text, width);
            !is_other && self.row(text).is_some_and(|row| row.cells.len() == width)
        };
        !self.lines().filter(|(_, text)| is_row(text)).count().is_multiple_of(height) || {
            // Enough grids with a blank row each also leave a whole number of grids: then the
            // empty rows lie inside them.
            let (mut rows, mut inside) = (0, 0);
            for (_, text) in self.lines() {
                inside += usize::from(is_empty_row(text) && rows % height != 0);
                rows += usize::from(is_row(text));
            }
            2 * inside >= height
        }
    }
}

pub fn is_empty_row(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || ",;\"".contains(c))
}

/// Whether the line could be a rule across the grid.
pub fn is_frame(text: &str) -> bool {
    let is_rule = || ["--", "- -", "==", "__", "**", "~~"].iter().any(|rule| text.contains(rule));
    !text.contains(char::is_alphanumeric)
        && (is_rule() || text.trim().chars().all(|c| c == ' ' || line::is_border(c)))
}

/// Whether a line that is no row of cells may be passed over.
pub fn is_title(text: &str, width: usize, digits: usize, one_a_line: bool) -> bool {
    let text = text.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c));
    let is_date = text.len() == 10
        && matches!(
            text.split(['-', '/', '.']).map(str::len).collect::<Vec<_>>()[..],
            [4, 2, 2] | [2, 2, 4]
        );
    let has_words = line::has_prose(text, digits.min(9))
        || text.chars().filter(|c| c.is_alphabetic()).count() * 2 > text.len();
    if !one_a_line {
        // A damaged row that passes for a title leaves its grid short, which is an error.
        return is_date
            || has_words
            || (text.trim_end_matches(['.', ')']).parse::<u16>().is_ok()
                && text.len() < width.min(5));
    }
    let marks = text.chars().filter(|c| c.is_ascii_digit() || "._*-".contains(*c)).count();
    let has_long_word =
        line::words(text).any(|word| 4 * word.len() >= 3 * width.max(16) && !word.contains('/'));
    is_date || (has_words && 2 * marks < width && !has_long_word)
}

pub fn parse(source: &Source) -> Result<Puzzles> {
    let Source { hints, layouts, .. } = *source;
    let reader = Reader { source: *source, stated: hints.layout.as_deref() };
    for (number, text) in reader.lines().take(SAMPLE) {
        let first =
            text.split([';', '\t']).flat_map(line::words).take(2).find(|word| word.contains('+'));
        if let (Some(word), None) = (first, line::puzzle_word(text, None)) {
            line::check_not_mangled(word).map_err(|error| error.on_line(number))?;
        }
    }
    let Some((width, layout)) = reader.shape(hints, layouts)? else {
        let first =
            reader.lines().find(|(_, text)| !is_frame(text) && !is_title(text, 81, 9, true));
        return first.map_or(Ok(Puzzles::default()), |(number, text)| {
            Err(line::unreadable(text).on_line(number))
        });
    };
    let (height, digits) = (layout.cells() / width, layout.digits());
    let empty_rows_count = height > 1 && reader.empty_rows_count(width, height);
    // A line of dashes is a row of blanks only where rows with digits have dashes too.
    let rows_with_digits =
        || reader.lines().take(SAMPLE).filter(|(_, text)| text.contains(char::is_alphanumeric));
    let is_blank_mark = |mark: &char| {
        rows_with_digits()
            .any(|(_, text)| text.contains(*mark) && !is_title(text, width, digits, false))
    };
    let blank_marks: Vec<char> = ['-', '_', '*']
        .into_iter()
        .filter(is_blank_mark)
        .chain([' ', '|', '\t', ',', ';'])
        .collect();

    let (mut entries, mut remarks) = (Vec::new(), Vec::new());
    let (mut cells, mut start, mut said) = (Vec::new(), 0, Vec::new());
    for (number, text) in reader.lines() {
        let row = reader.row(text);
        let length = row.as_ref().map(|row| row.cells.len());
        let is_row = length == Some(width);
        if (is_empty_row(text) && !(is_row && empty_rows_count))
            || (is_frame(text)
                && !(is_row && height > 1 && text.chars().all(|c| blank_marks.contains(&c))))
        {
            continue;
        }
        let is_words =
            height > 1 && line::has_prose(text, digits) && is_title(text, width, digits, false);
        let Some(row) = row.filter(|_| is_row && !is_words) else {
            if cells.is_empty() && is_title(text, width, digits, height == 1) {
                continue;
            }
            let length = length.filter(|_| !is_words);
            return Err(length
                .map_or_else(|| line::unreadable(text), |length| wrong_length(length, width))
                .on_line(number));
        };
        if cells.is_empty() {
            start = number;
        }
        cells.extend(row.cells);
        let (own, further) =
            remarks::split(row.remark[1], width).map_err(|error| error.on_line(number))?;
        if height > 1 && !further.is_empty() {
            return Err(Error::input("two grids stand side by side")
                .on_line(number)
                .help("put one below the other"));
        }
        said.extend([row.remark[0], own]);
        if cells.len() == layout.cells() {
            let first = (std::mem::take(&mut cells), remarks::value(&said));
            let others = further.into_iter().map(|(cells, text)| (cells, remarks::value(&[text])));
            for (givens, remark) in [first].into_iter().chain(others) {
                entries.push(Entry {
                    id: None,
                    line: start,
                    layout: Arc::clone(&layout),
                    givens: givens.into(),
                    solution: None,
                });
                remarks.push(remark);
            }
            said.clear();
        }
    }
    if !cells.is_empty() {
        let cause = format!(
            "the grid that starts here has {} rows where {height} were expected",
            cells.len() / width
        );
        let help = if empty_rows_count {
            "write 0 in a row that is all blank, and remove other empty rows"
        } else {
            LAYOUT_HELP
        };
        return Err(Error::input(cause).on_line(start).help(help));
    }
    let has_remarks = remarks.iter().any(|remark| !remark.is_missing());
    Ok(Puzzles {
        entries,
        factors: Vec::from_iter(has_remarks.then(|| ("comment".to_owned(), remarks))),
    })
}
