//! An SVG's shapes as the scene's own, so that a logo stays sharp in every format.

use std::sync::Arc;

use resvg::usvg::{self, Node};
use tiny_skia::PathSegment;

use crate::base::color::Color;
use crate::base::geometry::{Affine, BezPath, PathEl, Point, Vec2};
use crate::graphics::scene::{Canvas, Clip, FillRule, Gradient, GradientShape, Paint, Shape};

/// Whether the scene has all that the group needs. It has no filters, masks, blend modes or tiles of any content.
pub(super) fn is_expressible(group: &usvg::Group) -> bool {
    let is_plain =
        group.filters().is_empty() && group.mask().is_none() && group.blend_mode() == usvg::BlendMode::Normal;
    let child = |node: &Node| match node {
        Node::Group(group) => is_expressible(group),
        Node::Text(text) => is_expressible(text.flattened()),
        Node::Image(_) => false,
        Node::Path(path) => {
            let paints = [path.fill().map(usvg::Fill::paint), path.stroke().map(usvg::Stroke::paint)];
            paints.into_iter().flatten().all(|given| paint(given, 1.0, affine(path.abs_transform())).is_some())
        }
    };
    is_plain && group.clip_path().is_none_or(|clip| outline(clip).is_some()) && group.children().iter().all(child)
}

pub(super) fn draw(group: &usvg::Group, to_canvas: Affine, canvas: &Canvas) {
    let to_canvas = to_canvas * affine(group.transform());
    let children = || {
        for node in group.children() {
            match node {
                Node::Group(group) => draw(group, to_canvas, canvas),
                Node::Text(text) => draw(text.flattened(), to_canvas, canvas),
                Node::Path(path) if path.is_visible() => draw_path(path, to_canvas, canvas),
                Node::Path(_) | Node::Image(_) => {}
            }
        }
    };
    canvas.faded(group.opacity().get().into(), || match group.clip_path().and_then(outline) {
        Some(outline) => canvas.clipped(Clip::Path(to_canvas * outline), children),
        None => children(),
    });
}

/// A stroke becomes a filled outline, since it may be stretched unevenly or painted with a gradient.
fn draw_path(path: &usvg::Path, to_canvas: Affine, canvas: &Canvas) {
    /// How much finer than the canvas's pixels a stroke's curves are followed.
    const FINENESS: f64 = 4.0;
    /// Beyond these enlargements, single precision has no more to give.
    const ZOOMS: [f64; 2] = [1e-4, 1e4];
    let shape = |data: &tiny_skia::Path, given, opacity: usvg::Opacity, rule| {
        let paint = paint(given, opacity.get().into(), to_canvas)?;
        Some(Shape { rule, ..Shape::new(to_canvas * curves(data)) }.fill(paint))
    };
    let fill = path.fill().and_then(|fill| {
        let rule = if fill.rule() == usvg::FillRule::EvenOdd { FillRule::EvenOdd } else { FillRule::NonZero };
        shape(path.data(), fill.paint(), fill.opacity(), rule)
    });
    let stroke = path.stroke().and_then(|stroke| {
        let zoom = Some(to_canvas.determinant().abs().sqrt()).filter(|zoom| zoom.is_normal())?;
        let (pen, resolution) = (stroke.to_tiny_skia(), (zoom.clamp(ZOOMS[0], ZOOMS[1]) * FINENESS) as f32);
        let dashes = pen.dash.as_ref().and_then(|dash| path.data().dash(dash, resolution));
        let outline = dashes.as_ref().unwrap_or(path.data()).stroke(&pen, resolution)?;
        shape(&outline, stroke.paint(), stroke.opacity(), FillRule::NonZero)
    });
    let in_order = if path.paint_order() == usvg::PaintOrder::FillAndStroke { [fill, stroke] } else { [stroke, fill] };
    in_order.into_iter().flatten().for_each(|shape| canvas.draw(shape));
}

