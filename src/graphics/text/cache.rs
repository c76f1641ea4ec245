//! A cache of bounded size, with a shard for each thread so that threads do not wait for each other.

use std::collections::HashMap;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Threads beyond this number share shards.
const SHARDS: usize = 32;
/// Room for the labels of dozens of charts.
const SHARD_BYTES: usize = 2 << 20;
/// What an entry costs beyond the bytes that it declares.
const ENTRY_BYTES: usize = 256;

/// Keys are hashes, so whoever gets a value checks that it is the one asked for.
pub(super) struct Cache<V>(Box<[Mutex<Shard<V>>]>);

/// Aligned so that no two share a line of the processor's cache.
#[repr(align(128))]
struct Shard<V> {
    entries: HashMap<u64, Arc<V>>,
    bytes: usize,
}

pub(super) fn hash_of(key: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    hasher.finish()
}

impl<V> Cache<V> {
    pub(super) fn new() -> Self {
        Self((0..SHARDS).map(|_| Mutex::new(Shard { entries: HashMap::new(), bytes: 0 })).collect())
    }

    pub(super) fn get(&self, key: u64) -> Option<Arc<V>> {
        self.shard().entries.get(&key).cloned()
    }

    /// A full shard starts afresh. A value too large for one is not kept.
    pub(super) fn insert(&self, key: u64, value: V, bytes: usize) -> Arc<V> {
        let (value, bytes) = (Arc::new(value), bytes + ENTRY_BYTES);
        if bytes <= SHARD_BYTES {
            let mut shard = self.shard();
            if shard.bytes + bytes > SHARD_BYTES {
                shard.entries.clear();
                shard.bytes = 0;
            }
            shard.bytes += bytes;
            shard.entries.insert(key, Arc::clone(&value));
        }
        value
    }

    fn shard(&self) -> MutexGuard<'_, Shard<V>> {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local!(static SHARD: usize = THREADS.fetch_add(1, Ordering::Relaxed) % SHARDS);
        self.0[SHARD.with(|shard| *shard)].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<V> fmt::Debug for Cache<V> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Cache")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn forgets_rather_than_grows() {
        let cache = Cache::new();
        (0..100).for_each(|key| drop(cache.insert(key, key, SHARD_BYTES / 10)));
        assert!((0..100).filter_map(|key| cache.get(key)).count() < 10);
        assert_eq!(cache.get(99).as_deref(), Some(&99));
    }
}
