//! What the panels of one figure share: labels, colours, the legend, and ways to read a table.

use std::collections::HashSet;

use crate::error::{Error, Result, Under};
use crate::figures::axis::{Axis, Kind};
use crate::figures::chart::{Key, Mark, Panel};
use crate::figures::palette::{Colour, SERIES, series};
use crate::spec::{FigureSpec, Scale, Spec, TestSpec};
use crate::stats::describe::mean;
use crate::table::{Cell, Column, Table};

const MAX_CATEGORIES: usize = 200;

/// What one panel is to show.
pub struct Request<'a> {
    pub table: &'a Table,
    pub y: &'a str,
    pub scale: Scale,
}

/// The rows that share a colour, and the colour's number.
pub struct Series {
    pub index: usize,
    pub rows: Vec<usize>,
}

/// A numeric column as a figure reads it.
pub struct Numbers {
    pub values: Vec<Option<f64>>,
    /// Whether each is only a bound.
    pub bounded: Vec<bool>,
    /// Whether censored runs went into each row.
    pub marked: Vec<bool>,
    interval: Option<[Column; 2]>,
}

impl Numbers {
    /// A range is drawn at its low end, if it has one.
    pub fn read(table: &Table, text: &str) -> Result<Self> {
        let measure = table.numbers(text)?;
        let bounded: Vec<bool> = measure.cells().map(|cell| cell.exact().is_none()).collect();
        Ok(Self {
            values: measure.values().map(|value| value.as_f64()).collect(),
            marked: (0..table.height())
                .map(|row| bounded[row] || table.tally(row).censored > 0)
                .collect(),
            bounded,
            interval: table.interval(&measure).map(|ends| ends.map(Column::clone)),
        })
    }

    pub fn present(&self, rows: &[usize]) -> Vec<f64> {
        rows.iter().filter_map(|&row| self.values[row]).collect()
    }

    /// The mean of `rows`, and whether it must be marked as censored.
    pub fn mean(&self, rows: &[usize]) -> Option<(f64, bool)> {
        let values = self.present(rows);
        (!values.is_empty()).then(|| (mean(&values), rows.iter().any(|&row| self.marked[row])))
    }

    /// The interval that the table gives, if `rows` is one row.
    pub fn interval(&self, rows: &[usize]) -> Option<(f64, f64)> {
        let ([low, high], &[row]) = (self.interval.as_ref()?, rows) else { return None };
        low.cell(row).number().zip(high.cell(row).number())
    }
}

pub struct Scene<'a> {
    pub figure: &'a FigureSpec,
    spec: &'a Spec,
    runs: &'a Table,
    /// The rows of all panels.
    pub whole: &'a Table,
    /// The `color` column, and the colour of each of its values.
    colours: Option<(String, Vec<(Cell, usize)>)>,
    pub legend: Vec<(Key, String)>,
    optional: Vec<Key>,
    pub notes: Vec<String>,
}

impl<'a> Scene<'a> {
    pub fn new(
        figure: &'a FigureSpec,
        spec: &'a Spec,
        runs: &'a Table,
        whole: &'a Table,
    ) -> Result<Self> {
        let mut scene = Self {
            figure,
            spec,
            runs,
            whole,
            colours: None,
            legend: Vec::new(),
            optional: Vec::new(),
            notes: Vec::new(),
        };
        if let Some(name) = &figure.color {
            let column = whole.column(name).under("color")?.name().to_owned();
            scene.colours = Some((column.clone(), scene.colours_of(&column).under("color")?));
        }
        Ok(scene)
    }

    /// Colours are dealt out over all the runs, so that a value has the same one in every figure. A
    /// solver or an option takes the colour of the first configuration that has it.
    pub fn colours_of(&self, column: &str) -> Result<Vec<(Cell, usize)>> {
        let order = match (self.by_configuration(column)?, self.runs.find(column)) {
            (Some(order), _) => order,
            (None, Some(own)) => self
                .runs
                .groups(std::slice::from_ref(own))?
                .into_iter()
                .filter_map(|mut group| group.key.pop())
                .collect(),
            (None, None) => Vec::new(),
        };
        let values = self.values_of(column)?;
        let fits = order.len() <= SERIES.len() && values.iter().all(|value| order.contains(value));
        let order = if fits { &order } else { &values };
        Ok(values
            .iter()
            .map(|value| {
                (value.clone(), order.iter().position(|known| known == value).unwrap_or(0))
            })
            .collect())
    }

    /// The column's value for each configuration, if the column tells solvers apart and nothing else.
    pub fn by_configuration(&self, column: &str) -> Result<Option<Vec<Cell>>> {
        let (Some(config), Some(own)) = (self.runs.configuration(), self.runs.find(column)) else {
            return Ok(None);
        };
        let pairs = self.runs.partition(&[config.clone(), own.clone()])?;
        let is_first = |index: usize| {
            pairs[..index].iter().all(|earlier| earlier.key[0] != pairs[index].key[0])
        };
        let is_determined = pairs.len() <= SERIES.len() && (0..pairs.len()).all(is_first);
        Ok(is_determined.then(|| pairs.into_iter().filter_map(|mut pair| pair.key.pop()).collect()))
    }

