//! Brings a carpet's numbers into a grid, from rows or from columns beside `a` and `b`.

use super::gaps;
use super::surface::Surface;
use crate::base::error::{Error, Result};
use crate::base::geometry::Point;
use crate::base::warning::WarningKind;
use crate::base::{limits, statistics};
use crate::figure::{self, CheaterType, Data};
use crate::plot::axis::resolve::Axis;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::traces::heatmap::resolve::Matrix;

/// `a` or `b`: what reads its values and writes its labels.
pub(crate) struct Parameter(pub Axis);

impl Parameter {
    /// `side` is 0 for `a`, and `index` is the carpet's place in the figure.
    pub(super) fn new(carpet: &figure::Carpet, side: usize, index: usize, context: &DataContext<'_>) -> Self {
        let (name, given, data) = [("aaxis", &carpet.aaxis, &carpet.a), ("baxis", &carpet.baxis, &carpet.b)][side];
        Self(Axis::of_carpet(given, data.as_ref(), format!("data[{index}].{name}"), context))
    }

    /// NaN for a value that it can't read.
    pub(crate) fn coordinates(&self, data: &Data) -> Vec<f64> {
        data.iter().map(|datum| self.0.locate(&datum)).collect()
    }
}

/// The values of `a` and of `b` at the columns and the rows of a grid.
pub(crate) struct Table {
    pub knots: [Vec<f64>; 2],
    /// Where the values come as a column: each one's cell.
    cells: Vec<Option<usize>>,
}

impl Table {
    /// For values that come as rows.
    pub(crate) fn of_rows(knots: [Vec<f64>; 2], slot: Slot) -> Result<Self> {
        let [width, height] = [knots[0].len(), knots[1].len()];
        if width.saturating_mul(height) > limits::CARPET_POINTS {
            return Err(Error::limit(format!("a grid of {width} × {height} points is too large for a carpet"))
                .with_key(slot.key("a"))
                .with_help(format!("it may have {} points; round `a` and `b` to a grid", limits::CARPET_POINTS)));
        }
        Ok(Self { knots, cells: Vec::new() })
    }

    /// For the first `count` values of a column beside `a` and `b`.
    pub(crate) fn of_columns(mut places: [Vec<f64>; 2], count: usize, slot: Slot) -> Result<Self> {
        let count = count.min(places[0].len()).min(places[1].len());
        places.iter_mut().for_each(|column| column.truncate(count));
        let mut table = Self::of_rows(places.each_ref().map(|column| statistics::distinct(column)), slot)?;
        let band = |side: usize, item: usize| {
            let value = Some(places[side][item]).filter(|value| value.is_finite())?;
            table.knots[side].partition_point(|knot| *knot <= value).checked_sub(1)
        };
        table.cells = (0..count).map(|item| Some(band(1, item)? * table.knots[0].len() + band(0, item)?)).collect();
        Ok(table)
    }

    /// Refuses a figure whose grids have far more points than values.
    pub(crate) fn count_gaps(&self, data: &Data, slot: Slot, context: &mut DataContext<'_>) -> Result<()> {
        let given = data.rows().map_or(data.len(), |rows| rows.iter().map(Data::len).sum());
        context.added_cells += (self.knots[0].len() * self.knots[1].len()).saturating_sub(given);
        if context.added_cells <= limits::ADDED_CELLS {
            return Ok(());
        }
        Err(Error::limit(format!("the figure's grids have over {} points with no value", limits::ADDED_CELLS))
            .with_key(slot.key("a"))
            .with_help("round `a` and `b` to a grid"))
    }

    /// With NaN where `data` has no number. Its rows are those of the grid, unless it is `transposed`.
    pub(crate) fn matrix(&self, data: &Data, transposed: bool) -> Matrix {
        let width = self.knots[0].len();
        let mut cells = vec![f64::NAN; width * self.knots[1].len()];
        let Some(rows) = data.rows() else {
            for (cell, value) in self.cells.iter().zip(data.to_numbers()) {
                cell.iter().for_each(|cell| cells[*cell] = value);
            }
            return Matrix { width, cells };
        };
        for (index, cell) in cells.iter_mut().enumerate() {
            let (outer, inner) =
                if transposed { (index % width, index / width) } else { (index / width, index % width) };
            *cell = rows.get(outer).and_then(|row| row.get(inner).as_number()).unwrap_or(f64::NAN);
        }
        Matrix { width, cells }
    }

