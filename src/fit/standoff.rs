//! Sets the names of categories back from values that are printed past the end of the plot.

use super::collision::Footprint;
use super::{Trial, Work};
use crate::figure::{Dimension, Side};
use crate::plot::axis::resolve::AxisPair;
use crate::plot::label_index::Part;

/// The space between a value and a name, beside the names' own distance from the plot.
const CLEAR: f64 = 6.0;

/// Returns whether any names moved.
pub(super) fn make_room(work: &mut Work<'_>, trial: &Trial) -> bool {
    let mut has_moved = false;
    for (index, trace) in work.given.figure.data.iter().enumerate() {
        let Some((at, dimension)) = trace.cartesian().zip(trace.position_dimension()) else { continue };
        let id = at.axis(dimension);
        let (Some(axis), Some(subplot)) = (trial.plot.axes.get(id), trial.laid_out.frame.subplot(AxisPair::of(at)))
        else {
            continue;
        };
        let has_names = axis.style.labels.as_ref().is_some_and(|labels| !labels.inside);
        if !has_names || !matches!(axis.place.side, Side::Left | Side::Bottom) {
            continue;
        }
        let own = trial
            .laid_out
            .labels
            .iter()
            .filter(|(part, _)| matches!(part, Part::Mark { trace: of, .. } if *of == index));
        let past = own.filter_map(|(_, label)| Footprint::of(label)).map(|value| match id.dimension {
            Dimension::Y => subplot.rect().x0 - value.bounds.x0,
            Dimension::X => value.bounds.y1 - subplot.rect().y1,
        });
        let Some(past) = past.filter(|past| *past > 0.0).reduce(f64::max) else { continue };
        let given = work.given.figure.layout.axis(id).and_then(|axis| axis.ticklabelstandoff).unwrap_or_default();
        let standoff = &mut work.figure.layout.axis_mut(id).ticklabelstandoff;
        *standoff = Some((given + past + CLEAR).ceil().max(standoff.unwrap_or_default()));
        has_moved = true;
    }
    has_moved
}
