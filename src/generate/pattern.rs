//! What the pattern of the holes may be asked to be: symmetric, or even over rows and columns.

use std::collections::HashMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{Result, refuse};
use crate::puzzle::{Drawing, Layout};

/// A symmetry of the givens' pattern.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema, clap::ValueEnum,
)]
#[serde(rename_all = "snake_case")]
pub enum Symmetry {
    /// A half turn
    Rotational,
    /// Left to right
    Mirror,
    /// About the diagonal from the top left
    Diagonal,
}

/// The number of rows and of columns.
fn extent(positions: &[(usize, usize)]) -> (usize, usize) {
    positions.iter().fold((0, 0), |size, at| (size.0.max(at.0 + 1), size.1.max(at.1 + 1)))
}

impl Symmetry {
    /// The node to which it takes each node.
    pub(super) fn images(self, layout: &Layout) -> Result<Vec<usize>> {
        let (graph, positions) = (layout.graph(), layout.outline().positions());
        let ((rows, columns), is_circle) =
            (extent(&positions), matches!(layout.outline().drawing, Drawing::Rings(_)));
        let (top, left) = positions
            .iter()
            .fold((rows, columns), |least, at| (least.0.min(at.0), least.1.min(at.1)));
        let image = |(row, column): (usize, usize)| match self {
            Self::Rotational if is_circle => (row, (column + columns / 2) % columns),
            Self::Rotational => (top + rows - 1 - row, left + columns - 1 - column),
            Self::Mirror => (row, left + columns - 1 - column),
            Self::Diagonal => (top + column - left, left + row - top),
        };
        let node_at: HashMap<(usize, usize), usize> =
            positions.iter().copied().zip(graph.node_of.iter().copied()).collect();
        let of_node = |cells: &[usize]| {
            let mut images =
                cells.iter().map(|&cell| node_at.get(&image(positions[cell])).copied());
            images.next().flatten().filter(|&first| images.all(|other| other == Some(first)))
        };
        match graph.cells_of.iter().map(of_node).collect() {
            Some(images) => Ok(images),
            None => refuse!("its shape has no {} symmetry", format!("{self:?}").to_lowercase()),
        }
    }
}

/// The holes of each row, or of each column, on the way to a total that they share evenly.
struct Lines {
    holes: Vec<usize>,
    /// Each line gets this many, and `extra` of them one more.
    each: usize,
    extra: usize,
}

impl Lines {
    fn is_within_bounds(&self) -> bool {
        self.holes.iter().all(|&holes| holes <= self.each + 1)
            && self.holes.iter().filter(|&&holes| holes > self.each).count() <= self.extra
    }
}

pub(super) struct Balance {
    positions: Vec<(usize, usize)>,
    lines: [Lines; 2],
}

impl Balance {
    pub fn new(layout: &Layout, holes: usize) -> Result<Self> {
        let positions = layout.outline().positions();
        let (rows, columns) = extent(&positions);
        if rows * columns != positions.len() || !layout.links().is_empty() {
            refuse!("`balanced` needs one full rectangle of cells, with no links");
        }
        Ok(Self {
            positions,
            lines: [rows, columns].map(|count| Lines {
                holes: vec![0; count],
                each: holes / count,
                extra: holes % count,
            }),
        })
    }

    /// In a mirror, a row has an odd number of holes just if it has one in the middle column.
    pub fn check(&self, symmetry: Option<Symmetry>) -> Result<()> {
        let [rows, columns] = &self.lines;
        let odd_rows = if rows.each % 2 == 1 { rows.holes.len() - rows.extra } else { rows.extra };
        let in_middle = (columns.holes.len() % 2) * (columns.each + columns.extra % 2);
        if symmetry == Some(Symmetry::Mirror) && odd_rows != in_middle {
            refuse!(
                "no mirrored pattern of that many givens is balanced: {odd_rows} rows would have an odd number of holes, \
                 and a middle column must hold {in_middle}; try a few givens more or fewer"
            );
        }
        Ok(())
    }

    /// Counts `cells` as holes, or no longer.
    pub fn count(&mut self, cells: &[usize], change: isize) {
        for (row, column) in cells.iter().map(|&cell| self.positions[cell]) {
            for (lines, line) in self.lines.iter_mut().zip([row, column]) {
                lines.holes[line] = lines.holes[line].saturating_add_signed(change);
            }
        }
    }

    /// Whether no row or column would get too many holes if `cells` were emptied too.
    pub fn allows(&mut self, cells: &[usize]) -> bool {
        self.count(cells, 1);
        let is_allowed = self.lines.iter().all(Lines::is_within_bounds);
        self.count(cells, -1);
        is_allowed
    }
}
