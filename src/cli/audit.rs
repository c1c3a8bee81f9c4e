//! `dokulab audit`

use std::path::PathBuf;

use super::arguments::{Jobs, Named, ReadArgs};
use super::batch::print_csv;
use crate::error::Result;
use crate::generate::rate;
use crate::solvers::exact;

/// Count each puzzle's solutions, as CSV: id,layout,puzzle,givens,solutions (0, 1, or 2 for several)
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dokulab audit puzzles.txt --layout circle:4")]
pub struct Args {
    /// Files, folders or globs; - is stdin
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Add a `rating` column: the mean depth of search
    #[arg(long)]
    rate: bool,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    reading: ReadArgs,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let all = self.reading.read(&self.files)?;
        let entries = all.iter().map(Named::puzzle).collect::<Result<Vec<_>>>()?;
        let header = &["id", "layout", "puzzle", "givens", "solutions", "rating"]
            [..5 + usize::from(self.rate)];
        let row = |index: usize| {
            let (layout, givens) = (&entries[index].layout, &entries[index].givens);
            let solutions = usize::from(exact::solutions(layout, givens));
            let mut row = vec![
                all[index].id.as_str().into(),
                layout.name().into(),
                givens.into(),
                givens.filled().into(),
                solutions.into(),
            ];
            row.extend(self.rate.then(|| rate(layout, givens).into()));
            Ok(row)
        };
        self.jobs.install(|| print_csv(header, entries.len(), row))
    }
}
