//! Projections that put a hemisphere in a square, and the two ways to make a world of such squares.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, SQRT_2};

use libm::{cos, sin};

use super::super::sphere::Vector;
use super::solve_within;
use crate::base::geometry::Point;

/// Takes the hemisphere that faces the viewer to the square from -1 to 1, with the poles in the middle of two sides.
type Square = fn(Vector) -> (f64, f64);

/// The western and the eastern hemisphere, side by side.
pub(super) fn paired(angles: Point, square: Square) -> (f64, f64) {
    let side = if angles.x > 0.0 { 1.0 } else { -1.0 };
    let (x, y) = square(Vector::of(Point::new(angles.x - side * FRAC_PI_2, angles.y)));
    (x + side, y)
}

/// The near hemisphere stands on a corner, and the quarters of the far one are folded out over its sides.
pub(super) fn quincuncial(angles: Point, square: Square) -> (f64, f64) {
    let place = Vector::of(angles);
    let (mut x, mut y) = square(Vector { x: place.x.abs(), ..place });
    if place.x < 0.0 {
        let outer = if x.abs() > y.abs() { &mut x } else { &mut y };
        *outer = 2_f64.copysign(*outer) - *outer;
    }
    (x - y, x + y)
}

/// Guyou's and Peirce's. The distances to two corners give elliptic coordinates, whose integrals are x and y.
pub(super) fn conformal(place: Vector) -> (f64, f64) {
    let distance = |north: f64| libm::acos(((place.y + north) * FRAC_1_SQRT_2).clamp(-1.0, 1.0));
    let (to_lower, to_upper) = (distance(-place.z), distance(place.z));
    (elliptic(SQRT_2 * cos(to_lower.midpoint(to_upper))), elliptic(SQRT_2 * sin((to_lower - to_upper) / 2.0)))
}

/// The elliptic integral of the first kind for the modulus √½, up to the angle with this sine, as a share of the
/// complete one. By Carlson's duplication, each round of which brings the three terms four times closer.
fn elliptic(sine: f64) -> f64 {
    const COMPLETE: f64 = 1.854_074_677_301_372;
    let sine = sine.clamp(-1.0, 1.0);
    let mut terms = [1.0 - sine * sine, 1.0 - sine * sine / 2.0, 1.0];
    for _ in 0..10 {
        let [a, b, c] = terms.map(f64::sqrt);
        terms = terms.map(|term| (term + a * b + b * c + c * a) / 4.0);
    }
    sine / (terms.iter().sum::<f64>() / 3.0).sqrt() / COMPLETE
}

/// Gringorten's. Circles round the middle become four arcs of ellipses, which flatten into the sides of the square.
pub(super) fn equal_area(place: Vector) -> (f64, f64) {
    // One eighth is worked out, and the others are its mirror images.
    let (across, out) = (place.y.abs().min(place.z.abs()), place.y.abs().max(place.z.abs()));
    let distance = libm::atan2(libm::hypot(across, out), place.x);
    if distance < 1e-9 {
        return (0.0, 0.0);
    }
    // The strip between two neighbouring arcs is shared out as the ring between their circles is.
    let step = 1e-4 * distance;
    let [inner, arc, outer] = [distance - step, distance, distance + step].map(Arch::new);
    let strip = |to: f64| outer.area(to) - inner.area(to);
    let across = solve_within([0.0, arc.end], strip(arc.end) * libm::atan2(across, out) / FRAC_PI_4, strip);
    let (x, y) =
        if place.y.abs() < place.z.abs() { (across, arc.height(across)) } else { (arc.height(across), across) };
    (x.copysign(place.y), y.copysign(place.z))
}

/// Half of one of Gringorten's arcs, from an axis of the square to its diagonal.
struct Arch {
    /// Where it meets the diagonal.
    end: f64,
    /// The height of its ellipse's centre, half its width, and its height over its width.
    base: f64,
    radius: f64,
    roundness: f64,
}

impl Arch {
    /// The one that encloses as much of the square as the circle at `distance` does of the hemisphere.
    fn new(distance: f64) -> Self {
        let roundness = cos(distance) * cos(distance);
        let squared = roundness * roundness;
        let unit = Self { end: 1.0, base: 1.0 - squared, radius: (1.0 + squared).sqrt(), roundness };
        let end = sin(distance / 2.0) / (unit.area(1.0) - 0.5).sqrt();
        Self { end, base: unit.base * end, radius: unit.radius * end, roundness }
    }

    fn height(&self, at: f64) -> f64 {
        self.base + self.roundness * (self.radius * self.radius - at * at).max(0.0).sqrt()
    }

    /// Under it, from the axis on.
    fn area(&self, to: f64) -> f64 {
        let sector = self.radius * self.radius * libm::asin((to / self.radius).min(1.0));
        (to * (self.base + self.height(to)) + self.roundness * sector) / 2.0
    }
}
