//! A scene in a fitted figure. Plotly sets an axis's text at fixed distances, where it overlaps and is cut off. Here tick
//! labels are level and apart, titles stand clear of them, and the camera can step back until all is in the picture.

use glam::DVec3;

use super::axes;
use super::cube::Cube;
use super::labels::{self, AxisText, LONGEST_LEVEL_TITLE};
use super::resolve::Scene;
use super::view::{Camera, View};
use crate::base::geometry::{Affine, Point, Rect, Vec2, rotation};
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, TextStyle, Typesetter};
use crate::plot::axis::layout::Tick;
use crate::plot::axis::resolve::AxisKind;
use crate::plot::axis::resolve::ticks::TickRule;

/// In pixels: between an axis and its labels, between those and its title, and between any two labels.
const TICK_GAP: f64 = 5.0;
const TITLE_GAP: f64 = 6.0;
const LABEL_GAP: f64 = 2.0;

/// Automatic ticks are at least this many pixels apart, within these counts of steps.
const TICK_PITCH: f64 = 24.0;
const FEWEST_STEPS: f64 = 5.5;
const MOST_STEPS: f64 = 9.0;

const SMALLEST_TEXT: f64 = 8.0;

/// An axis that looks shorter than this many pixels is seen end on, and has no text.
const SHORTEST_AXIS: f64 = 20.0;

/// The share of the scene's width that a tick label may take.
const NAME_SHARE: f64 = 0.22;

/// Of more categories than this, only some are named.
const MOST_NAMES: f64 = 40.0;

/// A camera that the figure sets so near that the box looks this many times the picture's size is a close-up.
const CLOSE_UP: f64 = 1.6;

const MOST_FRAMING_ROUNDS: usize = 16;

/// An axis's edge on the canvas.
struct Side {
    ends: [Point; 2],
    /// At right angles to it, away from the box.
    normal: Vec2,
}

pub(super) fn axis_text(scene: &Scene, view: &View, cube: &Cube, text: &Typesetter<'_>) -> AxisText {
    let (mut all, mut titles) = (AxisText::default(), Vec::new());
    // Where two axes meet, the label of the earlier stays.
    for dimension in [2, 0, 1] {
        let axis = &scene.axes[dimension];
        let has_names = axis.kind == AxisKind::Category;
        let side = Side::new(dimension, view, cube);
        let room = side.as_ref().map_or(0.0, |side| (side.ends[1] - side.ends[0]).length() / TICK_PITCH);
        let mut steps = if has_names { MOST_NAMES } else { room.clamp(FEWEST_STEPS, MOST_STEPS) };
        all.ticks[dimension] = axes::ticks(scene, dimension, steps);
        let Some(side) = side else { continue };
        let row = |ticks: &[Tick]| tick_labels(scene, dimension, ticks, &side, view, cube, text);
        let (mut labels, mut is_cut) = row(&all.ticks[dimension]);
        let has_round_steps = !has_names && matches!(axis.ticks.major, TickRule::Automatic { most: None });
        while has_round_steps && !are_apart(&labels, 1) && steps > 2.0 {
            steps *= 0.7;
            let fewer = axes::ticks(scene, dimension, steps);
            if fewer.len() >= 2 {
                (labels, is_cut) = row(&fewer);
                all.ticks[dimension] = fewer;
            }
        }
        let stride = (1..labels.len()).find(|stride| are_apart(&labels, *stride)).unwrap_or(labels.len().max(1));
        let mut labels: Vec<Label> = labels.into_iter().step_by(stride).collect();
        labels.retain(|label| !all.labels.iter().any(|earlier| collide(earlier, label)));
        all.has_losses |= is_cut || (has_names && axis.style.labels.is_some() && labels.len() < axis.category_count());
        if let Some(title) = &axis.style.title {
            let length = (side.ends[1] - side.ends[0]).length();
            let font = labels::plain(&title.font);
            // It may overhang its axis, rather than have a word broken.
            let word = (text.longest_word(&title.text, &font) + 1.0).min(view.rect.size().min_side() / 2.0);
            let words = text.clamp(&title.text, &font, length.max(word).max(4.0 * font.size), 2);
            all.has_losses |= words.contains('…') && !title.text.contains('…');
            titles.extend(side.title(&words, &title.font, &labels, text));
        }
        all.labels.extend(labels);
    }
    for title in titles {
        match all.labels.iter().chain(&all.titles).any(|earlier| collide(earlier, &title)) {
            true => all.has_losses = true,
            false => all.titles.push(title),
        }
    }
    all
}

