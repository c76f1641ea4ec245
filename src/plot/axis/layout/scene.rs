//! The range and the ticks of a 3D scene's axis.

use super::range::{limited, usable, with_options};
use super::ticks::TickSet;
use super::{Scale, Tick};
use crate::figure::RangeMode;
use crate::locale::format::date::DAY;
use crate::plot::axis::resolve::{Axis, AxisKind};

/// Plotly pads an automatic range by this share of the marks' extent, at each end.
const AUTORANGE_PAD: f64 = 1.0 / 32.0;

/// Listed ticks have the digits that they would have on an axis of this many pixels.
const NOMINAL_LENGTH: f64 = 400.0;

/// The linear values at its start and at its end, which differ. The marks reach from `low` to `high`; there are none if
/// those are out of order.
pub(crate) fn range(axis: &Axis, [mut low, mut high]: [f64; 2]) -> [f64; 2] {
    let given = axis.range.given.as_ref().map(|ends| ends.each_ref().map(|end| axis.range_value(end)));
    let given = given.filter(|ends| !axis.range.automatic && ends.iter().all(|end| end.is_finite()));
    let [from, to] = given.unwrap_or_else(|| {
        if axis.range.mode == RangeMode::ToZero {
            (low, high) = (low.min(0.0), high.max(0.0));
        }
        let pad = high * AUTORANGE_PAD - low * AUTORANGE_PAD;
        let [low, high] = with_options(axis, if low <= high { [low - pad, high + pad] } else { [-1.0, 1.0] });
        if axis.is_reversed() { [high, low] } else { [low, high] }
    });
    let unit = if axis.kind == AxisKind::Date { DAY } else { 1.0 };
    usable(axis.kind, limited(axis, if from == to { [from - unit, to + unit] } else { [from, to] }))
}

/// Its ticks, rising. Automatic ones divide the range into no more than `steps`, unless the figure says how many.
pub(crate) fn ticks(axis: &Axis, [from, to]: [f64; 2], steps: f64) -> Vec<Tick> {
    let scale = Scale::new(axis, [from.min(to), from.max(to)], 0.0, NOMINAL_LENGTH);
    let mut ticks = TickSet::of_steps(axis, &scale, steps).ticks;
    ticks.retain(|tick| tick.is_marked && !tick.minor);
    ticks
}
