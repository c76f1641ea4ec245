//! Draws error bars.

use crate::base::geometry::{Vec2, polyline};
use crate::figure::Dimension;
use crate::graphics::scene::{Canvas, Shape};
use crate::plot::frame::Subplot;
use crate::plot::marks::error_bars::resolve::ErrorBars;

/// Draws the bars of the rows that are `shown`.
pub(crate) fn draw(errors: &ErrorBars, shown: impl Fn(usize) -> bool, subplot: Subplot<'_>, canvas: &Canvas) {
    for whiskers in &errors.0 {
        let (area, is_vertical) = (subplot.area(canvas), whiskers.dimension == Dimension::Y);
        let (along, other) = if is_vertical { (subplot.y, subplot.x) } else { (subplot.x, subplot.y) };
        let cap = if is_vertical { Vec2::new(whiskers.cap, 0.0) } else { Vec2::new(0.0, whiskers.cap) };
        for bar in whiskers.bars.iter().filter(|bar| shown(bar.row)) {
            let across = other.kind.to_linear(bar.across);
            let [low, middle, high] = [bar.low, bar.middle, bar.high].map(|value| along.kind.to_linear(value));
            if !(across.is_finite() && high.is_finite() && middle.is_finite()) {
                continue;
            }
            let ends = [high, along.linear_clipped(bar.low)];
            area.draw(ends.map(|end| if is_vertical { (across, end) } else { (end, across) }), |ends| {
                let mut path = polyline(ends);
                // A bar that reaches below zero on a log axis has no end there.
                for &end in &ends[..if low.is_finite() { 2 } else { 1 }] {
                    path.move_to(end - cap);
                    path.line_to(end + cap);
                }
                Shape::new(path).stroke(whiskers.stroke.clone())
            });
        }
    }
}
