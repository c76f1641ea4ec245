//! One value as a large number, as its change from a reference, or on a gauge.

use super::{MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::{attributes, flags, keywords};
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{ColorMap, Common, Datum, Domain, Font, Layout, Orientation, Side, TickLabels, TickMarks};

attributes! {
    /// An `indicator` trace.
    pub struct Indicator {
        shares { common: Common }
        groups { domain: Domain, title: IndicatorTitle, number: IndicatorNumber, delta: Delta, gauge: Gauge }
        values { mode: IndicatorMode, value: f64, align: IndicatorAlign }
    }

    /// An indicator's title.
    pub struct IndicatorTitle {
        groups { font: Font }
        values { text: String, align: IndicatorAlign }
    }

    /// How an indicator writes a number.
    pub struct IndicatorNumber {
        groups { font: Font }
        values { valueformat: String, prefix: String, suffix: String }
    }

    /// The change from a reference.
    pub struct Delta {
        shares { number: IndicatorNumber }
        groups { increasing: DeltaSign, decreasing: DeltaSign }
        values { reference: f64, relative: bool, position: Side }
    }

    /// What marks a rise, or a fall.
    pub struct DeltaSign {
        values { symbol: String, color: Color }
    }

    /// A bar along an arc or a line.
    pub struct Gauge {
        groups { axis: GaugeAxis, bar: GaugeBar, threshold: Threshold }
        lists { steps: GaugeStep }
        values { shape: GaugeShape, bgcolor: Color, bordercolor: Color, borderwidth: f64 [0.0..=f64::MAX] }
    }

    /// A gauge's scale.
    pub struct GaugeAxis {
        shares { marks: TickMarks, labels: TickLabels }
        values { visible: bool, range: [Datum; 2] }
    }

    /// A band along a gauge. Its thickness is a share of the gauge's.
    pub struct GaugeBar {
        groups { line: GaugeLine }
        values { color: Color, thickness: f64 [0.0..=1.0] }
    }

    /// A band over a part of a gauge's range.
    pub struct GaugeStep {
        shares { bar: GaugeBar }
        values { range: [Datum; 2], name: String }
    }

    /// A line across a gauge.
    pub struct Threshold {
        groups { line: GaugeLine }
        values { value: f64, thickness: f64 [0.0..=1.0] }
    }

    /// A line on a gauge.
    pub struct GaugeLine {
        values { color: Color, width: f64 [0.0..=f64::MAX] }
    }
}

keywords! {
    /// Where an indicator's text stands across its domain.
    pub enum IndicatorAlign { Left = "left", Center = "center", Right = "right" }

    /// A half ring, or a horizontal bar.
    pub enum GaugeShape { Angular = "angular", Bullet = "bullet" }
}

flags! {
    /// What is drawn of an indicator.
    pub struct IndicatorMode or "none" { number = "number", delta = "delta", gauge = "gauge" }
}

/// An indicator's texts, numbered as the labels of its marks.
impl Indicator {
    pub(crate) const NUMBER: usize = 0;
    pub(crate) const DELTA: usize = 1;
    pub(crate) const TITLE: usize = 2;
    pub(crate) const TICKS: usize = 3;

    /// Leaves out one of them. The gauge's axis first keeps a few labels.
    pub(crate) fn leave_out(&mut self, text: usize) {
        const FEW_TICKS: u32 = 3;
        let GaugeAxis { marks, labels, .. } = &mut self.gauge.axis;
        match (text, &mut self.mode) {
            (Self::NUMBER, Some(mode)) => mode.number = false,
            (Self::DELTA, Some(mode)) => mode.delta = false,
            (Self::TITLE, _) => self.title.text = Some(String::new()),
            (Self::TICKS, _) if marks.nticks == Some(FEW_TICKS) => labels.showticklabels = Some(false),
            (Self::TICKS, _) => (marks.tickmode, marks.nticks) = (Some(crate::figure::TickMode::Auto), Some(FEW_TICKS)),
            _ => {}
        }
    }
}

impl Model for Indicator {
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
        MarkLabels::Indicator(self)
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        let value = self.value?;
        let places =
            Vec::from_iter(self.title.text.as_deref().map(|title| Place::new("title", Coordinates::Name(title))));
        let mut series = Series::new(Kind::Indicator, places, Measure::untitled("value"), vec![value]);
        if let Some(reference) = self.delta.reference.filter(|_| self.mode.is_none_or(|mode| mode.delta)) {
            series.details.extend([("reference", vec![reference]), ("delta", vec![value - reference])]);
        }
        if let Some(threshold) = self.gauge.threshold.value.filter(|_| self.mode.is_none_or(|mode| mode.gauge)) {
            series.details.push(("threshold", vec![threshold]));
        }
        Some(series)
    }
}
