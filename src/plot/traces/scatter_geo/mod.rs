//! Points on a map, and great circles between them.

mod draw;
mod resolve;

use resolve::ScatterGeo;

use super::contract::prelude::*;

impl TraceType for figure::ScatterGeo {
    type Marks = ScatterGeo;
    const DRAW_ORDER: u8 = 20;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<ScatterGeo>> {
        subplots.geo.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<ScatterGeo>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<ScatterGeo>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &ScatterGeo, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
