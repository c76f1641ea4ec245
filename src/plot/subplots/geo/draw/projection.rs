//! The formulas that flatten the globe: from an angular point to the plane, x east and y north, at any scale.
//! Coefficients are those that each projection's author published.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};

use libm::{cos, log, sin, tan};

use super::sphere::Vector;
use crate::base::geometry::Point;
use crate::plot::subplots::geo::resolve::Projection;

/// A projection with its parameters worked out.
#[derive(Debug, Clone, Copy)]
pub(super) struct Formula {
    projection: Projection,
    /// For a conic projection: the share of a turn that the unrolled cone fills, and a constant for its radii.
    cone: (f64, f64),
}

impl Formula {
    /// `parallels`, in degrees, are where a conic projection's cone cuts the globe.
    pub(super) fn new(projection: Projection, parallels: [f64; 2]) -> Self {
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
        Self { projection, cone: (spread, constant) }
    }

    pub(super) fn apply(&self, angles: Point) -> Point {
        use Projection::*;
        let (Point { x: lon, y: lat }, (spread, constant)) = (angles, self.cone);
        let squared = lat * lat;
        let on_cone = |radius: f64| (radius * sin(spread * lon), -radius * cos(spread * lon));
        Point::from(match self.projection {
            Equirectangular => (lon, lat),
            Mercator => (lon, stretched(lat)),
            Miller => (lon, stretched(0.8 * lat) / 0.8),
            Patterson => (lon, lat * series(squared, &[1.0148, 0.0, 0.23185, -0.14499, 0.02406])),
            // True to scale at 38.58°, as in Plotly.
            CylindricalEqualArea => (lon * 0.781_738, sin(lat) / 0.781_738),

            Sinusoidal => (lon * cos(lat), lat),
            Kavrayskiy7 => (1.5 * lon * (1.0 / 3.0 - squared / (PI * PI)).sqrt(), lat),
            Wagner6 => (lon * (1.0 - 3.0 * squared / (PI * PI)).sqrt(), lat),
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
            Robinson => robinson(lon, lat),
            EqualEarth => equal_earth(lon, lat),
            Times => {
                let height = tan(lat / 2.0);
                let bend = sin(FRAC_PI_4 * height);
                (lon * (0.74482 - 0.34588 * bend * bend), 1.70711 * height)
            }
            Mollweide => {
                let angle =
                    solve(PI * sin(lat), |angle| (2.0 * angle + sin(2.0 * angle), 2.0 + 2.0 * cos(2.0 * angle)));
                (2.0 * SQRT_2 / PI * lon * cos(angle), SQRT_2 * sin(angle))
            }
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
            Hammer => widened(angles, equal_area_radius),
            Aitoff => widened(angles, |distance| distance),
            WinkelTripel => {
                let (x, y) = widened(angles, |distance| distance);
                (x.midpoint(lon / FRAC_PI_2), y.midpoint(lat))
            }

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

fn equal_earth(lon: f64, lat: f64) -> (f64, f64) {
    const HEIGHT: [f64; 5] = [1.340_264, -0.081_106, 0.0, 0.000_893, 0.003_796];
    let sin_60 = 0.75_f64.sqrt();
    let angle = libm::asin(sin_60 * sin(lat));
    let slope: [f64; 5] = std::array::from_fn(|i| HEIGHT[i] * (2 * i + 1) as f64);
    (lon * cos(angle) / (sin_60 * series(angle * angle, &slope)), angle * series(angle * angle, &HEIGHT))
}

/// Robinson gave a table, not a formula: the length and height of every fifth parallel.
fn robinson(lon: f64, lat: f64) -> (f64, f64) {
    const LENGTHS: [f64; 19] = [
        1.0, 0.9986, 0.9954, 0.99, 0.9822, 0.973, 0.96, 0.9427, 0.9216, 0.8962, 0.8679, 0.835, 0.7986, 0.7597, 0.7186,
        0.6732, 0.6213, 0.5722, 0.5322,
    ];
    const HEIGHTS: [f64; 19] = [
        0.0, 0.062, 0.124, 0.186, 0.248, 0.31, 0.372, 0.434, 0.4958, 0.5571, 0.6176, 0.6769, 0.7346, 0.7903, 0.8435,
        0.8936, 0.9394, 0.9761, 1.0,
    ];
    let row = lat.abs().to_degrees() / 5.0;
    let middle = (row as usize).clamp(1, LENGTHS.len() - 2);
    let offset = row - middle as f64;
    let parabola = |table: &[f64; 19]| {
        let [before, at, after] = [middle - 1, middle, middle + 1].map(|i| table[i]);
        series(offset, &[at, (after - before) / 2.0, (after + before) / 2.0 - at])
    };
    (0.8487 * lon * parabola(&LENGTHS), 1.3523 * parabola(&HEIGHTS).copysign(lat))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn apply(projection: Projection, parallels: [f64; 2], lon: f64, lat: f64) -> Point {
        Formula::new(projection, parallels).apply(Point::new(lon.to_radians(), lat.to_radians()))
    }

    /// The area of a small patch on the map over its area on the globe.
    fn swelling(projection: Projection, lon: f64, lat: f64) -> f64 {
        let at = |east: f64, north: f64| apply(projection, [20.0, 50.0], lon + east, lat + north);
        (at(1e-3, 0.0) - at(0.0, 0.0)).cross(at(0.0, 1e-3) - at(0.0, 0.0)) / cos(lat.to_radians())
    }

    #[test]
    fn equal_area_projections_keep_areas() {
        use Projection::*;
        for projection in [
            AzimuthalEqualArea,
            ConicEqualArea,
            CylindricalEqualArea,
            Eckert4,
            EqualEarth,
            Hammer,
            Mollweide,
            Sinusoidal,
        ] {
            let ratio = swelling(projection, 120.0, -70.0) / swelling(projection, 10.0, 5.0);
            assert!((ratio - 1.0).abs() < 1e-3, "{projection:?}: {ratio}");
        }
    }

    #[test]
    fn cones_are_true_to_scale_on_their_parallels() {
        for projection in [Projection::ConicConformal, Projection::ConicEqualArea, Projection::ConicEquidistant] {
            for parallels in [[20.0, 50.0], [-40.0, -40.0], [-30.0, 30.0]] {
                let at = |lon| apply(projection, parallels, lon, parallels[1]);
                let scale = at(0.0).distance(at(0.01)) / (0.01_f64.to_radians() * cos(parallels[1].to_radians()));
                assert!((scale - 1.0).abs() < 1e-3, "{projection:?} {parallels:?}: {scale}");
            }
        }
    }

    #[test]
    fn worlds_have_their_published_proportions() {
        use Projection::*;
        for (projection, ratio) in [(Robinson, 0.5072), (NaturalEarth, 0.52), (Kavrayskiy7, 0.5774), (Mollweide, 0.5)] {
            let ours = apply(projection, [0.0; 2], 0.0, 90.0).y / apply(projection, [0.0; 2], 180.0, 0.0).x;
            assert!((ours - ratio).abs() < 1e-3, "{projection:?}: {ours}");
        }
    }
}
