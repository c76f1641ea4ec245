//! Places a label beside its point.

use crate::base::geometry::{Affine, Point, Vec2};
use crate::figure::TextPosition;
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, LINE_SPACING, Typesetter};
use crate::plot::marks::point_label::resolve::PointLabel;
use crate::plot::style::ASCENT;

/// `radius` is that of the marker at the point, or zero.
pub(crate) fn place(label: &PointLabel, at: Point, radius: f64, text: &Typesetter<'_>) -> Label {
    use TextPosition::*;
    let (align, rightwards) = match label.position {
        TopLeft | MiddleLeft | BottomLeft => (Align::End, -1.0),
        TopCenter | MiddleCenter | BottomCenter => (Align::Middle, 0.0),
        TopRight | MiddleRight | BottomRight => (Align::Start, 1.0),
    };
    let downwards = match label.position {
        TopLeft | TopCenter | TopRight => -1.0,
        MiddleLeft | MiddleCenter | MiddleRight => 0.0,
        BottomLeft | BottomCenter | BottomRight => 1.0,
    };
    // Most symbols reach a quarter beyond their radius.
    let clearance = if radius > 0.0 { 1.25 * radius + 1.0 } else { 0.0 };
    let (block, size) = (text.set(&label.text, &label.style), label.style.size);
    let height = size * (1.0 + LINE_SPACING * block.line_count().saturating_sub(1) as f64);
    let top = downwards * clearance + (downwards - 1.0) * height / 2.0;
    let baseline = at + Vec2::new(rightwards * clearance, top + ASCENT * size);
    Label { block, align, transform: Affine::translate(baseline.to_vec2()) }
}
