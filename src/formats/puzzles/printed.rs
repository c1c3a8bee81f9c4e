//! The grid in what a program has printed, among lines of any other kind.

use super::line;
use crate::formats::hints::Alphabet;
use crate::puzzle::{Grid, Layout};

/// The cells of a line, after any label: a whole grid, or one of its rows.
fn cells(text: &str, layout: &Layout, is_row: &impl Fn(usize) -> bool) -> Option<Vec<u8>> {
    let fits = |count: usize| count == layout.cells() || is_row(count);
    let whole = line::words(text)
        .rev()
        .filter_map(line::word_symbols)
        .find(|cells| cells.len() == layout.cells());
    let unlabelled = text
        .rsplit_once([':', '='])
        .filter(|(label, _)| line::has_prose(label, 0))
        .map_or(text, |parts| parts.1);
    let spaced = || {
        line::spaced(&unlabelled.replace([',', ';'], " "), fits)
            .filter(|_| !line::has_prose(unlabelled, layout.digits()))
    };
    whole.or_else(spaced).filter(|cells| fits(cells.len()))
}

/// In the first alphabet under which the grid is full, or else with blanks.
fn digits(symbols: &[u8], layout: &Layout) -> Option<Grid> {
    let read = |alphabet: Alphabet| {
        symbols
            .iter()
            .map(|&symbol| alphabet.digit(symbol, layout.digits()))
            .collect::<Option<Vec<u8>>>()
    };
    let zeros_are_digits = symbols.iter().filter(|&&symbol| symbol == 0).count()
        <= symbols.len().div_ceil(layout.digits());
    let alphabets = [Alphabet::FromOne, Alphabet::Letters]
        .into_iter()
        .chain(zeros_are_digits.then_some(Alphabet::FromZero));
    alphabets.filter_map(read).min_by_key(|digits| digits.contains(&0)).map(Grid::from)
}

/// The last full grid of `layout` in `text` or, if there is none, the last with blanks.
pub fn last_grid(text: &str, layout: &Layout) -> Option<Grid> {
    let (width, picture) = (layout.outline().row_length(), layout.outline().picture());
    let is_row = |count: usize| count == width || picture.iter().any(|row| row.len() == count);
    let (mut rows, mut best): (Vec<Vec<u8>>, Option<Grid>) = (Vec::new(), None);
    // From the end, so that the rows of a grid are counted from its last.
    for text in
        text.lines().rev().filter(|text| text.contains(|c: char| c.is_alphanumeric() || c == '.'))
    {
        let Some(row) = cells(text, layout, &is_row) else {
            rows.clear();
            continue;
        };
        rows.insert(0, row);
        let in_order = |count: usize| {
            Some(rows.get(..count)?.concat()).filter(|cells| cells.len() == layout.cells())
        };
        let symbols = in_order(1)
            .or_else(|| in_order(layout.cells() / width))
            .or_else(|| layout.outline().cells_in_order(rows.get(..picture.len())?));
        if let Some(grid) = symbols.and_then(|symbols| digits(&symbols, layout)) {
            if !grid.contains(&0) {
                return Some(grid);
            }
            best.get_or_insert(grid);
            rows.clear();
        }
        rows.truncate(layout.cells());
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_full_grid_is_found_in_any_usual_form() {
        let layout: Layout = "square:4".parse().unwrap();
        for printed in [
            "1234341221434321",
            "4321214334121234\nSolution: 1234341221434321 (3 guesses)\n1..4..1..3..4..3\nTime: 1234 ms",
            "steps\n1 2 | 3 4\n3 4 | 1 2\n----+----\n2 1 | 4 3\n4 3 | 2 1\n\nguesses 1234",
            "grid = [[1, 2, 3, 4], [3, 4, 1, 2], [2, 1, 4, 3], [4, 3, 2, 1]]",
            "[[1 2 3 4]\n [3 4 1 2]\n [2 1 4 3]\n [4 3 2 1]]",
            "1,0,0,4\n0,0,1,0\n0,1,0,0\n4,0,0,1\n1,2,3,4\n3,4,1,2\n2,1,4,3\n4,3,2,1",
            "ABCDCDABBADCDCBA",
            "0123230110323210",
        ] {
            assert_eq!(
                last_grid(printed, &layout).map(|grid| grid.to_string()).as_deref(),
                Some("1234341221434321"),
                "{printed}"
            );
        }
        assert_eq!(last_grid("123434122143432\nno", &layout), None);
    }
}
