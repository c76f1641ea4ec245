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
        Some(Self { style: themed(style)?, ..Self::default() })
    }
}

/// Plotly's black lines would be lost on a dark ground.
pub(super) fn themed(theme: &Style) -> Option<ContourStyle> {
    let mut style = ContourStyle::default();
    style.line.color = Some(theme.text);
    (theme.background.contrast_ratio(Color::BLACK) < theme.background.contrast_ratio(theme.text)).then_some(style)
}
