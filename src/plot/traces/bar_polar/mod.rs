//! Bars on a polar subplot.

mod draw;
mod resolve;

use resolve::PolarBars;

use super::contract::prelude::*;

impl TraceType for figure::BarPolar {
    type Marks = PolarBars;
    const DRAW_ORDER: u8 = 10;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<PolarBars>> {
        subplots.polar.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<PolarBars>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<PolarBars>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::arrange(traces, context);
        Ok(())
    }

    fn legend_entry(marks: &PolarBars, context: &DataContext<'_>) -> Listing {
        Listing::Series { swatch: marks.paint.swatch(false, &context.scales), stacked: false }
    }

    fn audit(&self, marks: &PolarBars, audit: &Audit<'_>) -> bool {
        resolve::data(self).audit(marks.subplot, audit);
        marks.series.has_bar()
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
