//! `dokulab schema`

use std::io::{self, Write};

use crate::analysis::test_kinds;
use crate::error::Result;
use crate::spec::Spec;

/// Print the JSON Schema of a spec, for editors
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dokulab schema > dokulab.schema.json")]
pub struct Args {}

impl Args {
    pub fn run(self) -> Result<()> {
        let mut schema = schemars::schema_for!(Spec).to_value();
        schema["$defs"]["TestSpec"]["properties"]["kind"]["enum"] = test_kinds().collect();
        Ok(writeln!(io::stdout(), "{schema:#}")?)
    }
}
