//! Puts the shards of one experiment together.

use std::path::{Path, PathBuf};

use super::journal::Journal;
use super::manifest::Manifest;
use super::results::Results;
use super::session::Session;
use crate::console;
use crate::error::{Error, Result, refuse};
use crate::plan::{Plan, ranges};

/// With `partial`, shards may be missing or unfinished.
pub fn merge(folders: &[PathBuf], out: &Path, partial: bool) -> Result<(Session, Results)> {
    let mut shards: Vec<(&Path, Manifest)> = Vec::new();
    for folder in folders {
        match Manifest::read(folder)? {
            Some(manifest) if Journal::exists_in(folder) => shards.push((folder, manifest)),
            _ => console::warn(format_args!("`{}` holds no shard", folder.display())),
        }
    }
    let Some((first_folder, first)) = shards.first() else { refuse!("there is no shard to merge") };
    let count = |manifest: &Manifest| manifest.shard.map_or(1, |shard| shard.count);
    for (folder, manifest) in &shards {
        let [a, b] = [first_folder, folder].map(|folder| folder.display());
        if manifest.plan != first.plan {
            return Err(Error::input(format!("`{a}` and `{b}` are shards of different specs"))
                .help("their seed, instances, input files, solvers and solver versions must all be the same"));
        }
        if count(manifest) != count(first) {
            refuse!(
                "`{a}` is one of {} shards, and `{b}` one of {}",
                count(first),
                count(manifest)
            );
        }
    }
    check_complete(&shards, count(first), partial)?;
    if first.smoke && Manifest::read(out)?.is_some_and(|manifest| !manifest.smoke) {
        refuse!("`{}` holds full results, and these shards are of a smoke run", out.display());
    }
    let (plan, base) = first.replan(first_folder)?;
    let plan = Plan { shard: None, ..plan };

    let mut session = Session::open(out)?;
    let mut manifest = Manifest { finished: false, ..first.clone().with_plan(&plan) };
    manifest.move_to(out, &base);
    manifest.write(out)?;
    for (folder, _) in &shards {
        session.journal.import(&Journal::open(folder)?, |_| true)?;
    }
    session.journal.sync()?;
    let results = session.finish(&plan, manifest, false)?;
    Ok((session, results))
}

fn check_complete(shards: &[(&Path, Manifest)], count: u32, partial: bool) -> Result<()> {
    let mut finished = vec![None; count as usize];
    for (_, manifest) in shards {
        if let Some(state) =
            finished.get_mut(manifest.shard.map_or(0, |shard| shard.index.wrapping_sub(1) as usize))
        {
            *state = Some(manifest.finished).max(*state);
        }
    }
    let describe = |(word, state): (&str, Option<bool>)| {
        let numbers: Vec<u32> =
            (1..=count).filter(|&index| finished[index as usize - 1] == state).collect();
        (!numbers.is_empty()).then(|| format!("{word} shards: {} of {count}", ranges(&numbers)))
    };
    let gaps: Vec<String> =
        [("missing", None), ("unfinished", Some(false))].into_iter().filter_map(describe).collect();
    match (gaps.is_empty(), partial) {
        (true, _) => {}
        (false, true) => console::warn(gaps.join("; ")),
        (false, false) => {
            return Err(Error::input(gaps.join("; "))
                .help("run them first, or merge what there is with --partial"));
        }
    }
    Ok(())
}
