//! A Slurm job array for the shards that are not finished, and a job that then merges them.
//!
//! What this relies on, from Slurm's manuals for `sbatch` and job arrays:
//! - An array's highest index is `MaxArraySize - 1`. Tasks are numbered from 0 and look their shard
//!   up in a list, and a longer list is split over several arrays.
//! - `afterok` never starts once a task has failed. The merge uses `afterany`, and merges what
//!   there is.
//! - `#SBATCH` lines have quoting rules of their own and `--output` expands `%`. Options therefore
//!   go on the command line, and logs have fixed names in the folder that `--chdir` sets.

mod queue;

use std::fs;
use std::path::{self, Path, PathBuf};

use crate::error::{Error, Result};
use crate::formats::atomic;
use crate::plan::{Plan, Shard, ranges};
use crate::spec::{Loaded, Overrides, to_json};
use crate::store::{Journal, Manifest, Results};

const SCRIPT_START: &str = "#!/bin/bash\nset -eu\ncd ";

pub struct Submission<'a> {
    pub loaded: &'a Loaded,
    pub overrides: &'a Overrides,
    pub plan: &'a Plan,
    pub folder: &'a Path,
    pub shards: u32,
    pub retry: bool,
    /// Options for `sbatch`, such as `--partition=short`.
    pub resources: Vec<String>,
}

/// A script, and the options to submit it with.
pub struct Job {
    pub file: PathBuf,
    pub script: String,
    pub options: Vec<String>,
}

pub struct Jobs {
    /// The shards to run, as `1-3,7`.
    pub shards: String,
    pub arrays: Vec<Job>,
    pub merge: Job,
    folder: PathBuf,
}

/// Words for a POSIX shell, each of which it will take as it stands.
pub fn quoted<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> String {
    let quote = |word: S| {
        shlex::try_quote(&word.as_ref().replace('\0', "")).unwrap_or_default().into_owned()
    };
    words.into_iter().map(quote).collect::<Vec<_>>().join(" ")
}

fn absolute(path: &Path) -> Result<String> {
    let absolute = path::absolute(path)?.into_os_string().into_string();
    absolute.map_err(|_| Error::input("the path is not valid UTF-8").in_file(path.display()))
}

impl Submission<'_> {
    /// `None` if every shard is finished and the results are merged from them.
    pub fn jobs(&self) -> Result<Option<Jobs>> {
        let (fingerprint, spec) = (self.plan.fingerprint(), to_json(&self.loaded.spec));
        let is_done = |folder: &Path| {
            let manifest =
                Manifest::read(folder).ok().flatten().filter(|_| Journal::exists_in(folder));
            manifest.is_some_and(|manifest| {
                manifest.finished && manifest.plan == fingerprint && manifest.spec == spec
            })
        };
        let folder_of = |index| Shard { index, count: self.shards }.folder(self.folder);
        let missing: Vec<u32> =
            (1..=self.shards).filter(|&index| self.retry || !is_done(&folder_of(index))).collect();
        let is_whole = || {
            Results::open(self.folder, None).is_ok_and(|results| results.partial_notice().is_none())
        };
        if missing.is_empty() && is_done(self.folder) && is_whole() {
            return Ok(None);
        }
        let (program, out) = (absolute(&std::env::current_exe()?)?, absolute(self.folder)?);
        let scripts = Path::new(&out).join("slurm");
        let job = |name: &str, body: String, options: Vec<String>| -> Result<Job> {
            let name_option =
                format!("--job-name={}-{name}", atomic::file_stem(&self.loaded.spec.name));
            let common = [name_option, format!("--chdir={}", absolute(&scripts)?)];
            let script = format!("{SCRIPT_START}{}\n{body}\n", quoted([absolute(Path::new("."))?]));
            Ok(Job {
                file: scripts.join(format!("{name}.sh")),
                script,
                options: [&common[..], &options, &self.resources].concat(),
            })
        };
        let mut run = vec![program.clone(), "run".into(), absolute(&self.loaded.path)?];
        run.extend(self.overrides.smoke.then(|| "--smoke".into()));
        run.extend(self.retry.then(|| "--retry".into()));
        run.extend(self.overrides.seed.map(|seed| format!("--seed={seed}")));
        run.extend(self.overrides.sets.iter().map(|set| format!("--set={set}")));
        run.extend(Journal::exists_in(self.folder).then(|| format!("--reuse={out}")));
        let (count, shard_folders) = (self.shards, quoted([format!("{out}/shards")]));
        let array = |(shards, number): (&[u32], usize)| {
            let body = format!(
                "shards=({})\nshard=${{shards[$SLURM_ARRAY_TASK_ID]}}\n\
                 exec {} --jobs \"${{SLURM_CPUS_PER_TASK:-1}}\" \\\n  --shard \"$shard/{count}\" --out {shard_folders}/\"$shard-of-{count}\"",
                quoted(shards.iter().map(u32::to_string)),
                quoted(&run),
            );
            job(
                &format!("shards-{number}"),
                body,
                vec![format!("--array=0-{}", shards.len() - 1), "--output=shard-%A-%a.log".into()],
            )
        };
        let arrays =
            missing.chunks(queue::max_array_size()).zip(1..).map(array).collect::<Result<_>>()?;
        let merge = format!(
            "exec {} --shards {count} {shard_folders}",
            quoted([&program, "merge", "--partial", "--out", &out])
        );
        let merge = job("merge", merge, vec!["--output=merge-%j.log".into()])?;
        Ok(Some(Jobs { shards: ranges(&missing), arrays, merge, folder: scripts }))
    }
}

impl Jobs {
    /// Submits the jobs, and returns their ids. Refuses while earlier ones are still in the queue.
    pub fn submit(mut self) -> Result<Vec<String>> {
        let record = self.folder.join("jobs");
        let is_foreign = |job: &&Job| {
            fs::read(&job.file).is_ok_and(|script| !script.starts_with(SCRIPT_START.as_bytes()))
        };
        if let Some(job) = self.arrays.iter().chain([&self.merge]).find(is_foreign) {
            return Err(Error::input(
                "dokulab did not write this file, and a script would replace it",
            )
            .in_file(job.file.display()));
        }
        if let Ok(earlier) = fs::read_to_string(&record) {
            let queue = queue::queued(&[])?;
            if let Some(id) = earlier.lines().find(|id| queue.iter().any(|queued| queued == id)) {
                return Err(Error::failure(format!(
                    "job {id} of an earlier `submit` is still queued or running"
                ))
                .help(format!(
                    "wait for it, or end it with: scancel {}",
                    earlier.trim().replace('\n', " ")
                )));
            }
        }
        let mut ids: Vec<String> = Vec::new();
        let submit = |job: &Job, ids: &mut Vec<String>| {
            atomic::write(&job.file, &job.script)?;
            let file = absolute(&job.file)?;
            ids.push(queue::submit(
                &job.options.iter().chain([&file]).map(String::as_str).collect::<Vec<_>>(),
            )?);
            atomic::write(&record, ids.join("\n") + "\n")
        };
        self.arrays.iter().try_for_each(|job| submit(job, &mut ids))?;
        self.merge
            .options
            .extend((!ids.is_empty()).then(|| format!("--dependency=afterany:{}", ids.join(":"))));
        submit(&self.merge, &mut ids)?;
        Ok(ids)
    }
}
