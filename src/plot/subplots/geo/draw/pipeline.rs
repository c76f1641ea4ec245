//! The whole way from places to pixels: rotate, clip on the globe, project, clip to the frame, thin.

use super::boundary::{Antimeridian, Frame, Horizon};
use super::clip::{self, Boundary, Probe};
use super::projection::Formula;
use super::resample;
use super::sphere::{self, Inside, Rotation};
use crate::atlas::LonLat;
use crate::base::geometry::{BezPath, Point, Rect, Vec2};

/// A horizon that is over this many degrees from being a great circle could lie within one continent.
const SMALL_HORIZON: f64 = 30.0;

/// What is drawn, before it is projected.
#[derive(Clone, Copy)]
pub(crate) enum Geometry<'a> {
    Lines(&'a [Vec<LonLat>]),
    /// Closed rings.
    Polygon(&'a [Vec<LonLat>], Inside),
    /// The outline of all that can be seen.
    Globe,
}

/// One projection at one size. A map has one, or three when it has insets.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pipeline {
    pub rotation: Rotation,
    /// In degrees from the middle. Without one, the globe is cut at the antimeridian.
    pub horizon: Option<f64>,
    pub formula: Formula,
    pub scale: f64,
    /// Where the formula's origin falls, in pixels.
    pub origin: Point,
    pub frame: Option<Rect>,
}

impl Pipeline {
    /// Moves the picture so that `center`, in degrees from the rotated globe's middle, falls on `pixel`.
    pub(super) fn centered(self, center: LonLat, pixel: Point) -> Self {
        let now = self.to_pixels(Point::new(center.lon.to_radians(), center.lat.to_radians()));
        Self { origin: self.origin + (pixel - now), ..self }
    }

    /// Where `place` is, unless it is over the horizon.
    pub(super) fn point(&self, place: LonLat) -> Option<Point> {
        let angles = self.rotation.turner()(place);
        self.horizon_rim().is_none_or(|horizon| horizon.shows(angles)).then(|| self.to_pixels(angles))
    }

    pub(super) fn is_in_frame(&self, pixel: Point) -> bool {
        self.frame.is_none_or(|frame| Frame(frame.inflate(1e-6, 1e-6)).shows(pixel))
    }

    pub(super) fn append(&self, geometry: Geometry, path: &mut BezPath) {
        let is_closed = !matches!(geometry, Geometry::Lines(_));
        for line in self.lines(geometry) {
            let line = resample::decimate(&line);
            let points = if is_closed { &line[..line.len().saturating_sub(1)] } else { &line[..] };
            if let [first, rest @ ..] = points
                && !rest.is_empty()
            {
                path.move_to(*first);
                rest.iter().for_each(|&point| path.line_to(point));
                if is_closed {
                    path.close_path();
                }
            }
        }
    }

    pub(super) fn bounds(&self, geometry: Geometry) -> Option<Rect> {
        let points = self.lines(geometry).into_iter().flatten();
        points.map(|point| Rect::from_points(point, point)).reduce(|all, next| all.union(next))
    }

    fn lines(&self, geometry: Geometry) -> Vec<Vec<Point>> {
        let seen = match self.horizon_rim() {
            Some(horizon) => self.seen(&horizon, geometry, |point| point),
            None => self.seen(&Antimeridian, geometry, Antimeridian::ashore),
        };
        let flat: Vec<_> =
            seen.iter().map(|line| resample::project(line, self.frame, &|angles| self.to_pixels(angles))).collect();
        match (self.frame.map(Frame), geometry) {
            (None, _) => flat,
            (Some(frame), Geometry::Lines(_)) => flat.iter().flat_map(|line| clip::line(&frame, line)).collect(),
            (Some(frame), _) => clip::polygon(&frame, &flat, |probe| encloses(&flat, probe.point)),
        }
    }

    /// The angular points of what is within `rim`.
    fn seen(&self, boundary: &impl Boundary, geometry: Geometry, nudge: impl Fn(Point) -> Point) -> Vec<Vec<Point>> {
        let turn = self.rotation.turner();
        let turned = |line: &Vec<LonLat>| {
            let mut points = sphere::densify(line.iter().map(|&place| turn(place)));
            points.iter_mut().for_each(|point| *point = nudge(*point));
            points
        };
        match geometry {
            Geometry::Globe => vec![clip::outline(boundary)],
            Geometry::Lines(lines) => lines.iter().flat_map(|line| clip::line(boundary, &turned(line))).collect(),
            Geometry::Polygon(rings, inside) => {
                let rings: Vec<_> = rings.iter().map(turned).collect();
                // No country holds a whole rim, which spares most of them the test; but a satellite's horizon is a
                // small circle, and so is one that is nearly half a turn away.
                let is_small = self.horizon.is_some_and(|degrees| (degrees - 90.0).abs() > SMALL_HORIZON);
                let may_hold = |probe: &Probe| probe.is_crossed || is_small || inside == Inside::Right;
                clip::polygon(boundary, &rings, |probe| {
                    may_hold(&probe) && sphere::contains(&rings, inside, probe.point)
                })
            }
        }
    }

    fn horizon_rim(&self) -> Option<Horizon> {
        self.horizon.map(|degrees| Horizon::new(degrees.to_radians()))
    }

    fn to_pixels(self, angles: Point) -> Point {
        let flat = self.formula.apply(angles);
        self.origin + Vec2::new(flat.x, -flat.y) * self.scale
    }
}

/// Whether closed rings in the plane go round `point` an odd number of times.
fn encloses(rings: &[Vec<Point>], point: Point) -> bool {
    let edges = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().skip(1)));
    let passes_on_the_right = |(a, b): &(&Point, &Point)| {
        (a.y > point.y) != (b.y > point.y) && a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x) > point.x
    };
    edges.filter(passes_on_the_right).count() % 2 == 1
}
