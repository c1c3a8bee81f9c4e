//! From a spec to stored runs: the plan, the pool, the journal, the manifest and shards.

mod collect;
mod configs;
mod execute;
mod folder;
mod generated;
mod identity;
mod journal;
mod listed;
mod manifest;
mod merge;
mod plan;
mod shard;
pub mod slurm;
mod tidy;

pub use self::execute::pool;
pub use self::folder::{Results, Session, Settings, default_folder};
pub use self::manifest::{Manifest, Sample};
pub use self::merge::merge;
pub use self::plan::Plan;
pub use self::shard::Shard;
pub use self::tidy::{FORMULA_MEASURES, Tables};
