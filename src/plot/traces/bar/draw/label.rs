//! A bar's label is a box that is pinned to a point on the bar's axis, and shrinks towards that point until it fits its
//! room. Sizes are as for a vertical bar: `width` is across it.

use std::sync::Arc;

use super::outline::{Corners, Outline};
use crate::base::geometry::{Affine, Point, Size, Vec2, rotation};
use crate::figure::{Along, LabelPosition, Orientation};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, TextBlock, TextStyle};
use crate::plot::page::Page;
use crate::plot::traces::bar;
use crate::plot::traces::bar::resolve::Bars;
use crate::plot::traces::shared::oriented::{Oriented, as_vertical};

/// The pixels between a label and its bar's edge.
const PAD: f64 = 3.0;

/// A label that is set and fitted, but may yet take the size of the others.
pub(super) struct BarLabel {
    block: Arc<TextBlock>,
    font_size: f64,
    /// The point that stays put when the label is scaled.
    anchor: Point,
    /// From there to the label's middle, before it is scaled.
    reach: Vec2,
    degrees: f64,
    scale: f64,
}

/// The space for a label within a bar.
struct Room {
    /// Without the padding.
    size: Size,
    /// Round corners that reach further into the bar than the padding does.
    corners: Option<Corners>,
}

impl BarLabel {
    pub(super) fn new(
        bars: &Bars,
        index: usize,
        outline: Outline,
        axes: Oriented<'_>,
        page: &Page<'_>,
    ) -> Option<Self> {
        let (labels, bar) = (bars.labels.as_ref()?, &bars.series.bars[index]);
        let label: &bar::resolve::Label = labels.each.get(index)?.as_ref()?;
        if outline.size().is_zero_area() && label.position != LabelPosition::Outside {
            return None;
        }
        // On a log axis a bar from zero has no base, so its label takes the plot's edge for one.
        let mut outline = outline;
        if axes.value.pixel(bar.base).is_nan() {
            outline.base = outline.base.max(axes.value.offset).min(axes.value.end());
        }
        let set = |style: TextStyle| {
            let size = page.plot.uniform_text.font_size(style.size);
            let color = bars.label_selection.text_color(index, style.color);
            let block = page.text.set(&label.text, &TextStyle { size, color, ..style });
            (as_vertical(bars.orientation, block.bounds(Align::Middle).size()), block, size)
        };
        let inside = (label.position != LabelPosition::Outside || (bar.covered && !bar.has_base))
            .then(|| set(label.inside(bars.paint.colors.at(index, &page.plot.scales))))
            .filter(|(text, ..)| {
                label.position != LabelPosition::Auto || bar.covered || Room::of(outline).suits(*text)
            });
        let is_inside = inside.is_some();
        let (text, block, font_size) = inside.unwrap_or_else(|| set(label.outside.clone()));
        if text.is_zero_area() {
            return None;
        }

        // Padding is given up where it would leave no room.
        let size = outline.size();
        let pad = if (if is_inside { size.min_side() } else { size.width }) > 2.0 * PAD { PAD } else { 0.0 };
        let free = size - Size::new(2.0 * pad, 2.0 * pad);
        let turns =
            is_inside && is_better_turned(as_vertical(axes.orientation, text), as_vertical(axes.orientation, free));
        let degrees = labels.degrees.unwrap_or(if turns { 90.0 } else { 0.0 });
        let footprint = rotation(degrees).transform_rect_bbox(text.to_rect()).size();
        let (scale, setback) = match Room::of(outline) {
            _ if !is_inside => (if labels.shrinks_outside { (size.width / text.width).min(1.0) } else { 1.0 }, 0.0),
            Room { size, corners: Some(corners) } => between_corners(footprint, size.max(Size::ZERO), corners),
            _ => (if labels.shrinks_inside { growth(footprint, free).min(1.0) } else { 1.0 }, 0.0),
        };

        // The pin is some pixels from a place on the bar, and the label extends from it in the same direction.
        let outwards = match axes.orientation {
            _ if outline.tip != outline.base => (outline.tip - outline.base).signum(),
            _ if !is_inside && labels.turns_when_empty => {
                let [from, to] = axes.value.range;
                let rising = (axes.value.linear_pixel(from.max(to)) - axes.value.linear_pixel(from.min(to))).signum();
                if from.max(to) <= 0.0 { -rising } else { rising }
            }
            Orientation::Vertical => -1.0,
            Orientation::Horizontal => 1.0,
        };
        let has_round_base = outline.corners.is_some_and(|corners| corners.both_ends);
        let (place, direction, pixels) = match labels.anchor {
            _ if !is_inside => (outline.tip, outwards, pad),
            Along::Start => (outline.base, outwards, pad + if has_round_base { setback } else { 0.0 }),
            Along::Middle => (outline.base.midpoint(outline.tip), 0.0, 0.0),
            Along::End => (outline.tip, -outwards, pad + setback),
        };
        let anchor = axes.point(outline.middle(), place + direction * pixels);
        let reach = axes.point(0.0, direction * footprint.height / 2.0).to_vec2();
        Some(Self { block, font_size, anchor, reach, degrees, scale })
    }

