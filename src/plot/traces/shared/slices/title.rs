//! The title of a pie or a funnel area: in its hole, above it or below it.

use super::resolve::Title;
use crate::base::geometry::{Affine, Rect, Vec2};
use crate::figure::TextPosition::{self, BottomCenter, BottomLeft, BottomRight, MiddleCenter, TopLeft, TopRight};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, Typesetter};

/// What a title stands by.
pub(crate) struct Body {
    /// With room for the slice that is pulled furthest.
    pub bounds: Rect,
    /// Half of its width before any slice is pulled.
    pub radius: f64,
    /// The diameter of its hole.
    pub hole: f64,
}

fn is_below(position: TextPosition) -> bool {
    matches!(position, BottomLeft | BottomCenter | BottomRight)
}

/// A title takes at most half of its trace's area.
fn room(height: f64, area: Rect) -> f64 {
    height.min(area.height() / 2.0)
}

/// What is left of `area` for the slices.
pub(crate) fn area_left(title: Option<&Title>, area: Rect, text: &Typesetter<'_>) -> Rect {
    let Some(title) = title.filter(|title| title.position != MiddleCenter) else { return area };
    let room = room(text.set(&title.text, &title.style).bounds(Align::Middle).height(), area);
    if is_below(title.position) { Rect { y1: area.y1 - room, ..area } } else { Rect { y0: area.y0 + room, ..area } }
}

/// It shrinks to fit. Plotly takes its first baseline to be one font size below its top.
pub(crate) fn place(title: &Title, body: Body, area: Rect, text: &Typesetter<'_>) -> Label {
    let block = text.set(&title.text, &title.style);
    let size = block.bounds(Align::Middle).size();
    let (anchor, scale, top_middle) = if title.position == MiddleCenter {
        (body.bounds.center(), body.hole / size.to_vec2().length(), Vec2::new(0.0, -size.height / 2.0))
    } else {
        let side = match title.position {
            TopLeft | BottomLeft => -1.0,
            TopRight | BottomRight => 1.0,
            _ => 0.0,
        };
        let (down, top) = if is_below(title.position) { (1.0, 0.0) } else { (-1.0, -size.height) };
        let width = if side == 0.0 { area.width() } else { area.width() / 2.0 + body.radius };
        let anchor = body.bounds.center() + Vec2::new(side * body.bounds.width(), down * body.bounds.height()) / 2.0;
        let scale = (width / size.width).min(room(size.height, area) / size.height);
        (anchor, scale, Vec2::new(-side * size.width / 2.0, top))
    };
    let transform = Affine::translate(anchor.to_vec2())
        * Affine::scale(scale.min(1.0))
        * Affine::translate(top_middle + Vec2::new(0.0, title.style.size));
    Label { block, align: Align::Middle, transform }
}
