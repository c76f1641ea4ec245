//! Places annotations, and tells automatic ranges how much room they need.

use std::sync::Arc;

use super::{arrow, extent, pixel};
use crate::base::geometry::{self, Affine, Point, Rect, Size, Vec2, round_half_up};
use crate::base::warning::{Warning, WarningKind};
use crate::figure::Dimension;
use crate::graphics::scene::{Clip, Label, Rectangle, Shape};
use crate::graphics::text::{TextBlock, Typesetter};
use crate::plot::Plot;
use crate::plot::axis::layout::LateMark;
use crate::plot::axis::resolve::Room;
use crate::plot::components::overlay::resolve::annotation::{Annotation, Tail, Tip};
use crate::plot::components::overlay::resolve::{Basis, Position};
use crate::plot::frame::Frame;
use crate::plot::label_index::Part;
use crate::plot::page::Page;

/// An annotation's box, before it has a place.
struct TextBox {
    block: Arc<TextBlock>,
    /// The room for the text.
    inner: Size,
    /// With padding and border, in whole pixels.
    outer: Size,
    /// The size of the axis-aligned rectangle around the turned box.
    footprint: Vec2,
    /// From the anchor to the middle of the box.
    to_center: Vec2,
}

/// An annotation's pixels in one dimension.
#[derive(Clone, Copy)]
struct Placing {
    head: f64,
    tail: f64,
    center: f64,
}

fn part(vector: Vec2, dimension: Dimension) -> f64 {
    if dimension == Dimension::X { vector.x } else { vector.y }
}

fn tail(note: &Annotation, dimension: Dimension) -> Option<Tail> {
    Some(note.arrow.as_ref()?.tail[usize::from(dimension == Dimension::Y)])
}

impl TextBox {
    fn new(note: &Annotation, text: &Typesetter<'_>) -> Self {
        let block = text.set(&note.text, &note.style);
        let natural = block.bounds(note.align).size();
        let inner = Size::new(note.width.unwrap_or(natural.width), note.height.unwrap_or(natural.height));
        let edges = 2.0 * (note.border.width + note.padding);
        let outer = Size::new(round_half_up(inner.width + edges), round_half_up(inner.height + edges));
        let turn = geometry::rotation(note.angle);
        let footprint = turn.transform_rect_bbox(outer.to_rect()).size().to_vec2();
        let from_anchor = |size: Vec2| Vec2::new(size.x * (0.5 - note.anchor.x), size.y * (0.5 - note.anchor.y));
        // With an arrow, the anchor turns with the box; without, it lies on the footprint.
        let to_center = match note.arrow {
            Some(_) => (turn * from_anchor(outer.to_vec2()).to_point()).to_vec2(),
            None => from_anchor(footprint),
        };
        Self { block, inner, outer, footprint, to_center }
    }
}

/// The coordinates that annotations ask automatic ranges to take in, and the room around each.
pub(crate) fn rooms(plot: &Plot, text: &Typesetter<'_>) -> Vec<LateMark> {
    /// An arrow's head reaches about this many of its units from its point.
    const HEAD_REACH: f64 = 3.0;
    let mut rooms = Vec::new();
    for note in plot.overlays.annotations.iter().filter(|_| plot.overlays.widen_ranges) {
        for dimension in Dimension::BOTH {
            let Position { basis: Basis::Axis(id), value, .. } = note.at.along(dimension) else { continue };
            let text_box = TextBox::new(note, text);
            // Each thing to make room for is its middle, in pixels to the right or down, and half its size.
            let mut add = |coordinate: f64, things: &[(f64, f64)]| {
                let reach = |side: f64| things.iter().fold(0.0, |most, (at, half)| (half + side * at).max(most));
                let up = if dimension == Dimension::X { 1.0 } else { -1.0 };
                rooms.push((id, coordinate, Room { pixels: (reach(-up), reach(up)), ..Room::default() }));
            };
            let tail = tail(note, dimension);
            let shift = part(note.shift, dimension);
            let offset = shift + if let Some(Tail::Offset(offset)) = tail { offset } else { 0.0 };
            let reach = |tip: Tip| HEAD_REACH * tip.scale;
            let (start, end) = note.arrow.as_ref().map_or((0.0, 0.0), |arrow| (reach(arrow.start), reach(arrow.end)));
            let label = (offset + part(text_box.to_center, dimension), part(text_box.footprint, dimension) / 2.0);
            if let Some(Tail::At(tail)) = tail {
                add(value, &[(shift, end)]);
                add(tail.value, &[(offset, start), label]);
            } else {
                add(value, &[(shift, end), (offset, start), label]);
            }
        }
    }
    rooms
}

pub(crate) fn draw(page: &Page<'_>) {
    for note in &page.plot.overlays.annotations {
        if Dimension::BOTH.into_iter().any(|dimension| is_out_of_range(note, dimension, page.frame)) {
            let warning = Warning::new(WarningKind::Data, "it lies outside the range of its axes, and is left out");
            page.warnings.push(warning.with_key(format!("layout.annotations[{}]", note.index)));
            continue;
        }
        draw_one(note, Part::Note(note.index), page);
    }
}

