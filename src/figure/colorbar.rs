//! The key to a colour scale.

use super::json::{attributes, keywords};
use super::{Font, Orientation, Reference, Side, TickLabels, TickMarks, XAnchor, YAnchor};
use crate::base::color::Color;

attributes! {
    /// A colour bar.
    pub struct Colorbar {
        shares { marks: TickMarks, labels: TickLabels }
        groups { title: ColorbarTitle }
        values {
            orientation: Orientation, thickness: f64 [0.0..=f64::MAX], thicknessmode: LengthMode,
            len: f64 [0.0..=f64::MAX], lenmode: LengthMode, x: f64, y: f64, xref: Reference, yref: Reference,
            xanchor: XAnchor, yanchor: YAnchor, xpad: f64 [0.0..=f64::MAX], ypad: f64 [0.0..=f64::MAX],
            outlinecolor: Color, outlinewidth: f64 [0.0..=f64::MAX], bordercolor: Color,
            borderwidth: f64 [0.0..=f64::MAX], bgcolor: Color,
        }
    }

    /// A colour bar's title.
    pub struct ColorbarTitle {
        groups { font: Font }
        values { text: String, side: Side }
    }
}

keywords! {
    /// The unit of a length.
    pub enum LengthMode { Fraction = "fraction", Pixels = "pixels" }
}
