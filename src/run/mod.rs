//! Making a plan's runs: on a rayon pool, or through Slurm.

mod execute;
mod fill;
pub mod slurm;

pub use self::execute::{pool, with_problem};
pub use self::fill::{Settings, fill};
