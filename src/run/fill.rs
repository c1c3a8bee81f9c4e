//! Brings a results folder up to date with a plan.

use std::path::PathBuf;

use super::execute::execute;
use crate::console;
use crate::error::Result;
use crate::plan::{Plan, Shard};
use crate::solvers::Engine;
use crate::spec::{Loaded, Spec};
use crate::store::{Journal, Manifest, Results, Session, default_folder};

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

/// Makes the runs that the journal lacks, and writes the final tables.
pub fn fill(
    session: &mut Session,
    loaded: &Loaded,
    plan: &Plan,
    engines: &[Engine],
    settings: &Settings,
) -> Result<Results> {
    let mut manifest = Manifest {
        smoke: settings.smoke,
        ..Manifest::new(loaded, &session.folder).with_plan(plan)
    };
    let other = settings.reuse.as_deref().map(Journal::open).transpose()?;
    manifest.write(&session.folder)?;
    if settings.fresh {
        session.journal.clear()?;
    }
    if let Some(other) = other {
        session.reuse(plan, &other)?;
    }
    manifest.work = execute(plan, engines, &session.journal, settings.retry)?;
    let reused = manifest.planned_runs as u64 - manifest.work.new_runs;
    console::note(format_args!("{} runs made, {reused} reused", manifest.work.new_runs));
    session.finish(plan, manifest, settings.prune)
}
