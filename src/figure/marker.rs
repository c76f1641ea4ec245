//! Lines, markers and patterns: the pieces that every trace is painted with.

use serde_json::Value;

use super::json::{Attribute, attributes, keywords, parse_number};
use super::{
    ColorMap, ColorRange, Colorbar, Data, Datum, DepthFade, GradientType, OrAuto, PerPoint, Shade, TilePadding,
};
use crate::base::color::Color;

attributes! {
    /// A line, or the outline of a shape.
    pub struct Line {
        values {
            color: Color, width: f64 [0.0..=f64::MAX], dash: Dash, shape: LineShape, smoothing: f64 [0.0..=1.3],
            simplify: bool, backoff: OrAuto<PerPoint<f64>>,
        }
    }

    /// The marks of a trace: its points, bars or sectors.
    pub struct Marker {
        shares { map: ColorMap, range: ColorRange }
        groups { line: MarkerLine, pattern: Pattern, gradient: MarkerGradient, pad: TilePadding }
        values {
            color: PerPoint<Shade>, colors: PerPoint<Shade>, opacity: PerPoint<f64> [0.0..=1.0],
            symbol: PerPoint<Datum>, size: PerPoint<f64> [0.0..=f64::MAX], sizemode: SizeMode, sizeref: f64,
            sizemin: f64 [0.0..=f64::MAX], angle: PerPoint<f64>, cornerradius: Datum, outliercolor: Color,
            angleref: AngleReference, standoff: PerPoint<f64> [0.0..=f64::MAX], maxdisplayed: f64 [0.0..=f64::MAX],
            depthfade: DepthFade, allowoverlap: bool, arrowsize: f64 [0.3..=f64::MAX],
        }
    }

    /// A blend from a second colour into a marker's own.
    pub struct MarkerGradient {
        values { kind as "type": PerPoint<GradientType>, color: PerPoint<Color> }
    }

    /// The points of a trace that are selected, and how they and the others look.
    pub struct Selection {
        groups { selected: SelectionStyle, unselected: SelectionStyle }
        values { selectedpoints: Data }
    }

    /// What changes about the points inside, or outside, a selection.
    pub struct SelectionStyle {
        groups { marker: SelectionMarker, textfont: SelectionFont }
    }

    /// What a selection changes about a marker.
    pub struct SelectionMarker {
        groups { line: Line }
        values { opacity: f64 [0.0..=1.0], color: Color, size: f64 [0.0..=f64::MAX] }
    }

    /// What a selection changes about a label.
    pub struct SelectionFont {
        values { color: Color }
    }

    /// The outline of a trace's marks.
    pub struct MarkerLine {
        shares { map: ColorMap, range: ColorRange }
        values {
            color: PerPoint<Shade>, width: PerPoint<f64> [0.0..=f64::MAX], outliercolor: Color,
            outlierwidth: f64 [0.0..=f64::MAX], dash: PerPoint<DashStyle>,
        }
    }

    /// Hatching.
    pub struct Pattern {
        values {
            shape: PerPoint<PatternShape>, path: PerPoint<String>, fillmode: PatternFill, bgcolor: PerPoint<Color>,
            fgcolor: PerPoint<Color>, fgopacity: f64 [0.0..=1.0], size: PerPoint<f64> [0.0..=f64::MAX],
            solidity: PerPoint<f64> [0.0..=1.0],
        }
    }
}

keywords! {
    /// How a line runs from point to point.
    pub enum LineShape { Linear = "linear", Spline = "spline", Hv = "hv", Vh = "vh", Hvh = "hvh", Vhv = "vhv" }

    /// Whether a bubble's size sets its diameter or its area.
    pub enum SizeMode { Diameter = "diameter", Area = "area" }

    /// What a marker's angle counts from.
    pub enum AngleReference { Up = "up", Previous = "previous", North = "north" }

    /// A kind of hatching.
    pub enum PatternShape {
        None = "", Rising = "/", Falling = "\\", Cross = "x", Horizontal = "-", Vertical = "|", Grid = "+", Dots = ".",
    }

    /// Whether a pattern replaces a mark's fill or lies on it.
    pub enum PatternFill { Replace = "replace", Overlay = "overlay" }

    /// The dashes that have names.
    pub enum DashStyle {
        Solid = "solid", Dot = "dot", Dash = "dash", LongDash = "longdash", DashDot = "dashdot",
        LongDashDot = "longdashdot",
    }
}

/// The dashes of a line.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Dash {
    /// Dashes that grow with the line's width.
    Named(DashStyle),
    /// Lengths of dashes and gaps in turn, in pixels.
    Lengths(Vec<f64>),
}

impl Attribute for Dash {
    fn read(value: &Value) -> Option<Self> {
        DashStyle::read(value).map(Self::Named).or_else(|| {
            let text = String::read(value)?;
            let words = text.split([',', ' ']).filter(|word| !word.is_empty());
            let lengths = words.map(|word| parse_number(word.trim_end_matches("px")).filter(|length| *length >= 0.0));
            lengths.collect::<Option<_>>().map(Self::Lengths)
        })
    }

    fn write(&self) -> Value {
        match self {
            Self::Named(style) => style.write(),
            Self::Lengths(lengths) => lengths.iter().map(|px| format!("{px}px")).collect::<Vec<_>>().join(",").into(),
        }
    }
}

impl Marker {
    /// The scales of its fill and its outline, if they ask for a colour bar. A marker has none by default.
    pub(crate) fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        let asks = |map: &&mut ColorMap| map.showscale.unwrap_or(map.colorbar != Colorbar::default());
        [&mut self.map, &mut self.line.map].into_iter().filter(asks).collect()
    }

    /// The sizes and the colour values that differ from point to point, for alt text and CSV.
    pub(crate) fn details(&self) -> Vec<(&'static str, Vec<f64>)> {
        let mut details = Vec::new();
        if let Some(PerPoint::Each(sizes)) = &self.size {
            details.push(("size", sizes.iter().map(|size| size.unwrap_or(f64::NAN)).collect()));
        }
        details.extend(super::summary::read::color_values(self.color.as_ref()));
        details
    }
}

impl Selection {
    /// The rows that `selectedpoints` names, if it is given.
    pub(crate) fn rows(&self) -> Option<Vec<usize>> {
        let numbers = self.selectedpoints.as_ref()?.to_numbers();
        Some(numbers.into_iter().filter(|row| *row >= 0.0 && row.fract() == 0.0).map(|row| row as usize).collect())
    }
}
