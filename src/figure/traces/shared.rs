//! Attributes that several kinds of trace have.

use crate::base::color::Color;
use crate::figure::json::{attributes, keywords};
use crate::figure::{AxisId, Data, Datum, Dimension, LegendEntry, PerPoint, PointFont};

attributes! {
    /// What every trace has.
    pub struct Common {
        shares { entry: LegendEntry }
        values { opacity: f64 [0.0..=1.0], customdata: Data }
        own {
            /// Set if it shows no data of its own.
            role: crate::figure::TraceRole,
        }
    }

    /// Where a trace lies on cartesian axes.
    pub struct Cartesian {
        values {
            xaxis: AxisId, yaxis: AxisId, zorder: i32, orientation: Orientation, offsetgroup: String,
            alignmentgroup: String,
            x: Data, x0: Datum, dx: f64, xperiod: Datum, xperiod0: Datum, xperiodalignment: Along,
            y: Data, y0: Datum, dy: f64, yperiod: Datum, yperiod0: Datum, yperiodalignment: Along,
            xcalendar: crate::figure::Calendar, ycalendar: crate::figure::Calendar,
        }
    }

    /// The text on a trace's marks.
    pub struct PointText {
        groups { textfont: PointFont, insidetextfont: PointFont, outsidetextfont: PointFont }
        values {
            text: PerPoint<Datum>, texttemplate: PerPoint<String>, texttemplatefallback: Datum,
            hovertext: PerPoint<Datum>,
        }
    }

    /// Error bars along one axis.
    pub struct ErrorBars {
        values {
            visible: bool, kind as "type": ErrorBarType, symmetric: bool, array: Data, arrayminus: Data,
            value: f64 [0.0..=f64::MAX], valueminus: f64 [0.0..=f64::MAX], copy_ystyle: bool, color: Color,
            thickness: f64 [0.0..=f64::MAX], width: f64 [0.0..=f64::MAX],
        }
    }
}

keywords! {
    /// Vertical or horizontal.
    pub enum Orientation { Vertical = "v", Horizontal = "h" }

    /// A place along a period, a bar or a line.
    pub enum Along { Start = "start", Middle = "middle", End = "end" }

    /// How a stack is scaled to its total.
    pub enum Normalization { None = "", Fraction = "fraction", Percent = "percent" }

    /// Where a label stands from its point.
    pub enum TextPosition {
        TopLeft = "top left", TopCenter = "top center" | "top", TopRight = "top right",
        MiddleLeft = "middle left" | "left", MiddleCenter = "middle center" | "middle" | "center", MiddleRight = "middle right" | "right",
        BottomLeft = "bottom left", BottomCenter = "bottom center" | "bottom", BottomRight = "bottom right",
    }

    /// Where a label stands from its bar or slice.
    pub enum LabelPosition { Inside = "inside", Outside = "outside", Auto = "auto", None = "none" }

    /// How the length of an error bar is found.
    pub enum ErrorBarType { Percent = "percent", Constant = "constant", Sqrt = "sqrt", Data = "data" }
}

impl Cartesian {
    /// The axis that it lies on.
    pub(crate) fn axis(&self, dimension: Dimension) -> AxisId {
        let given = match dimension {
            Dimension::X => self.xaxis,
            Dimension::Y => self.yaxis,
        };
        given.filter(|axis| axis.dimension == dimension).unwrap_or(AxisId { dimension, number: 1 })
    }

    /// As given; or else horizontal when it has only `x`, as for bars.
    pub(crate) fn bar_orientation(&self) -> Orientation {
        let has_only_x = self.x.is_some() && self.y.is_none();
        self.orientation.unwrap_or(if has_only_x { Orientation::Horizontal } else { Orientation::Vertical })
    }

    /// Its `x` or its `y`.
    pub(crate) fn data(&self, dimension: Dimension) -> Option<&Data> {
        match dimension {
            Dimension::X => self.x.as_ref(),
            Dimension::Y => self.y.as_ref(),
        }
    }
}

impl Orientation {
    /// The direction along which bars or boxes follow each other.
    pub(crate) fn position_dimension(self) -> Dimension {
        match self {
            Self::Vertical => Dimension::X,
            Self::Horizontal => Dimension::Y,
        }
    }
}
