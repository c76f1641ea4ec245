//! The three edges of a map: the frame, the antimeridian where the globe is cut open, and the horizon.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::clip::Boundary;
use super::sphere::Vector;
use crate::base::geometry::{Point, Rect};

/// A rectangle in the plane. Each side is a quarter of the way round.
pub(super) struct Frame(pub Rect);

impl Boundary for Frame {
    fn shows(&self, point: Point) -> bool {
        (self.0.x0..=self.0.x1).contains(&point.x) && (self.0.y0..=self.0.y1).contains(&point.y)
    }

    fn crossings(&self, a: Point, b: Point) -> [Option<Point>; 2] {
        let (shows_a, shows_b) = (self.shows(a), self.shows(b));
        if shows_a && shows_b {
            return [None; 2];
        }
        // The shares of the edge between which it is within both pairs of sides.
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for (from, to, low, high) in [(a.x, b.x, self.0.x0, self.0.x1), (a.y, b.y, self.0.y0, self.0.y1)] {
            if from.max(to) < low || from.min(to) > high {
                return [None; 2];
            } else if from != to {
                let (at_low, at_high) = ((low - from) / (to - from), (high - from) / (to - from));
                (enters, leaves) = (enters.max(at_low.min(at_high)), leaves.min(at_low.max(at_high)));
            }
        }
        let meets = shows_a || shows_b || enters < leaves;
        [(shows_a, enters), (shows_b, leaves)].map(|(shown, share)| (meets && !shown).then(|| a.lerp(b, share)))
    }

    fn position(&self, point: Point) -> f64 {
        let (x, y) = ((point.x - self.0.x0) / self.0.width(), (point.y - self.0.y0) / self.0.height());
        let sides = [(y, x), (1.0 - x, 1.0 + y), (1.0 - y, 3.0 - x), (x, 4.0 - y)];
        let nearest = sides.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map_or(0.0, |(_, along)| (along / 4.0).clamp(0.0, 1.0))
    }

    fn point_at(&self, position: f64) -> Point {
        let Rect { x0, y0, x1, y1 } = self.0;
        let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from);
        let side = (position * 4.0) as usize;
        corners[side % 4].lerp(corners[(side + 1) % 4], (position * 4.0).fract())
    }

    fn steps(&self) -> u32 {
        4
    }
}

/// The meridian opposite the map's middle. Both its banks and both poles make up the rim.
pub(super) struct Antimeridian;

impl Antimeridian {
    /// Just short of half a turn, so that rounding never puts a point of one bank on the other.
    const BANK: f64 = PI - 1e-9;
    const EDGE: Frame = Frame(Rect::new(-Self::BANK, -FRAC_PI_2, Self::BANK, FRAC_PI_2));

    /// Moves a point that is on the cut to one side of it.
    pub(super) fn ashore(point: Point) -> Point {
        const NEAREST: f64 = PI - 1e-7;
        Point::new(point.x.clamp(-NEAREST, NEAREST), point.y)
    }
}

impl Boundary for Antimeridian {
    fn shows(&self, _: Point) -> bool {
        true
    }

    fn crossings(&self, a: Point, b: Point) -> [Option<Point>; 2] {
        if (a.x - b.x).abs() <= PI {
            return [None; 2];
        }
        let (from, to) = (Vector::of(a), Vector::of(b));
        let lat = from.towards(to, from.y / (from.y - to.y)).angles().y;
        [a, b].map(|side| Some(Point::new(Self::BANK.copysign(side.x), lat)))
    }

    fn position(&self, point: Point) -> f64 {
        Self::EDGE.position(point)
    }

    fn point_at(&self, position: f64) -> Point {
        Self::EDGE.point_at(position)
    }

    fn steps(&self) -> u32 {
        4 * 32
    }
}

/// The circle at `radius` radians from the map's middle. Edges must be short: one that only grazes it is not cut.
pub(super) struct Horizon {
    sin: f64,
    cos: f64,
}

impl Horizon {
    pub(super) fn new(radius: f64) -> Self {
        let (sin, cos) = libm::sincos(radius);
        Self { sin, cos }
    }
}

impl Boundary for Horizon {
    fn shows(&self, point: Point) -> bool {
        libm::cos(point.x) * libm::cos(point.y) > self.cos
    }

    fn crossings(&self, a: Point, b: Point) -> [Option<Point>; 2] {
        const HALVINGS: u32 = 40;
        let (mut seen, mut hidden) = match (self.shows(a), self.shows(b)) {
            (true, false) => (Vector::of(a), Vector::of(b)),
            (false, true) => (Vector::of(b), Vector::of(a)),
            _ => return [None; 2],
        };
        for _ in 0..HALVINGS {
            let middle = seen.towards(hidden, 0.5);
            if middle.x > self.cos { seen = middle } else { hidden = middle }
        }
        [Some(seen.angles()), None]
    }

