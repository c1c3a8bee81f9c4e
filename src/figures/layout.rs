//! Gives a chart its size: a legend on top, then a grid of panels with room for every label.

use super::axis::{Axis, Kind, Scale};
use super::chart::{Chart, Key, Mark, Panel, Point};
use super::marks::{self, Plot};
use super::palette::{GRID, INK, MUTED};
use super::render::{Align, Picture, shorten, text_width};

const TICK: f64 = 13.0;
const LABEL: f64 = 14.5;
const LEGEND_ROW: f64 = 20.0;
/// The widest that a category's name may be.
const NAME_ROOM: f64 = 190.0;

impl Chart {
    pub fn draw(&self) -> Picture {
        let columns = self.columns.clamp(1, self.panels.len().max(1));
        let (width, height) = [(680.0, 390.0), (450.0, 340.0), (350.0, 270.0)][columns.min(3) - 1];
        let rows_of_names = self
            .panels
            .iter()
            .filter(|panel| panel.is_flipped(width))
            .map(|panel| names(&panel.x).len())
            .max();
        let is_list = self.panels.iter().all(|panel| panel.is_list);
        let height = if is_list {
            (22.0 * rows_of_names.unwrap_or(0) as f64 + 90.0).min(1200.0)
        } else {
            height
        };
        let height = (18.0 * rows_of_names.unwrap_or(0) as f64 + 90.0).clamp(height, 1200.0);
        let mut picture = Picture::new(width * columns as f64, 0.0);
        let top = self.draw_legend(&mut picture);
        picture.height = top + height * self.panels.len().div_ceil(columns).max(1) as f64;
        for (index, panel) in self.panels.iter().enumerate() {
            let corner =
                (width * (index % columns) as f64, top + height * (index / columns) as f64);
            panel.draw(corner, (width, height), &mut picture);
        }
        picture
    }

    /// Returns the height that the legend took.
    fn draw_legend(&self, picture: &mut Picture) -> f64 {
        let (mut x, mut y) = (14.0, 16.0);
        for (key, text) in &self.legend {
            let text = shorten(text, TICK, 380.0);
            let indent = if *key == Key::Title { 0.0 } else { 26.0 };
            let width = indent + text_width(&text, TICK) + 14.0;
            if x + width > picture.width {
                (x, y) = (14.0, y + LEGEND_ROW);
            }
            match *key {
                Key::Title => {}
                Key::Dot(index) => marks::dot(picture, (x + 14.0, y), index, 4.0),
                Key::Censored => marks::bound(picture, (x + 14.0, y), INK, false),
                Key::Line(colour, stroke) => {
                    marks::line(picture, vec![(x, y), (x + 20.0, y)], colour, stroke)
                }
                Key::Patch(colour) => picture.area(
                    [(6.0, -6.0), (20.0, -6.0), (20.0, 6.0), (6.0, 6.0)]
                        .map(|d| (x + d.0, y + d.1)),
                    colour,
                ),
            }
            picture.text(
                &text,
                (x + indent, y),
                TICK,
                Align::Start,
                if *key == Key::Title { MUTED } else { INK },
            );
            x += width;
        }
        if self.legend.is_empty() { 0.0 } else { y + 10.0 }
    }
}

fn names(axis: &Axis) -> &[String] {
    if let Kind::Categories(names) = &axis.kind { names } else { &[] }
}

fn widest(scale: &Scale) -> f64 {
    scale.ticks.iter().map(|tick| text_width(&tick.1, TICK)).fold(0.0, f64::max)
}

impl Panel {
    /// Tiles are read like a table, and so are bars and boxes whose names do not fit side by side.
    fn is_flipped(&self, width: f64) -> bool {
        let room = (width - 90.0) / names(&self.x).len().max(1) as f64;
        let is_solid = |mark: &Mark| matches!(mark, Mark::Bar { .. } | Mark::Box { .. });
        self.is_list
            || !names(&self.y).is_empty()
            || (self.marks.iter().any(is_solid)
                && names(&self.x).iter().any(|name| text_width(name, TICK) + 6.0 > room))
    }

