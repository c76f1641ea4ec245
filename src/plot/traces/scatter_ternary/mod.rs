//! Points, lines and areas on a ternary subplot. They are a scatter trace's, with shares of `a` for `x` and of `c` for `y`.

mod draw;
mod resolve;

use resolve::ScatterTernary;

use super::contract::prelude::*;

impl TraceType for figure::ScatterTernary {
    type Marks = ScatterTernary;
    const DRAW_ORDER: u8 = 20;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<ScatterTernary>> {
        subplots.ternary.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<ScatterTernary>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(_: &mut [Trace<ScatterTernary>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &ScatterTernary, context: &DataContext<'_>) -> Listing {
        marks.scatter.listing(context)
    }

    fn audit(&self, ScatterTernary { scatter, .. }: &ScatterTernary, audit: &Audit<'_>) -> bool {
        audit.lengths(&self.components());
        for component in self.components() {
            audit.numbers(component);
        }
        if scatter.markers.is_some() {
            audit.sizes(&self.marker, scatter.x.len());
        }
        scatter.placed_points().next().is_some()
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
