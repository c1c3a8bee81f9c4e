//! A puzzle as a picture: a grid with its regions bordered, or rings and slices.

use std::collections::HashSet;
use std::f64::consts::TAU;

use super::chart::Point;
use super::palette::{Colour, INK, PAPER, series};
use super::render::{Align, Picture};
use crate::puzzle::{Drawing, Grid, Layout};

const CELL: f64 = 32.0;
const MARGIN: f64 = 10.0;
const LARGEST: f64 = 3000.0;
const THIN: Colour = (165, 165, 165);
const SHADE: Colour = (222, 236, 247);

pub fn draw_puzzle(layout: &Layout, givens: &Grid) -> Picture {
    match &layout.outline().drawing {
        Drawing::Plane { positions, regions } => plane(layout, givens, positions, regions),
        Drawing::Rings(rings) => circle(givens, *rings),
    }
}

fn write(picture: &mut Picture, digit: u8, at: Point, size: f64) {
    if digit != 0 {
        picture.text(&digit.to_string(), at, size, Align::Centre, INK);
    }
}

/// Linked cells are shaded. So are the cells of units that are neither lines, regions nor mere pairs.
fn plane(
    layout: &Layout,
    givens: &Grid,
    positions: &[(usize, usize)],
    regions: &[Vec<usize>],
) -> Picture {
    let (rows, columns) =
        positions.iter().fold((1, 1), |size, at| (size.0.max(at.0 + 1), size.1.max(at.1 + 1)));
    let side = CELL.min(LARGEST / rows.max(columns) as f64);
    let mut picture =
        Picture::new(2.0 * MARGIN + side * columns as f64, 2.0 * MARGIN + side * rows as f64);
    let corners = |(row, column): (usize, usize)| {
        [(0, 0), (0, 1), (1, 1), (1, 0)].map(|(down, across)| {
            (MARGIN + side * (column + across) as f64, MARGIN + side * (row + down) as f64)
        })
    };
    let is_line = |unit: &[usize]| {
        let shares = |pick: fn(&(usize, usize)) -> usize| {
            unit.iter().all(|&cell| pick(&positions[cell]) == pick(&positions[unit[0]]))
        };
        shares(|at| at.0) || shares(|at| at.1)
    };
    let special = layout
        .units()
        .iter()
        .filter(|unit| unit.len() > 2 && !is_line(unit) && !regions.contains(unit))
        .flatten()
        .copied();
    for cell in layout.links().iter().flat_map(|&(a, b)| [a, b]).chain(special) {
        picture.area(corners(positions[cell]), SHADE);
    }
    let mut drawn = HashSet::new();
    positions
        .iter()
        .filter(|&&at| drawn.insert(at))
        .for_each(|&at| picture.outline(&corners(at), THIN, 0.5));
    let everything = Vec::from_iter(0..positions.len());
    for region in [&everything].into_iter().chain(regions) {
        // Where grids overlap, every other one has its borders in colour.
        let is_other_grid =
            !layout.links().is_empty() && region[0] / layout.digits().pow(2) % 2 == 1;
        let colour = if is_other_grid { series(0) } else { INK };
        let inside: HashSet<(usize, usize)> = region.iter().map(|&cell| positions[cell]).collect();
        for (row, column) in region.iter().map(|&cell| positions[cell]) {
            let neighbours = [
                (row.wrapping_sub(1), column),
                (row, column + 1),
                (row + 1, column),
                (row, column.wrapping_sub(1)),
            ];
            let corners = corners((row, column));
            for edge in (0..4).filter(|&edge| !inside.contains(&neighbours[edge])) {
                picture.path([corners[edge], corners[(edge + 1) % 4]], colour, 2.0);
            }
        }
    }
    drawn.clear();
    for (&at, &digit) in
        positions.iter().zip(givens.iter()).filter(|(at, digit)| **digit != 0 && drawn.insert(**at))
    {
        let corner = corners(at)[0];
        write(&mut picture, digit, (corner.0 + side / 2.0, corner.1 + side / 2.0), 0.65 * side);
    }
    picture
}

/// The first ring is the outermost, and slices go clockwise from the top. Wedges are bordered.
fn circle(givens: &Grid, rings: usize) -> Picture {
    let slices = 2 * rings;
    let hub = (CELL * slices as f64 / TAU - CELL / 2.0).max(CELL / 2.0);
    let radius = |ring: f64| hub + CELL * (rings as f64 - ring);
    let centre = MARGIN + radius(0.0);
    let mut picture = Picture::new(2.0 * centre, 2.0 * centre);
    let point = |ring: f64, slice: f64| {
        let (sine, cosine) = (TAU * slice / slices as f64).sin_cos();
        (centre + radius(ring) * sine, centre - radius(ring) * cosine)
    };
    let arc = |ring: usize, from: usize, to: usize| {
        let steps = (to - from) * (96 / slices).max(4);
        (0..=steps).map(move |step| {
            point(ring as f64, from as f64 + ((to - from) * step) as f64 / steps as f64)
        })
    };
    for slice in 0..slices {
        // Opposite slices, which form a unit, share a tint.
        let tint = if (slice % rings).is_multiple_of(2) { PAPER } else { SHADE };
        picture.area(
            arc(0, slice, slice + 1).chain(arc(rings, slice, slice + 1).rev()).collect::<Vec<_>>(),
            tint,
        );
    }
    for ring in 0..=rings {
        let (colour, width) = if ring % rings == 0 { (INK, 2.0) } else { (THIN, 0.5) };
        picture.path(arc(ring, 0, slices).collect::<Vec<_>>(), colour, width);
    }
    for slice in 0..slices {
        let (colour, width) = if slice % 2 == 0 { (INK, 2.0) } else { (THIN, 0.5) };
        picture.path([point(0.0, slice as f64), point(rings as f64, slice as f64)], colour, width);
    }
    for (cell, &digit) in givens.iter().enumerate() {
        write(
            &mut picture,
            digit,
            point((cell / slices) as f64 + 0.5, (cell % slices) as f64 + 0.5),
            0.58 * CELL,
        );
    }
    picture
}