    pub(super) fn fitted_size(&self) -> f64 {
        self.font_size * self.scale
    }

    /// `shared_size` is what uniform text makes of all the bars' labels. `None` when it is hidden.
    pub(super) fn item(self, shared_size: f64, page: &Page<'_>) -> Option<Label> {
        let Self { anchor, reach, degrees, scale, .. } = self;
        let scale = page.plot.uniform_text.scale(self.font_size, scale, shared_size).filter(|it| *it > 0.0)?.min(1.0);
        let transform = Affine::translate(anchor.to_vec2() + reach * scale)
            * Affine::scale(scale)
            * rotation(degrees)
            * Affine::translate(-self.block.bounds(Align::Middle).center().to_vec2());
        transform.is_finite().then_some(Label { block: self.block, align: Align::Middle, transform })
    }
}

impl Room {
    fn of(outline: Outline) -> Self {
        let corners = outline.corners.filter(|corners| corners.radius - corners.overhead > PAD);
        Self { size: outline.size() - Size::new(2.0 * PAD, 2.0 * PAD), corners }
    }

    /// `auto` keeps a label inside unless the bar is too short for it, both turned and shrunk to the bar's width.
    fn suits(&self, text: Size) -> bool {
        // Round corners leave two rectangles: one of the full width, and one of the full length.
        let depth = self.corners.map_or(0.0, |corners| corners.radius - corners.overhead);
        let ends = if self.corners.is_some_and(|corners| corners.both_ends) { 2.0 } else { 1.0 };
        [Size::new(0.0, ends * depth), Size::new(2.0 * depth, 0.0)].into_iter().any(|lost| {
            let room = self.size - lost;
            let is_long_enough = room.height >= text.height * (room.width / text.width).min(1.0);
            room.min_side() >= 0.0 && (is_long_enough || growth(Size::new(text.height, text.width), room) >= 1.0)
        })
    }
}

/// By how much a box can grow within another.
fn growth(text: Size, room: Size) -> f64 {
    (room.width / text.width).min(room.height / text.height)
}

/// A label that doesn't fit turns, so that its long side lies along the room's.
fn is_better_turned(text: Size, room: Size) -> bool {
    growth(text, room) < 1.0 && (text.width < text.height) != (room.width < room.height)
}

/// The scale at which a label clears round corners, and how much further from the end it must then stay.
fn between_corners(text: Size, room: Size, corners: Corners) -> (f64, f64) {
    let (radius, overhead) = (corners.radius - PAD, corners.overhead);
    // How far a circle falls back from its tangent, at a distance from the tangent at right angles to that.
    let sag = |distance: f64| radius - (radius * radius - (radius - distance) * (radius - distance)).max(0.0).sqrt();
    let ends = if corners.both_ends { 2.0 } else { 1.0 };
    let straight = room - Size::new(2.0 * sag(overhead), ends * (radius - overhead));
    let slope = text.height / text.width;
    let scale = if slope * straight.width >= room.height {
        room.height / text.height
    } else if slope <= straight.height / room.width {
        room.width / text.width
    } else {
        // The label grows from the bar's base, or its middle, until its corner meets the circle.
        let corner = Vec2::new(text.width / 2.0, text.height / ends);
        let center = Vec2::new(room.width / 2.0 - radius, room.height / ends - radius);
        let (square, along) = (corner.hypot2(), corner.dot(center));
        (along + (along * along - square * (center.hypot2() - radius * radius)).sqrt()) / square
    };
    let scale = scale.min(1.0);
    (scale, (sag((room.width - text.width * scale) / 2.0) - overhead).max(0.0))
}

#[test]
fn a_label_stays_inside_a_bar_that_is_long_enough_and_turns_along_it() {
    let text = Size::new(60.0, 15.0);
    let suits = |width, height| Room { size: Size::new(width, height), corners: None }.suits(text);
    assert_eq!([suits(80.0, 15.0), suits(80.0, 14.0), suits(20.0, 5.0), suits(20.0, 4.0)], [true, false, true, false]);
    let turns = |width, height| is_better_turned(text, Size::new(width, height));
    assert_eq!([turns(70.0, 200.0), turns(50.0, 200.0), turns(50.0, 40.0)], [false, true, false]);
}
