//! The key to the sizes of bubbles: circles at their true size, at the foot of the plot's right side.
//! A legend would shrink them, so they are shapes, and their words are annotations.

use super::{Annotation, Datum, Layout, OverlayRole, Shape, Visible};

/// The space between two circles, and between a circle and its label.
const GAP: f64 = 6.0;

fn is_circle(shape: &Shape) -> bool {
    shape.role == Some(OverlayRole::SizeKey)
}

fn is_label(note: &Annotation) -> bool {
    note.role == Some(OverlayRole::SizeKey)
}

/// The left edge and the diameter of each circle.
pub(crate) fn circles(layout: &Layout) -> Vec<(f64, f64)> {
    let pixels = |end: &Option<Datum>| end.as_ref().and_then(Datum::as_number).unwrap_or_default();
    let circles = layout.shapes.iter().filter(|shape| is_circle(shape));
    circles.map(|circle| (pixels(&circle.x0), pixels(&circle.x1) - pixels(&circle.x0))).collect()
}

/// Up to the top of its title, were that one line. With no key, it is 0.
pub(crate) fn height(layout: &Layout) -> f64 {
    let title = layout.annotations.iter().rfind(|note| is_label(note));
    title.map_or(0.0, |title| title.yshift.unwrap_or_default() + title.font.size.unwrap_or_default())
}

pub(crate) fn hide(layout: &mut Layout) {
    for circle in layout.shapes.iter_mut().filter(|shape| is_circle(shape)) {
        circle.entry.visible = Some(Visible::No);
    }
    layout.annotations.iter_mut().filter(|note| is_label(note)).for_each(|note| note.visible = Some(false));
}

pub(crate) fn is_hidden(layout: &Layout) -> bool {
    layout.shapes.iter().any(|shape| is_circle(shape) && shape.entry.visible == Some(Visible::No))
}

/// Stacks the key, with its circles as wide as `circles` says.
pub(crate) fn arrange(layout: &mut Layout, circles: &[(f64, f64)]) {
    let Some((left, widest)) = circles.last().copied() else { return };
    let (mut labels, mut floor) = (layout.annotations.iter_mut().filter(|note| is_label(note)), 0.0);
    let shapes = layout.shapes.iter_mut().filter(|shape| is_circle(shape));
    for ((circle, (_, diameter)), label) in shapes.zip(circles).zip(labels.by_ref()) {
        let (radius, height) = (diameter / 2.0, diameter.max(label.font.size.unwrap_or_default()));
        let (across, up) = (left + widest / 2.0, floor + height / 2.0);
        [circle.x0, circle.x1, circle.y0, circle.y1] =
            [across - radius, across + radius, up - radius, up + radius].map(|end| Some(end.into()));
        (label.xshift, label.yshift) = (Some(left + widest + GAP), Some(up));
        floor += height + GAP;
    }
    if let Some(title) = labels.next() {
        (title.xshift, title.yshift) = (Some(left - 2.0), Some(floor));
    }
}