/// A clip that is one plain path.
fn outline(clip: &usvg::ClipPath) -> Option<BezPath> {
    fn only_path(group: &usvg::Group) -> Option<BezPath> {
        let path = match group.children() {
            [Node::Group(inner)] if inner.clip_path().is_none() => only_path(inner)?,
            [Node::Path(path)] if path.fill()?.rule() == usvg::FillRule::NonZero => curves(path.data()),
            _ => return None,
        };
        Some(affine(group.transform()) * path)
    }
    only_path(clip.root()).filter(|_| clip.clip_path().is_none()).map(|path| affine(clip.transform()) * path)
}

fn paint(given: &usvg::Paint, opacity: f64, to_canvas: Affine) -> Option<Paint> {
    let color = |color: usvg::Color, alpha: f64| Color::rgb(color.red, color.green, color.blue).with_alpha(alpha);
    let (shape, base): (_, &usvg::BaseGradient) = match given {
        usvg::Paint::Color(solid) => return Some(color(*solid, opacity).into()),
        usvg::Paint::LinearGradient(it) => (linear(it, to_canvas * affine(it.transform())), it),
        usvg::Paint::RadialGradient(it) => (radial(it, to_canvas * affine(it.transform()))?, it),
        usvg::Paint::Pattern(_) => return None,
    };
    let stop = |stop: &usvg::Stop| {
        (stop.offset().get().into(), color(stop.color(), opacity * f64::from(stop.opacity().get())))
    };
    let gradient = Gradient { shape, stops: base.stops().iter().map(stop).collect() };
    (base.spread_method() == usvg::SpreadMethod::Pad).then(|| Paint::Gradient(Arc::new(gradient)))
}

/// Its lines of one colour stay parallel under any transform, but not square to its axis: the axis is found anew.
fn linear(gradient: &usvg::LinearGradient, to_canvas: Affine) -> GradientShape {
    let (start, end) = (point(gradient.x1(), gradient.y1()), point(gradient.x2(), gradient.y2()));
    let from = to_canvas * start;
    let across = (to_canvas * (start + (end - start).turn_90()) - from).turn_90();
    let reach = (to_canvas * end - from).dot(across) / across.length_squared();
    GradientShape::Linear { from, to: if reach.is_finite() { from + across * reach } else { from } }
}

/// Only one that spreads evenly from its centre in vertical ellipses.
fn radial(gradient: &usvg::RadialGradient, to_canvas: Affine) -> Option<GradientShape> {
    let [a, b, c, d, ..] = to_canvas.as_coeffs();
    let center = point(gradient.cx(), gradient.cy());
    let stretch = Vec2::new((a * a + c * c).sqrt(), (b * b + d * d).sqrt());
    let is_upright = (a * b + c * d).abs() <= 1e-3 * stretch.x * stretch.y;
    let is_even = center == point(gradient.fx(), gradient.fy()) && gradient.fr().get() == 0.0;
    let radii = stretch * f64::from(gradient.r().get());
    (is_upright && is_even).then(|| GradientShape::Radial { center: to_canvas * center, radii })
}

fn curves(path: &tiny_skia::Path) -> BezPath {
    let at = |at: tiny_skia::Point| point(at.x, at.y);
    let element = |segment| match segment {
        PathSegment::MoveTo(to) => PathEl::MoveTo(at(to)),
        PathSegment::LineTo(to) => PathEl::LineTo(at(to)),
        PathSegment::QuadTo(handle, to) => PathEl::QuadTo(at(handle), at(to)),
        PathSegment::CubicTo(first, second, to) => PathEl::CurveTo(at(first), at(second), at(to)),
        PathSegment::Close => PathEl::ClosePath,
    };
    path.segments().map(element).collect()
}

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

fn affine(usvg::Transform { sx, ky, kx, sy, tx, ty }: usvg::Transform) -> Affine {
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}
