//! The room that a scatter trace needs on automatic axes.

use super::{Member, Scatter};
use crate::base::warning::WarningKind;
use crate::figure::{self, Dimension, Fill, Orientation};
use crate::plot::axis::resolve::{AxisKind, Room};
use crate::plot::data_context::DataContext;
use crate::plot::marks::error_bars;

/// Where a trace stands among those of its subplot.
#[derive(Clone, Copy)]
pub(super) struct Standing {
    /// Whether there is no trace before it to fill to.
    pub is_first: bool,
    /// The direction of its stack.
    pub stacked: Option<Orientation>,
}

pub(super) fn include(scatter: &Scatter, given: &figure::Scatter, standing: Standing, context: &mut DataContext<'_>) {
    let Scatter { x, y, markers, .. } = scatter;
    let reach = scatter.reach();
    let is_open = x.len() < 2 || x.first() != x.last() || y.first() != y.last();
    let on_floor = |direction| standing.is_first || standing.stacked == Some(direction);
    let to_zero = match reach {
        Fill::ToZeroX => Some(Dimension::X),
        Fill::ToNextX if on_floor(Orientation::Horizontal) => Some(Dimension::X),
        Fill::ToZeroY => Some(Dimension::Y),
        Fill::ToNextY if on_floor(Orientation::Vertical) => Some(Dimension::Y),
        _ => None,
    };
    let to_zero = to_zero.filter(|_| is_open);
    let is_bare = markers.is_none() && scatter.text.is_none();
    // Bare lines, and areas that run along the x axis, reach from one side of the plot to the other.
    let spans_x =
        !error_bars::resolve::is_visible(&given.error_y) && (is_bare || matches!(reach, Fill::ToZeroY | Fill::ToNextY));
    let spans_y = matches!(reach, Fill::ToZeroX | Fill::ToNextX);

    for (dimension, values, spans) in [(Dimension::X, x, spans_x), (Dimension::Y, y, spans_y)] {
        let axis = &mut context.axes[scatter.axes.along(dimension)];
        axis.align_ticks(None);
        let to_zero = to_zero == Some(dimension);
        let padded = to_zero || !spans;
        let room = |pixels| Room { pixels: (pixels, pixels), padded, to_zero };
        if let Some((orientation, _)) = scatter.lane.as_ref().filter(|_| standing.stacked.is_none()) {
            // Points in lanes have the room of bars, which `group` makes along their positions.
            if orientation.position_dimension() != dimension {
                axis.include_slice(values, Room { padded: true, to_zero: true, ..Room::default() });
            }
            continue;
        }
        match markers.as_ref().filter(|_| padded || dimension == Dimension::Y) {
            None => axis.include_slice(values, room(0.0)),
            Some(markers) if markers.are_alike_in_size() && scatter.origins.is_empty() => {
                axis.include_slice(values, room(markers.room(0)));
            }
            Some(markers) => values.iter().enumerate().for_each(|(point, value)| {
                let is_given = scatter.origins.get(point).is_none_or(|origin| origin.kind == super::stack::Kind::Given);
                axis.include(*value, room(if is_given { markers.room(scatter.row(point)) } else { 0.0 }));
            }),
        }
    }
    scatter.errors.include(scatter.axes, to_zero, &mut context.axes);
}

/// Values that a log axis has no place for.
pub(super) fn warn_of_undrawn(Member { slot, scatter, .. }: &Member<'_>, context: &DataContext<'_>) {
    for (name, id, values) in [("x", scatter.axes.x, &scatter.x), ("y", scatter.axes.y, &scatter.y)] {
        if context.axes[id].kind == AxisKind::Log
            && let count @ 1.. = values.iter().filter(|value| **value <= 0.0).count()
        {
            let message = format!("a log axis has no place for values at or below zero ({count} of {})", values.len());
            context.warn(WarningKind::Data, slot.key(name), message);
        }
    }
}