/// Draws an unplaced one at a point of the canvas.
#[cfg(feature = "3d")]
pub(crate) fn draw_at(note: &Annotation, point: Point, page: &Page<'_>) {
    let (mut note, paper) = (note.clone(), page.frame.paper);
    (note.at.x.value, note.at.y.value) = ((point.x - paper.x0) / paper.width(), (paper.y1 - point.y) / paper.height());
    draw_one(&note, Part::Other, page);
}

fn draw_one(note: &Annotation, owner: Part, page: &Page<'_>) {
    let text_box = TextBox::new(note, page.text);
    let [x, y] = Dimension::BOTH.map(|dimension| place(note, &text_box, dimension, page.frame));
    let center = Point::new(x.center, y.center);
    let turn = Affine::translate(center.to_vec2()) * geometry::rotation(note.angle);
    page.canvas.faded(note.opacity, || {
        page.labelling(owner, || draw_box(note, &text_box, center, turn, page));
        if let Some(arrow) = &note.arrow {
            let within_border = text_box.outer - Size::new(note.border.width, note.border.width);
            let obstacle = (Rect::from_center_size(Point::ZERO, within_border), turn);
            arrow::draw(arrow, Point::new(x.tail, y.tail), Point::new(x.head, y.head), obstacle, page.canvas);
        }
    });
}

/// An arrow is drawn if either of its ends is a value within the range.
fn is_out_of_range(note: &Annotation, dimension: Dimension, frame: &Frame) -> bool {
    /// Pixels along an axis are rounded to hundredths.
    const ROUNDING: f64 = 0.006;
    let is_outside = |at: Position| {
        let [low, high] = extent(at.basis.axis(), dimension, frame);
        matches!(at.basis, Basis::Axis(_)) && !(low - ROUNDING..=high + ROUNDING).contains(&pixel(at, dimension, frame))
    };
    let tail_is_inside = matches!(tail(note, dimension), Some(Tail::At(at)) if !is_outside(at));
    is_outside(note.at.along(dimension)) && !tail_is_inside
}

fn place(note: &Annotation, text_box: &TextBox, dimension: Dimension, frame: &Frame) -> Placing {
    /// A tail that is an offset is pulled back until it, or the middle of its box, is this near the canvas.
    const TAIL_INSET: f64 = 3.0;
    let at = note.at.along(dimension);
    let (point, to_center) = (pixel(at, dimension, frame), part(text_box.to_center, dimension));
    let canvas = part(frame.size.to_vec2(), dimension);
    let tail = match tail(note, dimension) {
        None => point,
        Some(Tail::At(tail)) => pixel(tail, dimension, frame),
        Some(Tail::Offset(offset)) => {
            (point + offset).min(canvas - to_center.min(TAIL_INSET)).max(-to_center.max(-TAIL_INSET))
        }
    };
    let head = if at.basis == Basis::Paper { point.min(canvas - 1.0).max(1.0) } else { point };
    let shift = part(note.shift, dimension);
    Placing { head: head + shift, tail: tail + shift, center: tail + to_center + shift }
}

/// `turn` takes the origin to `center`, and turns about it.
fn draw_box(note: &Annotation, text_box: &TextBox, center: Point, turn: Affine, page: &Page<'_>) {
    let TextBox { block, inner, outer, .. } = text_box;
    let corner = center - outer.to_vec2() / 2.0;
    let to_canvas = turn * Affine::translate(Point::new(round_half_up(corner.x), round_half_up(corner.y)) - center);
    let is_upright = note.angle % 90.0 == 0.0;
    let turned = |rect: Rect| to_canvas * geometry::rectangle(rect);
    let frame = outer.to_rect().inset(-note.border.width / 2.0);
    if is_upright {
        let rect = Rectangle::new(to_canvas.transform_rect_bbox(frame));
        page.canvas.draw(rect.fill(note.background).stroke(note.border.clone()));
    } else {
        page.canvas.draw(Shape::new(turned(frame)).fill(note.background).stroke(note.border.clone()));
    }
    let edge = note.border.width + note.padding;
    let (room, bounds) = (Rect::from_origin_size((edge, edge), *inner), block.bounds(note.align));
    let spare = *inner - bounds.size();
    let origin =
        room.origin() - bounds.origin() + Vec2::new(spare.width * note.align.share(), spare.height * note.level);
    let label = Label { block: Arc::clone(block), align: note.align, transform: to_canvas * Affine::translate(origin) };
    if spare.min_side() < 0.0 {
        let clip = if is_upright { Clip::Rect(to_canvas.transform_rect_bbox(room)) } else { Clip::Path(turned(room)) };
        page.canvas.clipped(clip, || page.canvas.draw(label));
    } else {
        page.canvas.draw(label);
    }
}
