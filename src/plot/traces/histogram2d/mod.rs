//! Histograms in two dimensions: a histogram's bins along each axis, drawn as a heat map.

pub(crate) mod cells;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use super::audit::column;
use super::contract::prelude::*;
use super::heatmap;
use super::heatmap::resolve::Heatmap;
use crate::base::warning::WarningKind;
use crate::figure::{Binning2d, Cartesian, Dimension, Smoothing};

impl TraceType for figure::Histogram2d {
    type Marks = Heatmap;
    const DRAW_ORDER: u8 = figure::Heatmap::DRAW_ORDER;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Heatmap>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Heatmap>> {
        let Some(cells) = cells::count(slot, context)? else { return Ok(None) };
        let mut style = figure::Heatmap {
            common: self.common.clone(),
            at: self.at.clone(),
            map: self.map.clone(),
            range: self.range.clone(),
            textfont: self.textfont.clone(),
            xgap: self.xgap,
            ygap: self.ygap,
            zsmooth: self.zsmooth,
            texttemplate: self.texttemplate.clone(),
            texttemplatefallback: self.texttemplatefallback.clone(),
            ..figure::Heatmap::default()
        };
        if slot.legend_only {
            style.map.showscale = Some(false);
        }
        if style.zsmooth.take_if(|asked| *asked == Smoothing::Fast).is_some() {
            let message = "`fast` doesn't smooth a histogram, as in Plotly; use `best`";
            context.warn(WarningKind::Unsupported, slot.key("zsmooth"), message);
            (style.xgap, style.ygap) = (None, None);
        }
        let marks = heatmap::resolve::of_edges(&style, Rc::clone(&cells.values), &cells.edges, slot, context);
        Ok(Some(Heatmap { paints_gaps: self.binning.values().is_some(), ..marks }))
    }

    fn cross_trace(_: &mut [Trace<Heatmap>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &Heatmap, context: &DataContext<'_>) -> Listing {
        figure::Heatmap::legend_entry(marks, context)
    }

    fn audit(&self, _: &Heatmap, audit: &Audit<'_>) -> bool {
        self::audit(&self.at, &self.binning, audit);
        true
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}

/// Warns of the samples that can't be binned.
pub(super) fn audit(at: &Cartesian, binning: &Binning2d, audit: &Audit<'_>) {
    let values = binning.values().map_or(("z", None), |(name, values)| (name, Some(values)));
    audit.lengths(&[column(at, Dimension::X), column(at, Dimension::Y), values]);
    audit.numbers(values);
    for dimension in Dimension::BOTH {
        audit.along(at, dimension);
    }
}
