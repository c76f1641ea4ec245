//! Draws a trace on a carpet as the scatter trace that it is.

use super::resolve::ScatterCarpet;
use crate::base::geometry::Point;
use crate::plot::frame::Subplot;
use crate::plot::ink::Ink;
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::scatter;

impl CartesianMarks for ScatterCarpet {
    fn labels_margins(&self) -> bool {
        false
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        self.0.label_anchors()
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        self.0.ink(subplot, ink);
    }

    fn draw(layer: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        let traces: Vec<_> = layer.iter().map(|trace| (trace.slot, trace.opacity, &trace.marks.0)).collect();
        scatter::draw::draw(&traces, &subplot, page);
    }
}
