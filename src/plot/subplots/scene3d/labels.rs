//! The tick labels and the titles of a scene's axes. They keep their size at any distance.

use glam::DVec3;

use super::axes;
use super::cube::Cube;
use super::resolve::Scene;
use super::view::View;
use crate::base::geometry::{Affine, Vec2, rotation};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, TextStyle, Typesetter};
use crate::plot::axis::layout::Tick;
use crate::plot::axis::resolve::{Axis, AxisKind};

/// From an axis to the middles of its tick labels, and from those to the middle of its title.
const TICK_PAD: f64 = 18.0;
const TITLE_PAD: f64 = 30.0;

/// A title of more characters runs along its axis.
pub(super) const LONGEST_LEVEL_TITLE: usize = 4;

/// The one size of tick labels that Plotly draws as given. It scales any other by its ratio to this.
const USUAL_SIZE: f64 = 12.0;

/// The ticks and the text of a scene's axes.
#[derive(Default)]
pub(super) struct AxisText {
    pub ticks: [Vec<Tick>; 3],
    pub labels: Vec<Label>,
    pub titles: Vec<Label>,
    /// Whether fit has cut a category's name or a title short, or left it out.
    pub has_losses: bool,
}

pub(super) fn tick_size(tick: &Tick, font: &TextStyle) -> f64 {
    tick.words.size * font.size * font.size / USUAL_SIZE
}

/// The font size with which tick labels come out in this one.
pub(super) fn size_to_give(size: f64) -> f64 {
    (size * USUAL_SIZE).sqrt()
}

/// Plotly sets no formulas in a scene.
pub(super) fn plain(style: &TextStyle) -> TextStyle {
    style.clone().without_tex()
}

/// Text whose ink has its middle on the origin. Its lines start below each other.
pub(crate) fn centered(markup: &str, style: &TextStyle, text: &Typesetter<'_>) -> Option<Label> {
    let block = text.set(markup, &plain(style));
    let transform = Affine::translate(-block.ink(Align::Start)?.center().to_vec2());
    Some(Label { block, align: Align::Start, transform })
}

/// The turn that lays text along `direction`, and never upside down.
pub(super) fn reading(direction: Vec2) -> Affine {
    let Vec2 { x, y } = direction / direction.length();
    match x {
        _ if x.is_nan() => Affine::IDENTITY,
        _ if x.abs() < 1e-9 => rotation(-90.0),
        _ => Affine::new([x, y, -y, x, 0.0, 0.0].map(|part| part * x.signum())),
    }
}

/// On the canvas, the way that `direction` points from a point of the world.
fn heading(point: DVec3, direction: DVec3, view: &View) -> Vec2 {
    let [from, to] = [point, point + direction * 1e-4].map(|end| view.flatten(view.to_clip(end)).point);
    to - from
}

/// What a tick says. A date is on one line.
pub(super) fn words(tick: &Tick, axis: &Axis) -> String {
    if axis.kind == AxisKind::Date { tick.words.text.replace("<br>", " ") } else { tick.words.text.clone() }
}

/// As Plotly places them.
pub(super) fn axis_text(scene: &Scene, view: &View, cube: &Cube, text: &Typesetter<'_>) -> AxisText {
    let ticks = [0, 1, 2].map(|dimension| axes::ticks(scene, dimension, axes::steps(dimension, view, cube)));
    let (mut labels, mut titles) = (Vec::new(), Vec::new());
    let place = |markup: &str, style: &TextStyle, at: DVec3, turn: Affine| {
        let (label, at) = centered(markup, style, text).zip(view.project_world(at))?;
        Some(Label { transform: Affine::translate(at.point.to_vec2()) * turn * label.transform, ..label })
    };
    for (dimension, axis) in scene.axes.iter().enumerate() {
        let edge = cube.edges[dimension];
        let mut row = edge.middle;
        if axis.style.marks.is_some() {
            row += axes::mark_reach(edge, scene, view);
        }
        if let Some(style) = &axis.style.labels {
            row += edge.outwards * (TICK_PAD * view.pixel());
            for tick in &ticks[dimension] {
                let at = row + axes::along(dimension, tick.value, view);
                let turn = match style.has_fixed_angle {
                    true => rotation(style.angles[0]),
                    false => reading(heading(at, edge.outwards, view)),
                };
                let size = tick_size(tick, &style.font);
                labels.extend(place(&words(tick, axis), &TextStyle { size, ..style.font.clone() }, at, turn));
            }
        }
        if let Some(title) = &axis.style.title {
            let at = row + edge.outwards * (TITLE_PAD * view.pixel());
            let is_long = title.text.encode_utf16().count() > LONGEST_LEVEL_TITLE;
            let turn = if is_long { reading(heading(at, DVec3::AXES[dimension], view)) } else { Affine::IDENTITY };
            titles.extend(place(&title.text, &title.font, at, turn));
        }
    }
    AxisText { ticks, labels, titles, has_losses: false }
}
