//! A sector of a ring. Angles are radians clockwise from 12 o'clock.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::base::geometry::{BezPath, Point, Vec2, append_arc};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Wedge {
    pub center: Point,
    pub inner: f64,
    pub outer: f64,
    /// Either may be the larger.
    pub start: f64,
    pub end: f64,
}

impl Wedge {
    pub(crate) fn middle(&self) -> f64 {
        self.start.midpoint(self.end)
    }

    /// From the centre to the rim.
    pub(crate) fn spoke(&self, angle: f64) -> Vec2 {
        let (sin, cos) = libm::sincos(angle);
        Vec2::new(sin, -cos) * self.outer
    }

    pub(super) fn is_whole(&self) -> bool {
        (self.end - self.start).abs() > TAU - 1e-9
    }

    pub(crate) fn outline(&self) -> BezPath {
        let mut path = BezPath::new();
        for (radius, from, to) in [(self.outer, self.start, self.end), (self.inner, self.end, self.start)] {
            let corner = self.center + Self { outer: radius, ..*self }.spoke(from);
            // A whole ring has no seam.
            if path.elements().is_empty() || (self.is_whole() && radius > 0.0) {
                path.move_to(corner);
            } else if !self.is_whole() {
                path.line_to(corner);
            }
            if radius > 0.0 {
                append_arc(&mut path, self.center, Vec2::new(radius, radius), from - FRAC_PI_2, to - from);
                if self.is_whole() {
                    path.close_path();
                }
            }
        }
        if !self.is_whole() {
            path.close_path();
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use kurbo::Shape;

    use super::*;

    fn wedge(inner: f64, outer: f64, start: f64, end: f64) -> Wedge {
        Wedge { center: Point::new(200.0, 160.0), inner, outer, start: start.to_radians(), end: end.to_radians() }
    }

    #[test]
    fn outlines_have_the_areas_of_their_sectors() {
        for (inner, start, end) in [(0.0, 0.0, 90.0), (5.0, 40.0, -200.0), (0.0, 0.0, 360.0), (5.0, 30.0, 390.0)] {
            let expected = PI * (100.0 - inner * inner) * f64::abs(end - start) / 360.0;
            assert!((wedge(inner, 10.0, start, end).outline().area().abs() - expected).abs() < 0.2);
        }
    }
}
