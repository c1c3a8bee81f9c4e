//! `dokulab schema`

use std::io::{self, Write};

use crate::error::Result;
use crate::spec::Spec;

/// Print the JSON Schema of a spec, for editors
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dokulab schema > dokulab.schema.json")]
pub struct Args {}

impl Args {
    pub fn run(self) -> Result<()> {
        Ok(writeln!(io::stdout(), "{:#}", schemars::schema_for!(Spec).as_value())?)
    }
}
