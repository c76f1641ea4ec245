//! Draws each period as a line with a tick to the left and one to the right.

use super::resolve::Ohlc;
use crate::base::geometry::{Point, polyline};
use crate::figure::Orientation;
use crate::graphics::scene::{Clip, Shape};
use crate::plot::frame::Subplot;
use crate::plot::ink::Ink;
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::prices::Quote;

impl CartesianMarks for Ohlc {
    fn labels_margins(&self) -> bool {
        false
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        None
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        for quote in self.quotes.iter() {
            let ends = [quote.low, quote.high].map(|end| subplot.y.pixel_clipped(end));
            ink.solid(Orientation::Vertical, self.sides(quote).map(|side| subplot.x.pixel(side)), ends);
        }
    }

    fn draw(layer: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        page.canvas.clipped(Clip::Rect(subplot.rect()), || {
            for trace in layer {
                page.canvas.faded(trace.opacity, || trace.marks.draw_quotes(subplot, page));
            }
        });
    }
}

impl Ohlc {
    /// The coordinates at which its two ticks end.
    fn sides(&self, quote: &Quote) -> [f64; 2] {
        [-1.0, 1.0].map(|side| quote.position + side * self.tick * self.step)
    }

    fn draw_quotes(&self, subplot: Subplot<'_>, page: &Page<'_>) {
        for quote in self.quotes.iter() {
            let [left, right] = self.sides(quote);
            let points = [(left, quote.open), (right, quote.close), (left, quote.high), (left, quote.low)];
            let shape = |[open, close, high, low]: [Point; 4]| {
                // Beside a range break one tick would be shorter, so the line stands between their ends.
                let on_line = |at: Point| Point::new(open.x.midpoint(close.x), at.y);
                let strokes = [[open, on_line(open)], [on_line(high), on_line(low)], [close, on_line(close)]];
                let line = self.lines[usize::from(quote.rises)].clone();
                Shape::new(strokes.into_iter().flat_map(polyline).collect()).stroke(line)
            };
            page.canvas.draw(shape(points.map(|(x, y)| Point::new(subplot.x.pixel(x), subplot.y.pixel_clipped(y)))));
        }
    }
}
