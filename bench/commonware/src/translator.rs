//! What the index keeps of a key in the chain workload.

use commonware_storage::translator::{OrderedTranslator, Translator};
use std::hash::{BuildHasher, DefaultHasher};

const KEPT_BYTES: usize = 16;

/// Keeps a key's first 16 bytes. The crate's own translators keep at most 8, which all the slots
/// of a contract share, and its index reads the log to tell apart keys that it cannot.
#[derive(Clone)]
pub struct PastPrefix;

impl Translator for PastPrefix {
    /// Two words, as a `u128` would be padded to its alignment in the index's entries.
    type Key = (u64, u64);

    fn transform(&self, key: &[u8]) -> Self::Key {
        let mut kept = [0; KEPT_BYTES];
        let length = key.len().min(KEPT_BYTES);
        kept[..length].copy_from_slice(&key[..length]);
        let number = u128::from_be_bytes(kept);
        ((number >> u64::BITS) as u64, number as u64)
    }
}

impl OrderedTranslator for PastPrefix {}

/// The ordered index is a tree: this serves only its table of keys that collide.
impl BuildHasher for PastPrefix {
    type Hasher = DefaultHasher;

    fn build_hasher(&self) -> DefaultHasher {
        DefaultHasher::new()
    }
}
