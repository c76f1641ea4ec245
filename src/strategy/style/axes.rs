//! Category and value axes, and putting them either way round.

use super::{Extent, Numbers, as_xy, labels, text};
use crate::base::error::Result;
use crate::data::query::denoised;
use crate::figure::{
    Automargin, Autorange, Axis, AxisId, AxisType, Cartesian, CategoryOrder, Data, Figure, Orientation, RangeMode,
    TickSide,
};
use crate::strategy::macros::options;
use crate::strategy::{Entry, Measure, ParameterKind, Plot};
use crate::theme::FontRole;

/// The space between an axis and its tick labels.
const TICK_STANDOFF: f64 = 6.0;
/// The space between the tick labels and the axis's title.
const TITLE_STANDOFF: f64 = 12.0;
const TICK_LENGTH: f64 = 5.0;

options! {
    /// The ends of a value axis.
    pub struct ValueRange {
        /// The lower end of the value axis.
        min_value: Option<f64> = ParameterKind::NUMBER,
        /// The upper end of the value axis.
        max_value: Option<f64> = ParameterKind::NUMBER,
    }
}

options! {
    /// An axis of categories and one of values.
    pub struct CategoryAxes {
        /// Lays the chart on its side, with the first category at the top.
        horizontal: bool = ParameterKind::Flag,
        /// The title of the category axis.
        category_label: Option<String> = ParameterKind::Text,
        /// The title of the value axis.
        value_label: Option<String> = ParameterKind::Text,
    }
}

impl CategoryAxes {
    pub(in crate::strategy) fn orientation(&self) -> Orientation {
        orientation(self.horizontal)
    }
}

impl ValueRange {
    pub(in crate::strategy) const AUTOMATIC: Self = Self { min_value: None, max_value: None };

    /// From zero to `max`, but for the ends that are given.
    pub(in crate::strategy) fn or_up_to(&self, max: f64) -> Self {
        Self { min_value: self.min_value.or(Some(0.0)), max_value: self.max_value.or(Some(max)) }
    }

    pub(in crate::strategy) fn check(&self) -> Result<()> {
        Extent::check_order(("min_value", self.min_value), ("max_value", self.max_value))
    }

    /// Warns if the range cuts off any of the `values`.
    pub(in crate::strategy) fn warn_if_cut(&self, values: Extent, plot: &Plot<'_>) {
        if let Some(min) = self.min_value.filter(|min| denoised(values.low) < *min) {
            plot.warn(format!("values down to {} are cut off at `min_value`, {min}", values.low));
        }
        if let Some(max) = self.max_value.filter(|max| denoised(values.high) > *max) {
            plot.warn(format!("values up to {} are cut off at `max_value`, {max}", values.high));
        }
    }

    /// The range to set, unless Plotly's automatic one will do.
    fn fixed(&self, values: Extent, whole: bool) -> Option<Extent> {
        if self.min_value.is_none() && self.max_value.is_none() && values.span() > 0.0 {
            return None;
        }
        let padded = values.limited(self.min_value, self.max_value).padded();
        let range = padded.opened(if whole { 1.0 } else { 0.0 }).limited(self.min_value, self.max_value);
        Some(if range.span() > 0.0 { range } else { Extent { low: range.high - 1.0, ..range } })
    }
}

pub(in crate::strategy) fn orientation(horizontal: bool) -> Orientation {
    if horizontal { Orientation::Horizontal } else { Orientation::Vertical }
}

/// What belongs to the categories and what to the values, as what belongs to x and to y.
pub(in crate::strategy) fn oriented<T>(orientation: Orientation, of_categories: T, of_values: T) -> (T, T) {
    as_xy(orientation.position_dimension(), of_categories, of_values)
}

/// A trace's `positions` along the category axis, and its `values` across it.
pub(in crate::strategy) fn place(orientation: Orientation, positions: Data, values: Option<Data>) -> Cartesian {
    let (x, y) = oriented(orientation, Some(positions), values);
    Cartesian { orientation: Some(orientation), x, y, ..Cartesian::default() }
}

/// Gives a figure its two axes, as they are.
pub(in crate::strategy) fn put_axes(figure: &mut Figure, orientation: Orientation, categories: Axis, values: Axis) {
    let (x, y) = oriented(orientation, categories, values);
    *figure.layout.axis_mut(AxisId::x(1)) = x;
    *figure.layout.axis_mut(AxisId::y(1)) = y;
}

