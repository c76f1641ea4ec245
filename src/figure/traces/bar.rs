//! Bars and histograms.

use super::{AxisValues, MarkLabels, Model, On};
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Series, Stack};
use crate::figure::{
    Along, Cartesian, ColorMap, Common, Data, Datum, ErrorBars, LabelPosition, Layout, Marker, OrAuto, Orientation,
    PerPoint, PointText, Selection,
};

attributes! {
    /// A `bar` trace.
    pub struct Bar {
        shares { common: Common, at: Cartesian, style: BarStyle, selection: Selection }
        values { base: PerPoint<Datum>, offset: PerPoint<f64>, width: PerPoint<f64> [0.0..=f64::MAX] }
    }

    /// A `histogram` trace.
    pub struct Histogram {
        shares { common: Common, at: Cartesian, style: BarStyle, selection: Selection }
        groups { xbins: Bins, ybins: Bins, cumulative: Cumulative }
        values {
            histfunc: HistFunc, histnorm: HistNorm, nbinsx: u32, nbinsy: u32, autobinx: bool, autobiny: bool,
            bingroup: String,
        }
    }

    /// How bars look.
    pub struct BarStyle {
        shares { labels: PointText }
        groups { marker: Marker, error_x: ErrorBars, error_y: ErrorBars }
        values {
            textposition: PerPoint<LabelPosition>, insidetextanchor: Along, textangle: OrAuto<f64>,
            constraintext: ConstrainText, cliponaxis: bool,
        }
    }

    /// A histogram's bins.
    pub struct Bins {
        values { start: Datum, end: Datum, size: Datum }
    }

    /// A running total over a histogram's bins.
    pub struct Cumulative {
        values { enabled: bool, direction: CumulativeDirection, currentbin: CurrentBin }
    }
}

keywords! {
    /// Which labels shrink to fit their bars.
    pub enum ConstrainText { Inside = "inside", Outside = "outside", Both = "both", None = "none" }

    /// What a bin makes of its values.
    pub enum HistFunc { Count = "count", Sum = "sum", Average = "avg", Min = "min", Max = "max" }

    /// How bins are scaled.
    pub enum HistNorm {
        None = "", Percent = "percent", Probability = "probability", Density = "density",
        ProbabilityDensity = "probability density",
    }

    /// Which way a running total runs.
    pub enum CumulativeDirection { Increasing = "increasing", Decreasing = "decreasing" }

    /// How much of a bin counts in its own running total.
    pub enum CurrentBin { Include = "include", Exclude = "exclude", Half = "half" }
}

impl Model for Bar {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::Bars)
    }

    fn orientation(&self) -> Option<Orientation> {
        Some(self.at.bar_orientation())
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.style.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Bars(&mut self.style)
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let series = read::along(Kind::Bars, &self.at, self.at.bar_orientation().position_dimension(), layout)?;
        let stack = layout.barnorm.map(|norm| (Stack::of(&self.at, None), Some(norm)));
        Some(Series { stack, ..series })
    }
}

impl Model for Histogram {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::Binned(self.histfunc))
    }

    fn orientation(&self) -> Option<Orientation> {
        let has_only_y = self.at.y.is_some() && self.at.x.is_none();
        Some(self.at.orientation.unwrap_or(if has_only_y { Orientation::Horizontal } else { Orientation::Vertical }))
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.style.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Bins(&mut self.style)
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let (at, binned) = (&self.at, self.orientation()?.position_dimension());
        at.data(binned)?;
        // Beside what is binned stands what is added up, if anything.
        let values = at.data(binned.across()).filter(|data| read::is_numeric(data)).map(Data::to_numbers);
        let measure = read::measure(at, binned.across(), layout);
        Some(Series::new(Kind::Histogram, vec![read::place(at, binned, layout)], measure, values.unwrap_or_default()))
    }
}
