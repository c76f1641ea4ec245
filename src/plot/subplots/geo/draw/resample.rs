//! Gives a projected line as many points as the picture needs: more where a great circle bends, fewer where the detail
//! is far below a pixel.

use kurbo::{Line, ParamCurveNearest};

use super::sphere::Vector;
use crate::base::geometry::{Point, Rect};

/// How far in pixels a drawn line may be from the true one.
const TOLERANCE: f64 = 0.1;

/// An edge shorter than this many pixels can't bend enough to show.
const STRAIGHT_BELOW: f64 = 3.0;

const MOST_HALVINGS: u8 = 16;

/// Projects a line of angular points, following the great circles between them wherever they may show in `frame`.
pub(super) fn project(line: &[Point], frame: Option<Rect>, to_pixels: &impl Fn(Point) -> Point) -> Vec<Point> {
    let mut out = Vec::with_capacity(line.len());
    let mut last = None;
    for &angles in line {
        let next = (angles, to_pixels(angles));
        if let Some(last) = last.replace(next) {
            bend(last, next, frame, to_pixels, MOST_HALVINGS, &mut out);
        }
        out.push(next.1);
    }
    out
}

/// Adds what is needed between two points, each given as angles and as pixels.
fn bend(
    a: (Point, Point),
    b: (Point, Point),
    frame: Option<Rect>,
    to_pixels: &impl Fn(Point) -> Point,
    halvings: u8,
    out: &mut Vec<Point>,
) {
    if halvings == 0 || a.1.distance_squared(b.1) < STRAIGHT_BELOW * STRAIGHT_BELOW {
        return;
    }
    // An edge strays less than twice its length, so a map that is zoomed in spends nothing on the rest of the world.
    let reach = 2.0 * a.1.distance(b.1);
    if frame.is_some_and(|frame| !frame.inflate(reach, reach).contains(a.1)) {
        return;
    }
    let angles = Vector::of(a.0).towards(Vector::of(b.0), 0.5).angles();
    let middle = (angles, to_pixels(angles));
    // A middle that is far along the chord hides a bend near the other end.
    let is_lopsided = middle.1.distance_squared(a.1.midpoint(b.1)) > a.1.distance_squared(b.1) / 16.0;
    if is_lopsided || distance_to_chord(middle.1, a.1, b.1) > TOLERANCE {
        bend(a, middle, frame, to_pixels, halvings - 1, out);
        out.push(middle.1);
        bend(middle, b, frame, to_pixels, halvings - 1, out);
    }
}

/// Drops points for as long as the line moves by less than the tolerance in all.
pub(super) fn decimate(line: &[Point]) -> Vec<Point> {
    let [first, .., last] = *line else { return line.to_vec() };
    let (mut out, mut anchor, mut moved) = (vec![first], first, 0.0);
    for (&point, &next) in line[1..].iter().zip(&line[2..]) {
        moved += distance_to_chord(point, anchor, next);
        if moved > TOLERANCE {
            out.push(point);
            (anchor, moved) = (point, 0.0);
        }
    }
    out.push(last);
    out
}

fn distance_to_chord(point: Point, from: Point, to: Point) -> f64 {
    Line::new(from, to).nearest(point, 0.0).distance_sq.sqrt()
}

#[cfg(test)]
mod tests {
    use super::super::sphere::tests::radians;
    use super::*;

    fn ten_pixels_a_degree(angles: Point) -> Point {
        Point::new(angles.x.to_degrees() * 10.0, angles.y.to_degrees() * 10.0)
    }

    #[test]
    fn only_an_edge_that_bends_gains_points() {
        assert_eq!(project(&radians(&[(0.0, 0.0), (40.0, 0.0)]), None, &ten_pixels_a_degree).len(), 2);
        let arch = project(&radians(&[(-45.0, 45.0), (45.0, 45.0)]), None, &ten_pixels_a_degree);
        assert!((16..100).contains(&arch.len()) && (arch[arch.len() / 2].y - 547.356).abs() < 1e-3, "{arch:?}");
    }

    #[test]
    fn an_edge_far_outside_the_frame_gains_none() {
        let (arch, frame) = (radians(&[(-45.0, 45.0), (45.0, 45.0)]), Rect::new(5000.0, 0.0, 5100.0, 100.0));
        assert_eq!(project(&arch, Some(frame), &ten_pixels_a_degree).len(), 2);
    }

    #[test]
    fn thinning_keeps_corners_and_spikes() {
        let line = [(0.0, 0.0), (1.0, 0.01), (2.0, 0.0), (2.0, 5.0), (2.0, 1.0)].map(Point::from);
        assert_eq!(decimate(&line), [line[0], line[2], line[3], line[4]]);
    }
}
