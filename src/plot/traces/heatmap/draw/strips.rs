//! A heat map's columns or rows on the canvas.

use crate::base::geometry::round_half_up;
use crate::base::sort::Sort;
use crate::plot::axis::layout::Scale;
use crate::plot::traces::heatmap::resolve::Bands;

/// The pixels of one column or row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Strip {
    pub band: usize,
    pub from: f64,
    pub to: f64,
}

pub(super) struct Strips {
    /// Those in view, from the left or from the top.
    pub all: Vec<Strip>,
    /// Whether they are all of one size, and touch.
    pub is_grid: bool,
}

impl Strip {
    pub(super) fn touches(&self, next: &Self) -> bool {
        self.to == next.from
    }
}

impl Strips {
    /// As in Plotly, even strips share a whole number of pixels, and others are each a whole number wide.
    pub(super) fn new(bands: &Bands, is_even: bool, gap: f64, scale: &Scale) -> Self {
        // Plotly rounds pixels to hundredths, which decides for an edge that is half a pixel from a whole one.
        let pixel = |edge: &f64| scale.offset + round_half_up((scale.pixel(*edge) - scale.offset) * 100.0) / 100.0;
        let mut edges: Vec<f64> = bands.edges.iter().map(pixel).collect();
        let (count, start, end) = (bands.count(), scale.offset, scale.offset + scale.length);
        let (first, last) = (edges[0], edges[count]);
        // A cell that is larger than the plot is cut short, since it may be any size.
        let is_grid = is_even && (last - first).abs() / count as f64 <= scale.length + 1.0;
        if is_grid {
            let (low, width) = (first.min(last), round_half_up((last - first).abs()));
            for (index, edge) in edges.iter_mut().enumerate() {
                *edge = low + width * if first < last { index } else { count - index } as f64 / count as f64;
            }
        } else {
            let (least, most) = (start - scale.length / 2.0, end + scale.length / 2.0);
            let low = edges.iter().fold(f64::INFINITY, |low, edge| low.min(*edge)).max(least);
            edges.iter_mut().for_each(|edge| *edge = low + round_half_up(edge.max(least).min(most) - low));
        }
        let strip = |(band, pair): (usize, &[f64])| {
            let (from, to) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
            let (near, far) = (from + (gap / 2.0).floor(), to + (gap / 2.0).floor() - gap);
            (from < to && from < end && to > start).then(|| Strip { band, from: near.min(far), to: near.max(far) })
        };
        let mut all: Vec<Strip> = edges.windows(2).enumerate().filter_map(strip).collect();
        all.sort_with(|a, b| a.from.total_cmp(&b.from));
        Self { all, is_grid }
    }

    /// The band at each of some even steps, and the pixels that the steps cover.
    pub(super) fn samples(&self) -> Option<(Vec<Option<usize>>, [f64; 2])> {
        /// More cells to a pixel than this can't be told apart, even in print.
        const FINEST: f64 = 3.0;
        let (from, to) = (self.all.first()?.from, self.all.last()?.to);
        let count = if self.is_grid { (self.all.len() as f64).min((to - from) * FINEST) } else { to - from }.ceil();
        let band = |step: usize| {
            let middle = from + (to - from) * (step as f64 + 0.5) / count;
            let strip = self.all[..self.all.partition_point(|strip| strip.from <= middle)].last()?;
            (middle < strip.to).then_some(strip.band)
        };
        Some(((0..count as usize).map(band).collect(), [from, to]))
    }
}
