//! How wide boxes and violins are, where they stand within their position, and the room that they need around it.

use std::collections::BTreeMap;

use super::Distribution;
use super::violin::Peak;
use crate::figure::{self, ViolinSide};
use crate::plot::axis::resolve::Room;
use crate::plot::components::overlay::resolve::selection;
use crate::plot::data_context::DataContext;
use crate::plot::marks::position::{Distinct, Lane};
use crate::plot::marks::selection::Selection;
use crate::plot::trace::Trace;
use crate::plot::traces::shared::oriented::swapped;

/// The share of a position that stays empty, and the share of each lane.
const DEFAULT_GAP: f64 = 0.3;

/// Spaces out the violins among `traces`, or the boxes.
pub(crate) fn space_out(traces: &mut [Trace<Distribution>], are_violins: bool, context: &mut DataContext<'_>) {
    let mut subplots: BTreeMap<_, Vec<&mut Distribution>> = BTreeMap::new();
    let mut peaks: BTreeMap<String, Peak> = BTreeMap::new();
    for trace in traces.iter_mut().map(|trace| &mut trace.marks).filter(|it| it.violin.is_some() == are_violins) {
        if let Some((violin, group)) = trace.violin.as_ref().and_then(|it| Some((it, it.scale_group.clone()?))) {
            let peak = peaks.entry(group).or_default();
            *peak = violin.raise(*peak);
        }
        if !trace.groups.is_empty() {
            let key = (trace.position_axis(), trace.value_axis());
            subplots.entry(key).or_default().push(trace);
        }
    }
    for ((axis, _), traces) in subplots {
        let (layout, axis) = (context.layout, &mut context.axes[axis]);
        let (gap, lane_gap, count) = match are_violins {
            true => (layout.violingap, layout.violingroupgap, context.turns.violins),
            false => (layout.boxgap, layout.boxgroupgap, context.turns.boxes),
        };
        let groups = || traces.iter().flat_map(|trace| trace.groups.iter());
        let distinct = Distinct::of(groups().map(|group| axis.kind.to_linear(group.position)));
        let step = if axis.kind.has_categories() { 1.0 } else { distinct.gap };
        axis.align_ticks(distinct.values.first().map(|first| (step, *first)));
        let has_points = groups().any(|group| !group.shown.is_empty());

        // In Plotly, the pixels that one trace's points need go to the traces after it too.
        let mut pixels = (0.0, 0.0);
        for trace in traces {
            let membership = trace.membership.as_ref().filter(|_| count > 1);
            let in_turn = Lane { index: trace.turn, count };
            let lane = membership.map_or(Lane::WHOLE, |member| context.lanes.lane(member).unwrap_or(in_turn));
            let used = step * (1.0 - gap.unwrap_or(DEFAULT_GAP));
            (trace.offset, trace.half_width) = match trace.given_width {
                Some(width) => (0.0, width / 2.0),
                None => (used * lane.center(), used * lane.share() * (1.0 - lane_gap.unwrap_or(DEFAULT_GAP)) / 2.0),
            };
            if let Some(violin) = &mut trace.violin {
                let shared = violin.scale_group.as_ref().and_then(|group| peaks.get(group)).copied();
                violin.scale_to(shared.unwrap_or_else(|| violin.raise(Peak::default())));
            }
            let ([below, above], room) = trace.room(step, has_points);
            let kept = |own: f64, earlier: f64| if own > 0.0 { own } else { earlier };
            pixels = (kept(room.pixels.0, pixels.0), kept(room.pixels.1, pixels.1));
            for group in trace.groups.iter() {
                let middle = axis.kind.to_linear(group.position);
                axis.include(axis.kind.to_coordinate(middle - below), Room { pixels: (pixels.0, 0.0), ..room });
                axis.include(axis.kind.to_coordinate(middle + above), Room { pixels: (0.0, pixels.1), ..room });
            }
        }
    }
    for trace in traces.iter_mut().filter(|trace| trace.marks.violin.is_some() == are_violins) {
        trace.marks.select(&context.traces[trace.slot.index], context);
    }
}

impl Distribution {
    /// Selects the points that lie in the layout's selections, if their subplot has any.
    fn select(&mut self, trace: &figure::Trace, context: &DataContext<'_>) {
        let given = match trace {
            figure::Trace::Box(boxes) => &boxes.style.selection,
            figure::Trace::Violin(violins) => &violins.style.selection,
            _ => return,
        };
        let kind = context.axes[self.position_axis()].kind;
        let samples = self.groups.iter().flat_map(|group| group.shown.iter().map(move |sample| (group, sample)));
        let places = samples.map(|(group, sample)| {
            let position = kind.to_linear(group.position) + self.offset + sample.offset * self.half_width;
            let (x, y) = swapped(self.orientation, kind.to_coordinate(position), sample.value);
            (sample.row, x, y)
        });
        if let (rows @ Some(_), Some(points)) = (selection::rows_within(self.axes, places, context), &mut self.points) {
            points.markers.selection = Selection::of_rows(given, rows);
        }
    }

    /// How far it needs the axis to reach below and above each position, and the pixels beyond that.
    fn room(&self, step: f64, has_points: bool) -> ([f64; 2], Room) {
        let (edge, side) = (self.offset + self.half_width, self.violin.as_ref().map_or(ViolinSide::Both, |it| it.side));
        let whole = self.given_width.unwrap_or(step) / 2.0;
        let one_side = if self.given_width.is_some() { whole } else { whole / 2.0 };
        let mut padded = self.given_width.is_some();
        let [(below, pixels_below), (above, pixels_above)] =
            [(-1.0, ViolinSide::Negative), (1.0, ViolinSide::Positive)].map(|(sign, own_side)| {
                let (usual, edge_here) = match side {
                    ViolinSide::Both => (whole, edge),
                    side if side == own_side => (one_side, edge),
                    _ => (self.offset, self.offset),
                };
                let Some(points) = self.points.as_ref().filter(|_| has_points) else { return (usual, 0.0) };
                let furthest = edge * (sign * points.place + points.jitter).max(0.0);
                padded |= furthest > usual;
                let sticks_out = furthest > usual.min(edge_here) && sign * points.place + points.jitter >= 0.0;
                (usual.max(furthest), if sticks_out { points.markers.radius(0) } else { 0.0 })
            });
        ([below, above], Room { pixels: (pixels_below, pixels_above), padded, to_zero: false })
    }
}
