//! A scene's ticks, and its walls, grids and axis lines.

use glam::DVec3;

use super::cube::{Cube, Edge, others};
use super::primitive::as_shown;
use super::resolve::Scene;
use super::view::View;
use crate::base::geometry::{BezPath, Vec2, polygon};
use crate::figure::Mirror;
use crate::graphics::scene::{Shape, Stroke};
use crate::plot::axis::layout::{Tick, scene};
use crate::plot::page::Page;

/// Plotly aims at a tick for every so many pixels of its picture, which is twice the canvas's size, within these counts.
const TICK_PITCH: f64 = 40.0 / 2.0;
const FEWEST_STEPS: f64 = 4.0;
const MOST_STEPS: f64 = 9.0;

/// The length of a tick mark that points along an axis with no marks of its own.
const BORROWED_TICK_LENGTH: f64 = 10.0;

/// The most steps that automatic ticks divide an axis into. Plotly multiplies the axis's length by the extent of the
/// data, so data that spans less than a unit gets fewer ticks.
pub(super) fn steps(dimension: usize, view: &View, cube: &Cube) -> f64 {
    let span = view.bounds.high[dimension] - view.bounds.low[dimension];
    let extent = view.scale[dimension].recip();
    let reach = DVec3::AXES[dimension] * view.aspect * (extent / span);
    let pixels = |corner: DVec3| {
        let [before, after] = [corner - reach, corner + reach].map(|end| view.flatten(view.to_clip(end)).point);
        (after - before).length() / 2.0
    };
    let shortest = others(dimension).into_iter().flat_map(|it| cube.wall(it)).map(pixels).fold(f64::MAX, f64::min);
    (shortest * span / TICK_PITCH).clamp(FEWEST_STEPS, MOST_STEPS)
}

pub(super) fn ticks(scene: &Scene, dimension: usize, steps: f64) -> Vec<Tick> {
    scene::ticks(&scene.axes[dimension], scene.ranges[dimension], steps)
}

/// From the middle of an axis to a linear value on it, in the world.
pub(super) fn along(dimension: usize, value: f64, view: &View) -> DVec3 {
    let [start, end] = view.ranges[dimension];
    DVec3::AXES[dimension] * view.aspect * ((value - start) / (end - start) - 0.5)
}

/// From an edge to the ends of its tick marks. Plotly takes their length from the axis that they point along.
pub(super) fn mark_reach(edge: Edge, scene: &Scene, view: &View) -> DVec3 {
    let lengths = scene.axes.each_ref().map(|it| it.style.marks.as_ref().map_or(BORROWED_TICK_LENGTH, |it| it.length));
    edge.outwards * DVec3::from(lengths) * view.pixel()
}

pub(super) fn draw(scene: &Scene, view: &View, cube: &Cube, page: &Page<'_>) {
    for (dimension, color) in scene.walls.iter().enumerate() {
        if let Some(color) = color {
            // A hairline of its own colour closes the seams between walls.
            let (color, outline) = (as_shown(*color, page), polygon(view.polygon(&cube.wall(dimension))));
            page.canvas
                .draw(Shape::new(outline).fill(color).stroke(color.is_opaque().then(|| Stroke::new(color, 0.5))));
        }
    }
    for (dimension, axis) in scene.axes.iter().enumerate() {
        rule_walls(dimension, &view.ticks[dimension], axis.style.grid.as_ref(), view, cube, page);
    }
    for (dimension, axis) in scene.axes.iter().enumerate() {
        if (view.bounds.low[dimension]..=view.bounds.high[dimension]).contains(&0.0) {
            rule_walls(dimension, &[0.0], axis.style.zero_line.as_ref(), view, cube, page);
        }
    }
    for (dimension, axis) in scene.axes.iter().enumerate() {
        let (style, unit) = (&axis.style, DVec3::AXES[dimension]);
        let edges = [cube.edges[dimension], cube.mirrored(dimension)];
        if let Some(stroke) = &style.line {
            for edge in &edges[..if style.mirror == Mirror::Off { 1 } else { 2 }] {
                let line = [edge.middle - unit * cube.half, edge.middle + unit * cube.half];
                ribbons(&[line], &others(dimension), stroke, view, page);
            }
        }
        if let Some(marks) = &style.marks {
            for edge in &edges[..if matches!(style.mirror, Mirror::Off | Mirror::Line) { 1 } else { 2 }] {
                let starts = view.ticks[dimension].iter().map(|value| edge.middle + along(dimension, *value, view));
                let lines: Vec<_> = starts.map(|start| [start, start + mark_reach(*edge, scene, view)]).collect();
                ribbons(&lines, &[dimension], &marks.stroke, view, page);
            }
        }
    }
}

/// Draws lines at some values of an axis, across the two walls that it runs along.
fn rule_walls(dimension: usize, values: &[f64], stroke: Option<&Stroke>, view: &View, cube: &Cube, page: &Page<'_>) {
    let (Some(stroke), [u, v]) = (stroke, others(dimension)) else { return };
    for (wall, across) in [(u, v), (v, u)] {
        let (middle, reach) = (DVec3::AXES[wall] * cube.walls * cube.half, DVec3::AXES[across] * cube.half);
        let middles = values.iter().map(|value| middle + along(dimension, *value, view));
        let lines: Vec<_> = middles.map(|middle| [middle - reach, middle + reach]).collect();
        ribbons(&lines, &[dimension], stroke, view, page);
    }
}

/// Plotly's lines are half as wide as given, and that width runs along an axis, so they thin out when it is seen at a
/// slant. Of several such axes, the one that gives the widest line counts.
fn ribbons(lines: &[[DVec3; 2]], widths_along: &[usize], stroke: &Stroke, view: &View, page: &Page<'_>) {
    let mut path = BezPath::new();
    for ends in lines {
        let Some(([from, to], [start, end])) = view.segment(*ends) else { continue };
        let (middle, run) = (ends[0].lerp(ends[1], start.midpoint(end)), to.point - from.point);
        let across = Vec2::new(-run.y, run.x) / run.length();
        let share = |dimension: &usize| {
            let [here, beside] = [middle, middle + DVec3::AXES[*dimension] * 1e-4].map(|it| view.project_world(it));
            let step = beside?.point - here?.point;
            Some(step.dot(across).abs() / step.length())
        };
        let side = across * (stroke.width / 4.0 * widths_along.iter().filter_map(share).fold(0.0, f64::max));
        if side.is_finite() {
            path.extend(polygon([from.point - side, to.point - side, to.point + side, from.point + side]));
        }
    }
    if !path.is_empty() {
        page.canvas.draw(Shape::new(path).fill(as_shown(stroke.color, page)));
    }
}
