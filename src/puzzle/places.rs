//! Where a layout's cells lie, as text shows them and as symmetries move them.

use std::collections::BTreeMap;

use super::{Drawing, Outline};

impl Outline {
    /// Each cell's row and column. For a circle those are its ring and slice.
    pub fn positions(&self) -> Vec<(usize, usize)> {
        match &self.drawing {
            Drawing::Plane { positions, .. } => positions.clone(),
            Drawing::Rings(rings) => {
                (0..self.cells).map(|cell| (cell / (2 * rings), cell % (2 * rings))).collect()
            }
        }
    }

    /// How many cells a line has when they are written in order, one row of one grid a line.
    pub fn row_length(&self) -> usize {
        match &self.drawing {
            Drawing::Plane { positions, .. } => {
                positions.iter().take_while(|at| at.0 == positions[0].0).count()
            }
            Drawing::Rings(rings) => 2 * rings,
        }
    }

    /// The layout as one picture: for each row, the cells at each of its places.
    pub fn picture(&self) -> Vec<Vec<Vec<usize>>> {
        let mut rows: BTreeMap<usize, BTreeMap<usize, Vec<usize>>> = BTreeMap::new();
        for (cell, (row, column)) in self.positions().into_iter().enumerate() {
            rows.entry(row).or_default().entry(column).or_default().push(cell);
        }
        rows.into_values().map(|row| row.into_values().collect()).collect()
    }

    /// The cells in order, from the `rows` of one picture, if they have its shape.
    pub fn cells_in_order(&self, rows: &[Vec<u8>]) -> Option<Vec<u8>> {
        let (picture, mut cells) = (self.picture(), vec![0; self.cells]);
        picture.iter().map(Vec::len).eq(rows.iter().map(Vec::len)).then_some(())?;
        for (place, &symbol) in picture.iter().flatten().zip(rows.iter().flatten()) {
            place.iter().for_each(|&cell| cells[cell] = symbol);
        }
        Some(cells)
    }
}
