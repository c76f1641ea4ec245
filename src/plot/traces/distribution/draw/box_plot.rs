//! One box: its body, notches, whiskers and mean.

use super::Stand;
use crate::base::geometry::{BezPath, polygon, polyline};
use crate::graphics::scene::{Canvas, Shape};
use crate::plot::traces::distribution::resolve::{BoxStyle, Reach, Summary};

pub(super) fn draw(summary: &Summary, style: &BoxStyle, stand: Stand<'_>, canvas: &Canvas) {
    if !style.fill.is_invisible() || style.line.is_visible() {
        canvas.draw(Shape::new(outline(summary, style, stand)).fill(style.fill).stroke(style.line.clone()));
    }
    let Some(mark) = &style.mean else { return };
    let (mean, [low, high]) = (stand.pixel(summary.mean), summary.spread().map(|end| stand.pixel(end)));
    let (left, right) = (stand.point(-style.sides[0], mean), stand.point(style.sides[1], mean));
    let mut path = polyline([left, right]);
    if mark.diamond {
        path.extend(polygon([right, stand.point(0.0, low), left, stand.point(0.0, high)]));
    }
    canvas.draw(Shape::new(path).stroke(mark.line.clone()));
}

fn outline(summary: &Summary, style: &BoxStyle, stand: Stand<'_>) -> BezPath {
    let pixels = |values: [f64; 2]| values.map(|value| stand.pixel(value));
    let (ends, middle) =
        if style.spans_deviation { (summary.spread(), summary.mean) } else { (summary.quartiles, summary.median) };
    let [low, high] = pixels(ends);
    // The median stays a pixel off the box's ends, so that it shows.
    let (near, far) = (low.min(high) + 1.0, low.max(high) - 1.0);
    let middle = stand.pixel(middle).max(near.min(far)).min(near.max(far));
    let (left, right, waist) = (-style.sides[0], style.sides[1], style.waist.unwrap_or(1.0));

    let mut path = polyline([left, right].map(|side| stand.point(side * waist, middle)));
    let [low_notch, high_notch] = pixels(summary.notches());
    let flank = |side: f64| {
        let notch = [(side, low_notch), (side * waist, middle), (side, high_notch)];
        [(side, low)].into_iter().chain(notch.into_iter().filter(|_| style.waist.is_some())).chain([(side, high)])
    };
    path.extend(polygon(flank(right).chain(flank(left).rev()).map(|(across, pixel)| stand.point(across, pixel))));

    let Some(reach) = style.whiskers else { return path };
    let tips = pixels(if reach == Reach::Fences { summary.fences } else { summary.extremes });
    for (end, tip) in [low, high].into_iter().zip(tips).filter(|(end, tip)| end != tip) {
        path.extend(polyline([stand.point(0.0, end), stand.point(0.0, tip)]));
        if style.cap > 0.0 {
            path.extend(polyline([stand.point(-style.cap, tip), stand.point(style.cap, tip)]));
        }
    }
    path
}
