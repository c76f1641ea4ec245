//! Stable sorts that share one copy of the algorithm. The standard library's is compiled again for each call, which came
//! to a megabyte of the program. That one is quicker, so it stays where a sort is long or in an inner loop.

use std::cmp::Ordering;

pub(crate) trait Sort<T> {
    /// As `sort_by`.
    fn sort_with(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// As `sort_by_cached_key`.
    fn sort_with_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Sort<T> for [T] {
    fn sort_with(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        for (at, other) in swaps(self.len(), &mut |a, b| compare(&self[a], &self[b])).into_iter().enumerate() {
            self.swap(at, other);
        }
    }

    fn sort_with_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys: Vec<K> = self.iter().map(key).collect();
        for (at, other) in swaps(keys.len(), &mut |a, b| keys[a].cmp(&keys[b])).into_iter().enumerate() {
            self.swap(at, other);
        }
    }
}

/// For each place in turn, the one to swap it with.
#[inline(never)]
fn swaps(length: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..length).all(|at| compare(at - 1, at).is_le()) {
        return Vec::new();
    }
    let mut order: Vec<usize> = (0..length).collect();
    order.sort_by(|a, b| compare(*a, *b));
    for at in 0..length {
        // An earlier swap may have moved the item away.
        while order[at] < at {
            order[at] = order[order[at]];
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn sorts_as_the_standard_library_does(items in prop::collection::vec((0..5_u8, any::<u8>()), 0..60)) {
            let [mut expected, mut compared, mut keyed]: [Vec<(u8, u8)>; 3] = [items.clone(), items.clone(), items];
            expected.sort_by_key(|item| item.0);
            compared.sort_with(|a, b| a.0.cmp(&b.0));
            keyed.sort_with_key(|item| item.0);
            prop_assert_eq!([compared, keyed], [expected.clone(), expected]);
        }
    }
}
