//! Centripetal Catmull-Rom splines, which Plotly's smooth lines are.

use crate::base::geometry::{PathEl, Point, Vec2};

/// Emits the curve through `knots`. It is closed when the first and the last are the same.
pub(crate) fn through(knots: &[Point], smoothing: f64, emit: &mut impl FnMut(PathEl)) {
    let is_closed = knots.len() > 1 && knots.first() == knots.last();
    let knots = if is_closed { &knots[1..] } else { knots };
    let Some(&start) = knots.first() else { return };
    let count = knots.len();
    let handles_at = |index: usize| {
        let at = |index: usize| knots[if index < count { index } else { index - count }];
        handles([at(index + count - 1), knots[index], at(index + 1)], smoothing)
    };
    emit(PathEl::MoveTo(start));
    if count < 3 {
        knots[1..].iter().for_each(|knot| emit(PathEl::LineTo(*knot)));
    } else {
        // The ends of an open curve have no handles.
        let mut leaving = is_closed.then(|| handles_at(0).1);
        for index in (1..count).chain(is_closed.then_some(0)) {
            let next = (is_closed || index + 1 < count).then(|| handles_at(index));
            emit(match (leaving, next) {
                (Some(leaving), Some((arriving, _))) => PathEl::CurveTo(leaving, arriving, knots[index]),
                (Some(only), None) | (None, Some((only, _))) => PathEl::QuadTo(only, knots[index]),
                (None, None) => PathEl::LineTo(knots[index]),
            });
            leaving = next.map(|(_, leaving)| leaving);
        }
    }
    if is_closed {
        emit(PathEl::ClosePath);
    }
}

/// The control points before and after a knot. Its parameter steps are the square roots of the chords' lengths.
pub(crate) fn handles([before, knot, after]: [Point; 3], smoothing: f64) -> (Point, Point) {
    let (arriving, leaving) = (knot - before, after - knot);
    let step = |chord: Vec2| chord.hypot2().sqrt().sqrt();
    let (step_in, step_out) = (step(arriving), step(leaving));
    let velocity = (arriving * (step_out / step_in) + leaving * (step_in / step_out)) / (step_in + step_out);
    let third = if velocity.is_finite() { velocity * (smoothing / 3.0) } else { Vec2::ZERO };
    (knot - third * step_in, knot + third * step_out)
}
