//! Isosurfaces and volumes: values on a grid in a 3D scene, as the surfaces on which they are equal.

mod draw;
mod extract;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Isosurface;

use super::contract::prelude::*;
use super::shared::meshes::{self, swatch};

impl TraceType for figure::Isosurface {
    type Marks = Isosurface;
    const DRAW_ORDER: u8 = 0;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Isosurface>> {
        subplots.scenes.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Isosurface>> {
        resolve::resolve(&self.field, false, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Isosurface>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &Isosurface, context: &DataContext<'_>) -> Listing {
        swatch::sampled(swatch::triangles(), &marks.coloring, context)
    }

    fn audit(&self, marks: &Isosurface, audit: &Audit<'_>) -> bool {
        self::audit(&self.field, marks, audit)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}

impl TraceType for figure::Volume {
    type Marks = Isosurface;
    const DRAW_ORDER: u8 = 0;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Isosurface>> {
        subplots.scenes.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Isosurface>> {
        let Some(mut marks) = resolve::resolve(&self.field, true, slot, context)? else { return Ok(None) };
        (marks.coloring.opacities, marks.coloring.fades_twice) = (self.opacityscale.clone(), true);
        Ok(Some(marks))
    }

    fn cross_trace(_: &mut [Trace<Isosurface>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(marks: &Isosurface, context: &DataContext<'_>) -> Listing {
        swatch::graded(swatch::triangles(), &marks.coloring, context)
    }

    fn audit(&self, marks: &Isosurface, audit: &Audit<'_>) -> bool {
        self::audit(&self.field, marks, audit)
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}

fn audit(given: &figure::ScalarField, marks: &Isosurface, audit: &Audit<'_>) -> bool {
    meshes::audit(marks.scene, given.columns(), &[("value", given.value.as_ref())], audit);
    !marks.shape.triangles.is_empty()
}