    fn position(&self, point: Point) -> f64 {
        let Vector { y, z, .. } = Vector::of(point);
        libm::atan2(z, y).rem_euclid(TAU) / TAU
    }

    fn point_at(&self, position: f64) -> Point {
        let (sin, cos) = libm::sincos(position * TAU);
        Vector { x: self.cos, y: self.sin * cos, z: self.sin * sin }.angles()
    }

    fn steps(&self) -> u32 {
        180
    }
}

#[cfg(test)]
mod tests {
    use kurbo::Shape;

    use super::super::clip;
    use super::super::sphere::tests::radians;
    use super::super::sphere::{Inside, contains, densify};
    use super::*;
    use crate::base::geometry::polygon;

    fn points(pairs: &[(f64, f64)]) -> Vec<Point> {
        pairs.iter().copied().map(Point::from).collect()
    }

    fn areas_in_frame(ring: &[(f64, f64)]) -> Vec<f64> {
        let ring = points(ring);
        let holds = |probe: clip::Probe| polygon(ring.clone()).contains(probe.point);
        let rings = clip::polygon(&Frame(Rect::new(0.0, 0.0, 10.0, 10.0)), std::slice::from_ref(&ring), holds);
        rings.into_iter().map(|ring| (polygon(ring).area().abs() * 1e6).round() / 1e6).collect()
    }

    /// West, south, east and north of each ring that is left, in whole degrees.
    fn boxes(boundary: &impl Boundary, ring: &[(f64, f64)]) -> Vec<[f64; 4]> {
        let rings = [densify(radians(ring))];
        let clipped = clip::polygon(boundary, &rings, |probe| contains(&rings, Inside::Smaller, probe.point));
        let degrees = |Rect { x0, y0, x1, y1 }| [x0, y0, x1, y1].map(|angle| angle.to_degrees().round());
        clipped.into_iter().map(|ring| degrees(polygon(ring).bounding_box())).collect()
    }

    #[test]
    fn a_frame_cuts_a_line_that_passes_right_through() {
        let runs = clip::line(&Frame(Rect::new(0.0, 0.0, 10.0, 10.0)), &points(&[(-5.0, 5.0), (15.0, 5.0)]));
        assert_eq!(runs, [points(&[(0.0, 5.0), (10.0, 5.0)])]);
    }

    #[test]
    fn a_frame_closes_polygons_round_its_corners() {
        assert_eq!(areas_in_frame(&[(5.0, 5.0), (20.0, 5.0), (20.0, 20.0), (5.0, 20.0), (5.0, 5.0)]), [25.0]);
        assert_eq!(areas_in_frame(&[(-9.0, -9.0), (40.0, -9.0), (-9.0, 40.0), (-9.0, -9.0)]), [100.0]);
        assert!(areas_in_frame(&[(20.0, 0.0), (30.0, 0.0), (30.0, 5.0), (20.0, 0.0)]).is_empty());
    }

    #[test]
    fn two_prongs_of_one_polygon_become_two_rings() {
        let fork = [(1., 8.), (3., 8.), (3., 12.), (6., 12.), (6., 7.), (8., 7.), (8., 15.), (1., 15.), (1., 8.)];
        assert_eq!(areas_in_frame(&fork), [6.0, 4.0]);
    }

    #[test]
    fn an_island_on_the_antimeridian_shows_on_both_sides() {
        let island = [(175.0, -5.0), (175.0, 5.0), (-170.0, 5.0), (-170.0, -5.0), (175.0, -5.0)];
        assert_eq!(boxes(&Antimeridian, &island), [[-180.0, -5.0, -170.0, 5.0], [175.0, -5.0, 180.0, 5.0]]);
    }

    #[test]
    fn a_ring_round_the_pole_is_closed_over_it() {
        let cap = [(10.0, -70.0), (130.0, -70.0), (-110.0, -70.0), (10.0, -70.0)];
        assert_eq!(boxes(&Antimeridian, &cap), [[-180.0, -90.0, 180.0, -70.0]]);
    }

    #[test]
    fn the_horizon_hides_the_far_side() {
        let horizon = Horizon::new(FRAC_PI_2);
        let square = |west: f64| [(west, -4.0), (west, 4.0), (west + 20.0, 4.0), (west + 20.0, -4.0), (west, -4.0)];
        assert_eq!(boxes(&horizon, &square(80.0)), [[80.0, -4.0, 90.0, 4.0]]);
        assert!(boxes(&horizon, &square(120.0)).is_empty());
    }
}
