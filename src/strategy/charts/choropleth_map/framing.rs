//! Fits a map to a user's own regions.

use super::super::prelude::*;
use super::GeoProjection;
use super::shapes::OwnRegion;
use crate::atlas::{Bounds, LonLat};
use crate::base::geometry::{Point, Rect};
use crate::figure::Geo;

/// The regions take this share of the frame.
const FILL: f64 = 0.96;
/// The same, where the frame is known only in degrees.
const LOOSE_FILL: f64 = 0.88;
/// A narrower window, in degrees, is lost in the margins that Plotly takes off it. The map is scaled up instead.
const LEAST_WINDOW: f64 = 0.5;
/// A cone suits no wider window, and none whose middle is nearer to the equator. In degrees.
const WIDEST_ON_CONE: f64 = 175.0;
const LEAST_LATITUDE: f64 = 8.0;
const WIDEST_ON_GLOBE: f64 = 120.0;
/// A region narrower than the first share of the map is smaller than a dot, and under the second it is lost in its outline.
const SMALL_SHARES: [f64; 2] = [1.0 / 45.0, 1.0 / 150.0];
/// More dots than this would hide the other regions.
const MOST_DOTS: usize = 20;

/// The contiguous states, Alaska, Hawaii and Puerto Rico. Longitudes count on past -180.
const USA: [Bounds; 4] = [
    Bounds { west: -125.0, east: -66.0, south: 24.0, north: 49.5 },
    Bounds { west: -188.0, east: -129.0, south: 51.0, north: 72.0 },
    Bounds { west: -161.0, east: -154.0, south: 18.0, north: 23.0 },
    Bounds { west: -68.0, east: -64.0, south: 17.0, north: 19.0 },
];
const PUERTO_RICO: usize = 3;

#[derive(Debug)]
pub(super) struct Framing {
    window: Bounds,
    projection: GeoProjection,
    /// Whether Alaska and Hawaii are set beneath the other states.
    is_usa: bool,
}

