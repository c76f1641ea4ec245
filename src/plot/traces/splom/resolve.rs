//! The points of each cell of a matrix, and the room that they need on its axes.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::figure::{self, AxisId, Dimension, PerPoint};
use crate::plot::axis::resolve::{AxisPair, Room};
use crate::plot::components::overlay::resolve::selection;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::marker::resolve::Markers;
use crate::plot::marks::selection::Selection;
use crate::plot::trace::Trace;

/// A dimension's coordinates on one of its axes.
type Column = Rc<[f64]>;

#[derive(Debug)]
pub(crate) struct Splom {
    /// Of rows.
    pub count: usize,
    /// The `x` and `y` in each subplot. It has several only if dimensions share an axis.
    pub cells: BTreeMap<AxisPair, Vec<[Column; 2]>>,
    pub markers: Markers,
}

pub(super) fn resolve(given: &figure::Splom, slot: Slot, context: &mut DataContext<'_>) -> Option<Splom> {
    let count = given.dimensions.iter().filter_map(|it| Some(it.shown()?.point_count())).min()?;
    let subplots = given.has_subplots().then(|| given.cells()).filter(|cells| !cells.is_empty())?;
    let mut markers = Markers::resolve(&given.marker, None, slot, context);
    if slot.legend_only {
        return Some(Splom { count, cells: BTreeMap::new(), markers });
    }
    let columns = context.once(slot, |context| columns(given, count, context));
    let are_bubbles = matches!(given.marker.size, Some(PerPoint::Each(_)));
    for ((_, id), values) in &columns {
        let axis = &mut context.axes[*id];
        let room = |row| Room { pixels: (markers.room(row), markers.room(row)), padded: true, to_zero: false };
        axis.align_ticks(None);
        match are_bubbles {
            true => values.iter().enumerate().for_each(|(row, value)| axis.include(*value, room(row))),
            false => axis.include_slice(values, room(0)),
        }
    }
    let mut cells: BTreeMap<AxisPair, Vec<[Column; 2]>> = BTreeMap::new();
    for ([column, row], [x, y]) in subplots {
        if let Some((across, up)) = columns.get(&(column, x)).zip(columns.get(&(row, y))) {
            cells.entry(AxisPair { x, y }).or_default().push([across, up].map(Rc::clone));
        }
    }
    markers.selection =
        Selection::of_rows(&given.selection, selected(&cells, context).or_else(|| given.selection.rows()));
    Some(Splom { count, cells, markers })
}

/// By the place of the dimension, and the axis.
fn columns(given: &figure::Splom, count: usize, context: &mut DataContext<'_>) -> BTreeMap<(usize, AxisId), Column> {
    let mut columns = BTreeMap::new();
    for (place, id) in Dimension::BOTH.into_iter().flat_map(|direction| given.axes(direction)) {
        if let Some((values, axis)) = given.dimensions[place].shown().zip(context.axes.get_mut(id)) {
            let mut coordinates = axis.coordinates(values);
            coordinates.resize(count, f64::NAN);
            if let Some(breaks) = &axis.breaks {
                coordinates.iter_mut().filter(|moment| breaks.hides(**moment)).for_each(|moment| *moment = f64::NAN);
            }
            columns.insert((place, id), coordinates.into());
        }
    }
    columns
}

/// The rows that the layout's selections take in, in any cell. `None` if no cell has a selection.
fn selected(cells: &BTreeMap<AxisPair, Vec<[Column; 2]>>, context: &DataContext<'_>) -> Option<Vec<usize>> {
    let mut all: Option<Vec<usize>> = None;
    for (pair, [x, y]) in cells.iter().flat_map(|(pair, cells)| cells.iter().map(move |cell| (*pair, cell))) {
        if let Some(rows) = selection::rows_within(pair, (0..x.len()).map(|row| (row, x[row], y[row])), context) {
            all.get_or_insert_default().extend(rows);
        }
    }
    all
}

/// Each row is drawn in every cell, so a small figure can ask for very many markers.
pub(super) fn check_markers(traces: &[Trace<Splom>]) -> Result<()> {
    let mut markers = 0_usize;
    for Trace { slot, marks, .. } in traces {
        markers = markers.saturating_add(marks.count.saturating_mul(marks.cells.values().map(Vec::len).sum()));
        if markers > limits::MATRIX_MARKERS {
            let message = format!("the scatter plot matrix has more than {} markers", limits::MATRIX_MARKERS);
            return Err(Error::limit(message)
                .with_key(slot.key("dimensions"))
                .with_help("sample the rows, give fewer dimensions, or set `showupperhalf` to false"));
        }
    }
    Ok(())
}
