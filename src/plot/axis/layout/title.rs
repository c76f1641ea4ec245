//! Places an axis's title beyond its labels.

use super::labels::{MID_HEIGHT, TickLabel};
use super::{AxisLayout, Setting, edge, opposite, outwards};
use crate::base::geometry::{Affine, Rect, rotation};
use crate::figure::{Dimension, Side};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, LINE_SPACING};
use crate::plot::axis::resolve::axis_style::Title;
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::style::CAP_HEIGHT;

/// Without a standoff, a title's baseline is this many pixels from the plot, and some font sizes more.
const BASE_DISTANCE: f64 = 10.0;

/// It then keeps this many pixels from the labels.
const LABEL_GAP: f64 = 2.0;

#[derive(Debug, Clone)]
pub(crate) struct PlacedTitle {
    pub label: Label,
    /// Its box if the canvas had room for it.
    pub wanted: Rect,
    /// From the edge of the plot to its first baseline.
    pub distance: f64,
    /// Plotly's estimate of the room that it takes.
    pub depth: f64,
}

pub(super) fn place(axis: &Axis, title: &Title, axis_layout: &AxisLayout, setting: &Setting<'_>) -> PlacedTitle {
    let (side, size, scale) = (axis.place.side, title.font.size, &axis_layout.scale);
    let block = setting.text.set(&title.text, &title.font);
    let further_lines = block.line_count().saturating_sub(1) as f64 * LINE_SPACING;
    let (distance, depth) = match title.standoff {
        Some(standoff) => {
            let rise = if outwards(side) > 0.0 { CAP_HEIGHT } else { MID_HEIGHT + further_lines };
            (axis_layout.depth_from_line(axis) + standoff + rise * size, (CAP_HEIGHT + further_lines) * size)
        }
        None if further_lines > 0.0 => (usual_distance(axis, axis_layout, size), (LINE_SPACING + further_lines) * size),
        None => (usual_distance(axis, axis_layout, size), size),
    };
    let turn = rotation(if scale.dimension == Dimension::Y { -90.0 } else { 0.0 });
    let at = |distance: f64| {
        let anchor = scale.point(scale.offset + scale.length / 2.0, axis_layout.stand.edge + outwards(side) * distance);
        Affine::translate(anchor.to_vec2()) * turn
    };
    let mut label = Label { block, align: Align::Middle, transform: at(distance) };
    let (wanted, mut moved) = (label.bounds(), 0.0);
    if axis.kind != AxisKind::MultiCategory {
        let gap = if title.standoff.is_some() { 0.0 } else { LABEL_GAP };
        moved = evasion(label.bounds(), side, &axis_layout.labels, gap, setting.room);
        label.transform = at(distance + moved);
    }
    PlacedTitle { label, wanted, distance: distance + moved.max(0.0), depth }
}

fn usual_distance(axis: &Axis, axis_layout: &AxisLayout, size: f64) -> f64 {
    let style = &axis.style;
    let base = BASE_DISTANCE + if style.line_width() > 0.0 { style.line_width() - 1.0 } else { 0.0 };
    if style.has_inside_labels() {
        return base + 0.5 * size + style.mark_length(false);
    }
    // In font sizes, with labels and without.
    let (labelled, bare) = match axis.place.side {
        Side::Bottom => (1.5, 0.5),
        Side::Top => (1.0, 0.0),
        Side::Right => (1.0, 0.5),
        Side::Left => (0.5, 0.0),
    };
    let start =
        if axis.kind == AxisKind::MultiCategory { axis_layout.depth_from_line(axis) } else { base + 1.5 * size };
    start + size * if style.labels.is_some() { labelled } else { bare }
}

/// How far a title moves outwards to clear the labels. It never leaves `room`, and comes back if it is outside.
fn evasion(title: Rect, side: Side, labels: &[TickLabel], gap: f64, room: Rect) -> f64 {
    let beyond = |rect: Rect, own_side| outwards(side) * (edge(rect, side) - edge(title, own_side));
    let in_the_way = labels.iter().filter(|label| label.bounds.overlaps(title.inflate(gap, gap)));
    in_the_way.map(|label| beyond(label.bounds, opposite(side)) + gap).fold(0.0, f64::max).min(beyond(room, side))
}
