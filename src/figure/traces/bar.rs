//! Bars and histograms.

use crate::figure::json::{attributes, keywords};
use crate::figure::{
    Along, Cartesian, Common, Datum, ErrorBars, LabelPosition, Marker, OrAuto, PerPoint, PointText, Selection,
};

attributes! {
    /// A `bar` trace.
    pub struct Bar {
        shares { common: Common, at: Cartesian, style: BarStyle, selection: Selection }
        values { base: PerPoint<Datum>, offset: PerPoint<f64>, width: PerPoint<f64> [0.0..=f64::MAX] }
    }

    /// A `histogram` trace.
    pub struct Histogram {
        shares { common: Common, at: Cartesian, style: BarStyle }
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
