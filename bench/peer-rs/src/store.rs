//! What a peer supplies.

use anyhow::Result;

pub type Key = [u8; 32];

/// The last thing that a block did to a key.
pub struct Write<V> {
    pub key: Key,
    /// `None` deletes the key.
    pub value: Option<V>,
    /// The key's place among the `writable` ones of [`Store::read_all`], if it was there.
    pub staged: Option<usize>,
}

/// A store that runs one block at a time. Reads see every block that has ended, but not the open
/// one: its reads, writes and savepoints are kept in front of the store, so that each key is read
/// and written at most once.
// Each future is awaited on the thread that made it, so none needs to be `Send`.
#[allow(async_fn_in_trait)]
pub trait Store {
    type Value: AsRef<[u8]> + Clone;

    /// The line of /proc/self/io that counts what this store writes.
    const WRITE_COUNTER: &'static str;

    fn value(bytes: &[u8]) -> Result<Self::Value>;

    async fn read(&mut self, key: &Key) -> Result<Option<Self::Value>>;

    /// Reads distinct keys at the start of a block, and returns the values of the writable ones
    /// and then those of the others.
    async fn read_all(
        &mut self,
        writable: &[Key],
        read_only: &[Key],
    ) -> Result<Vec<Option<Self::Value>>>;

    /// Hints, once for a key, that the block writes it. Not called for staged keys.
    fn will_write(&mut self, _key: &Key) -> Result<()> {
        Ok(())
    }

    /// Returns the block's root, and commits durably all blocks but those of the job's lag.
    async fn end_block(&mut self, writes: Vec<Write<Self::Value>>) -> Result<[u8; 32]>;

    /// Commits every block that has ended, and finishes all deferred work.
    async fn settle(&mut self) -> Result<()>;
}
