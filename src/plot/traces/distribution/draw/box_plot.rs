//! One box: its body, notches, whiskers and mean.

use super::Stand;
use crate::base::geometry::{polygon, polyline};
use crate::graphics::scene::Shape;
use crate::plot::frame::SubplotArea;
use crate::plot::traces::distribution::resolve::{BoxStyle, Reach, Summary};

/// `nudge` is in pixels along the position axis.
pub(super) fn draw(summary: &Summary, style: &BoxStyle, stand: Stand<'_>, nudge: f64, area: &SubplotArea) {
    let at = |position: f64, value: f64| stand.axes.point(position + nudge, value);
    let (left, right, waist) = (-style.sides[0], style.sides[1], style.waist.unwrap_or(1.0));
    let (ends, middle) =
        if style.spans_deviation { (summary.spread(), summary.mean) } else { (summary.quartiles, summary.median) };
    let notches = summary.notches();
    let tips = match style.whiskers {
        Some(Reach::Fences) => summary.fences,
        Some(_) => summary.extremes,
        None => ends,
    };

    // Opposite corners of the body, of its notches and of its whiskers, then the middle.
    let points = [
        (left, ends[0]),
        (right, ends[1]),
        (left * waist, notches[0]),
        (right * waist, notches[1]),
        (0.0, tips[0]),
        (0.0, tips[1]),
        (0.0, middle),
    ];
    stand.draw(
        area,
        points,
        |[(left, low), (right, high), low_notch, high_notch, (_, low_tip), (_, high_tip), (_, middle)]| {
            // Whiskers go by the body's pixels, since a range break may lie on one side of its position.
            let half_width = (right - left) / (style.sides[0] + style.sides[1]);
            let (axis, cap) = (left + style.sides[0] * half_width, style.cap * half_width);
            // The median stays a pixel off the box's ends, so that it shows.
            let (near, far) = (low.min(high) + 1.0, low.max(high) - 1.0);
            let middle = middle.max(near.min(far)).min(near.max(far));
            let mut path = polyline([at(low_notch.0, middle), at(high_notch.0, middle)]);
            let flank = |side: f64, waist: f64| {
                let notch = [at(side, low_notch.1), at(waist, middle), at(side, high_notch.1)];
                let notch = notch.into_iter().filter(|_| style.waist.is_some());
                [at(side, low)].into_iter().chain(notch).chain([at(side, high)])
            };
            // A box of no length is its median's line, which must not be painted three times.
            if low != high || style.waist.is_some() {
                path.extend(polygon(flank(right, high_notch.0).chain(flank(left, low_notch.0).rev())));
            }
            for (end, tip) in [(low, low_tip), (high, high_tip)].into_iter().filter(|(end, tip)| end != tip) {
                path.extend(polyline([at(axis, end), at(axis, tip)]));
                if style.cap > 0.0 {
                    path.extend(polyline([at(axis - cap, tip), at(axis + cap, tip)]));
                }
            }
            Shape::new(path).fill(style.fill).stroke(style.line.clone())
        },
    );

    let Some(mark) = &style.mean else { return };
    let [low, high] = summary.spread();
    stand.draw(area, [(left, summary.mean), (right, summary.mean), (0.0, low), (0.0, high)], |pixels| {
        let [left, right, low, high] = pixels.map(|(position, value)| at(position, value));
        let mut path = polyline([left, right]);
        if mark.diamond {
            path.extend(polygon([right, low, left, high]));
        }
        Shape::new(path).stroke(mark.line.clone())
    });
}
