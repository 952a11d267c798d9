//! Commonware's QMDB as an engine of `bin/bench`: takes one job as JSON, and prints one line of
//! JSON.

mod config;
mod store;
mod translator;

use anyhow::Result;
use commonware_allocator::mimalloc::{self, MiMalloc};
use commonware_runtime::{tokio, Runner};
use peer::Job;

/// The allocator of the crate's own benchmarks.
#[global_allocator]
static ALLOCATOR: MiMalloc = MiMalloc::new(mimalloc::Config::DEFAULT);

fn main() -> Result<()> {
    let job = Job::from_arguments()?;
    let runtime = tokio::Config::default().with_storage_directory(&job.directory);
    let result = tokio::Runner::new(runtime).start(|context| async move {
        if job.is_chain() {
            peer::run(&job, store::variable::Qmdb::open(context, &job).await?).await
        } else {
            peer::run(&job, store::fixed::Qmdb::open(context, &job).await?).await
        }
    })?;
    println!("{result}");
    Ok(())
}
