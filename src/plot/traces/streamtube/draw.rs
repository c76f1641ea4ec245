//! Tubes as one mesh. They are round in the world, whatever the scene's aspect.

use glam::DVec3;

use super::resolve::Tubes;
use crate::figure::SceneId;
use crate::plot::page::Page;
use crate::plot::subplots::scene3d::SceneMarks;
use crate::plot::subplots::scene3d::mesh::{Mesh, Normals};
use crate::plot::subplots::scene3d::primitive::Primitive;
use crate::plot::subplots::scene3d::view::{Bounds, View};
use crate::plot::traces::shared::meshes::vectors::{SIDES, across, greatest, ring};

impl SceneMarks for Tubes {
    fn scene(&self) -> SceneId {
        self.field.scene
    }

    fn bounds(&self) -> Bounds {
        self.streams.bounds.unwrap_or(Bounds::EMPTY)
    }

    fn primitives(&self, opacity: f64, view: &View, page: &Page<'_>) -> Vec<Primitive> {
        let (field, lines, (radius, swelling)) = (&self.field, &self.streams.lines, self.streams.radius);
        let (stretch, fastest) = (view.stretch(), greatest(lines.iter().flatten().map(|it| it.velocity.length())));
        // Plotly gives the fastest place in any tube the colour of the field's longest vector.
        let speed = |velocity: DVec3| match page.plot.keeps_oddities {
            true => velocity.length() / fastest * field.longest,
            false => (velocity / view.scale).length(),
        };
        let (mut positions, mut normals, mut values, mut triangles) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for line in lines {
            let (mut spoke, mut reach_before) = (DVec3::ZERO, 0.0);
            for (index, station) in line.iter().enumerate() {
                let (axis, length) = (station.velocity.normalize() * stretch).normalize_and_length();
                // Each ring is turned as little as may be from the one before, so that the tube is not twisted.
                spoke = spoke.reject_from_normalized(axis).try_normalize().unwrap_or_else(|| across(axis));
                let (spokes, reach) = (ring(axis, spoke), length * (radius + swelling * station.divergence));
                let first = positions.len();
                positions.extend(spokes.map(|spoke| (station.at + spoke * reach / stretch) / view.scale));
                normals.extend(spokes.map(|spoke| spoke.as_vec3()));
                values.resize(positions.len(), speed(station.velocity));
                // A tube is open where it has no thickness, and not drawn to a point.
                let is_thick = std::mem::replace(&mut reach_before, reach) > 0.0 && reach > 0.0;
                if is_thick && view.bounds.contains(station.at.midpoint(line[index - 1].at) / view.scale) {
                    for side in (0..SIDES).rev() {
                        let [here, next] = [side, (side + 1) % SIDES].map(|side| (first + side) as u32);
                        triangles.extend([
                            [next - SIDES as u32, next, here],
                            [here, here - SIDES as u32, next - SIDES as u32],
                        ]);
                    }
                }
            }
        }
        vec![Primitive::Mesh(Mesh {
            positions: positions.into(),
            triangles: triangles.into(),
            normals: Normals::Given(normals),
            paint: field.coloring.paint(&values, opacity, &page.plot.scales),
            is_translucent: opacity < 1.0,
            lighting: field.lighting,
            contours: Vec::new(),
        })]
    }
}
