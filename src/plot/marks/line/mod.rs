//! The path of a line through points on the canvas: straight, in steps, or as a spline.

mod cull;
mod decimate;
pub(crate) mod spline;

use crate::base::geometry::{BezPath, PathEl, Point, Rect};
use crate::base::statistics::{greater, lesser};
use crate::figure::{Dimension, LineShape};
pub(crate) use cull::culled;
use decimate::Thinner;

/// A line of up to this many points keeps them all.
const FEW_POINTS: usize = 2000;

/// The points of a dense line that are passed over at once.
const STRETCH: usize = 8;

/// How points are joined.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Route {
    pub shape: LineShape,
    pub smoothing: f64,
    pub connects_gaps: bool,
    /// `None` keeps every point of a long line too.
    pub view: Option<View>,
}

/// What can be seen of a line, and so what it can do without.
#[derive(Debug, Clone, Copy)]
pub(crate) struct View {
    pub window: Rect,
    pub line_width: f64,
}

/// The line through `count` points, with a subpath for each stretch between gaps. A point that is not finite is a gap.
pub(crate) fn path(count: usize, point: impl Fn(usize) -> Point, route: Route) -> BezPath {
    path_in_stretches(count, point, |_| None, route)
}

/// The same, but quicker, for coordinates whose pixels `across` and `up` are each a linear function.
pub(crate) fn even_path(
    (x, y): (&[f64], &[f64]),
    across: impl Fn(f64) -> f64,
    up: impl Fn(f64) -> f64,
    route: Route,
) -> BezPath {
    let bounds = |start: usize| {
        let ([x0, x1], [y0, y1]) = (ends(x, start)?.map(&across), ends(y, start)?.map(&up));
        Some(Rect::new(lesser(x0, x1), lesser(y0, y1), greater(x0, x1), greater(y0, y1)))
    };
    path_in_stretches(x.len(), |at| Point::new(across(x[at]), up(y[at])), bounds, route)
}

/// The least and the greatest of the stretch of values from `start`, if it is whole and has no gap.
#[inline(always)]
fn ends(values: &[f64], start: usize) -> Option<[f64; 2]> {
    let [a, b, c, d, e, f, g, h] = *values.get(start..)?.first_chunk::<STRETCH>()?;
    // In this order, it compiles to vector code.
    let all = |of: fn(f64, f64) -> f64| of(of(of(a, e), of(c, g)), of(of(b, f), of(d, h)));
    all(|one, other| one + other).is_finite().then(|| [all(lesser), all(greater)])
}

/// `bounds` holds the stretch of points from an index on, if that is known.
fn path_in_stretches(
    count: usize,
    point: impl Fn(usize) -> Point,
    bounds: impl Fn(usize) -> Option<Rect>,
    route: Route,
) -> BezPath {
    let Some(view) = route.view.filter(|_| count > FEW_POINTS) else {
        let mut path = BezPath::with_capacity(count);
        trace(count, point, route, |element| path.push(element));
        return path;
    };
    let has_steps = !matches!(route.shape, LineShape::Linear | LineShape::Spline);
    let mut thinner = Thinner::new(heading(count, &point), has_steps, view);
    match route.shape {
        LineShape::Linear => thinner.polyline(count, point, bounds, route.connects_gaps),
        _ => trace(count, point, route, |element| thinner.push(element)),
    }
    thinner.finish()
}

/// The dimension in which the line travels less, judged from some of its points: the one that it advances along.
fn heading(count: usize, point: impl Fn(usize) -> Point) -> Dimension {
    let steps = (1..count).step_by(count / FEW_POINTS).map(|index| point(index) - point(index - 1));
    let backtracking = |part: fn(kurbo::Vec2) -> f64| {
        let parts = steps.clone().filter(|step| step.is_finite()).map(part);
        let (travel, advance) = parts.fold((0.0, 0.0), |(travel, advance), part| (travel + part.abs(), advance + part));
        travel - f64::abs(advance)
    };
    if backtracking(|step| step.y) < backtracking(|step| step.x) { Dimension::Y } else { Dimension::X }
}

