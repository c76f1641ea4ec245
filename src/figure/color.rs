//! Colours, and numbers that stand for colours through a scale.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::colorbar::Colorbar;
use super::json::{Attribute, attributes, color_text};
use super::{ColorAxisId, PerPoint};
use crate::base::color::Color;

/// A point's colour: given, or a number to look up on a colour scale.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Shade {
    /// A colour.
    Color(Color),
    /// A value on the colour scale.
    Value(f64),
}

/// Colours along a line from 0 to 1.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum ColorScale {
    /// One of plotly.js's own scales, such as `Viridis`.
    Named(String),
    /// Rising positions from 0 to 1, and their colours.
    Stops(Vec<(f64, Color)>),
}

attributes! {
    /// How numbers become colours: on a marker, a trace or a shared colour axis.
    pub struct ColorMap {
        groups { colorbar: Colorbar }
        values { colorscale: ColorScale, autocolorscale: bool, reversescale: bool, showscale: bool, coloraxis: ColorAxisId }
    }

    /// The span of a marker's or a colour axis's scale.
    pub struct ColorRange {
        values { cauto: bool, cmin: f64, cmid: f64, cmax: f64 }
    }

    /// The span of a heat map's or a choropleth's scale.
    pub struct ZRange {
        values { zauto: bool, zmin: f64, zmid: f64, zmax: f64 }
    }

    /// A colour scale that several traces share.
    pub struct ColorAxis {
        shares { map: ColorMap, range: ColorRange }
    }

    /// The scales that `autocolorscale` chooses from.
    pub struct DefaultScales {
        values { sequential: ColorScale, sequentialminus: ColorScale, diverging: ColorScale }
    }
}

impl From<Color> for PerPoint<Shade> {
    fn from(color: Color) -> Self {
        Self::One(Shade::Color(color))
    }
}

impl FromIterator<Color> for PerPoint<Shade> {
    fn from_iter<I: IntoIterator<Item = Color>>(colors: I) -> Self {
        colors.into_iter().map(Shade::Color).collect()
    }
}

impl Attribute for Color {
    fn read(value: &Value) -> Option<Self> {
        color_text::css(value.as_str()?)
    }

    fn write(&self) -> Value {
        let [red, green, blue] = self.channels();
        let alpha = self.alpha() as f32;
        if self.is_opaque() { self.to_string() } else { format!("rgba({red},{green},{blue},{alpha})") }.into()
    }
}

impl Attribute for Shade {
    fn read(value: &Value) -> Option<Self> {
        f64::read(value).map(Self::Value).or_else(|| Color::read(value).map(Self::Color))
    }

    fn write(&self) -> Value {
        match self {
            Self::Color(color) => color.write(),
            Self::Value(value) => value.write(),
        }
    }
}

impl Attribute for ColorScale {
    fn read(value: &Value) -> Option<Self> {
        if let Some(name) = value.as_str() {
            return Some(Self::Named(name.to_owned()));
        }
        let stop = |stop: &Value| Some((f64::read(stop.get(0)?)?, Color::read(stop.get(1)?)?));
        let stops: Vec<_> = value.as_array()?.iter().map(stop).collect::<Option<_>>()?;
        let spans_the_line = stops.first()?.0 == 0.0 && stops.last()?.0 == 1.0;
        (spans_the_line && stops.is_sorted_by(|a, b| a.0 <= b.0)).then_some(Self::Stops(stops))
    }

    /// A scale with no name stands for a bad one, which Plotly replaces with an automatic one and not the template's.
    fn salvage(_: &Value, _: Option<&RangeInclusive<f64>>) -> Option<Self> {
        Some(Self::Named(String::new()))
    }

    fn write(&self) -> Value {
        match self {
            Self::Named(name) => name.write(),
            Self::Stops(stops) => stops.iter().map(|(at, color)| json!([at.write(), color.write()])).collect(),
        }
    }
}
