//! Gives each axis its range: the figure's, or the tightest in which every mark has its room.

use std::borrow::Cow;

use super::{AxisLayout, LABEL_PAD, Scale, Setting, aspect, domain_end, inside_labels};
use crate::base::geometry::direction;
use crate::figure::{Dimension, RangeMode};
use crate::locale::format::date;
use crate::plot::axis::resolve::allowed::{limited, usable, with_options};
use crate::plot::axis::resolve::{Axes, Axis, AxisKind, Breaks, Extreme, Extremes};

/// Plotly pads an automatic range by this share of the axis, so that markers clear the frame.
const AUTORANGE_PAD: f64 = 0.05;

/// Room for marks is given up when it would leave their values less than this share of the axis.
const LEAST_DATA_SHARE: f64 = 0.1;

/// What an axis's range has to take in.
pub(super) struct Content<'a> {
    pub extremes: Cow<'a, Extremes>,
    /// The pixels that inside labels take at the low end and at the high end.
    clearance: [f64; 2],
    /// The pixels that a padded mark gets.
    pad: f64,
}

/// `rulers` are those of an earlier round, which tell how large inside labels are; there may be none.
pub(super) fn scales(setting: &Setting<'_>, axis_layouts: &[AxisLayout]) -> Vec<Scale> {
    let axes = &setting.plot.axes;
    let place = |axis: &Axis| Scale::new(axis, fallback(axis), 0.0, 0.0).over(axis.place.domain, setting.paper);
    let mut scales: Vec<_> = axes.iter().map(place).collect();
    let contents: Vec<_> =
        axes.iter().zip(&scales).map(|(it, own)| Content::new(it, own, &scales, setting, axis_layouts)).collect();
    for (index, (axis, content)) in axes.iter().zip(&contents).enumerate() {
        let scale = &scales[index];
        let range = match axes.position(axis.leader).filter(|leader| *leader < index) {
            Some(leader) => scales[leader].range,
            None if axis.range.automatic => automatic(axis, content, scale.length).unwrap_or(scale.range),
            None if axis.range.is_inside => widened(scale, label_room(axis, setting, axis_layouts)),
            None => scale.range,
        };
        scales[index].range = usable(axis.kind, limited(axis, range));
    }
    aspect::keep(setting, &contents, &mut scales);
    scales
}

impl Scale {
    /// The scale of an axis of no cartesian subplot, which has a range of its own.
    pub(crate) fn fitted(axis: &Axis, offset: f64, length: f64) -> Self {
        let content =
            Content { extremes: Cow::Borrowed(&axis.extremes), clearance: [0.0; 2], pad: AUTORANGE_PAD * length };
        let range = axis.range.automatic.then(|| automatic(axis, &content, length)).flatten();
        Self::new(axis, usable(axis.kind, limited(axis, range.unwrap_or_else(|| fallback(axis)))), offset, length)
    }

    /// The range that its axis would have if that were automatic.
    pub(crate) fn range_of_all(&self, axis: &Axis, axes: &Axes) -> [f64; 2] {
        if axis.range.automatic {
            return self.range;
        }
        let mut extremes = Extremes::default();
        for member in axes.iter().filter(|member| member.leader == axis.leader) {
            extremes.merge(&member.extremes, 1.0);
        }
        let content = Content { extremes: Cow::Owned(extremes), clearance: [0.0; 2], pad: AUTORANGE_PAD * self.length };
        usable(axis.kind, automatic(axis, &content, self.length).unwrap_or(self.range))
    }
}

/// The figure's range, or Plotly's for an axis with nothing on it.
fn fallback(axis: &Axis) -> [f64; 2] {
    const YEAR_2000: [f64; 2] = [date::ORIGIN, date::ORIGIN + 366.0 * date::DAY];
    let given = axis.range.given.as_ref().map(|ends| ends.each_ref().map(|end| axis.range_value(end)));
    let start = if axis.range.mode == RangeMode::Normal { -1.0 } else { 0.0 };
    given.filter(|ends| ends.iter().all(|end| end.is_finite())).unwrap_or(match (axis.kind, axis.id.dimension) {
        (AxisKind::Date, _) => YEAR_2000,
        (_, Dimension::X) => [start, 6.0],
        (_, Dimension::Y) => [start, 4.0],
    })
}

/// So that some pixels are free beyond its range, at its left or bottom end and at the other. Plotly widens each end
/// without regard to the other.
fn widened(scale: &Scale, free: [f64; 2]) -> [f64; 2] {
    let [before, after] = free.map(|pixels| if pixels < scale.length { pixels / (scale.length - pixels) } else { 0.0 });
    [scale.within_range(-before), scale.within_range(1.0 + after)]
}

/// The pixels that the inside labels of crossing axes take at its left or bottom end, and at the other.
fn label_room(axis: &Axis, setting: &Setting<'_>, axis_layouts: &[AxisLayout]) -> [f64; 2] {
    let mut room = [0.0_f64; 2];
    for (other, axis_layout) in inside_labels(axis, axis_layouts, setting.plot) {
        let turn = direction(axis_layout.angle.to_radians());
        let depths = axis_layout.labels.iter().map(|it| {
            let (width, height) = (it.label.block.width() + 2.0 * LABEL_PAD, it.label.block.height() + 2.0 * LABEL_PAD);
            let (along, across) = if axis.id.dimension == Dimension::X { (width, height) } else { (height, width) };
            (along * turn.x.abs()).max(across * turn.y.abs())
        });
        // Plotly makes no room for the labels of an axis whose range depends on another's.
        let depths = depths.filter(|_| axis.range.is_inside || !setting.plot.axes.is_linked(other.id));
        let is_centred = other.style.labels.as_ref().is_some_and(|labels| labels.beside.is_none());
        let depth = depths.fold(0.0, f64::max) + if is_centred { other.style.mark_length(true) } else { 0.0 };
        let end = &mut room[domain_end(other.place.side)];
        *end = end.max(depth);
    }
    room
}

