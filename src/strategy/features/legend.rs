//! The side or the corner that the legend takes. The fit stage moves it clear of the labels there.

use crate::figure::{Figure, Orientation, TraceOrder, XAnchor, YAnchor};
use crate::strategy::macros::{choices, options};

/// The space between the plot and its legend, as a share of the plot.
const GAP: f64 = 0.02;

choices! {
    /// Where the legend stands.
    pub enum LegendPosition {
        /// Wherever it fits best.
        Auto = "auto",
        /// In a row above the plot.
        Top = "top",
        /// In a row under the plot.
        Bottom = "bottom",
        /// In a column to the left of the plot.
        Left = "left",
        /// In a column to the right of the plot.
        Right = "right",
        /// Within the plot, in its top left corner.
        TopLeft = "top_left",
        /// Within the plot, in its top right corner.
        TopRight = "top_right",
        /// Within the plot, in its bottom left corner.
        BottomLeft = "bottom_left",
        /// Within the plot, in its bottom right corner.
        BottomRight = "bottom_right",
        /// Nowhere.
        None = "none",
    }
}

options! {
    /// The place of the legend.
    pub struct LegendOptions {
        /// Where the legend stands: beside the plot, in one of its corners, or nowhere.
        legend_position: LegendPosition = LegendPosition::KIND => LegendPosition::Auto,
    }
}

impl LegendOptions {
    pub(super) fn apply(&self, figure: &mut Figure) {
        use LegendPosition as At;
        let (left, right) = ((GAP, XAnchor::Left), (1.0 - GAP, XAnchor::Right));
        let (top, bottom) = ((1.0 - GAP, YAnchor::Top), (GAP, YAnchor::Bottom));
        let ((x, xanchor), (y, yanchor)) = match self.legend_position {
            At::Auto => return,
            At::None => return figure.layout.showlegend = Some(false),
            At::Top => ((0.0, XAnchor::Left), (1.0, YAnchor::Bottom)),
            At::Bottom => ((0.0, XAnchor::Left), (0.0, YAnchor::Top)),
            At::Left => ((0.0, XAnchor::Right), (1.0, YAnchor::Top)),
            At::Right => ((1.0 + GAP, XAnchor::Left), (1.0, YAnchor::Top)),
            At::TopLeft => (left, top),
            At::TopRight => (right, top),
            At::BottomLeft => (left, bottom),
            At::BottomRight => (right, bottom),
        };
        let paper = figure.layout.paper_bgcolor;
        let legend = figure.layout.legend.entry(1);
        (legend.x, legend.xanchor, legend.y, legend.yanchor) = (Some(x), Some(xanchor), Some(y), Some(yanchor));
        legend.orientation = Some(Orientation::Vertical);
        match self.legend_position {
            At::Top | At::Bottom => {
                // A row is read from the left, whichever way the series stack.
                (legend.orientation, legend.traceorder) = (Some(Orientation::Horizontal), Some(TraceOrder::default()));
            }
            At::Left | At::Right => {}
            _ => legend.bgcolor = paper.map(|paper| paper.faded(super::guides::LABEL_OPACITY)),
        }
    }
}
