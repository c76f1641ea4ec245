//! Where the plot and its axes lie on the canvas.

use super::axis::Scale;
use super::keys::Keys;
use crate::figure::AxisId;
use crate::geometry::{Point, Rect, Size};
use crate::resolve::axis::AxisPair;

#[derive(Debug)]
pub(crate) struct Frame {
    pub size: Size,
    /// The area within the margins, which Plotly calls the paper.
    pub paper: Rect,
    pub keys: Keys,
}

/// A pair of axes on the canvas.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Subplot<'a> {
    pub x: &'a Scale,
    pub y: &'a Scale,
}

impl Frame {
    /// The point at fractions of the paper, from its bottom left corner.
    pub(crate) fn paper_point(&self, x: f64, y: f64) -> Point {
        Point::new(self.paper.x0 + x * self.paper.width(), self.paper.y1 - y * self.paper.height())
    }

    /// The area of a domain, which is in fractions of the paper.
    pub(crate) fn area(&self, domain: Rect) -> Rect {
        Rect::from_points(self.paper_point(domain.x0, domain.y0), self.paper_point(domain.x1, domain.y1))
    }

    pub(crate) fn scale(&self, id: AxisId) -> Option<&Scale> {
        todo!()
    }

    pub(crate) fn subplot(&self, axes: AxisPair) -> Option<Subplot<'_>> {
        Some(Subplot { x: self.scale(axes.x)?, y: self.scale(axes.y)? })
    }
}

impl Subplot<'_> {
    /// The canvas point of two coordinates.
    pub(crate) fn point(self, x: f64, y: f64) -> Point {
        Point::new(self.x.pixel(x), self.y.pixel(y))
    }

    pub(crate) fn rect(self) -> Rect {
        Rect::new(self.x.offset, self.y.offset, self.x.offset + self.x.length, self.y.offset + self.y.length)
    }
}