    /// Whether both have two values or more, which all rise or all fall.
    pub(crate) fn is_ordered(&self) -> bool {
        let is_ordered = |knots: &Vec<f64>| knots.is_sorted_by(|a, b| a < b) || knots.is_sorted_by(|a, b| a > b);
        self.knots.iter().all(|knots| knots.len() > 1 && is_ordered(knots))
    }
}

/// `None`, with a warning, for a carpet that can't be drawn.
pub(super) fn surface(given: &figure::Carpet, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Surface>> {
    let base = context.base;
    let leave_out = |key: &str, need: &str| {
        base.warn(WarningKind::Data, slot.key(key), format!("a carpet needs {need}, and is left out"));
        Ok(None)
    };
    let (Some(a), Some(b), Some(y)) = (&given.a, &given.b, &given.at.y) else {
        return leave_out(
            if given.at.y.is_none() {
                "y"
            } else if given.a.is_none() {
                "a"
            } else {
                "b"
            },
            "`a`, `b` and `y`",
        );
    };
    let places =
        [(0, a), (1, b)].map(|(side, data)| Parameter::new(given, side, slot.index, context).coordinates(data));
    let values = || given.at.x.iter().map(|x| ("x", x)).chain([("y", y)]);
    let table = match values().filter(|(_, data)| data.rows().is_none()).map(|(_, data)| data.len()).min() {
        Some(count) => Table::of_columns(places, count, slot)?,
        None => Table::of_rows(places, slot)?,
    };
    if !table.is_ordered() {
        return leave_out("a", "two values or more of `a` and of `b`, which all rise or all fall");
    }
    let [width, height] = table.knots.each_ref().map(Vec::len);
    table.count_gaps(y, slot, context)?;
    let mut planes = Vec::from_iter(given.at.x.is_none().then(|| invented_x(given, &table)));
    for (name, data) in values() {
        if data.rows().is_some_and(|rows| rows.len() != height || rows.iter().any(|row| row.len() > width)) {
            let message =
                format!("it should have a row for each of the {height} values of `b`, with {width} numbers each");
            base.warn(WarningKind::Data, slot.key(name), message);
        }
        let mut matrix = table.matrix(data, false);
        if !gaps::fill(&mut matrix, &table.knots) {
            return leave_out(name, &format!("numbers in `{name}`"));
        }
        planes.push(matrix.cells);
    }
    let points: Vec<_> = planes[0].iter().zip(&planes[1]).map(|(x, y)| Point::new(*x, *y)).collect();
    if points.iter().any(|point| !point.is_finite()) {
        return leave_out("y", "numbers that are small enough to calculate with");
    }
    let smoothing = [&given.aaxis, &given.baxis].map(|axis| axis.smoothing.unwrap_or(1.0));
    Ok(Some(Surface::new(table.knots, &points, smoothing)))
}

/// The `x` of a "cheater" plot, from 0 to 1: `a` runs to the right, and `b` to the left by `cheaterslope`.
fn invented_x(given: &figure::Carpet, table: &Table) -> Vec<f64> {
    let [a, b] = [(&given.aaxis, &table.knots[0]), (&given.baxis, &table.knots[1])].map(|(axis, knots)| {
        let last = knots.len() - 1;
        let share = |index: usize| match axis.cheatertype {
            Some(CheaterType::Index) => index as f64 / last as f64,
            _ => (knots[index] - knots[0]) / (knots[last] - knots[0]),
        };
        (0..=last).map(share).collect::<Vec<_>>()
    });
    let slope = given.cheaterslope.unwrap_or(1.0);
    let x: Vec<f64> = b.iter().flat_map(|b| a.iter().map(move |a| a - slope * b)).collect();
    let (least, most) = statistics::extent(&x).unwrap_or_default();
    x.iter().map(|x| (x - least) / (most - least)).collect()
}
