//! How NOMT is set up.

use anyhow::Result;
use nomt::Options;
use peer::{ChainState, Job};

const DEFAULT_IO_WORKERS: usize = 3;
const DEFAULT_BUCKETS: u64 = 64_000;

/// A prefix of 64 bits runs through 11 pages, and ends two bits short of the last one's edge.
const PAGES_ALONG_PREFIX: u64 = 11;
const PAGES_BELOW_PREFIX: u64 = 4;

pub fn of(job: &Job) -> Result<Options> {
    let cores = std::thread::available_parallelism()?.get();
    let leaf_cache_mib = job.scale.memory_mib / 2;
    let mut options = Options::new();
    options.path(&job.directory);
    options.commit_concurrency(cores);
    // On two cores, more I/O workers only compete with the commit. So does a warm-up thread,
    // unless the block names its keys at the start.
    options.io_workers((cores / 2).clamp(1, DEFAULT_IO_WORKERS));
    options.warm_up(cores > 2 || job.variant.batched);
    options.leaf_cache_size(leaf_cache_mib);
    options.page_cache_size(job.scale.memory_mib - leaf_cache_mib);
    options.prepopulate_page_cache(true);
    // The table of trie pages cannot grow, and slows down when nearly full: aim at half full.
    options.hashtable_buckets(DEFAULT_BUCKETS.max(2 * trie_pages(job)).try_into()?);
    Ok(options)
}

fn trie_pages(job: &Job) -> u64 {
    if job.is_chain() {
        let state = ChainState::new(job.scale.accounts);
        let contract = |slots| PAGES_ALONG_PREFIX + pages(slots, PAGES_BELOW_PREFIX);
        pages(state.accounts(), 1) + state.contract_sizes().map(contract).sum::<u64>()
    } else if job.variant.prefixed {
        pages(job.scale.accounts, PAGES_BELOW_PREFIX)
    } else {
        pages(job.scale.accounts, 1)
    }
}

/// The pages over uniform keys, from a first layer of so many. A page spans six levels, and NOMT
/// stores none with fewer than 20 keys below it, so a layer whose pages average under 10 keys is
/// all but empty.
fn pages(keys: u64, mut layer: u64) -> u64 {
    let mut pages = 0;
    while keys / layer >= 10 {
        pages += layer;
        layer *= 64;
    }
    pages
}
