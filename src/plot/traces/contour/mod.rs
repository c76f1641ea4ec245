//! Contour plots on cartesian axes.

mod draw;
pub(crate) mod resolve;
#[cfg(test)]
mod tests;

use resolve::Contour;

use super::contract::prelude::*;
use super::heatmap;
use crate::base::color::Color;
use crate::figure::{ContourStyle, Data};

impl TraceType for figure::Contour {
    type Marks = Contour;
    const DRAW_ORDER: u8 = 16;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Contour>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Contour>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Contour>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &Contour, context: &DataContext<'_>) -> Listing {
        marks.set.legend_entry(context)
    }

    fn audit(&self, _: &Contour, audit: &Audit<'_>) -> bool {
        heatmap::audit(&resolve::as_heatmap(self), false, audit);
        let lengths = self.z.iter().filter_map(Data::rows).flat_map(|rows| rows.iter().map(Data::len));
        if let Some((least, most)) = lengths.clone().min().zip(lengths.max()).filter(|(least, most)| least < most) {
            audit.warn("z", format!("its rows have from {least} to {most} values; the missing ones are gaps"));
        }
        true
    }

    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self { style: themed(style), ..Self::default() };
        trace.map.colorscale = Some(crate::plot::theme::visible_scale(style));
        Some(trace)
    }
}

/// Plotly's hairlines are faint in a theme's colours, and black ones would be lost on a dark ground.
pub(super) fn themed(theme: &Style) -> ContourStyle {
    let mut style = ContourStyle::default();
    let is_dark = theme.background.contrast_ratio(Color::BLACK) < theme.background.contrast_ratio(theme.text);
    (style.line.color, style.line.width) = (is_dark.then_some(theme.text), Some(1.0));
    style
}
