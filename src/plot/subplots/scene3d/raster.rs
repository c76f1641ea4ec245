//! Hands a scene's primitives to the depth buffer, which paints them once an output knows its resolution.

use std::sync::Arc;

use glam::DVec3;

use super::primitive::{Lines, Primitive, Sprite};
use super::view::View;
use crate::graphics::raster3d::{self, Layer, Shapes, World, rgba};
use crate::graphics::scene::Deferred;
use crate::plot::page::Page;

/// Plotly brings contours this much nearer, in clip space.
const CONTOUR_LIFT: f64 = 1e-4;

pub(super) fn draw(primitives: &[Primitive], view: &View, page: &Page<'_>) {
    // Plotly lays translucent triangles over each other in the order of the data, so a far one can veil a near one.
    let world = World { sorts_translucent: !page.plot.keeps_oddities, ..world(primitives, view) };
    page.canvas.draw(Deferred { rect: view.rect, source: Arc::new(world) });
}

/// Whether an opaque mesh hides each point.
pub(super) fn hides(primitives: &[Primitive], view: &View, points: &[DVec3]) -> Vec<bool> {
    let mut world = world(primitives, view);
    world.layers.retain(|layer| matches!(layer.shapes, Shapes::Mesh(_)) && !layer.is_translucent);
    world.hides(&points.iter().map(|point| view.to_world(*point).as_vec3()).collect::<Vec<_>>())
}

fn world(primitives: &[Primitive], view: &View) -> World {
    let mut layers = Vec::new();
    for primitive in primitives {
        match primitive {
            Primitive::Mesh(mesh) => {
                let is_translucent = mesh.is_translucent;
                layers.push(Layer { shapes: Shapes::Mesh(Box::new(mesh.in_world(view))), is_translucent });
                layers.extend(mesh.contours.iter().map(|it| Layer { is_translucent, ..lines(it, view) }));
            }
            Primitive::Lines(given) => layers.push(lines(given, view)),
            Primitive::Sprites(given) => layers.push(sprites(given, view)),
            Primitive::Labels(_) => {}
        }
    }
    World { size: view.rect.size(), camera: view.projection * view.view, layers, sorts_translucent: false }
}

fn lines(Lines { width, is_contour, segments }: &Lines, view: &View) -> Layer {
    let lift = if *is_contour { CONTOUR_LIFT } else { 0.0 };
    let is_translucent = segments.iter().flat_map(|segment| segment.colors).any(|color| !color.is_opaque());
    let segments =
        segments.iter().map(|it| [0, 1].map(|end| (view.to_world(it.ends[end]).as_vec3(), rgba(it.colors[end]))));
    Layer {
        shapes: Shapes::Lines(raster3d::Lines { width: *width, lift, segments: segments.collect() }),
        is_translucent,
    }
}

fn sprites(all: &[Sprite], view: &View) -> Layer {
    let seen = all.iter().filter(|sprite| !sprite.color.is_invisible());
    let is_translucent = seen.clone().any(|sprite| !sprite.color.is_opaque());
    let sprites = seen.map(|sprite| raster3d::Sprite {
        at: view.to_world(sprite.at).as_vec3(),
        outline: Arc::clone(&sprite.outline),
        transform: sprite.transform,
        color: rgba(sprite.color),
    });
    Layer { shapes: Shapes::Sprites(sprites.collect()), is_translucent }
}
