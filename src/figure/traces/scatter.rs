//! Points, lines and areas.

use super::{AxisValues, MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::{attributes, flags, keywords};
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Series, Stack};
use crate::figure::{
    Cartesian, ColorMap, ColorScale, Common, Dimension, ErrorBars, Layout, Line, Marker, Normalization, Orientation,
    Pattern, PerPoint, PointText, Selection, TextPosition,
};

attributes! {
    /// A `scatter` or `scattergl` trace.
    pub struct Scatter {
        shares { common: Common, at: Cartesian, labels: PointText, selection: Selection }
        groups {
            line: Line, marker: Marker, error_x: ErrorBars, error_y: ErrorBars, fillpattern: Pattern,
            fillgradient: FillGradient,
        }
        values {
            mode: Mode, textposition: PerPoint<TextPosition>, connectgaps: bool, cliponaxis: bool, fill: Fill,
            fillcolor: Color, stackgroup: String, groupnorm: Normalization, stackgaps: StackGaps,
        }
        own {
            /// Whether it is a `scattergl` trace, which has its own entry in a template and lies over the other traces.
            webgl: bool,
        }
    }

    /// A gradient across an area.
    pub struct FillGradient {
        values { kind as "type": GradientType, start: f64, stop: f64, colorscale: ColorScale }
    }
}

keywords! {
    /// What the area of a trace reaches to.
    pub enum Fill {
        None = "none", ToZeroY = "tozeroy", ToZeroX = "tozerox", ToNextY = "tonexty", ToNextX = "tonextx",
        ToSelf = "toself", ToNext = "tonext",
    }

    /// What a stacked trace is taken to be where only the others have a point.
    pub enum StackGaps { InferZero = "infer zero", Interpolate = "interpolate" }

    /// The direction of a gradient.
    pub enum GradientType { None = "none", Radial = "radial", Horizontal = "horizontal", Vertical = "vertical" }
}

flags! {
    /// What is drawn of a scatter trace.
    pub struct Mode or "none" { lines = "lines", markers = "markers", text = "text" }
}

impl Model for Scatter {
    fn subplot(&self) -> On<'_> {
        let baseline = match self.fill {
            Some(Fill::ToZeroX | Fill::ToNextX) => Some(Dimension::X),
            Some(Fill::ToZeroY | Fill::ToNextY) => Some(Dimension::Y),
            None if self.stackgroup.is_some() => {
                Some(self.at.orientation.map_or(Dimension::Y, |it| it.position_dimension().across()))
            }
            _ => None,
        };
        On::Cartesian(&self.at, AxisValues::Points { baseline })
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Points { text: &mut self.labels, cliponaxis: Some(&mut self.cliponaxis) }
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let at = &self.at;
        let is_filled = self.fill.map_or(self.stackgroup.is_some(), |fill| fill != Fill::None);
        let kind = match self.mode {
            _ if is_filled => Kind::Area,
            Some(mode) if !mode.lines => Kind::Points,
            _ => Kind::Line,
        };
        let is_dot_plot = at.x.as_ref().is_some_and(read::is_numeric) && !at.y.as_ref().is_some_and(read::is_numeric);
        let is_horizontal = is_dot_plot
            || ((is_filled || self.stackgroup.is_some()) && at.orientation == Some(Orientation::Horizontal));
        let mut series = read::along(kind, at, if is_horizontal { Dimension::Y } else { Dimension::X }, layout)?;
        if let Some(PerPoint::Each(names)) = &self.labels.hovertext {
            series.places.push(Place::new("label", Coordinates::Names(names)));
        }
        series.details = self.marker.details();
        series.stack = self.stackgroup.as_deref().map(|group| (Stack::of(at, Some(group)), self.groupnorm));
        Some(series)
    }
}
