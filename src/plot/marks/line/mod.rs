//! The path of a line through points on the canvas: straight, in steps, or as a spline.

mod cull;
mod decimate;
pub(crate) mod spline;

use crate::base::geometry::{BezPath, PathEl, Point, Rect};
use crate::figure::{Dimension, LineShape};
pub(crate) use cull::culled;
use decimate::Thinner;

/// A line of up to this many points keeps them all.
const FEW_POINTS: usize = 2000;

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
    let Some(view) = route.view.filter(|_| count > FEW_POINTS) else {
        let mut path = BezPath::with_capacity(count);
        trace(count, point, route, |element| path.push(element));
        return path;
    };
    let has_steps = !matches!(route.shape, LineShape::Linear | LineShape::Spline);
    let mut thinner = Thinner::new(heading(count, &point), has_steps, view);
    match route.shape {
        LineShape::Linear => thinner.polyline((0..count).map(point), route.connects_gaps),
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
