//! Funnel areas: a trapezoid that is cut into bands, whose areas are in proportion to their values.

mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::FunnelArea;

use super::contract::prelude::*;
use super::shared::sector::resolve::Palette;
use super::shared::slices;

impl TraceType for figure::FunnelArea {
    type Marks = FunnelArea;
    const DRAW_ORDER: u8 = 5;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<FunnelArea>> {
        subplots.domain.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<FunnelArea>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(traces: &mut [Trace<FunnelArea>], context: &mut DataContext<'_>) -> Result<()> {
        let layout = context.layout;
        let palette = Palette::new(layout.funnelareacolorway.as_deref(), layout.extendfunnelareacolors, context);
        let all = traces.iter_mut().map(|trace| (trace.slot, &mut trace.marks.slices, trace.marks.total));
        slices::resolve::color_and_label(all, palette, context);
        Ok(())
    }

    fn legend_entry(marks: &FunnelArea, _: &DataContext<'_>) -> Listing {
        slices::resolve::listing(&marks.slices)
    }

    fn audit(&self, _: &FunnelArea, audit: &Audit<'_>) -> bool {
        slices::resolve::audit(self.sliced(), audit);
        true
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
