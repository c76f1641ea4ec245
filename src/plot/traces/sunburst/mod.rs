//! Sunbursts.

mod draw;
mod resolve;

use resolve::Sunburst;

use super::contract::prelude::*;
use super::shared::hierarchy;
use super::shared::sector::resolve::Palette;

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
        let layout = context.layout;
        let palette = Palette::new(layout.sunburstcolorway.as_deref(), layout.extendsunburstcolors, context);
        hierarchy::resolve::color(traces.iter_mut().map(|trace| &mut trace.marks.nodes), palette);
        Ok(())
    }

    fn legend_entry(_: &Sunburst, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    fn audit(&self, _: &Sunburst, audit: &Audit<'_>) -> bool {
        hierarchy::resolve::audit(self.hierarchy(), audit);
        true
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