    /// The distinct values of a column in the whole figure, in reading order.
    pub fn values_of(&self, column: &str) -> Result<Vec<Cell>> {
        let groups = self.whole.groups(&self.whole.select(&[column.to_owned()])?)?;
        if groups.len() > MAX_CATEGORIES {
            return Err(Error::input(format!(
                "`{column}` has more than {MAX_CATEGORIES} different values"
            ))
            .help("cut it into `bins`"));
        }
        Ok(groups.into_iter().filter_map(|mut group| group.key.pop()).collect())
    }

    /// The test that the figure is drawn from.
    pub fn test(&self) -> Option<&'a TestSpec> {
        self.spec.tests.iter().find(|test| Some(&test.name) == self.figure.from.as_ref())
    }

    pub fn has_colours(&self) -> bool {
        self.colours.is_some()
    }

    /// The rows of each colour, in the same order in every panel. `key` makes the legend's signs.
    pub fn series(&mut self, table: &Table, key: fn(usize) -> Key) -> Result<Vec<Series>> {
        let Some((column, colours)) = self.colours.clone() else {
            return Ok(vec![Series { index: 0, rows: (0..table.height()).collect() }]);
        };
        self.explain(Key::Title, &format!("{}:", self.label(&column)));
        let groups = table.partition(&table.select(&[column])?)?;
        let series = |(value, index): (Cell, usize)| {
            self.explain_if_drawn(key(index), &name_of(&value));
            Series {
                index,
                rows: groups
                    .iter()
                    .find(|group| group.key[0] == value)
                    .map_or(Vec::new(), |group| group.rows.clone()),
            }
        };
        Ok(colours.into_iter().map(series).collect())
    }

    /// An axis of the column's values, and each row's place on it.
    pub fn categories(&self, table: &Table, name: &str) -> Result<(Axis, Vec<usize>)> {
        let column = table.column(name)?;
        let values = self.values_of(column.name())?;
        let places = column
            .cells()
            .map(|cell| values.iter().position(|known| *known == cell).unwrap_or(0))
            .collect();
        Ok((
            Axis {
                label: self.label(name),
                kind: Kind::Categories(values.iter().map(name_of).collect()),
            },
            places,
        ))
    }

    pub fn axis(&self, name: &str, scale: Scale) -> Axis {
        Axis {
            label: self.label(name),
            kind: if scale == Scale::Log { Kind::Log } else { Kind::Linear },
        }
    }

    pub fn label(&self, column: &str) -> String {
        let own = || self.whole.find(column)?.field.label.clone();
        self.spec
            .labels
            .get(column)
            .cloned()
            .or_else(own)
            .unwrap_or_else(|| column.replace('_', " "))
    }

    pub fn x(&self) -> &'a str {
        self.figure.x.as_deref().unwrap_or_default()
    }

    pub fn explain(&mut self, key: Key, text: &str) {
        if !self.legend.iter().any(|entry| entry.0 == key && entry.1 == text) {
            self.legend.push((key, text.to_owned()));
        }
    }

    /// Explains a colour, unless no panel turns out to have it.
    pub fn explain_if_drawn(&mut self, key: Key, text: &str) {
        self.explain(key, text);
        self.optional.push(key);
    }

    /// Takes out of the legend what the `panels` do not show, and gives its names.
    pub fn prune_legend(&mut self, panels: &[Panel]) -> Vec<String> {
        let drawn: HashSet<Colour> =
            panels.iter().flat_map(|panel| &panel.marks).map(Mark::colour).collect();
        let is_idle = |entry: &mut (Key, String)| {
            let colour = match entry.0 {
                Key::Dot(index) => series(index),
                Key::Line(colour, _) | Key::Patch(colour) => colour,
                Key::Title | Key::Censored => return false,
            };
            self.optional.contains(&entry.0) && !drawn.contains(&colour)
        };
        let idle: Vec<String> = self.legend.extract_if(.., is_idle).map(|entry| entry.1).collect();
        if self.colours.as_ref().is_some_and(|colours| colours.1.len() == idle.len()) {
            self.legend.retain(|entry| entry.0 != Key::Title);
        }
        idle
    }

    pub fn note(&mut self, sentence: &str) {
        if !self.notes.iter().any(|note| note == sentence) {
            self.notes.push(sentence.to_owned());
        }
    }
}

fn name_of(value: &Cell) -> String {
    if value.is_missing() { "(none)".into() } else { value.rounded() }
}

/// Those of `rows` that agree in `columns`, group by group.
pub fn split(table: &Table, rows: &[usize], columns: &[Column]) -> Result<Vec<Vec<usize>>> {
    let part = table.keep(rows)?;
    let keys =
        part.select(&columns.iter().map(|column| column.name().to_owned()).collect::<Vec<_>>())?;
    Ok(part
        .partition(&keys)?
        .iter()
        .map(|group| group.rows.iter().map(|&row| rows[row]).collect())
        .collect())
}

pub fn panel(x: Axis, y: Axis, marks: Vec<Mark>) -> Result<Panel> {
    Ok(Panel { title: String::new(), x, y, marks, is_list: false, message: None })
}
