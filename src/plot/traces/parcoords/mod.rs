//! Parallel coordinates.

mod axis;
mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Parcoords;

use super::contract::prelude::*;
use super::shared::dimensions;
use crate::figure::{Font, PerPoint};
use crate::theme::FontRole;

impl TraceType for figure::Parcoords {
    type Marks = Parcoords;
    const DRAW_ORDER: u8 = 5;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Parcoords>> {
        subplots.domain.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Parcoords>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Parcoords>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(_: &Parcoords, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    fn audit(&self, marks: &Parcoords, audit: &Audit<'_>) -> bool {
        let (columns, rows) =
            (dimensions::columns(self.shown().map(|(place, _, values)| (place, values))), &marks.rows);
        dimensions::audit_lengths(&columns, audit);
        for (name, values) in &columns {
            audit.numbers((name, Some(*values)));
        }
        let (all, colored) = (columns.iter().map(|(_, values)| values.len()).min().unwrap_or(0), rows.count);
        if colored < all && matches!(self.line.color, Some(PerPoint::Each(_))) {
            audit.warn(
                "line.color",
                format!("it has {colored} values for {all} rows; only the first {colored} are drawn"),
            );
        }
        if rows.incomplete > 0 {
            let message = format!("rows that lack a number are left out ({} of {})", rows.incomplete, rows.count);
            audit.warn("dimensions", message);
        }
        if columns.len() < 2 {
            audit.warn("dimensions", "a line needs two dimensions, so none is drawn");
        }
        rows.incomplete < rows.count
    }

    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self::default();
        // A theme's scale starts near the colour of the paper, where a thin line would vanish.
        let strongest = *style.sequential.last()?;
        let colors: Vec<_> = style.sequential.iter().map(|color| color.mix(strongest, 0.3)).collect();
        trace.line.map.colorscale = Some(crate::plot::theme::scale(&colors));
        trace.labelfont = Font::themed(style, FontRole::Axis, style.text);
        trace.tickfont = dimensions::themed_ticks(style);
        trace.rangefont = Font::themed(style, FontRole::Tick, style.muted_text);
        Some(trace)
    }
}
