//! Tubes that follow a field of vectors, in a 3D scene.

mod draw;
mod flow;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Tubes;

use super::contract::prelude::*;
use super::shared::meshes::{self, swatch};

impl TraceType for figure::Streamtube {
    type Marks = Tubes;
    const DRAW_ORDER: u8 = 0;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Tubes>> {
        subplots.scenes.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Tubes>> {
        Ok(resolve::resolve(self, slot, context))
    }

    fn cross_trace(traces: &mut [Trace<Tubes>], context: &mut DataContext<'_>) -> Result<()> {
        traces.iter_mut().filter(|trace| trace.is_drawn()).try_for_each(|it| it.marks.follow(it.slot, context))
    }

    fn legend_entry(marks: &Tubes, context: &DataContext<'_>) -> Listing {
        swatch::sampled(swatch::rods(false), &marks.field.coloring, context)
    }

    fn audit(&self, marks: &Tubes, audit: &Audit<'_>) -> bool {
        meshes::audit(marks.field.scene, self.field.columns(), &self.field.components(), audit);
        let figure::StreamStarts { x, y, z } = &self.starts;
        audit.lengths(&[("starts.x", x.as_ref()), ("starts.y", y.as_ref()), ("starts.z", z.as_ref())]);
        !marks.streams.lines.is_empty()
    }

    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self::default();
        trace.field.map.colorscale = Some(crate::plot::theme::visible_scale(style));
        Some(trace)
    }
}
