//! Draws a scatter trace on a disc.

use super::resolve::ScatterPolar;
use crate::base::geometry::{BezPath, Point, Rect};
use crate::figure::PolarId;
use crate::graphics::scene::Clip;
use crate::plot::frame::Subplot;
use crate::plot::marks::line::{self, Route};
use crate::plot::page::Page;
use crate::plot::subplots::polar::PolarMarks;
use crate::plot::subplots::polar::draw::PolarArea;
use crate::plot::trace::Trace;
use crate::plot::traces::scatter::draw::{Plane, draw};

impl PolarMarks for ScatterPolar {
    fn subplot(&self) -> PolarId {
        self.subplot
    }

    fn covers_axes(&self) -> bool {
        self.is_webgl
    }

    fn draw(layer: &[&Trace<Self>], area: PolarArea<'_>, page: &Page<'_>) {
        let traces: Vec<_> = layer.iter().map(|trace| (trace.slot, trace.opacity, &trace.marks.scatter)).collect();
        draw(&traces, &area, page);
    }
}

impl Plane for PolarArea<'_> {
    fn place(&self, angle: f64, radius: f64) -> Point {
        self.point(angle, radius)
    }

    fn holds(&self, angle: f64, radius: f64) -> bool {
        self.contains(angle, radius)
    }

    fn line(&self, angles: &[f64], radii: &[f64], route: Route) -> BezPath {
        line::path(angles.len(), |row| self.point(angles[row], radii[row]), route)
    }

    fn bounds(&self) -> Rect {
        self.disc.bounds()
    }

    fn clip(&self) -> Clip {
        PolarArea::clip(*self)
    }

    fn origin(&self) -> Option<Point> {
        Some(self.disc.bounds().center())
    }

    fn cartesian(&self) -> Option<Subplot<'_>> {
        None
    }
}
