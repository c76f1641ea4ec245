//! A field of vectors as cones, in a 3D scene.

mod draw;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Cones;

use super::contract::prelude::*;
use super::shared::meshes::{self, swatch};

impl TraceType for figure::Cone {
    type Marks = Cones;
    const DRAW_ORDER: u8 = 0;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Cones>> {
        subplots.scenes.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Cones>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(traces: &mut [Trace<Cones>], context: &mut DataContext<'_>) -> Result<()> {
        traces.iter_mut().for_each(|trace| trace.marks.size(context));
        Ok(())
    }

    fn legend_entry(marks: &Cones, context: &DataContext<'_>) -> Listing {
        swatch::sampled(swatch::rods(true), &marks.field.coloring, context)
    }

    fn audit(&self, marks: &Cones, audit: &Audit<'_>) -> bool {
        let field = &marks.field;
        meshes::audit(field.scene, self.field.columns(), &self.field.components(), audit);
        field.points.iter().zip(&field.vectors).any(|(point, vector)| point.is_finite() && vector.length().is_normal())
    }

    fn theme(style: &Style) -> Option<Self> {
        let mut trace = Self::default();
        trace.field.map.colorscale = Some(crate::plot::theme::visible_scale(style));
        Some(trace)
    }
}
