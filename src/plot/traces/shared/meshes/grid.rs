//! The grid that the points of a field stand on.

use glam::DVec3;

use crate::base::warning::WarningKind;
use crate::plot::context::{Context, Slot};

#[derive(Debug)]
pub(crate) struct Grid {
    /// The distinct values on each axis, rising.
    pub axes: [Vec<f64>; 3],
    /// Whether the points are given from an axis's high end.
    pub is_reversed: [bool; 3],
    /// The point at each node. x runs fastest, and z slowest.
    pub points: Vec<u32>,
}

impl Grid {
    /// The points may come in any order. If some node has none, this warns.
    pub(crate) fn find(points: &[DVec3], slot: Slot, context: &Context<'_>) -> Option<Self> {
        let grid = Self::of(points);
        if grid.is_none() {
            let message = "`x`, `y` and `z` must list every point of a grid, as a flattened `meshgrid` does; \
                           nothing is drawn";
            context.warn(WarningKind::Data, slot.key("x"), message);
        }
        grid
    }

    fn of(points: &[DVec3]) -> Option<Self> {
        let (first, last) = (points.first()?, points.last()?);
        let axes = [0, 1, 2].map(|dimension| distinct(points.iter().map(|point| point[dimension])));
        let count = axes.iter().try_fold(1, |count: usize, axis| count.checked_mul(axis.len()))?;
        if !(1..=points.len()).contains(&count) {
            return None;
        }
        let is_reversed = [0, 1, 2].map(|dimension| first[dimension] > last[dimension]);
        let mut grid = Self { axes, is_reversed, points: vec![u32::MAX; count] };
        for (index, point) in points.iter().enumerate().rev().filter(|(_, point)| point.is_finite()) {
            let node = grid.node([0, 1, 2].map(|it| grid.axes[it].partition_point(|value| *value <= point[it]) - 1));
            grid.points[node] = index as u32;
        }
        (!grid.points.contains(&u32::MAX)).then_some(grid)
    }

    #[inline]
    pub(crate) fn node(&self, [i, j, k]: [usize; 3]) -> usize {
        i + self.axes[0].len() * (j + self.axes[1].len() * k)
    }

    pub(crate) fn counts(&self) -> [usize; 3] {
        self.axes.each_ref().map(Vec::len)
    }
}

/// Rising. Of those that differ only by rounding, the least stands for all.
pub(crate) fn distinct(values: impl Iterator<Item = f64>) -> Vec<f64> {
    const ROUNDING: f64 = 1e-9;
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    values.dedup();
    values.sort_unstable_by(f64::total_cmp);
    let slack = values.first().zip(values.last()).map_or(0.0, |(low, high)| high * ROUNDING - low * ROUNDING);
    values.dedup_by(|value, kept| *value - *kept <= slack);
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_find_their_nodes_in_any_order_but_none_may_be_missing() {
        let points = [[5.0, 0.3, 1.0], [5.0, 2.0, 1.0], [1.0, 0.1 + 0.2, 1.0], [1.0, 2.0, 1.0]].map(DVec3::from);
        let grid = Grid::of(&points).unwrap();
        assert_eq!((grid.counts(), grid.is_reversed, grid.points), ([2, 2, 1], [true, false, false], vec![2, 0, 3, 1]));
        assert!(Grid::of(&points[..3]).is_none());
        assert!(Grid::of(&[points[0], points[0], points[1], points[2]]).is_none());
    }
}
