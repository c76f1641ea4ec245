//! The contours of a histogram in two dimensions.

use std::rc::Rc;

use super::contour::resolve::{self, Contour, Filled};
use super::contract::prelude::*;
use super::heatmap::resolve::matrix::{Grid, Sources};
use super::{contour, histogram2d};
use crate::base::warning::WarningKind;
use crate::figure::{ContourType, Dimension};
use crate::plot::marks::color_scale::ScaleUse;

impl TraceType for figure::Histogram2dContour {
    type Marks = Contour;
    const DRAW_ORDER: u8 = figure::Contour::DRAW_ORDER;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Contour>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Contour>> {
        let Some(bins) = histogram2d::cells::count(slot, context)? else { return Ok(None) };
        let ([x, y], sources) = (Dimension::BOTH.map(|it| bins.centers(it)), Sources::Columns(Vec::new()));
        let grid = Grid { values: Rc::clone(&bins.values), x, y, is_from_columns: false, sources };
        let mut style = self.style.clone();
        if style.contours.kind.take() == Some(ContourType::Constraint) {
            let message = "only a `contour` trace can be a constraint, so levels are drawn";
            context.warn(WarningKind::Invalid, slot.key("contours.type"), message);
        }
        let cells = figure::Heatmap {
            at: self.at.clone(),
            map: self.map.clone(),
            range: self.range.clone(),
            textfont: self.textfont.clone(),
            texttemplate: self.texttemplate.clone(),
            texttemplatefallback: self.texttemplatefallback.clone(),
            ..figure::Heatmap::default()
        };
        resolve::of_grid(&cells, &style, ScaleUse::Surface, &Filled { grid, unfilled: None }, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Contour>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &Contour, context: &DataContext<'_>) -> Listing {
        marks.set.legend_entry(context)
    }

    fn audit(&self, _: &Contour, audit: &Audit<'_>) -> bool {
        histogram2d::audit(&self.at, &self.binning, audit);
        true
    }

    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self { style: contour::themed(style), ..Self::default() };
        trace.map.colorscale = Some(crate::plot::theme::visible_scale(style));
        Some(trace)
    }
}
