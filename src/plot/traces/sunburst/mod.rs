//! Sunbursts.

mod draw;
mod resolve;

use resolve::Sunburst;

use super::contract::prelude::*;

impl TraceType for figure::Sunburst {
    type Marks = Sunburst;
    const DRAW_ORDER: u8 = 20;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Sunburst>> {
        subplots.domain.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Sunburst>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(traces: &mut [Trace<Sunburst>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::color(traces, context);
        Ok(())
    }

    fn legend_entry(_: &Sunburst, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    fn audit(&self, _: &Sunburst, audit: &Audit<'_>) -> bool {
        audit.lengths(&[
            ("labels", self.sectors.labels.as_ref()),
            ("parents", self.parents.as_ref()),
            ("ids", self.ids.as_ref()),
            ("values", self.sectors.values.as_ref()),
        ]);
        true
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
