//! A slider: its current value, its rail and grip, and its ticks and their labels.

use super::{Placer, claim};
use crate::base::geometry::{Point, Rect, Size, circle, round_half_up};
use crate::figure::XAnchor;
use crate::graphics::scene::Shape;
use crate::graphics::text::{Align, LINE_SPACING};
use crate::plot::components::controls::resolve::Slider;

/// The first and the last step lie this far inside the ends, so that the grip just reaches them.
const GRIP_RADIUS: f64 = 10.0;

const RAIL_INSET: f64 = 8.0;
const RAIL_HEIGHT: f64 = 5.0;
const RAIL_RADIUS: f64 = 2.0;

/// From the top of the grip to the top of the ticks.
const TICK_DROP: f64 = 25.0;

/// The least room between two labels. Where they lack it, only every second or third step has one, and so on.
const LABEL_GAP: f64 = 8.0;

pub(super) fn place(slider: &Slider, placer: &mut Placer<'_>) {
    let (base, text, [major, minor]) = (&slider.base, placer.text, slider.tick_lengths);
    let blocks: Vec<_> = slider.labels.iter().map(|label| text.set(label, &base.font)).collect();
    let widest = blocks.iter().map(|block| block.width()).fold(0.0, f64::max);
    let highest = blocks.iter().map(|block| block.height()).fold(0.0, f64::max);
    // The current value has room for any step's.
    let current = slider.current.as_ref().map(|current| {
        let (mut size, mut lines) = (Size::ZERO, 1);
        for block in current.texts.iter().map(|it| text.set(it, &current.font)) {
            size = Size::new(size.width.max(block.width()), size.height.max(block.height())).ceil();
            lines = lines.max(block.line_count());
        }
        (current, size, lines)
    });
    let above = current.map_or(0.0, |(current, size, _)| size.height + current.offset);

    let outer = if slider.is_in_pixels { slider.length } else { round_half_up(slider.length * placer.paper.width()) };
    let size = Size::new(outer, above + TICK_DROP + major + highest + base.pad.y_value());
    let mut room = claim(base, size.ceil());
    if !slider.is_in_pixels {
        room.low.x -= base.anchors[0].share * slider.length;
        room.high.x = room.low.x + slider.length;
        (room.reach.x0, room.reach.x1) = (0.0, 0.0);
    }
    placer.claims.anchored.push(room);

    let (corner, length) = (placer.corner(base, size), round_half_up(outer - base.pad.x_value()));
    if let Some((current, size, lines)) = current {
        let block = text.set(&current.texts[slider.active], &current.font);
        let (x, align) = match current.side {
            XAnchor::Center => (length / 2.0, Align::Middle),
            XAnchor::Right => (length - size.width, Align::Start),
            XAnchor::Left | XAnchor::Auto => (0.0, Align::Start),
        };
        let y = (lines + 1 - block.line_count().max(1)) as f64 * LINE_SPACING * current.font.size;
        placer.label(block, align, Point::new(corner.x + x, corner.y + y));
    }
    let middle = corner.y + above + GRIP_RADIUS;
    let rail_corner = (corner.x + RAIL_INSET, middle - RAIL_HEIGHT / 2.0);
    let rail = Rect::from_origin_size(rail_corner, ((length - 2.0 * RAIL_INSET).max(0.0), RAIL_HEIGHT));
    placer.rounded_box(rail, RAIL_RADIUS, base.fill, base);

    let pitch = (length - 2.0 * GRIP_RADIUS) / (blocks.len() - 1) as f64;
    let x = |step: usize| corner.x + GRIP_RADIUS + pitch * step as f64;
    let (stride, top) = ((((widest + LABEL_GAP) / pitch).ceil() as usize).max(1), corner.y + above + TICK_DROP);
    for (step, block) in blocks.into_iter().enumerate() {
        let is_labelled = step.is_multiple_of(stride);
        let size = (slider.tick.width, if is_labelled { major } else { minor });
        placer.bar(Rect::from_origin_size((x(step) - size.0 / 2.0, top), size), slider.tick.color);
        if is_labelled {
            placer.label(block, Align::Middle, Point::new(x(step), top + major + LINE_SPACING * base.font.size));
        }
    }
    let grip = circle(Point::new(x(slider.active), middle), GRIP_RADIUS);
    placer.items.push(Shape::new(grip).fill(base.fill).stroke(base.border.clone()).into());
}
