//! A user's regions on a tile map, coloured by value.

mod draw;
mod resolve;

use resolve::ChoroplethMap;

use super::contract::prelude::*;
use crate::plot::components::legend::resolve::Symbol;

impl TraceType for figure::ChoroplethMap {
    type Marks = ChoroplethMap;
    const DRAW_ORDER: u8 = 10;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<ChoroplethMap>> {
        subplots.tile_maps.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<ChoroplethMap>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<ChoroplethMap>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &ChoroplethMap, context: &DataContext<'_>) -> Listing {
        Listing::OnRequest(Symbol::Scale { stops: context.scales[marks.scale].stops.clone(), square: true }.into())
    }

    fn audit(&self, marks: &ChoroplethMap, audit: &Audit<'_>) -> bool {
        audit.lengths(&[("locations", self.locations.as_ref()), ("z", self.z.as_ref())]);
        audit.numbers(("z", self.z.as_ref()));
        !marks.regions.shapes.is_empty()
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
