//! A subplot as bars and boxes see it: positions one way and values the other, whichever way they lie.

use crate::base::geometry::{Point, Size};
use crate::figure::Orientation;
use crate::graphics::scene::Item;
use crate::plot::axis::layout::Scale;
use crate::plot::frame::{Subplot, SubplotArea};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Oriented<'a> {
    pub position: &'a Scale,
    pub value: &'a Scale,
    pub orientation: Orientation,
}

impl<'a> Oriented<'a> {
    pub(crate) fn new(subplot: Subplot<'a>, orientation: Orientation) -> Self {
        let (position, value) = swapped(orientation, subplot.x, subplot.y);
        Self { position, value, orientation }
    }

    /// The canvas point of a pixel on the position axis and one on the value axis.
    pub(crate) fn point(self, position: f64, value: f64) -> Point {
        swapped(self.orientation, position, value).into()
    }

    /// Draws a bounded mark, whichever way it lies. `points` are pairs of a linear position and a linear value, and
    /// `shape` is given the same pairs in pixels.
    pub(crate) fn draw<const N: usize, I: Into<Item>>(
        self,
        area: &SubplotArea,
        points: [(f64, f64); N],
        shape: impl Fn([(f64, f64); N]) -> I,
    ) {
        let swap = |(first, second): (f64, f64)| swapped(self.orientation, first, second);
        area.draw(points.map(swap), |pixels| shape(pixels.map(|pixel| swap(pixel.into()))));
    }
}

/// A size on the canvas as the extent across a mark (`width`) and along it (`height`), or the other way round.
pub(crate) fn as_vertical(orientation: Orientation, size: Size) -> Size {
    swapped(orientation, size.width, size.height).into()
}

pub(crate) fn swapped<T>(orientation: Orientation, first: T, second: T) -> (T, T) {
    match orientation {
        Orientation::Vertical => (first, second),
        Orientation::Horizontal => (second, first),
    }
}
