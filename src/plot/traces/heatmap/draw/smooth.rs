//! `zsmooth: "best"`: values, not colours, are blended between the centres of cells.

use super::{bitmap, shade};
use crate::base::geometry::{Rect, round_half_up};
use crate::graphics::scene::Picture;
use crate::plot::axis::layout::Scale;
use crate::plot::frame::Subplot;
use crate::plot::marks::color_scale::ColorScale;
use crate::plot::traces::heatmap::resolve::{Bands, Heatmap, Matrix};

/// The two bands that a pixel lies between.
struct Blend {
    near: usize,
    far: usize,
    /// From 0 to a half.
    share: f64,
}

/// `density` is the steps to a pixel, up to 1.
pub(super) fn picture(heatmap: &Heatmap, scale: &ColorScale, density: f64, subplot: Subplot<'_>) -> Option<Picture> {
    let ((across, [x0, x1]), (down, [y0, y1])) =
        (blends(&heatmap.columns, subplot.x, density)?, blends(&heatmap.rows, subplot.y, density)?);
    let bitmap = bitmap(&across, &down, |x, y| shade(value(&heatmap.values, x, y), scale));
    Some(Picture { bitmap, rect: Rect { x0, y0, x1, y1 }, smooth: true })
}

/// A blend for each pixel in view, and the pixels that they cover.
fn blends(bands: &Bands, scale: &Scale, density: f64) -> Option<(Vec<Blend>, [f64; 2])> {
    /// On a larger canvas, the steps are longer than a pixel.
    const MOST_STEPS: f64 = 4096.0;
    let edges = bands.edges.iter().map(|edge| scale.pixel(*edge));
    let from = edges.clone().reduce(f64::min)?.max(scale.offset);
    let length = round_half_up(edges.reduce(f64::max)?.min(scale.offset + scale.length) - from);
    // Without given centres, each lies half a band after its edge.
    let (marks, lag) = if bands.centers.is_empty() { (&bands.edges, 0.5) } else { (&bands.centers, 0.0) };
    let marks: Vec<f64> = marks.iter().map(|mark| round_half_up(scale.pixel(*mark) - from)).collect();
    let steps = (length.min(MOST_STEPS) * density).ceil();
    let blend = |step: usize| {
        let place = (place_among(step as f64 * length / steps, &marks) - lag).max(0.0).min((bands.count() - 1) as f64);
        let near = round_half_up(place);
        let far = if place < near { place.floor() } else { place.ceil() };
        Blend { near: near as usize, far: far as usize, share: (place - near).abs() }
    };
    (length > 0.0).then(|| ((0..steps as usize).map(blend).collect(), [from, from + length]))
}

/// The fractional index of `pixel` among rising or falling `marks`.
fn place_among(pixel: f64, marks: &[f64]) -> f64 {
    let [first, .., last] = marks else { return 0.0 };
    let passed = marks.partition_point(|mark| if first <= last { *mark <= pixel } else { *mark >= pixel });
    let before = passed.clamp(1, marks.len() - 1) - 1;
    before as f64 + (pixel - marks[before]) / (marks[before + 1] - marks[before])
}

/// Bilinear; NaN where the nearest cell is a gap. Where a neighbour is one, the others bend the surface in its place.
fn value(values: &Matrix, x: &Blend, y: &Blend) -> f64 {
    let nearest = values.at(x.near, y.near);
    let rise = |column, row| Some(values.at(column, row) - nearest).filter(|rise| !rise.is_nan());
    let (across, down, opposite) = (rise(x.far, y.near), rise(x.near, y.far), rise(x.far, y.far));
    let twist = match (across, down, opposite) {
        (Some(across), Some(down), Some(opposite)) => opposite - across - down,
        (Some(across), Some(down), None) => -(across + down) * 2.0 / 3.0,
        (Some(side), None, Some(opposite)) | (None, Some(side), Some(opposite)) => (2.0 * opposite - side) * 2.0 / 3.0,
        (None, None, Some(opposite)) => 2.0 * opposite,
        (.., None) => 0.0,
    };
    nearest + x.share * across.unwrap_or(0.0) + y.share * (down.unwrap_or(0.0) + x.share * twist)
}
