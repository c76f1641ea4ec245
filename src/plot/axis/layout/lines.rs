//! Draws what belongs to an axis: its grid, zero line, own line, tick marks, labels and dividers.

use plotters::coord::combinators::BindKeyPoints;

use super::placed::line_position;
use super::{AxisLayout, Scale, domain_end, edge, opposite, outwards};
use crate::base::geometry::{Rect, polyline};
use crate::figure::{AxisId, Dimension, Mirror, Side};
use crate::graphics::scene::{Canvas, Shape, Stroke};
use crate::plot::axis::resolve::ticks::TickRule;
use crate::plot::axis::resolve::{Axis, AxisPair};
use crate::plot::page::Page;

/// Grid lines and inward ticks within this many pixels of an end would lie on the frame, and are left out.
const END_CLEARANCE: f64 = 1.0;

/// Rules the major or the minor grid of `id` across `other`.
pub(crate) fn draw_grid(page: &Page<'_>, id: AxisId, other: AxisId, minor: bool) {
    let (Some((axis, axis_layout)), Some(across)) = (page.axis(id), page.frame.scale(other)) else { return };
    // It has the grid of the axis whose ticks it shares.
    if matches!(axis.ticks.major, TickRule::Synced { .. }) {
        return;
    }
    let Some(stroke) = (if minor { &axis.style.minor_grid } else { &axis.style.grid }) else { return };
    let mut values = axis_layout.marked_values(axis, minor);
    let has_zero_line = !minor && shows_zero_line(page, axis, axis_layout, other);
    values.retain(|value| {
        is_inside(&axis_layout.scale, *value) && !(has_zero_line && value.abs() < axis_layout.step / 100.0)
    });
    rule(page.canvas, &axis_layout.scale, values, [across.offset, across.end()], stroke);
}

pub(crate) fn draw_zero_line(page: &Page<'_>, id: AxisId, other: AxisId) {
    let (Some((axis, axis_layout)), Some(across)) = (page.axis(id), page.frame.scale(other)) else { return };
    let is_shown =
        shows_zero_line(page, axis, axis_layout, other) && !axis_layout.is_covered(axis_layout.scale.linear_pixel(0.0));
    if let Some(stroke) = axis.style.zero_line.as_ref().filter(|_| is_shown) {
        rule(page.canvas, &axis_layout.scale, vec![0.0], [across.offset, across.end()], stroke);
    }
}

/// Draws a line at each of some linear values, between two canvas positions across the scale.
fn rule(canvas: &Canvas, scale: &Scale, values: Vec<f64>, [from, to]: [f64; 2], stroke: &Stroke) {
    let area = Rect::from_points(scale.point(scale.offset, from), scale.point(scale.end(), to));
    let (ruled, blank) = (scale.clone().with_key_points(values), scale.clone().with_key_points(Vec::new()));
    match scale.dimension {
        Dimension::X => canvas.plot(area, ruled, blank).grid(Some(stroke), None),
        Dimension::Y => canvas.plot(area, blank, ruled).grid(None, Some(stroke)),
    }
}

fn is_inside(scale: &Scale, value: f64) -> bool {
    // Plotly rounds pixels to hundredths, which decides for a line that is exactly the clearance away.
    let pixel = ((scale.linear_pixel(value) - scale.offset) * 100.0).round() / 100.0;
    pixel > END_CLEARANCE && pixel < scale.length - END_CLEARANCE
}

/// At an end of the range it gives way to an axis line that is there already, unless bars or areas rise from it.
fn shows_zero_line(page: &Page<'_>, axis: &Axis, axis_layout: &AxisLayout, other: AxisId) -> bool {
    let (axes, scale) = (&page.plot.axes, &axis_layout.scale);
    let Some(zero_line) = axis.style.zero_line.as_ref().filter(|_| (0.0..=1.0).contains(&scale.fraction(0.0))) else {
        return false;
    };
    let end = scale.fraction_pixel(scale.fraction(0.0).round());
    let is_there = |(other, axis_layout): (&Axis, &AxisLayout)| {
        let tolerance = (other.style.line_width() + zero_line.width).max(2.0) / 2.0;
        let mut lines = [Some(axis_layout.stand.line), axis_layout.stand.mirror].into_iter().flatten();
        other.style.line_width() > 0.0 && lines.any(|line| (line - end).abs() < tolerance)
    };
    is_inside(scale, 0.0)
        || !axes
            .iter()
            .zip(&page.frame.axis_layouts)
            .filter(|(it, _)| it.place.base == axes[other].place.base)
            .any(is_there)
        || axes.panels.iter().any(|panel| panel.baselines.contains(&axis.id))
}

