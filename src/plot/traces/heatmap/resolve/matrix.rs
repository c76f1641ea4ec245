//! Brings a heat map's values into the order of its axes, from rows or from x, y and z columns.

use std::rc::Rc;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::statistics;
use crate::base::warning::WarningKind;
use crate::figure::{self, Data, Datum, Dimension};
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;

/// Values row by row, with NaN for a gap. It has at least one cell.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Matrix {
    pub width: usize,
    pub cells: Vec<f64>,
}

pub(crate) struct Grid {
    pub values: Rc<Matrix>,
    /// The given centres or edges of the columns and the rows; none where they follow from steps or categories.
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    pub is_from_columns: bool,
    pub sources: Sources,
}

/// Where each cell's value stood in the trace, which is where its text stands too.
pub(crate) enum Sources {
    /// For each column and each row of the matrix, the trace's.
    Rows([Vec<Option<usize>>; 2]),
    /// For each cell, an index into the trace's columns; empty for a trace without text.
    Columns(Vec<Option<u32>>),
}

impl Matrix {
    /// `given` counts the values that the trace has for it.
    fn empty(width: usize, height: usize, given: usize, slot: Slot, context: &mut DataContext<'_>) -> Result<Self> {
        if width.saturating_mul(height) > limits::HEATMAP_CELLS {
            return Err(Error::limit(format!("a heat map of {width} × {height} cells is too large to draw"))
                .with_key(slot.key("z"))
                .with_help(format!("it may have {} cells; bin the values first", limits::HEATMAP_CELLS)));
        }
        context.added_cells += (width * height).saturating_sub(given);
        if context.added_cells > limits::ADDED_CELLS {
            let most = limits::ADDED_CELLS;
            return Err(Error::limit(format!("{given} values are spread over a heat map of {width} × {height} cells"))
                .with_key(slot.key("z"))
                .with_help(format!(
                    "a figure may have {most} cells that no value is given for; round `x` and `y` to a grid"
                )));
        }
        Ok(Self { width, cells: vec![f64::NAN; width * height] })
    }

    pub(crate) fn height(&self) -> usize {
        self.cells.len() / self.width
    }

    pub(crate) fn at(&self, column: usize, row: usize) -> f64 {
        self.cells[row * self.width + column]
    }
}

impl Sources {
    /// The array of `data` that holds a cell's item, and the item's index there.
    pub(super) fn item<'a>(
        &self,
        data: &'a Data,
        column: usize,
        row: usize,
        width: usize,
    ) -> Option<(&'a Data, usize)> {
        match self {
            Self::Rows([columns, rows]) => Some((data.rows()?.get(rows[row]?)?, columns[column]?)),
            Self::Columns(items) => Some((data, (*items.get(row * width + column)?)? as usize)),
        }
    }

    pub(super) fn text(&self, text: &Data, column: usize, row: usize, width: usize) -> Option<Datum> {
        let (items, index) = match (self, text.rows()) {
            (Self::Columns(_), Some(rows)) => (rows.get(row)?, column),
            _ => self.item(text, column, row, width)?,
        };
        Some(items.get(index).into_owned())
    }
}

