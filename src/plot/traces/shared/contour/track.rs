//! A curve, measured so that points can be found by their distance along it.

use kurbo::{CubicBez, Line, ParamCurve, PathSeg, QuadBez};

use crate::base::geometry::{BezPath, Point};

/// A piece of a curve is measured by its chord once its handles are within this many pixels of that. Labels
/// choose between places of nearly equal cost, so a rough measure would move them.
const FLAT: f64 = 0.004;

/// A segment is halved no more often than this.
const MOST_HALVINGS: u32 = 8;

pub(super) struct Track {
    segments: Vec<PathSeg>,
    /// The ends of the pieces, after the start of the curve.
    marks: Vec<Mark>,
}

#[derive(Clone, Copy, Default)]
struct Mark {
    distance: f64,
    segment: usize,
    /// The segment's parameter.
    at: f64,
}

impl Track {
    /// `None` for a path of no length, or of one that is not finite. Its points are taken to a hundredth of a pixel from
    /// `origin`, as Plotly writes them.
    pub(super) fn new(path: &BezPath, origin: Point) -> Option<Self> {
        let rounded = |point: Point| origin + ((point - origin) * 100.0).round() / 100.0;
        let mut track = Self { segments: Vec::new(), marks: vec![Mark::default()] };
        for segment in path.segments() {
            let segment = match segment {
                PathSeg::Line(it) => PathSeg::Line(Line::new(rounded(it.p0), rounded(it.p1))),
                PathSeg::Quad(it) => PathSeg::Quad(QuadBez::new(rounded(it.p0), rounded(it.p1), rounded(it.p2))),
                PathSeg::Cubic(it) => {
                    PathSeg::Cubic(CubicBez::new(rounded(it.p0), rounded(it.p1), rounded(it.p2), rounded(it.p3)))
                }
            };
            match segment {
                PathSeg::Line(line) => track.mark(line.p0, line.p1, 1.0),
                curve => track.measure(curve.to_cubic(), [0.0, 1.0], MOST_HALVINGS),
            }
            track.segments.push(segment);
        }
        Some(track).filter(|track| track.length() > 0.0 && track.length().is_finite())
    }

    fn measure(&mut self, curve: CubicBez, [from, to]: [f64; 2], halvings: u32) {
        let strays = |handle: Point, share: f64| {
            let off = handle - curve.p0.lerp(curve.p3, share);
            off.x.abs().max(off.y.abs()) > FLAT
        };
        if halvings > 0 && (strays(curve.p1, 1.0 / 3.0) || strays(curve.p2, 2.0 / 3.0)) {
            let ((first, second), middle) = (curve.subdivide(), from.midpoint(to));
            self.measure(first, [from, middle], halvings - 1);
            self.measure(second, [middle, to], halvings - 1);
        } else {
            self.mark(curve.p0, curve.p3, to);
        }
    }

    fn mark(&mut self, from: Point, to: Point, at: f64) {
        let distance = self.length() + (to - from).hypot2().sqrt();
        self.marks.push(Mark { distance, segment: self.segments.len(), at });
    }

    pub(super) fn length(&self) -> f64 {
        self.marks[self.marks.len() - 1].distance
    }

    /// A distance beyond an end gives that end.
    pub(super) fn point(&self, distance: f64) -> Point {
        let next = self.marks.partition_point(|mark| mark.distance < distance).clamp(1, self.marks.len() - 1);
        let (before, after) = (self.marks[next - 1], self.marks[next]);
        let share = (distance - before.distance) / (after.distance - before.distance);
        let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
        let from = if before.segment == after.segment { before.at } else { 0.0 };
        self.segments[after.segment].eval(from + share * (after.at - from))
    }
}

#[test]
fn a_quarter_of_the_way_round_a_circle_is_a_right_angle() {
    use crate::base::geometry::{Vec2, circle};
    let track = Track::new(&circle(Point::ZERO, 100.0), Point::ZERO).unwrap();
    assert!((track.length() - 628.3).abs() < 0.2, "{}", track.length());
    let Vec2 { x, y } = track.point(track.length() / 4.0).to_vec2();
    assert!(x.abs() < 0.01 && (y - 100.0).abs() < 0.01, "{x} {y}");
}
