//! Marks to shapes, inside one panel's plot area.

use std::collections::HashSet;

use super::axis::Scale;
use super::chart::{Mark, Point, Stroke};
use super::palette::{Colour, INK, PAPER, blend, series, text_on};
use super::render::{Align, Picture, text_width};

/// The rectangle between the axes, and the scales along them.
pub struct Plot {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
    pub x: Scale,
    pub y: Scale,
    /// Whether x runs down the page and y across it.
    pub flipped: bool,
}

impl Mark {
    pub fn colour(&self) -> Colour {
        match *self {
            Self::Dot { series: index, .. }
            | Self::Bar { series: index, .. }
            | Self::Box { series: index, .. } => series(index),
            Self::Line { colour, .. }
            | Self::Guide { colour, .. }
            | Self::Interval { colour, .. }
            | Self::Tile { colour, .. } => colour,
        }
    }

    /// The points that the axes must cover.
    pub fn extent(&self) -> Vec<Point> {
        match *self {
            Self::Dot { at, .. } | Self::Tile { at, .. } => vec![at],
            Self::Line { ref points, .. } => points.clone(),
            Self::Guide { .. } => Vec::new(),
            Self::Interval { x, low, high, .. } | Self::Box { x, summary: [low, .., high], .. } => {
                vec![(x, low), (x, high)]
            }
            Self::Bar { x, y, width, .. } => vec![(x - width / 2.0, 0.0), (x + width / 2.0, y)],
        }
    }
}

impl Plot {
    pub fn place(&self, (x, y): Point) -> Point {
        let (x, y) = (self.x.share(x), self.y.share(y));
        let (across, down) = if self.flipped { (y, x) } else { (x, 1.0 - y) };
        (self.left + across * self.width, self.top + down * self.height)
    }

    fn rectangle(&self, x: f64, width: f64, low: f64, high: f64) -> [Point; 4] {
        let (start, end) = (x - width / 2.0, x + width / 2.0);
        [(start, low), (end, low), (end, high), (start, high)].map(|corner| self.place(corner))
    }

    pub fn draw(&self, marks: &[Mark], picture: &mut Picture) {
        // Dots that would cover each other exactly are drawn once.
        let mut taken = HashSet::new();
        let cell = (self.width / self.x.ticks.len().max(1) as f64)
            .min(self.width / self.y.ticks.len().max(1) as f64);
        let tile_text = |mark: &Mark| {
            if let Mark::Tile { text, .. } = mark { text_width(text, 13.0) } else { 0.0 }
        };
        let text_size =
            (13.0 * (cell - 5.0) / marks.iter().map(tile_text).fold(1.0, f64::max)).min(13.0);
        for mark in marks {
            match *mark {
                Mark::Dot { at, series: index, censored, small } => {
                    let at = self.place(at);
                    if taken.insert((at.0 as i32, at.1 as i32, index, censored)) {
                        match censored {
                            true => bound(picture, at, series(index), self.flipped),
                            false => dot(picture, at, index, if small { 2.0 } else { 3.0 }),
                        }
                    }
                }
                Mark::Line { ref points, colour, stroke }
                | Mark::Guide { ref points, colour, stroke } => {
                    let is_inside = |point: &Point| {
                        [self.x.share(point.0), self.y.share(point.1)]
                            .iter()
                            .all(|s| (0.0..=1.0).contains(s))
                    };
                    for visible in points.split(|point| !is_inside(point)) {
                        line(
                            picture,
                            visible.iter().map(|&point| self.place(point)).collect(),
                            colour,
                            stroke,
                        );
                    }
                }
                Mark::Interval { x, low, high, colour } => {
                    let ends = [(x, low), (x, high)].map(|end| self.place(end));
                    let (dx, dy) = if self.flipped { (0.0, 3.0) } else { (3.0, 0.0) };
                    picture.path(ends, colour, 1.0);
                    ends.into_iter().for_each(|(x, y)| {
                        picture.path([(x - dx, y - dy), (x + dx, y + dy)], colour, 1.0)
                    });
                }
                Mark::Bar { x, width, y, series: index } => {
                    picture.area(self.rectangle(x, width, 0.0, y), series(index))
                }
                Mark::Box {
                    x,
                    width,
                    summary: [low, first, median, third, high],
                    series: index,
                } => {
                    picture.path(
                        [(x, low), (x, high)].map(|end| self.place(end)),
                        series(index),
                        1.0,
                    );
                    picture.area(
                        self.rectangle(x, width, first, third),
                        blend(series(index), PAPER, 0.55),
                    );
                    picture.outline(&self.rectangle(x, width, first, third), series(index), 1.0);
                    for (y, share, colour, weight) in [
                        (low, 0.5, series(index), 1.0),
                        (high, 0.5, series(index), 1.0),
                        (median, 1.0, INK, 1.5),
                    ] {
                        picture.path(&self.rectangle(x, width * share, y, y)[..2], colour, weight);
                    }
                }
                Mark::Tile { at, colour, ref text } => {
                    picture.area(self.rectangle(at.0, 0.97, at.1 - 0.485, at.1 + 0.485), colour);
                    if text_size >= 7.0 && self.height >= 9.0 * self.x.ticks.len() as f64 {
                        picture.text(
                            text,
                            self.place(at),
                            text_size,
                            Align::Centre,
                            text_on(colour),
                        );
                    }
                }
            }
        }
    }
}

/// A disc, a square or a diamond, by series.
pub fn dot(picture: &mut Picture, (x, y): Point, index: usize, radius: f64) {
    let (side, reach) = (0.85 * radius, 1.3 * radius);
    match index % 3 {
        0 => picture.disc((x, y), radius, series(index)),
        1 => picture.area(
            [
                (x - side, y - side),
                (x + side, y - side),
                (x + side, y + side),
                (x - side, y + side),
            ],
            series(index),
        ),
        _ => picture
            .area([(x - reach, y), (x, y - reach), (x + reach, y), (x, y + reach)], series(index)),
    }
}

/// An open triangle that points towards larger values.
pub fn bound(picture: &mut Picture, (x, y): Point, colour: Colour, sideways: bool) {
    let corners = [(-4.5, 3.0), (4.5, 3.0), (0.0, -5.0)]
        .map(|(dx, dy)| if sideways { (x - dy, y + dx) } else { (x + dx, y + dy) });
    picture.area(corners, PAPER);
    picture.outline(&corners, colour, 1.0);
}

pub fn line(picture: &mut Picture, mut points: Vec<Point>, colour: Colour, stroke: Stroke) {
    let distance = |a: Point, b: Point| (a.0 - b.0).hypot(a.1 - b.1);
    points.dedup_by(|a, b| distance(*a, *b) < 2.5);
    let (on, period) = match stroke {
        _ if points.len() < 2 => return,
        Stroke::Solid => return picture.path(points, colour, 1.5),
        Stroke::Dashed => (7.0, 11.0),
        Stroke::Dotted => (2.0, 5.0),
    };
    let (mut travelled, mut next_dash) = (0.0, 0.0);
    let lengths: Vec<f64> = points.windows(2).map(|pair| distance(pair[0], pair[1])).collect();
    for (pair, length) in points.windows(2).zip(lengths) {
        let along = |by: f64| {
            (
                pair[0].0 + (pair[1].0 - pair[0].0) * by / length,
                pair[0].1 + (pair[1].1 - pair[0].1) * by / length,
            )
        };
        while next_dash < travelled + length {
            picture.path(
                [along(next_dash - travelled), along(next_dash - travelled + on)],
                colour,
                1.5,
            );
            next_dash += period;
        }
        travelled += length;
    }
}
