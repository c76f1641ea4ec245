//! Draws markers, for traces and for legends.

mod form;

use std::sync::Arc;

use kurbo::Shape as _;

use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, Point, Rect, Vec2, polygon, rotation};
use crate::figure::{Dash, GradientType};
use crate::graphics::scene::{Canvas, Gradient, GradientShape, Join, Paint, Shape, Stamps, Stroke};
use crate::plot::marks::marker::resolve::Marker;
use crate::plot::style;

/// So many markers in a row that look alike are copies of one shape.
const MANY: usize = 200;

/// SVG's own way of joining an outline's sides.
pub(crate) const PLAIN_JOIN: Join = Join::Miter { limit: 4.0 };

pub(crate) fn draw(marker: &Marker, at: Point, canvas: &Canvas) {
    draw_joined(marker, at, PLAIN_JOIN, canvas);
}

/// Draws those of a trace's markers that can be seen in `window`.
pub(crate) fn draw_all(markers: impl Iterator<Item = (Marker, Point)>, join: Join, window: Rect, canvas: &Canvas) {
    let mut markers = markers.filter(|(marker, at)| within_reach(window, marker).contains(*at)).peekable();
    let mut copies = Vec::new();
    while let Some((first, at)) = markers.next() {
        let recolors = first.can_be_recolored();
        let is_alike = |(next, _): &(Marker, Point)| {
            first == Marker { color: if recolors { first.color } else { next.color }, ..*next }
        };
        copies.clear();
        copies.push((at, first.color));
        copies.extend(std::iter::from_fn(|| markers.next_if(is_alike)).map(|(marker, at)| (at, marker.color)));
        draw_copies(&first, &mut copies, join, canvas);
    }
}

/// The same for markers that differ in nothing but their place and, if `marker` can be recoloured, their colour.
pub(crate) fn draw_alike(marker: &Marker, mut copies: Vec<(Point, Color)>, join: Join, window: Rect, canvas: &Canvas) {
    let seen = within_reach(window, marker);
    copies.retain(|(at, _)| seen.contains(*at));
    draw_copies(marker, &mut copies, join, canvas);
}

/// The places from which a marker can reach into `window`. An arrow reaches furthest, a little over two radii.
fn within_reach(window: Rect, marker: &Marker) -> Rect {
    let reach = 2.5 * marker.radius + marker.standoff.abs() + 2.0 * marker.outline_width + 1.0;
    window.inflate(reach, reach)
}

/// It may take the copies away.
fn draw_copies(marker: &Marker, copies: &mut Vec<(Point, Color)>, join: Join, canvas: &Canvas) {
    if copies.len() < MANY || marker.gradient.is_some() || marker.radius <= 0.0 {
        return copies.iter().for_each(|&(at, color)| draw_joined(&Marker { color, ..*marker }, at, join, canvas));
    }
    if marker.symbol.open {
        copies.iter_mut().for_each(|(_, fill)| *fill = Color::TRANSPARENT);
    }
    let Shape { path: outline, stroke, .. } = shape(marker, Point::ZERO, join);
    canvas.draw(Stamps { outline, stroke, opacity: marker.opacity, copies: std::mem::take(copies) });
}

/// The angle that turns a marker to point along `step`.
pub(crate) fn bearing(step: Vec2) -> f64 {
    libm::atan2(step.y, step.x).to_degrees() + 90.0
}

fn draw_joined(marker: &Marker, at: Point, join: Join, canvas: &Canvas) {
    if marker.radius > 0.0 && at.is_finite() {
        canvas.faded(marker.opacity, || canvas.draw(shape(marker, at, join)));
    }
}

/// A marker without its opacity.
fn shape(marker: &Marker, at: Point, join: Join) -> Shape {
    let path = outline(marker, at);
    let pen = |color, width| Stroke { join, ..style::dashed(color, width, Some(&Dash::Named(marker.outline_dash))) };
    if marker.symbol.open {
        let width = if marker.outline_width > 0.0 { marker.outline_width } else { 1.0 };
        return Shape::new(path).stroke(pen(marker.color, width));
    }
    let fill = fill(marker, &path);
    Shape::new(path).fill(fill).stroke(pen(marker.outline_color, marker.outline_width))
}

fn outline(marker: &Marker, at: Point) -> BezPath {
    /// A dot is a tiny diamond, which shows by its outline.
    const DOT: [(f64, f64); 4] = [(0.0, 0.5), (0.5, 0.0), (0.0, -0.5), (-0.5, 0.0)];
    let place = Affine::translate(at.to_vec2())
        * rotation(marker.angle)
        * Affine::translate((0.0, marker.standoff))
        * rotation(marker.symbol.turn)
        * Affine::scale(marker.radius);
    let mut path = place * form::outline(marker.symbol.form);
    if marker.symbol.dot {
        path.extend(polygon(DOT.map(|corner| at + Vec2::from(corner))));
    }
    path
}

fn fill(marker: &Marker, path: &BezPath) -> Paint {
    let Some((kind, color)) = marker.gradient else { return marker.color.into() };
    let bounds = path.bounding_box();
    let shape = match kind {
        GradientType::Horizontal => GradientShape::Linear { from: (bounds.x1, bounds.y0).into(), to: bounds.origin() },
        GradientType::Vertical => GradientShape::Linear { from: (bounds.x0, bounds.y1).into(), to: bounds.origin() },
        _ => GradientShape::Radial { center: bounds.center(), radii: bounds.size().to_vec2() / 2.0 },
    };
    Paint::Gradient(Arc::new(Gradient { shape, stops: vec![(0.0, color), (1.0, marker.color)] }))
}
