//! Regions of a map, coloured by value.

mod draw;
mod resolve;

use resolve::Choropleth;

use super::contract::prelude::*;
use crate::plot::components::legend::resolve::Symbol;

impl TraceType for figure::Choropleth {
    type Marks = Choropleth;
    const DRAW_ORDER: u8 = 10;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Choropleth>> {
        subplots.geo.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Choropleth>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(traces: &mut [Trace<Choropleth>], _: &mut DataContext<'_>) -> Result<()> {
        resolve::drop_covered(traces);
        Ok(())
    }

    fn legend_entry(marks: &Choropleth, context: &DataContext<'_>) -> Listing {
        Listing::OnRequest(Symbol::Scale { stops: context.scales[marks.scale].stops.clone(), square: true }.into())
    }

    fn audit(&self, marks: &Choropleth, audit: &Audit<'_>) -> bool {
        audit.lengths(&[("locations", self.at.locations.as_ref()), ("z", self.z.as_ref())]);
        audit.numbers(("z", self.z.as_ref()));
        marks.has_regions
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
