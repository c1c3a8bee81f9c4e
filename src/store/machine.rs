//! The computers on which runs are made. The journal has a record of each, which its runs name.

use std::collections::BTreeMap;
use std::fs;

use serde::{Deserialize, Serialize};

use crate::process::Containment;
use crate::random::derive_seed;

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Machine {
    pub system: String,
    pub processor: String,
    pub cores: usize,
    pub jobs: usize,
    /// How other programs were held to their limits, if any were run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub containment: Option<Containment>,
}

/// A machine, and how many of a folder's runs it made.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Origin {
    #[serde(flatten)]
    pub machine: Machine,
    pub runs: usize,
}

/// By id, which is also the key of the journal's record. 0 stands for the machine of the runs that
/// name none, as in format 1.
pub type Machines = BTreeMap<u32, Machine>;

impl Machine {
    pub fn this() -> Self {
        let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let field = |name: &str| {
            Some(
                info.lines()
                    .find(|line| line.starts_with(name))?
                    .split_once(':')?
                    .1
                    .trim()
                    .to_owned(),
            )
        };
        // ARM processors give a number and no name.
        let model =
            field("model name").or_else(|| Some(format!("CPU part {}", field("CPU part")?)));
        Self {
            system: format!("{} {}", std::env::consts::OS, std::env::consts::ARCH),
            processor: model.unwrap_or_else(|| "unknown processor".into()),
            cores: cores(),
            jobs: rayon::current_num_threads(),
            containment: None,
        }
    }

    pub fn id(&self) -> u32 {
        (derive_seed(0, &format!("{self:?}")) as u32).max(1)
    }
}
