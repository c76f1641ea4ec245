//! The formulas that flatten the globe: from an angular point to the plane, x east and y north, at any scale.
//! Coefficients are those that each projection's author published. Where there is a choice of parameters, it is Plotly's.

mod circular;
mod pseudocylindrical;
mod square;

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, PI, SQRT_2};

use circular::Ginzburg;
use libm::{cos, log, sin, tan};
use pseudocylindrical::{SEAM, SEAM_GAP, ellipse_angle, mollweide};

use super::sphere::Vector;
use crate::base::geometry::Point;
use crate::plot::subplots::geo::resolve::{Perspective, Projection};

/// A projection with its parameters worked out.
#[derive(Debug, Clone, Copy)]
pub(super) struct Formula {
    projection: Projection,
    /// For a conic projection: the share of a turn that the unrolled cone fills, and a constant for its radii.
    cone: (f64, f64),
    perspective: Perspective,
}

impl Formula {
    /// `parallels`, in degrees, are where a conic projection's cone cuts the globe.
    pub(super) fn new(projection: Projection, parallels: [f64; 2], perspective: Perspective) -> Self {
        /// A cone that cuts the globe evenly about the equator is a cylinder; one this sharp draws the same.
        const SHARPEST: f64 = 1e-5;
        let [a, b] = parallels.map(|degrees| degrees.clamp(-89.999, 89.999).to_radians());
        let spread = match projection {
            _ if (a - b).abs() < 1e-9 => sin(a),
            Projection::ConicConformal => log(cos(a) / cos(b)) / (stretched(b) - stretched(a)),
            Projection::ConicEquidistant => (cos(a) - cos(b)) / (b - a),
            _ => sin(a).midpoint(sin(b)),
        };
        let spread = if spread.abs() < SHARPEST { SHARPEST } else { spread };
        let constant = match projection {
            Projection::ConicConformal => cos(a) * libm::exp(spread * stretched(a)) / spread,
            Projection::ConicEquidistant => cos(a) / spread + a,
            _ => cos(a) * cos(a) + 2.0 * spread * sin(a),
        };
        Self { projection, cone: (spread, constant), perspective }
    }

