//! How QMDB is driven: a batch for each block, which is merkleized, applied and committed.

use crate::{config, translator::PastPrefix};
use anyhow::{Context as _, Result};
use commonware_cryptography::{sha256::Digest, Sha256};
use commonware_parallel::Rayon;
use commonware_runtime::{tokio::Context, Supervisor};
use commonware_storage::{
    merkle::mmb::Family,
    qmdb::{
        any::{self, batch::Slot},
        current::{self, batch},
        floor::Proportional,
    },
    translator::EightCap,
};
use commonware_utils::sequence::FixedBytes;
use peer::{Job, Key, Store, Write};
use std::{collections::VecDeque, sync::Arc};

/// The bytes in a chunk of the bitmap of live operations.
const CHUNK: usize = 32;

const LOST: &str = "the database has failed";

/// Makes a module around one of the crate's ordered databases. Written over generics, each method
/// would need more lines of bounds than of code.
macro_rules! qmdb {
    ($kind:ident, $value:ty, $translator:ty, $from_bytes:expr) => {
        pub mod $kind {
            use super::*;

            type Value = $value;
            type Update = any::ordered::$kind::Update<Digest, Value>;
            type Batch = batch::UnmerkleizedBatch<Family, Sha256, Update, CHUNK, Rayon>;
            type Staged = batch::Staged<Family, Sha256, Update, CHUNK, Rayon>;
            type Ended = Arc<batch::MerkleizedBatch<Family, Digest, Update, CHUNK, Rayon>>;
            type Db = current::ordered::$kind::Db<
                Family,
                Context,
                Digest,
                Value,
                Sha256,
                $translator,
                CHUNK,
                Rayon,
            >;

            pub struct Qmdb {
                /// Each change takes the database, and gives it back only if it succeeds.
                db: Option<Db>,
                /// The open block is one of these two, once it has read anything.
                batch: Option<Batch>,
                staged: Option<Staged>,
                /// The oldest first.
                uncommitted: VecDeque<Ended>,
                commit_lag: usize,
            }

            impl Qmdb {
                pub async fn open(context: Context, job: &Job) -> Result<Self> {
                    let config = config::$kind(&context, job)?;
                    Ok(Self {
                        db: Some(Db::init(context.child("db"), config, None).await?),
                        batch: None,
                        staged: None,
                        uncommitted: VecDeque::new(),
                        commit_lag: job.commit_lag(),
                    })
                }

                fn db(&self) -> Result<&Db> {
                    self.db.as_ref().context(LOST)
                }

                fn take_batch(&mut self) -> Result<Batch> {
                    Ok(match (self.batch.take(), self.uncommitted.back()) {
                        (Some(batch), _) => batch,
                        (None, Some(parent)) => parent.new_batch::<Sha256>(),
                        (None, None) => self.db()?.new_batch(),
                    })
                }

                async fn merkleize(&mut self, writes: Vec<Write<Value>>) -> Result<Ended> {
                    let floor = &mut Proportional;
                    let Some(staged) = self.staged.take() else {
                        let mut batch = self.take_batch()?;
                        for write in writes {
                            batch = batch.write(write.key.into(), write.value);
                        }
                        return Ok(batch.merkleize(self.db()?, None, floor).await?);
                    };
                    let mut slots = vec![Slot::Keep; staged.len()];
                    let mut others = Vec::new();
                    for Write { key, value, staged } in writes {
                        match staged {
                            Some(place) => slots[place] = value.map_or(Slot::Delete, Slot::Put),
                            None => others.push((key.into(), value)),
                        }
                    }
                    Ok(staged
                        .merkleize(slots, others, None, self.db()?, floor)
                        .await?)
                }

                async fn commit_all_but(&mut self, newest: usize) -> Result<()> {
                    let due = self.uncommitted.len().saturating_sub(newest);
                    for block in self.uncommitted.drain(..due) {
                        let db = self.db.take().context(LOST)?;
                        self.db = Some(db.apply_batch(block).await?.commit().await?);
                    }
                    Ok(())
                }
            }

            impl Store for Qmdb {
                type Value = Value;

                const WRITE_COUNTER: &'static str = "wchar";

                fn value(bytes: &[u8]) -> Result<Value> {
                    $from_bytes(bytes)
                }

                async fn read(&mut self, key: &Key) -> Result<Option<Value>> {
                    if self.batch.is_none() {
                        self.batch = Some(self.take_batch()?);
                    }
                    let batch = self.batch.as_ref().context(LOST)?;
                    Ok(batch.get(&Digest::from(*key), self.db()?).await?)
                }

                /// Staging remembers where each key was found, which spares its write a search.
                async fn read_all(
                    &mut self,
                    writable: &[Key],
                    read_only: &[Key],
                ) -> Result<Vec<Option<Value>>> {
                    let keys = writable.iter().chain(read_only);
                    let keys: Vec<Digest> = keys.map(|key| Digest::from(*key)).collect();
                    let keys: Vec<&Digest> = keys.iter().collect();
                    let (writable, read_only) = keys.split_at(writable.len());
                    let batch = self.take_batch()?;
                    let others = batch.get_many(read_only, self.db()?).await?;
                    let (mut values, staged) = batch.stage(writable, self.db()?).await?;
                    self.staged = Some(staged);
                    values.extend(others);
                    Ok(values)
                }

                async fn end_block(&mut self, writes: Vec<Write<Value>>) -> Result<[u8; 32]> {
                    let block = self.merkleize(writes).await?;
                    let root = block.root().0;
                    self.uncommitted.push_back(block);
                    self.commit_all_but(self.commit_lag).await?;
                    Ok(root)
                }

                /// A commit syncs only the log. This syncs the tree too, and frees dead files.
                async fn settle(&mut self) -> Result<()> {
                    self.commit_all_but(0).await?;
                    let db = self.db.take().context(LOST)?;
                    let boundary = db.sync_boundary();
                    self.db = Some(db.prune(boundary).await?.sync().await?);
                    Ok(())
                }
            }
        }
    };
}

qmdb!(fixed, FixedBytes<8>, EightCap, balance);
qmdb!(variable, Vec<u8>, PastPrefix, any_length);

fn balance(bytes: &[u8]) -> Result<FixedBytes<8>> {
    Ok(FixedBytes::new(bytes.try_into()?))
}

fn any_length(bytes: &[u8]) -> Result<Vec<u8>> {
    Ok(bytes.to_vec())
}
