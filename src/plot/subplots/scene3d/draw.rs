//! Draws one scene.

use super::cube::Cube;
use super::labels::AxisText;
use super::primitive::{PlacedLabel, Primitive, Sprite, as_shown};
use super::resolve::Scene;
use super::view::View;
use super::{SceneMarks, axes, fitted, labels, raster, vector};
use crate::base::warning::{Warning, WarningKind};
use crate::graphics::scene::{Clip, Rectangle};
use crate::plot::components::overlay::draw::annotation;
use crate::plot::label_index::{Depth, Part};
use crate::plot::page::Page;
use crate::plot::trace::Trace;

pub(super) fn scene(scene: &Scene, traces: &[&Trace<dyn SceneMarks>], page: &Page<'_>) {
    let rect = page.frame.area(scene.domain);
    if rect.size().min_side() < 1.0 {
        return;
    }
    let mut view = View::new(scene, scene.camera, scene.aspect, rect);
    let cube = Cube::new(&view);
    if (0..3).all(|dimension| view.polygon(&cube.wall(dimension)).is_empty()) {
        let message = "it sees nothing of the scene; turn it towards the origin, from an `eye` a few units away";
        page.warnings.push(Warning::new(WarningKind::Data, message).with_key(format!("layout.{}.camera", scene.id)));
    }
    let AxisText { ticks, labels, titles, .. } = axis_text(scene, &view, &cube, page);
    view.far_walls = [0, 1, 2].map(|it| scene.ranges[it][usize::from(cube.walls[it] > 0.0)]);
    view.ticks = ticks.map(|ticks| ticks.iter().map(|tick| tick.value).collect());
    let mut on_top = Vec::new();
    page.canvas.clipped(Clip::Rect(rect), || {
        page.canvas.draw(Rectangle::new(rect).fill(as_shown(scene.background, page)));
        axes::draw(scene, &view, &cube, page);
        for (is_title, labels) in [(false, labels), (true, titles)] {
            page.labelling(Part::Scene { id: scene.id, is_title }, || {
                labels.into_iter().for_each(|it| page.canvas.draw(it))
            });
        }
        if page.depth == Depth::Whole {
            let primitives = traces.iter().flat_map(|it| it.marks.primitives(it.opacity, &view, page));
            on_top = marks(primitives.collect(), &view, page);
        }
    });
    vector::draw(&[Primitive::Labels(on_top)], &view, page);
    for (point, note) in &scene.annotations {
        if let Some(at) = view.project(*point) {
            annotation::draw_at(note, at.point, page);
        }
    }
}

fn axis_text(scene: &Scene, view: &View, cube: &Cube, page: &Page<'_>) -> AxisText {
    if page.plot.keeps_oddities {
        return labels::axis_text(scene, view, cube, page.text);
    }
    let mut all = fitted::axis_text(scene, view, cube, page.text);
    for labels in [&mut all.labels, &mut all.titles] {
        let count = labels.len();
        labels.retain(|label| view.rect.contains_rect(label.bounds()));
        all.has_losses |= labels.len() < count;
    }
    if all.has_losses {
        let message = "some text of its axes is cut short or left out, for want of room; enlarge the chart";
        page.warnings.push(Warning::new(WarningKind::Fit, message).with_key(format!("layout.{}", scene.id)));
    }
    all
}

/// Returns the labels that a fitted figure has on top of all marks, and uncut by the scene's edge.
fn marks(mut primitives: Vec<Primitive>, view: &View, page: &Page<'_>) -> Vec<PlacedLabel> {
    let has_mesh = primitives.iter().any(|primitive| matches!(primitive, Primitive::Mesh(_)));
    let mut labels = Vec::new();
    for primitive in &mut primitives {
        match primitive {
            Primitive::Labels(own) if has_mesh || !page.plot.keeps_oddities => labels.append(own),
            Primitive::Sprites(sprites) if has_mesh => {
                let with_ring = |face: Sprite| {
                    let ring = face.ring();
                    [Some(face).filter(|face| !face.color.is_invisible()), ring].into_iter().flatten()
                };
                *sprites = std::mem::take(sprites).into_iter().flat_map(with_ring).collect();
            }
            _ => {}
        }
    }
    if has_mesh {
        raster::draw(&primitives, view, page);
    } else {
        vector::draw(&primitives, view, page);
    }
    if has_mesh && !labels.is_empty() {
        let hidden = raster::hides(&primitives, view, &labels.iter().map(|label| label.at).collect::<Vec<_>>());
        labels = labels.into_iter().zip(hidden).filter(|(_, is_hidden)| !is_hidden).map(|(label, _)| label).collect();
    }
    if page.plot.keeps_oddities {
        vector::draw(&[Primitive::Labels(std::mem::take(&mut labels))], view, page);
    }
    labels
}
