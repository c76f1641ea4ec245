//! The one cache: a map of bounded weight, which forgets what has gone unused for longest.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

#[derive(Debug)]
pub(crate) struct Cache<K, V> {
    entries: HashMap<K, Entry<V>, foldhash::fast::RandomState>,
    capacity: usize,
    weight: usize,
    /// Counts the uses.
    clock: u64,
}

#[derive(Debug)]
struct Entry<V> {
    value: V,
    weight: usize,
    last_used: u64,
}

impl<K: Hash + Eq, V: Clone> Cache<K, V> {
    /// `capacity` is in the unit of the weights: bytes, or entries that each weigh 1.
    pub(crate) fn new(capacity: usize) -> Self {
        Self { entries: HashMap::default(), capacity, weight: 0, clock: 0 }
    }

    pub(crate) fn get(&mut self, key: &K) -> Option<V> {
        let entry = self.entries.get_mut(key)?;
        self.clock += 1;
        entry.last_used = self.clock;
        Some(entry.value.clone())
    }

    /// Returns the value, and keeps it unless it alone is too heavy.
    pub(crate) fn insert(&mut self, key: K, value: V, weight: usize) -> V {
        let Some(room) = self.capacity.checked_sub(weight) else { return value };
        if self.weight > room {
            // A quarter goes at once, so that a full cache is not sorted for every new entry.
            self.shrink_to(room.min(self.capacity / 4 * 3));
        }
        self.clock += 1;
        let replaced = self.entries.insert(key, Entry { value: value.clone(), weight, last_used: self.clock });
        self.weight = self.weight + weight - replaced.map_or(0, |entry| entry.weight);
        value
    }

    fn shrink_to(&mut self, most: usize) {
        let mut entries: Vec<_> = self.entries.drain().collect();
        entries.sort_unstable_by_key(|(_, entry)| std::cmp::Reverse(entry.last_used));
        while let Some((_, oldest)) = entries.pop_if(|_| self.weight > most) {
            self.weight -= oldest.weight;
        }
        self.entries.extend(entries);
    }
}

/// A [`Cache`] whose values are made once, however many threads ask.
pub(crate) struct SharedCache<K, V>(Mutex<Cache<K, Arc<OnceLock<V>>>>);

impl<K: Hash + Eq, V: Clone> SharedCache<K, V> {
    pub(crate) fn new(capacity: usize) -> Self {
        Self(Mutex::new(Cache::new(capacity)))
    }

    /// Only the threads that want this key wait while it is made.
    pub(crate) fn get(&self, key: K, weigh: impl FnOnce() -> usize, make: impl FnOnce() -> V) -> V {
        let mut cache = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let value = cache.get(&key).unwrap_or_else(|| cache.insert(key, Arc::default(), weigh()));
        drop(cache);
        value.get_or_init(make).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_is_in_use_and_forgets_the_rest() {
        let cache = SharedCache::new(8);
        let get = |key: u32, made: u32| cache.get(key, || 1, || made);
        for key in 1..100 {
            assert_eq!((get(0, key), get(key, key)), (1, key));
        }
        assert_eq!([get(96, 0), get(92, 0)], [96, 0]);
    }

    #[test]
    fn never_weighs_more_than_its_capacity() {
        let mut cache = Cache::new(100);
        for (key, weight) in [(1, 40), (2, 40), (2, 10), (3, 90), (4, 101)] {
            assert_eq!(cache.insert(key, key, weight), key);
        }
        assert_eq!([1, 2, 3, 4].map(|key| cache.get(&key)), [None, Some(2), Some(3), None]);
        assert_eq!(cache.weight, 100);
    }
}
