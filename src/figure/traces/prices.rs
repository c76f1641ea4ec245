//! The opening, highest, lowest and closing price of each period, as candles or as ticked lines.

use super::{AxisValues, MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::attributes;
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{Cartesian, ColorMap, Common, Dash, Data, Datum, Dimension, Layout, Orientation, PerPoint};

attributes! {
    /// A `candlestick` trace.
    pub struct Candlestick {
        shares { common: Common, prices: Prices }
        groups { line: CandleLine, increasing: CandleStyle, decreasing: CandleStyle }
        values { whiskerwidth: f64 [0.0..=1.0] }
    }

    /// An `ohlc` trace.
    pub struct Ohlc {
        shares { common: Common, prices: Prices }
        groups { line: OhlcLine, increasing: OhlcStyle, decreasing: OhlcStyle }
        values { tickwidth: f64 [0.0..=0.5] }
    }

    /// Four prices at each `x`. Their `text` shows only on hover.
    pub struct Prices {
        shares { at: Cartesian }
        values { open: Data, high: Data, low: Data, close: Data, text: PerPoint<Datum> }
    }

    /// The candles that rise, or those that fall.
    pub struct CandleStyle {
        groups { line: CandleLine }
        values { fillcolor: Color }
    }

    /// A candle's outline. Only a direction has a colour.
    pub struct CandleLine {
        values { color: Color, width: f64 [0.0..=f64::MAX] }
    }

    /// The marks of an `ohlc` trace that rise, or those that fall.
    pub struct OhlcStyle {
        groups { line: OhlcLine }
    }

    /// Their line. Only a direction has a colour.
    pub struct OhlcLine {
        values { color: Color, width: f64 [0.0..=f64::MAX], dash: Dash }
    }
}

impl Prices {
    pub(crate) fn columns(&self) -> [(&'static str, Option<&Data>); 4] {
        let all = [("open", &self.open), ("high", &self.high), ("low", &self.low), ("close", &self.close)];
        all.map(|(name, data)| (name, data.as_ref()))
    }

    /// The rows that every column reaches.
    pub(crate) fn count(&self) -> usize {
        let lengths = self.columns().map(|(_, data)| data.map_or(0, Data::len));
        lengths.into_iter().chain(self.at.x.as_ref().map(Data::point_count)).min().unwrap_or(0)
    }

    fn subplot(&self) -> On<'_> {
        On::Cartesian(
            &self.at,
            if self.count() > 0 { AxisValues::Prices } else { AxisValues::Points { baseline: None } },
        )
    }

    fn series<'a>(&'a self, kind: Kind, layout: &'a Layout) -> Option<Series<'a>> {
        let count = Some(self.count()).filter(|count| *count > 0)?;
        let numbers = |data: Option<&Data>| {
            let mut numbers = data.map(Data::to_numbers).unwrap_or_default();
            numbers.resize(count, f64::NAN);
            numbers
        };
        let measure = Measure { key: "close", ..read::measure(&self.at, Dimension::Y, layout) };
        let places = vec![read::place(&self.at, Dimension::X, layout)];
        let mut series = Series::new(kind, places, measure, numbers(self.close.as_ref()));
        series.details.extend(self.columns().map(|(name, data)| (name, numbers(data))));
        Some(series)
    }
}

impl Model for Candlestick {
    fn subplot(&self) -> On<'_> {
        self.prices.subplot()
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

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        self.prices.series(Kind::Candlestick, layout)
    }
}

impl Model for Ohlc {
    fn subplot(&self) -> On<'_> {
        self.prices.subplot()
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

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        self.prices.series(Kind::Ohlc, layout)
    }
}
