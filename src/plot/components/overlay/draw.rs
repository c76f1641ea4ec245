//! Draws shapes, images and annotations.

pub(crate) mod annotation;
mod arrow;
mod image;
mod shape;
#[cfg(test)]
mod tests;

use crate::base::geometry::{Point, Rect};
use crate::figure::{AxisId, Dimension};
use crate::graphics::scene::Clip;
use crate::plot::components::overlay::resolve::{Basis, Position, Spot, Stratum};
use crate::plot::frame::Frame;
use crate::plot::page::Page;

/// Draws the shapes and images under all subplots, or over them: those whose stratum `is_here`.
pub(crate) fn draw_on_paper(page: &Page<'_>, is_here: impl Fn(Stratum) -> bool) {
    image::draw(page, &is_here);
    shape::draw(page, &is_here);
}

/// Within a subplot, Plotly puts the images over the shapes.
pub(crate) fn draw_in_subplot(page: &Page<'_>, is_here: impl Fn(Stratum) -> bool) {
    shape::draw(page, &is_here);
    image::draw(page, &is_here);
}

/// The canvas positions of an axis's ends, or of the paper's for none: left and right, or top and bottom.
fn extent(axis: Option<AxisId>, dimension: Dimension, frame: &Frame) -> [f64; 2] {
    match (axis.and_then(|id| frame.scale(id)), dimension) {
        (Some(scale), _) => [scale.offset, scale.offset + scale.length],
        (None, Dimension::X) => [frame.paper.x0, frame.paper.x1],
        (None, Dimension::Y) => [frame.paper.y0, frame.paper.y1],
    }
}

fn pixel(at: Position, dimension: Dimension, frame: &Frame) -> f64 {
    let [low, high] = extent(at.basis.axis(), dimension, frame);
    let (origin, forwards) = if dimension == Dimension::X { (low, 1.0) } else { (high, -1.0) };
    let base = match at.basis {
        Basis::Axis(id) => frame.scale(id).map_or(f64::NAN, |scale| scale.pixel_clipped(at.value)),
        Basis::Paper | Basis::Domain(_) => origin + forwards * at.value * (high - low),
    };
    base + forwards * at.pixels
}

fn point(at: Spot, frame: &Frame) -> Point {
    Point::new(pixel(at.x, Dimension::X, frame), pixel(at.y, Dimension::Y, frame))
}

/// What is placed by an axis's values ends where the axis does.
fn within_axes(at: Spot, page: &Page<'_>, draw: impl FnOnce()) {
    let span = |dimension| match at.along(dimension).basis {
        Basis::Axis(id) => Some(extent(Some(id), dimension, page.frame)),
        Basis::Paper | Basis::Domain(_) => None,
    };
    let (x, y, size) = (span(Dimension::X), span(Dimension::Y), page.frame.size);
    if x.is_none() && y.is_none() {
        return draw();
    }
    let ([x0, x1], [y0, y1]) = (x.unwrap_or([0.0, size.width]), y.unwrap_or([0.0, size.height]));
    page.canvas.clipped(Clip::Rect(Rect { x0, y0, x1, y1 }), draw);
}