impl<'a> Content<'a> {
    fn new(
        axis: &'a Axis,
        scale: &Scale,
        scales: &[Scale],
        setting: &Setting<'_>,
        axis_layouts: &[AxisLayout],
    ) -> Self {
        let mut extremes = Cow::Borrowed(&axis.extremes);
        for (member, along) in setting.plot.axes.iter().zip(scales).filter(|(it, _)| it.leader == axis.leader) {
            let mut theirs = Cow::Borrowed(&member.extremes);
            for (_, coordinate, room) in setting.late_marks.iter().filter(|(id, ..)| *id == member.id) {
                theirs.to_mut().include(axis.kind, *coordinate, *room);
            }
            if member.id != axis.id || matches!(theirs, Cow::Owned(_)) {
                extremes.to_mut().merge(&theirs, scale.length / along.length);
            }
        }
        let mut clearance = label_room(axis, setting, axis_layouts);
        if axis.is_reversed() {
            clearance.reverse();
        }
        Self { extremes, clearance, pad: AUTORANGE_PAD * scale.length }
    }

    /// The pixels that a mark needs at the low end (0) or at the high one (1).
    pub(super) fn pixels(&self, extreme: &Extreme, end: usize) -> f64 {
        extreme.pixels + self.clearance[end].max(if extreme.padded { self.pad } else { 0.0 })
    }
}

/// A value at an end of the range, and the pixels kept free beyond it.
#[derive(Clone, Copy)]
struct End {
    value: f64,
    pixels: f64,
}

impl End {
    fn at(value: f64) -> Self {
        Self { value, pixels: 0.0 }
    }
}

/// `None` without marks.
fn automatic(axis: &Axis, content: &Content<'_>, length: f64) -> Option<[f64; 2]> {
    let ends = |extremes: &[Extreme], end| -> Vec<End> {
        extremes.iter().map(|it| End { value: it.value, pixels: content.pixels(it, end) }).collect()
    };
    let (lows, highs) = (ends(&content.extremes.low, 0), ends(&content.extremes.high, 1));
    let span = Span { length, breaks: axis.breaks.as_deref() };
    let range = match tightest(&lows, &highs, &span) {
        Some(ends) => spanning(ends, axis.range.mode, &span),
        None => {
            let pixels = lows.iter().chain(&highs).map(|end| end.pixels).fold(0.0, f64::max);
            around(End { value: lows.first()?.value, pixels }, axis.range.mode, length)
        }
    };
    let [low, high] = with_options(axis, range);
    Some(if axis.is_reversed() { [high, low] } else { [low, high] })
}

/// The two marks that leave a pixel the most to span. `None` when all have one value.
fn tightest(lows: &[End], highs: &[End], span: &Span<'_>) -> Option<[End; 2]> {
    let pairs = lows.iter().flat_map(|low| highs.iter().map(move |high| [*low, *high]));
    let feasible = pairs.filter(|[low, high]| high.value > low.value).map(|[low, high]| {
        let has_room = span.length - low.pixels - high.pixels > LEAST_DATA_SHARE * span.length;
        if has_room { [low, high] } else { [End::at(low.value), End::at(high.value)] }
    });
    feasible.reduce(|best, next| if span.per_pixel(next) > span.per_pixel(best) { next } else { best })
}

/// The pixels that a range is laid along.
struct Span<'a> {
    length: f64,
    breaks: Option<&'a Breaks>,
}

impl Span<'_> {
    fn per_pixel(&self, [low, high]: [End; 2]) -> f64 {
        let open = |value| self.breaks.map_or(value, |breaks| breaks.open_time(value));
        (open(high.value) - open(low.value)) / (self.length - low.pixels - high.pixels)
    }
}

fn spanning([low, high]: [End; 2], mode: RangeMode, span: &Span<'_>) -> [f64; 2] {
    let unless = |is_replaced: bool, value: f64, end: End| if is_replaced { End::at(value) } else { end };
    let ends @ [low, high] = match mode {
        RangeMode::Normal => [low, high],
        RangeMode::ToZero => [unless(low.value >= 0.0, 0.0, low), unless(high.value <= 0.0, 0.0, high)],
        RangeMode::NonNegative => {
            let start = low.value - span.per_pixel([low, high]) * low.pixels;
            [unless(start < 0.0, 0.0, low), unless(high.value <= 0.0, 1.0, high)]
        }
    };
    let per_pixel = span.per_pixel(ends);
    [low.value - per_pixel * low.pixels, high.value + per_pixel * high.pixels]
}

/// The range for marks that all have one value.
fn around(End { value, pixels }: End, mode: RangeMode, length: f64) -> [f64; 2] {
    match mode {
        RangeMode::Normal => [value - 1.0, value + 1.0],
        RangeMode::NonNegative => [(value - 1.0).max(0.0), (value + 1.0).max(1.0)],
        RangeMode::ToZero if value == 0.0 => [0.0, 1.0],
        RangeMode::ToZero => {
            // Its room pushes the mark no further in than the middle.
            let end = value / (1.0 - (pixels / length).min(0.5));
            [end.min(0.0), end.max(0.0)]
        }
    }
}
