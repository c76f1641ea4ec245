//! Draws a scatter trace on a triangle.

use super::resolve::ScatterTernary;
use crate::base::geometry::{BezPath, Point, Rect};
use crate::figure::TernaryId;
use crate::graphics::scene::Clip;
use crate::plot::frame::Subplot;
use crate::plot::marks::line::{self, Route};
use crate::plot::page::Page;
use crate::plot::subplots::ternary::TernaryMarks;
use crate::plot::subplots::ternary::draw::Triangle;
use crate::plot::trace::Trace;
use crate::plot::traces::scatter::draw::{Plane, draw};

impl TernaryMarks for ScatterTernary {
    fn subplot(&self) -> TernaryId {
        self.subplot
    }

    fn draw(layer: &[&Trace<Self>], triangle: Triangle<'_>, page: &Page<'_>) {
        let traces: Vec<_> = layer.iter().map(|trace| (trace.slot, trace.opacity, &trace.marks.scatter)).collect();
        draw(&traces, &triangle, page);
    }
}

impl Plane for Triangle<'_> {
    fn place(&self, a: f64, c: f64) -> Point {
        self.point(a, c)
    }

    fn holds(&self, a: f64, c: f64) -> bool {
        self.ternary.holds(a, c)
    }

    fn line(&self, a: &[f64], c: &[f64], route: Route) -> BezPath {
        line::path(a.len(), |row| self.point(a[row], c[row]), route)
    }

    fn bounds(&self) -> Rect {
        self.bounds
    }

    fn clip(&self) -> Clip {
        Clip::Path(self.outline())
    }

    fn cartesian(&self) -> Option<Subplot<'_>> {
        None
    }
}
