//! How QMDB is set up. The sizes are those of the crate's `constantinople` benchmark, but for the
//! threads and the page cache, which follow the machine and the budget.

use crate::translator::PastPrefix;
use anyhow::Result;
use commonware_codec::RangeCfg;
use commonware_parallel::Rayon;
use commonware_runtime::{
    buffer::paged::{page_size, CacheRef},
    tokio::Context,
    Strategizer, BLOB_PAGE_SIZE,
};
use commonware_storage::{
    journal::contiguous::{fixed, variable},
    merkle::full,
    qmdb::current::{Config, FixedConfig, VariableConfig},
    translator::{EightCap, Translator},
};
use peer::Job;
use std::num::{NonZeroU64, NonZeroUsize};

const ITEMS_PER_FILE: NonZeroU64 = NonZeroU64::new(10_000_000).unwrap();
const BUFFER_BYTES: NonZeroUsize = NonZeroUsize::new(2 << 20).unwrap();
const OPENING_CACHE_KEYS: NonZeroUsize = NonZeroUsize::new(1 << 18).unwrap();

/// The limits on decoding a key, which needs none, and a value.
type Limits = ((), (RangeCfg<usize>, ()));

pub fn fixed(context: &Context, job: &Job) -> Result<FixedConfig<EightCap, Rayon>> {
    database(context, job, EightCap, |page_cache| fixed::Config {
        partition: "log".into(),
        items_per_blob: ITEMS_PER_FILE,
        write_buffer: BUFFER_BYTES,
        replay_buffer: BUFFER_BYTES,
        page_cache,
    })
}

pub fn variable(context: &Context, job: &Job) -> Result<VariableConfig<PastPrefix, Limits, Rayon>> {
    database(context, job, PastPrefix, |page_cache| variable::Config {
        partition: "log".into(),
        items_per_section: ITEMS_PER_FILE,
        write_buffer: BUFFER_BYTES,
        replay_buffer: BUFFER_BYTES,
        page_cache,
        compression: None,
        codec_config: ((), ((..).into(), ())),
    })
}

fn database<T: Translator, J>(
    context: &Context,
    job: &Job,
    translator: T,
    log: impl FnOnce(CacheRef) -> J,
) -> Result<Config<T, J, Rayon>> {
    // The other quarter is for the index, which holds every key whatever the budget.
    let cache_bytes = (job.scale.memory_mib << 20) / 4 * 3;
    let cache_pages = (cache_bytes / BLOB_PAGE_SIZE as usize).try_into()?;
    let page_cache = CacheRef::new(page_size(BLOB_PAGE_SIZE), cache_pages);
    Ok(Config {
        journal_config: log(page_cache.clone()),
        merkle_config: full::Config {
            journal_partition: "tree-journal".into(),
            metadata_partition: "tree-metadata".into(),
            items_per_blob: ITEMS_PER_FILE,
            write_buffer: BUFFER_BYTES,
            replay_buffer: BUFFER_BYTES,
            page_cache,
            strategy: context.strategy(std::thread::available_parallelism()?),
        },
        grafted_metadata_partition: "bitmap-metadata".into(),
        translator,
        init_cache: Some(OPENING_CACHE_KEYS),
        init_buffer: BUFFER_BYTES,
        init_concurrency: (),
    })
}
