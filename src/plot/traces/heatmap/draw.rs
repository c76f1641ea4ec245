//! Draws heat maps. Cells have sharp edges on whole pixels, unless the trace asks for smoothing.

pub(crate) mod labels;
mod smooth;
mod strips;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use strips::{Strip, Strips};

use crate::base::color::Color;
use crate::base::geometry::{Point, Rect};
use crate::figure::{Orientation, Smoothing};
use crate::graphics::scene::{Bitmap, Canvas, Clip, Picture, Rectangle};
use crate::plot::frame::Subplot;
use crate::plot::ink::Ink;
use crate::plot::marks::color_scale::{ColorScale, ColorTable};
use crate::plot::page::Page;
use crate::plot::subplots::cartesian::CartesianMarks;
use crate::plot::trace::Trace;
use crate::plot::traces::heatmap::resolve::Heatmap;

/// Up to this many cells of uneven sizes are rectangles; more are a grid of pixels, which makes far smaller files.
const MOST_RECTANGLES: usize = 5000;

impl CartesianMarks for Heatmap {
    fn labels_margins(&self) -> bool {
        false
    }

    fn label_anchors(&self) -> Option<Vec<(usize, Point)>> {
        None
    }

    fn ink(&self, subplot: Subplot<'_>, ink: &mut Ink) {
        for (row, ys) in self.rows.edges.windows(2).enumerate().take(self.values.height()) {
            let columns = self.columns.edges.windows(2).enumerate().take(self.values.width);
            for (_, xs) in columns.filter(|(column, _)| !self.values.at(*column, row).is_nan()) {
                let (from, to) = (subplot.point(xs[0], ys[0]), subplot.point(xs[1], ys[1]));
                ink.solid(Orientation::Vertical, [from.x, to.x], [from.y, to.y]);
            }
        }
    }

    fn draw(layer: &[&Trace<Self>], _: &[Trace<Self>], subplot: Subplot<'_>, page: &Page<'_>) {
        let density = density(layer.iter().filter(|trace| trace.marks.smoothing == Smoothing::Best).count());
        for Trace { slot, opacity, marks, .. } in layer {
            let draw = || draw_unclipped(marks, slot.index, *opacity, density, subplot, page);
            page.canvas.clipped(Clip::Rect(subplot.rect()), draw);
        }
    }
}

/// The steps to a pixel when so many smoothed heat maps lie on one subplot.
pub(crate) fn density(smoothed: usize) -> f64 {
    /// More than this share as many pixels.
    const MOST_SHARP: f64 = 8.0;
    (MOST_SHARP / smoothed as f64).sqrt().min(1.0)
}

/// `trace` is its place in the figure. `opacity` fades the cells, and not their text.
fn draw_unclipped(heatmap: &Heatmap, trace: usize, opacity: f64, density: f64, subplot: Subplot<'_>, page: &Page<'_>) {
    let filled = (heatmap.paints_gaps && page.plot.keeps_oddities).then(|| heatmap.with_gaps_as_zero());
    let cells = filled.as_ref().unwrap_or(heatmap);
    page.canvas.faded(opacity, || draw_cells(cells, &page.plot.scales[heatmap.scale], density, subplot, page.canvas));
    if let Some(labels) = &heatmap.labels {
        labels::draw(labels, heatmap, &|_| true, trace, subplot, page);
    }
}

pub(crate) fn draw_cells(heatmap: &Heatmap, scale: &ColorScale, density: f64, subplot: Subplot<'_>, canvas: &Canvas) {
    let color = |column, row| shade(heatmap.values.at(column, row), scale);
    if heatmap.smoothing == Smoothing::Best {
        return smooth::picture(heatmap, scale, density, subplot).into_iter().for_each(|picture| canvas.draw(picture));
    }
    let is_even = heatmap.is_even && heatmap.gap.length_squared() == 0.0;
    let columns = Strips::new(&heatmap.columns, is_even, heatmap.gap.x, subplot.x);
    let rows = Strips::new(&heatmap.rows, is_even, heatmap.gap.y, subplot.y);
    let smooth = heatmap.smoothing == Smoothing::Fast;
    let is_few = columns.all.len() * rows.all.len() <= MOST_RECTANGLES;
    if is_few && !smooth && !(columns.is_grid && rows.is_grid) {
        return draw_rectangles(&columns.all, &rows.all, color, canvas);
    }
    if let Some(((across, [x0, x1]), (down, [y0, y1]))) = columns.samples().zip(rows.samples()) {
        let table = ColorTable::new(scale, across.len() * down.len());
        let pixel = |column: &Option<usize>, row: &Option<usize>| {
            let value = column.zip(*row).map_or(f64::NAN, |(column, row)| heatmap.values.at(column, row));
            if value.is_nan() { Color::TRANSPARENT } else { table.color(value) }
        };
        canvas.draw(Picture { bitmap: bitmap(&across, &down, pixel), rect: Rect { x0, y0, x1, y1 }, smooth });
    }
}

fn shade(value: f64, scale: &ColorScale) -> Color {
    if value.is_nan() { Color::TRANSPARENT } else { scale.color(value) }
}

fn bitmap<T>(across: &[T], down: &[T], color: impl Fn(&T, &T) -> Color) -> Arc<Bitmap> {
    let mut pixels = Vec::with_capacity(across.len() * down.len());
    for row in down {
        pixels.extend(across.iter().map(|column| {
            let color = color(column, row);
            let [red, green, blue] = color.channels();
            [red, green, blue, if color.is_opaque() { u8::MAX } else { (color.alpha() * 255.0 + 0.5) as u8 }]
        }));
    }
    Arc::new(Bitmap { width: across.len() as u32, height: down.len() as u32, rgba: pixels.into_flattened() })
}

/// Like cells that touch are joined. Each reaches under the opaque ones that follow it, so that no viewer shows a seam.
fn draw_rectangles(columns: &[Strip], rows: &[Strip], color: impl Fn(usize, usize) -> Color, canvas: &Canvas) {
    /// No strip is narrower.
    const UNDERLAP: f64 = 1.0;
    for (index, row) in rows.iter().enumerate() {
        let next_row = rows.get(index + 1).filter(|next| row.touches(next));
        let is_alike = |a: &Strip, b: &Strip| a.touches(b) && color(a.band, row.band) == color(b.band, row.band);
        let mut start = 0;
        for run in columns.chunk_by(is_alike) {
            let (first, last, end) = (run[0], run[run.len() - 1], start + run.len());
            let is_opaque = |column: &Strip, row: &Strip| color(column.band, row.band).is_opaque();
            let right = columns.get(end).is_some_and(|next| last.touches(next) && is_opaque(next, row));
            let under = &columns[start..end + usize::from(right)];
            let below = next_row.is_some_and(|next| under.iter().all(|column| is_opaque(column, next)));
            let reach = |is_hidden: bool| if is_hidden { UNDERLAP } else { 0.0 };
            let rect = Rect::new(first.from, row.from, last.to + reach(right), row.to + reach(below));
            canvas.draw(Rectangle::new(rect).fill(color(first.band, row.band)).crisp());
            start = end;
        }
    }
}
