//! Cuts lines and polygons at a [`Boundary`], and closes the polygons again along it. The same steps serve the antimeridian,
//! the horizon and the frame.

use crate::base::geometry::Point;
use crate::base::sort::Sort;

/// The closed edge of what can be seen. A position along it runs from 0 to 1.
pub(super) trait Boundary {
    fn shows(&self, point: Point) -> bool;

    /// Where the edge from `a` to `b` leaves or enters what can be seen, in order.
    fn crossings(&self, a: Point, b: Point) -> [Option<Point>; 2];

    /// The position of a point that is on the rim.
    fn position(&self, point: Point) -> f64;

    fn point_at(&self, position: f64) -> Point;

    /// Into how many equal steps a walk right round must be cut to keep the rim's shape.
    fn steps(&self) -> u32;
}

/// The visible stretches of `line`, and whether it crosses the rim at all.
fn cut(boundary: &impl Boundary, line: &[Point]) -> (Vec<Vec<Point>>, bool) {
    let mut run = line.first().filter(|&&first| boundary.shows(first)).map(|&first| vec![first]);
    let (mut runs, mut crossed) = (Vec::new(), false);
    for (&a, &b) in line.iter().zip(line.iter().skip(1)) {
        for crossing in boundary.crossings(a, b).into_iter().flatten() {
            crossed = true;
            match run.take() {
                Some(mut ended) => {
                    ended.push(crossing);
                    runs.push(ended);
                }
                None => run = Some(vec![crossing]),
            }
        }
        if let Some(run) = &mut run {
            run.push(b);
        }
    }
    runs.extend(run);
    (runs, crossed)
}

pub(super) fn line(boundary: &impl Boundary, line: &[Point]) -> Vec<Vec<Point>> {
    cut(boundary, line).0
}

/// What a polygon's test of containment is asked.
pub(super) struct Probe {
    /// On the rim.
    pub point: Point,
    /// If no ring crosses the rim, the answer holds for all of it.
    pub is_crossed: bool,
}

/// The closed rings of the visible part of a polygon, to be filled even-odd.
pub(super) fn polygon(
    boundary: &impl Boundary,
    rings: &[Vec<Point>],
    contains: impl Fn(Probe) -> bool,
) -> Vec<Vec<Point>> {
    let (mut closed, mut open) = (Vec::new(), Vec::new());
    for ring in rings {
        let (mut runs, crossed) = cut(boundary, ring);
        // Where a ring starts is no break in it.
        if crossed && runs.len() > 1 && ring.first().is_some_and(|&first| boundary.shows(first)) {
            let first = runs.remove(0);
            runs.last_mut().into_iter().for_each(|last| last.extend(&first[1..]));
        }
        if crossed { open.extend(runs) } else { closed.extend(runs) }
    }
    if !open.is_empty() {
        closed.extend(stitch(boundary, &open, |point| contains(Probe { point, is_crossed: true })));
    } else if contains(Probe { point: boundary.point_at(ANY_POSITION), is_crossed: false }) {
        closed.push(outline(boundary));
    }
    closed
}

/// Away from the corners and middles, which shapes are apt to touch.
const ANY_POSITION: f64 = 0.137;

pub(super) fn outline(boundary: &impl Boundary) -> Vec<Point> {
    let steps = boundary.steps();
    (0..=steps).map(|step| boundary.point_at(f64::from(step % steps) / f64::from(steps))).collect()
}

/// Joins runs into rings. Along the rim, inside and outside take turns at each end of a run, so one test settles them
/// all; that holds even for a ring that rounding has twisted.
fn stitch(boundary: &impl Boundary, runs: &[Vec<Point>], contains: impl Fn(Point) -> bool) -> Vec<Vec<Point>> {
    // End 2n is the start of run n, and end 2n + 1 its finish.
    let ends = runs.iter().flat_map(|run| [run[0], run[run.len() - 1]]);
    let mut ends: Vec<(f64, usize)> = ends.map(|point| boundary.position(point)).zip(0..).collect();
    ends.sort_with(|a, b| a.0.total_cmp(&b.0));
    let count = ends.len();
    let gap = |i: usize| if i + 1 < count { ends[i + 1].0 - ends[i].0 } else { ends[0].0 + 1.0 - ends[i].0 };
    let widest = (0..count).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or_default();
    let is_inside = contains(boundary.point_at((ends[widest].0 + gap(widest) * (0.5 - ANY_POSITION)).fract()));

    // For each end: the end that the rim leads to from it, its own position, and the signed way there.
    let mut links = vec![(0, 0.0, 0.0); count];
    for i in (0..count).filter(|i| (i % 2 == widest % 2) == is_inside) {
        let ((from, a), (to, b)) = (ends[i], ends[(i + 1) % count]);
        (links[a], links[b]) = ((b, from, gap(i)), (a, to, -gap(i)));
    }

    let mut is_used = vec![false; runs.len()];
    let mut rings = Vec::new();
    for first in 0..runs.len() {
        let (mut ring, mut end) = (Vec::new(), 2 * first);
        while !std::mem::replace(&mut is_used[end / 2], true) {
            let run = runs[end / 2].iter();
            if end % 2 == 0 {
                ring.extend(run)
            } else {
                ring.extend(run.rev())
            }
            let (next, from, way) = links[end ^ 1];
            walk(boundary, from, way, &mut ring);
            end = next;
        }
        if let Some(&start) = ring.first() {
            ring.push(start);
            rings.push(ring);
        }
    }
    rings
}

/// Adds the rim's own points that are passed on the way.
fn walk(boundary: &impl Boundary, from: f64, way: f64, ring: &mut Vec<Point>) {
    let steps = f64::from(boundary.steps());
    let (low, high) = (from.min(from + way) * steps, from.max(from + way) * steps);
    let passed = (low.floor() as i32 + 1..high.ceil() as i32)
        .map(|step| boundary.point_at(f64::from(step).rem_euclid(steps) / steps));
    if way > 0.0 { ring.extend(passed) } else { ring.extend(passed.rev()) }
}
