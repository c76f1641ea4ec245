//! Places a row of tick labels, and turns them when they would collide.

use std::sync::Arc;

use super::ticks::Tick;
use super::{LABEL_PAD, Scale, outwards};
use crate::base::geometry::{Affine, Rect, Size, Vec2, direction, rotation};
use crate::figure::{Dimension, Side, TickLabelOverflow};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, LINE_SPACING, TextBlock, TextStyle, Typesetter};
use crate::plot::axis::resolve::Axis;
use crate::plot::axis::resolve::axis_style::LabelStyle;
use crate::plot::style::CAP_HEIGHT;

/// Plotly takes the middle of a line to lie halfway up its capitals.
pub(super) const MID_HEIGHT: f64 = CAP_HEIGHT / 2.0;

/// Labels keep this many font sizes from a line or a tick mark.
const CLEARANCE: f64 = 0.2;

/// Horizontal labels must be this many pixels apart.
const LEAST_GAP: f64 = 2.0;

/// Turned labels must be this many font sizes apart for each of their lines.
const TURNED_PITCH: f64 = 1.25;

#[derive(Debug, Clone)]
pub(crate) struct TickLabel {
    pub label: Label,
    pub bounds: Rect,
    /// The canvas position along the axis that it names.
    pub pixel: f64,
    /// False where it would stick out, or lie under the labels of another axis.
    pub shown: bool,
}

/// The labels of some ticks, shaped but not yet placed.
pub(super) struct Row<'a> {
    axis: &'a Axis,
    style: &'a LabelStyle,
    scale: &'a Scale,
    items: Vec<Item<'a>>,
}

struct Item<'a> {
    tick: &'a Tick,
    block: Arc<TextBlock>,
    size: f64,
}

