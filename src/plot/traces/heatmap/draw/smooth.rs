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

/// NaN where the nearest cell is a gap. The middle of a cell's side, and its corner, have the mean of the cells that
/// meet there and are no gaps. Between those and its centre the surface is bilinear.
fn value(values: &Matrix, x: &Blend, y: &Blend) -> f64 {
    let center = values.at(x.near, y.near);
    let (mut rises, mut cells) = ([0.0; 3], 1.0);
    for (rise, (column, row)) in rises.iter_mut().zip([(x.far, y.near), (x.near, y.far), (x.far, y.far)]) {
        let neighbor = values.at(column, row);
        if !neighbor.is_nan() {
            (*rise, cells) = (neighbor - center, cells + 1.0);
        }
    }
    let [across, down, diagonal] = rises;
    // How far the corner lies off the plane through the centre and the two sides.
    let warp = (across + down + diagonal) / cells - (across + down) / 2.0;
    center + x.share * across + y.share * (down + 4.0 * x.share * warp)
}

#[test]
fn a_corner_has_the_mean_of_the_cells_that_meet_there() {
    let halfway = || Blend { near: 0, far: 1, share: 0.5 };
    let corner = |cells: [f64; 4]| value(&Matrix { width: 2, cells: cells.into() }, &halfway(), &halfway());
    let gap = f64::NAN;
    let cases = [[1.0, 2.0, 6.0, 7.0], [1.0, 2.0, 6.0, gap], [1.0, gap, 4.0, 10.0], [1.0, gap, gap, 3.0]];
    assert_eq!(cases.map(corner), [4.0, 3.0, 5.0, 2.0]);
}
