//! Funnels: centred bars, with areas that lead from each to the next.

mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Funnel;

use super::audit::column;
use super::bar::audit_bars;
use super::contract::prelude::*;

impl TraceType for figure::Funnel {
    type Marks = Funnel;
    const DRAW_ORDER: u8 = 30;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Funnel>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Funnel>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Funnel>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::cross_trace(traces, context);
        Ok(())
    }

    fn legend_entry(marks: &Funnel, context: &DataContext<'_>) -> Listing {
        Listing::Series { swatch: marks.bars.paint.swatch(false, &context.scales), stacked: false }
    }

    fn audit(&self, Funnel { bars, .. }: &Funnel, audit: &Audit<'_>) -> bool {
        audit_bars(&self.at, bars, audit);
        let (axis, count) = (&audit.plot.axes[bars.size_axis()], bars.series.bars.len());
        if let (name, Some(sizes)) = column(&self.at, axis.id.dimension)
            && let lost @ 1.. = sizes.iter().take(count).filter(|size| axis.locate(size) < 0.0).count()
        {
            audit.warn(name, format!("a funnel can't show a value below zero; such are left out ({lost} of {count})"));
        }
        bars.series.has_bar()
    }

    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self::default();
        trace.connector.line.color = Some(style.muted_text);
        Some(trace)
    }
}