impl<'a> Row<'a> {
    pub(super) fn new(
        axis: &'a Axis,
        style: &'a LabelStyle,
        scale: &'a Scale,
        ticks: &'a [Tick],
        text: &Typesetter<'_>,
    ) -> Self {
        let shape = |tick: &'a Tick| {
            let size = style.font.size * tick.words.size;
            let resized = (size != style.font.size).then(|| TextStyle { size, ..style.font.clone() });
            Item { tick, block: text.set(&tick.words.text, resized.as_ref().unwrap_or(&style.font)), size }
        };
        Self { axis, style, scale, items: ticks.iter().filter(|tick| !tick.words.text.is_empty()).map(shape).collect() }
    }

    /// The angle at which they keep apart. Labels that stand in cells, `cell` linear values wide, must keep within those.
    pub(super) fn angle(&self, cell: Option<f64>) -> f64 {
        let angles = &self.style.angles;
        let ([first, ..], [.., last]) = (&self.items[..], &self.items[..]) else { return angles[0] };
        if angles.len() == 1 || !self.collide(cell) {
            return angles[0];
        }
        let pitch = (self.pixel(last) - self.pixel(first)).abs() / (self.items.len() - 1) as f64;
        let (run, rise) = if cell.is_some() {
            (pitch / 2.0, self.axis.style.marks.as_ref().map_or(f64::NAN, |marks| marks.length))
        } else {
            let lines = self.items.iter().map(|item| item.block.line_count()).max().unwrap_or(1);
            (pitch, self.items.iter().map(|item| item.size).fold(0.0, f64::max) * TURNED_PITCH * lines as f64)
        };
        let flatness = |angle: &&f64| libm::cos(angle.to_radians()).abs();
        let steepest = || angles.iter().rev().min_by(|a, b| flatness(a).total_cmp(&flatness(b)));
        *angles
            .iter()
            .find(|angle| flatness(angle) <= run / libm::hypot(run, rise))
            .or_else(steepest)
            .unwrap_or(&angles[0])
    }

    fn pixel(&self, item: &Item<'_>) -> f64 {
        self.scale.linear_pixel(item.tick.value)
    }

    fn collide(&self, cell: Option<f64>) -> bool {
        let span = |item: &Item<'_>| {
            let (middle, half) = (self.pixel(item), item.block.width() / 2.0);
            (middle - half, middle + half + LEAST_GAP)
        };
        let mark_width = self.axis.style.marks.as_ref().map_or(0.0, |marks| marks.stroke.width);
        if let Some(cell) = cell {
            let gap = LEAST_GAP + mark_width / 2.0;
            let wall = |value| Some(self.scale.linear_pixel(value)).filter(|_| is_on(self.scale, value));
            return self.items.iter().any(|item| {
                let ((left, right), start) = (span(item), item.tick.value - 0.5);
                wall(start).is_some_and(|at| left - at < gap) || wall(start + cell).is_some_and(|at| at - right < gap)
            });
        }
        let pad = if self.style.beside.is_some() { mark_width + 2.0 * LABEL_PAD } else { 0.0 };
        let spans: Vec<_> = self.items.iter().map(span).collect();
        spans.windows(2).any(|pair| pair[0].0 <= pair[1].1 + pad && pair[1].0 <= pair[0].1 + pad)
    }

    /// Places them at an axis line with the canvas position `line`.
    pub(super) fn place(&self, line: f64, angle: f64, canvas: Size) -> Vec<TickLabel> {
        let (along, across) = self.offset();
        let pose = self.pose(angle);
        let place = |item: &Item<'_>| {
            let pixel = self.scale.linear_pixel(item.tick.label_value);
            let anchor = self.scale.point(pixel + along, line + across).to_vec2();
            // It turns about the middle of its first line.
            let middle = Vec2::new(0.0, item.size / 2.0);
            let pivot = anchor + (pose.baseline + item.tick.words.nudge) * item.size - middle;
            let lift = pose.lift * item.block.line_count().saturating_sub(1) as f64 * LINE_SPACING * item.size;
            let transform =
                Affine::translate(pivot) * rotation(angle) * Affine::translate(middle - Vec2::new(0.0, lift));
            let label = Label { block: Arc::clone(&item.block), align: pose.align, transform };
            let bounds = label.bounds();
            TickLabel { shown: !self.overflows(bounds, item.size, canvas), label, bounds, pixel }
        };
        self.items.iter().map(place).collect()
    }

    /// The pixels from a tick on the axis line to its label's anchor: along the axis, and across it.
    fn offset(&self) -> (f64, f64) {
        let (axis, style, side) = (&self.axis.style, self.style, self.axis.place.side);
        let marks = axis.marks.as_ref().filter(|marks| marks.inside == style.inside);
        let follows_marks = marks.is_some() && if style.inside { style.beside.is_none() } else { !axis.on_boundaries };
        let marks = marks.filter(|_| follows_marks && style.beside.is_none()).map_or(0.0, |marks| marks.length);
        let clearance = if follows_marks || axis.line.is_some() { CLEARANCE * style.font.size } else { 0.0 };

        let half_line = axis.line_width() / 2.0;
        let half_mark = axis.marks.as_ref().map_or(0.0, |marks| marks.stroke.width / 2.0);
        let (aside, inset) = match style.beside {
            None => (0.0, 0.0),
            Some(to @ (Side::Left | Side::Right)) => (outwards(to) * (half_mark + half_line), LABEL_PAD),
            Some(to) => (outwards(to) * (half_mark + CAP_HEIGHT * style.font.size), half_line),
        };
        let outward = if style.inside {
            let ascent = if side == Side::Top { (1.0 - CAP_HEIGHT) * style.font.size } else { 0.0 };
            -(marks + axis.half_line() - clearance + LABEL_PAD + inset - ascent + style.standoff)
        } else {
            marks + axis.half_line() + clearance + style.standoff
        };
        (aside + if self.scale.is_reversed() { -style.shift } else { style.shift }, outwards(side) * outward)
    }

    fn pose(&self, angle: f64) -> Pose {
        let (style, side) = (self.style, self.axis.place.side);
        // Whether the labels lie right of or below their anchors.
        let follows = (outwards(side) > 0.0) != style.inside;
        let fixed = if style.has_fixed_angle { style.angles[0] } else { 0.0 };
        let is_upright = fixed.abs() == 90.0;
        if self.scale.dimension == Dimension::Y {
            let sign = if follows { 1.0 } else { -1.0 };
            let away = match style.inside {
                true => sign * direction(fixed.to_radians()).y.abs() * CAP_HEIGHT,
                false if is_upright => sign * if fixed * sign > 0.0 { CAP_HEIGHT } else { 0.5 },
                false => 0.0,
            };
            let level = if follows { Align::Start } else { Align::End };
            let tilt = if side == Side::Right { -angle } else { angle };
            return Pose {
                baseline: Vec2::new(away, MID_HEIGHT),
                align: if angle.abs() == 90.0 { Align::Middle } else { level },
                lift: if tilt < -30.0 {
                    1.0
                } else if tilt < 30.0 {
                    0.5
                } else {
                    0.0
                },
            };
        }
        let level = if follows { 1.0 } else { -CLEARANCE };
        let drop = match (is_upright, style.inside, side) {
            (false, ..) => level,
            (true, true, _) => level + MID_HEIGHT,
            (true, false, Side::Bottom) if fixed < 0.0 => CAP_HEIGHT,
            (true, false, Side::Top) if fixed > 0.0 => MID_HEIGHT,
            (true, false, _) => 0.5,
        };
        Pose {
            baseline: Vec2::new(if is_upright { fixed.signum() * MID_HEIGHT / 2.0 } else { 0.0 }, drop),
            align: match style.beside {
                Some(Side::Left) => Align::End,
                Some(_) => Align::Start,
                None if angle == 0.0 || angle == 180.0 => Align::Middle,
                None if (angle > 0.0) == follows => Align::Start,
                None => Align::End,
            },
            lift: if angle.abs() > 60.0 {
                0.5
            } else if follows {
                0.0
            } else {
                1.0
            },
        }
    }

    fn overflows(&self, bounds: Rect, size: f64, canvas: Size) -> bool {
        let (from, to, extent) = match self.scale.dimension {
            Dimension::X => (bounds.x0, bounds.x1, canvas.width),
            // The top quarter of a horizontal line's box is blank.
            Dimension::Y if self.style.angles[0] == 0.0 && self.style.has_fixed_angle => {
                (bounds.y0 + size / 4.0, bounds.y1, canvas.height)
            }
            Dimension::Y => (bounds.y0, bounds.y1, canvas.height),
        };
        match self.style.overflow {
            TickLabelOverflow::Allow => false,
            TickLabelOverflow::HidePastDiv => from < 0.0 || to > extent,
            TickLabelOverflow::HidePastDomain => from < self.scale.offset || to > self.scale.end(),
        }
    }
}

/// How a label stands at its anchor.
struct Pose {
    /// From the anchor to the first baseline before it is turned, in font sizes.
    baseline: Vec2,
    align: Align,
    /// The share of the height of its further lines by which it is raised.
    lift: f64,
}

/// Whether a linear value is within the range, to a hundredth of a pixel.
pub(super) fn is_on(scale: &Scale, value: f64) -> bool {
    (scale.offset - 0.005..=scale.end() + 0.005).contains(&scale.linear_pixel(value))
}