/// With whether any is cut short.
fn tick_labels(
    scene: &Scene,
    dimension: usize,
    ticks: &[Tick],
    side: &Side,
    view: &View,
    cube: &Cube,
    text: &Typesetter<'_>,
) -> (Vec<Label>, bool) {
    let (axis, edge, mut is_cut) = (&scene.axes[dimension], cube.edges[dimension], false);
    let Some(style) = &axis.style.labels else { return (Vec::new(), false) };
    let row = edge.middle + if axis.style.marks.is_some() { axes::mark_reach(edge, scene, view) } else { DVec3::ZERO };
    let turn = if style.has_fixed_angle { rotation(style.angles[0]) } else { Affine::IDENTITY };
    let place = |tick: &Tick| {
        let size = labels::tick_size(tick, &style.font).max(SMALLEST_TEXT);
        let (font, whole) = (TextStyle { size, ..labels::plain(&style.font) }, labels::words(tick, axis));
        let words = match axis.kind {
            AxisKind::Category => text.clamp(&whole, &font, NAME_SHARE * view.rect.width(), 2),
            _ => whole.clone(),
        };
        is_cut |= words.contains('…') && !whole.contains('…');
        let at = view.project_world(row + axes::along(dimension, tick.value, view))?.point;
        let align = if side.normal.x < -0.5 { Align::End } else { Align::Start };
        Some(side.beside(at, boxed(&words, &font, align, turn, text)?))
    };
    (ticks.iter().filter_map(place).collect(), is_cut)
}

/// Text whose box has its middle on the origin. `None` if it shows nothing.
fn boxed(markup: &str, style: &TextStyle, align: Align, turn: Affine, text: &Typesetter<'_>) -> Option<Label> {
    let block = text.set(markup, style);
    block.ink(align)?;
    Some(Label { transform: turn * Affine::translate(-block.bounds(align).center().to_vec2()), block, align })
}

/// The corners of its letters, with half the gap that labels keep.
fn corners(label: &Label) -> [Point; 4] {
    /// A line's box has about this much air above its capitals and below its baseline, as a share of its height.
    const AIR: f64 = 0.15;
    let bounds = label.block.bounds(label.align);
    let air = AIR * bounds.height() / label.block.line_count() as f64;
    let Rect { x0, y0, x1, y1 } = bounds.inflate(LABEL_GAP, LABEL_GAP / 2.0 - air);
    [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|corner| label.transform * Point::from(corner))
}

/// The least and the greatest distance of some corners along a direction.
fn span(corners: [Point; 4], direction: Vec2) -> (f64, f64) {
    let along = corners.map(|corner| corner.to_vec2().dot(direction));
    (along.into_iter().fold(f64::MAX, f64::min), along.into_iter().fold(f64::MIN, f64::max))
}

fn collide(one: &Label, other: &Label) -> bool {
    let (one, other) = (corners(one), corners(other));
    let sides = [one[1] - one[0], one[3] - one[0], other[1] - other[0], other[3] - other[0]];
    sides.into_iter().map(|side| (span(one, side), span(other, side))).all(|(a, b)| a.0 < b.1 && b.0 < a.1)
}

/// Whether one label in every `stride` is clear of the next.
fn are_apart(labels: &[Label], stride: usize) -> bool {
    let kept = || labels.iter().step_by(stride);
    !kept().zip(kept().skip(1)).any(|(one, next)| collide(one, next))
}

impl Side {
    /// `None` if the axis is seen end on, or reaches behind the camera.
    fn new(dimension: usize, view: &View, cube: &Cube) -> Option<Self> {
        let (middle, reach) = (cube.edges[dimension].middle, DVec3::AXES[dimension] * cube.half);
        let ends = [view.project_world(middle - reach)?.point, view.project_world(middle + reach)?.point];
        let (run, inside) = (ends[1] - ends[0], view.project_world(DVec3::ZERO)?.point);
        let normal = Vec2::new(-run.y, run.x) / run.length();
        let normal = if normal.dot(inside - ends[0]) > 0.0 { -normal } else { normal };
        (run.length() >= SHORTEST_AXIS).then_some(Self { ends, normal })
    }

