//! Meshes of triangles, in a 3D scene.

mod draw;
mod hull;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::{Colors, Mesh3d};

use super::contract::prelude::*;
use super::shared::meshes::{self, swatch};

impl TraceType for figure::Mesh3d {
    type Marks = Mesh3d;
    const DRAW_ORDER: u8 = 0;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Mesh3d>> {
        subplots.scenes.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Mesh3d>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(traces: &mut [Trace<Mesh3d>], context: &mut DataContext<'_>) -> Result<()> {
        traces.iter_mut().filter(|trace| trace.is_drawn()).try_for_each(|it| it.marks.join(it.slot, context))
    }

    fn legend_entry(marks: &Mesh3d, context: &DataContext<'_>) -> Listing {
        match &marks.colors {
            Colors::Scale { coloring, .. } => swatch::sampled(swatch::triangles(), coloring, context),
            Colors::Given { colors, .. } => {
                let color = |index: usize| *colors.get(index).or(colors.first()).unwrap_or(&resolve::MISSING);
                swatch::in_colors(swatch::triangles(), [0, 1, 2].map(color))
            }
            Colors::One(color) => swatch::in_colors(swatch::triangles(), [*color; 3]),
        }
    }

    fn audit(&self, marks: &Mesh3d, audit: &Audit<'_>) -> bool {
        meshes::audit(marks.scene, self.columns(), &[], audit);
        audit.numbers(("intensity", self.intensity.as_ref()));
        let (name, count, per_face) = match &marks.colors {
            Colors::Scale { values, per_face, .. } => ("intensity", values.len(), *per_face),
            Colors::Given { colors, per_face: true } => ("facecolor", colors.len(), true),
            Colors::Given { colors, per_face: false } => ("vertexcolor", colors.len(), false),
            Colors::One(_) => ("color", usize::MAX, false),
        };
        let (needed, what) =
            if per_face { (marks.triangles.len(), "triangles") } else { (marks.points.len(), "vertices") };
        if count < needed {
            audit.warn(
                name,
                format!("it has {count} values for {needed} {what}; the others have no colour of their own"),
            );
        }
        marks.triangles.iter().any(|triangle| triangle.iter().all(|it| marks.points[*it as usize].is_finite()))
    }

    fn theme(_: &Style) -> Option<Self> {
        None
    }
}
