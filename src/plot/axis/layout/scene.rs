//! The ticks of a 3D scene's axis.

use super::ticks::TickSet;
use super::{Scale, Tick};
use crate::plot::axis::resolve::Axis;

/// Listed ticks have the digits that they would have on an axis of this many pixels.
const NOMINAL_LENGTH: f64 = 400.0;

/// Its ticks, rising. Automatic ones divide the range into no more than `steps`, unless the figure says how many.
pub(crate) fn ticks(axis: &Axis, [from, to]: [f64; 2], steps: f64) -> Vec<Tick> {
    let scale = Scale::new(axis, [from.min(to), from.max(to)], 0.0, NOMINAL_LENGTH);
    let mut ticks = TickSet::of_steps(axis, &scale, steps).ticks;
    ticks.retain(|tick| tick.is_marked && !tick.minor);
    ticks
}