/// `None` for a trace with nothing to draw.
pub(crate) fn arrange(given: &figure::Heatmap, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Grid>> {
    let Some(z) = &given.z else { return Ok(None) };
    let grid = match z.rows() {
        Some(rows) => from_rows(given, rows, slot, context)?,
        None => from_columns(given, z, slot, context)?,
    };
    Ok(Some(grid).filter(|grid| grid.values.cells.iter().any(|value| !value.is_nan())))
}

/// The count of values in `x` or `y`, which has a row for each level of a multi-category axis.
fn length(data: Option<&Data>) -> usize {
    data.map_or(0, Data::point_count)
}

fn coordinates(given: &figure::Heatmap, dimension: Dimension, most: usize, context: &mut DataContext<'_>) -> Vec<f64> {
    match length(given.at.data(dimension)).min(most) {
        0 => Vec::new(),
        count => context.axes[given.at.axis(dimension)].trace_coordinates(&given.at, count),
    }
}

fn from_rows(given: &figure::Heatmap, rows: &[Data], slot: Slot, context: &mut DataContext<'_>) -> Result<Grid> {
    let (transposed, longest) = (given.transpose == Some(true), rows.iter().map(Data::len).max().unwrap_or(0));
    let counts = if transposed { [rows.len(), longest] } else { [longest, rows.len()] };
    let [(x, column_sources), (y, row_sources)] =
        [(Dimension::X, counts[0]), (Dimension::Y, counts[1])].map(|(dimension, count)| {
            let positions = coordinates(given, dimension, usize::MAX, context);
            let axis = &context.axes[given.at.axis(dimension)];
            // Columns and rows that lie in a range break are left out.
            if axis.breaks.is_some() && positions.iter().any(|at| at.is_nan()) {
                let kept = (0..count).filter(|at| positions.get(*at).is_none_or(|at| !at.is_nan())).map(Some).collect();
                return (positions.into_iter().filter(|at| !at.is_nan()).collect(), kept);
            }
            if axis.kind != AxisKind::Category || positions.is_empty() {
                return (positions, (0..count).map(Some).collect());
            }
            let sources = by_category(&positions, axis);
            if sources.iter().flatten().filter(|&&source| source < count).count() < count {
                let message = "values of `z` whose category is missing or repeated are left out";
                context.warn(WarningKind::Data, slot.key(if dimension == Dimension::X { "x" } else { "y" }), message);
            }
            (Vec::new(), sources)
        });
    let count = rows.iter().map(Data::len).sum();
    let mut values = Matrix::empty(column_sources.len(), row_sources.len(), count, slot, context)?;
    let value = |column: usize, row: usize| {
        let (outer, inner) = if transposed { (column, row) } else { (row, column) };
        rows.get(outer)?.get(inner).as_number()
    };
    let is_in_order = !transposed && column_sources.iter().enumerate().all(|(column, source)| *source == Some(column));
    for (cells, row) in values.cells.chunks_mut(values.width.max(1)).zip(&row_sources) {
        if let Some(numbers) = row.filter(|_| is_in_order).and_then(|row| rows.get(row)?.plain_numbers()) {
            cells.iter_mut().zip(&**numbers).for_each(|(cell, number)| *cell = *number);
            continue;
        }
        for (cell, column) in cells.iter_mut().zip(&column_sources) {
            *cell = column.zip(*row).and_then(|(column, row)| value(column, row)).unwrap_or(f64::NAN);
        }
    }
    Ok(Grid {
        values: values.into(),
        x,
        y,
        is_from_columns: false,
        sources: Sources::Rows([column_sources, row_sources]),
    })
}

/// For each category of the axis, the last of `positions` that names it.
fn by_category(positions: &[f64], axis: &Axis) -> Vec<Option<usize>> {
    let mut sources = vec![None; axis.category_count()];
    for (index, position) in positions.iter().enumerate().filter(|(_, position)| position.is_finite()) {
        if let Some(source) = sources.get_mut(*position as usize) {
            *source = Some(index);
        }
    }
    sources
}

fn from_columns(given: &figure::Heatmap, z: &Data, slot: Slot, context: &mut DataContext<'_>) -> Result<Grid> {
    let count = z.len().min(length(given.at.x.as_ref())).min(length(given.at.y.as_ref()));
    let [x, y] = Dimension::BOTH.map(|dimension| {
        let positions = coordinates(given, dimension, count, context);
        Column::new(&positions, &context.axes[given.at.axis(dimension)])
    });
    let mut values = Matrix::empty(x.count, y.count, count, slot, context)?;
    let has_text = given.texttemplate.is_some() && values.cells.len() <= limits::HEATMAP_LABELS;
    let mut sources = vec![None; if has_text { values.cells.len() } else { 0 }];
    let mut overwrites = false;
    for (item, (column, row)) in x.bands.iter().zip(&y.bands).enumerate() {
        let Some(cell) = column.zip(*row).map(|(column, row)| row * x.count + column) else { continue };
        overwrites |= !values.cells[cell].is_nan();
        values.cells[cell] = z.get(item).as_number().unwrap_or(f64::NAN);
        if let Some(source) = sources.get_mut(cell) {
            *source = u32::try_from(item).ok();
        }
    }
    if overwrites {
        context.warn(
            WarningKind::Data,
            slot.key("z"),
            "of several values with the same `x` and `y`, the last is drawn",
        );
    }
    Ok(Grid {
        values: values.into(),
        x: x.centers,
        y: y.centers,
        is_from_columns: true,
        sources: Sources::Columns(sources),
    })
}

/// The `x` or the `y` column, as bands of the matrix.
struct Column {
    count: usize,
    /// Rising; none on a category axis.
    centers: Vec<f64>,
    /// The band of each item.
    bands: Vec<Option<usize>>,
}

impl Column {
    fn new(positions: &[f64], axis: &Axis) -> Self {
        let bands =
            |band: &dyn Fn(f64) -> usize| positions.iter().map(|at| at.is_finite().then(|| band(*at))).collect();
        if axis.kind == AxisKind::Category {
            return Self { count: axis.category_count(), centers: Vec::new(), bands: bands(&|at| at as usize) };
        }
        let centers = statistics::distinct(positions);
        let bands = bands(&|at| centers.partition_point(|center| *center <= at).saturating_sub(1));
        Self { count: centers.len(), centers, bands }
    }
}
