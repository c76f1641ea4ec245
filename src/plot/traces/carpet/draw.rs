//! Draws a carpet's lines, and its labels and titles along its edges.

mod labels;

use super::resolve::Carpet;
use crate::base::geometry::Point;
use crate::graphics::scene::{Clip, Shape};
use crate::plot::frame::Subplot;
use crate::plot::ink::Ink;
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;

pub(crate) fn pixel(point: Point, subplot: Subplot<'_>) -> Point {
    Point::new(subplot.x.pixel_clipped(point.x), subplot.y.pixel_clipped(point.y))
}

impl CartesianMarks for Carpet {
    fn labels_margins(&self) -> bool {
        false
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        Some(labels::anchors(self))
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        for (side, axis) in self.axes.iter().enumerate() {
            for index in axis.lines[1..].iter().flat_map(|(_, indices)| indices) {
                let line = subplot.path(&self.surface.grid_line(side, *index));
                let corners: Vec<_> = line.iter().filter_map(|element| element.end_point()).collect();
                corners.windows(2).for_each(|pair| ink.line(pair[0], pair[1]));
            }
        }
    }

    fn draw(layer: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        let canvas = page.canvas;
        for Trace { slot, opacity, marks: carpet, .. } in layer {
            canvas.faded(*opacity, || {
                canvas.clipped(Clip::Rect(subplot.rect()), || draw_lines(carpet, subplot, page));
                labels::draw(carpet, slot.index, subplot, page);
            });
        }
    }
}

fn draw_lines(carpet: &Carpet, subplot: Subplot<'_>, page: &Page<'_>) {
    for kinds in [0..1, 1..2, 2..4] {
        for (side, axis) in carpet.axes.iter().enumerate() {
            for (stroke, indices) in &axis.lines[kinds.clone()] {
                for index in indices {
                    let path = subplot.path(&carpet.surface.grid_line(side, *index));
                    page.canvas.draw(Shape::new(path).stroke(stroke.clone()));
                }
            }
        }
    }
}
