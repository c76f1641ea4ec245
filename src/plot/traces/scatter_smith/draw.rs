//! Draws a scatter trace on a Smith chart.

use super::resolve::ScatterSmith;
use crate::base::geometry::{BezPath, Point, Rect};
use crate::figure::SmithId;
use crate::graphics::scene::Clip;
use crate::plot::frame::Subplot;
use crate::plot::marks::line::{self, Route};
use crate::plot::page::Page;
use crate::plot::subplots::smith::SmithMarks;
use crate::plot::subplots::smith::draw::SmithArea;
use crate::plot::trace::Trace;
use crate::plot::traces::scatter::draw::{Plane, draw};

impl SmithMarks for ScatterSmith {
    fn subplot(&self) -> SmithId {
        self.subplot
    }

    fn draw(layer: &[&Trace<Self>], area: SmithArea<'_>, page: &Page<'_>) {
        let traces: Vec<_> = layer.iter().map(|trace| (trace.slot, trace.opacity, &trace.marks.scatter)).collect();
        draw(&traces, &area, page);
    }
}

impl Plane for SmithArea<'_> {
    fn place(&self, real: f64, imaginary: f64) -> Point {
        self.point(real, imaginary)
    }

    /// Its axes have no range, so a point outside the disc is drawn too.
    fn holds(&self, _: f64, _: f64) -> bool {
        true
    }

    fn line(&self, real: &[f64], imaginary: &[f64], route: Route) -> BezPath {
        line::path(real.len(), |row| self.point(real[row], imaginary[row]), route)
    }

    fn bounds(&self) -> Rect {
        SmithArea::bounds(*self)
    }

    fn clip(&self) -> Clip {
        Clip::Path(self.outline())
    }

    fn cartesian(&self) -> Option<Subplot<'_>> {
        None
    }
}
