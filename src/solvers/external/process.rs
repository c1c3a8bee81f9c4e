//! Runs a program in a process group of its own, and ends the whole group when it is over.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fs, io, mem, thread};

use crate::interrupt;

const POLL: Duration = Duration::from_millis(20);

pub struct Bounds<'a> {
    pub deadline: Instant,
    /// Resident memory of the whole group.
    pub memory_bytes: Option<u64>,
    /// The size of each of `outputs`.
    pub output_bytes: u64,
    pub outputs: [&'a Path; 3],
}

pub enum Ending {
    Exited(ExitStatus),
    Late,
    OutOfMemory,
    Flooded,
}

pub struct Finished {
    pub ending: Ending,
    pub seconds: f64,
    pub cpu_seconds: f64,
}

impl Bounds<'_> {
    fn is_flooded(&self) -> bool {
        self.outputs
            .iter()
            .any(|path| path.metadata().is_ok_and(|file| file.len() > self.output_bytes))
    }

    fn broken_by(&self, group: i32) -> Option<Ending> {
        if self.is_flooded() {
            Some(Ending::Flooded)
        } else if self.memory_bytes.is_some_and(|limit| resident_bytes(group) > limit) {
            Some(Ending::OutOfMemory)
        } else {
            (Instant::now() >= self.deadline || interrupt::requested()).then_some(Ending::Late)
        }
    }
}

pub fn run(mut command: Command, bounds: &Bounds) -> io::Result<Finished> {
    command.stdin(Stdio::null()).process_group(0);
    #[cfg(target_os = "linux")]
    // SAFETY: `prctl` may be called between fork and exec. It ends the program if dokulab is killed.
    unsafe {
        command.pre_exec(|| {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        });
    }
    let child = command.spawn()?.id() as i32;
    let started = Instant::now();
    let (sender, exit) = mpsc::channel();
    let waiter = thread::spawn(move || {
        await_exit(child);
        sender.send(started.elapsed())
    });
    let (broken, elapsed) = loop {
        match exit.recv_timeout(POLL.min(bounds.deadline.saturating_duration_since(Instant::now())))
        {
            Err(RecvTimeoutError::Timeout) => match bounds.broken_by(child) {
                Some(ending) => break (Some(ending), started.elapsed()),
                None => continue,
            },
            exited => {
                break (bounds.is_flooded().then_some(Ending::Flooded), exited.unwrap_or_default());
            }
        }
    };
    // SAFETY: the child has not been reaped, so its id still names it and its group, and no other.
    unsafe {
        libc::kill(-child, libc::SIGKILL);
        libc::kill(child, libc::SIGKILL);
    }
    let _ = waiter.join();
    let (status, cpu_seconds) = reap(child)?;
    Ok(Finished {
        ending: broken.unwrap_or(Ending::Exited(status)),
        seconds: elapsed.as_secs_f64(),
        cpu_seconds,
    })
}

/// Repeats a system call for as long as signals interrupt it.
fn persist(mut call: impl FnMut() -> i32) -> io::Result<()> {
    while call() == -1 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(())
}

/// Waits for the child to end, but leaves it to be reaped. `reap` reports any error.
fn await_exit(child: i32) {
    // SAFETY: all zeros is a valid `siginfo_t`, which the call only writes to.
    let _ = persist(|| unsafe {
        libc::waitid(
            libc::P_PID,
            child as libc::id_t,
            &mut mem::zeroed(),
            libc::WEXITED | libc::WNOWAIT,
        )
    });
}

fn reap(child: i32) -> io::Result<(ExitStatus, f64)> {
    // SAFETY: all zeros is a valid `rusage`, and both pointers outlive the call.
    let (mut status, mut usage): (i32, libc::rusage) = (0, unsafe { mem::zeroed() });
    persist(|| unsafe { libc::wait4(child, &mut status, 0, &mut usage) })?;
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok((ExitStatus::from_raw(status), seconds(usage.ru_utime) + seconds(usage.ru_stime)))
}

/// The resident memory of a process group, from `/proc`; 0 where there is none.
fn resident_bytes(group: i32) -> u64 {
    let pages_of = |entry: io::Result<fs::DirEntry>| {
        let stat = fs::read_to_string(entry.ok()?.path().join("stat")).ok()?;
        // After the name come the state, the parent and the group; resident pages are the 22nd.
        let fields: Vec<&str> = stat.rsplit_once(')')?.1.split_whitespace().collect();
        (fields.get(2)?.parse() == Ok(group)).then(|| fields.get(21)?.parse::<u64>().ok())?
    };
    let pages: u64 = fs::read_dir("/proc").into_iter().flatten().filter_map(pages_of).sum();
    // SAFETY: `sysconf` only reads a constant.
    pages * unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as u64
}
