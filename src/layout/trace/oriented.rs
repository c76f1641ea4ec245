//! A subplot as bars and boxes see it: positions one way and values the other, whichever way they lie.

use crate::figure::Orientation;
use crate::geometry::{Point, Size};
use crate::layout::Subplot;
use crate::layout::axis::Scale;

#[derive(Debug, Clone, Copy)]
pub(super) struct Oriented<'a> {
    pub position: &'a Scale,
    pub value: &'a Scale,
    pub orientation: Orientation,
}

impl<'a> Oriented<'a> {
    pub(super) fn new(subplot: Subplot<'a>, orientation: Orientation) -> Self {
        let (position, value) = swapped(orientation, subplot.x, subplot.y);
        Self { position, value, orientation }
    }

    /// The canvas point of a pixel on the position axis and one on the value axis.
    pub(super) fn point(self, position: f64, value: f64) -> Point {
        swapped(self.orientation, position, value).into()
    }
}

/// A size on the canvas as the extent across a mark (`width`) and along it (`height`), or the other way round.
pub(super) fn upright(orientation: Orientation, size: Size) -> Size {
    swapped(orientation, size.width, size.height).into()
}

pub(super) fn swapped<T>(orientation: Orientation, first: T, second: T) -> (T, T) {
    match orientation {
        Orientation::Vertical => (first, second),
        Orientation::Horizontal => (second, first),
    }
}