    pub(super) fn apply(&self, angles: Point) -> Point {
        use Projection::*;
        let (Point { x: lon, y: lat }, (spread, constant)) = (angles, self.cone);
        let squared = lat * lat;
        let on_cone = |radius: f64| (radius * sin(spread * lon), -radius * cos(spread * lon));
        Point::from(match self.projection {
            Equirectangular => (lon, lat),
            Mercator => (lon, stretched(lat)),
            // The globe comes to it rolled by a quarter turn.
            TransverseMercator => (stretched(lat), -lon),
            CylindricalStereographic => (lon, 2.0 * tan(lat / 2.0)),
            Miller => (lon, stretched(0.8 * lat) / 0.8),
            Patterson => (lon, lat * series(squared, &[1.0148, 0.0, 0.23185, -0.14499, 0.02406])),
            // True to scale at 38.58°, as in Plotly.
            CylindricalEqualArea => (lon * 0.781_738, sin(lat) / 0.781_738),

            Sinusoidal => (lon * cos(lat), lat),
            Kavrayskiy7 => (1.5 * lon * (1.0 / 3.0 - squared / (PI * PI)).sqrt(), lat),
            Wagner6 => (lon * (1.0 - 3.0 * squared / (PI * PI)).sqrt(), lat),
            Eckert1 => (lon * (1.0 - lat.abs() / PI), lat),
            Eckert2 => {
                let width = (4.0 - 3.0 * sin(lat.abs())).sqrt();
                (lon * width, (PI * (2.0 - width)).copysign(lat))
            }
            Eckert3 => (lon * (1.0 + (1.0 - 4.0 * squared / (PI * PI)).max(0.0).sqrt()) / 2.0, lat),
            Eckert5 => (lon * (1.0 + cos(lat)) / 2.0, lat),
            NaturalEarth => (
                lon * series(squared, &[0.8707, -0.131_979, -0.013_791, 0.0, 0.0, 0.003_971, -0.001_529]),
                lat * series(squared, &[1.007_226, 0.015_085, 0.0, -0.044_475, 0.028_874, -0.005_916]),
            ),
            NaturalEarth2 => (
                lon * series(squared, &[0.84719, -0.13063, 0.0, 0.0, 0.0, 0.0, -0.04515, 0.05494, -0.02326, 0.00331]),
                lat * series(squared, &[1.01183, 0.0, 0.0, 0.0, -0.02625, 0.01926, -0.00396]),
            ),
            Robinson => pseudocylindrical::robinson(lon, lat),
            EqualEarth => pseudocylindrical::equal_earth(lon, lat),
            Baker => pseudocylindrical::baker(lon, lat),
            Boggs => pseudocylindrical::boggs(lon, lat),
            Homolosine => pseudocylindrical::homolosine(lon, lat),
            Hyperelliptical => pseudocylindrical::hyperelliptical(lon, lat),
            Loximuthal => pseudocylindrical::loximuthal(lon, lat),
            Collignon => {
                let width = (1.0 - sin(lat)).sqrt();
                (lon * width, FRAC_PI_2 * (1.0 - width))
            }
            Craster => (lon * (2.0 * cos(lat / 1.5) - 1.0), PI * sin(lat / 3.0)),
            Fahey => {
                let (height, cos_35) = (tan(lat / 2.0), 0.819_152);
                (lon * cos_35 * (1.0 - height * height).max(0.0).sqrt(), (1.0 + cos_35) * height)
            }
            Foucaut => (lon * cos(lat) * (1.0 + cos(lat)) / PI, tan(lat / 2.0)),
            // Twice as wide as high.
            FoucautSinusoidal => (lon * cos(lat) / (1.0 + cos(lat)), (lat + sin(lat)) * PI / (2.0 * PI + 4.0)),
            Ginzburg8 => (
                lon * (1.0 - 0.162_388 * squared) * series(lon * lon, &[0.87, 0.0, -0.000_952_426]),
                lat * (1.0 + squared / 12.0),
            ),
            NellHammer => (lon * (1.0 + cos(lat)) / 2.0, 2.0 * (lat - tan(lat / 2.0))),
            FlatPolarParabolic => {
                let angle = libm::asin(7.0 / 54_f64.sqrt() * sin(lat));
                (6_f64.sqrt() * lon * (2.0 * cos(angle / 1.5) - 1.0), 9.0 * sin(angle / 3.0))
            }
            FlatPolarQuartic => {
                let area = |angle: f64| (sin(angle / 2.0) + sin(angle), cos(angle / 2.0) / 2.0 + cos(angle));
                let angle = solve((1.0 + FRAC_1_SQRT_2) * sin(lat), area);
                (lon * (1.0 + 2.0 * cos(angle) / cos(angle / 2.0)) / (3.0 * SQRT_2), 1.874_758 * sin(angle / 2.0))
            }
            FlatPolarSinusoidal => {
                let angle = solve((1.0 + FRAC_PI_4) * sin(lat), |angle| (angle / 2.0 + sin(angle), 0.5 + cos(angle)));
                (lon * (0.5 + cos(angle)) / 1.5, angle)
            }
            Eckert6 => {
                let angle = solve((1.0 + FRAC_PI_2) * sin(lat), |angle| (angle + sin(angle), 1.0 + cos(angle)));
                (lon * (1.0 + cos(angle)) / 2.0, angle)
            }
            Times => {
                let height = tan(lat / 2.0);
                let bend = sin(FRAC_PI_4 * height);
                (lon * (0.74482 - 0.34588 * bend * bend), 1.70711 * height)
            }
            Mollweide => mollweide(lon, lat),
            Bromley => {
                let angle = ellipse_angle(lat, PI);
                (lon * cos(angle), 4.0 / PI * sin(angle))
            }
            // Mollweide's ellipse, as far as 60° round.
            Wagner4 => {
                let angle = ellipse_angle(lat, 2.0 * PI / 3.0 + 0.75_f64.sqrt());
                (3_f64.sqrt() / PI * lon * cos(angle), sin(angle))
            }
            SinuMollweide if lat < -SEAM => (lon * cos(lat), lat - SEAM_GAP),
            SinuMollweide => mollweide(lon, lat),
            Eckert4 => {
                let area =
                    |angle: f64| (angle + sin(angle) * (cos(angle) + 2.0), 2.0 * cos(angle) * (1.0 + cos(angle)));
                let angle = solve((2.0 + FRAC_PI_2) * sin(lat), area);
                (lon * (1.0 + cos(angle)), PI * sin(angle))
            }

            Orthographic => azimuthal(angles, sin),
            Stereographic => azimuthal(angles, |distance| tan(distance / 2.0)),
            Gnomonic => azimuthal(angles, tan),
            AzimuthalEqualArea => azimuthal(angles, equal_area_radius),
            AzimuthalEquidistant => azimuthal(angles, |distance| distance),
            Airy => azimuthal(angles, airy_radius),
            Wiechel => wiechel(angles),
            Satellite => satellite(angles, self.perspective.distance, self.perspective.tilt.to_radians()),
            Bertin1953 => bertin(lon, lat),
            Hammer => widened(angles, equal_area_radius),
            Aitoff => widened(angles, |distance| distance),
            WinkelTripel => {
                let (x, y) = widened(angles, |distance| distance);
                (x.midpoint(lon / FRAC_PI_2), y.midpoint(lat))
            }

            Craig => (lon, sin(lat) * if lon == 0.0 { 1.0 } else { lon / tan(lon) }),
            Larrivee => (lon * (1.0 + cos(lat).max(0.0).sqrt()) / 2.0, lat / (cos(lat / 2.0) * cos(lon / 6.0))),
            Laskowski => {
                let wide = lon * lon;
                let x = series(squared, &[0.975_534, -0.119_161 - 0.014_305_9 * wide, -0.054_700_9]);
                let at_equator = series(wide, &[1.00384, 0.080_289_4, 0.000_199_025]);
                (lon * x, lat * series(squared, &[at_equator, 0.099_890_9 - 0.02855 * wide, -0.049_103_2]))
            }

            Polyconic => circular::polyconic(lon, lat),
            RectangularPolyconic => circular::rectangular_polyconic(lon, lat),
            Bonne => circular::bonne(lon, lat),
            Bottomley => circular::bottomley(lon, lat),
            Hill => circular::hill(lon, lat),
            Ginzburg4 => Ginzburg::IV.apply(lon, lat),
            Ginzburg5 => Ginzburg::V.apply(lon, lat),
            Ginzburg6 => Ginzburg::VI.apply(lon, lat),
            Ginzburg9 => Ginzburg::IX.apply(lon, lat),
            VanDerGrinten => circular::van_der_grinten(lon, lat, circular::towards_rim),
            // Its parallels meet the meridians at right angles, and those of the third are straight.
            VanDerGrinten2 => circular::van_der_grinten(lon, lat, |_, height| 2.0 * height / (1.0 - height * height)),
            VanDerGrinten3 => circular::van_der_grinten(lon, lat, |_, _| 0.0),
            VanDerGrinten4 => circular::van_der_grinten4(lon, lat),
            Nicolosi => circular::nicolosi(lon, lat),
            Lagrange => circular::lagrange(lon, lat),
            August => circular::august(lon, lat),
            Eisenlohr => circular::eisenlohr(lon, lat),

            Guyou => square::paired(angles, square::conformal),
            Gringorten => square::paired(angles, square::equal_area),
            PeirceQuincuncial => square::quincuncial(angles, square::conformal),
            GringortenQuincuncial => square::quincuncial(angles, square::equal_area),

            ConicConformal => on_cone(constant * libm::exp(-spread * stretched(lat))),
            ConicEquidistant => on_cone(constant - lat),
            ConicEqualArea | AlbersUsa => on_cone((constant - 2.0 * spread * sin(lat)).max(0.0).sqrt() / spread),
        })
    }
}

