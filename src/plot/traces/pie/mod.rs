//! Pies and doughnuts.

mod draw;
mod resolve;

use resolve::Pie;

use super::contract::prelude::*;
use super::shared::sector::resolve::Palette;
use super::shared::slices;

impl TraceType for figure::Pie {
    type Marks = Pie;
    const DRAW_ORDER: u8 = 10;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Pie>> {
        subplots.domain.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Pie>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(traces: &mut [Trace<Pie>], context: &mut DataContext<'_>) -> Result<()> {
        let palette = Palette::new(context.layout.piecolorway.as_deref(), context.layout.extendpiecolors, context);
        let all = traces.iter_mut().map(|trace| (trace.slot, &mut trace.marks.slices, trace.marks.total));
        slices::resolve::color_and_label(all, palette, context);
        Ok(())
    }

    fn legend_entry(marks: &Pie, _: &DataContext<'_>) -> Listing {
        slices::resolve::listing(&marks.slices)
    }

    fn audit(&self, _: &Pie, audit: &Audit<'_>) -> bool {
        slices::resolve::audit(self.sliced(), audit);
        true
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
