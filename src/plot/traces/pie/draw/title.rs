//! A pie's own title: in its hole, above it or below it.

use super::Disc;
use crate::base::geometry::{Affine, Rect, Vec2};
use crate::figure::TextPosition::{self, BottomCenter, BottomLeft, BottomRight, MiddleCenter, TopLeft, TopRight};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, Typesetter};
use crate::plot::traces::pie::resolve::Pie;

fn is_below(position: TextPosition) -> bool {
    matches!(position, BottomLeft | BottomCenter | BottomRight)
}

/// A title takes at most half of its pie's area.
fn room(height: f64, area: Rect) -> f64 {
    height.min(area.height() / 2.0)
}

/// What is left of `area` for the slices.
pub(super) fn area_left(pie: &Pie, area: Rect, text: &Typesetter<'_>) -> Rect {
    let Some(title) = pie.title.as_ref().filter(|title| title.position != MiddleCenter) else { return area };
    let room = room(text.set(&title.text, &title.style).bounds(Align::Middle).height(), area);
    if is_below(title.position) { Rect { y1: area.y1 - room, ..area } } else { Rect { y0: area.y0 + room, ..area } }
}

/// It shrinks to fit. Plotly takes its first baseline to be one font size below its top.
pub(super) fn place(pie: &Pie, disc: Disc, area: Rect, text: &Typesetter<'_>) -> Option<Label> {
    let title = pie.title.as_ref()?;
    let block = text.set(&title.text, &title.style);
    let size = block.bounds(Align::Middle).size();
    let (anchor, scale, top_middle) = if title.position == MiddleCenter {
        (disc.center, 2.0 * pie.hole * disc.radius / size.to_vec2().length(), Vec2::new(0.0, -size.height / 2.0))
    } else {
        let side = match title.position {
            TopLeft | BottomLeft => -1.0,
            TopRight | BottomRight => 1.0,
            _ => 0.0,
        };
        let (down, top) = if is_below(title.position) { (1.0, 0.0) } else { (-1.0, -size.height) };
        let width = if side == 0.0 { area.width() } else { area.width() / 2.0 + disc.radius };
        let anchor = disc.center + Vec2::new(side, down) * disc.radius * (1.0 + pie.most_pull);
        let scale = (width / size.width).min(room(size.height, area) / size.height);
        (anchor, scale, Vec2::new(-side * size.width / 2.0, top))
    };
    let transform = Affine::translate(anchor.to_vec2())
        * Affine::scale(scale.min(1.0))
        * Affine::translate(top_middle + Vec2::new(0.0, title.style.size));
    Some(Label { block, align: Align::Middle, transform })
}
