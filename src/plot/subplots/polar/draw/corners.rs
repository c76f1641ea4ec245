//! A grid of polygons: rings that run straight from one category's spoke to the next.

/// The angles of a polygon's corners in degrees, rising within one turn. Without any, rings are circles.
#[derive(Debug, Clone, Default)]
pub(super) struct Corners(Vec<f64>);

/// Angles closer than this are one.
const SLACK: f64 = 1e-6;

impl Corners {
    pub(super) fn new(angles: impl Iterator<Item = f64>) -> Self {
        let mut angles: Vec<_> = angles.map(|angle| (angle + SLACK).rem_euclid(360.0) - SLACK).collect();
        angles.sort_by(f64::total_cmp);
        angles.dedup_by(|next, kept| *next - *kept < SLACK);
        // Two corners enclose nothing.
        Self(if angles.len() > 2 { angles } else { Vec::new() })
    }

    pub(super) fn is_round(&self) -> bool {
        self.0.is_empty()
    }

    /// The corner at or before an angle, and the one after it, in that angle's own turn.
    fn around(&self, angle: f64) -> Option<[f64; 2]> {
        let (first, within) = (*self.0.first()?, (angle + SLACK - self.0[0]).rem_euclid(360.0));
        let next = self.0.partition_point(|corner| corner - first <= within).max(1);
        let start = angle + SLACK - within - first;
        Some([start + self.0[next - 1], start + self.0.get(next).copied().unwrap_or(first + 360.0)])
    }

    pub(super) fn nearest(&self, angle: f64) -> f64 {
        match self.around(angle) {
            Some([before, after]) if angle - before <= after - angle => before,
            Some([_, after]) => after,
            None => angle,
        }
    }

    /// How far a ring lies from the middle at an angle, as a share of how far its corners do.
    pub(super) fn reach(&self, angle: f64) -> f64 {
        self.around(angle).map_or(1.0, |side| chord(side, angle))
    }

    /// The angles and reaches of a ring's points, from one angle up to another.
    pub(super) fn ring(&self, [from, to]: [f64; 2]) -> Vec<(f64, f64)> {
        let mut points = vec![(from, self.reach(from))];
        let mut angle = from;
        while let Some([_, next]) = self.around(angle).filter(|[_, next]| *next < to - SLACK && *next > angle) {
            points.push((next, 1.0));
            angle = next;
        }
        points.push((to, self.reach(to)));
        points
    }

    /// The same for the end of a bar, which has a corner in its middle wherever it stands.
    pub(super) fn bar_end(&self, [from, to]: [f64; 2]) -> Vec<(f64, f64)> {
        let middle = from.midpoint(to);
        let before = self.around(from).map_or(from, |[before, _]| before);
        let after = self.around(to).map_or(to, |[_, after]| after);
        vec![(from, chord([before, middle], from)), (middle, 1.0), (to, chord([middle, after], to))]
    }
}

/// The distance at `angle` from the middle of a unit circle to its chord between two angles.
fn chord([from, to]: [f64; 2], angle: f64) -> f64 {
    let cos = |degrees: f64| libm::cos(degrees.to_radians());
    let reach = cos((to - from) / 2.0) / cos(angle - from.midpoint(to));
    if reach.is_finite() { reach.clamp(0.0, 1.0) } else { 1.0 }
}

#[test]
fn a_square_is_nearest_to_its_middle_between_its_corners() {
    let square = Corners::new([90.0, 0.0, -90.0, -180.0, -270.0].into_iter());
    assert!((square.reach(405.0) - 0.5_f64.sqrt()).abs() < 1e-6 && (square.reach(180.0) - 1.0).abs() < 1e-6);
    let angles: Vec<_> = square.ring([-45.0, 180.0]).into_iter().map(|(angle, _)| angle.round()).collect();
    assert_eq!(angles, [-45.0, 0.0, 90.0, 180.0]);
    assert_eq!([square.nearest(44.0).round(), square.nearest(-50.0).round()], [0.0, -90.0]);
}
