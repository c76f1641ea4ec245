//! Histograms, which are arranged and drawn as bars.

mod resolve;

use super::bar::resolve::Bars;
use super::contract::prelude::*;

impl TraceType for figure::Histogram {
    type Marks = Bars;
    const DRAW_ORDER: u8 = 55;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Bars>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Bars>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Bars>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::bin(traces, context)
    }

    fn legend_entry(marks: &Bars, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
