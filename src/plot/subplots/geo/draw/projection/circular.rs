//! Projections whose parallels are arcs of circles: the polyconic and pseudoconic ones, and those of compass and ruler.

use std::f64::consts::{FRAC_PI_2, PI};

use libm::{cos, sin, tan};

use super::{series, solve_within};

/// Where one gets by walking `length` east from the central meridian at `height`, on a circle that bends north.
fn along_arc(height: f64, curvature: f64, length: f64) -> (f64, f64) {
    let half_turn = curvature * length / 2.0;
    let chord = if half_turn == 0.0 { length } else { length * sin(half_turn) / half_turn };
    (chord * cos(half_turn), height + chord * sin(half_turn))
}

/// Of the circle that is level on the central meridian, and passes a point this far east of there and this much higher.
fn curvature(east: f64, rise: f64) -> f64 {
    if rise == 0.0 { 0.0 } else { 2.0 * rise / (east * east + rise * rise) }
}

pub(super) fn polyconic(lon: f64, lat: f64) -> (f64, f64) {
    along_arc(lat, tan(lat), lon * cos(lat))
}

/// The War Office's: the same parallels, which the meridians meet at right angles.
pub(super) fn rectangular_polyconic(lon: f64, lat: f64) -> (f64, f64) {
    let length = if lat == 0.0 { lon } else { 2.0 * libm::atan(lon / 2.0 * sin(lat)) / tan(lat) };
    along_arc(lat, tan(lat), length)
}

/// With its standard parallel at 45°, whose cotangent is 1.
pub(super) fn bonne(lon: f64, lat: f64) -> (f64, f64) {
    along_arc(lat, 1.0 / (1.0 + PI / 4.0 - lat), lon * cos(lat))
}

/// Werner's heart, with ellipses twice as wide as high for its circles.
pub(super) fn bottomley(lon: f64, lat: f64) -> (f64, f64) {
    let (x, y) = along_arc(lat, 1.0 / (FRAC_PI_2 - lat).max(1e-12), lon * cos(lat) / 2.0);
    (2.0 * x, y)
}

/// Ginzburg gave tables, to which these polynomials in the square of the latitude are fitted. Each parallel is evenly
/// divided.
pub(super) struct Ginzburg {
    /// The 180th meridian's x.
    width: [f64; 4],
    /// Its y, and that of the central meridian, over the latitude.
    edge: [f64; 3],
    middle: [f64; 2],
}

impl Ginzburg {
    pub(super) const IV: Self = Self::new([2.8284, -1.6988, 0.75432, -0.18071], [1.76003, -0.38914, 0.042_555], 0.0);
    pub(super) const V: Self =
        Self::new([2.583_819, -0.835_827, 0.170_354, -0.038_094], [1.543_313, -0.411_435, 0.082_742], 0.0);
    pub(super) const VI: Self = Self::new([PI * 5.0 / 6.0, -0.62636, -0.0344, 0.0], [1.3493, -0.05524, 0.0], 0.045);
    pub(super) const IX: Self = Self::new([2.6516, -0.76534, 0.19123, -0.047_094], [1.36289, -0.13965, 0.031_762], 0.0);

    const fn new(width: [f64; 4], edge: [f64; 3], stretch: f64) -> Self {
        Self { width, edge, middle: [1.0, stretch] }
    }

    pub(super) fn apply(&self, lon: f64, lat: f64) -> (f64, f64) {
        let [width, edge, middle] = [&self.width[..], &self.edge, &self.middle].map(|it| series(lat * lat, it));
        let bend = curvature(width, lat * (edge - middle));
        let length = if bend == 0.0 { width } else { libm::asin((width * bend).clamp(-1.0, 1.0)) / bend };
        along_arc(lat * middle, bend, length * lon / PI)
    }
}

/// Hill's eucyclic projection, for a pole line that is as far from the parallels' centre as half the map is high.
pub(super) fn hill(lon: f64, lat: f64) -> (f64, f64) {
    /// Half the angle that the pole line spans.
    const FAN: f64 = 0.5;
    // The 180th meridian is half a unit circle, two units from that centre. This is the point at `angle` round it.
    let edge = |angle: f64| (5.0 - 4.0 * cos(angle), FAN + libm::atan2(sin(angle), 2.0 - cos(angle)));
    let area_to_the_north = |angle: f64| {
        let (radius_squared, fan) = edge(angle);
        angle - 2.0 * sin(angle) + radius_squared * fan - FAN
    };
    let area = area_to_the_north(PI) * (1.0 - sin(lat)) / 2.0;
    let (radius_squared, fan) = edge(solve_within([0.0, PI], area, area_to_the_north));
    let (east, south) = libm::sincos(fan * lon / PI);
    (radius_squared.sqrt() * east, -radius_squared.sqrt() * south)
}

