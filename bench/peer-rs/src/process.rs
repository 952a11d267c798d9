//! What Linux counts about this process.

use anyhow::{ensure, Context, Result};
use std::{collections::BTreeMap, fs};

/// The running totals, under the names that the harness reads.
pub fn counters(write_counter: &str) -> Result<BTreeMap<&'static str, u64>> {
    Ok(BTreeMap::from([
        ("bytesRead", number("io", "read_bytes")?),
        ("bytesWritten", number("io", write_counter)?),
        ("cpuNanos", nanos(libc::CLOCK_PROCESS_CPUTIME_ID)?),
        ("callerCpuNanos", nanos(libc::CLOCK_THREAD_CPUTIME_ID)?),
    ]))
}

pub fn peak_rss_bytes() -> Result<u64> {
    Ok(number("status", "VmHWM")? * 1024)
}

fn nanos(clock: libc::clockid_t) -> Result<u64> {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: the call only writes to `time`, which outlives it.
    let status = unsafe { libc::clock_gettime(clock, &mut time) };
    ensure!(status == 0, "cannot read the processor time");
    Ok(time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64)
}

/// The number after `name:` in a file of /proc/self.
fn number(file: &str, name: &str) -> Result<u64> {
    fs::read_to_string(format!("/proc/self/{file}"))?
        .lines()
        .find_map(|line| {
            line.strip_prefix(name)?
                .split_whitespace()
                .nth(1)?
                .parse()
                .ok()
        })
        .with_context(|| format!("/proc/self/{file} has no {name}"))
}
