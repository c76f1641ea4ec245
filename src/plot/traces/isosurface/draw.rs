//! Hands an isosurface or a volume to its scene.

use super::resolve::Isosurface;
use crate::figure::SceneId;
use crate::plot::page::Page;
use crate::plot::subplots::scene3d::SceneMarks;
use crate::plot::subplots::scene3d::mesh::{Mesh, Normals};
use crate::plot::subplots::scene3d::primitive::Primitive;
use crate::plot::subplots::scene3d::view::{Bounds, View};

impl SceneMarks for Isosurface {
    fn scene(&self) -> SceneId {
        self.scene
    }

    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn primitives(&self, opacity: f64, _: &View, page: &Page<'_>) -> Vec<Primitive> {
        vec![Primitive::Mesh(Mesh {
            positions: self.shape.positions.clone(),
            triangles: self.shape.triangles.clone(),
            normals: Normals::Flat,
            paint: self.coloring.paint(&self.shape.values, opacity, &page.plot.scales),
            is_translucent: self.is_volume || opacity < 1.0,
            lighting: self.lighting,
            contours: Vec::new(),
        })]
    }
}
