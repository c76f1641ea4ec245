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

    fn audit(&self, marks: &ScatterGeo, audit: &Audit<'_>) -> bool {
        if self.at.locations.as_ref().is_none_or(figure::Data::is_empty) {
            let columns = [("lon", self.lon.as_ref()), ("lat", self.lat.as_ref())];
            audit.lengths(&columns);
            columns.into_iter().for_each(|column| audit.numbers(column));
        }
        if marks.markers.is_some() {
            audit.sizes(&self.marker, marks.places.len());
        }
        marks.places.iter().any(Option::is_some)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
