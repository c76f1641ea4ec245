//! The scene's geometry and paint in krilla's types.

use krilla::color::rgb;
use krilla::geom::{Path, PathBuilder, Transform};
use krilla::num::NormalizedF32;
use krilla::paint::{self, Fill, LineCap, LineJoin, LinearGradient, RadialGradient, SpreadMethod, Stop, StrokeDash};

use crate::base::color::Color;
use crate::base::geometry::{Affine, PathEl};
use crate::graphics::scene::{Cap, Gradient, GradientShape, Join, Stroke};

pub(super) fn transform(transform: Affine) -> Transform {
    let [a, b, c, d, x, y] = transform.as_coeffs().map(|value| value as f32);
    Transform::from_row(a, b, c, d, x, y)
}

pub(super) fn path(elements: impl IntoIterator<Item = PathEl>) -> Option<Path> {
    // A thousandth of a pixel is finer than any press, and takes fewer digits.
    let n = |value: f64| ((value * 1000.0).round() / 1000.0) as f32;
    let mut out = PathBuilder::new();
    for element in elements {
        match element {
            PathEl::MoveTo(p) => out.move_to(n(p.x), n(p.y)),
            PathEl::LineTo(p) => out.line_to(n(p.x), n(p.y)),
            PathEl::QuadTo(a, p) => out.quad_to(n(a.x), n(a.y), n(p.x), n(p.y)),
            PathEl::CurveTo(a, b, p) => out.cubic_to(n(a.x), n(a.y), n(b.x), n(b.y), n(p.x), n(p.y)),
            PathEl::ClosePath => out.close(),
        }
    }
    out.finish()
}

pub(super) fn share(value: f64) -> NormalizedF32 {
    NormalizedF32::new(value.clamp(0.0, 1.0) as f32).unwrap_or(NormalizedF32::ZERO)
}

fn color(color: Color) -> rgb::Color {
    let [red, green, blue] = color.channels();
    rgb::Color::new(red, green, blue)
}

pub(super) fn solid(fill: Color) -> Fill {
    Fill { paint: color(fill).into(), opacity: share(fill.alpha()), ..Fill::default() }
}

pub(super) fn gradient(gradient: &Gradient) -> Fill {
    let stop = |&(offset, at): &(f64, Color)| Stop {
        offset: share(offset),
        color: color(at).into(),
        opacity: share(at.alpha()),
    };
    let stops: Vec<Stop> = gradient.stops.iter().map(stop).collect();
    let (spread_method, anti_alias) = (SpreadMethod::Pad, false);
    let paint = match gradient.shape {
        GradientShape::Linear { from, to } if stops.len() > 1 && (to - from).length_squared().is_normal() => {
            let [x1, y1, x2, y2] = [from.x, from.y, to.x, to.y].map(|value| value as f32);
            LinearGradient { x1, y1, x2, y2, transform: Transform::identity(), spread_method, stops, anti_alias }.into()
        }
        GradientShape::Radial { center, radii } if stops.len() > 1 && (radii.x * radii.y).is_normal() => {
            let transform = transform(Affine::new([radii.x, 0.0, 0.0, radii.y, center.x, center.y]));
            let (fx, fy, fr, cx, cy, cr) = (0.0, 0.0, 0.0, 0.0, 0.0, 1.0);
            RadialGradient { fx, fy, fr, cx, cy, cr, transform, spread_method, stops, anti_alias }.into()
        }
        _ => return solid(gradient.color_at(f64::INFINITY)),
    };
    Fill { paint, ..Fill::default() }
}

pub(super) fn stroke(stroke: &Stroke) -> paint::Stroke {
    let line_cap = match stroke.cap {
        Cap::Butt => LineCap::Butt,
        Cap::Square => LineCap::Square,
    };
    let (line_join, miter_limit) = match stroke.join {
        Join::Miter { limit } => (LineJoin::Miter, limit as f32),
        Join::Round => (LineJoin::Round, 1.0),
    };
    let array: Vec<f32> = stroke.dash.iter().map(|&length| length as f32).collect();
    paint::Stroke {
        paint: color(stroke.color).into(),
        opacity: share(stroke.color.alpha()),
        width: stroke.width as f32,
        dash: (!array.is_empty()).then_some(StrokeDash { array, offset: 0.0 }),
        miter_limit,
        line_cap,
        line_join,
    }
}
