//! Scatter plot matrices: cells that are large enough for their ticks, and titles of one size.

use super::Work;
use crate::figure::{AxisId, Dimension, Figure, Trace};

/// A canvas that may grow gives each cell this many pixels a side.
const CELL_SIDE: f64 = 100.0;

fn axes(figure: &Figure) -> Vec<AxisId> {
    let matrices = figure.data.iter().filter_map(Trace::matrix);
    matrices.flat_map(|matrix| Dimension::BOTH.into_iter().flat_map(|it| matrix.axes(it))).map(|(_, id)| id).collect()
}

pub(super) fn prepare(work: &mut Work<'_>) {
    let (plot, margins) = (work.given_plot, work.given_plot.margin.least.size());
    for axis in axes(work.figure).into_iter().filter_map(|id| plot.axes.get(id)) {
        let ([from, to], dimension) = (axis.place.domain, axis.id.dimension);
        work.grow_to(dimension, CELL_SIDE / (to - from) + super::side(margins, dimension));
    }
}

/// Where one title had to be made smaller, so are the others.
pub(super) fn even_titles(work: &mut Work<'_>) {
    let (ids, layout) = (axes(work.figure), &mut work.figure.layout);
    if let Some(least) = ids.iter().filter_map(|id| layout.axis(*id)?.title.font.size).reduce(f64::min) {
        for id in ids {
            layout.axis_mut(id).title.font.size = Some(least);
        }
    }
}
