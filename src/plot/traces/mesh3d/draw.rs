//! Hands a mesh to its scene.

use super::resolve::{Colors, MISSING, Mesh3d};
use crate::figure::SceneId;
use crate::graphics::raster3d::{Paint, Per, rgba};
use crate::plot::page::Page;
use crate::plot::subplots::scene3d::SceneMarks;
use crate::plot::subplots::scene3d::mesh::{Mesh, Normals};
use crate::plot::subplots::scene3d::primitive::Primitive;
use crate::plot::subplots::scene3d::view::{Bounds, View};

impl SceneMarks for Mesh3d {
    fn scene(&self) -> SceneId {
        self.scene
    }

    fn bounds(&self) -> Bounds {
        Bounds::of(self.points.iter().copied())
    }

    fn primitives(&self, opacity: f64, _: &View, page: &Page<'_>) -> Vec<Primitive> {
        let scales = &page.plot.scales;
        let count = |per_face| if per_face { self.triangles.len() } else { self.points.len() };
        // The alpha of a colour scale lets only the ground through, and not the mesh's far side.
        let (paint, has_alpha) = match &self.colors {
            Colors::One(color) => (Paint::Solid(rgba(color.faded(opacity))), !color.is_opaque()),
            Colors::Given { colors, per_face } => {
                let given = colors.iter().chain(std::iter::repeat(&MISSING)).take(count(*per_face));
                let each = given.clone().map(|color| rgba(color.faded(opacity))).collect();
                let paint = Paint::Colors(if *per_face { Per::Face(each) } else { Per::Vertex(each) });
                (paint, given.into_iter().any(|color| !color.is_opaque()))
            }
            Colors::Scale { coloring, values, per_face } => {
                let (ramp, values) =
                    (coloring.ramp(opacity, scales), values.iter().chain(std::iter::repeat(&f64::NAN)));
                let shares = values.take(count(*per_face)).map(|value| coloring.share(*value, scales) as f32);
                match per_face {
                    true => (Paint::Colors(Per::Face(shares.map(|share| ramp.color(share)).collect())), false),
                    false => (Paint::Ramp(shares.collect(), ramp), false),
                }
            }
        };
        vec![Primitive::Mesh(Mesh {
            positions: self.points.clone(),
            triangles: self.triangles.clone(),
            normals: if self.is_flat { Normals::Flat } else { Normals::Smooth },
            paint,
            is_translucent: has_alpha || opacity < 1.0,
            lighting: self.lighting,
            contours: Vec::new(),
        })]
    }
}
