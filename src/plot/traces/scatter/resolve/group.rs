//! `scattermode: "group"`: traces that share positions stand side by side, like grouped bars.

use std::sync::Arc;

use super::Member;
use crate::figure::{BarMode, Orientation};
use crate::plot::axis::resolve::Room;
use crate::plot::data_context::DataContext;
use crate::plot::marks::position::{Distinct, Lane};

/// The share of the distance between positions that stays empty.
const DEFAULT_GAP: f64 = 0.2;

/// Moves the points of one subplot into their lanes.
pub(super) fn cross_trace(members: &mut [Member<'_>], context: &mut DataContext<'_>) {
    let layout = context.layout;
    let like_bars = layout.bargap.filter(|_| layout.barmode.is_none_or(|mode| mode == BarMode::Group));
    let filled = 1.0 - layout.scattergap.or(like_bars).unwrap_or(DEFAULT_GAP);
    for direction in [Orientation::Vertical, Orientation::Horizontal] {
        let dimension = direction.position_dimension();
        let in_direction =
            |member: &&mut Member<'_>| member.scatter.lane.as_ref().is_some_and(|lane| lane.0 == direction);
        let mut group: Vec<_> = members.iter_mut().filter(in_direction).collect();
        let Some(axis) = group.first().map(|member| member.scatter.axes.along(dimension)) else { continue };
        let positions =
            Distinct::of(group.iter_mut().flat_map(|member| member.scatter.along(dimension).iter().copied()));
        let count = group.len();
        for (index, member) in group.into_iter().enumerate() {
            let by_turn = if positions.repeats { Lane { index, count } } else { Lane::WHOLE };
            let lane = member.scatter.lane.as_ref().and_then(|(_, lane)| context.lanes.lane(lane)).unwrap_or(by_turn);
            let shift = lane.center() * positions.gap * filled;
            Arc::make_mut(member.scatter.along(dimension)).iter_mut().for_each(|position| *position += shift);
            // On a log axis, the room before the first position may reach below zero and be lost.
            context.axes[axis].include_slice(member.scatter.along(dimension), Room::default());
        }
        if let Some((first, last)) = positions.values.first().zip(positions.values.last()) {
            context.axes[axis].include(first - positions.gap / 2.0, Room::default());
            context.axes[axis].include(last + positions.gap / 2.0, Room::default());
        }
    }
}
