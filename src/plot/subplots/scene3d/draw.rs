//! Draws one scene.

use super::cube::Cube;
use super::primitive::{PlacedLabel, Primitive, as_shown};
use super::resolve::Scene;
use super::view::View;
use super::{SceneMarks, axes, labels, raster, vector};
use crate::graphics::scene::{Clip, Rectangle};
use crate::plot::components::overlay::draw::annotation;
use crate::plot::label_index::Depth;
use crate::plot::page::Page;
use crate::plot::trace::Trace;

pub(super) fn scene(scene: &Scene, traces: &[&Trace<dyn SceneMarks>], page: &Page<'_>) {
    let rect = page.frame.area(scene.domain);
    if rect.size().min_side() < 1.0 {
        return;
    }
    let mut view = View::new(scene, scene.camera, scene.aspect, rect);
    let cube = Cube::new(&view);
    let ticks = [0, 1, 2].map(|dimension| axes::ticks(scene, dimension, axes::steps(dimension, &view, &cube)));
    let labels = labels::place(scene, &ticks, &view, &cube, page.text);
    view.far_walls = [0, 1, 2].map(|it| scene.ranges[it][usize::from(cube.walls[it] > 0.0)]);
    view.ticks = ticks.map(|ticks| ticks.iter().map(|tick| tick.value).collect());
    page.canvas.clipped(Clip::Rect(rect), || {
        page.canvas.draw(Rectangle::new(rect).fill(as_shown(scene.background, page)));
        axes::draw(scene, &view, &cube, page);
        labels.into_iter().for_each(|label| page.canvas.draw(label));
        if page.depth == Depth::Whole {
            marks(traces.iter().flat_map(|it| it.marks.primitives(it.opacity, &view, page)).collect(), &view, page);
        }
    });
    for (point, note) in &scene.annotations {
        if let Some(at) = view.project(*point) {
            annotation::draw_at(note, at.point, page);
        }
    }
}

fn marks(mut primitives: Vec<Primitive>, view: &View, page: &Page<'_>) {
    if !primitives.iter().any(|primitive| matches!(primitive, Primitive::Mesh(_))) {
        return vector::draw(&primitives, view, page);
    }
    let mut labels: Vec<PlacedLabel> = Vec::new();
    for primitive in &mut primitives {
        match primitive {
            Primitive::Labels(own) => labels.append(own),
            Primitive::Sprites(sprites) => {
                let faces = std::mem::take(sprites).into_iter();
                *sprites = faces.flat_map(|face| [face.ring(), Some(face)].into_iter().rev().flatten()).collect();
            }
            Primitive::Mesh(_) | Primitive::Lines(_) => {}
        }
    }
    raster::draw(&primitives, view, page);
    if !labels.is_empty() {
        let hidden = raster::hides(&primitives, view, &labels.iter().map(|label| label.at).collect::<Vec<_>>());
        let seen = labels.into_iter().zip(hidden).filter(|(_, is_hidden)| !is_hidden).map(|(label, _)| label);
        vector::draw(&[Primitive::Labels(seen.collect())], view, page);
    }
}
