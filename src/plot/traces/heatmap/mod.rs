//! Heat maps.

mod draw;
pub(crate) mod resolve;

use resolve::Heatmap;

use super::contract::prelude::*;
use crate::plot::components::legend::resolve::Symbol;

impl TraceType for figure::Heatmap {
    type Marks = Heatmap;
    const DRAW_ORDER: u8 = 10;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Heatmap>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Heatmap>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Heatmap>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &Heatmap, context: &DataContext<'_>) -> Listing {
        Listing::OnRequest(Symbol::Scale { stops: context.scales[marks.scale].stops.clone(), square: false }.into())
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
