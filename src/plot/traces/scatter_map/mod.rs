//! Points, lines and areas on a tile map.

mod cluster;
mod draw;
mod resolve;

use resolve::ScatterMap;

use super::contract::prelude::*;

impl TraceType for figure::ScatterMap {
    type Marks = ScatterMap;
    const DRAW_ORDER: u8 = 30;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<ScatterMap>> {
        subplots.tile_maps.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<ScatterMap>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(_: &mut [Trace<ScatterMap>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &ScatterMap, context: &DataContext<'_>) -> Listing {
        marks.listing(context)
    }

    fn audit(&self, marks: &ScatterMap, audit: &Audit<'_>) -> bool {
        let columns = [("lon", self.lon.as_ref()), ("lat", self.lat.as_ref())];
        audit.lengths(&columns);
        columns.into_iter().for_each(|column| audit.numbers(column));
        if marks.markers.is_some() {
            audit.sizes(&self.marker, marks.points.places.len());
        }
        marks.points.bounds.is_some()
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
