//! Values that are made once however many threads ask, and forgotten when newer ones need the room.

use std::hash::Hash;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use indexmap::IndexMap;

/// So many are kept whatever they weigh.
const LEAST_KEPT: usize = 4;

pub(super) struct Memo<K, V> {
    /// The most recently used is the last.
    entries: Mutex<IndexMap<K, Entry<V>>>,
    most_weight: u64,
}

struct Entry<V> {
    value: Arc<OnceLock<V>>,
    weight: u64,
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub(super) fn new(most_weight: u64) -> Self {
        Self { entries: Mutex::default(), most_weight }
    }

    /// Only the threads that want this key wait while it is made.
    pub(super) fn get(&self, key: K, weigh: impl FnOnce() -> u64, make: impl FnOnce() -> V) -> V {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        let entry = entries.shift_remove(&key).unwrap_or_else(|| Entry { value: Arc::default(), weight: weigh() });
        let value = entry.value.clone();
        entries.insert(key, entry);
        while entries.len() > LEAST_KEPT && entries.values().map(|entry| entry.weight).sum::<u64>() > self.most_weight {
            entries.shift_remove_index(0);
        }
        drop(entries);
        value.get_or_init(make).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_is_in_use_and_forgets_the_rest() {
        let memo = Memo::new(5);
        let get = |key: u32, made: u32| memo.get(key, || 1, || made);
        for key in 1..100 {
            assert_eq!((get(0, key), get(key, key)), (1, key));
        }
        assert_eq!([get(96, 0), get(95, 0)], [96, 0]);
    }
}
