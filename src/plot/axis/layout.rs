//! Axes on the canvas: ranges, ticks, labels and grids.

mod aspect;
mod claim;
mod labels;
mod lines;
mod periods;
mod placed;
mod range;
pub(crate) mod rim;
mod scale;
#[cfg(feature = "3d")]
pub(crate) mod scene;
mod sequence;
#[cfg(test)]
mod tests;
mod tick_format;
mod ticks;
mod title;

use std::collections::BTreeMap;

pub(crate) use claim::claim;
pub(crate) use labels::TickLabel;
pub(crate) use lines::{draw_grid, draw_line, draw_zero_line};
pub(crate) use placed::AxisLayout;
pub(crate) use placed::Turns;
pub(crate) use scale::Scale;
use ticks::TickSet;
pub(crate) use ticks::{Tick, label};

use crate::base::geometry::Rect;
use crate::figure::{AxisId, Side};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::axis::resolve::ticks::TickRule;
use crate::plot::axis::resolve::{Axis, Room};

/// The gap that Plotly leaves around a label inside the plot.
const LABEL_PAD: f64 = 3.0;

/// A mark whose size is only known once its text is measured, and which an automatic range takes in.
pub(crate) type LateMark = (AxisId, f64, Room);

/// What the axes are laid out in.
pub(crate) struct Setting<'a> {
    pub plot: &'a Plot,
    pub paper: Rect,
    /// The part of the canvas that titles keep within.
    pub room: Rect,
    pub text: &'a Typesetter<'a>,
    pub late_marks: &'a [LateMark],
}

/// Lays out every axis, in the order of the plot's. `previous` are those of the last pass over the margins, if any.
pub(crate) fn arrange(setting: &Setting<'_>, previous: &[Turns]) -> Vec<AxisLayout> {
    let axis_layouts = rule(setting, &range::scales(setting, &[]), previous);
    // Labels inside the plot push the marks aside, once it is known how large they are.
    if setting.plot.axes.iter().any(|axis| axis.style.has_inside_labels()) {
        return rule(setting, &range::scales(setting, &axis_layouts), previous);
    }
    axis_layouts
}

/// The ticks of an axis of no cartesian subplot.
pub(crate) fn ticks(axis: &Axis, scale: &Scale) -> Vec<Tick> {
    TickSet::new(axis, scale).ticks
}

fn rule(setting: &Setting<'_>, scales: &[Scale], previous: &[Turns]) -> Vec<AxisLayout> {
    let axes = &setting.plot.axes;
    let with_scale = |id| axes.get(id).zip(axes.position(id).map(|index| &scales[index]));
    let has_shifting_overlay = |base| axes.iter().any(|it| it.place.shifts_past_others && it.place.base == base);
    // How far the axes so far reach from each side of the plot that they overlay: left, then right.
    let mut taken: BTreeMap<AxisId, [f64; 2]> = BTreeMap::new();
    let mut axis_layouts = Vec::with_capacity(scales.len());
    for (index, (axis, scale)) in axes.iter().zip(scales).enumerate() {
        let ticks = match (&axis.ticks.major, with_scale(axis.place.base)) {
            (TickRule::Synced { .. }, Some((base, along))) => {
                TickSet::synced(axis, scale, &TickSet::if_shown(base, along), along)
            }
            _ => TickSet::new(axis, scale),
        };
        let (place, outwards) = (&axis.place, outwards(axis.place.side));
        let mut reach = has_shifting_overlay(place.base)
            .then(|| &mut taken.entry(place.base).or_default()[usize::from(place.side == Side::Right)]);
        if let (Some(reach), None) = (&mut reach, place.anchor) {
            **reach += outwards * (axis.style.line_width() / 2.0 + axis.style.mark_length(true)) + place.shift;
        }
        let shift = reach.as_deref().copied().filter(|_| place.shifts_past_others).unwrap_or(place.shift);
        let wall = place.anchor.and_then(with_scale).map(|(_, scale)| scale);
        let stand = placed::Stand::new(axis, wall, shift, setting);
        let axis_layout = AxisLayout::new(axis, scale.clone(), ticks, stand, previous.get(index).copied(), setting);
        if let Some(reach) = reach {
            *reach += outwards * axis_layout.full_depth(axis);
        }
        axis_layouts.push(axis_layout);
    }
    let covered: Vec<_> = axes.iter().map(|axis| covered_spans(axis, &axis_layouts, setting.plot)).collect();
    axis_layouts.iter_mut().zip(covered).for_each(|(axis_layout, spans)| axis_layout.cover(spans));
    axis_layouts
}

/// The axes with inside labels that cross `axis` in some subplot, each with its ruler.
fn inside_labels<'a>(axis: &Axis, axis_layouts: &'a [AxisLayout], plot: &'a Plot) -> Vec<(&'a Axis, &'a AxisLayout)> {
    let pairs = || plot.axes.panels.iter().flat_map(|panel| &panel.pairs);
    let crosses = |other: &Axis| pairs().any(|pair| pair.crossing(axis.id) == Some(other.id));
    plot.axes.iter().zip(axis_layouts).filter(|(other, _)| other.style.has_inside_labels() && crosses(other)).collect()
}

/// The stretches of an axis that lie under the inside labels of another, where it draws nothing of its own.
fn covered_spans(axis: &Axis, axis_layouts: &[AxisLayout], plot: &Plot) -> Vec<[f64; 2]> {
    let span = |(other, axis_layout): (&Axis, &AxisLayout)| {
        let shown = axis_layout.labels.iter().filter(|label| label.shown).map(|label| label.bounds);
        let inner_edge = edge(shown.reduce(|all, next| all.union(next))?, opposite(other.place.side));
        Some(if outwards(other.place.side) < 0.0 { [f64::MIN, inner_edge] } else { [inner_edge, f64::MAX] })
    };
    inside_labels(axis, axis_layouts, plot).into_iter().filter_map(span).collect()
}

/// The sign of the canvas's coordinate as one leaves the plot on this side.
fn outwards(side: Side) -> f64 {
    if matches!(side, Side::Left | Side::Top) { -1.0 } else { 1.0 }
}

fn opposite(side: Side) -> Side {
    match side {
        Side::Left => Side::Right,
        Side::Right => Side::Left,
        Side::Top => Side::Bottom,
        Side::Bottom => Side::Top,
    }
}

fn edge(rect: Rect, side: Side) -> f64 {
    match side {
        Side::Left => rect.x0,
        Side::Right => rect.x1,
        Side::Top => rect.y0,
        Side::Bottom => rect.y1,
    }
}

/// Which end of a crossing axis's domain lies on this side: 0 for left and bottom.
fn domain_end(side: Side) -> usize {
    usize::from(matches!(side, Side::Right | Side::Top))
}
