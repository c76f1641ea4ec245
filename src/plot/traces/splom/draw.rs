//! Draws the markers of a matrix in one of its subplots.

use super::resolve::Splom;
use crate::base::geometry::{Point, Rect};
use crate::graphics::scene::Clip;
use crate::plot::axis::resolve::AxisPair;
use crate::plot::frame::Subplot;
use crate::plot::ink::Ink;
use crate::plot::marks::marker::draw::{PLAIN_JOIN, draw_alike, draw_all};
use crate::plot::marks::marker::resolve::Marker;
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;

impl Splom {
    /// Each row that has a place in `subplot`, with that place.
    fn points<'a>(&'a self, subplot: Subplot<'a>) -> impl Iterator<Item = (usize, Point)> {
        let cells = self.cells.get(&AxisPair { x: subplot.x.id, y: subplot.y.id }).into_iter().flatten();
        let points = cells.flat_map(move |[x, y]| (0..x.len()).map(move |row| (row, subplot.point(x[row], y[row]))));
        points.filter(|(_, at)| at.is_finite())
    }
}

impl CartesianMarks for Splom {
    fn labels_margins(&self) -> bool {
        false
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        None
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        for (row, at) in self.points(subplot) {
            let side = 2.0 * self.markers.radius(row);
            ink.dot(Rect::from_center_size(at, (side, side)));
        }
    }

    fn draw(layer: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        let (scales, window, canvas) = (&page.plot.scales, subplot.rect(), page.canvas);
        canvas.clipped(Clip::Rect(window), || {
            for Trace { opacity, marks, .. } in layer {
                // The trace's opacity is each marker's, so those that overlap are darker.
                let faded = |marker: Marker| Marker { opacity: marker.opacity * opacity, ..marker };
                let (points, markers) = (marks.points(subplot), &marks.markers);
                if let Some(common) = markers.common(scales) {
                    let copies = points.map(|(row, at)| (at, markers.colors.at(row, scales))).collect();
                    draw_alike(&faded(common), copies, PLAIN_JOIN, window, canvas);
                } else {
                    draw_all(points.map(|(row, at)| (faded(markers.at(row, scales)), at)), PLAIN_JOIN, window, canvas);
                }
            }
        });
    }
}
