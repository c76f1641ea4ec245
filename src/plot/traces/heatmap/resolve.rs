//! Heat maps: a matrix of values, and the edges of its cells on two axes.

mod bands;
pub(crate) mod gaps;
pub(crate) mod labels;
mod many_gaps;
pub(crate) mod matrix;

use std::rc::Rc;

pub(crate) use bands::Bands;
pub(crate) use labels::CellLabels;
pub(crate) use matrix::Matrix;

use crate::base::error::Result;
use crate::base::geometry::Vec2;
use crate::base::statistics;
use crate::base::warning::WarningKind;
use crate::figure::{self, Dimension, Smoothing};
use crate::plot::axis::resolve::{AxisPair, Room};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::{ScaleId, ScaleUse};

#[derive(Debug)]
pub(crate) struct Heatmap {
    pub axes: AxisPair,
    pub columns: Bands,
    pub rows: Bands,
    pub values: Rc<Matrix>,
    pub scale: ScaleId,
    /// Pixels between cells.
    pub gap: Vec2,
    pub smoothing: Smoothing,
    /// Whether its cells are all of one size on the canvas.
    pub is_even: bool,
    pub labels: Option<CellLabels>,
    /// Whether Plotly paints a cell that has no value as if that were zero, as it does a histogram's.
    pub paints_gaps: bool,
}

impl Heatmap {
    /// Its cells without their text, and with zero in those that have no value.
    pub(crate) fn with_gaps_as_zero(&self) -> Self {
        let cells = self.values.cells.iter().map(|value| if value.is_nan() { 0.0 } else { *value }).collect();
        let values = Rc::new(Matrix { width: self.values.width, cells });
        Self { values, columns: self.columns.clone(), rows: self.rows.clone(), labels: None, ..*self }
    }
}

pub(crate) fn resolve(given: &figure::Heatmap, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Heatmap>> {
    let asked = given.zsmooth.unwrap_or(Smoothing::Off);
    let grid = context.once(slot, |context| -> Result<_> {
        let Some(mut grid) = matrix::arrange(given, slot, context)? else { return Ok(None) };
        if given.connectgaps.unwrap_or(grid.is_from_columns && asked != Smoothing::Off) {
            gaps::fill(Rc::make_mut(&mut grid.values));
        }
        Ok(Some(Rc::new(grid)))
    });
    let Some(grid) = grid? else {
        let message = "a heat map needs rows of numbers in `z`, or `x`, `y` and `z` as columns, and is left out";
        context.warn(WarningKind::Data, slot.key("z"), message);
        return Ok(None);
    };
    Ok(Some(of_grid(given, &grid, slot, context)))
}

/// For cells that are not a trace's own `z`. `given` has their style, and the `x` and `y` that they were made from.
pub(crate) fn of_edges(
    given: &figure::Heatmap,
    values: Rc<Matrix>,
    edges: &[Vec<f64>; 2],
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Heatmap {
    let ([x, y], sources) = (edges.clone(), matrix::Sources::Columns(Vec::new()));
    of_grid(given, &matrix::Grid { values, x, y, is_from_columns: false, sources }, slot, context)
}

fn of_grid(given: &figure::Heatmap, grid: &matrix::Grid, slot: Slot, context: &mut DataContext<'_>) -> Heatmap {
    let (axes, asked) = (AxisPair::of(&given.at), given.zsmooth.unwrap_or(Smoothing::Off));
    let bands =
        |dimension, count, positions: &[f64]| Bands::new(given, count, positions, &context.axes[axes.along(dimension)]);
    let columns = bands(Dimension::X, grid.values.width, &grid.x);
    let rows = bands(Dimension::Y, grid.values.height(), &grid.y);
    let is_even = columns.is_even && rows.is_even;
    let smoothing = if asked == Smoothing::Fast && !is_even {
        context.warn(WarningKind::Invalid, slot.key("zsmooth"), "`fast` needs cells of one size; use `best`");
        Smoothing::Off
    } else {
        asked
    };
    for (id, bands) in [(axes.x, &columns), (axes.y, &rows)].into_iter().filter(|_| !slot.legend_only) {
        context.axes[id].include_all(bands.edges.iter().copied(), Room::default());
        context.axes[id].align_ticks(None);
        if bands.edges.iter().any(|edge| !context.axes[id].kind.to_linear(*edge).is_finite()) {
            let key = slot.key(if id.dimension == Dimension::X { "x" } else { "y" });
            context.warn(WarningKind::Data, key, "cells with an edge that has no place on the axis are left out");
        }
    }
    let values = Rc::clone(&grid.values);
    let (range, key) = ((&given.range).into(), format!("data[{}]", slot.index));
    let ends = statistics::extent(&values.cells).into_iter().flat_map(<[f64; 2]>::from);
    let scale = context.scales.register(&given.map, &range, ScaleUse::Heatmap, ends, key, context.base);
    let gap = |given: Option<f64>| given.filter(|_| asked == Smoothing::Off).unwrap_or(0.0);
    let gap = Vec2::new(gap(given.xgap), gap(given.ygap));
    let heatmap =
        Heatmap { axes, columns, rows, values, scale, gap, smoothing, is_even, labels: None, paints_gaps: false };
    Heatmap { labels: labels::resolve(given, &heatmap, &grid.sources, slot, context), ..heatmap }
}
