//! The two axes of a cartesian subplot.

use crate::figure::{AxisId, Cartesian, Dimension};

/// The subplot that a trace lies in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct AxisPair {
    pub x: AxisId,
    pub y: AxisId,
}

impl AxisPair {
    pub(crate) fn of(at: &Cartesian) -> Self {
        Self { x: at.axis(Dimension::X), y: at.axis(Dimension::Y) }
    }

    /// Two axes of different dimensions, in either order.
    pub(crate) fn joining(one: AxisId, other: AxisId) -> Self {
        Self { x: one.min(other), y: one.max(other) }
    }

    pub(crate) fn along(self, dimension: Dimension) -> AxisId {
        match dimension {
            Dimension::X => self.x,
            Dimension::Y => self.y,
        }
    }

    /// The axis that crosses `axis` here, if that is one of the two.
    pub(crate) fn crossing(self, axis: AxisId) -> Option<AxisId> {
        (self.along(axis.dimension) == axis).then(|| self.along(axis.dimension.across()))
    }
}
