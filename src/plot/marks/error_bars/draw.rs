//! Draws error bars.

use crate::base::geometry::{BezPath, Point};
use crate::figure::Dimension;
use crate::graphics::scene::{Canvas, Shape};
use crate::plot::frame::Subplot;
use crate::plot::marks::error_bars::resolve::ErrorBars;

/// Draws the bars of the rows that are `shown`.
pub(crate) fn draw(errors: &ErrorBars, shown: impl Fn(usize) -> bool, subplot: Subplot<'_>, canvas: &Canvas) {
    for whiskers in &errors.0 {
        let upright = whiskers.dimension == Dimension::Y;
        let (along, other) = if upright { (subplot.y, subplot.x) } else { (subplot.x, subplot.y) };
        for bar in whiskers.bars.iter().filter(|bar| shown(bar.row)) {
            let (across, low, high) = (other.pixel(bar.across), along.pixel(bar.low), along.pixel(bar.high));
            if !(across.is_finite() && high.is_finite() && along.pixel(bar.middle).is_finite()) {
                continue;
            }
            let mut path = BezPath::new();
            let mut rule = |ends: [(f64, f64); 2]| {
                let [from, to] = ends.map(|(a, b)| if upright { Point::new(a, b) } else { Point::new(b, a) });
                path.move_to(from);
                path.line_to(to);
            };
            rule([(across, high), (across, along.pixel_clipped(bar.low))]);
            // A bar that reaches below zero on a log axis has no end there.
            for end in [high, low].into_iter().filter(|end| end.is_finite()) {
                rule([(across - whiskers.cap, end), (across + whiskers.cap, end)]);
            }
            canvas.draw(Shape::new(path).stroke(whiskers.stroke.clone()));
        }
    }
}
