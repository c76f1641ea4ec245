//! Turns fills and strokes into straight edges in device pixels.

use tiny_skia::{LineCap, LineJoin, PathBuilder, PathSegment, PathStroker, StrokeDash};

use super::cells::Hair;
use crate::base::geometry::{Affine, PathEl, Point, Vec2};
use crate::graphics::scene::{Cap, Join, Stroke};

/// How far, in device pixels, a chord may stray from its curve.
const TOLERANCE: f64 = 0.04;
const MOST_CHORDS: f64 = 512.0;

/// Calls `edge` for each straight piece of the filled path, closing what is open.
pub(super) fn fill(path: impl IntoIterator<Item = PathEl>, transform: Affine, mut edge: impl FnMut(Point, Point)) {
    let (mut start, mut end) = (Point::ZERO, Point::ZERO);
    flatten(path, transform, |point, starts| {
        edge(end, if starts { start } else { point });
        (start, end) = (if starts { point } else { start }, point);
    });
    edge(end, start);
}

/// Calls `visit` with each corner of the path, and whether it starts a subpath.
fn flatten(path: impl IntoIterator<Item = PathEl>, transform: Affine, mut visit: impl FnMut(Point, bool)) {
    let (mut start, mut pen) = (Point::ZERO, Point::ZERO);
    for element in path {
        let element = transform * element;
        match element {
            PathEl::MoveTo(point) => start = point,
            PathEl::QuadTo(a, end) => {
                flatten_cubic([pen, pen.lerp(a, 2.0 / 3.0), end.lerp(a, 2.0 / 3.0), end], &mut visit);
            }
            PathEl::CurveTo(a, b, end) => flatten_cubic([pen, a, b, end], &mut visit),
            PathEl::LineTo(_) | PathEl::ClosePath => {}
        }
        pen = element.end_point().unwrap_or(start);
        visit(pen, matches!(element, PathEl::MoveTo(_)));
    }
}

/// Visits the corners between a curve's ends, at as many even steps as Wang's bound asks for.
fn flatten_cubic([start, a, b, end]: [Point; 4], visit: &mut impl FnMut(Point, bool)) {
    let (first, second) = ((b - a) - (a - start), (end - b) - (b - a));
    let bend = first.length_squared().max(second.length_squared()).sqrt();
    let chords = (0.75 * bend / TOLERANCE).sqrt().min(MOST_CHORDS) as u32 + 1;
    for step in 1..chords {
        let t = f64::from(step) / f64::from(chords);
        visit(start + (((second - first) * t + first * 3.0) * t + (a - start) * 3.0) * t, false);
    }
}

/// Calls `edge` with the ends and the weight of each straight piece of the stroke's outline.
pub(super) fn stroke(path: &[PathEl], stroke: &Stroke, scale: f64, mut edge: impl FnMut(Point, Point, f32)) {
    if is_thin(stroke, scale) {
        return hairs(path, stroke, scale, |hair| hair.edges(&mut edge));
    }
    let outline = dashed(path, stroke, scale).and_then(|it| PathStroker::new().stroke(&it, &pen(stroke), scale as f32));
    if let Some(outline) = outline {
        fill(from_skia(&outline), Affine::scale(scale), |from, to| edge(from, to, 1.0));
    }
}

pub(super) fn is_thin(stroke: &Stroke, scale: f64) -> bool {
    stroke.width * scale <= 1.0
}

/// Calls `hair` with each straight piece of a [thin](is_thin) stroke.
pub(super) fn hairs(path: &[PathEl], stroke: &Stroke, scale: f64, hair: impl FnMut(Hair)) {
    if stroke.dash.is_empty() {
        solid_hairs(path.iter().copied(), stroke, scale, hair);
    } else if let Some(dashes) = dashed(path, stroke, scale) {
        solid_hairs(from_skia(&dashes), stroke, scale, hair);
    }
}

