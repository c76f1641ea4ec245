//! Points, lines and areas on a carpet. They are a scatter trace's, at the coordinates that the carpet gives them.

mod draw;
mod resolve;

use resolve::ScatterCarpet;

use super::contract::prelude::*;

impl TraceType for figure::ScatterCarpet {
    type Marks = ScatterCarpet;
    const DRAW_ORDER: u8 = 85;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<ScatterCarpet>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<ScatterCarpet>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<ScatterCarpet>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &ScatterCarpet, context: &DataContext<'_>) -> Listing {
        marks.0.listing(context)
    }

    fn audit(&self, ScatterCarpet(scatter): &ScatterCarpet, audit: &Audit<'_>) -> bool {
        audit.lengths(&[("a", self.a.as_ref()), ("b", self.b.as_ref())]);
        if scatter.markers.is_some() {
            audit.sizes(&self.marker, scatter.x.len());
        }
        scatter.x.iter().any(|x| x.is_finite())
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
