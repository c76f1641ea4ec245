//! Contours on a carpet.

mod draw;
mod resolve;

use resolve::ContourCarpet;

use super::contour;
use super::contract::prelude::*;

impl TraceType for figure::ContourCarpet {
    type Marks = ContourCarpet;
    const DRAW_ORDER: u8 = 14;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<ContourCarpet>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<ContourCarpet>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<ContourCarpet>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &ContourCarpet, context: &DataContext<'_>) -> Listing {
        marks.set.legend_entry(context)
    }

    fn audit(&self, _: &ContourCarpet, audit: &Audit<'_>) -> bool {
        let z = ("z", self.z.as_ref());
        audit.numbers(z);
        if self.z.as_ref().is_some_and(|z| z.rows().is_none()) {
            audit.lengths(&[("a", self.a.as_ref()), ("b", self.b.as_ref()), z]);
        }
        true
    }

    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self { style: contour::themed(style), ..Self::default() };
        trace.map.colorscale = Some(crate::plot::theme::visible_scale(style));
        Some(trace)
    }
}
