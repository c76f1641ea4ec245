//! An annotation's arrow: a shaft from the edge of its box, and a head at either end.

use crate::base::geometry::{self, Affine, BezPath, Point, Rect, Vec2};
use crate::graphics::scene::{Canvas, Shape, Stroke};
use crate::plot::components::overlay::resolve::annotation::{Arrow, Tip};

/// Plotly's heads 1 to 5, in widths of the shaft, which ends at the origin and points to the right. Each is given
/// from its point round one side; the other side mirrors that.
const POINTED_HEADS: [&[(f64, f64)]; 5] = [
    &[(0.6, 0.0), (-2.4, 3.0)],
    &[(1.3, 0.0), (-3.7, 2.5)],
    &[(1.55, 0.0), (-4.45, 3.0), (-1.65, 0.2)],
    &[(1.6, 0.0), (-1.4, 3.0), (-2.2, 2.2), (-0.2, 0.2)],
    &[(2.0, 0.0), (-4.0, 3.0), (-4.4, 2.1), (-0.6, 0.2)],
];
const DOT: u32 = 6;
const SQUARE: u32 = 7;
/// Half the width of the dot and of the square.
const BLUNT_RADIUS: f64 = 2.0;

/// `text_box` is a rectangle and its transform to the canvas. An arrow that would point into it is left out.
pub(super) fn draw(arrow: &Arrow, tail: Point, head: Point, text_box: (Rect, Affine), canvas: &Canvas) {
    let Some(tail) = clear_of(text_box, tail, head) else { return };
    let length = (head - tail).length_squared().sqrt();
    if length == 0.0 || length < setback(arrow.start) + setback(arrow.end) {
        return;
    }
    let forwards = (head - tail) / length;
    let (start, end) = (tail + forwards * setback(arrow.start), head - forwards * setback(arrow.end));
    let ink = arrow.color.with_alpha(1.0);
    canvas.faded(arrow.color.alpha(), || {
        canvas.draw(Shape::new(geometry::polyline([start, end])).stroke(Stroke::new(ink, arrow.width)));
        for outline in [outline(arrow.start, start, -forwards), outline(arrow.end, end, forwards)].into_iter().flatten()
        {
            canvas.draw(Shape::new(outline).fill(ink));
        }
    });
}

/// Where the line from `tail` to `head` leaves the box, or `tail` if it misses it. `None` if it ends inside.
fn clear_of((rect, to_canvas): (Rect, Affine), tail: Point, head: Point) -> Option<Point> {
    let [from, to] = [tail, head].map(|end| to_canvas.inverse() * end);
    if rect.contains(to) {
        return None;
    }
    // The shares of the way between which the line lies between two opposite sides.
    let between = |from: f64, to: f64, sides: [f64; 2]| {
        let [first, second] = sides.map(|side| (side - from) / (to - from));
        (first.min(second), first.max(second))
    };
    let (x, y) = (between(from.x, to.x, [rect.x0, rect.x1]), between(from.y, to.y, [rect.y0, rect.y1]));
    let (enters, leaves) = (x.0.max(y.0), x.1.min(y.1));
    Some(if enters <= leaves && (0.0..=1.0).contains(&leaves) { tail.lerp(head, leaves) } else { tail })
}

fn pointed_side(tip: Tip) -> Option<&'static [(f64, f64)]> {
    POINTED_HEADS.get(tip.head.checked_sub(1)? as usize).copied()
}

/// How far short of its point the shaft ends.
fn setback(tip: Tip) -> f64 {
    tip.standoff + pointed_side(tip).map_or(0.0, |side| side[0].0 * tip.scale)
}

fn outline(tip: Tip, at: Point, forwards: Vec2) -> Option<BezPath> {
    let radius = BLUNT_RADIUS * tip.scale;
    match tip.head {
        DOT => Some(geometry::circle(at, radius)),
        SQUARE => Some(geometry::rectangle(Rect::from_center_size(at, (2.0 * radius, 2.0 * radius)))),
        _ => {
            let side = pointed_side(tip)?;
            let other_side = side[1..].iter().rev().map(|&(along, across)| (along, -across));
            let place = |(along, across): (f64, f64)| at + (forwards * along + forwards.turn_90() * across) * tip.scale;
            Some(geometry::polygon(side.iter().copied().chain(other_side).map(place)))
        }
    }
}
