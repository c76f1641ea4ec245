//! The outlines of marker symbols, for a radius of 1 around the origin. Most repeat a corner or two by turning.

use std::f64::consts::SQRT_2;
use std::sync::OnceLock;

use crate::base::geometry::{BezPath, Point, Vec2, append_arc, circle, polygon, rotation};
use crate::plot::marks::marker::resolve::Form;

type Corner = (f64, f64);

pub(super) fn outline(form: Form) -> &'static BezPath {
    const FORMS: usize = Form::WideArrow as usize + 1;
    static OUTLINES: [OnceLock<BezPath>; FORMS] = [const { OnceLock::new() }; FORMS];
    OUTLINES[form as usize].get_or_init(|| build(form))
}

fn build(form: Form) -> BezPath {
    let diameter = |radius: f64| [(0.0, -radius), (0.0, radius)];
    let diagonal = |reach: f64| [(reach, -reach), (-reach, reach)];
    let cross = |line| strokes(line, 2, 90.0);
    let both = |lines: BezPath, body: BezPath| lines.into_iter().chain(body).collect();
    match form {
        Form::Circle => circle(Point::ZERO, 1.0),
        Form::Square => rosette(&[(1.0, 1.0)], 4),
        Form::Diamond => rosette(&[(0.0, -1.3)], 4),
        Form::Cross => rosette(&[(-0.4, -1.2), (0.4, -1.2), (0.4, -0.4)], 4),
        Form::Triangle => mirrored((0.0, -1.0), (2.0 / 3f64.sqrt(), 0.5)),
        Form::Corner => rosette(&[(-1.2, -0.6), (0.6, -0.6), (0.6, 1.2)], 1),
        Form::Pentagon => rosette(&[(0.0, -1.0)], 5),
        Form::Hexagon => rosette(&[(0.0, -1.0)], 6),
        Form::Octagon => rosette(&[(0.383, -0.924)], 8),
        Form::Star => rosette(&[(0.0, -1.4), (0.315, -0.433)], 5),
        Form::Hexagram => rosette(&[(0.0, -1.32), (0.38, -0.66)], 6),
        Form::StarTriangle => scalloped((0.0, -1.6), 3, 4.0),
        Form::StarSquare => scalloped((1.1, 1.1), 4, 2.0),
        Form::StarDiamond => scalloped((0.0, -1.4), 4, 1.9),
        Form::TallDiamond => rosette(&[(0.0, -1.4), (0.7, 0.0)], 2),
        Form::Hourglass => rosette(&[(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)], 1),
        Form::CircleCross => both(cross(diameter(1.0)), build(Form::Circle)),
        Form::SquareCross => both(cross(diameter(1.0)), build(Form::Square)),
        Form::SquareX => both(cross(diagonal(1.0)), build(Form::Square)),
        Form::DiamondCross => both(cross(diameter(1.3)), build(Form::Diamond)),
        Form::DiamondX => both(cross(diagonal(0.65)), build(Form::Diamond)),
        Form::ThinCross => cross(diameter(1.4)),
        Form::ThinX => cross(diagonal(1.0)),
        Form::Asterisk => strokes(diameter(1.2), 4, 45.0),
        Form::Hash => strokes([(0.5, -1.0), (0.5, 1.0)], 4, 90.0),
        Form::Fork => [(-1.2, 0.8), (1.2, 0.8), (0.0, -1.6)]
            .into_iter()
            .flat_map(|tip| strokes([tip, (0.0, 0.0)], 1, 0.0))
            .collect(),
        Form::Line => strokes(diameter(1.4), 1, 0.0),
        Form::Diagonal => strokes(diagonal(1.0), 1, 0.0),
        Form::Dart => mirrored((0.0, 0.0), (1.0, 2.0)),
        Form::BarredDart => both(strokes([(-1.0, 0.0), (1.0, 0.0)], 1, 0.0), build(Form::Dart)),
        Form::Arrow => mirrored((0.0, 0.0), (0.618, 1.902)),
        Form::WideArrow => {
            let (left, right) = (Point::new(-SQRT_2, SQRT_2), Point::new(SQRT_2, SQRT_2));
            let mut path = BezPath::new();
            path.move_to(Point::ZERO);
            path.line_to(left);
            bow(&mut path, left, right, 2.0);
            path.close_path();
            path
        }
    }
}

/// `corners`, `count` times, each time turned by `step` degrees more.
fn repeated(corners: &[Corner], count: u8, step: f64) -> impl Iterator<Item = Point> {
    (0..count).flat_map(move |turn| corners.iter().map(move |&at| rotation(step * f64::from(turn)) * Point::from(at)))
}

/// The polygon through `corners`, repeated `count` times around the origin.
fn rosette(corners: &[Corner], count: u8) -> BezPath {
    polygon(repeated(corners, count, 360.0 / f64::from(count)))
}

/// The triangle with a tip, a right corner and that corner's mirror image.
fn mirrored(tip: Corner, (x, y): Corner) -> BezPath {
    rosette(&[tip, (-x, y), (x, y)], 1)
}

fn strokes(ends: [Corner; 2], count: u8, step: f64) -> BezPath {
    let mut path = BezPath::new();
    for (index, end) in repeated(&ends, count, step).enumerate() {
        if index % 2 == 0 { path.move_to(end) } else { path.line_to(end) }
    }
    path
}

/// A regular polygon whose sides are arcs that bend inwards.
fn scalloped(corner: Corner, count: u8, radius: f64) -> BezPath {
    let corners: Vec<Point> = repeated(&[corner], count + 1, -360.0 / f64::from(count)).collect();
    let mut path = BezPath::new();
    path.move_to(corner);
    corners.windows(2).for_each(|side| bow(&mut path, side[0], side[1], radius));
    path.close_path();
    path
}

/// Continues `path` along the shorter clockwise arc between two points.
fn bow(path: &mut BezPath, from: Point, to: Point, radius: f64) {
    let half = (to - from) / 2.0;
    let half_length = half.hypot2().sqrt();
    let center = from + half + half.turn_90() * ((radius * radius - half.hypot2()).sqrt() / half_length);
    let start = libm::atan2(from.y - center.y, from.x - center.x);
    append_arc(path, center, Vec2::new(radius, radius), start, 2.0 * libm::asin(half_length / radius));
}

#[cfg(test)]
mod tests {
    use kurbo::Shape;

    use super::*;

    #[test]
    fn forms_have_the_areas_of_their_geometry() {
        // The hollow square is 2.2 across, less four segments of a circle of radius 2.
        let areas = [(Form::Cross, 3.2), (Form::Diamond, 3.38), (Form::Hexagon, 2.598), (Form::StarSquare, 2.872)];
        for (form, area) in areas {
            assert!((outline(form).area().abs() - area).abs() < 0.005, "{form:?}: {}", outline(form).area());
        }
    }
}
