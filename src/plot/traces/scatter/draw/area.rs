//! The areas of scatter traces: down to an axis, within their own line, or to the line of the trace before.

use std::sync::Arc;

use kurbo::Shape as _;

use super::Plane;
use crate::base::geometry::{BezPath, PathEl, Point};
use crate::figure::{Fill, GradientType};
use crate::graphics::scene::{Canvas, Gradient, GradientShape, Paint, Shape};
use crate::plot::marks::pattern;
use crate::plot::traces::scatter::resolve::{AreaPaint, Scatter};

/// The area of a trace that has no other to fill to.
pub(super) fn draw_own(scatter: &Scatter, edge: &BezPath, plane: &dyn Plane, canvas: &Canvas) {
    let mut corners = edge.elements().iter().filter_map(PathEl::end_point);
    let Some(first) = corners.next() else { return };
    let last = corners.next_back().unwrap_or(first);
    let feet = match (scatter.reach(), plane.origin()) {
        (Fill::None, _) => return,
        (Fill::ToSelf | Fill::ToNext, _) | (_, None) => return draw(scatter, edge.clone(), plane, canvas),
        (Fill::ToZeroY | Fill::ToNextY, Some(origin)) => [last, first].map(|end| Point::new(end.x, origin.y)),
        (Fill::ToZeroX | Fill::ToNextX, Some(origin)) => [last, first].map(|end| Point::new(origin.x, end.y)),
    };
    draw(scatter, joined(edge.iter().chain(feet.map(PathEl::LineTo))), plane, canvas);
}

/// The area of a trace between its own `edge` and the `floor` that the trace before it makes.
pub(super) fn draw_between(scatter: &Scatter, edge: &BezPath, floor: &BezPath, plane: &dyn Plane, canvas: &Canvas) {
    if edge.elements().is_empty() || floor.elements().is_empty() {
        return;
    }
    let outline = match scatter.reach() {
        Fill::ToNext => edge.iter().chain(floor.reverse_subpaths()).collect(),
        _ => joined(edge.iter().chain(joined(floor.iter()).reverse_subpaths())),
    };
    draw(scatter, outline, plane, canvas);
}

/// One subpath of all, straight across the gaps between them.
fn joined(elements: impl Iterator<Item = PathEl>) -> BezPath {
    let join = |(index, element)| match element {
        PathEl::MoveTo(to) if index > 0 => PathEl::LineTo(to),
        other => other,
    };
    elements.filter(|element| *element != PathEl::ClosePath).enumerate().map(join).collect()
}

fn draw(scatter: &Scatter, outline: BezPath, plane: &dyn Plane, canvas: &Canvas) {
    let Some(area) = &scatter.area else { return };
    let paint = match &area.paint {
        AreaPaint::Fill(fill) => pattern::draw::paint(fill, plane.bounds().origin()),
        AreaPaint::Gradient { kind, stops, span } => {
            let Some(subplot) = plane.cartesian() else { return };
            let bounds = outline.bounding_box();
            let shape = match kind {
                GradientType::Horizontal => {
                    let (from, to) = span.map_or((bounds.x0, bounds.x1), |(from, to)| {
                        (subplot.x.pixel_clipped(from), subplot.x.pixel_clipped(to))
                    });
                    GradientShape::Linear { from: Point::new(from, 0.0), to: Point::new(to, 0.0) }
                }
                GradientType::Vertical => {
                    let (from, to) = span.map_or((bounds.y1, bounds.y0), |(from, to)| {
                        (subplot.y.pixel_clipped(from), subplot.y.pixel_clipped(to))
                    });
                    GradientShape::Linear { from: Point::new(0.0, from), to: Point::new(0.0, to) }
                }
                _ => GradientShape::Radial { center: bounds.center(), radii: bounds.size().to_vec2() / 2.0 },
            };
            Paint::Gradient(Arc::new(Gradient { shape, stops: stops.clone() }))
        }
    };
    canvas.draw(Shape::new(outline).fill(paint));
}
