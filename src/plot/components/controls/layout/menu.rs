//! A closed dropdown, or a line of buttons.

use super::{LEAST_BUTTON_WIDTH, Placer, claim, lines_height};
use crate::base::color::Color;
use crate::base::geometry::{Point, Rect, Size, Vec2};
use crate::figure::MenuDirection;
use crate::graphics::text::Align;
use crate::plot::components::controls::resolve::Menu;

/// On either side of a button's text.
const TEXT_PAD: f64 = 12.0;

/// A button is as high as its text, but no lower than the first, and then higher by the second.
const HEIGHT: (f64, f64) = (30.0, 3.0);

const GAP: f64 = 2.0;
const RADIUS: f64 = 2.0;
const ACTIVE_FILL: Color = Color::hex(0xf4faff);

/// A dropdown is this much wider than its widest button, and its arrow ends this far from its edge.
const ARROW_ROOM: f64 = 16.0;
const ARROW_PAD: f64 = 4.0;

pub(super) fn place(menu: &Menu, placer: &mut Placer<'_>) {
    let base = &menu.base;
    let blocks: Vec<_> = menu.labels.iter().map(|label| placer.text.set(label, &base.font)).collect();
    let (mut sizes, mut largest) = (Vec::new(), Size::ZERO);
    for block in &blocks {
        let width = (block.width() + 2.0 * TEXT_PAD).max(LEAST_BUTTON_WIDTH).ceil();
        let height = (lines_height(block, base).max(HEIGHT.0) + HEIGHT.1).ceil();
        sizes.push(Size::new(width, height));
        largest = Size::new(largest.width.max(width), largest.height.max(height));
    }
    let is_column = matches!(menu.direction, MenuDirection::Up | MenuDirection::Down);
    let length = |side: fn(&Size) -> f64| sizes.iter().map(|size| side(size) + GAP).sum::<f64>() - GAP;
    let size = match &menu.dropdown {
        Some(_) => Size::new(largest.width + ARROW_ROOM, largest.height),
        None if is_column => Size::new(largest.width, length(|size| size.height)),
        None => Size::new(length(|size| size.width), largest.height),
    };
    let padded = size + base.pad.size();
    placer.claims.anchored.push(claim(base, padded));
    let corner = placer.corner(base, padded);
    let mut at = corner + Vec2::new(base.border.width, base.border.width);

    if let Some(label) = &menu.dropdown {
        let rect = Rect::from_origin_size(at, size);
        placer.rounded_box(rect, RADIUS, base.fill, base);
        placer.label_within(placer.text.set(label, &base.font), Align::Start, at.x + TEXT_PAD, rect, base);
        let arrow = match menu.direction {
            MenuDirection::Left => "◄",
            MenuDirection::Right => "►",
            MenuDirection::Up => "▲",
            MenuDirection::Down => "▼",
        };
        let rect = rect.with_origin(corner);
        return placer.label_within(placer.text.set(arrow, &base.font), Align::End, rect.x1 - ARROW_PAD, rect, base);
    }
    for (index, (block, own)) in blocks.into_iter().zip(&sizes).enumerate() {
        let rect =
            Rect::from_origin_size(at, if is_column { (size.width, own.height) } else { (own.width, size.height) });
        placer.rounded_box(rect, RADIUS, if menu.highlighted == Some(index) { ACTIVE_FILL } else { base.fill }, base);
        placer.label_within(block, Align::Start, at.x + TEXT_PAD, rect, base);
        at = if is_column { Point::new(at.x, rect.y1 + GAP) } else { Point::new(rect.x1 + GAP, at.y) };
    }
}
