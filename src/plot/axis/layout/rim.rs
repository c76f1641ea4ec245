//! Ticks and labels around the outside of a circle. `out` is the unit vector from its middle to a tick.

use crate::base::geometry::{Affine, BezPath, Point, Vec2, polyline, rotation};
use crate::graphics::scene::{Label, Shape};
use crate::graphics::text::{Align, LINE_SPACING, Typesetter};
use crate::plot::axis::resolve::axis_style::AxisStyle;

/// In font sizes: the gap between a label and the rim, and the height of a line's middle.
pub(crate) const CLEARANCE: f64 = 0.2;
pub(crate) const MIDDLE: f64 = 0.35;

/// A label this near the top or the bottom, as a share of the radius, is centred on its tick.
const CENTERED: f64 = 0.1;

pub(crate) fn marks(style: &AxisStyle, center: Point, radius: f64, outs: impl Iterator<Item = Vec2>) -> Option<Shape> {
    let marks = style.marks.as_ref()?;
    let sign = if marks.inside { -1.0 } else { 1.0 };
    let radii = [0.0, marks.length].map(|length| radius + sign * (style.half_line() + length));
    let path: BezPath = outs.flat_map(|out| polyline(radii.map(|radius| center + out * radius))).collect();
    Some(Shape::new(path).stroke(marks.stroke.clone()))
}

pub(crate) fn label(
    words: &str,
    style: &AxisStyle,
    center: Point,
    radius: f64,
    out: Vec2,
    text: &Typesetter<'_>,
) -> Option<Label> {
    let labels = style.labels.as_ref().filter(|_| !words.is_empty())?;
    let (block, size) = (text.set(words, &labels.font), labels.font.size);
    let is_cleared = style.mark_length(false) > 0.0 || style.line.is_some();
    let standoff = style.mark_length(false) + style.half_line() + if is_cleared { CLEARANCE * size } else { 0.0 };
    let turn = rotation(if labels.has_fixed_angle { labels.angles[0] } else { 0.0 });
    let drop = out.y * size * if out.y < 0.0 { CLEARANCE } else { 1.0 } + out.x.abs() * size * MIDDLE;
    let lift = (1.0 - out.y) / 2.0 * block.line_count().saturating_sub(1) as f64 * LINE_SPACING * size;
    let middle = Vec2::new(0.0, size / 2.0);
    let pivot = (center + out * (radius + standoff)).to_vec2() + Vec2::new(0.0, drop) - middle;
    let align = match out.x {
        x if x.abs() < CENTERED => Align::Middle,
        x if x > 0.0 => Align::Start,
        _ => Align::End,
    };
    let transform = Affine::translate(pivot) * turn * Affine::translate(middle - Vec2::new(0.0, lift));
    Some(Label { block, align, transform })
}
