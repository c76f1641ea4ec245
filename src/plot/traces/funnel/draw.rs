//! Draws the areas between a funnel's bars.

use super::resolve::Funnel;
use crate::base::geometry::{BezPath, Point, polygon, polyline};
use crate::graphics::scene::Shape;
use crate::plot::frame::Subplot;
use crate::plot::page::Page;
use crate::plot::traces::bar::draw::BarMarks;
use crate::plot::traces::bar::resolve::{Bar, Bars};
use crate::plot::traces::shared::oriented::Oriented;

impl BarMarks for Funnel {
    fn bars(&self) -> &Bars {
        &self.bars
    }

    fn draw_with(&self, draw_bars: impl FnOnce(), subplot: Subplot<'_>, page: &Page<'_>) {
        if let Some((fill, stroke)) = &self.connector {
            let axes = Oriented::new(subplot, self.bars.orientation);
            let mut sides = BezPath::new();
            for [a, b, c, d] in self.bars.series.bars.windows(2).filter_map(|pair| area(&pair[0], &pair[1], axes)) {
                page.canvas.draw(Shape::new(polygon([a, b, c, d])).fill(*fill));
                sides.extend(polyline([b, c]));
                sides.extend(polyline([a, d]));
            }
            if stroke.is_visible() && !sides.is_empty() {
                page.canvas.draw(Shape::new(sides).stroke(stroke.clone()));
            }
        }
        draw_bars();
    }
}

/// The corners between the far side of a bar and the near side of the next, unless one of the two is missing.
fn area(bar: &Bar, next: &Bar, axes: Oriented<'_>) -> Option<[Point; 4]> {
    let end = bar.start + bar.width;
    let corners = [(end, bar.base), (end, bar.tip()), (next.start, next.tip()), (next.start, next.base)];
    let corners =
        corners.map(|(side, size)| axes.point(axes.position.pixel_clipped(side), axes.value.pixel_clipped(size)));
    corners.iter().all(|corner| corner.is_finite()).then_some(corners)
}