    /// Moves a label from the origin to beside a point of the edge, with its nearest side or corner towards that.
    fn beside(&self, at: Point, label: Label) -> Label {
        let (half, lean) = (label.bounds().size() / 2.0, |part: f64| (2.0 * part).clamp(-1.0, 1.0));
        let label =
            label.moved(Vec2::new(lean(self.normal.x) * half.width, libm::pow(lean(self.normal.y), 3.0) * half.height));
        label.moved(at.to_vec2() + self.normal * (TICK_GAP - span(corners(&label), self.normal).0))
    }

    /// Midway along the edge, and beyond its tick labels.
    fn title(&self, words: &str, font: &TextStyle, ticks: &[Label], text: &Typesetter<'_>) -> Option<Label> {
        let (middle, run) = (self.ends[0].midpoint(self.ends[1]).to_vec2(), self.ends[1] - self.ends[0]);
        // A title that is nearly vertical reads upwards, whichever way it leans.
        let is_steep = run.x.abs() < 0.5 * run.y.abs();
        let block = text.set(words, &labels::plain(font));
        let is_symbol = block.has_formula() && block.width() <= 2.0 * font.size;
        let turn = match labels::reading(run) {
            _ if is_symbol || words.chars().count() <= LONGEST_LEVEL_TITLE => Affine::IDENTITY,
            turn if is_steep && turn.as_coeffs()[1] > 0.0 => turn * rotation(180.0),
            turn => turn,
        };
        let label = boxed(words, &labels::plain(font), Align::Middle, turn, text)?.moved(middle);
        let outer = ticks.iter().map(|it| span(corners(it), self.normal).1).fold(middle.dot(self.normal), f64::max);
        Some(label.moved(self.normal * (outer + TITLE_GAP - span(corners(&label), self.normal).0)))
    }
}

/// A camera and an aspect with which the box and its text lie within `rect`. The camera looks the same way as the scene's
/// own; it steps back and aside, or an orthographic scene changes its size. `None` for a close-up, which stays as it is.
pub(crate) fn framed(scene: &Scene, rect: Rect, text: &Typesetter<'_>) -> Option<(Camera, DVec3)> {
    /// Each round steps back a little further than seems needed, since text doesn't shrink.
    const SPARE: f64 = 1.01;
    let (mut camera, mut aspect) = (scene.camera, scene.aspect);
    let room = rect.inset(-LABEL_GAP);
    for round in (0..MOST_FRAMING_ROUNDS).take_while(|_| room.size().min_side() > SHORTEST_AXIS) {
        let view = View::new(scene, camera, aspect, rect);
        let cube = Cube::new(&view);
        let corners = [0, 1, 2, 3, 4, 5, 6, 7].map(|corner| view.project_world(cube.corner(corner)));
        let outline = corners.iter().map(|corner| Some(Rect::from_center_size(corner.as_ref()?.point, (0.0, 0.0))));
        let outline = outline.reduce(|all, next| Some(all?.union(next?))).flatten();
        let excess = |bounds: Rect| (bounds.width() / room.width()).max(bounds.height() / room.height());
        if round == 0 && scene.has_own_camera && outline.is_none_or(|it| it.height() > CLOSE_UP * room.height()) {
            return None;
        }
        let Some(outline) = outline else {
            camera.eye = camera.center + (camera.eye - camera.center) * 2.0;
            continue;
        };
        // An orthographic camera has no distance, so its scene may as well fill the picture.
        if round == 0 && camera.is_orthographic && !scene.has_own_aspect {
            aspect /= excess(outline);
            continue;
        }
        let AxisText { labels, titles, .. } = axis_text(scene, &view, &cube, text);
        let all = labels.iter().chain(&titles).fold(outline, |all, it| all.union(it.bounds()));
        if room.contains_rect(all) {
            break;
        }
        let pixel = 2.0 * view.to_clip(DVec3::ZERO).w / (view.projection.y_axis.y * rect.height());
        let off = (all.center() - room.center()) * pixel;
        let aside = view.view.row(0).truncate() * off.x - view.view.row(1).truncate() * off.y;
        let back = (excess(all) * SPARE).clamp(1.0, 1.5);
        let sight = (camera.eye - camera.center) * if camera.is_orthographic { 1.0 } else { back };
        camera.center += aside / back;
        camera.eye = camera.center + sight;
        if camera.is_orthographic {
            aspect /= back;
        }
    }
    Some((camera, aspect))
}
