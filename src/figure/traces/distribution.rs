//! Boxes and violins.

use crate::base::color::Color;
use crate::figure::json::{attributes, keywords};
use crate::figure::{Cartesian, Common, Data, Datum, Line, Marker, PerPoint, Selection};

attributes! {
    /// A `box` trace, from samples or from their statistics.
    pub struct Boxplot {
        shares { common: Common, at: Cartesian, style: DistributionStyle }
        values {
            q1: Data, median: Data, q3: Data, lowerfence: Data, upperfence: Data, mean: Data, sd: Data,
            notchspan: Data, notched: bool, notchwidth: f64 [0.0..=0.5], boxpoints: SamplePoints, boxmean: BoxMean,
            whiskerwidth: f64 [0.0..=1.0], showwhiskers: bool, sizemode: BoxSizeMode,
            sdmultiple: f64 [0.0..=f64::MAX],
        }
    }

    /// A `violin` trace.
    pub struct Violin {
        shares { common: Common, at: Cartesian, style: DistributionStyle }
        groups { inner_box as "box": ViolinBox, meanline: MeanLine }
        values {
            points: SamplePoints, bandwidth: f64 [0.0..=f64::MAX], scalegroup: String, scalemode: ViolinScale,
            spanmode: SpanMode, span: [Datum; 2], side: ViolinSide,
        }
    }

    /// What boxes and violins share.
    pub struct DistributionStyle {
        shares { selection: Selection }
        groups { line: Line, marker: Marker }
        values {
            fillcolor: Color, width: f64 [0.0..=f64::MAX], jitter: f64 [0.0..=1.0], pointpos: f64 [-2.0..=2.0],
            quartilemethod: QuartileMethod, text: PerPoint<Datum>,
        }
    }

    /// The box inside a violin.
    pub struct ViolinBox {
        groups { line: Line }
        values { visible: bool, width: f64 [0.0..=1.0], fillcolor: Color }
    }

    /// The line at a violin's mean.
    pub struct MeanLine {
        values { visible: bool, color: Color, width: f64 [0.0..=f64::MAX] }
    }
}

keywords! {
    /// Which samples are drawn as points.
    pub enum SamplePoints { All = "all", Outliers = "outliers", SuspectedOutliers = "suspectedoutliers", None = "false" }

    /// Whether a box shows its mean, and its standard deviation.
    pub enum BoxMean { Off = "false", Mean = "true", Sd = "sd" }

    /// What a box spans.
    pub enum BoxSizeMode { Quartiles = "quartiles", Sd = "sd" }

    /// How quartiles are found.
    pub enum QuartileMethod { Linear = "linear", Exclusive = "exclusive", Inclusive = "inclusive" }

    /// What sets a violin's width.
    pub enum ViolinScale { Width = "width", Count = "count" }

    /// How far a violin reaches past its samples.
    pub enum SpanMode { Soft = "soft", Hard = "hard", Manual = "manual" }

    /// Which halves of a violin are drawn.
    pub enum ViolinSide { Both = "both", Positive = "positive", Negative = "negative" }
}
