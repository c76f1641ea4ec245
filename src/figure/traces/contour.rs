//! Contour plots.

use super::{AxisValues, MarkLabels, Model, On, heatmap};
use crate::base::color::Color;
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::series::{Kind, Series};
use crate::figure::{
    Binning2d, Cartesian, CellPositions, ColorMap, Common, Data, Datum, Font, Layout, Line, Orientation, PerPoint,
    ZRange,
};

attributes! {
    /// A `contour` trace.
    pub struct Contour {
        shares { common: Common, at: Cartesian, style: ContourStyle, map: ColorMap, range: ZRange }
        groups { textfont: Font }
        values {
            z: Data, transpose: bool, xtype: CellPositions, ytype: CellPositions, text: Data, texttemplate: String,
            texttemplatefallback: Datum, connectgaps: bool,
        }
    }

    /// A `histogram2dcontour` trace.
    pub struct Histogram2dContour {
        shares { common: Common, at: Cartesian, binning: Binning2d, style: ContourStyle, map: ColorMap, range: ZRange }
        groups { textfont: Font }
        values { texttemplate: String, texttemplatefallback: Datum }
    }

    /// The levels, lines and fills of any kind of contour plot.
    pub struct ContourStyle {
        groups { contours: Contours, line: Line }
        values { autocontour: bool, ncontours: u32 [1.0..=f64::MAX], fillcolor: Color }
        own {
            /// The labels on its lines that fit leaves out, counted in the order in which they are placed.
            #[doc(hidden)]
            hidden_labels: Vec<usize>,
        }
    }

    /// Which contours are drawn, and how they are coloured and labelled.
    pub struct Contours {
        groups { labelfont: Font }
        values {
            kind as "type": ContourType, start: f64, end: f64, size: f64 [0.0..=f64::MAX], coloring: ContourColoring,
            showlines: bool, showlabels: bool, labelformat: String, operation: ConstraintOperation,
            value: PerPoint<f64>,
        }
    }
}

keywords! {
    /// Whether contours stand at even levels, or at the bounds of a constraint.
    pub enum ContourType { Levels = "levels", Constraint = "constraint" }

    /// What the colour scale of a contour plot paints.
    pub enum ContourColoring { Fill = "fill", Heatmap = "heatmap", Lines = "lines", None = "none" }

    /// The values that meet a constraint. The others are shaded.
    pub enum ConstraintOperation {
        Equal = "=", Less = "<" | "<=", Greater = ">" | ">=", Inside = "[]" | "()" | "[)" | "(]",
        Outside = "][" | ")(" | "](" | ")[",
    }
}

impl ContourStyle {
    pub(crate) fn is_constraint(&self) -> bool {
        self.contours.kind == Some(ContourType::Constraint)
    }

    /// A constraint has none.
    pub(crate) fn coloring(&self) -> ContourColoring {
        if self.is_constraint() {
            ContourColoring::None
        } else {
            self.contours.coloring.unwrap_or(ContourColoring::Fill)
        }
    }

    pub(crate) fn has_automatic_levels(&self) -> bool {
        self.contours.start.is_none() || self.contours.end.is_none() || self.autocontour == Some(true)
    }

    /// The trace's `map`, if it is used.
    pub(crate) fn color_maps<'a>(&self, map: &'a mut ColorMap) -> Vec<&'a mut ColorMap> {
        if self.coloring() == ContourColoring::None { Vec::new() } else { vec![map] }
    }

    /// The text at its points while it has any, and otherwise the labels on its lines.
    fn labels<'a>(&'a mut self, textfont: &'a mut Font, texttemplate: &'a mut Option<String>) -> MarkLabels<'a> {
        if self.coloring() == ContourColoring::Heatmap && texttemplate.as_ref().is_some_and(|it| !it.is_empty()) {
            MarkLabels::Cells { textfont, texttemplate, text: None }
        } else {
            MarkLabels::Contours(self)
        }
    }
}

impl Model for Contour {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::Cells { z: self.z.as_ref(), transposed: self.transpose == Some(true) })
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.style.color_maps(&mut self.map)
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        self.style.labels(&mut self.textfont, &mut self.texttemplate)
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let transposed = self.transpose == Some(true);
        Some(heatmap::cell_series(Kind::Contour, self.z.as_ref()?, transposed, &self.at, &self.map, layout))
    }
}

impl Model for Histogram2dContour {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::BinnedCells { binning: &self.binning, is_contoured: true })
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.style.color_maps(&mut self.map)
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        self.style.labels(&mut self.textfont, &mut self.texttemplate)
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        self.binning.series(&self.at, &self.map, layout)
    }
}
