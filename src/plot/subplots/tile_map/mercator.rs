//! The plane of a tile map: the world is a square of side 1, from its north-west corner, and repeats sideways.

use std::f64::consts::PI;

use crate::atlas::{Bounds, LonLat};
use crate::base::geometry::{Point, Rect};

/// The poles are pressed onto the square's edges, which lie at about 85°.
pub(crate) fn project(at: LonLat) -> Point {
    let down = 0.5 - libm::atanh(libm::sin(at.lat.clamp(-89.0, 89.0).to_radians())) / (2.0 * PI);
    Point::new(at.lon / 360.0 + 0.5, down.clamp(0.0, 1.0))
}

/// The place in the middle of a window, as a map shows it.
pub(crate) fn middle(bounds: Bounds) -> LonLat {
    let at = window(bounds).center();
    let lat = libm::asin(libm::tanh(2.0 * PI * (0.5 - at.y))).to_degrees();
    LonLat::new((at.x.rem_euclid(1.0) - 0.5) * 360.0, lat)
}

pub(crate) fn window(bounds: Bounds) -> Rect {
    Rect::from_points(project(LonLat::new(bounds.west, bounds.north)), project(LonLat::new(bounds.east, bounds.south)))
}

/// A line or a ring on the plane.
#[derive(Debug, Clone)]
pub(crate) struct Outline {
    pub points: Vec<Point>,
    pub bounds: Rect,
}

impl Outline {
    pub(crate) fn new(points: Vec<Point>) -> Self {
        let first = points.first().copied().unwrap_or_default();
        Self { bounds: points.iter().fold(Rect::from_points(first, first), |all, at| all.union_pt(*at)), points }
    }

    pub(crate) fn of(places: &[LonLat]) -> Self {
        Self::new(places.iter().copied().map(project).collect())
    }
}
