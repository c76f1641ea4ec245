//! Error bars: how far each reaches from its point, in axis coordinates.

use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{self, Data, Dimension, ErrorBarType};
use crate::graphics::scene::Stroke;
use crate::plot::axis::resolve::{Axes, AxisKind, AxisPair, Room};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;

/// A trace's error bars; by default it has none.
#[derive(Debug, Default)]
pub(crate) struct ErrorBars(pub Vec<Whiskers>);

/// The error bars along one axis.
#[derive(Debug)]
pub(crate) struct Whiskers {
    pub dimension: Dimension,
    pub stroke: Stroke,
    /// How far a cap reaches to either side, in pixels.
    pub cap: f64,
    pub bars: Vec<Whisker>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Whisker {
    /// The row of the trace's data.
    pub row: usize,
    /// Its coordinate on the other axis.
    pub across: f64,
    /// The coordinates of its point and of its ends.
    pub middle: f64,
    pub low: f64,
    pub high: f64,
}

impl ErrorBars {
    /// The bars of `points`, each a row of the trace's data and its x and y coordinates. `color` is the default.
    pub(crate) fn new(
        (error_x, error_y): (&figure::ErrorBars, &figure::ErrorBars),
        color: Color,
        points: impl Iterator<Item = (usize, f64, f64)> + Clone,
    ) -> Self {
        let has_own_style = error_x.color.is_some() || error_x.thickness.is_some() || error_x.width.is_some();
        let copies_style = is_visible(error_y) && error_x.copy_ystyle.unwrap_or(!has_own_style);
        let sides =
            [(Dimension::Y, error_y, error_y), (Dimension::X, error_x, if copies_style { error_y } else { error_x })];
        let whiskers = sides.into_iter().filter(|(_, given, _)| is_visible(given)).map(|(dimension, given, style)| {
            let bar = |(row, x, y): (usize, f64, f64)| {
                let (along, across) = if dimension == Dimension::X { (x, y) } else { (y, x) };
                let (below, above) = reach(given, row, along).filter(|_| along.is_finite() && across.is_finite())?;
                Some(Whisker { row, across, middle: along, low: along - below, high: along + above })
            };
            Whiskers {
                dimension,
                stroke: Stroke::new(style.color.unwrap_or(color), style.thickness.unwrap_or(2.0)),
                cap: style.width.unwrap_or(4.0),
                bars: points.clone().filter_map(bar).collect(),
            }
        });
        Self(whiskers.collect())
    }

    /// Without those along an axis of dates or categories, which Plotly doesn't draw.
    pub(crate) fn on_numeric_axes(mut self, pair: AxisPair, slot: Slot, context: &DataContext<'_>) -> Self {
        self.0.retain(|whiskers| {
            let is_numeric =
                matches!(context.axes[pair.along(whiskers.dimension)].kind, AxisKind::Linear | AxisKind::Log);
            if !is_numeric {
                let key = slot.key(if whiskers.dimension == Dimension::X { "error_x" } else { "error_y" });
                context.warn(WarningKind::Data, key, "error bars need a linear or a log axis, and are left out");
            }
            is_numeric
        });
        self
    }

    /// Makes automatic ranges take the bars in. Along `to_zero` the trace itself starts from zero.
    pub(crate) fn include(&self, pair: AxisPair, to_zero: Option<Dimension>, axes: &mut Axes) {
        for whiskers in &self.0 {
            let axis = &mut axes[pair.along(whiskers.dimension)];
            let room = Room { padded: true, to_zero: to_zero == Some(whiskers.dimension), ..Room::default() };
            let floor = if axis.kind == AxisKind::Log { 0.0 } else { f64::NEG_INFINITY };
            let placed = whiskers.bars.iter().filter(|bar| bar.middle > floor);
            axis.include_all(placed.flat_map(|bar| [bar.low, bar.high]), room);
        }
    }
}

pub(crate) fn is_visible(given: &figure::ErrorBars) -> bool {
    given.visible.unwrap_or(given.array.is_some() || given.value.is_some() || given.kind == Some(ErrorBarType::Sqrt))
}

/// How far the bar of the point at `row` reaches below and above its coordinate.
pub(crate) fn reach(given: &figure::ErrorBars, row: usize, coordinate: f64) -> Option<(f64, f64)> {
    const DEFAULT_VALUE: f64 = 10.0;
    let unit =
        match given.kind.unwrap_or(if given.array.is_some() { ErrorBarType::Data } else { ErrorBarType::Percent }) {
            ErrorBarType::Constant => 1.0,
            ErrorBarType::Percent => coordinate.abs() / 100.0,
            ErrorBarType::Sqrt => return Some((coordinate.abs().sqrt(), coordinate.abs().sqrt())),
            ErrorBarType::Data => {
                let at = |data: &Option<Data>| data.as_ref()?.get(row).as_number();
                let above = at(&given.array);
                let below =
                    if given.symmetric.unwrap_or(given.arrayminus.is_none()) { above } else { at(&given.arrayminus) };
                return below.or(above).map(|_| (below.unwrap_or(0.0), above.unwrap_or(0.0)));
            }
        };
    let below = if given.symmetric.unwrap_or(given.valueminus.is_none()) { given.value } else { given.valueminus };
    Some((below.unwrap_or(DEFAULT_VALUE) * unit, given.value.unwrap_or(DEFAULT_VALUE) * unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_bar_has_its_reach() {
        let unset = figure::ErrorBars::default;
        let percent = figure::ErrorBars { value: Some(50.0), valueminus: Some(25.0), ..unset() };
        assert_eq!(reach(&percent, 0, -400.0), Some((100.0, 200.0)));
        assert_eq!(reach(&figure::ErrorBars { kind: Some(ErrorBarType::Sqrt), ..unset() }, 0, 9.0), Some((3.0, 3.0)));
        let data =
            figure::ErrorBars { array: Some(vec![1.0, 2.0].into()), arrayminus: Some(vec![5.0].into()), ..unset() };
        assert_eq!([0, 1, 2].map(|row| reach(&data, row, 7.0)), [Some((5.0, 1.0)), Some((0.0, 2.0)), None]);
    }
}
