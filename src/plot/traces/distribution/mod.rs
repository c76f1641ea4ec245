//! Boxes and violins. A violin may have a box inside it, so they have the same marks.

mod draw;
mod resolve;

use resolve::Distribution;

use super::contract::prelude::*;

impl TraceType for figure::Boxplot {
    type Marks = Distribution;
    const DRAW_ORDER: u8 = 70;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Distribution>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Distribution>> {
        Ok(resolve::resolve_box(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Distribution>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::space_out(traces, false, context);
        Ok(())
    }

    fn legend_entry(marks: &Distribution, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}

impl TraceType for figure::Violin {
    type Marks = Distribution;
    const DRAW_ORDER: u8 = 60;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Distribution>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Distribution>> {
        Ok(resolve::resolve_violin(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Distribution>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::space_out(traces, true, context);
        Ok(())
    }

    fn legend_entry(marks: &Distribution, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
