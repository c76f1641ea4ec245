//! Shares out stretches among as few lanes as keep them apart.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The lane of each stretch: the first that is free. They are sorted by their start, and may touch.
pub(super) fn assign(stretches: impl IntoIterator<Item = (f64, f64)>) -> Vec<usize> {
    let (mut free, mut busy) = (BinaryHeap::new(), Vec::<(f64, usize)>::new());
    let lane = |(start, end): (f64, f64)| {
        // `busy` is sorted with the earliest end last.
        while let Some((_, lane)) = busy.pop_if(|(until, _)| *until <= start) {
            free.push(Reverse(lane));
        }
        let lane = free.pop().map_or(busy.len(), |Reverse(lane)| lane);
        busy.insert(busy.partition_point(|(until, _)| *until > end), (end, lane));
        lane
    };
    stretches.into_iter().map(lane).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lane_is_used_again_once_it_is_free() {
        assert_eq!(
            assign([(0.0, 4.0), (1.0, 9.0), (2.0, 3.0), (4.0, 6.0), (5.0, 7.0), (9.0, 10.0)]),
            [0, 1, 2, 0, 2, 0]
        );
    }
}
