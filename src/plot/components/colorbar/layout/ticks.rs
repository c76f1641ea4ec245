//! A colour bar's ticks and labels: an axis along the far edge of its colours.

use super::{PlacedColorbar, Track};
use crate::base::geometry::{Rect, Size, Vec2, round_half_up};
use crate::graphics::text::Typesetter;
use crate::plot::axis::layout::{self, AxisLayout, Scale};
use crate::plot::axis::resolve::step::round_decimal;
use crate::plot::axis::resolve::ticks::TickRule;
use crate::plot::components::colorbar::resolve::Colorbar;

/// The end labels of a horizontal bar keep this far inside a box that shows.
const BOX_CLEARANCE: f64 = 2.0;

#[derive(Debug)]
pub(super) struct BarTicks {
    /// The boxes of the labels, shown or not, before the bar moves.
    pub labels: Vec<Rect>,
    /// How much the ticks and the labels outside add to the bar's thickness.
    pub depth: f64,
    /// On the canvas: a bar moves only across itself.
    scale: Scale,
    /// The canvas position of the paper's corner, along the bar.
    origin: f64,
    line: f64,
}

impl BarTicks {
    /// `origin` is the canvas position along the bar from which `start` counts.
    pub(super) fn new(
        bar: &Colorbar,
        track: &Track,
        (origin, start, length): (f64, f64, f64),
        canvas: Size,
        text: &Typesetter<'_>,
    ) -> Self {
        let style = &bar.axis.style;
        // Outward ticks start under the outline.
        let overlap = if style.marks.as_ref().is_some_and(|marks| !marks.inside) { 1.0 } else { 0.0 };
        let line = track.edge + track.thickness + bar.outline.width / 2.0 - overlap;
        let mut scale = Scale::new(&bar.axis, bar.range, origin + start, length);
        scale.tick_steps = level_steps(bar, track.length);
        let axis_layout = AxisLayout::detached(&bar.axis, scale.clone(), line, canvas, text);
        let back = track.point(origin, 0.0).to_vec2();
        let labels: Vec<_> = axis_layout.labels.iter().map(|label| label.bounds - back).collect();

        let marks = style.marks.as_ref().map(|marks| match marks.inside {
            true => (line - style.half_line() - marks.length, line - style.half_line()),
            false => (line + style.half_line(), line + style.half_line() + marks.length),
        });
        let extent =
            axis_layout.labels.iter().filter(|label| label.shown).map(|label| track.across(label.bounds)).chain(marks);
        let extent = extent.reduce(|all, next| (all.0.min(next.0), all.1.max(next.1)));
        let depth = extent.filter(|_| !style.has_inside_labels()).map_or(0.0, |(from, to)| to - from);
        Self { labels, depth, scale, origin, line }
    }
}

/// The step and the origin of ticks that stand at a contour plot's levels, or at every so many of them.
fn level_steps(bar: &Colorbar, length: f64) -> Option<(f64, f64)> {
    /// Plotly aims at a tick for every so many pixels, within these counts of steps.
    const PITCH: f64 = 50.0;
    const STEPS: (f64, f64) = (4.0, 15.0);
    let (levels, TickRule::Automatic { most }) = (bar.levels.as_ref()?.ticks?, &bar.axis.ticks.major) else {
        return None;
    };
    let count = most.map_or((length / PITCH).clamp(STEPS.0, STEPS.1) + 1.0, f64::from);
    let crowding = (bar.range[1] - bar.range[0]) / (count * levels.size);
    if crowding <= 1.0 {
        return Some((levels.size, levels.start));
    }
    let multiple = levels.start / levels.size;
    let is_round = (multiple - multiple.round()).abs() < 1e-6;
    Some((levels.size * round_decimal(crowding), if is_round { 0.0 } else { levels.start }))
}

impl PlacedColorbar {
    /// The canvas position of a value along the bar, a whole number of pixels from the paper's corner.
    pub(crate) fn pixel(&self, value: f64) -> f64 {
        let BarTicks { scale, origin, .. } = &self.bar_ticks;
        origin + round_half_up(scale.offset - origin) + round_half_up(scale.pixel(value) - scale.offset)
    }

    /// What its tick at each value says, or would say.
    pub(crate) fn labels(&self, bar: &Colorbar, values: impl Iterator<Item = f64>) -> Vec<String> {
        let scale = &self.bar_ticks.scale;
        let (ticks, near) = (layout::ticks(&bar.axis, scale), (bar.range[1] - bar.range[0]) * 1e-4);
        let label = |value: f64| {
            let tick = ticks.iter().find(|tick| (tick.value - value).abs() < near && !tick.words.text.is_empty());
            tick.map_or_else(|| layout::label(&bar.axis, scale, value), |tick| tick.words.text.clone())
        };
        values.map(label).collect()
    }

    /// Its ticks and labels, where the bar has moved to.
    pub(crate) fn axis_layout(&self, bar: &Colorbar, canvas: Size, text: &Typesetter<'_>) -> AxisLayout {
        let line = self.bar_ticks.line + if bar.horizontal { self.shift.y } else { self.shift.x };
        let mut axis_layout = AxisLayout::detached(&bar.axis, self.bar_ticks.scale.clone(), line, canvas, text);
        if bar.horizontal && bar.shows_box {
            keep_ends_within(&mut axis_layout, self.rect.inset(-bar.border.width - BOX_CLEARANCE));
        }
        axis_layout
    }
}

/// An end label that crosses the box is left out, or moves in if there is no other between the ends.
fn keep_ends_within(axis_layout: &mut AxisLayout, room: Rect) {
    let count = axis_layout.labels.len();
    for (index, end) in axis_layout.labels.iter_mut().enumerate().filter(|(index, _)| *index == 0 || index + 1 == count)
    {
        let step =
            if index + 1 == count { (room.x1 - end.bounds.x1).min(0.0) } else { (room.x0 - end.bounds.x0).max(0.0) };
        end.shown &= step == 0.0 || count <= 2;
        end.label = end.label.moved(Vec2::new(step, 0.0));
    }
}
