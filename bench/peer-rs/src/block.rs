//! The record of a block's reads and writes, which both peers leave to their caller.

use crate::{Key, Store, Write};
use anyhow::Result;
use foldhash::HashMap;
use std::collections::hash_map::Entry;

#[derive(Clone)]
struct Access<V> {
    value: Option<V>,
    written: bool,
    staged: Option<usize>,
}

impl<V> Access<V> {
    fn read(value: Option<V>, staged: Option<usize>) -> Self {
        Self {
            value,
            written: false,
            staged,
        }
    }
}

/// A store with its open block.
pub struct Block<S: Store> {
    pub store: S,
    accesses: HashMap<Key, Access<S::Value>>,
    /// What each write of the open transaction replaced.
    undo: Vec<(Key, Option<Access<S::Value>>)>,
    in_transaction: bool,
}

impl<S: Store> Block<S> {
    pub fn new(store: S) -> Self {
        Self {
            store,
            accesses: HashMap::default(),
            undo: Vec::new(),
            in_transaction: false,
        }
    }

    pub async fn get(&mut self, key: Key) -> Result<Option<&[u8]>> {
        let access = match self.accesses.entry(key) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(Access::read(self.store.read(&key).await?, None)),
        };
        Ok(access.value.as_ref().map(AsRef::as_ref))
    }

    /// Reads all the block's keys at once, before anything else. They may repeat.
    pub async fn prefetch(&mut self, mut writable: Vec<Key>, mut others: Vec<Key>) -> Result<()> {
        for keys in [&mut writable, &mut others] {
            keys.retain(|key| {
                let earlier = self.accesses.insert(*key, Access::read(None, None));
                earlier.is_none()
            });
        }
        let values = self.store.read_all(&writable, &others).await?;
        for (place, (key, value)) in writable.iter().chain(&others).zip(values).enumerate() {
            let staged = (place < writable.len()).then_some(place);
            self.accesses.insert(*key, Access::read(value, staged));
        }
        Ok(())
    }

    /// Puts a value or, with none, deletes the key.
    pub fn write(&mut self, key: Key, value: Option<&[u8]>) -> Result<()> {
        let entry = self.accesses.entry(key);
        if self.in_transaction {
            let before = match &entry {
                Entry::Occupied(entry) => Some(entry.get().clone()),
                Entry::Vacant(_) => None,
            };
            self.undo.push((key, before));
        }
        let access = entry.or_insert(Access::read(None, None));
        if !access.written && access.staged.is_none() {
            self.store.will_write(&key)?;
        }
        access.value = value.map(S::value).transpose()?;
        access.written = true;
        Ok(())
    }

    pub fn begin_transaction(&mut self) {
        self.in_transaction = true;
    }

    pub fn end_transaction(&mut self, reverts: bool) {
        self.in_transaction = false;
        if !reverts {
            self.undo.clear();
        }
        while let Some((key, before)) = self.undo.pop() {
            match before {
                Some(access) => self.accesses.insert(key, access),
                None => self.accesses.remove(&key),
            };
        }
    }

    /// Hands the writes to the store, returns the root, and opens the next block.
    pub async fn end(&mut self) -> Result<[u8; 32]> {
        let written = self.accesses.drain().filter(|(_, access)| access.written);
        let writes = written
            .map(|(key, Access { value, staged, .. })| Write { key, value, staged })
            .collect();
        self.store.end_block(writes).await
    }
}
