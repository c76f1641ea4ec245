//! Points, lines and areas on a Smith chart. They are a scatter trace's, with real parts for `x` and imaginary ones for `y`.

mod draw;
mod resolve;

use resolve::ScatterSmith;

use super::contract::prelude::*;

/// A real part this little below zero is taken for an error of rounding.
const ROUNDING: f64 = 1e-3;

impl TraceType for figure::ScatterSmith {
    type Marks = ScatterSmith;
    const DRAW_ORDER: u8 = 20;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<ScatterSmith>> {
        subplots.smith.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<ScatterSmith>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(_: &mut [Trace<ScatterSmith>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &ScatterSmith, context: &DataContext<'_>) -> Listing {
        marks.scatter.listing(context)
    }

    fn audit(&self, ScatterSmith { scatter, .. }: &ScatterSmith, audit: &Audit<'_>) -> bool {
        let parts = [("real", self.real.as_ref()), ("imag", self.imag.as_ref())];
        audit.lengths(&parts);
        for part in parts {
            audit.numbers(part);
        }
        if let outside @ 1.. = scatter.placed_points().filter(|(real, _)| *real < -ROUNDING).count() {
            let all = scatter.x.len();
            audit.warn("real", format!("points at which it is below zero lie outside the disc ({outside} of {all})"));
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
