//! Tables for a plain `article` with `booktabs`, `longtable` and `graphicx`.
//!
//! Widths are estimated from the font. Long text wraps, and a table that is still too wide is cut
//! into parts, each of which repeats the columns that name its rows.

use super::escape::latex as escaped;
use super::tables::Shown;
use crate::analysis::Product;
use crate::error::Result;

/// In points: the text of an `article`, the space around a column, and the widest column of text.
const PAGE: f64 = 340.0;
const GAP: f64 = 6.0;
const WRAP: f64 = 110.0;
/// A table with more lines may not fit a page, and so cannot float.
const FLOAT_LINES: usize = 40;

/// No less than the width of `text` in `\footnotesize`.
fn width(text: &str) -> f64 {
    let of = |c: char| match c {
        ' ' | '.' | ',' | ':' | ';' | 'i' | 'l' | 'j' | '\'' => 2.9,
        'f' | 't' | 'r' | 's' | '(' | ')' | '_' => 3.5,
        '0'..='9' => 4.3,
        'm' | 'M' | 'W' => 8.8,
        'w' => 6.2,
        'a'..='z' => 4.8,
        _ if escaped(&c.to_string()).contains("U+") => 42.0,
        _ if c.is_ascii() => 7.1,
        _ => 9.0,
    };
    text.chars().map(of).sum()
}

/// Text in which a line can also break inside a long word.
fn breakable(text: &str, room: f64) -> String {
    let word = |word: &str| match width(word) > room {
        true => {
            word.chars().map(|c| escaped(&c.to_string())).collect::<Vec<_>>().join(r"\allowbreak{}")
        }
        false => escaped(word),
    };
    text.split([' ', '\n']).map(word).collect::<Vec<_>>().join(" ")
}

#[derive(Clone)]
struct Column {
    format: String,
    width: f64,
    heading: String,
    cells: Vec<String>,
    /// How many lines each cell may take.
    lines: Vec<usize>,
}

impl Column {
    fn new(heading: &str, is_numeric: bool, cells: &[&str]) -> Self {
        let words: Vec<&str> = heading.split(['_', ' ']).collect();
        let body = cells.iter().map(|cell| width(cell)).fold(0.0, f64::max);
        let is_stacked = width(heading) > body.max(30.0);
        let natural = if is_stacked {
            words.iter().map(|word| width(word)).fold(body, f64::max)
        } else {
            body.max(width(heading))
        };
        let lines = cells.iter().map(|cell| (1.3 * width(cell) / WRAP) as usize + 1).collect();
        if natural > WRAP {
            let wrapped = |text: &str| format!(r"\raggedright {}", breakable(text, WRAP));
            return Self {
                format: format!("p{{{WRAP}pt}}"),
                width: WRAP + GAP,
                heading: wrapped(heading),
                cells: cells.iter().map(|cell| wrapped(cell)).collect(),
                lines,
            };
        }
        let side = if is_numeric { "r" } else { "l" };
        let stacked = || {
            format!(
                r"\shortstack[{side}]{{{}}}",
                words
                    .iter()
                    .map(|word| format!(r"\strut {}", escaped(word)))
                    .collect::<Vec<_>>()
                    .join(r"\\[-3pt]")
            )
        };
        let cell = |cell: &&str| {
            if is_numeric {
                escaped(cell).replace("e-", "e{\\char45}").replace('-', "$-$")
            } else {
                escaped(cell)
            }
        };
        Self {
            format: side.into(),
            width: natural + GAP,
            heading: if is_stacked && words.len() > 1 { stacked() } else { escaped(heading) },
            cells: cells.iter().map(cell).collect(),
            lines: vec![1; cells.len()],
        }
    }
}

fn total(columns: &[Column]) -> f64 {
    columns.iter().map(|column| column.width).sum()
}

