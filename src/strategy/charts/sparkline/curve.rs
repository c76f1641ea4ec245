//! The smooth curves that Plotly lacks, as sampled points.

use kurbo::{CubicBez, ParamCurve};

use super::super::prelude::*;
use crate::base::geometry::{Point, Vec2};

/// The samples from one point to the next, while the whole curve stays within about [`MOST_SAMPLES`].
const STEPS: usize = 12;
const MOST_SAMPLES: usize = 1200;

choices! {
    /// How a sparkline runs from one point to the next.
    pub enum Curve {
        /// Straight.
        Linear = "linear",
        /// Smoothly through each point. It may swing past the highest and the lowest.
        Cardinal = "cardinal",
        /// Smoothly near the points, and through only the first and the last.
        Basis = "basis",
        /// Smoothly through each point, and never past it.
        Monotone = "monotone",
    }
}

impl Curve {
    /// The curve over `points`, whose x rises, unless it is just the straight lines between them.
    pub(super) fn sampled(self, points: &[Point]) -> Option<Vec<Point>> {
        let pieces = match self {
            _ if points.len() < 3 => return None,
            Self::Linear => return None,
            Self::Cardinal => cardinal(points),
            Self::Basis => basis(points),
            Self::Monotone => monotone(points),
        };
        let steps = (MOST_SAMPLES / points.len()).clamp(1, STEPS);
        let samples =
            pieces.iter().flat_map(|piece| (0..steps).map(move |step| piece.eval(step as f64 / steps as f64)));
        Some(samples.chain(points.last().copied()).collect())
    }
}

/// Catmull and Rom's spline: at each point it runs parallel to the line between the two neighbours.
fn cardinal(points: &[Point]) -> Vec<CubicBez> {
    let handle = |at: usize| match (at.checked_sub(1), points.get(at + 1)) {
        (Some(before), Some(after)) => (*after - points[before]) / 6.0,
        _ => Vec2::ZERO,
    };
    let piece =
        |at: usize| CubicBez::new(points[at], points[at] + handle(at), points[at + 1] - handle(at + 1), points[at + 1]);
    (0..points.len() - 1).map(piece).collect()
}

/// A uniform cubic B-spline. Each end counts three times, which pins the curve to it.
fn basis(points: &[Point]) -> Vec<CubicBez> {
    let control = |at: usize| points[at.saturating_sub(2).min(points.len() - 1)];
    let third = |from: usize, towards: usize| control(from).lerp(control(towards), 1.0 / 3.0);
    let knot = |at: usize| third(at, at - 1).midpoint(third(at, at + 1));
    (1..=points.len() + 1)
        .map(|at| CubicBez::new(knot(at), third(at, at + 1), third(at + 1, at), knot(at + 1)))
        .collect()
}

/// Steffen's method (1990): the slope of the parabola through three points, limited so that no piece overshoots.
fn monotone(points: &[Point]) -> Vec<CubicBez> {
    let runs: Vec<Vec2> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let secant = |run: Vec2| run.y / run.x;
    let inner = runs.windows(2).map(|pair| {
        let (before, after) = (secant(pair[0]), secant(pair[1]));
        let parabola = (before * pair[1].x + after * pair[0].x) / (pair[0].x + pair[1].x);
        let limit = 2.0 * before.abs().min(after.abs());
        if before * after > 0.0 { parabola.clamp(-limit, limit) } else { 0.0 }
    });
    let mut slopes: Vec<f64> = inner.collect();
    let at_end = |run: Vec2, neighbour: f64| (3.0 * secant(run) - neighbour) / 2.0;
    slopes.push(at_end(runs[runs.len() - 1], slopes[slopes.len() - 1]));
    slopes.insert(0, at_end(runs[0], slopes[0]));
    let piece = |at: usize| {
        let handle = |slope: f64| Vec2::new(1.0, slope) * (runs[at].x / 3.0);
        CubicBez::new(
            points[at],
            points[at] + handle(slopes[at]),
            points[at + 1] - handle(slopes[at + 1]),
            points[at + 1],
        )
    };
    (0..runs.len()).map(piece).collect()
}
