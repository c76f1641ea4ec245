//! Where the plot and its axes lie on the canvas.

use super::axis::layout::{AxisLayout, Scale};
use super::components::keys::Keys;
use crate::base::geometry::{BezPath, PathEl, Point, Rect, Size};
use crate::figure::AxisId;
use crate::graphics::scene::{Canvas, PlotArea};
use crate::plot::axis::resolve::AxisPair;

#[derive(Debug)]
pub(crate) struct Frame {
    pub size: Size,
    /// The area within the margins, which Plotly calls the paper.
    pub paper: Rect,
    pub keys: Keys,
    /// One for each of the plot's axes, in their order.
    pub axis_layouts: Vec<AxisLayout>,
}

/// A pair of axes on the canvas.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Subplot<'a> {
    pub x: &'a Scale,
    pub y: &'a Scale,
}

/// A subplot as a plotters drawing area, in the linear values of its axes.
pub(crate) type SubplotArea = PlotArea<Scale, Scale>;

impl Frame {
    /// The point at fractions of the paper, from its bottom left corner.
    pub(crate) fn paper_point(&self, x: f64, y: f64) -> Point {
        Point::new(self.paper.x0 + x * self.paper.width(), self.paper.y1 - y * self.paper.height())
    }

    /// The area of a domain, which is in fractions of the paper.
    pub(crate) fn area(&self, domain: Rect) -> Rect {
        Rect::from_points(self.paper_point(domain.x0, domain.y0), self.paper_point(domain.x1, domain.y1))
    }

    pub(crate) fn axis_layout(&self, id: AxisId) -> Option<&AxisLayout> {
        self.axis_layouts
            .binary_search_by_key(&id, |axis_layout| axis_layout.id)
            .ok()
            .map(|index| &self.axis_layouts[index])
    }

    pub(crate) fn scale(&self, id: AxisId) -> Option<&Scale> {
        self.axis_layout(id).map(|axis_layout| &axis_layout.scale)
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

    /// A path in coordinates, on the canvas.
    pub(crate) fn path(self, path: &BezPath) -> BezPath {
        let at = |point: Point| Point::new(self.x.pixel_clipped(point.x), self.y.pixel_clipped(point.y));
        let element = |element| match element {
            PathEl::MoveTo(to) => PathEl::MoveTo(at(to)),
            PathEl::LineTo(to) => PathEl::LineTo(at(to)),
            PathEl::QuadTo(handle, to) => PathEl::QuadTo(at(handle), at(to)),
            PathEl::CurveTo(first, second, to) => PathEl::CurveTo(at(first), at(second), at(to)),
            PathEl::ClosePath => PathEl::ClosePath,
        };
        path.iter().map(element).collect()
    }

    pub(crate) fn area(self, canvas: &Canvas) -> SubplotArea {
        canvas.plot(self.rect(), self.x.clone(), self.y.clone())
    }

    pub(crate) fn rect(self) -> Rect {
        Rect::new(self.x.offset, self.y.offset, self.x.offset + self.x.length, self.y.offset + self.y.length)
    }
}
