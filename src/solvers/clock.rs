//! Wall time and this thread's CPU time.

use std::time::Instant;

use rustix::time::{ClockId, clock_gettime};

pub struct Clock {
    wall: Instant,
    cpu: f64,
}

impl Clock {
    pub fn start() -> Self {
        Self { cpu: thread_cpu_seconds(), wall: Instant::now() }
    }

    /// Wall seconds and CPU seconds since the start. Must be read on the starting thread.
    pub fn read(&self) -> (f64, f64) {
        (self.wall.elapsed().as_secs_f64(), thread_cpu_seconds() - self.cpu)
    }
}

fn thread_cpu_seconds() -> f64 {
    let now = clock_gettime(ClockId::ThreadCPUTime);
    now.tv_sec as f64 + now.tv_nsec as f64 / 1e9
}
