//! Rust NOMT as an engine of `bin/bench`: takes one job as JSON, and prints one line of JSON.

mod options;
mod store;

use anyhow::{bail, Result};
use nomt::hasher::{Blake3Hasher, Sha2Hasher};
use nomt::{HashAlgorithm, IoUringPermission};
use peer::{Job, Scheme};
use serde_json::{json, Value};
use std::future::Future;
use std::pin::pin;
use std::task::{Context, Poll, Waker};
use store::NomtStore;

fn main() -> Result<()> {
    let job = Job::from_arguments()?;
    let result = match (nomt::check_iou_permissions(), &job.variant.scheme) {
        (IoUringPermission::Denied, _) => json!({"skipped": "io_uring is not permitted here"}),
        (IoUringPermission::NotSupported, _) => json!({"skipped": "it needs Linux 6.0 or later"}),
        (_, Scheme::Blake3) => run::<Blake3Hasher>(&job)?,
        (_, Scheme::Sha256) => run::<Sha2Hasher>(&job)?,
    };
    println!("{result}");
    Ok(())
}

/// NOMT's calls block, so the job is done at its first poll, and needs no runtime.
fn run<H: HashAlgorithm + Sync>(job: &Job) -> Result<Value> {
    let work = pin!(peer::run(job, NomtStore::<H>::open(job)?));
    match work.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => result,
        Poll::Pending => bail!("the job waited for a runtime"),
    }
}
