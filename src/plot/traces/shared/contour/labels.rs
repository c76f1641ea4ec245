//! Finds places for labels on contour lines. A place costs more the steeper it is, and the nearer to an edge or to
//! another label; the weights are Plotly's.

use super::track::Track;
use crate::base::cancel;
use crate::base::geometry::{Point, Rect, Size, Vec2};
use crate::base::limits;

/// A line gets a label for every so many diagonals of the plot, up to a most.
const SPACING: f64 = 2.0;
const MOST_ON_A_LINE: f64 = 10.0;

/// With more levels than this, labels come more often in proportion, since lines are harder to follow.
const FEW_LEVELS: f64 = 10.0;

/// A line has no label unless it is this many times the label's width plus height.
const LEAST_LENGTH: f64 = 3.0;

/// The search tries so many even places, and then so often either side of the best, in steps that halve.
const FIRST_TRIES: f64 = 10.0;
const REFINEMENTS: i32 = 4;

/// A dearer place is not used, and one of twice this cost is not refined.
const MOST_COST: f64 = 100.0;

/// The clearance from another label in their mean heights, and the weight of coming near that.
const OTHER_LEVEL: (f64, f64) = (1.0, 5.0);
const SAME_LEVEL: (f64, f64) = (5.0, 50.0);

/// The label of a level, before it has a place.
#[derive(Clone, Copy)]
pub(super) struct Tag {
    pub level: usize,
    pub size: Size,
    pub font_size: f64,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Placed {
    pub level: usize,
    pub center: Point,
    /// Of its baseline: a unit vector that never points left.
    pub heading: Vec2,
    /// Of the gap that lines leave for it.
    pub size: Size,
}

pub(super) struct Placer {
    /// The plot's corner.
    pub origin: Vec2,
    visible: Rect,
    /// The length of line for each label.
    spacing: f64,
    pub placed: Vec<Placed>,
    /// How many more times a place may be held against a label.
    budget: usize,
}

impl Placed {
    fn ends(&self) -> [Point; 2] {
        let reach = self.heading * self.size.width / 2.0;
        [self.center - reach, self.center + reach]
    }

    /// Anticlockwise on the canvas.
    pub(super) fn corners(&self) -> [Point; 4] {
        let ([left, right], down) = (self.ends(), self.heading.turn_90() * self.size.height / 2.0);
        [left - down, left + down, right + down, right - down]
    }
}

impl Placer {
    pub(super) fn new(plot: Rect, visible: Rect, levels: usize) -> Self {
        let spacing = SPACING * plot.size().to_vec2().hypot2().sqrt() / (levels as f64 / FEW_LEVELS).max(1.0);
        Self {
            origin: plot.origin().to_vec2(),
            visible,
            spacing,
            placed: Vec::new(),
            budget: limits::CONTOUR_LABEL_TESTS,
        }
    }

    /// Whether it has given up, with lines left that might have had a label.
    pub(super) fn is_spent(&self) -> bool {
        self.budget == 0
    }

    /// Labels one line. They keep `insets` from its two ends.
    pub(super) fn label(&mut self, track: &Track, is_closed: bool, insets: [f64; 2], tag: Tag) {
        cancel::check();
        let Some([from, to]) = self.span_in_view(track, tag.size.height / 2.0) else { return };
        let is_ring = is_closed && from == 0.0 && to == track.length();
        let (from, to) = (from.max(insets[0]), to.min(track.length() - insets[1]));
        if to - from < LEAST_LENGTH * (tag.size.width + tag.size.height) {
            return;
        }
        // On an open line the whole label must lie between the ends.
        let (first, step) = if is_ring {
            ((to - from) / FIRST_TRIES / 2.0, (to - from) / FIRST_TRIES)
        } else {
            let step = (to - from - tag.size.width) / (FIRST_TRIES + 1.0);
            (from + tag.size.width / 2.0 + step, step)
        };
        for _ in 0..((to - from) / self.spacing).ceil().min(MOST_ON_A_LINE) as usize {
            let Some(place) = self.cheapest(track, first, step, tag) else { return };
            let trim = tag.font_size / 3.0;
            let size = Size::new(tag.size.width + trim, (tag.size.height - trim).max(0.0));
            self.placed.push(Placed { size, ..place });
        }
    }

    /// From where the line first comes into view to where it is last seen, give or take a `stride`.
    fn span_in_view(&self, track: &Track, stride: f64) -> Option<[f64; 2]> {
        const SLACK: f64 = 1e-9;
        let outside = |distance: f64| {
            // A browser keeps a path in single precision, which decides whether an end on the edge is in view.
            let Point { x, y } = track.point(distance) - self.origin;
            let (x, y, Rect { x0, y0, x1, y1 }) =
                (f64::from(x as f32), f64::from(y as f32), self.visible - self.origin);
            Vec2::new((x0 - x).max(x - x1).max(0.0), (y0 - y).max(y - y1).max(0.0)).hypot2().sqrt()
        };
        let mut span = [0.0, track.length()];
        for (end, inwards) in [(0, 1.0), (1, -1.0)] {
            let mut off = outside(span[end]);
            while off > SLACK {
                let next = span[end] + inwards * (off + stride.max(1.0));
                if next == span[end] || !(span[0]..=span[1]).contains(&next) {
                    return None;
                }
                (span[end], off) = (next, outside(next));
            }
        }
        Some(span)
    }

