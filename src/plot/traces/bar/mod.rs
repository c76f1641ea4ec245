//! Bars. Histograms have the same marks.

pub(crate) mod draw;
pub(crate) mod resolve;

use resolve::Bars;

use super::contract::prelude::*;

impl TraceType for figure::Bar {
    type Marks = Bars;
    const DRAW_ORDER: u8 = 50;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Bars>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Bars>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Bars>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::cross_trace(traces, context);
        Ok(())
    }

    fn legend_entry(marks: &Bars, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
