//! Positions on the paper, along an axis, or in an axis's own values.

use crate::base::warning::WarningKind;
use crate::figure::{AxisId, Datum, Dimension, Reference};
use crate::plot::axis::resolve::{Axes, AxisKind, AxisPair};
use crate::plot::data_context::DataContext;

/// What a position is measured against.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Basis {
    /// From 0 to 1 across the area within the margins.
    Paper,
    /// From 0 to 1 along an axis.
    Domain(AxisId),
    /// An axis's coordinates.
    Axis(AxisId),
}

/// A place in one dimension.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Position {
    pub basis: Basis,
    pub value: f64,
    /// A further offset, to the right or up.
    pub pixels: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Spot {
    pub x: Position,
    pub y: Position,
}

/// How values on a log axis are written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum LogValues {
    /// As data: shapes.
    Plain,
    /// As powers of ten, like the axis's range: annotations and images.
    Exponents,
}

/// Reads the positions of one shape, annotation or image in one dimension.
#[derive(Clone, Copy)]
pub(super) struct PositionReader<'a> {
    pub context: &'a DataContext<'a>,
    pub dimension: Dimension,
    pub log_values: LogValues,
    /// The item's list and its place there, for a warning.
    pub item: (&'static str, usize),
}

impl Basis {
    pub(crate) fn axis(self) -> Option<AxisId> {
        match self {
            Self::Paper => None,
            Self::Domain(id) | Self::Axis(id) => Some(id),
        }
    }

    pub(super) fn at(self, value: f64) -> Position {
        Position { basis: self, value, pixels: 0.0 }
    }
}

impl Spot {
    pub(crate) fn along(self, dimension: Dimension) -> Position {
        match dimension {
            Dimension::X => self.x,
            Dimension::Y => self.y,
        }
    }

    /// The subplot of its two axes, if it has both and there is one.
    pub(super) fn subplot(self, axes: &Axes) -> Option<AxisPair> {
        let pair = AxisPair { x: self.x.basis.axis()?, y: self.y.basis.axis()? };
        axes.panels.iter().any(|panel| panel.pairs.contains(&pair)).then_some(pair)
    }
}

impl<'a> PositionReader<'a> {
    pub(super) fn pair(item: (&'static str, usize), log_values: LogValues, context: &'a DataContext<'a>) -> [Self; 2] {
        Dimension::BOTH.map(|dimension| Self { context, dimension, log_values, item })
    }

    /// The first axis of its dimension, or the paper in a figure that has none.
    pub(super) fn first_axis(self) -> Basis {
        self.context.axes.first(self.dimension).map_or(Basis::Paper, |axis| Basis::Axis(axis.id))
    }

    pub(super) fn basis(self, reference: Option<Reference>, default: Basis) -> Basis {
        let exists = |id: AxisId| id.dimension == self.dimension && self.context.axes.get(id).is_some();
        match reference {
            None => default,
            Some(Reference::Paper) => Basis::Paper,
            Some(Reference::Axis(id)) if exists(id) => Basis::Axis(id),
            Some(Reference::Domain(id)) if exists(id) => Basis::Domain(id),
            Some(_) => {
                self.warn("{}ref", "this is neither `paper` nor an axis of that direction; the default is used");
                default
            }
        }
    }

    pub(super) fn kind(self, basis: Basis) -> Option<AxisKind> {
        if let Basis::Axis(id) = basis { Some(self.context.axes[id].kind) } else { None }
    }

    /// The position in `attribute`, or else the one at `default_share` of the basis.
    pub(super) fn position(self, basis: Basis, attribute: &str, given: Option<&Datum>, default_share: f64) -> Position {
        let value = given.and_then(|datum| {
            let value = self.value(basis, datum);
            if value.is_none() {
                let text = datum.as_text().unwrap_or_default();
                self.warn(attribute, format!("`{text}` is not {}; the default is used", self.expected(basis)));
            }
            value
        });
        basis.at(value.unwrap_or_else(|| self.at_share(basis, default_share)))
    }

    pub(super) fn value(self, basis: Basis, datum: &Datum) -> Option<f64> {
        let Basis::Axis(id) = basis else { return datum.as_number() };
        let axis = &self.context.axes[id];
        let value = match axis.kind {
            AxisKind::Log if self.log_values == LogValues::Plain => axis.locate(datum),
            AxisKind::MultiCategory => axis.locate(datum),
            kind => kind.to_coordinate(axis.range_value(datum)),
        };
        value.is_finite().then_some(value)
    }

    /// On an axis, Plotly measures a default along the range that is known before the data is.
    fn at_share(self, basis: Basis, share: f64) -> f64 {
        /// The years 2000 and 2001 begin.
        const DEFAULT_DATES: [f64; 2] = [946_684_800_000.0, 978_307_200_000.0];
        let Basis::Axis(id) = basis else { return share };
        let axis = &self.context.axes[id];
        let given = self.context.axis(id).range.as_ref().map(|ends| ends.each_ref().map(|end| axis.range_value(end)));
        let [from, to] =
            given.filter(|[from, to]| (to - from).is_finite()).unwrap_or(match (axis.kind, self.dimension) {
                (AxisKind::Date, _) => DEFAULT_DATES,
                (_, Dimension::X) => [-1.0, 6.0],
                (_, Dimension::Y) => [-1.0, 4.0],
            });
        axis.kind.to_coordinate(from + share * (to - from))
    }

    fn expected(self, basis: Basis) -> &'static str {
        match self.kind(basis) {
            Some(AxisKind::Date) => "a date",
            Some(AxisKind::Category | AxisKind::MultiCategory) => "a category of its axis",
            _ => "a number",
        }
    }

    /// In `attribute`, `{}` stands for the dimension's letter.
    pub(super) fn warn(self, attribute: &str, message: impl Into<String>) {
        let (list, index) = self.item;
        let attribute = attribute.replace("{}", if self.dimension == Dimension::X { "x" } else { "y" });
        self.context.warn(WarningKind::Invalid, format!("layout.{list}[{index}].{attribute}"), message);
    }
}
