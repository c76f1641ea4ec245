//! Treemaps.

mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Treemap;

use super::contract::prelude::*;
use super::shared::hierarchy;

impl TraceType for figure::Treemap {
    type Marks = Treemap;
    const DRAW_ORDER: u8 = 17;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Treemap>> {
        subplots.domain.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Treemap>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(traces: &mut [Trace<Treemap>], context: &mut DataContext<'_>) -> Result<()> {
        resolve::color(traces, context);
        Ok(())
    }

    fn legend_entry(_: &Treemap, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    fn audit(&self, treemap: &Treemap, audit: &Audit<'_>) -> bool {
        hierarchy::resolve::audit(self.hierarchy(), audit);
        treemap.tiles.audit(audit)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
