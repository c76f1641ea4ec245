//! Fields of vectors, drawn as arrows.

mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Quiver;

use super::audit::column;
use super::contract::prelude::*;
use crate::figure::{Data, Dimension};
use crate::plot::components::legend::resolve::Swatch;

impl TraceType for figure::Quiver {
    type Marks = Quiver;
    const DRAW_ORDER: u8 = 2;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Quiver>> {
        subplots.cartesian.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Quiver>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Quiver>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &Quiver, _: &DataContext<'_>) -> Listing {
        Listing::Series {
            swatch: Swatch { line: Some(marks.stroke(marks.color, marks.width)), ..Swatch::default() },
            stacked: false,
        }
    }

    fn audit(&self, quiver: &Quiver, audit: &Audit<'_>) -> bool {
        let (u, v) = (("u", self.u.as_ref()), ("v", self.v.as_ref()));
        audit.lengths(&[column(&self.at, Dimension::X), column(&self.at, Dimension::Y), u, v]);
        Dimension::BOTH.into_iter().for_each(|dimension| audit.along(&self.at, dimension));
        audit.numbers(u);
        audit.numbers(v);
        if [u.1, v.1].into_iter().flatten().all(Data::is_empty) {
            audit.warn("u", "arrows need `u` and `v`, so none is drawn");
        }
        quiver.field.arrows.iter().any(|arrow| arrow.at.is_finite())
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
