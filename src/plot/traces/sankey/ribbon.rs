//! The outlines of links, in a diagram that flows from left to right.

use std::collections::HashMap;

use super::network::{Network, SOURCE, Side, TARGET};
use super::placement::Placement;
use crate::base::geometry::{BezPath, Point};
use crate::base::sort::Sort;

/// Between the nodes and the nearest loop above or below them.
pub(super) const LOOP_CLEARANCE: f64 = 25.0;

/// Of the inner edge of a loop's bends.
pub(super) const LOOP_RADIUS: f64 = 10.0;

/// A loop runs straight for this long at a node.
const LOOP_LEAD: f64 = 5.0;

/// The length of the handles of a Bézier curve that follows a quarter circle, in radii.
const HANDLE: f64 = 0.552_284_75;

/// The course of a loop's middle line.
#[derive(Clone, Copy, Default)]
struct Course {
    /// Of its bends at the source and at the target.
    radii: [f64; 2],
    /// Where it runs back.
    y: f64,
}

/// One for each link. `arrow` is the length of their heads.
pub(super) fn outlines(at: &Placement, network: &Network, arrow: f64) -> Vec<BezPath> {
    let offsets = at.offsets(network);
    let ends = |link: usize| {
        let [source, target] = network.links[link].ends;
        [
            Point::new(at.lefts[source] + at.thickness, at.tops[source] + offsets[link][SOURCE]),
            Point::new(at.lefts[target], at.tops[target] + offsets[link][TARGET]),
        ]
    };
    let ends: Vec<[Point; 2]> = (0..network.links.len()).map(ends).collect();
    let courses = courses(at, network, &ends);
    let outline = |link: usize| match network.links[link].side {
        None => ribbon(ends[link], at.width(network, link) / 2.0, arrow),
        Some(side) => looped(ends[link], at.width(network, link) / 2.0, arrow, courses[link], side),
    };
    (0..network.links.len()).map(outline).collect()
}

fn ribbon([from, tip]: [Point; 2], half: f64, arrow: f64) -> BezPath {
    let base = tip.x - arrow.min((tip.x - from.x).abs() / 2.0);
    let middle = from.x.midpoint(base);
    let mut path = BezPath::new();
    path.move_to((from.x, from.y - half));
    path.curve_to((middle, from.y - half), (middle, tip.y - half), (base, tip.y - half));
    path.line_to(tip);
    path.line_to((base, tip.y + half));
    path.curve_to((middle, tip.y + half), (middle, from.y + half), (from.x, from.y + half));
    path.close_path();
    path
}

/// 1 for down, and -1 for up.
fn outward(side: Side) -> f64 {
    if side == Side::Bottom { 1.0 } else { -1.0 }
}

/// Loops nest: each keeps outside the shorter ones that pass the same layers, and bends round those of its column that
/// start nearer to its side.
fn courses(at: &Placement, network: &Network, ends: &[[Point; 2]]) -> Vec<Course> {
    let mut courses = vec![Course::default(); ends.len()];
    let layers = |link: usize| network.links[link].ends.map(|node| network.nodes[node].layer);
    let (highest, lowest) = at.extent(network);
    for (side, edge) in [(Side::Top, highest), (Side::Bottom, lowest)] {
        let mut loops: Vec<usize> = (0..ends.len()).filter(|&link| network.links[link].side == Some(side)).collect();
        let sign = outward(side);
        for end in [TARGET, SOURCE] {
            loops.sort_with(|&a, &b| (sign * ends[b][end].y).total_cmp(&(sign * ends[a][end].y)));
            let mut taken: HashMap<usize, f64> = HashMap::new();
            for &link in &loops {
                let inside = taken.entry(layers(link)[end]).or_default();
                courses[link].radii[end] = LOOP_RADIUS + *inside + at.width(network, link) / 2.0;
                *inside += at.width(network, link);
            }
        }
        loops.sort_with_key(|&link| network.span(link));
        // For each layer, how far out the loops that pass it reach.
        let mut reach = vec![0.0; network.last_layer + 1];
        for link in loops {
            let ([source, target], width) = (network.links[link].ends, at.width(network, link));
            let own_loops =
                network.nodes[source].links.iter().flatten().filter(|&&it| network.links[it].side.is_some());
            if source == target && own_loops.take(3).count() == 2 {
                let node = at.rect(network, source);
                let edge = if side == Side::Bottom { node.y1 } else { node.y0 };
                courses[link].y = edge + sign * (LOOP_CLEARANCE + width / 2.0);
                continue;
            }
            let [from, to] = layers(link);
            let passed = &mut reach[from.min(to)..=from.max(to)];
            let inside = passed.iter().copied().fold(0.0, f64::max);
            passed.fill(inside + width);
            courses[link].y = edge + sign * (LOOP_CLEARANCE + inside + width / 2.0);
        }
    }
    courses
}

fn looped([from, tip]: [Point; 2], half: f64, arrow: f64, course: Course, side: Side) -> BezPath {
    let (sign, base) = (outward(side), tip.x - arrow);
    let (right, left) = (from.x + LOOP_LEAD, base - LOOP_LEAD);
    // One edge of the loop: each bend is its start, the corner that it cuts, and its end.
    let edge = |out: f64| {
        let [first, last] = course.radii.map(|radius| radius + out);
        let (start, back, end) = (from.y - sign * out, course.y + sign * out, tip.y - sign * out);
        let (far_right, far_left) = (right + first, left - last);
        [
            [(right, start), (far_right, start), (far_right, start + sign * first)],
            [(far_right, back - sign * first), (far_right, back), (right, back)],
            [(left, back), (far_left, back), (far_left, back - sign * last)],
            [(far_left, end + sign * last), (far_left, end), (left, end)],
        ]
        .map(|bend| bend.map(Point::from))
    };
    let mut path = BezPath::new();
    let bend = |path: &mut BezPath, start: Point, corner: Point, end: Point| {
        path.line_to(start);
        path.curve_to(start.lerp(corner, HANDLE), end.lerp(corner, HANDLE), end);
    };
    path.move_to((from.x, from.y - sign * half));
    for [start, corner, end] in edge(half) {
        bend(&mut path, start, corner, end);
    }
    path.line_to((base, tip.y - sign * half));
    path.line_to(tip);
    path.line_to((base, tip.y + sign * half));
    for [end, corner, start] in edge(-half).into_iter().rev() {
        bend(&mut path, start, corner, end);
    }
    path.line_to((from.x, from.y + sign * half));
    path.close_path();
    path
}