/// Mercator's height for a latitude. The poles are far off, not infinitely so.
fn stretched(lat: f64) -> f64 {
    const POLE: f64 = FRAC_PI_2 - 1e-6;
    log(tan(FRAC_PI_4 + lat.clamp(-POLE, POLE) / 2.0))
}

/// A polynomial, lowest power first.
fn series(x: f64, coefficients: &[f64]) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}

/// The angle within a quarter turn at which a rising function, given with its slope, reaches `target`.
fn solve(target: f64, function: impl Fn(f64) -> (f64, f64)) -> f64 {
    let mut angle = 0.0;
    for _ in 0..40 {
        let (value, slope) = function(angle);
        if (value - target).abs() < 1e-12 {
            break;
        }
        angle = (angle - (value - target) / slope).clamp(-FRAC_PI_2, FRAC_PI_2);
    }
    angle
}

/// The same within `range`, for a function whose slope is not at hand. By Ridders' method.
fn solve_within([mut low, mut high]: [f64; 2], target: f64, function: impl Fn(f64) -> f64) -> f64 {
    let (mut below, mut above) = (function(low) - target, function(high) - target);
    let close = 1e-10 * (above - below);
    for _ in 0..40 {
        if -below <= close || above <= close {
            break;
        }
        let middle = low.midpoint(high);
        let off = function(middle) - target;
        let guess = middle - (middle - low) * off / (off * off - below * above).sqrt();
        for (at, off) in [(middle, off), (guess, function(guess) - target)] {
            if off < 0.0 { (low, below) = (at, off) } else { (high, above) = (at, off) }
        }
    }
    if -below < above { low } else { high }
}