impl Plot<'_> {
    /// An axis with labels and a title in plain text, and no lines.
    pub(in crate::strategy) fn bare_axis(&self, kind: AxisType, title: &str) -> Axis {
        let mut axis = Axis {
            kind: Some(kind),
            automargin: Some(Automargin::All(true)),
            zeroline: Some(false),
            linecolor: Some(self.style.axis_line),
            showline: Some(false),
            ticklabelstandoff: Some(TICK_STANDOFF),
            ..Axis::default()
        };
        axis.grid.showgrid = Some(false);
        axis.labels.tickfont = self.font(FontRole::Tick, self.style.muted_text);
        axis.title.text = text(title);
        axis.title.font = self.font(FontRole::Axis, self.style.muted_text);
        axis.title.standoff = Some(TITLE_STANDOFF);
        axis
    }

    /// An axis of time, with tick marks.
    pub(in crate::strategy) fn time_axis(&self, kind: AxisType, title: &str) -> Axis {
        let mut axis = self.bare_axis(kind, title);
        (axis.marks.ticks, axis.marks.ticklen) = (Some(TickSide::Outside), Some(TICK_LENGTH));
        (axis.marks.tickcolor, axis.ticklabelstandoff) = (Some(self.style.axis_line), Some(2.0));
        axis
    }

    /// An axis that lists `entries` in order, under a title in plain text.
    pub fn category_axis(&self, entries: &[Entry], title: &str) -> Axis {
        self.remember(entries);
        let mut axis = self.bare_axis(AxisType::Category, title);
        (axis.categoryorder, axis.categoryarray) = (Some(CategoryOrder::Array), Some(labels(entries)));
        axis
    }

    /// An axis of numbers over `range` that reads as one of categories: `entries` are named at their `places`.
    pub(in crate::strategy) fn named_axis(
        &self,
        entries: &[Entry],
        places: Vec<f64>,
        range: Extent,
        title: &str,
    ) -> Axis {
        self.remember(entries);
        let mut axis = self.bare_axis(AxisType::Linear, title);
        (axis.marks.tickvals, axis.labels.ticktext) = (Some(places.into()), Some(labels(entries)));
        axis.range = Some(range.ends());
        axis
    }

    /// An axis from zero for the values of `entries`, with a light grid and the measure's name and number format.
    pub fn value_axis(&self, measure: &Measure, entries: &[Entry]) -> Axis {
        let values = Extent::of(entries.iter().filter_map(Entry::value)).including(0.0);
        let (numbers, title) = (Numbers::of_measure(measure, self), measure.label(self.locale));
        self.number_axis(&numbers, values, &ValueRange::AUTOMATIC, &title)
    }

    /// `values` is the span of the marks, so for bars it includes zero.
    pub(in crate::strategy) fn number_axis(
        &self,
        numbers: &Numbers,
        values: Extent,
        range: &ValueRange,
        title: &str,
    ) -> Axis {
        let values = self.shared(title, values);
        let mut axis = self.bare_axis(AxisType::Linear, title);
        (axis.grid.showgrid, axis.grid.gridcolor) = (Some(true), Some(self.style.grid));
        (axis.zeroline, axis.zerolinecolor, axis.zerolinewidth) = (Some(true), Some(self.style.zero_line), Some(1.0));
        let fixed = range.fixed(values, numbers.whole);
        axis.range = fixed.map(Extent::ends);
        axis.rangemode = match values {
            _ if fixed.is_some() => None,
            Extent { low: 0.0, .. } | Extent { high: 0.0, .. } => Some(RangeMode::ToZero),
            // Plotly's padding could reach below zero, and draw a second base line.
            Extent { low, .. } => (low > 0.0).then_some(RangeMode::NonNegative),
        };
        numbers.set_ticks(fixed.unwrap_or(values), &mut axis.marks, &mut axis.labels, self);
        axis
    }

    /// Gives a figure its two axes. Horizontal charts list their categories from the top down.
    pub fn set_axes(&self, figure: &mut Figure, orientation: Orientation, mut categories: Axis, values: Axis) {
        if orientation == Orientation::Horizontal {
            categories.autorange = Some(Autorange::Reversed);
        }
        put_axes(figure, orientation, categories, values);
    }
}
