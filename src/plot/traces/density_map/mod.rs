//! The density of points on a tile map.

mod draw;
mod resolve;

use resolve::DensityMap;

use super::contract::prelude::*;
use crate::plot::components::legend::resolve::Symbol;

impl TraceType for figure::DensityMap {
    type Marks = DensityMap;
    const DRAW_ORDER: u8 = 20;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<DensityMap>> {
        subplots.tile_maps.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<DensityMap>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(_: &mut [Trace<DensityMap>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &DensityMap, context: &DataContext<'_>) -> Listing {
        let outwards = context.scales[marks.scale].stops.iter().rev().map(|(at, color)| (1.0 - at, *color));
        Listing::OnRequest(Symbol::Disc(outwards.collect()).into())
    }

    fn audit(&self, marks: &DensityMap, audit: &Audit<'_>) -> bool {
        let columns = [("lon", self.lon.as_ref()), ("lat", self.lat.as_ref()), ("z", self.z.as_ref())];
        audit.lengths(&columns);
        columns.into_iter().for_each(|column| audit.numbers(column));
        marks.points.bounds.is_some()
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
