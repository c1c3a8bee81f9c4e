//! `dokulab completions`

use std::io::{self, Write};

use clap_complete::Shell;

use crate::error::Result;

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(dokulab completions bash)")]
pub struct Args {
    /// The shell
    shell: Shell,
}

impl Args {
    pub fn run(self, mut program: clap::Command) -> Result<()> {
        // The generator panics on a closed pipe, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "dokulab", &mut script);
        Ok(io::stdout().write_all(&script)?)
    }
}
