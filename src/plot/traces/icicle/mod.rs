//! Icicle charts.

mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Icicle;

use super::contract::prelude::*;
use super::shared::hierarchy;
use super::shared::sector::resolve::Palette;

impl TraceType for figure::Icicle {
    type Marks = Icicle;
    const DRAW_ORDER: u8 = 14;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Icicle>> {
        subplots.domain.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Icicle>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(traces: &mut [Trace<Icicle>], context: &mut DataContext<'_>) -> Result<()> {
        let layout = context.layout;
        let palette = Palette::new(layout.iciclecolorway.as_deref(), layout.extendiciclecolors, context);
        hierarchy::resolve::color(traces.iter_mut().map(|trace| &mut trace.marks.tiles.nodes), palette);
        Ok(())
    }

    fn legend_entry(_: &Icicle, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    fn audit(&self, icicle: &Icicle, audit: &Audit<'_>) -> bool {
        hierarchy::resolve::audit(self.hierarchy(), audit);
        icicle.tiles.audit(audit)
    }

    /// Without a fill the root would leave its whole level blank.
    fn theme(style: &Style) -> Option<Self> {
        let mut icicle = Self::default();
        icicle.tiles.root.color = Some(style.grid);
        Some(icicle)
    }
}
