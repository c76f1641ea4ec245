//! What is laid over or under the plot: annotations, shapes and images.

use super::json::{attributes, either, flags, keywords};
use super::{
    Along, Datum, Font, LegendEntry, Line, OrAuto, OverlayRole, PerPoint, Reference, TextPosition, XAnchor, YAnchor,
};
use crate::base::color::Color;

/// The space between a guide's label and its line, or the edge of the plot.
pub(crate) const LABEL_SHIFT: f64 = 3.0;
/// The space between the end of a line and its name.
pub(crate) const NAME_SHIFT: f64 = 8.0;

attributes! {
    /// A note, with or without an arrow.
    pub struct Annotation {
        groups { font: Font }
        values {
            name: String, templateitemname: String, visible: bool, text: String, textangle: f64,
            x: Datum, y: Datum, xref: Reference, yref: Reference, xanchor: XAnchor, yanchor: YAnchor, xshift: f64,
            yshift: f64, width: f64 [1.0..=f64::MAX], height: f64 [1.0..=f64::MAX], opacity: f64 [0.0..=1.0],
            align: XAnchor, valign: YAnchor, bgcolor: Color, bordercolor: Color, borderpad: f64 [0.0..=f64::MAX],
            borderwidth: f64 [0.0..=f64::MAX],
            showarrow: bool, ax: Datum, ay: Datum, axref: Reference, ayref: Reference, arrowcolor: Color,
            arrowwidth: f64 [0.1..=f64::MAX], arrowside: ArrowSide, arrowhead: u32 [0.0..=7.0],
            arrowsize: f64 [0.3..=f64::MAX], standoff: f64 [0.0..=f64::MAX], startarrowhead: u32 [0.0..=7.0],
            startarrowsize: f64 [0.3..=f64::MAX], startstandoff: f64 [0.0..=f64::MAX],
        }
        own {
            /// What fit may do with it.
            role: OverlayRole,
        }
    }

    /// A line, rectangle, ellipse or path. Each of its vertices may have its own `xref` and `yref`.
    pub struct Shape {
        shares { entry: LegendEntry }
        groups { line: Line, label: ShapeLabel }
        values {
            templateitemname: String, kind as "type": ShapeType, layer: Layer,
            xref: PerPoint<Reference>, yref: PerPoint<Reference>,
            x0: Datum, x1: Datum, y0: Datum, y1: Datum, x0shift: f64 [-1.0..=1.0], x1shift: f64 [-1.0..=1.0],
            y0shift: f64 [-1.0..=1.0], y1shift: f64 [-1.0..=1.0], xsizemode: ShapeSizeMode,
            ysizemode: ShapeSizeMode, xanchor: Datum, yanchor: Datum, path: String, opacity: f64 [0.0..=1.0],
            fillcolor: Color, fillrule: FillRule,
        }
        own {
            /// What fit may do with it.
            role: OverlayRole,
        }
    }

    /// The text on a shape.
    pub struct ShapeLabel {
        groups { font: Font }
        values {
            text: String, texttemplate: String, texttemplatefallback: Datum, textposition: ShapeLabelPosition,
            textangle: OrAuto<f64>, xanchor: XAnchor, yanchor: YAnchor, padding: f64 [0.0..=f64::MAX],
        }
    }

    /// A picture. Its source must be a data URI: nothing is fetched or read.
    pub struct Image {
        values {
            name: String, templateitemname: String, visible: bool, source: String, layer: Layer, x: Datum, y: Datum,
            xref: Reference, yref: Reference, xanchor: XAnchor, yanchor: YAnchor, sizex: f64, sizey: f64,
            sizing: ImageSizing, opacity: f64 [0.0..=1.0],
        }
    }
}

impl Annotation {
    /// With its `anchor` side at `x`.
    pub(crate) fn at_x(self, reference: Reference, x: impl Into<Datum>, anchor: XAnchor) -> Self {
        Self { xref: Some(reference), x: Some(x.into()), xanchor: Some(anchor), ..self }
    }

    /// With its `anchor` side at `y`.
    pub(crate) fn at_y(self, reference: Reference, y: impl Into<Datum>, anchor: YAnchor) -> Self {
        Self { yref: Some(reference), y: Some(y.into()), yanchor: Some(anchor), ..self }
    }

    /// Sets a guide's label to the `right` of its place and `up` from it. Each is 1, -1 for the other way, or 0.
    pub(crate) fn set_off(&mut self, right: i8, up: i8) {
        self.xanchor = Some([XAnchor::Right, XAnchor::Center, XAnchor::Left][(right + 1) as usize]);
        self.yanchor = Some([YAnchor::Top, YAnchor::Middle, YAnchor::Bottom][(up + 1) as usize]);
        (self.xshift, self.yshift) = [right, up].map(|way| Some(f64::from(way) * LABEL_SHIFT)).into();
    }

    /// Puts the tail of its arrow so many pixels from the point, with the text running on away from that.
    pub(crate) fn set_tail(&mut self, right: f64, down: f64) {
        let side = match right {
            0.0 => XAnchor::Center,
            ..0.0 => XAnchor::Right,
            _ => XAnchor::Left,
        };
        (self.ax, self.ay, self.xanchor, self.align) = (Some(right.into()), Some(down.into()), Some(side), Some(side));
    }
}

keywords! {
    /// The kind of a shape.
    pub enum ShapeType { Circle = "circle", Rect = "rect", Path = "path", Line = "line" }

    /// Under the grid, between the grid and the traces, or over the traces.
    pub enum Layer { Below = "below", Between = "between", Above = "above" }

    /// Whether a shape's coordinates are values or pixels from an anchor.
    pub enum ShapeSizeMode { Scaled = "scaled", Pixel = "pixel" }

    /// What counts as the inside of a path.
    pub enum FillRule { EvenOdd = "evenodd", NonZero = "nonzero" }

    /// How a picture takes up its box.
    pub enum ImageSizing { Fill = "fill", Contain = "contain", Stretch = "stretch" }
}

flags! {
    /// The ends of an arrow that have heads.
    pub struct ArrowSide or "none" { end = "end", start = "start" }
}

either! {
    /// Where a shape's label stands.
    pub enum ShapeLabelPosition {
        /// In a rectangle, ellipse or path.
        Area(TextPosition),
        /// On a line.
        Line(Along),
    }
}