/// Draws the lines that `id` has in a subplot.
pub(crate) fn draw_line(page: &Page<'_>, id: AxisId, pair: AxisPair) {
    let Some((axis, axis_layout)) = page.axis(id) else { return };
    let Some(stroke) = &axis.style.line else { return };
    let (scale, other) = (&axis_layout.scale, pair.along(id.dimension.across()));
    let draw = |position: f64, [before, after]: [f64; 2]| {
        let ends = [scale.offset - before, scale.end() + after].map(|along| scale.point(along, position));
        page.canvas.draw(Shape::new(polyline(ends)).stroke(stroke.clone()));
    };
    // Where two lines meet, the horizontal one fills the corner.
    let corners = sides(id.dimension.across()).map(|side| match meeting_width(page, axis, other, side) {
        None => 0.0,
        Some(width) => page.plot.margin.pad + if id.dimension == Dimension::X { width } else { 0.0 },
    });
    if pair == axis.place.home {
        draw(axis_layout.stand.line, if axis.place.anchor.is_some() { corners } else { [0.0; 2] });
        axis_layout.stand.mirror.into_iter().for_each(|position| draw(position, corners));
    }
    if matches!(axis.style.mirror, Mirror::All | Mirror::AllTicks) {
        further_lines(page, axis, pair).for_each(|(_, position)| draw(position, corners));
    }
}

/// The sides on which an axis may stand, in the order of the canvas.
fn sides(dimension: Dimension) -> [Side; 2] {
    if dimension == Dimension::X { [Side::Top, Side::Bottom] } else { [Side::Left, Side::Right] }
}

/// Both sides of a subplot that an axis crosses but does not stand at, with the canvas position of a line there.
fn further_lines(page: &Page<'_>, axis: &Axis, pair: AxisPair) -> impl Iterator<Item = (Side, f64)> {
    let is_further = axis.place.anchor.is_none() || pair != axis.place.home;
    let wall = page.frame.scale(pair.along(axis.id.dimension.across())).filter(|_| is_further);
    let line =
        |wall| sides(axis.id.dimension).map(|side| (side, line_position(axis, wall, side, page.plot.margin.pad)));
    wall.map(line).into_iter().flatten()
}

/// The width of the line that `other`, or an axis that overlays it, has at the end of `axis` on `side`.
fn meeting_width(page: &Page<'_>, axis: &Axis, other: AxisId, side: Side) -> Option<f64> {
    let axes = &page.plot.axes;
    let end = |id: AxisId, side| page.frame.scale(id).map(|scale| scale.domain[domain_end(side)]);
    let meets = |line: &&Axis| match (line.style.mirror, line.place.anchor) {
        _ if line.style.line.is_none() => false,
        (Mirror::All | Mirror::AllTicks, _) => true,
        (_, None) => false,
        (_, Some(anchor)) if line.place.side == side => end(anchor, side) == end(axis.id, side),
        (mirror, Some(anchor)) => mirror != Mirror::Off && end(anchor, opposite(side)) == end(axis.id, opposite(side)),
    };
    let overlays = axes.iter().filter(|it| it.place.base == axes[other].place.base);
    std::iter::once(&axes[other]).chain(overlays).find(meets).map(|line| 2.0 * line.style.half_line())
}

impl AxisLayout {
    /// Draws the tick marks, labels and dividers that its axis has in a subplot.
    pub(crate) fn draw_in(&self, page: &Page<'_>, axis: &Axis, pair: AxisPair) {
        if pair == axis.place.home {
            self.draw_ticks_and_labels(axis, page.canvas);
        }
        if axis.style.mirror == Mirror::AllTicks {
            further_lines(page, axis, pair)
                .for_each(|(side, line)| self.draw_marks(axis, side, line, &[], page.canvas));
        }
    }

    pub(crate) fn draw_ticks_and_labels(&self, axis: &Axis, canvas: &Canvas) {
        let (side, line) = (axis.place.side, self.stand.line);
        let dividers = if axis.style.dividers.is_some() { self.group_boundaries() } else { Vec::new() };
        let hides_marks = axis.style.marks.as_ref().is_some_and(|marks| !marks.inside);
        self.draw_marks(axis, side, line, if hides_marks { &dividers } else { &[] }, canvas);
        if let Some(mirror) = self.stand.mirror.filter(|_| axis.style.mirror != Mirror::Line) {
            self.draw_marks(axis, opposite(side), mirror, &[], canvas);
        }
        if let Some((stroke, labels)) = axis.style.dividers.as_ref().zip(self.label_bounds()) {
            let past_line = outwards(side) * axis.style.half_line();
            rule(canvas, &self.scale, dividers, [line + past_line, edge(labels, side) + past_line], stroke);
        }
        self.labels.iter().chain(&self.group_labels).filter(|it| it.shown).for_each(|it| canvas.draw(it.label.clone()));
    }

    /// Along a line on `side` of the plot, except at the `skipped` values.
    fn draw_marks(&self, axis: &Axis, side: Side, line: f64, skipped: &[f64], canvas: &Canvas) {
        let avoids_ends = axis.style.mark_length(true) > 0.0 && !axis.ticks.labels_periods;
        for (marks, minor) in [(&axis.style.minor_marks, true), (&axis.style.marks, false)] {
            let Some(marks) = marks else { continue };
            let mut values = self.marked_values(axis, minor);
            values.retain(|value| !skipped.contains(value) && (!avoids_ends || is_inside(&self.scale, *value)));
            let sign = if marks.inside { -outwards(side) } else { outwards(side) };
            let start = line + sign * axis.style.half_line();
            rule(canvas, &self.scale, values, [start, start + sign * marks.length], &marks.stroke);
        }
    }
}
