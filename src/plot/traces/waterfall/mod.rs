//! Waterfalls: bars that each start where the last one ended, with lines between them.

mod draw;
pub(crate) mod resolve;
#[cfg(test)]
mod tests;

use resolve::Waterfall;

use super::bar::audit_bars;
use super::contract::prelude::*;
use crate::base::error::quoted;

impl TraceType for figure::Waterfall {
    type Marks = Waterfall;
    const DRAW_ORDER: u8 = 40;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Waterfall>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Waterfall>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Waterfall>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::cross_trace(traces, context);
        Ok(())
    }

    fn legend_entry(marks: &Waterfall, _: &DataContext<'_>) -> Listing {
        Listing::Series { swatch: marks.swatch.clone(), stacked: false }
    }

    fn audit(&self, marks: &Waterfall, audit: &Audit<'_>) -> bool {
        audit_bars(&self.at, &marks.bars, audit);
        let unknown = (0..marks.steps.len()).find(|row| self.step_kind(*row).is_none());
        if let Some((measure, row)) = self.measure.as_ref().zip(unknown) {
            let word = quoted(&measure.get(row).as_text().unwrap_or_default());
            audit.warn("measure", format!("{word} is not `relative`, `total` or `absolute`; it counts as `relative`"));
        }
        marks.bars.series.has_bar() && marks.steps.iter().any(|step| step.has_value)
    }

    /// Totals take the first colour. Without colour, increases are hollow.
    fn theme(style: &Style) -> Option<Self> {
        let (mut trace, mut colors) = (Self::default(), style.categorical.iter().copied());
        trace.totals.marker.color = colors.next();
        trace.decreasing.marker.color = colors.next();
        trace.increasing.marker.color = colors.next();
        if style.patterns {
            let marker = &mut trace.increasing.marker;
            (marker.color, marker.line.color, marker.line.width) =
                (Some(style.background), Some(style.text), Some(1.0));
        }
        (trace.connector.line.color, trace.connector.line.width) = (Some(style.muted_text), Some(1.0));
        Some(trace)
    }
}
