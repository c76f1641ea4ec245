//! Draws the part of a picture that is in view, turned the way that its axes run.

use std::sync::Arc;

use super::resolve::{Image, Pixels};
use crate::base::geometry::{Point, Rect, round_half_up};
use crate::figure::Orientation;
use crate::graphics::scene::{Bitmap, Clip, Picture};
use crate::plot::axis::layout::Scale;
use crate::plot::frame::Subplot;
use crate::plot::ink::Ink;
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;

impl CartesianMarks for Image {
    fn labels_margins(&self) -> bool {
        false
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        None
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        let ends = |pixels: Pixels, scale: &Scale| [0, pixels.count].map(|edge| scale.pixel_clipped(pixels.edge(edge)));
        ink.solid(Orientation::Vertical, ends(self.columns, subplot.x), ends(self.rows, subplot.y));
    }

    fn draw(layer: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        page.canvas.clipped(Clip::Rect(subplot.rect()), || {
            for trace in layer {
                if let Some(picture) = picture(&trace.marks, subplot) {
                    page.canvas.faded(trace.opacity, || page.canvas.draw(picture));
                }
            }
        });
    }
}

fn picture(image: &Image, subplot: Subplot<'_>) -> Option<Picture> {
    let (across, [x0, x1]) = in_view(image.columns, subplot.x, image.smooth)?;
    let (down, [y0, y1]) = in_view(image.rows, subplot.y, image.smooth)?;
    let is_whole = |shown: &[usize], pixels: Pixels| shown.iter().copied().eq(0..pixels.count);
    let bitmap = if is_whole(&across, image.columns) && is_whole(&down, image.rows) {
        Arc::clone(&image.bitmap)
    } else {
        let (all, mut pixels) = (image.bitmap.rgba.as_chunks::<4>().0, Vec::with_capacity(across.len() * down.len()));
        for row in &down {
            pixels.extend(across.iter().map(|column| all[row * image.columns.count + column]));
        }
        Arc::new(Bitmap { width: across.len() as u32, height: down.len() as u32, rgba: pixels.into_flattened() })
    };
    Some(Picture { bitmap, rect: Rect { x0, y0, x1, y1 }, smooth: image.smooth })
}

/// The columns or rows to show at even steps from the left or the top, and the stretch of the canvas that they fill.
fn in_view(pixels: Pixels, scale: &Scale, smooth: bool) -> Option<(Vec<usize>, [f64; 2])> {
    /// On a longer axis, the steps along an uneven scale are longer than a pixel.
    const MOST_STEPS: f64 = 4096.0;
    /// A few pixels that are zoomed to more than this many lengths of the axis are cut at its ends.
    const WIDEST: f64 = 100.0;
    let mut edges: Vec<_> = (0..=pixels.count).map(|index| (index, scale.pixel(pixels.edge(index)))).collect();
    edges.retain(|(_, at)| at.is_finite());
    if edges.first()?.1 > edges.last()?.1 {
        edges.reverse();
    }
    // Smoothing blends in the neighbours of those at the edge of the plot.
    let spare = usize::from(smooth);
    let first = edges.partition_point(|(_, at)| *at <= scale.offset).saturating_sub(1 + spare);
    let last = (edges.partition_point(|(_, at)| *at < scale.end()) + spare).min(edges.len() - 1);
    let edges = edges.get(first..=last).filter(|edges| edges.len() > 1)?;
    let (from, to) = (edges[0].1, edges[edges.len() - 1].1);
    let between = |before: usize| edges[before].0.min(edges[before + 1].0);
    if scale.even_pixels().is_some() && to - from < WIDEST * scale.length {
        // Plotly makes its length a whole number of pixels.
        let end = from + round_half_up(to - from).max(1.0);
        return Some(((0..edges.len() - 1).map(between).collect(), [from, end]));
    }
    let (from, to) = (from.max(scale.offset), to.min(scale.end()));
    let steps = (to - from).min(MOST_STEPS).ceil();
    let under = |step: usize| {
        let middle = from + (step as f64 + 0.5) / steps * (to - from);
        between(edges.partition_point(|(_, at)| *at <= middle).clamp(1, edges.len() - 1) - 1)
    };
    (steps > 0.0).then(|| ((0..steps as usize).map(under).collect(), [from, to]))
}
