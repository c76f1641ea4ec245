//! Points, the lines through them and the areas under them.

mod draw;
pub(crate) mod resolve;

use resolve::Scatter;

use super::contract::prelude::*;

impl TraceType for figure::Scatter {
    type Marks = Scatter;
    const DRAW_ORDER: u8 = 90;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Scatter>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Scatter>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Scatter>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::cross_trace(traces, context)
    }

    fn legend_entry(marks: &Scatter, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