/// The first `keys` columns name the rows. If they are too wide to repeat, a number does.
fn parts(mut columns: Vec<Column>, keys: usize) -> Vec<Vec<Column>> {
    if total(&columns) <= PAGE {
        return vec![columns];
    }
    let repeated = if keys > 0 && total(&columns[..keys]) <= 0.6 * PAGE {
        columns.drain(..keys).collect()
    } else {
        let numbers: Vec<String> =
            (1..=columns[0].cells.len()).map(|row| row.to_string()).collect();
        vec![Column::new("row", true, &Vec::from_iter(numbers.iter().map(String::as_str)))]
    };
    let mut parts = vec![repeated.clone()];
    for column in columns {
        match parts.last_mut().filter(|part| total(part) + column.width <= PAGE) {
            Some(part) => part.push(column),
            None => parts.push([&repeated[..], &[column]].concat()),
        }
    }
    parts
}

/// The column formats, the head, and the rows.
fn pieces(part: &[Column]) -> [String; 3] {
    let line = |cells: Vec<&str>| cells.join(" & ") + " \\tabularnewline\n";
    let head = line(part.iter().map(|column| column.heading.as_str()).collect());
    let rows = (0..part.first().map_or(0, |column| column.cells.len()))
        .map(|row| line(part.iter().map(|column| column.cells[row].as_str()).collect()));
    let formats =
        part.iter().map(|column| column.format.as_str()).chain(part.is_empty().then_some("l"));
    [formats.collect(), format!("\\toprule\n{head}\\midrule\n"), rows.collect()]
}

pub fn table(name: &str, product: &Product) -> Result<String> {
    let shown = Shown::new(&product.table, 2_000, Some(product))?;
    let column = |(index, heading): (usize, &super::tables::Heading)| {
        Column::new(
            &heading.name,
            heading.numeric,
            &Vec::from_iter(shown.rows.iter().map(|row| row[index].text.as_str())),
        )
    };
    let keys = shown.headings.iter().take_while(|heading| heading.is_key).count();
    let parts = parts(shown.headings.iter().enumerate().map(column).collect(), keys);
    let title = product.caption.as_deref().unwrap_or(name).trim();
    let caption = format!("\\caption[]{{\\sloppy {}}}", breakable(title, 60.0));
    let omitted = (shown.more > 0).then(|| format!("{} more rows are left out.", shown.more));
    let notes = shown.footnotes.iter().cloned().chain(omitted).collect::<Vec<_>>().join(" ");
    let height = |part: &Vec<Column>| {
        4 + (0..shown.rows.len())
            .map(|row| part.iter().map(|column| column.lines[row]).max().unwrap_or(1))
            .sum::<usize>()
    };
    let lines = parts.iter().map(height).sum::<usize>()
        + (1.5 * (width(title) + width(&notes)) / PAGE) as usize;
    let notes = if notes.is_empty() {
        notes
    } else {
        format!("\\par\\smallskip{{\\raggedright {}\\par}}\n", breakable(&notes, 100.0))
    };
    let style = "\\footnotesize\\setlength{\\tabcolsep}{3pt}\n";
    let parts = parts.iter().map(|part| pieces(part));
    Ok(if lines <= FLOAT_LINES {
        let tabular = |[formats, head, rows]: [String; 3]| {
            format!(
                "\\par\\medskip\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\\begin{{tabular}}{{{formats}}}\n{head}{rows}\\bottomrule\n\\end{{tabular}}}}\n"
            )
        };
        format!(
            "\\begin{{table}}[htbp]\n\\centering\n{caption}\n{style}{}{notes}\\end{{table}}\n",
            parts.map(tabular).collect::<String>()
        )
    } else {
        let long = |(index, [formats, head, rows]): (usize, [String; 3])| {
            let (counter, caption) = if index == 0 {
                ("", caption.as_str())
            } else {
                ("\\addtocounter{table}{-1}\n", "\\caption[]{Further columns.}")
            };
            format!(
                "{counter}\\begin{{longtable}}{{{formats}}}\n{caption}\\tabularnewline\n{head}\\endfirsthead\n{head}\\endhead\n{rows}\\bottomrule\n\\end{{longtable}}\n"
            )
        };
        format!(
            "\\begingroup\n{style}\\setlength{{\\LTcapwidth}}{{\\linewidth}}\n{}{notes}\\endgroup\n",
            parts.enumerate().map(long).collect::<String>()
        )
    })
}
