//! Fits a label into its bar, or sets it beyond the tip. Sizes are upright: `width` is across the bar.

use std::sync::Arc;

use super::outline::{Corners, Outline};
use crate::base::geometry::{Affine, Point, Size, Vec2, direction, rotation};
use crate::figure::{Along, LabelPosition, Orientation};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, TextBlock, TextStyle};
use crate::plot::page::Page;
use crate::plot::traces::bar;
use crate::plot::traces::bar::resolve::{Bars, Labels};
use crate::plot::traces::shared::oriented::{Oriented, upright};

/// The pixels between a label and its bar's edge.
const PAD: f64 = 3.0;

/// A label that is set and fitted, but may yet take the size of the others.
pub(super) struct BarLabel {
    block: Arc<TextBlock>,
    font_size: f64,
    fit: Fit,
}

struct Fit {
    /// The point that stays put when the label is scaled.
    anchor: Point,
    /// From there to the label's middle, before it is scaled.
    reach: Vec2,
    degrees: f64,
    scale: f64,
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
            let color = bars.look.selection.text_color(index, style.color);
            let block = page.text.set(&label.text, &TextStyle { size, color, ..style });
            (upright(bars.orientation, block.bounds(Align::Middle).size()), block, size)
        };
        if label.position != LabelPosition::Outside || (bar.covered && !bar.has_base) {
            let (text, block, font_size) = set(label.inside(bars.look.colors.at(index, &page.plot.scales)));
            if label.position != LabelPosition::Auto || bar.covered || belongs_inside(text, outline) {
                return (!text.is_zero_area()).then(|| Self {
                    block,
                    font_size,
                    fit: inside(text, outline, labels, axes),
                });
            }
        }
        let (text, block, font_size) = set(label.outside.clone());
        (!text.is_zero_area()).then(|| Self { block, font_size, fit: outside(text, outline, labels, axes) })
    }

    pub(super) fn fitted_size(&self) -> f64 {
        self.font_size * self.fit.scale
    }

    /// `shared_size` is what uniform text makes of all the bars' labels. `None` when it is hidden.
    pub(super) fn item(self, shared_size: f64, page: &Page<'_>) -> Option<Label> {
        let Fit { anchor, reach, degrees, scale } = self.fit;
        let scale = page.plot.uniform_text.scale(self.font_size, scale, shared_size).filter(|it| *it > 0.0)?.min(1.0);
        let transform = Affine::translate(anchor.to_vec2() + reach * scale)
            * Affine::scale(scale)
            * rotation(degrees)
            * Affine::translate(-self.block.bounds(Align::Middle).center().to_vec2());
        transform.is_finite().then_some(Label { block: self.block, align: Align::Middle, transform })
    }
}

/// Corners that reach further into the bar than the padding does.
fn intruding(outline: Outline) -> Option<Corners> {
    outline.corners.filter(|corners| corners.radius - corners.overhead > PAD)
}

/// Whether a label fits as it is, turned, or shrunk to the bar's width.
fn belongs_inside(text: Size, outline: Outline) -> bool {
    let fits = |room: Size| {
        room.min_side() >= 0.0
            && ((text.width <= room.width && text.height <= room.height)
                || (text.width <= room.height && text.height <= room.width)
                || room.height >= text.height * (room.width / text.width))
    };
    let room = outline.size() - Size::new(2.0 * PAD, 2.0 * PAD);
    intruding(outline).map_or(fits(room), |corners| {
        let depth = corners.radius - corners.overhead;
        let ends = if corners.both_ends { 2.0 } else { 1.0 };
        fits(room - Size::new(0.0, ends * depth)) || fits(room - Size::new(2.0 * depth, 0.0))
    })
}

fn turned(text: Size, degrees: f64) -> Size {
    let Vec2 { x: cos, y: sin } = direction(degrees.to_radians());
    Size::new(text.width * cos.abs() + text.height * sin.abs(), text.width * sin.abs() + text.height * cos.abs())
}

fn inside(text: Size, outline: Outline, labels: &Labels, axes: Oriented<'_>) -> Fit {
    let pad = if outline.size().min_side() > 2.0 * PAD { PAD } else { 0.0 };
    let room = outline.size() - Size::new(2.0 * pad, 2.0 * pad);
    let degrees = labels.degrees.unwrap_or_else(|| {
        let (text, room) = (upright(axes.orientation, text), upright(axes.orientation, room));
        let fits = text.width <= room.width && text.height <= room.height;
        let fits_turned = text.width <= room.height && text.height <= room.width;
        let lies_across = (text.width < text.height) != (room.width < room.height);
        if !fits && (fits_turned || lies_across) { 90.0 } else { 0.0 }
    });
    let text = turned(text, degrees);
    let (scale, corner_pad) = match intruding(outline) {
        Some(corners) => between_corners(text, outline.size(), corners),
        None if labels.shrinks_inside => ((room.width / text.width).min(room.height / text.height).min(1.0), 0.0),
        None => (1.0, 0.0),
    };
    let outwards = (outline.tip - outline.base).signum();
    let base_pad = if outline.corners.is_some_and(|corners| corners.both_ends) { corner_pad } else { 0.0 };
    let (along, towards) = match labels.anchor {
        Along::Start => (outline.base + outwards * (pad + base_pad), outwards),
        Along::Middle => (outline.base.midpoint(outline.tip), 0.0),
        Along::End => (outline.tip - outwards * (pad + corner_pad), -outwards),
    };
    let reach = axes.point(0.0, towards * text.height / 2.0).to_vec2();
    Fit { anchor: axes.point(outline.middle(), along), reach, degrees, scale }
}

/// The scale at which a label clears round corners, and how much further from the end it must then stay.
fn between_corners(text: Size, bar: Size, corners: Corners) -> (f64, f64) {
    let room = Size::new((bar.width - 2.0 * PAD).max(0.0), (bar.height - 2.0 * PAD).max(0.0));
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

fn outside(text: Size, outline: Outline, labels: &Labels, axes: Oriented<'_>) -> Fit {
    let width = outline.size().width;
    let pad = if width > 2.0 * PAD { PAD } else { 0.0 };
    let outwards = match axes.orientation {
        _ if outline.tip != outline.base => (outline.tip - outline.base).signum(),
        _ if labels.turns_when_empty => {
            let [from, to] = axes.value.range;
            let rising = (axes.value.linear_pixel(from.max(to)) - axes.value.linear_pixel(from.min(to))).signum();
            if from.max(to) <= 0.0 { -rising } else { rising }
        }
        Orientation::Vertical => -1.0,
        Orientation::Horizontal => 1.0,
    };
    let degrees = labels.degrees.unwrap_or(0.0);
    Fit {
        anchor: axes.point(outline.middle(), outline.tip + outwards * pad),
        reach: axes.point(0.0, outwards * turned(text, degrees).height / 2.0).to_vec2(),
        degrees,
        scale: if labels.shrinks_outside { (width / text.width).min(1.0) } else { 1.0 },
    }
}
