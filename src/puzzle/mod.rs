//! The one puzzle model: layouts, grids and the solution checker.

mod check;
mod graph;
mod grid;
mod layout;
mod outline;
mod places;
mod shapes;

pub use check::check_solution;
pub use graph::Graph;
pub use grid::{Grid, symbol};
pub use layout::Layout;
pub use outline::{Drawing, Outline};
