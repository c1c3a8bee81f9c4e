//! Literals, formulas, and the encodings of puzzles.

mod blocks;
mod encode;
mod formula;
mod literal;
mod numbering;

pub use blocks::{Blocks, Quantity};
pub use encode::{ENCODER_VERSION, Encoding, encode, holds};
pub use formula::{Cnf, Formula, Model};
pub use literal::{Lit, MAX_VARIABLE, Var};
pub use numbering::Numbering;
