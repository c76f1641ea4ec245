//! Plane geometry in pixels, y down. These are kurbo's types, with the parts that need trigonometry done through
//! libm, so that every machine draws the same bytes.

use std::f64::consts::{FRAC_PI_2, TAU};

pub(crate) use kurbo::{Affine, BezPath, Insets, PathEl, Point, Rect, Size, Vec2};

/// A clockwise turn about the origin.
pub(crate) fn rotation(degrees: f64) -> Affine {
    let Vec2 { x: cos, y: sin } = direction(degrees.to_radians());
    // Quarter turns are exact, so that vertical text stays on the pixel grid.
    let (cos, sin) = if degrees % 90.0 == 0.0 { (cos.round(), sin.round()) } else { (cos, sin) };
    Affine::new([cos, sin, -sin, cos, 0.0, 0.0])
}

/// The unit vector at `radians` clockwise from the positive x axis.
pub(crate) fn direction(radians: f64) -> Vec2 {
    let (sin, cos) = libm::sincos(radians);
    Vec2::new(cos, sin)
}

/// Continues `path`, which must stand at the arc's start, along an ellipse. Angles are as for [`direction`].
pub(crate) fn append_arc(path: &mut BezPath, center: Point, radii: Vec2, start: f64, sweep: f64) {
    let steps = (sweep.abs() / FRAC_PI_2 - 1e-9).ceil().clamp(1.0, 16.0);
    let step = sweep / steps;
    let handle = 4.0 / 3.0 * libm::tan(step / 4.0);
    let place = |unit: Vec2| center + Vec2::new(unit.x * radii.x, unit.y * radii.y);
    let mut from = direction(start);
    for i in 1..=steps as u32 {
        let to = direction(start + step * f64::from(i));
        path.curve_to(place(from + from.turn_90() * handle), place(to - to.turn_90() * handle), place(to));
        from = to;
    }
}

pub(crate) fn ellipse(center: Point, radii: Vec2) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(center + Vec2::new(radii.x, 0.0));
    append_arc(&mut path, center, radii, 0.0, TAU);
    path.close_path();
    path
}

pub(crate) fn circle(center: Point, radius: f64) -> BezPath {
    ellipse(center, Vec2::new(radius, radius))
}

pub(crate) fn polyline(points: impl IntoIterator<Item = Point>) -> BezPath {
    let element = |(i, point)| if i == 0 { PathEl::MoveTo(point) } else { PathEl::LineTo(point) };
    points.into_iter().enumerate().map(element).collect()
}

pub(crate) fn polygon(points: impl IntoIterator<Item = Point>) -> BezPath {
    let mut path = polyline(points);
    if !path.elements().is_empty() {
        path.close_path();
    }
    path
}

pub(crate) fn rectangle(rect: Rect) -> BezPath {
    polygon([(rect.x0, rect.y0), (rect.x1, rect.y0), (rect.x1, rect.y1), (rect.x0, rect.y1)].map(Point::from))
}

/// Rounds halves up, as a browser's `Math.round` does; `f64::round` takes them away from zero.
pub(crate) fn round_half_up(value: f64) -> f64 {
    (value + 0.5).floor()
}

#[cfg(test)]
mod tests {
    use kurbo::Shape;

    use super::*;

    #[test]
    fn a_circle_has_its_area() {
        let area = circle(Point::new(5.0, 5.0), 10.0).area();
        assert!((area - 314.159).abs() < 0.2, "{area}");
    }

    #[test]
    fn quarter_turns_are_exact_and_clockwise() {
        assert_eq!(rotation(90.0) * Point::new(1.0, 0.0), Point::new(0.0, 1.0));
    }
}
