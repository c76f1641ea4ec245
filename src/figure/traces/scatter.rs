//! Points, lines and areas.

use crate::base::color::Color;
use crate::figure::json::{attributes, flags, keywords};
use crate::figure::{
    Cartesian, ColorScale, Common, ErrorBars, Line, Marker, Normalization, Pattern, PerPoint, PointText, Selection,
    TextPosition,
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
