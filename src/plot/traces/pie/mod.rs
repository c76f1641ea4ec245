//! Pies and doughnuts.

mod draw;
mod resolve;

use resolve::Pie;

use super::contract::prelude::*;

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
        resolve::color_and_label(traces, context);
        Ok(())
    }

    fn legend_entry(marks: &Pie, _: &DataContext<'_>) -> Listing {
        marks.listing()
    }

    fn audit(&self, _: &Pie, audit: &Audit<'_>) -> bool {
        let values = ("values", self.sectors.values.as_ref());
        audit.lengths(&[("labels", self.sectors.labels.as_ref()), values]);
        audit.numbers(values);
        true
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