impl Framing {
    pub(super) fn new(regions: &[&OwnRegion<'_>], projection: GeoProjection) -> Self {
        let world = Bounds { west: -180.0, east: 180.0, south: -90.0, north: 90.0 };
        let window = Bounds::around(regions.iter().flat_map(|region| region.parts())).unwrap_or(world);
        // Shapes of the whole world keep its usual middle.
        let window = if window.width() > 330.0 { Bounds { west: -180.0, east: 180.0, ..window } } else { window };
        let parts: Option<Vec<usize>> = regions.iter().map(|region| part_of_usa(region)).collect();
        let is_usa = parts.is_some_and(|parts| (0..PUERTO_RICO).all(|part| parts.contains(&part)));
        Self { window, projection, is_usa: is_usa && projection == GeoProjection::Equirectangular }
    }

    /// The places among `regions` of those that need a dot to be seen.
    pub(super) fn small(&self, regions: &[&OwnRegion<'_>]) -> Vec<usize> {
        let side = |part: Bounds| part.height().max(part.width() * libm::cos(part.center().lat.to_radians()));
        let whole = side(if self.is_usa { USA[0] } else { self.window });
        let below = |share: f64| -> Vec<usize> {
            (0..regions.len()).filter(|index| regions[*index].parts().all(|part| side(part) < whole * share)).collect()
        };
        SMALL_SHARES.into_iter().map(below).find(|small| small.len() <= MOST_DOTS).unwrap_or_default()
    }

    fn is_globe(&self) -> bool {
        self.projection == GeoProjection::Orthographic && self.window.width() > WIDEST_ON_GLOBE
    }

    pub(super) fn hides(&self, region: &OwnRegion<'_>) -> bool {
        if self.is_usa {
            return part_of_usa(region) == Some(PUERTO_RICO);
        }
        self.is_globe() && super::view::is_behind(self.window.center(), region.center())
    }

    /// The default projection would stretch a region far from the equator, which gets Albers's equal-area one.
    pub(super) fn geo(&self, regions: &[&OwnRegion<'_>]) -> Geo {
        let (data, middle) = (self.window, self.window.center());
        let mut geo = Geo { visible: Some(false), bgcolor: Some(Color::TRANSPARENT), ..Geo::default() };
        if self.is_usa {
            (geo.scope, geo.projection.kind) = (Some("usa".to_owned()), Some("albers usa".to_owned()));
            return geo;
        }
        geo.projection.kind = Some(self.projection.name().replace('_', " "));
        geo.projection.rotation.lon = Some(middle.lon);
        geo.projection.rotation.lat = (self.projection == GeoProjection::Orthographic).then_some(middle.lat);
        if self.is_globe() {
            return geo;
        }
        let is_plain = self.projection == GeoProjection::Equirectangular;
        let longest = data.width().max(data.height()).max(1e-6);
        let [width, height] = [data.width(), data.height()].map(|side| side.max(longest / 10.0));
        let zoom = (LEAST_WINDOW / width.min(height)).max(1.0);
        let reach = zoom / 2.0 / if is_plain { FILL } else { LOOSE_FILL };
        let pole = if self.projection == GeoProjection::Mercator { 85.0 } else { 90.0 };
        let across = (width * reach).min(180.0);
        let [south, north] = [-height, height].map(|side| (middle.lat + side * reach).clamp(-pole, pole));
        let window = Bounds { west: middle.lon - across, east: middle.lon + across, south, north };
        (geo.lonaxis.range, geo.lataxis.range) = (Some([window.west, window.east]), Some([south, north]));
        geo.projection.scale = Some(zoom);
        if self.projection == GeoProjection::Mercator {
            let [low, high] = [south, north].map(|lat| libm::atanh(libm::sin(lat.to_radians())));
            geo.center.lat = Some(libm::asin(libm::tanh(low.midpoint(high))).to_degrees());
        }
        if is_plain && middle.lat.abs() >= LEAST_LATITUDE && data.width() <= WIDEST_ON_CONE {
            let parallels = [-height, height].map(|side| (middle.lat + side / 3.0).clamp(-89.0, 89.0));
            let cone = Albers::new(middle.lon, parallels);
            let corners =
                [south, north].map(|lat| [window.west, middle.lon, window.east].map(|lon| LonLat::new(lon, lat)));
            let frame = cone.bounds(corners.into_iter().flatten());
            let shapes = cone.bounds(regions.iter().flat_map(|region| region.corners()));
            let center = cone.place(shapes.center());
            (geo.projection.kind, geo.projection.parallels) = (Some("conic equal area".to_owned()), Some(parallels));
            let scale = FILL * (frame.width() / shapes.width()).min(frame.height() / shapes.height());
            geo.projection.scale = Some(if scale.is_finite() { scale } else { zoom });
            (geo.center.lon, geo.center.lat) = (Some(center.lon), Some(center.lat));
        }
        geo
    }
}

fn part_of_usa(region: &OwnRegion<'_>) -> Option<usize> {
    let center = region.center();
    let lon = center.lon.rem_euclid(360.0) - 360.0;
    USA.iter().position(|part| (part.west..part.east).contains(&lon) && (part.south..part.north).contains(&center.lat))
}

/// Albers's projection of the unit sphere, from the tip of its cone (Snyder, Map Projections: A Working Manual, 14).
struct Albers {
    meridian: f64,
    n: f64,
    c: f64,
}

impl Albers {
    fn new(meridian: f64, parallels: [f64; 2]) -> Self {
        let [first, second] = parallels.map(|lat| libm::sin(lat.to_radians()));
        Self { meridian, n: first.midpoint(second), c: 1.0 + first * second }
    }

    fn point(&self, at: LonLat) -> Point {
        let radius = (self.c - 2.0 * self.n * libm::sin(at.lat.to_radians())).max(0.0).sqrt() / self.n;
        let east = (at.lon - self.meridian + 180.0).rem_euclid(360.0) - 180.0;
        let (sin, cos) = libm::sincos(self.n * east.to_radians());
        Point::new(radius * sin, radius * cos)
    }

    fn place(&self, at: Point) -> LonLat {
        let (x, y) = (at.x * self.n, at.y * self.n);
        let sine = ((self.c - x * x - y * y) / (2.0 * self.n)).clamp(-1.0, 1.0);
        LonLat::new(self.meridian + (libm::atan2(x, y) / self.n).to_degrees(), libm::asin(sine).to_degrees())
    }

    fn bounds(&self, places: impl Iterator<Item = LonLat>) -> Rect {
        let points = places.map(|at| self.point(at)).map(|at| Rect::from_points(at, at));
        points.reduce(|all, next| all.union(next)).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cone_is_true_to_scale_along_its_parallels_and_can_be_undone() {
        for sign in [1.0, -1.0] {
            let cone = Albers::new(170.0, [30.0 * sign, 60.0 * sign]);
            let [from, to] = [179.99, -180.0].map(|lon| cone.point(LonLat::new(lon, 60.0 * sign)));
            assert!((from.distance_squared(to).sqrt() / 0.01_f64.to_radians() - 0.5).abs() < 1e-6);
            let back = cone.place(to);
            assert!((back.lon - 180.0).abs() < 1e-9 && (back.lat - 60.0 * sign).abs() < 1e-9, "{back:?}");
        }
    }
}
