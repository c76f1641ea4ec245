//! Points on the unit sphere, and turning the globe. An angular point is a `Point` of longitude and latitude in radians.

use std::f64::consts::{PI, TAU};

use crate::atlas::{LonLat, geojson};
use crate::base::geometry::Point;

/// x is towards longitude 0 on the equator, y towards 90° east, and z towards the north pole.
#[derive(Debug, Clone, Copy)]
pub(super) struct Vector {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vector {
    pub(super) fn of(angles: Point) -> Self {
        let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (libm::sincos(angles.x), libm::sincos(angles.y));
        Self { x: cos_lat * cos_lon, y: cos_lat * sin_lon, z: sin_lat }
    }

    pub(super) fn angles(self) -> Point {
        Point::new(libm::atan2(self.y, self.x), libm::atan2(self.z, (self.x * self.x + self.y * self.y).sqrt()))
    }

    pub(super) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    fn cross(self, Self { x, y, z }: Self) -> Self {
        Self { x: self.y * z - self.z * y, y: self.z * x - self.x * z, z: self.x * y - self.y * x }
    }

    /// The point of the great circle to `other` that lies over this share of the chord.
    pub(super) fn towards(self, other: Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + (to - from) * share;
        let sum = Self { x: mix(self.x, other.x), y: mix(self.y, other.y), z: mix(self.z, other.z) };
        // Opposite points have no one great circle between them.
        let length = sum.dot(sum).sqrt();
        if length > 0.0 { Self { x: sum.x / length, y: sum.y / length, z: sum.z / length } } else { self }
    }
}

/// Turns the globe so that `center` faces the viewer, then rolls it. In degrees.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) struct Rotation {
    pub center: LonLat,
    pub roll: f64,
}

impl Rotation {
    /// A function from places to angular points, with longitudes within half a turn.
    pub(super) fn turner(self) -> impl Fn(LonLat) -> Point {
        let (sin_tilt, cos_tilt) = libm::sincos(self.center.lat.to_radians());
        let (sin_roll, cos_roll) = libm::sincos(self.roll.to_radians());
        move |place| {
            let lon = (place.lon - self.center.lon).to_radians();
            let lon = if lon.abs() > PI { (lon + PI).rem_euclid(TAU) - PI } else { lon };
            let spun = Point::new(lon, place.lat.to_radians());
            if self.center.lat == 0.0 && self.roll == 0.0 {
                return spun;
            }
            let Vector { x, y, z } = Vector::of(spun);
            let (x, z) = (x * cos_tilt + z * sin_tilt, z * cos_tilt - x * sin_tilt);
            Vector { x, y: y * cos_roll - z * sin_roll, z: z * cos_roll + y * sin_roll }.angles()
        }
    }
}

/// Which side of its rings a polygon is on. On a sphere both are finite.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Inside {
    /// Whichever way the rings run. True of any country.
    Smaller,
    /// To the right of one who walks the rings. The ocean needs this.
    Right,
}

impl Inside {
    /// For rings that are wound with the inside on their right. That is trusted only where it matters, for a polygon
    /// such as an ocean that covers over half the globe.
    pub(super) fn of_wound(rings: &[Vec<LonLat>]) -> Self {
        let lons = rings.iter().take(1).flatten().map(|at| at.lon);
        if lons.clone().fold(f64::MIN, f64::max) - lons.fold(f64::MAX, f64::min) <= 180.0 {
            return Self::Smaller;
        }
        let mut area = 0.0;
        for ring in rings {
            let corners: Vec<LonLat> = geojson::unwrapped(ring).collect();
            for (a, b) in corners.iter().zip(corners.iter().skip(1)) {
                area += (b.lon - a.lon).to_radians() * libm::sin(a.lat.midpoint(b.lat).to_radians());
            }
        }
        if area > TAU { Self::Right } else { Self::Smaller }
    }
}

