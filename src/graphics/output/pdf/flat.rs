//! Faded marks with an outline, such as bubbles, without a transparency group for each.
//!
//! A group costs some 50 kB while the file is written, and an object in it. The same picture comes from fading the fill
//! and the outline apart, if the fill stops where the outline would have hidden it.

use crate::base::color::Color;
use crate::base::geometry::{BezPath, PathEl, Point, Vec2, rectangle};
use crate::graphics::scene::{FillRule, Group, Item, Paint, Scene, Stroke};

/// Up to this many groups are kept, since an outline and a fill that only meet can show a faint seam.
const MOST_GROUPS: usize = 1000;

/// A mark in coordinates of its own, which repeat from mark to mark and so compress well.
pub(super) struct Flat {
    pub origin: Vec2,
    pub inside: BezPath,
    pub fill: Color,
    pub rule: FillRule,
    pub outline: BezPath,
    pub stroke: Stroke,
}

pub(super) fn is_needed(scene: &Scene) -> bool {
    groups(&scene.items) > MOST_GROUPS
}

fn groups(items: &[Item]) -> usize {
    let within = |item: &Item| match item {
        Item::Group(group) => usize::from(group.opacity < 1.0) + groups(&group.items),
        Item::Stamps(stamps) if stamps.opacity < 1.0 && stamps.stroke.is_some() => stamps.copies.len(),
        _ => 0,
    };
    items.iter().map(within).sum()
}

impl Flat {
    /// `None` unless the group only fades one outlined shape of plain colours.
    pub(super) fn of(group: &Group) -> Option<Self> {
        let (path, fill, rule, stroke) = match (&group.items[..], &group.clip) {
            ([Item::Path(it)], None) => (it.path.clone(), &it.fill, it.rule, it.stroke.as_ref()?),
            ([Item::Rect(it)], None) => (rectangle(it.rect), &it.fill, FillRule::NonZero, it.stroke.as_ref()?),
            _ => return None,
        };
        let fill = match fill {
            None => Color::TRANSPARENT,
            Some(Paint::Solid(color)) => color.faded(group.opacity),
            Some(_) => return None,
        };
        let center = path.control_box().center();
        let (origin, outline) =
            (rounded(center).to_vec2(), with_points(&path, |point| rounded(point - center.to_vec2())));
        // A translucent outline hides the fill only in part.
        let inside = if fill.is_invisible() {
            BezPath::new()
        } else {
            inset(&outline, stroke.width / 2.0 * stroke.color.alpha())
        };
        let stroke = Stroke { color: stroke.color.faded(group.opacity), ..stroke.clone() };
        Some(Self { origin, inside, fill, rule, outline, stroke })
    }
}

/// To a hundredth of a pixel.
fn rounded(point: Point) -> Point {
    Point::new((point.x * 100.0).round() / 100.0, (point.y * 100.0).round() / 100.0)
}

/// `path` with each of its points and handles, in order, put through `change`.
fn with_points(path: &BezPath, mut change: impl FnMut(Point) -> Point) -> BezPath {
    let element = |element| match element {
        PathEl::MoveTo(to) => PathEl::MoveTo(change(to)),
        PathEl::LineTo(to) => PathEl::LineTo(change(to)),
        PathEl::QuadTo(a, to) => PathEl::QuadTo(change(a), change(to)),
        PathEl::CurveTo(a, b, to) => PathEl::CurveTo(change(a), change(b), change(to)),
        PathEl::ClosePath => PathEl::ClosePath,
    };
    path.iter().map(element).collect()
}

/// The shape with each side of its control polygon moved inwards by `depth`, after Tiller and Hanson. It is empty when
/// nothing is left. One of several parts, with no inner side, or with details finer than `depth` stays as it is.
fn inset(path: &BezPath, depth: f64) -> BezPath {
    if path.control_box().size().min_side() <= 2.0 * depth {
        return BezPath::new();
    }
    let mut corners: Vec<Point> = Vec::new();
    with_points(path, |point| {
        corners.push(point);
        point
    });
    corners.dedup();
    if corners.first() == corners.last() {
        corners.pop();
    }
    let count = corners.len();
    let side = |points: &[Point], from: usize| points[(from + 1) % count] - points[from % count];
    let area: f64 = (0..count).map(|from| corners[from].to_vec2().cross(side(&corners, from))).sum();
    if area.abs() < 1e-6 || path.iter().filter(|element| matches!(element, PathEl::MoveTo(_))).count() > 1 {
        return path.clone();
    }
    let inwards = |from: usize| {
        let side = side(&corners, from);
        side.turn_90() * (area.signum() / side.hypot2().sqrt())
    };
    let mitre = |at: usize| {
        let (before, after) = (inwards(at + count - 1), inwards(at));
        corners[at] + (before + after) * (depth / (1.0 + before.dot(after)))
    };
    let moved: Vec<Point> = (0..count).map(mitre).collect();
    // A side that has turned round has been passed by its neighbours.
    if !(0..count).all(|from| side(&moved, from).dot(side(&corners, from)) > 0.0) {
        return path.clone();
    }
    let mut at = 0;
    with_points(path, |point| {
        at = if point == corners[at] { at } else { (at + 1) % count };
        rounded(moved[at])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::geometry::{Rect, circle};

    #[test]
    fn a_fill_stops_at_the_inner_edge_of_its_outline() {
        let square = rectangle(Rect::new(-5.0, -5.0, 5.0, 5.0));
        for shape in [square.reverse_subpaths(), square, circle(Point::ZERO, 5.0)] {
            assert_eq!(inset(&shape, 1.0).control_box(), Rect::new(-4.0, -4.0, 4.0, 4.0));
            assert!(inset(&shape, 6.0).elements().is_empty());
        }
    }
}