/// Keeps each point's bearing from the middle, and sets its radius by its angular distance.
fn azimuthal(angles: Point, radius: impl Fn(f64) -> f64) -> (f64, f64) {
    let Vector { x, y, z } = Vector::of(angles);
    let aside = (y * y + z * z).sqrt();
    let factor = if aside > 0.0 { radius(libm::atan2(aside, x)) / aside } else { 0.0 };
    (y * factor, z * factor)
}

fn equal_area_radius(distance: f64) -> f64 {
    2.0 * sin(distance / 2.0)
}

/// The whole globe squeezed into an azimuthal hemisphere, which is then drawn twice as wide.
fn widened(angles: Point, radius: impl Fn(f64) -> f64) -> (f64, f64) {
    let (x, y) = azimuthal(Point::new(angles.x / 2.0, angles.y), radius);
    (2.0 * x, y)
}

/// A view from `distance` radii above the globe's centre, on a plane that leans back by `tilt`.
fn satellite(angles: Point, distance: f64, tilt: f64) -> (f64, f64) {
    /// What lies beside or behind the camera goes far off, not to the other side.
    const NEAREST: f64 = 1e-3;
    let Vector { x, y, z } = Vector::of(angles);
    let (east, north) = (y / (distance - x), z / (distance - x));
    let depth = (north * sin(tilt) + cos(tilt)).max(NEAREST);
    (east * cos(tilt) / depth, north / depth)
}

/// Airy's radius, which has the least error within a hemisphere.
fn airy_radius(distance: f64) -> f64 {
    let slope = tan(distance / 2.0);
    libm::log1p(slope * slope) / slope + slope * LN_2
}

/// The azimuthal equal-area projection, with each circle turned by half its distance.
fn wiechel(angles: Point) -> (f64, f64) {
    let (x, y) = azimuthal(angles, equal_area_radius);
    let sin_turn = libm::hypot(x, y) / 2.0;
    let cos_turn = (1.0 - sin_turn * sin_turn).max(0.0).sqrt();
    (x * cos_turn + y * sin_turn, y * cos_turn - x * sin_turn)
}

/// Bertin drew his by hand. This is Rivière's fit to it: Hammer's, narrowed, with the Pacific pushed in and the corners out.
fn bertin(lon: f64, lat: f64) -> (f64, f64) {
    let push = (lon + lat + 1.4).min(0.0) * (lon - lat + 1.6) / 8.0;
    let (lon, lat) = (lon + push, lat - 0.8 * push * cos(lat));
    let (x, y) = widened(Point::new(lon, lat), equal_area_radius);
    let (x, swell) = (0.84 * x, (1.0 - cos(lon * lat)) / 12.0);
    if y < 0.0 { (x * (1.0 + swell), y) } else { (x, y * (1.0 + swell * x * x / 1.5)) }
}

#[cfg(test)]
mod tests;
