//! `layout.grid`: rows and columns for subplots, pies and maps.

use std::collections::{BTreeMap, BTreeSet};

use super::axis::pair::AxisPair;
use crate::figure::{self, AxisId, Dimension, GridPattern, GridSide, RowOrder, Side};

/// The gaps between columns and rows, as shares of a cell: wider where each cell has its own axes to label.
const SHARED_GAPS: (f64, f64) = (0.1, 0.1);
const INDEPENDENT_GAPS: (f64, f64) = (0.2, 0.3);

pub(crate) struct Grid<'a> {
    given: &'a figure::Grid,
    rows: u32,
    columns: u32,
    /// Whether its cells hold whole subplots, rather than its rows and columns axes.
    has_subplots: bool,
}

/// Where a grid puts an axis.
#[derive(Clone, Copy)]
pub(crate) struct Seat {
    pub domain: [f64; 2],
    pub side: Side,
    /// `None` at the grid's edge, which is `position`.
    pub anchor: Option<AxisId>,
    pub position: f64,
}

impl<'a> Grid<'a> {
    /// `None` unless it has several cells.
    pub(crate) fn new(given: &'a figure::Grid) -> Option<Self> {
        let count = |names: Option<&Vec<String>>| names.map(|names| names.len() as u32);
        let (rows, columns) = match &given.subplots {
            Some(rows) => (Some(rows.len() as u32), count(rows.first())),
            None => (count(given.yaxes.as_ref()), count(given.xaxes.as_ref())),
        };
        let (rows, columns) = (given.rows.or(rows)?, given.columns.or(columns)?);
        let names_axes = given.xaxes.is_some() || given.yaxes.is_some();
        let has_subplots = given.subplots.is_some() || (!names_axes && given.pattern == Some(GridPattern::Independent));
        (rows.saturating_mul(columns) > 1).then_some(Self { given, rows, columns, has_subplots })
    }

    /// The span of a column or a row, in fractions of the paper.
    pub(crate) fn span(&self, dimension: Dimension, index: u32) -> Option<[f64; 2]> {
        let gaps = if self.has_subplots { INDEPENDENT_GAPS } else { SHARED_GAPS };
        let (count, gap) = match dimension {
            Dimension::X => (self.columns, self.given.xgap.unwrap_or(gaps.0)),
            Dimension::Y => (self.rows, self.given.ygap.unwrap_or(gaps.1)),
        };
        let from_last = count.checked_sub(index)?.checked_sub(1)?;
        let falls = dimension == Dimension::Y && self.given.roworder != Some(RowOrder::BottomToTop);
        let [from, to] = self.extent(dimension);
        let pitch = (to - from) / (f64::from(count) - gap);
        let start = from + pitch * f64::from(if falls { from_last } else { index });
        Some([start, start + pitch * (1.0 - gap)]).filter(|[start, end]| start < end)
    }

    fn extent(&self, dimension: Dimension) -> [f64; 2] {
        let given = if dimension == Dimension::X { self.given.domain.x } else { self.given.domain.y };
        given.filter(|[from, to]| from < to).unwrap_or([0.0, 1.0])
    }

    pub(crate) fn seats(&self, axes: &BTreeSet<AxisId>, pairs: &BTreeSet<AxisPair>) -> BTreeMap<AxisId, Seat> {
        let lanes = self.lanes(axes, pairs);
        let span = |axis: AxisId| self.span(axis.dimension, *lanes.get(&axis)?);
        let seat = |&axis: &AxisId| {
            let (side, at_plot) = self.side(axis.dimension);
            let far = matches!(side, Side::Top | Side::Right);
            let crossing = pairs.iter().filter_map(|pair| pair.crossing(axis));
            let crossing = crossing.filter_map(|other| Some((other, span(other)?[0] * if far { -1.0 } else { 1.0 })));
            let anchor = crossing.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(other, _)| other).filter(|_| at_plot);
            let position = self.extent(axis.dimension)[usize::from(far)];
            Some((axis, Seat { domain: span(axis)?, side, anchor, position }))
        };
        lanes.keys().filter_map(seat).collect()
    }

    /// The side on which axes are labelled, and whether that is the outermost plot's rather than the grid's.
    fn side(&self, dimension: Dimension) -> (Side, bool) {
        match (dimension, self.given.xside, self.given.yside) {
            (Dimension::X, Some(GridSide::Bottom), _) => (Side::Bottom, false),
            (Dimension::X, Some(GridSide::Top), _) => (Side::Top, false),
            (Dimension::X, Some(GridSide::TopPlot), _) => (Side::Top, true),
            (Dimension::X, ..) => (Side::Bottom, true),
            (Dimension::Y, _, Some(GridSide::Left)) => (Side::Left, false),
            (Dimension::Y, _, Some(GridSide::Right)) => (Side::Right, false),
            (Dimension::Y, _, Some(GridSide::RightPlot)) => (Side::Right, true),
            (Dimension::Y, ..) => (Side::Left, true),
        }
    }

    /// The column of each horizontal axis and the row of each vertical one.
    fn lanes(&self, axes: &BTreeSet<AxisId>, pairs: &BTreeSet<AxisPair>) -> BTreeMap<AxisId, u32> {
        let mut lanes = BTreeMap::new();
        if !self.has_subplots {
            for &axis in axes {
                let names = if axis.dimension == Dimension::X { &self.given.xaxes } else { &self.given.yaxes };
                let lane = match names {
                    Some(names) => names.iter().position(|name| AxisId::parse(name) == Some(axis)).map(|it| it as u32),
                    None => axis.number.checked_sub(1),
                };
                lanes.extend(lane.map(|lane| (axis, lane)));
            }
            return lanes;
        }
        let mut cells: Vec<_> = pairs.iter().filter_map(|pair| Some((self.cell(*pair)?, *pair))).collect();
        cells.sort_unstable();
        for ((row, column), pair) in cells {
            let wanted = [(pair.x, column), (pair.y, row)];
            if wanted.iter().all(|(axis, lane)| lanes.get(axis).is_none_or(|taken| taken == lane)) {
                lanes.extend(wanted);
            }
        }
        lanes
    }

    /// A subplot's row and column.
    fn cell(&self, pair: AxisPair) -> Option<(u32, u32)> {
        let Some(rows) = &self.given.subplots else {
            let index = pair.x.number.checked_sub(1).filter(|_| pair.x.number == pair.y.number)?;
            return Some((index / self.columns, index % self.columns));
        };
        let name = format!("{}{}", pair.x, pair.y);
        (0..).zip(rows).find_map(|(row, names)| Some((row, names.iter().position(|cell| *cell == name)? as u32)))
    }
}
