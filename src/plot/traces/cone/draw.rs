//! Cones as one mesh. They are round in the world, whatever the scene's aspect.

use glam::DVec3;

use super::resolve::Cones;
use crate::figure::SceneId;
use crate::graphics::raster3d::{Paint, Per};
use crate::plot::page::Page;
use crate::plot::subplots::scene3d::SceneMarks;
use crate::plot::subplots::scene3d::mesh::{Mesh, Normals};
use crate::plot::subplots::scene3d::primitive::Primitive;
use crate::plot::subplots::scene3d::view::{Bounds, View};
use crate::plot::traces::shared::meshes::vectors::{SIDES, across, greatest, ring};

/// The radius of a cone's base, as a share of its length.
const RADIUS: f64 = 0.25;

impl SceneMarks for Cones {
    fn scene(&self) -> SceneId {
        self.field.scene
    }

    /// With room for the longest cone on every side.
    fn bounds(&self) -> Bounds {
        let Bounds { low, high } = Bounds::of(self.field.points.iter().copied());
        let reach = self.behind.max(1.0 - self.behind) * self.factor * self.field.longest;
        let reach = if reach.is_finite() { reach } else { 0.0 };
        Bounds { low: low - reach, high: high + reach }
    }

    fn primitives(&self, opacity: f64, view: &View, page: &Page<'_>) -> Vec<Primitive> {
        let (field, scales) = (&self.field, &page.plot.scales);
        let (ramp, stretch) = (field.coloring.ramp(opacity, scales), view.model.transform_vector3(DVec3::ONE));
        // Plotly colours by the lengths among the scaled values, though its colour bar shows those that were given.
        let scale = if page.plot.keeps_oddities { view.scale } else { DVec3::ONE };
        let unit = field.longest / greatest(field.vectors.iter().map(|vector| (*vector * scale).length()));
        let (mut positions, mut normals, mut colors, mut triangles) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (&point, &vector) in field.points.iter().zip(&field.vectors) {
            let whole = vector * self.factor;
            let (axis, length) = (whole * stretch).normalize_and_length();
            if !(view.bounds.contains(point) && length > 0.0) {
                continue;
            }
            let (base, spokes, first) = (point - whole * self.behind, ring(axis, across(axis)), positions.len());
            let rim = spokes.map(|spoke| base + spoke * (RADIUS * length) / stretch);
            let outwards = spokes.map(|spoke| (spoke + axis * RADIUS).as_vec3());
            // The tip and the rim of the mantle, and then the base, which shares no normal with them.
            positions.extend([[base + whole; SIDES], rim, rim].as_flattened());
            normals.extend([outwards, outwards, [-axis.as_vec3(); SIDES]].as_flattened());
            positions.push(base);
            normals.push(-axis.as_vec3());
            for side in (0..SIDES).rev() {
                let vertex = |ring: usize, side: usize| (first + ring * SIDES + side % SIDES) as u32;
                triangles.push([vertex(0, side + 1), vertex(1, side), vertex(1, side + 1)]);
                triangles.push([vertex(3, 0), vertex(2, side + 1), vertex(2, side)]);
            }
            colors.resize(
                positions.len(),
                ramp.color(field.coloring.share((vector * scale).length() * unit, scales) as f32),
            );
        }
        vec![Primitive::Mesh(Mesh {
            positions: positions.into(),
            triangles: triangles.into(),
            normals: Normals::Given(normals),
            paint: Paint::Colors(Per::Vertex(colors)),
            is_translucent: opacity < 1.0,
            lighting: field.lighting,
            contours: Vec::new(),
        })]
    }
}
