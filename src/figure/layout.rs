//! Everything in a figure that is not a trace.

use super::json::{attributes, keywords};
use super::{
    Annotation, AutoTypeNumbers, Axis, AxisId, ColorAxis, Data, Datum, DefaultScales, Dimension, Font, FunnelMode, Geo,
    Heading, Image, Legend, Normalization, OrAuto, Polar, Reference, Shape, Slider, UpdateMenu, XAnchor, YAnchor,
};
use crate::base::color::Color;

attributes! {
    /// A figure's layout. Its template is [`Figure::template`](super::Figure::template).
    pub struct Layout {
        groups {
            font: Font, title: Title, margin: Margin, grid: Grid, uniformtext: UniformText, colorscale: DefaultScales,
        }
        numbered {
            xaxis: Axis, yaxis: Axis, legend: Legend, coloraxis: ColorAxis, geo: Geo, map: super::TileMap, polar: Polar,
            #[cfg(feature = "3d")] scene: super::Scene,
            ternary: super::Ternary, smith: super::Smith,
        }
        lists { annotations: Annotation, shapes: Shape, images: Image, selections: Shape, updatemenus: UpdateMenu, sliders: Slider }
        values {
            width: f64 [10.0..=f64::MAX], height: f64 [10.0..=f64::MAX], minreducedwidth: f64 [2.0..=f64::MAX],
            minreducedheight: f64 [2.0..=f64::MAX], paper_bgcolor: Color, plot_bgcolor: Color, colorway: Vec<Color>,
            separators: String, autotypenumbers: AutoTypeNumbers, showlegend: bool, calendar: super::Calendar,
            barmode: BarMode, barnorm: Normalization, bargap: f64 [0.0..=1.0], bargroupgap: f64 [0.0..=1.0],
            barcornerradius: Datum,
            funnelmode: FunnelMode, funnelgap: f64 [0.0..=1.0], funnelgroupgap: f64 [0.0..=1.0],
            waterfallmode: GroupMode, waterfallgap: f64 [0.0..=1.0], waterfallgroupgap: f64 [0.0..=1.0],
            boxmode: GroupMode, boxgap: f64 [0.0..=1.0], boxgroupgap: f64 [0.0..=1.0],
            violinmode: GroupMode, violingap: f64 [0.0..=1.0], violingroupgap: f64 [0.0..=1.0],
            scattermode: GroupMode, scattergap: f64 [0.0..=1.0],
            piecolorway: Vec<Color>, extendpiecolors: bool, hiddenlabels: Data,
            funnelareacolorway: Vec<Color>, extendfunnelareacolors: bool,
            sunburstcolorway: Vec<Color>, extendsunburstcolors: bool,
            treemapcolorway: Vec<Color>, extendtreemapcolors: bool, iciclecolorway: Vec<Color>, extendiciclecolors: bool,
        }
    }

    /// A figure's title.
    pub struct Title {
        groups { font: Font, subtitle: Heading, pad: Padding }
        values {
            text: String, x: f64 [0.0..=1.0], y: OrAuto<f64>, xref: Reference, yref: Reference, xanchor: XAnchor,
            yanchor: YAnchor, automargin: bool,
        }
    }

    /// Room on four sides, in pixels.
    pub struct Padding {
        values { l: f64, r: f64, t: f64, b: f64 }
    }

    /// The room around the plot, in pixels.
    pub struct Margin {
        values {
            l: f64 [0.0..=f64::MAX], r: f64 [0.0..=f64::MAX], t: f64 [0.0..=f64::MAX], b: f64 [0.0..=f64::MAX],
            pad: f64 [0.0..=f64::MAX], autoexpand: bool,
        }
    }

    /// The part of the plot that a pie, a map or a grid takes up.
    pub struct Domain {
        values { x: [f64; 2] [0.0..=1.0], y: [f64; 2] [0.0..=1.0], row: u32, column: u32 }
    }

    /// Subplots in rows and columns.
    pub struct Grid {
        groups { domain: Domain }
        values {
            rows: u32 [1.0..=f64::MAX], columns: u32 [1.0..=f64::MAX], roworder: RowOrder, pattern: GridPattern,
            subplots: Vec<Vec<String>>, xaxes: Vec<String>, yaxes: Vec<String>, xgap: f64 [0.0..=1.0],
            ygap: f64 [0.0..=1.0], xside: GridSide, yside: GridSide,
        }
    }

    /// One text size for all the marks of a kind.
    pub struct UniformText {
        values { mode: UniformTextMode, minsize: f64 [0.0..=f64::MAX] }
    }
}

keywords! {
    /// How bars at one position share it.
    pub enum BarMode { Group = "group", Stack = "stack", Relative = "relative", Overlay = "overlay" }

    /// How boxes, violins or points at one position share it.
    pub enum GroupMode { Group = "group", Overlay = "overlay" }

    /// Where a grid's first row is.
    pub enum RowOrder { TopToBottom = "top to bottom", BottomToTop = "bottom to top" }

    /// Whether a grid's cells share their axes.
    pub enum GridPattern { Coupled = "coupled", Independent = "independent" }

    /// Where a grid's shared axes are labelled.
    pub enum GridSide {
        Bottom = "bottom", BottomPlot = "bottom plot", TopPlot = "top plot", Top = "top", Left = "left",
        LeftPlot = "left plot", RightPlot = "right plot", Right = "right",
    }

    /// What becomes of text that would be smaller than `minsize`.
    pub enum UniformTextMode { Off = "false", Hide = "hide", Show = "show" }
}

impl Layout {
    /// The axis with this name, if the figure sets it.
    pub(crate) fn axis(&self, id: AxisId) -> Option<&Axis> {
        match id.dimension {
            Dimension::X => self.xaxis.get(id.number),
            Dimension::Y => self.yaxis.get(id.number),
        }
    }

    /// The axis with this name, made if need be.
    pub(crate) fn axis_mut(&mut self, id: AxisId) -> &mut Axis {
        match id.dimension {
            Dimension::X => self.xaxis.entry(id.number),
            Dimension::Y => self.yaxis.entry(id.number),
        }
    }
}
