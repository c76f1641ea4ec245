//! The side or the corner that the legend takes. The fit stage moves it clear of the labels there.

use super::line_ends;
use crate::base::error::Result;
use crate::figure::{Figure, Orientation, Reference, Trace, TraceOrder, XAnchor, YAnchor};
use crate::strategy::Plot;
use crate::strategy::macros::{choices, options};
use crate::strategy::style::LABEL_OPACITY;

/// The space between the plot and its legend, as a share of the plot.
const GAP: f64 = 0.02;
/// The share of the plot's width that a level colour bar takes.
const LEVEL_BAR: f64 = 0.6;
/// The space between a colour bar and the edge of the canvas, in pixels.
const BAR_PAD: f64 = 16.0;
/// The space above the plot that the headings of panels take, as a share of the plot.
const HEADINGS: f64 = 0.06;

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
        /// Each name at the end of its line, in that line's colour.
        LineEnds = "line_ends",
    }
}

options! {
    /// The place of the legend.
    pub struct LegendOptions {
        /// Where the legend, or else the colour bar, stands: beside the plot, in one of its corners, at the ends of the lines, or nowhere.
        legend_position: LegendPosition = LegendPosition::KIND => LegendPosition::Auto,
    }
}

impl LegendOptions {
    pub(super) fn apply(&self, figure: &mut Figure) {
        use LegendPosition as At;
        let (left, right) = ((GAP, XAnchor::Left), (1.0 - GAP, XAnchor::Right));
        let (top, bottom) = ((1.0 - GAP, YAnchor::Top), (GAP, YAnchor::Bottom));
        let ((x, xanchor), (y, yanchor)) = match self.legend_position {
            At::Auto | At::LineEnds => return,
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
            _ => legend.bgcolor = paper.map(|paper| paper.faded(LABEL_OPACITY)),
        }
    }

    /// Comes last, once the axes are as they will be.
    pub(super) fn name_lines(&self, figure: &mut Figure, plot: &Plot<'_>) -> Result<()> {
        if self.legend_position == LegendPosition::LineEnds { line_ends::apply(figure, plot) } else { Ok(()) }
    }

    /// A colour bar goes with the legend, or takes its place in a chart that has none.
    pub(super) fn place_colorbars(&self, figure: &mut Figure, plot: &Plot<'_>) {
        use LegendPosition as At;
        let has_legend = figure.layout.showlegend == Some(true);
        let maps = figure.data.iter_mut().filter_map(|trace| match trace {
            Trace::Heatmap(cells) if cells.map.showscale != Some(false) => Some(&mut cells.map),
            Trace::Scatter(points) if points.marker.map.showscale == Some(true) => Some(&mut points.marker.map),
            _ => None,
        });
        for map in maps.filter(|_| !has_legend) {
            let bar = &mut map.colorbar;
            match self.legend_position {
                At::Auto | At::Right | At::LineEnds => {}
                At::None => map.showscale = Some(false),
                At::Left => {
                    (bar.x, bar.xref, bar.xanchor) = (Some(0.0), Some(Reference::Container), Some(XAnchor::Left));
                    (bar.xpad, bar.len, bar.y, bar.yanchor) = (Some(BAR_PAD), None, None, None);
                }
                At::Top | At::Bottom => {
                    bar.orientation = Some(Orientation::Horizontal);
                    (bar.len, bar.yanchor) = (Some(LEVEL_BAR), Some(YAnchor::Bottom));
                    (bar.y, bar.yref) = match self.legend_position {
                        At::Top => (Some(1.0 + plot.facet().map_or(0.0, |_| HEADINGS)), None),
                        _ => (Some(0.0), Some(Reference::Container)),
                    };
                }
                _ => {
                    plot.warn_at("legend_position", "a colour bar takes no corner, and stands to the right of the plot")
                }
            }
        }
    }
}
