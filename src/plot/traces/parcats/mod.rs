//! Parallel categories.

mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Parcats;

use super::contract::prelude::*;
use super::shared::dimensions;
use crate::figure::{Font, PerPoint};
use crate::theme::FontRole;

impl TraceType for figure::Parcats {
    type Marks = Parcats;
    const DRAW_ORDER: u8 = 6;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Parcats>> {
        subplots.domain.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Parcats>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Parcats>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(_: &Parcats, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    fn audit(&self, marks: &Parcats, audit: &Audit<'_>) -> bool {
        let columns = dimensions::columns(self.shown().map(|(place, _, values)| (place, values)));
        dimensions::audit_lengths(&columns, audit);
        let rows = columns.iter().map(|(_, values)| values.len()).min().unwrap_or(0);
        let counts = if let Some(PerPoint::Each(counts)) = &self.counts { &counts[..] } else { &[] };
        let colors = if let Some(PerPoint::Each(colors)) = &self.line.color { colors.len() } else { 0 };
        for (name, length) in [("counts", counts.len()), ("line.color", colors)] {
            if (1..rows).contains(&length) {
                audit.warn(name, format!("it has {length} values for {rows} rows, so they are repeated"));
            }
        }
        if let lost @ 1.. = counts.iter().take(rows).flatten().filter(|count| **count < 0.0).count() {
            audit.warn("counts", format!("rows with a count below zero are left out ({lost} of {rows})"));
        }
        marks.flows.ribbons.iter().any(|ribbon| ribbon.share > 0.0)
    }

    fn theme(style: &Style) -> Option<Self> {
        Some(Self {
            labelfont: Font::themed(style, FontRole::Axis, style.text),
            tickfont: dimensions::themed_ticks(style),
            ..Self::default()
        })
    }
}