fn trace(count: usize, point: impl Fn(usize) -> Point, route: Route, mut emit: impl FnMut(PathEl)) {
    let mut pen: Option<Point> = None;
    let mut knots = Vec::new();
    for to in (0..count).map(point) {
        if !to.is_finite() {
            if !route.connects_gaps {
                spline::through(&knots, route.smoothing, &mut emit);
                knots.clear();
                pen = None;
            }
            continue;
        }
        match (route.shape, pen.replace(to)) {
            (LineShape::Spline, _) => knots.push(to),
            (_, None) => emit(PathEl::MoveTo(to)),
            (LineShape::Linear, _) => emit(PathEl::LineTo(to)),
            (steps, Some(from)) => {
                let middle = from.midpoint(to);
                let corners: &[(f64, f64)] = match steps {
                    LineShape::Hv => &[(to.x, from.y)],
                    LineShape::Vh => &[(from.x, to.y)],
                    LineShape::Hvh => &[(middle.x, from.y), (middle.x, to.y)],
                    _ => &[(from.x, middle.y), (to.x, middle.y)],
                };
                corners.iter().for_each(|&corner| emit(PathEl::LineTo(corner.into())));
                emit(PathEl::LineTo(to));
            }
        }
    }
    spline::through(&knots, route.smoothing, &mut emit);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn svg(shape: LineShape, connects_gaps: bool, points: &[(f64, f64)]) -> String {
        path(points.len(), |index| points[index].into(), Route { shape, smoothing: 1.0, connects_gaps, view: None })
            .to_svg()
    }

    #[test]
    fn steps_turn_where_their_names_say() {
        let points = [(0.0, 0.0), (4.0, 2.0)];
        assert_eq!(svg(LineShape::Hv, false, &points), "M0,0 L4,0 L4,2");
        assert_eq!(svg(LineShape::Vh, false, &points), "M0,0 L0,2 L4,2");
        assert_eq!(svg(LineShape::Hvh, false, &points), "M0,0 L2,0 L2,2 L4,2");
        assert_eq!(svg(LineShape::Vhv, false, &points), "M0,0 L0,1 L4,1 L4,2");
    }

    #[test]
    fn passing_over_stretches_changes_no_line() {
        let steps: Vec<f64> = (0..40_000).map(f64::from).collect();
        // Whole numbers, so that extremes tie.
        let mut values: Vec<f64> = steps.iter().map(|at| (9.0 * libm::sin(at * at / 1e6)).round()).collect();
        (values[777], values[20_001]) = (f64::NAN, f64::INFINITY);
        let view = Some(View { window: Rect::new(-50.0, -50.0, 50.0, 50.0), line_width: 2.0 });
        let route = Route { shape: LineShape::Linear, smoothing: 1.0, connects_gaps: false, view };
        for (x, y, [wide, high]) in [(&steps, &values, [1e-3, -2.0]), (&values, &steps, [2.0, -1e-3])] {
            let expected = path(x.len(), |at| Point::new(x[at] * wide, y[at] * high), route);
            assert_eq!(even_path((x, y), |x| x * wide, |y| y * high, route), expected);
        }
    }

    #[test]
    fn a_gap_breaks_the_line_unless_gaps_are_connected() {
        let points = [(0.0, 0.0), (1.0, 1.0), (2.0, f64::NAN), (3.0, 1.0), (4.0, 0.0)];
        assert_eq!(svg(LineShape::Linear, false, &points), "M0,0 L1,1 M3,1 L4,0");
        assert_eq!(svg(LineShape::Linear, true, &points), "M0,0 L1,1 L3,1 L4,0");
    }

    #[test]
    fn a_spline_is_level_at_a_symmetric_peak_and_closes_when_its_ends_meet() {
        assert_eq!(
            svg(LineShape::Spline, false, &[(0.0, 0.0), (15.0, 20.0), (30.0, 0.0)]),
            "M0,0 Q10,20 15,20 Q20,20 30,0"
        );
        let ring = svg(LineShape::Spline, false, &[(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0), (0.0, 0.0)]);
        assert!(ring.matches('C').count() == 4 && ring.ends_with('Z'), "{ring}");
    }
}
