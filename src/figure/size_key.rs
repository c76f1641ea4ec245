//! The key to the sizes of bubbles: circles at their true size, at the foot of the plot's right side.
//! A legend would shrink them, so they are shapes, and their words are annotations.

use super::{Annotation, Datum, Layout, Shape};

/// The `name` of the key's circles, from the smallest, and of their labels in that order and then its title.
pub(crate) const NAME: &str = "size key";
/// The space between two circles, and between a circle and its label.
const GAP: f64 = 6.0;

fn is_circle(shape: &Shape) -> bool {
    shape.entry.name.as_deref() == Some(NAME)
}

fn is_label(note: &Annotation) -> bool {
    note.name.as_deref() == Some(NAME)
}

/// The left edge and the diameter of each circle.
pub(crate) fn circles(layout: &Layout) -> Vec<(f64, f64)> {
    let pixels = |end: &Option<Datum>| end.as_ref().and_then(Datum::as_number).unwrap_or_default();
    let circles = layout.shapes.iter().filter(|shape| is_circle(shape));
    circles.map(|circle| (pixels(&circle.x0), pixels(&circle.x1) - pixels(&circle.x0))).collect()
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
