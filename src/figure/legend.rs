//! Legends, and how traces and shapes appear in them.

use super::json::{attributes, flags, keywords};
use super::{Font, LegendId, LengthMode, Orientation, Reference, XAnchor, YAnchor};
use crate::base::color::Color;

attributes! {
    /// A legend.
    pub struct Legend {
        groups { font: Font, title: LegendTitle, grouptitlefont: Font }
        values {
            visible: bool, orientation: Orientation, x: f64 [-2.0..=3.0], y: f64 [-2.0..=3.0], xref: Reference,
            yref: Reference, xanchor: XAnchor, yanchor: YAnchor, bgcolor: Color, bordercolor: Color,
            borderwidth: f64 [0.0..=f64::MAX], traceorder: TraceOrder, tracegroupgap: f64 [0.0..=f64::MAX],
            entrywidth: f64 [0.0..=f64::MAX], entrywidthmode: LengthMode, indentation: f64 [-15.0..=f64::MAX],
            itemsizing: ItemSizing, itemwidth: f64 [30.0..=f64::MAX], valign: YAnchor, maxheight: f64 [0.0..=f64::MAX],
            itemheight: f64 [6.0..=f64::MAX],
        }
    }

    /// A legend's title.
    pub struct LegendTitle {
        groups { font: Font }
        values { text: String, side: LegendTitleSide }
    }

    /// How a trace or a shape appears in a legend.
    pub struct LegendEntry {
        groups { legendgrouptitle: Heading }
        values {
            name: String, visible: Visible, showlegend: bool, legend: LegendId, legendgroup: String, legendrank: f64,
            legendwidth: f64 [0.0..=f64::MAX],
        }
    }

    /// A line of text in its own font.
    pub struct Heading {
        groups { font: Font }
        values { text: String }
    }
}

keywords! {
    /// Whether a trace or a shape is drawn.
    pub enum Visible { Yes = "true", No = "false", LegendOnly = "legendonly" }

    /// Whether a legend's symbols are as large as the trace's.
    pub enum ItemSizing { Trace = "trace", Constant = "constant" }

    /// Where a legend's title stands.
    pub enum LegendTitleSide {
        Top = "top", Left = "left", TopLeft = "top left", TopCenter = "top center", TopRight = "top right",
    }
}

flags! {
    /// The order of a legend's entries.
    pub struct TraceOrder or "normal" { reversed = "reversed", grouped = "grouped" }
}
