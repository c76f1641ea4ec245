//! Points, lines and areas on a polar subplot. They are a scatter trace's, with angles for `x` and radii for `y`.

mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::ScatterPolar;

use super::contract::prelude::*;

impl TraceType for figure::ScatterPolar {
    type Marks = ScatterPolar;
    const DRAW_ORDER: u8 = 20;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<ScatterPolar>> {
        subplots.polar.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<ScatterPolar>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(_: &mut [Trace<ScatterPolar>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &ScatterPolar, context: &DataContext<'_>) -> Listing {
        marks.scatter.listing(context)
    }

    fn audit(&self, ScatterPolar { subplot, scatter, .. }: &ScatterPolar, audit: &Audit<'_>) -> bool {
        resolve::data(self).audit(*subplot, audit);
        if scatter.markers.is_some() {
            audit.sizes(&self.marker, scatter.x.len());
        }
        scatter.placed_points().next().is_some()
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
