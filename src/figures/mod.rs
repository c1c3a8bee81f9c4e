//! Figures, from a spec's description to SVG and PNG.
//!
//! `kinds` turns tables into marks, `layout` places the marks as shapes on a page, and `render`
//! has plotters draw the shapes.

mod axis;
mod chart;
mod kinds;
mod layout;
mod marks;
mod palette;
mod puzzle;
mod render;

pub use self::chart::Chart;
pub use self::kinds::build;
pub use self::puzzle::draw_puzzle;
pub use self::render::{Picture, is_own_picture};
