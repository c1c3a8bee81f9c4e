//! A figure in the units of its data, before it has a size.

use super::axis::Axis;
use super::palette::Colour;

pub type Point = (f64, f64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stroke {
    Solid,
    Dashed,
    Dotted,
}

/// On an axis of categories, category `i` lies at `i`.
pub enum Mark {
    /// `censored` ones are lower bounds.
    Dot {
        at: Point,
        series: usize,
        censored: bool,
        small: bool,
    },
    Line {
        points: Vec<Point>,
        colour: Colour,
        stroke: Stroke,
    },
    /// A fitted curve or a guide, which does not stretch the axes.
    Guide {
        points: Vec<Point>,
        colour: Colour,
        stroke: Stroke,
    },
    Interval {
        x: f64,
        low: f64,
        high: f64,
        colour: Colour,
    },
    Bar {
        x: f64,
        width: f64,
        y: f64,
        series: usize,
    },
    /// Whisker, quartiles, whisker.
    Box {
        x: f64,
        width: f64,
        summary: [f64; 5],
        series: usize,
    },
    Tile {
        at: Point,
        colour: Colour,
        text: String,
    },
}

pub struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Mark>,
    /// Whether its x axis is a list of rows, which runs down the page.
    pub is_list: bool,
    /// Shown in the middle when there is nothing to draw.
    pub message: Option<String>,
}

/// The sign that stands before a legend's text.
#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Title,
    Dot(usize),
    Censored,
    Line(Colour, Stroke),
    Patch(Colour),
}

#[derive(Default)]
pub struct Chart {
    pub(super) panels: Vec<Panel>,
    pub(super) columns: usize,
    pub(super) legend: Vec<(Key, String)>,
    /// Sentences that the caption must add.
    pub notes: Vec<String>,
}
