//! A results folder while it is being filled.

use std::fs;
use std::path::{Path, PathBuf};

use super::collect::{self, Found};
use super::journal::Journal;
use super::manifest::Manifest;
use super::results::Results;
use super::rows;
use super::tables::Tables;
use crate::console;
use crate::error::{Error, Result};
use crate::formats::atomic;
use crate::formats::tables::write_csv;
use crate::plan::Plan;

/// Sole use of a results folder, for as long as it lives.
pub struct Session {
    pub folder: PathBuf,
    pub journal: Journal,
    /// The records to keep when the session ends, if the others are to go.
    keep_only: Option<std::collections::HashSet<u128>>,
}

impl Session {
    pub fn open(folder: &Path) -> Result<Self> {
        let earlier = Manifest::read(folder)?;
        let journal = Journal::lock(folder)?;
        atomic::remove_drafts(folder);
        if earlier.is_none_or(|manifest| manifest.finished) && journal.records() == 0 {
            set_aside(folder)?;
        }
        Ok(Self { folder: folder.to_owned(), journal, keep_only: None })
    }

    /// Takes over those of a plan's records that `other` has and this journal lacks.
    pub fn reuse(&mut self, plan: &Plan, other: &Journal) -> Result<()> {
        let mut wanted = collect::keys(plan, other)?;
        wanted.retain(|&key| !self.journal.contains(key));
        self.journal.import(other, |key| wanted.contains(&key))?;
        self.journal.scan().map(drop)
    }

    /// Writes the final tables. With `prune`, records that the plan does not use go when the session ends.
    pub fn finish(&mut self, plan: &Plan, mut manifest: Manifest, prune: bool) -> Result<Results> {
        self.journal.scan()?;
        let (mut used, mut instances) =
            (0, atomic::Draft::new(&self.folder.join("instances.csv"))?);
        instances.write(&rows::instances_header(plan)?)?;
        let tables = Tables::gather(plan, &self.journal, &mut manifest, |batch| {
            let made = |found: &&Found| !found.is_continued && found.item.has_record();
            used += batch.iter().map(|found| found.runs.len()).sum::<usize>()
                + batch.iter().filter(made).count();
            instances.write(&rows::instances_csv(plan, batch)?)
        })?;
        instances.commit()?;
        if prune {
            self.keep_only = Some(collect::keys(plan, &self.journal)?);
        } else if let unused @ 1.. = self.journal.records().saturating_sub(used) {
            console::note(format_args!(
                "the journal keeps {unused} records that this spec does not use; --prune discards them"
            ));
        }
        std::thread::scope(|scope| {
            let parquet = scope.spawn(|| tables.write(&self.folder));
            write_csv(&self.folder.join("runs.csv"), tables.runs.columns())
                .and(parquet.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })?;
        manifest.finished = true;
        manifest.write(&self.folder)?;
        Ok(Results { folder: self.folder.clone(), manifest, tables })
    }

    /// Prunes the journal if that was asked for. It comes last, since it replaces the locked file.
    pub fn close(self) -> Result<()> {
        self.keep_only.map_or(Ok(()), |wanted| self.journal.retain(&wanted))
    }
}

/// Results that came without a journal, as from a repository, could not be rebuilt once replaced.
/// They are copied to `previous/N` first.
fn set_aside(folder: &Path) -> Result<()> {
    let names = [
        "runs.parquet",
        "runs.csv",
        "traces.parquet",
        "instances.csv",
        "claims.csv",
        "manifest.json",
    ];
    if !names[..2].iter().any(|name| folder.join(name).exists()) {
        return Ok(());
    }
    let copy = (1..)
        .map(|number: u32| folder.join("previous").join(number.to_string()))
        .find(|path| !path.exists());
    let copy = copy.unwrap_or_default();
    for name in names.iter().filter(|name| folder.join(name).exists()) {
        let copied =
            fs::create_dir_all(&copy).and_then(|()| fs::copy(folder.join(name), copy.join(name)));
        copied.map_err(|cause| Error::writing(&copy, cause))?;
    }
    console::note(format_args!("the results that were here are kept in {}", copy.display()));
    Ok(())
}
