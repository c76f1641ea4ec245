//! The bands and the axis of a gauge, along a half ring or a line.

use std::f64::consts::PI;

use kurbo::Shape as _;

use super::Arrangement;
use crate::base::geometry::{BezPath, Point, Rect, Size, Vec2, append_arc, direction, polyline, rectangle};
use crate::figure;
use crate::graphics::scene::Shape;
use crate::graphics::text::Typesetter;
use crate::plot::axis::layout::{self, AxisLayout, Scale, rim};
use crate::plot::traces::indicator::resolve::{Band, Gauge};

/// The radius of an angular gauge's hole, as a share of its own.
pub(super) const HOLE: f64 = 0.75;

/// A bullet's bands may run past its ends; by so many of its lengths they are off any canvas.
const FURTHEST: f64 = 1e3;

fn painted(path: BezPath, band: &Band) -> Shape {
    Shape::new(path).fill(band.fill).stroke(band.line.clone())
}

/// Returns the top of it all.
pub(super) fn angular(
    gauge: &Gauge,
    scale: &Scale,
    center: Point,
    radius: f64,
    text: &Typesetter<'_>,
    all: &mut Arrangement,
) -> f64 {
    let angle = |share: f64| PI * (share.clamp(0.0, 1.0) - 1.0);
    for band in &gauge.bands {
        let [from, to] = band.span.map(angle);
        let [inner, outer] = [-1.0, 1.0].map(|side| radius * (1.0 + HOLE + side * band.thickness * (1.0 - HOLE)) / 2.0);
        let mut path = polyline([center + direction(from) * outer]);
        append_arc(&mut path, center, Vec2::new(outer, outer), from, to - from);
        path.line_to(center + direction(to) * inner);
        append_arc(&mut path, center, Vec2::new(inner, inner), to, from - to);
        path.close_path();
        all.shapes.push(painted(path, band));
    }
    let (style, ticks) = (&gauge.axis.style, layout::ticks(&gauge.axis, scale));
    let out = |tick: &layout::Tick| direction(angle(scale.fraction(tick.value)));
    let marks = rim::marks(style, center, radius, ticks.iter().map(out)).filter(|_| !ticks.is_empty());
    let mut top = marks.as_ref().map(|marks| marks.path.bounding_box().y0);
    all.shapes.extend(marks);
    // The gauge's edge counts as its axis's line, which labels keep clear of even without ticks.
    let unmarked = style.labels.as_ref().filter(|_| style.mark_length(false) == 0.0 && style.line.is_none());
    let clearance = unmarked.map_or(0.0, |labels| rim::CLEARANCE * labels.font.size);
    for tick in &ticks {
        let Some(label) = rim::label(&tick.words.text, style, center, radius + clearance, out(tick), text) else {
            continue;
        };
        top = Some(label.bounds().y0.min(top.unwrap_or(f64::MAX)));
        all.labels.push((figure::Indicator::TICKS, label));
    }
    top.unwrap_or(center.y - radius)
}

pub(super) fn bullet(gauge: &Gauge, range: [f64; 2], track: Rect, text: &Typesetter<'_>, all: &mut Arrangement) {
    let scale = Scale::new(&gauge.axis, range, track.x0, track.width());
    for band in &gauge.bands {
        let [from, to] = band.span.map(|share| scale.fraction_pixel(share.clamp(-FURTHEST, FURTHEST)));
        let [top, bottom] = [-0.5, 0.5].map(|side| track.center().y + side * band.thickness * track.height());
        if from < to {
            all.shapes.push(painted(rectangle(Rect::new(from, top, to, bottom)), band));
        } else if from == to && band.fill.is_invisible() {
            all.shapes.push(painted(polyline([Point::new(from, top), Point::new(from, bottom)]), band));
        }
    }
    let style = &gauge.axis.style;
    // No label is hidden at the canvas's edge, so its size doesn't matter.
    let axis_layout = AxisLayout::detached(&gauge.axis, scale, track.y1, Size::ZERO, text);
    if let Some(marks) = &style.marks {
        let sign = if marks.inside { -1.0 } else { 1.0 };
        let ends = [0.0, marks.length].map(|length| track.y1 + sign * (style.half_line() + length));
        let mark =
            |tick: &layout::Tick| polyline(ends.map(|y| Point::new(axis_layout.scale.linear_pixel(tick.value), y)));
        let shape = Shape::new(axis_layout.ticks.iter().flat_map(mark).collect()).stroke(marks.stroke.clone());
        all.shapes.push(Shape { crisp: true, ..shape });
    }
    all.labels.extend(axis_layout.labels.into_iter().map(|placed| (figure::Indicator::TICKS, placed.label)));
}
