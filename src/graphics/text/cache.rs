//! A cache with a shard for each thread so that threads do not wait for each other.

use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::base::cache::Cache;

/// Threads beyond this number share shards.
const SHARDS: usize = 32;
/// Room for the labels of dozens of charts.
const SHARD_BYTES: usize = 2 << 20;
/// What an entry costs beyond the bytes that it declares.
const ENTRY_BYTES: usize = 256;

/// Keys are hashes, so whoever gets a value checks that it is the one asked for.
pub(super) struct Shards<V>(Box<[Shard<V>]>);

/// Aligned so that no two share a line of the processor's cache.
#[repr(align(128))]
struct Shard<V>(Mutex<Cache<u64, Arc<V>>>);

pub(super) fn hash_of(key: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(key)
}

impl<V> Shards<V> {
    pub(super) fn new() -> Self {
        Self((0..SHARDS).map(|_| Shard(Mutex::new(Cache::new(SHARD_BYTES)))).collect())
    }

    pub(super) fn get(&self, key: u64) -> Option<Arc<V>> {
        self.shard().get(&key)
    }

    pub(super) fn insert(&self, key: u64, value: V, bytes: usize) -> Arc<V> {
        self.shard().insert(key, Arc::new(value), bytes + ENTRY_BYTES)
    }

    fn shard(&self) -> MutexGuard<'_, Cache<u64, Arc<V>>> {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local!(static SHARD: usize = THREADS.fetch_add(1, Ordering::Relaxed) % SHARDS);
        self.0[SHARD.with(|shard| *shard)].0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl<V> fmt::Debug for Shards<V> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Shards")
    }
}