/// Where two circles meet: the meridian through the poles at ±1 that cuts the equator at `east`, and the parallel that
/// cuts the central meridian at `height` with the curvature `bend`. Both are for the north-east quarter.
fn crossing(east: f64, height: f64, bend: f64) -> (f64, f64) {
    let room = 1.0 - height * height;
    if room < 1e-14 {
        return (0.0, 1.0);
    }
    // A point of the parallel is a rational function of the slope of its chord, for which the meridian is a quadratic.
    let (a, b, c) = (east * (4.0 + bend * (4.0 * height - bend * room)), 1.0 - east * east, east * room);
    let (run, rise) = (b + (b * b + a * c).max(0.0).sqrt(), bend * c);
    let factor = 2.0 * c / (run * run + rise * rise);
    (factor * run, height + factor * rise)
}

/// Van der Grinten's first three, which differ in how their parallels bend: `bend` is given a parallel's share of 90° and
/// its height.
pub(super) fn van_der_grinten(lon: f64, lat: f64, bend: fn(f64, f64) -> f64) -> (f64, f64) {
    let share = (lat.abs() / FRAC_PI_2).min(1.0);
    let height = share / (1.0 + (1.0 - share * share).sqrt());
    let (x, y) = crossing(lon.abs() / PI, height, bend(share, height));
    (x.copysign(lon), y.copysign(lat))
}

/// The bend of his first projection, the one of the National Geographic's maps.
pub(super) fn towards_rim(share: f64, height: f64) -> f64 {
    let rim = share / (2.0 - share);
    curvature((1.0 - rim * rim).sqrt(), rim - height)
}

/// His fourth, the apple.
pub(super) fn van_der_grinten4(lon: f64, lat: f64) -> (f64, f64) {
    let height = lat.abs() / FRAC_PI_2;
    let bend = 2.0 * height * height / ((1.0 - height) * series(height, &[5.0, 2.0, 1.0]));
    let (x, y) = crossing(lon.abs() / FRAC_PI_2, height, bend);
    (x.copysign(lon), y.copysign(lat))
}

/// The equator, the central meridian and the hemisphere's rim are each evenly divided.
pub(super) fn nicolosi(lon: f64, lat: f64) -> (f64, f64) {
    let height = lat.abs() / FRAC_PI_2;
    let (x, y) = crossing(lon.abs() / FRAC_PI_2, height, curvature(cos(lat), sin(lat.abs()) - height));
    (x.copysign(lon), y.copysign(lat))
}

/// The world in the unit circle, conformally.
pub(super) fn lagrange(lon: f64, lat: f64) -> (f64, f64) {
    let height = tan(lat / 2.0);
    let width = (1.0 - height * height).max(0.0).sqrt();
    let divisor = 1.0 + width * cos(lon / 2.0);
    (width * sin(lon / 2.0) / divisor, height / divisor)
}

/// Lagrange's circle as a complex number w, taken to 3w + w³.
pub(super) fn august(lon: f64, lat: f64) -> (f64, f64) {
    let (x, y) = lagrange(lon, lat);
    (x * (3.0 + x * x - 3.0 * y * y), y * (3.0 + 3.0 * x * x - y * y))
}

/// Conformal, with the same scale all round its edge.
pub(super) fn eisenlohr(lon: f64, lat: f64) -> (f64, f64) {
    let ((sin_lon, cos_lon), (sin_lat, cos_lat)) = (libm::sincos(lon / 2.0), libm::sincos(lat / 2.0));
    let root = (cos(lat).max(0.0) / 2.0).sqrt();
    let t = sin_lat / (cos_lat + 2.0 * root * cos_lon);
    let v = ((cos_lat + root * (cos_lon + sin_lon)) / (cos_lat + root * (cos_lon - sin_lon))).sqrt();
    let c = (2.0 / (1.0 + t * t)).sqrt();
    (c * (v - 1.0 / v) - 2.0 * libm::log(v), c * t * (v + 1.0 / v) - 2.0 * libm::atan(t))
}
