//! A range selector's row of buttons.

use super::{LEAST_BUTTON_WIDTH, Placer, claim, lines_height};
use crate::base::geometry::{Rect, Size, Vec2};
use crate::graphics::text::Align;
use crate::plot::components::controls::resolve::Selector;

/// On either side of a button's text, and after each button.
const PAD: f64 = 5.0;

/// The row is as high as its text, but no lower than the first, and then higher by the second.
const HEIGHT: (f64, f64) = (16.0, 3.0);

const RADIUS: f64 = 3.0;

pub(super) fn place(selector: &Selector, placer: &mut Placer<'_>) {
    let base = &selector.base;
    let blocks: Vec<_> = selector.buttons.iter().map(|(label, _)| placer.text.set(label, &base.font)).collect();
    let widths: Vec<f64> = blocks.iter().map(|block| (block.width() + 2.0 * PAD).max(LEAST_BUTTON_WIDTH)).collect();
    let height = blocks.iter().map(|block| lines_height(block, base)).fold(HEIGHT.0, f64::max) + HEIGHT.1;
    let size = Size::new(widths.iter().map(|width| width + PAD).sum(), height);
    placer.claims.anchored.push(claim(base, size.ceil()));
    let mut at = placer.corner(base, size) + Vec2::new(base.border.width, base.border.width);
    for ((block, width), (_, fill)) in blocks.into_iter().zip(widths).zip(&selector.buttons) {
        let rect = Rect::from_origin_size(at, (width, height));
        placer.rounded_box(rect, RADIUS, *fill, base);
        placer.label_within(block, Align::Middle, rect.center().x, rect, base);
        at.x += width + PAD;
    }
}