/// Whether the polygon of closed `rings` holds `point`.
///
/// The triangles from the point's antipode to each edge add up to the polygon's area, less a whole sphere if it holds
/// the point, which is the one place that no triangle covers.
pub(super) fn contains(rings: &[Vec<Point>], inside: Inside, point: Point) -> bool {
    /// Rounding twists slivers of about this area inside out; they do not cover the globe.
    const SLIVER: f64 = 1e-6;
    let apex = Vector::of(Point::new(point.x + PI, -point.y));
    let mut area = 0.0;
    for ring in rings {
        let corners: Vec<Vector> = ring.iter().copied().map(Vector::of).collect();
        for (&a, &b) in corners.iter().zip(corners.iter().skip(1)) {
            area += 2.0 * libm::atan2(apex.dot(b.cross(a)), 1.0 + apex.dot(a) + a.dot(b) + b.dot(apex));
        }
    }
    match inside {
        Inside::Smaller => area.abs() > TAU,
        Inside::Right => area < -SLIVER,
    }
}

/// Splits edges along their great circles until none is longer than a few degrees.
pub(super) fn densify(line: impl IntoIterator<Item = Point>) -> Vec<Point> {
    const LONGEST: f64 = 5.0 * PI / 180.0;
    /// Half a turn, halved this often, is short enough.
    const HALVINGS: u8 = 6;
    fn split(from: Vector, to: Vector, halvings: u8, out: &mut Vec<Point>) {
        if halvings > 0 && from.dot(to) < 1.0 - LONGEST * LONGEST / 2.0 {
            let middle = from.towards(to, 0.5);
            split(from, middle, halvings - 1, out);
            out.push(middle.angles());
            split(middle, to, halvings - 1, out);
        }
    }
    let mut out: Vec<Point> = Vec::new();
    for point in line {
        if let Some(&last) = out.last().filter(|last| last.distance_squared(point) > LONGEST * LONGEST) {
            split(Vector::of(last), Vector::of(point), HALVINGS, &mut out);
        }
        out.push(point);
    }
    out
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    pub(crate) fn radians(degrees: &[(f64, f64)]) -> Vec<Point> {
        degrees.iter().map(|(lon, lat)| Point::new(lon.to_radians(), lat.to_radians())).collect()
    }

    #[test]
    fn rotation_brings_its_centre_to_the_front_and_rolls_anticlockwise() {
        let center = LonLat::new(140.0, 35.0);
        assert!(Rotation { center, roll: 0.0 }.turner()(center).to_vec2().length() < 1e-12);
        let east = Rotation { center: LonLat::default(), roll: 90.0 }.turner()(LonLat::new(10.0, 0.0));
        assert!(east.distance(radians(&[(0.0, 10.0)])[0]) < 1e-12);
    }

    #[test]
    fn a_ring_holds_what_is_on_its_right_or_on_its_smaller_side() {
        let clockwise = radians(&[(0.0, 0.0), (0.0, 10.0), (10.0, 10.0), (10.0, 0.0), (0.0, 0.0)]);
        let anticlockwise: Vec<Point> = clockwise.iter().rev().copied().collect();
        let holds = |ring: &Vec<Point>, inside| {
            let points = radians(&[(5.0, 5.0), (-175.0, -5.0), (40.0, 5.0)]);
            points.iter().map(|&point| contains(std::slice::from_ref(ring), inside, point)).collect::<Vec<_>>()
        };
        assert_eq!(holds(&clockwise, Inside::Right), [true, false, false]);
        assert_eq!(holds(&anticlockwise, Inside::Right), [false, true, true]);
        assert_eq!(holds(&anticlockwise, Inside::Smaller), [true, false, false]);
    }

    #[test]
    fn a_long_edge_follows_its_great_circle() {
        // Between these two the great circle peaks at atan(tan 45° / cos 45°).
        let line = densify(radians(&[(-45.0, 45.0), (45.0, 45.0)]));
        assert!((line[line.len() / 2].y.to_degrees() - 54.7356).abs() < 1e-4);
    }
}