    fn cheapest(&mut self, track: &Track, first: f64, step: f64, tag: Tag) -> Option<Placed> {
        self.budget = self.budget.saturating_sub(self.placed.len() * FIRST_TRIES as usize);
        if self.is_spent() {
            return None;
        }
        let better = |best: (f64, f64), distance: f64| {
            let cost = self.cost(&place(track, distance, tag));
            if cost < best.0 { (cost, distance) } else { best }
        };
        let tries = (0..FIRST_TRIES as u32).map(|count| first + step * f64::from(count));
        let (mut best, mut reach) = (tries.fold((f64::INFINITY, first), better), step);
        if best.0 > 2.0 * MOST_COST {
            return None;
        }
        for _ in 0..REFINEMENTS {
            reach /= 2.0;
            best = [best.1 - reach, best.1 + reach].into_iter().fold(best, better);
        }
        (best.0 <= MOST_COST).then(|| place(track, best.1, tag))
    }

    fn cost(&self, label: &Placed) -> f64 {
        let (Point { x, y }, Rect { x0, y0, x1, y1 }) = (label.center, self.visible);
        let (cos, sin, half) = (label.heading.x, label.heading.y.abs(), label.size / 2.0);
        // In multiples of its own reach that way.
        let across = (x - x0).min(x1 - x) / (cos * half.width + sin * half.height);
        let down = (y - y0).min(y1 - y) / (sin * half.width + cos * half.height);
        if !(across > 1.0 && down > 1.0) {
            return f64::INFINITY;
        }
        let angle = libm::atan2(sin, cos);
        let mut cost = 1.0 / (across - 1.0) + 1.0 / (down - 1.0) + angle * angle;
        for other in &self.placed {
            let (clearance, weight) = if other.level == label.level { SAME_LEVEL } else { OTHER_LEVEL };
            let room = distance(label.ends(), other.ends()) / label.size.height.midpoint(other.size.height) - clearance;
            if room <= 0.0 {
                return f64::INFINITY;
            }
            cost += weight / room;
        }
        cost
    }
}

/// A label lies along the chord under it, a third of the way from the line to that chord.
fn place(track: &Track, distance: f64, tag: Tag) -> Placed {
    let at = |offset: f64| track.point((distance + offset * tag.size.width).rem_euclid(track.length()));
    let (start, end) = (at(-0.5), at(0.5));
    let chord = if end.x < start.x { start - end } else { end - start };
    let center = at(0.0).lerp(start.midpoint(end), 1.0 / 3.0);
    Placed { level: tag.level, center, heading: chord / chord.hypot2().sqrt(), size: tag.size }
}

/// Between two segments.
fn distance(one: [Point; 2], other: [Point; 2]) -> f64 {
    let straddles = |[from, to]: [Point; 2], ends: [Point; 2]| {
        (to - from).cross(ends[0] - from) * (to - from).cross(ends[1] - from) < 0.0
    };
    if straddles(one, other) && straddles(other, one) {
        return 0.0;
    }
    let squared = |[from, to]: [Point; 2], point: Point| {
        let share = ((point - from).dot(to - from) / (to - from).hypot2()).clamp(0.0, 1.0);
        (point - from.lerp(to, share)).hypot2()
    };
    squared(one, other[0]).min(squared(one, other[1])).min(squared(other, one[0])).min(squared(other, one[1])).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::geometry::polyline;

    fn placed(lines: &[[(f64, f64); 2]]) -> Vec<Placed> {
        let plot = Rect::new(0.0, 0.0, 400.0, 300.0);
        let mut placer = Placer::new(plot, plot, lines.len());
        for (level, ends) in lines.iter().enumerate() {
            let tag = Tag { level, size: Size::new(20.0, 16.0), font_size: 12.0 };
            placer.label(&Track::new(&polyline(ends.map(Point::from)), Point::ZERO).unwrap(), false, [0.0; 2], tag);
        }
        placer.placed
    }

    #[test]
    fn a_lone_label_stands_in_the_middle_and_reads_from_the_left() {
        let [label] = placed(&[[(400.0, 100.0), (0.0, 100.0)]])[..] else { panic!("one label") };
        assert!((label.center - Point::new(200.0, 100.0)).hypot2() < 1.0, "{label:?}");
        assert_eq!((label.heading, label.size), (Vec2::new(1.0, 0.0), Size::new(24.0, 12.0)));
    }

    #[test]
    fn labels_of_close_lines_stand_apart_and_a_short_line_has_none() {
        let lines = [[(0.0, 100.0), (400.0, 100.0)], [(0.0, 104.0), (400.0, 104.0)], [(150.0, 200.0), (257.0, 200.0)]];
        let [first, second] = placed(&lines)[..] else { panic!("two labels") };
        assert!((first.center.x - second.center.x).abs() > 60.0, "{first:?} {second:?}");
    }
}