    fn draw(&self, (left, top): Point, (width, height): Point, picture: &mut Picture) {
        let flipped = self.is_flipped(width);
        let (xs, ys): (Vec<f64>, Vec<f64>) = self.marks.iter().flat_map(Mark::extent).unzip();
        let ((across, across_values), (down, down_values)) =
            if flipped { ((&self.y, ys), (&self.x, xs)) } else { ((&self.x, xs), (&self.y, ys)) };
        let name_room = if self.is_list { 0.45 * width } else { NAME_ROOM.min(0.4 * width) };
        let fit = |axis: &Axis, values: &[f64], room: f64| {
            let mut scale = axis.fit(values, room);
            scale.ticks.iter_mut().for_each(|tick| tick.1 = shorten(&tick.1, TICK, name_room));
            scale
        };
        let vertical = fit(down, &down_values, (height - 80.0) / 42.0);
        let indent = widest(&vertical) + if down.label.is_empty() { 16.0 } else { 38.0 };
        let inner_width = width - indent - 24.0;
        let horizontal = fit(across, &across_values, inner_width / 62.0);
        let crowded = (widest(&horizontal) + 5.0) * horizontal.ticks.len() as f64 / inner_width;
        let upright = crowded > 1.0 && !names(across).is_empty() && widest(&horizontal) > 30.0;
        let head = if self.title.is_empty() { 14.0 } else { 32.0 };
        let foot = if upright { widest(&horizontal) + 12.0 } else { 24.0 }
            + if across.label.is_empty() { 6.0 } else { 26.0 };
        let (x, y) = if flipped { (vertical, horizontal) } else { (horizontal, vertical) };
        let plot = Plot {
            left: left + indent,
            top: top + head,
            width: inner_width,
            height: height - head - foot,
            x,
            y,
            flipped,
        };

        let (right, bottom) = (plot.left + plot.width, plot.top + plot.height);
        let (centre, middle) = (plot.left + plot.width / 2.0, plot.top + plot.height / 2.0);
        let title = shorten(&self.title, LABEL, width - 16.0);
        let title_centre = centre.min(left + width - 8.0 - text_width(&title, LABEL) / 2.0);
        picture.text(&title, (title_centre, top + 17.0), LABEL, Align::Centre, INK);
        if let Some(message) = &self.message {
            return picture.text(
                &shorten(message, TICK, width - 16.0),
                (left + width / 2.0, middle),
                TICK,
                Align::Centre,
                MUTED,
            );
        }
        let (horizontal, vertical) = if flipped { (&plot.y, &plot.x) } else { (&plot.x, &plot.y) };
        let is_spaced = matches!(across.kind, Kind::Spaced(_));
        let stride = if upright {
            14.0 * horizontal.ticks.len() as f64 / plot.width
        } else if is_spaced {
            1.0
        } else {
            crowded
        };
        let mut free = f64::MIN;
        for (value, text) in horizontal.ticks.iter().step_by(stride.ceil().max(1.0) as usize) {
            let (x, half) =
                (plot.left + horizontal.share(*value) * plot.width, text_width(text, TICK) / 2.0);
            if is_spaced && x - half < free {
                continue;
            }
            free = x + half + 6.0;
            picture.path(
                [
                    (x, if names(across).is_empty() && !is_spaced { plot.top } else { bottom }),
                    (x, bottom + 4.0),
                ],
                GRID,
                1.0,
            );
            let (offset, align) =
                if upright { (7.0, Align::Hanging) } else { (14.0, Align::Centre) };
            picture.text(text, (x, bottom + offset), TICK, align, INK);
        }
        for (value, text) in vertical
            .ticks
            .iter()
            .step_by((14.0 * vertical.ticks.len() as f64 / plot.height).ceil().max(1.0) as usize)
        {
            let share = vertical.share(*value);
            let y = plot.top + if flipped { share } else { 1.0 - share } * plot.height;
            picture.path(
                [(plot.left - 4.0, y), (if names(down).is_empty() { right } else { plot.left }, y)],
                GRID,
                1.0,
            );
            picture.text(text, (plot.left - 7.0, y), TICK, Align::End, INK);
        }
        picture.path([(plot.left, plot.top), (plot.left, bottom), (right, bottom)], MUTED, 1.0);
        let across_room = 2.0 * (left + width - centre) - 6.0;
        picture.text(
            &shorten(&across.label, LABEL, across_room),
            (centre, top + height - 15.0),
            LABEL,
            Align::Centre,
            INK,
        );
        picture.text(
            &shorten(&down.label, LABEL, plot.height + 2.0 * head - 4.0),
            (left + 15.0, middle),
            LABEL,
            Align::Upright,
            INK,
        );
        plot.draw(&self.marks, picture);
    }
}
