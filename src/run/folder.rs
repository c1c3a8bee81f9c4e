//! A results folder: taking it over, filling it, and reading it back.

use std::fs;
use std::path::{Path, PathBuf};

use indexmap::IndexMap;

use super::collect::{self, Found, collect};
use super::execute::execute;
use super::journal::Journal;
use super::manifest::{Manifest, Sample};
use super::plan::Plan;
use super::shard::Shard;
use super::tidy::{self, Tables};
use crate::console;
use crate::error::{Error, Result};
use crate::formats::{atomic, frame};
use crate::puzzle::Outline;
use crate::solvers::Engine;
use crate::spec::{Loaded, Spec};

pub fn default_folder(spec: &Spec) -> PathBuf {
    Path::new("results").join(atomic::file_stem(&spec.name))
}

/// How to run a plan.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub out: Option<PathBuf>,
    pub smoke: bool,
    /// Run again what ended in `error` or `timeout`.
    pub retry: bool,
    /// Discard the journal first.
    pub fresh: bool,
    /// Afterwards, discard the records that the spec no longer needs.
    pub prune: bool,
    /// Another results folder, whose runs need not be made again.
    pub reuse: Option<PathBuf>,
}

impl Settings {
    /// A smoke run goes into a folder of its own wherever full results are, or would be.
    pub fn folder(&self, spec: &Spec, shard: Option<Shard>) -> Result<PathBuf> {
        let mut folder = self.out.clone().unwrap_or_else(|| default_folder(spec));
        if self.smoke
            && (self.out.is_none()
                || Manifest::read(&folder)?.is_some_and(|manifest| !manifest.smoke))
        {
            folder.push("smoke");
        }
        Ok(shard
            .filter(|_| self.out.is_none())
            .map_or(folder.clone(), |shard| shard.folder(&folder)))
    }
}

/// The runs in a folder, ready for analysis.
pub struct Results {
    pub folder: PathBuf,
    pub manifest: Manifest,
    pub tables: Tables,
}

impl Results {
    /// Reads the final tables, or the journal of a run that has not finished.
    pub fn open(folder: &Path) -> Result<Self> {
        let mut manifest = Manifest::expect(folder)?;
        let stored = if manifest.finished { Tables::read(folder)? } else { None };
        let tables = match stored {
            Some(tables) => tables,
            None if Journal::exists_in(folder) => {
                let (plan, _) = manifest.replan(folder)?;
                let found = collect(&plan, &Journal::open(folder)?)?;
                summarise(&mut manifest, &found);
                Tables::new(&plan, &found)?
            }
            None => {
                return Err(Error::input(format!("`{}` holds no runs", folder.display()))
                    .help("tables of more than 5 MB are not kept in the repository: run the spec to make them"));
            }
        };
        Ok(Self { folder: folder.to_owned(), manifest, tables })
    }

    /// Says what is lacking, unless these are all the runs of the experiment.
    pub fn partial_notice(&self) -> Option<String> {
        let (done, planned) = (self.tables.runs.height(), self.manifest.planned_runs);
        let shard = self.manifest.shard.filter(|shard| shard.count > 1);
        let of_shard = shard.map_or(String::new(), |shard| format!(" of shard {shard}"));
        (done < planned || shard.is_some()).then(|| {
            format!("Partial results: {done} of the {planned} runs{of_shard} have finished.")
        })
    }
}

/// Sole use of a results folder, for as long as it lives.
pub struct Session {
    folder: PathBuf,
    pub(super) journal: Journal,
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

    /// Makes the runs that the journal lacks, and writes the final tables.
    pub fn run(
        &mut self,
        loaded: &Loaded,
        plan: &Plan,
        engines: &[Engine],
        settings: &Settings,
    ) -> Result<Results> {
        let mut manifest = Manifest {
            smoke: settings.smoke,
            ..Manifest::new(loaded, &self.folder).with_plan(plan)
        };
        let other = settings.reuse.as_deref().map(Journal::open).transpose()?;
        manifest.write(&self.folder)?;
        if settings.fresh {
            self.journal.clear()?;
        }
        if let Some(other) = other {
            let mut wanted = collect::keys(&collect(plan, &other)?);
            wanted.retain(|&key| !self.journal.contains(key));
            self.journal.import(&other, |key| wanted.contains(&key))?;
            self.journal.scan()?;
        }
        manifest.work = execute(plan, engines, &self.journal, settings.retry)?;
        let reused = manifest.planned_runs as u64 - manifest.work.new_runs;
        console::note(format_args!("{} runs made, {reused} reused", manifest.work.new_runs));
        self.finish(plan, manifest, settings.prune)
    }

    pub(super) fn finish(
        &mut self,
        plan: &Plan,
        mut manifest: Manifest,
        prune: bool,
    ) -> Result<Results> {
        self.journal.scan()?;
        let found = collect(plan, &self.journal)?;
        let used: usize = found
            .iter()
            .map(|found| found.runs.len() + usize::from(found.item.key().is_some()))
            .sum();
        if prune {
            self.keep_only = Some(collect::keys(&found));
        } else if let unused @ 1.. = self.journal.records().saturating_sub(used) {
            console::note(format_args!(
                "the journal keeps {unused} records that this spec does not use; --prune discards them"
            ));
        }
        summarise(&mut manifest, &found);
        let tables = Tables::new(plan, &found)?;
        // The Parquet file takes as long as both of the others.
        let write_csvs = || {
            frame::write_csv(&self.folder.join("instances.csv"), &tidy::instances(plan, &found)?)?;
            drop(found);
            frame::write_csv(&self.folder.join("runs.csv"), &tables.runs)
        };
        let written = std::thread::scope(|scope| {
            let parquet = scope.spawn(|| tables.write(&self.folder));
            write_csvs()
                .and(parquet.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        });
        written?;
        manifest.finished = true;
        manifest.write(&self.folder)?;
        Ok(Results { folder: self.folder.clone(), manifest, tables })
    }

    /// Prunes the journal if that was asked for. It comes last, since it replaces the locked file.
    pub fn close(self) -> Result<()> {
        self.keep_only.map_or(Ok(()), |wanted| self.journal.retain(&wanted))
    }
}

/// Notes the crowded runs, and one sample of each kind of layout: the largest that is still easy to
/// read, or failing that the first.
fn summarise(manifest: &mut Manifest, found: &[Found]) {
    manifest.crowded_runs =
        found.iter().flat_map(|found| &found.runs).filter(|run| run.1.crowded).count();
    let mut by_kind = IndexMap::new();
    for (found, layout) in found.iter().filter_map(|found| Some((found, found.item.layout()?))) {
        let size = (layout.digits() <= 9 && layout.links().len() <= 25)
            .then(|| (layout.cells(), layout.links().len()));
        let best = by_kind.entry(layout.kind()).or_insert((found, size));
        if size > best.1 {
            *best = (found, size);
        }
    }
    let sample = |(Found { item, made, .. }, _): &(&Found, _)| {
        let layout = item.layout()?;
        let outline = Outline::named(layout.name()).is_err().then(|| layout.outline().clone());
        Some(Sample {
            layout: layout.name().to_owned(),
            outline,
            puzzle: item.grids(made).0?.clone(),
        })
    };
    manifest.samples = by_kind.values().filter_map(sample).collect();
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
