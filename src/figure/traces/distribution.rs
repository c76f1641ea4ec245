//! Boxes and violins.

use super::{AxisValues, MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{Cartesian, ColorMap, Common, Data, Datum, Layout, Line, Marker, Orientation, PerPoint, Selection};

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

impl Boxplot {
    /// The count of boxes, if their statistics are given.
    pub(crate) fn statistics_count(&self) -> Option<usize> {
        Some(filled(&self.q1)?.len().min(filled(&self.median)?.len()).min(filled(&self.q3)?.len()))
    }
}

impl Model for Boxplot {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::Samples { has_statistics: self.q1.is_some(), takes_rows: true })
    }

    fn orientation(&self) -> Option<Orientation> {
        let at = &self.at;
        if self.statistics_count().is_none() {
            return Some(sample_orientation(at));
        }
        // With given statistics, a plain array holds positions and an array of arrays holds samples.
        let is_nested = |data: &Option<Data>| filled(data).map(|data| data.rows().is_some());
        let has_names = |data: &Option<Data>| {
            let rows = data.iter().filter_map(Data::rows).flatten();
            rows.flat_map(Data::iter).any(|item| item.as_text().is_some() && item.as_number().is_none())
        };
        let is_horizontal = match (is_nested(&at.x), is_nested(&at.y)) {
            (None, None) => (at.y0.is_some() || at.dy.is_some()) && at.x0.is_none() && at.dx.is_none(),
            (Some(true), Some(true)) => !has_names(&at.x) && has_names(&at.y),
            (Some(nested), _) => nested,
            (None, Some(nested)) => !nested,
        };
        Some(at.orientation.unwrap_or(if is_horizontal { Orientation::Horizontal } else { Orientation::Vertical }))
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.style.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let (at, position) = (&self.at, self.orientation()?.position_dimension());
        let Some(medians) = &self.median else { return samples(Kind::Box, at, layout) };
        let measure = Measure { key: "median", ..read::measure(at, position.across(), layout) };
        let details = [
            ("lowerfence", &self.lowerfence),
            ("q1", &self.q1),
            ("median", &self.median),
            ("q3", &self.q3),
            ("upperfence", &self.upperfence),
            ("mean", &self.mean),
            ("sd", &self.sd),
        ];
        let details = details.into_iter().filter_map(|(key, data)| Some((key, data.as_ref()?.to_numbers()))).collect();
        Some(Series {
            details,
            ..Series::new(Kind::Box, vec![read::place(at, position, layout)], measure, medians.to_numbers())
        })
    }
}

impl Model for Violin {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::Samples { has_statistics: false, takes_rows: false })
    }

    fn orientation(&self) -> Option<Orientation> {
        Some(sample_orientation(&self.at))
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.style.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        samples(Kind::Violin, &self.at, layout)
    }
}

/// Samples lie along `y` if it is given.
fn sample_orientation(at: &Cartesian) -> Orientation {
    let has_y = at.y.as_ref().is_some_and(|y| !y.is_empty());
    at.orientation.unwrap_or(if has_y { Orientation::Vertical } else { Orientation::Horizontal })
}

pub(crate) fn filled(data: &Option<Data>) -> Option<&Data> {
    data.as_ref().filter(|data| !data.is_empty())
}

fn samples<'a>(kind: Kind, at: &'a Cartesian, layout: &'a Layout) -> Option<Series<'a>> {
    let position = sample_orientation(at).position_dimension();
    let places = at.data(position).map(|_| read::place(at, position, layout)).into_iter().collect();
    let values = at.data(position.across())?.to_numbers();
    Some(Series::new(kind, places, read::measure(at, position.across(), layout), values))
}
