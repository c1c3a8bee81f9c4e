//! A process's descendants, as `/proc` shows them. Where there is no `/proc`, there are none.

use std::fs;

use rustix::process::Pid;

/// A field of `/proc/PID/stat`, numbered as in proc(5).
fn stat_field(pid: Pid, number: usize) -> Option<u64> {
    let stat = fs::read_to_string(format!("/proc/{pid}/stat")).ok()?;
    // The second field is the name, which may hold anything.
    stat.rsplit_once(')')?.1.split_whitespace().nth(number - 3)?.parse().ok()
}

pub fn children(parent: Pid) -> Vec<Pid> {
    let pid = |word: &str| Pid::from_raw(word.parse().ok()?);
    let entries = |folder: String| fs::read_dir(folder).into_iter().flatten().flatten();
    if fs::exists("/proc/thread-self/children").unwrap_or(false) {
        let lists = entries(format!("/proc/{parent}/task"))
            .filter_map(|task| fs::read_to_string(task.path().join("children")).ok());
        return lists
            .flat_map(|list| list.split_whitespace().filter_map(pid).collect::<Vec<_>>())
            .collect();
    }
    let all = entries("/proc".into()).filter_map(|entry| pid(entry.file_name().to_str()?));
    all.filter(|&other| stat_field(other, 4) == Some(parent.as_raw_pid() as u64)).collect()
}

pub fn descendants(root: Pid) -> Vec<Pid> {
    let (mut all, mut visited) = (children(root), 0);
    while let Some(&next) = all.get(visited) {
        all.extend(children(next));
        visited += 1;
    }
    all
}

pub fn resident_bytes(pid: Pid) -> u64 {
    stat_field(pid, 24).unwrap_or(0) * rustix::param::page_size() as u64
}

/// Resident memory with each shared page divided among those that share it. It is slow to read.
pub fn proportional_bytes(pid: Pid) -> u64 {
    let read = || {
        let text = fs::read_to_string(format!("/proc/{pid}/smaps_rollup")).ok()?;
        text.lines()
            .find_map(|line| line.strip_prefix("Pss:"))?
            .split_whitespace()
            .next()?
            .parse::<u64>()
            .ok()
    };
    read().map_or_else(|| resident_bytes(pid), |kilobytes| kilobytes << 10)
}
