//! Tables.

use std::ops::RangeInclusive;

use serde_json::Value;

use super::{MarkLabels, Model, On};
use crate::base::color::Color;
use crate::base::sort::Sort;
use crate::figure::json::{Attribute, attributes, keywords, typed_array};
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    ColorMap, Common, Data, Datum, Domain, FontStyle, FontVariant, FontWeight, Layout, LinePosition, Orientation,
    PerPoint, TextCase,
};

attributes! {
    /// A `table` trace.
    pub struct Table {
        shares { common: Common }
        groups { domain: Domain, header: TableCells, cells: TableCells }
        values { columnwidth: PerPoint<f64>, columnorder: Data }
    }

    /// A table's header, or its body.
    pub struct TableCells {
        groups { line: CellLine, fill: CellFill, font: CellFont }
        values {
            values: TableColumns, format: PerCell<String>, prefix: PerCell<String>, suffix: PerCell<String>,
            height: f64 [0.0..=f64::MAX], align: PerCell<CellAlign>,
        }
    }

    /// The outlines of a table's cells.
    pub struct CellLine {
        values { width: PerCell<f64> [0.0..=f64::MAX], color: PerCell<Color> }
    }

    /// The ground of a table's cells.
    pub struct CellFill {
        values { color: PerCell<Color> }
    }

    /// The font of a table's cells.
    pub struct CellFont {
        values {
            family: PerCell<String>, size: PerCell<f64> [1.0..=f64::MAX], color: PerCell<Color>,
            weight: PerCell<FontWeight>, style: PerCell<FontStyle>, variant: PerCell<FontVariant>,
            textcase: PerCell<TextCase>, lineposition: PerCell<LinePosition>, shadow: PerCell<String>,
        }
    }
}

keywords! {
    /// Where text stands in its cell.
    pub enum CellAlign { Left = "left", Center = "center", Right = "right" }
}

/// A table's values, column by column.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct TableColumns(pub Vec<Data>);

/// An attribute of a table's cells. The last value of a list goes on for the remaining columns or rows.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum PerCell<T> {
    /// The same for every cell.
    One(T),
    /// For each column, one value or one for each row.
    Columns(Vec<Option<PerPoint<T>>>),
}

impl<T> PerCell<T> {
    pub(crate) fn get(&self, column: usize, row: usize) -> Option<&T> {
        match self {
            Self::One(value) => Some(value),
            Self::Columns(columns) => match columns.get(column).or(columns.last())?.as_ref()? {
                PerPoint::One(value) => Some(value),
                PerPoint::Each(rows) => rows.get(row).or(rows.last())?.as_ref(),
            },
        }
    }

    /// All that it gives.
    pub(crate) fn values(&self) -> impl Iterator<Item = &T> {
        let (one, columns) = match self {
            Self::One(value) => (Some(value), &[][..]),
            Self::Columns(columns) => (None, &columns[..]),
        };
        let of_columns = columns.iter().flatten().flat_map(|column| {
            let rows = if let PerPoint::Each(rows) = column { &rows[..] } else { &[] };
            column.one().into_iter().chain(rows.iter().flatten())
        });
        one.into_iter().chain(of_columns)
    }
}

impl<T> From<T> for PerCell<T> {
    fn from(value: T) -> Self {
        Self::One(value)
    }
}

impl<T: Attribute> Attribute for PerCell<T> {
    fn read(value: &Value) -> Option<Self> {
        match typed_array::items(value) {
            Some(columns) => Some(Self::Columns(columns.iter().map(PerPoint::read).collect())),
            None => T::read(value).map(Self::One),
        }
    }

    fn write(&self) -> Value {
        match self {
            Self::One(value) => value.write(),
            Self::Columns(columns) => {
                columns.iter().map(|it| it.as_ref().map_or(Value::Null, PerPoint::write)).collect()
            }
        }
    }

    fn is_within(&self, bounds: &RangeInclusive<f64>) -> bool {
        if let Self::One(value) = self { value.is_within(bounds) } else { true }
    }

    fn lacks(&self, index: usize) -> bool {
        matches!(self, Self::Columns(columns) if matches!(columns.get(index), Some(None)))
    }
}

impl Attribute for TableColumns {
    fn read(value: &Value) -> Option<Self> {
        // A packed array of two dimensions.
        if let Some(Data::Rows(columns)) = value.is_object().then(|| Data::read(value)).flatten() {
            return Some(Self(columns));
        }
        // A plain value is a column of one row.
        let column = |item: &Value| match Data::read(item) {
            Some(column) => column,
            None => Data::from_iter([Datum::read(item).unwrap_or_default()]),
        };
        Some(Self(typed_array::items(value)?.iter().map(column).collect()))
    }

    fn write(&self) -> Value {
        self.0.write()
    }
}

impl TableCells {
    pub(crate) fn columns(&self) -> &[Data] {
        self.values.as_ref().map_or(&[], |columns| &columns.0)
    }

    /// The length of its longest column.
    pub(crate) fn row_count(&self) -> usize {
        self.columns().iter().map(Data::len).max().unwrap_or(0)
    }
}

impl Table {
    /// Its columns from left to right, by their places in the data.
    pub(crate) fn column_order(&self) -> Vec<usize> {
        let count = self.header.columns().len().max(self.cells.columns().len());
        let rank = |column: usize| self.columnorder.as_ref().and_then(|order| order.get(column).as_number());
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_with(|a, b| rank(*a).unwrap_or(*a as f64).total_cmp(&rank(*b).unwrap_or(*b as f64)));
        order
    }
}

impl Model for Table {
    fn subplot(&self) -> On<'_> {
        On::Domain
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        Vec::new()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        let place = |column: usize| {
            let mut place = Place::new("column", Coordinates::Given(self.cells.columns().get(column)?));
            place.heading = self.header.columns().get(column);
            Some(place)
        };
        let places = self.column_order().into_iter().filter_map(place).collect();
        let series = Series::new(Kind::Table, places, Measure::untitled("value"), Vec::new());
        Some(Series { len: self.cells.row_count(), ..series })
    }
}