fn dashed(path: &[PathEl], stroke: &Stroke, scale: f64) -> Option<tiny_skia::Path> {
    let line = to_skia(path)?;
    dash(&stroke.dash).and_then(|dash| line.dash(&dash, scale as f32)).or(Some(line))
}

fn solid_hairs(path: impl Iterator<Item = PathEl>, stroke: &Stroke, scale: f64, mut hair: impl FnMut(Hair)) {
    let weight = (stroke.width * scale) as f32;
    // A cap lengthens the first and the last piece, so each piece is held back until the next is known.
    let cap = if stroke.cap == Cap::Butt { 0.0 } else { 0.5 };
    let mut draw = |(mut from, mut to, is_first): (Point, Point, bool), is_last: bool| {
        if is_first || is_last {
            let reach = (to.x - from.x).abs().max((to.y - from.y).abs());
            let beyond = if reach > 0.0 { (to - from) * (cap / reach) } else { Vec2::new(cap, 0.0) };
            (from, to) = (if is_first { from - beyond } else { from }, if is_last { to + beyond } else { to });
        }
        let step = to - from;
        let slant = || step.hypot2().sqrt() / step.x.abs().max(step.y.abs());
        hair(Hair { from, to, weight: if stroke.keeps_ink { (weight * slant() as f32).min(1.0) } else { weight } });
    };
    let (mut pen, mut held) = (Point::ZERO, None);
    flatten(path, Affine::scale(scale), |point, starts| {
        let next = (!starts).then_some((pen, point, held.is_none()));
        std::mem::replace(&mut held, next).into_iter().for_each(|piece| draw(piece, starts));
        pen = point;
    });
    held.into_iter().for_each(|piece| draw(piece, true));
}

fn dash(lengths: &[f64]) -> Option<StrokeDash> {
    // As in SVG, an odd list is gone through twice.
    let count = lengths.len() * (1 + lengths.len() % 2);
    StrokeDash::new(lengths.iter().cycle().take(count).map(|&length| length as f32).collect(), 0.0)
}

fn pen(stroke: &Stroke) -> tiny_skia::Stroke {
    let line_cap = match stroke.cap {
        Cap::Butt => LineCap::Butt,
        Cap::Square => LineCap::Square,
    };
    let (line_join, miter_limit) = match stroke.join {
        Join::Miter { limit } => (LineJoin::Miter, limit as f32),
        Join::Round => (LineJoin::Round, 1.0),
    };
    tiny_skia::Stroke { width: stroke.width as f32, miter_limit, line_cap, line_join, dash: None }
}

fn to_skia(path: &[PathEl]) -> Option<tiny_skia::Path> {
    let mut out = PathBuilder::with_capacity(path.len(), path.len() * 3);
    for element in path {
        match *element {
            PathEl::MoveTo(p) => out.move_to(p.x as f32, p.y as f32),
            PathEl::LineTo(p) => out.line_to(p.x as f32, p.y as f32),
            PathEl::QuadTo(a, p) => out.quad_to(a.x as f32, a.y as f32, p.x as f32, p.y as f32),
            PathEl::CurveTo(a, b, p) => {
                out.cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, p.x as f32, p.y as f32)
            }
            PathEl::ClosePath => out.close(),
        }
    }
    out.finish()
}

fn from_skia(path: &tiny_skia::Path) -> impl Iterator<Item = PathEl> {
    let point = |point: tiny_skia::Point| Point::new(point.x.into(), point.y.into());
    path.segments().map(move |segment| match segment {
        PathSegment::MoveTo(p) => PathEl::MoveTo(point(p)),
        PathSegment::LineTo(p) => PathEl::LineTo(point(p)),
        PathSegment::QuadTo(a, p) => PathEl::QuadTo(point(a), point(p)),
        PathSegment::CubicTo(a, b, p) => PathEl::CurveTo(point(a), point(b), point(p)),
        PathSegment::Close => PathEl::ClosePath,
    })
}
