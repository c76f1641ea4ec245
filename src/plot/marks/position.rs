//! How bars, boxes, violins and grouped points share a position on an axis.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use crate::figure::{AxisId, Cartesian, Orientation};
use crate::plot::axis::resolve::Axes;

/// One of the equal strips into which a position is split.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Lane {
    pub index: usize,
    pub count: usize,
}

impl Lane {
    pub(crate) const WHOLE: Self = Self { index: 0, count: 1 };

    /// Its width, as a share of the position's.
    pub(crate) fn share(self) -> f64 {
        1.0 / self.count as f64
    }

    /// Its middle, from the position's middle, as a share of the position's width.
    pub(crate) fn center(self) -> f64 {
        (self.index as f64 + 0.5) * self.share() - 0.5
    }
}

/// The figure's offset groups. Traces line up when they have the same alignment group on the same or matched axes.
#[derive(Debug, Default)]
pub(crate) struct Lanes(BTreeMap<(AxisId, String), IndexSet<String>>);

/// A trace's place among the offset groups.
#[derive(Debug, Clone)]
pub(crate) struct Membership {
    alignment: (AxisId, String),
    index: usize,
}

impl Lanes {
    /// Enters a trace in its offset group; a trace that is only in the legend keeps its lane too. Unless traces stand
    /// `side_by_side` (the mode is `group`), those that name no offset group form one of their own.
    pub(crate) fn join(
        &mut self,
        at: &Cartesian,
        orientation: Orientation,
        side_by_side: bool,
        axes: &Axes,
    ) -> Membership {
        let axis = axes[at.axis(orientation.position_dimension())].leader;
        let alignment = (axis, at.alignmentgroup.clone().unwrap_or_default());
        let groups = self.0.entry(alignment.clone()).or_default();
        let name = at.offsetgroup.clone().unwrap_or_default();
        let index = if side_by_side && name.is_empty() { 0 } else { groups.insert_full(name).0 };
        Membership { alignment, index }
    }

    /// A trace's lane, once all have joined. `None` when none that it lines up with has an offset group.
    pub(crate) fn lane(&self, member: &Membership) -> Option<Lane> {
        let count = self.0.get(&member.alignment)?.len();
        (count > 0).then_some(Lane { index: member.index, count })
    }
}

/// How many traces of each kind are drawn, of those resolved so far.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Turns {
    pub boxes: usize,
    pub violins: usize,
}

/// The distinct values among some positions.
#[derive(Debug, Clone)]
pub(crate) struct Distinct {
    /// Rising. Values that differ by no more than a rounding error count as one.
    pub values: Vec<f64>,
    /// The least distance between two of them; 1 when there are not two.
    pub gap: f64,
    /// Whether some position was there more than once.
    pub repeats: bool,
}

impl Distinct {
    /// Of `count` positions over a `span`, those no further apart than this are the same.
    pub(crate) fn tolerance(span: f64, count: usize) -> f64 {
        const SHARE_OF_MEAN_DISTANCE: f64 = 1e-4;
        span / count.saturating_sub(1).max(1) as f64 * SHARE_OF_MEAN_DISTANCE
    }

    pub(crate) fn of(positions: impl IntoIterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = positions.into_iter().filter(|position| position.is_finite()).collect();
        values.sort_unstable_by(f64::total_cmp);
        let count = values.len();
        let span = values.last().zip(values.first()).map(|(last, first)| last - first).filter(|span| *span > 0.0);
        let least = Self::tolerance(span.unwrap_or(1.0), count);
        values.dedup_by(|next, kept| *next - *kept <= least);
        let gap = values.windows(2).map(|pair| pair[1] - pair[0]).fold(span.unwrap_or(1.0), f64::min);
        Self { repeats: values.len() < count, values, gap }
    }
}
