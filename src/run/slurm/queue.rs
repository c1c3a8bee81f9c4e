//! Slurm's commands, and what they print.
//!
//! From the manuals of `sbatch`, `squeue` and `slurm.conf`:
//! - `sbatch --parsable` prints the job's id, and `;cluster` if there are several. Sites wrap
//!   `sbatch`, and print more before or after that line.
//! - An array has at most `MaxArraySize` tasks, or `max_array_tasks` if that is set lower.
//! - `squeue` shows hidden partitions only with `--all`, and takes filters from the environment.

use std::process::Command;

use crate::error::{Error, Result};

/// Slurm's default, for when `scontrol` cannot be asked.
const DEFAULT_ARRAY_SIZE: usize = 1001;

fn call(program: &str, arguments: &[&str]) -> Result<String> {
    let mut command = Command::new(program);
    for (name, _) in
        std::env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("SQUEUE_"))
    {
        command.env_remove(name);
    }
    let output = command.args(arguments).output().map_err(|cause| {
        Error::failure(format!("cannot run `{program}`: {cause}")).help("--dry-run needs no Slurm")
    })?;
    if !output.status.success() {
        return Err(Error::failure(format!(
            "`{program}` failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        )));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

pub fn max_array_size() -> usize {
    array_size(&call("scontrol", &["show", "config"]).unwrap_or_default())
}

fn array_size(config: &str) -> usize {
    let setting = |name: &str| {
        let value =
            config.to_lowercase().split_once(name)?.1.trim_start_matches([' ', '=']).to_owned();
        value.split(|c: char| !c.is_ascii_digit()).next()?.parse::<usize>().ok()
    };
    setting("maxarraysize")
        .unwrap_or(DEFAULT_ARRAY_SIZE)
        .min(setting("max_array_tasks").unwrap_or(usize::MAX))
        .max(1)
}

/// The ids of the jobs that are waiting or running, of those that pass the `filters`.
pub fn queued(filters: &[&str]) -> Result<Vec<String>> {
    let listed = call("squeue", &[&["--all", "--noheader", "--format=%F"], filters].concat())?;
    Ok(listed.lines().map(|line| line.trim().to_owned()).collect())
}

/// The lines of `sbatch`'s output that could give the job's id.
fn job_ids(reply: &str) -> Vec<&str> {
    let lines = reply.lines().map(|line| line.trim().trim_start_matches("Submitted batch job "));
    let ids = lines.filter_map(|line| line.split(" on cluster ").next()?.split(';').next());
    let mut ids: Vec<&str> = ids.filter(|id| id.parse::<u32>().is_ok()).collect();
    ids.dedup();
    ids
}

/// Submits a job, and returns its id. If a banner has a bare number too, the queue tells which it is.
pub fn submit(arguments: &[&str]) -> Result<String> {
    let reply = call("sbatch", &[&["--parsable"], arguments].concat())?;
    let mut ids = job_ids(&reply);
    if ids.len() > 1 {
        let name = arguments
            .iter()
            .find_map(|argument| argument.strip_prefix("--job-name="))
            .unwrap_or_default();
        let queued = queued(&["--states=all", &format!("--name={name}")])?;
        ids.retain(|id| queued.iter().any(|queued| queued == id));
    }
    match ids[..] {
        [id] => Ok(id.to_owned()),
        _ => Err(Error::failure(format!(
            "cannot tell the job's id from what `sbatch` printed:\n{}",
            reply.trim()
        ))
        .help("the job may have been submitted: look with `squeue --me`")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_id_is_found_between_banners() {
        assert_eq!(job_ids("Welcome; 3 nodes are down\n4711;north\n2 of 10 jobs used\n"), ["4711"]);
        assert_eq!(job_ids("Submitted batch job 12 on cluster north\n"), ["12"]);
    }

    #[test]
    fn the_lower_of_the_two_limits_on_arrays_counts() {
        let config = "MaxArraySize            = 100001\nSchedulerParameters     = bf_continue,max_array_tasks=1000,defer\n";
        assert_eq!([config, "MaxArraySize = 7\n", ""].map(array_size), [1_000, 7, 1_001]);
    }
}
