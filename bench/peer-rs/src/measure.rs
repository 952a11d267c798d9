//! Loads a store, or times blocks on it.

use crate::{
    accounts::AccountWorkload, block::Block, chain::ChainWorkload, process, Job, Key, Store, Task,
    Write,
};
use anyhow::Result;
use serde_json::{json, Value};
use std::time::Instant;

const LOAD_BATCH_KEYS: usize = 1 << 18;
const KEYS_SORTED_AT_ONCE: u64 = 1 << 25;

/// A state whose entries each follow from an id, and a seeded sequence of blocks on it.
pub trait Workload {
    fn ids(&self) -> impl Iterator<Item = u64>;

    fn key(&self, id: u64) -> Key;

    fn initial_value(&self, id: u64) -> Vec<u8>;

    /// How many leading bytes all keys have in common.
    fn shared_bytes(&self) -> usize;

    /// Does the reads and writes of the next block.
    async fn execute<S: Store>(&mut self, block: &mut Block<S>) -> Result<()>;

    /// A digest of every value read so far.
    fn checksum(&self) -> i64;
}

/// Does the job, and returns its result in the form of the Java record `BlockRun`.
pub async fn run<S: Store>(job: &Job, store: S) -> Result<Value> {
    match job.task {
        Task::Load => load(job, store, AccountWorkload::new(job)).await,
        Task::LoadChain => load(job, store, ChainWorkload::new(job)).await,
        Task::Transfers | Task::Writes => time(job, store, AccountWorkload::new(job)).await,
        Task::Chain => time(job, store, ChainWorkload::new(job)).await,
    }
}

/// Commits large batches in key order, so that each page is written about once. A large state is
/// sorted in several passes, each over a range of keys.
async fn load<S: Store>(job: &Job, mut store: S, state: impl Workload) -> Result<Value> {
    let passes = job.scale.accounts.div_ceil(KEYS_SORTED_AT_ONCE);
    for pass in 0..passes {
        let mut entries: Vec<_> = (state.ids().map(|id| (state.key(id), id)))
            .filter(|(key, _)| u64::from(key[state.shared_bytes()]) * passes / 256 == pass)
            .collect();
        entries.sort_unstable();
        for batch in entries.chunks(LOAD_BATCH_KEYS) {
            let writes = batch.iter().map(|&(key, id)| {
                Ok(Write {
                    key,
                    value: Some(S::value(&state.initial_value(id))?),
                    staged: None,
                })
            });
            store.end_block(writes.collect::<Result<_>>()?).await?;
        }
    }
    store.settle().await?;
    Ok(json!({"peakRssBytes": process::peak_rss_bytes()?}))
}

async fn time<S: Store>(job: &Job, store: S, mut workload: impl Workload) -> Result<Value> {
    let mut block = Block::new(store);
    let (mut checksums, mut roots) = (Vec::new(), Vec::new());
    for _ in 0..job.scale.warm_up_blocks {
        workload.execute(&mut block).await?;
        roots.push(block.end().await?);
        checksums.push(workload.checksum());
    }
    // The timed part pays for all of its own deferred work, and for none of the warm-up's.
    block.store.settle().await?;

    let before = process::counters(S::WRITE_COUNTER)?;
    let mut block_nanos = Vec::new();
    let mut execute_nanos = 0;
    for _ in 0..job.scale.blocks {
        let start = Instant::now();
        workload.execute(&mut block).await?;
        execute_nanos += nanos_since(start);
        roots.push(block.end().await?);
        block_nanos.push(nanos_since(start));
        checksums.push(workload.checksum());
    }
    let start = Instant::now();
    block.store.settle().await?;
    let settle_nanos = nanos_since(start);
    let mut counters = process::counters(S::WRITE_COUNTER)?;
    for (name, count) in &mut counters {
        *count -= before[name];
    }
    let roots = roots.iter().map(|root| format!("0x{}", hex::encode(root)));
    Ok(json!({
        "blockNanos": block_nanos,
        "executeNanos": execute_nanos,
        "settleNanos": settle_nanos,
        "counters": counters,
        "peakRssBytes": process::peak_rss_bytes()?,
        "checksums": checksums,
        "roots": roots.collect::<Vec<_>>(),
    }))
}

fn nanos_since(start: Instant) -> u64 {
    start.elapsed().as_nanos() as u64
}
