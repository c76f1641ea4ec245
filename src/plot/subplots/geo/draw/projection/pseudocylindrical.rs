//! Projections with straight parallels whose formulas take more than a line.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2};
use std::sync::LazyLock;

use libm::{cos, log, sin, tan};

use super::{series, solve, stretched};

/// The angle round an ellipse at which a parallel has its share of the area. `whole` is the pole's: π for all the ellipse.
pub(super) fn ellipse_angle(lat: f64, whole: f64) -> f64 {
    solve(whole * sin(lat), |angle| (2.0 * angle + sin(2.0 * angle), 2.0 + 2.0 * cos(2.0 * angle)))
}

pub(super) fn mollweide(lon: f64, lat: f64) -> (f64, f64) {
    let angle = ellipse_angle(lat, PI);
    (2.0 * SQRT_2 / PI * lon * cos(angle), SQRT_2 * sin(angle))
}

/// Where the parallels of Mollweide's and the sinusoidal projection are equally long, and Goode joins them: 40°44′12″.
pub(super) const SEAM: f64 = 0.710_988_959_620_756_7;

/// How much further from the equator Mollweide has that parallel.
pub(super) const SEAM_GAP: f64 = 0.052_803_527_454_2;

pub(super) fn homolosine(lon: f64, lat: f64) -> (f64, f64) {
    if lat.abs() <= SEAM {
        return (lon * cos(lat), lat);
    }
    let (x, y) = mollweide(lon, lat);
    (x, y - SEAM_GAP.copysign(lat))
}

/// The mean of the same two in height, with widths that keep areas.
pub(super) fn boggs(lon: f64, lat: f64) -> (f64, f64) {
    const STRETCH: f64 = 2.00276;
    let angle = ellipse_angle(lat, PI);
    (STRETCH * lon / (1.0 / cos(lat) + 1.11072 / cos(angle)), (lat + SQRT_2 * sin(angle)) / STRETCH)
}

/// Mercator's up to 45°, and then closing in to the poles.
pub(super) fn baker(lon: f64, lat: f64) -> (f64, f64) {
    let north = lat.abs();
    if north < FRAC_PI_4 {
        return (lon, stretched(lat));
    }
    let height = 2.0 * SQRT_2 * (north - FRAC_PI_4) - log(tan(north / 2.0));
    (lon * cos(lat) * (2.0 * SQRT_2 - 1.0 / sin(north)), height.copysign(lat))
}

/// Rhumb lines from 40° north on the central meridian are straight and true to scale.
pub(super) fn loximuthal(lon: f64, lat: f64) -> (f64, f64) {
    const ORIGIN: f64 = 40.0 * PI / 180.0;
    let width = match lat - ORIGIN {
        _ if lat.abs() > FRAC_PI_2 - 1e-6 => 0.0,
        rise if rise.abs() < 1e-6 => cos(ORIGIN),
        rise => rise / (stretched(lat) - stretched(ORIGIN)),
    };
    (lon * width, lat)
}

pub(super) fn equal_earth(lon: f64, lat: f64) -> (f64, f64) {
    const HEIGHT: [f64; 5] = [1.340_264, -0.081_106, 0.0, 0.000_893, 0.003_796];
    let sin_60 = 0.75_f64.sqrt();
    let angle = libm::asin(sin_60 * sin(lat));
    let slope: [f64; 5] = std::array::from_fn(|i| HEIGHT[i] * (2 * i + 1) as f64);
    (lon * cos(angle) / (sin_60 * series(angle * angle, &slope)), angle * series(angle * angle, &HEIGHT))
}

/// Tobler's: equal areas within a superellipse of the power 2.5, twice as wide as high.
pub(super) fn hyperelliptical(lon: f64, lat: f64) -> (f64, f64) {
    const STRIPS: usize = 1024;
    fn width(height: f64) -> f64 {
        libm::pow((1.0 - libm::pow(height, 2.5)).max(0.0), 0.4)
    }
    /// The area below each of evenly spaced heights. Its integral has no closed form.
    static AREAS: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let mut areas = vec![0.0];
        for strip in 0..STRIPS {
            areas.push(areas[strip] + width((strip as f64 + 0.5) / STRIPS as f64));
        }
        areas
    });
    let area = AREAS[STRIPS] * sin(lat).abs();
    let strip = AREAS.partition_point(|below| *below < area).clamp(1, STRIPS) - 1;
    let height = (strip as f64 + (area - AREAS[strip]) / (AREAS[strip + 1] - AREAS[strip])) / STRIPS as f64;
    (lon * width(height), (FRAC_PI_2 * height).copysign(lat))
}

/// Robinson gave a table, not a formula: the length and height of every fifth parallel.
pub(super) fn robinson(lon: f64, lat: f64) -> (f64, f64) {
    const LENGTHS: [f64; 19] = [
        1.0, 0.9986, 0.9954, 0.99, 0.9822, 0.973, 0.96, 0.9427, 0.9216, 0.8962, 0.8679, 0.835, 0.7986, 0.7597, 0.7186,
        0.6732, 0.6213, 0.5722, 0.5322,
    ];
    const HEIGHTS: [f64; 19] = [
        0.0, 0.062, 0.124, 0.186, 0.248, 0.31, 0.372, 0.434, 0.4958, 0.5571, 0.6176, 0.6769, 0.7346, 0.7903, 0.8435,
        0.8936, 0.9394, 0.9761, 1.0,
    ];
    let row = lat.abs().to_degrees().min(90.0) / 5.0;
    let middle = (row as usize).clamp(1, LENGTHS.len() - 2);
    let offset = row - middle as f64;
    let parabola = |table: &[f64; 19]| {
        let [before, at, after] = [middle - 1, middle, middle + 1].map(|i| table[i]);
        series(offset, &[at, (after - before) / 2.0, (after + before) / 2.0 - at])
    };
    (0.8487 * lon * parabola(&LENGTHS), 1.3523 * parabola(&HEIGHTS).copysign(lat))
}
