//! The names at the ends of lines: wrapped to the margin, and moved up or down until none touches another.

use super::{SMALLEST_TEXT, Trial, Work};
use crate::base::geometry::{Point, Rect, Size};
use crate::base::sort::Sort;
use crate::figure::{Annotation, AxisId, Dimension, NAME_SHIFT, OverlayRole, Reference};
use crate::graphics::text::{LINE_SPACING, TextStyle};
use crate::plot::components::overlay::resolve::annotation;
use crate::plot::frame::Subplot;

/// The share of the canvas's width that a name may take.
const WIDTH_SHARE: f64 = 0.26;
/// Names that are short of room are set this small before they are cut short.
const SMALL_TEXT: f64 = 10.0;
/// A name that moves by more than this share of its font's size gets a line back to its place.
const LED_FROM: f64 = 0.6;
/// The room for such lines: this share of the farthest move, within two bounds.
const LEADER_SLOPE: f64 = 0.25;
const LEADER_ROOM: (f64, f64) = (18.0, 48.0);
/// The gap between one and the end of the line that it leads to.
const LEADER_GAP: f64 = 3.0;

struct Name<'a> {
    given: &'a annotation::Annotation,
    axes: [AxisId; 2],
    /// The end of its line, within the plot.
    end: Point,
    text: String,
    font_size: f64,
    size: Size,
}

pub(super) fn is_name(index: usize, work: &Work<'_>) -> bool {
    work.given.figure.layout.annotations.get(index).is_some_and(|note| note.role == Some(OverlayRole::LineEnd))
}

pub(super) fn fit(work: &mut Work<'_>, trial: &Trial) {
    let (plot, frame) = (work.given_plot, &trial.laid_out.frame);
    let subplot = |[x, y]: [AxisId; 2]| Some(Subplot { x: frame.scale(x)?, y: frame.scale(y)? });
    let mut names = Vec::new();
    for given in plot.overlays.annotations.iter().filter(|note| is_name(note.index, work)) {
        let [Some(x), Some(y)] = Dimension::BOTH.map(|dimension| given.at.along(dimension).basis.axis()) else {
            continue;
        };
        let Some(subplot) = subplot([x, y]) else { continue };
        let (end, area) = (subplot.point(given.at.x.value, given.at.y.value), subplot.rect().abs());
        if end.is_finite() && area.is_finite() && area.area() > 0.0 {
            let end = Point::new(end.x.clamp(area.x0, area.x1), end.y.clamp(area.y0, area.y1));
            let mut name = Name { given, axes: [x, y], end, text: String::new(), font_size: 0.0, size: Size::ZERO };
            name.word(given.style.size, None, work);
            names.push(name);
        }
    }
    names.sort_with(|a, b| a.axes.cmp(&b.axes).then(a.end.x.total_cmp(&b.end.x)));

    let mut rest = names.as_mut_slice();
    while !rest.is_empty() {
        let (column, later) = rest.split_at_mut(column_length(rest));
        if let Some(subplot) = subplot(column[0].axes) {
            fit_column(column, subplot.rect().abs(), work, trial);
        }
        rest = later;
    }
}

/// How many of the first names lie one above another. A line that ends early has its name to itself.
fn column_length(names: &[Name<'_>]) -> usize {
    let mut right = f64::MAX;
    let mut count = 0;
    for name in names.iter().take_while(|name| name.axes == names[0].axes) {
        if name.end.x > right {
            break;
        }
        let own = name.end.x + LEADER_ROOM.1 + name.size.width;
        right = if count == 0 { own } else { right.max(own) };
        count += 1;
    }
    count
}

fn fit_column(names: &mut [Name<'_>], area: Rect, work: &mut Work<'_>, trial: &Trial) {
    // Where lines end at one height, the later lies on top, as in a stack.
    names.sort_with(|a, b| a.end.y.total_cmp(&b.end.y).then(b.given.index.cmp(&a.given.index)));
    let lack = |names: &[Name<'_>]| names.iter().map(|name| name.size.height).sum::<f64>() - area.height();
    if lack(names) > 0.0 && work.may_grow(Dimension::Y) {
        let rows = trial.paper().height() / area.height();
        work.grow_to(Dimension::Y, trial.plot.size.height + rows * lack(names));
    } else {
        for (size, lines) in [(SMALL_TEXT, None), (SMALL_TEXT, Some(1)), (SMALLEST_TEXT, Some(1))] {
            if lack(names) > 0.0 {
                for name in &mut *names {
                    name.word(size, lines, work);
                }
            }
        }
    }
    if names.iter().any(|name| name.text.contains('…') && !name.given.text.contains('…')) {
        work.lose("names at the ends of lines are cut short; shorten them or enlarge the chart");
    }

    let (all, mut lacking) = (names.len(), lack(names));
    let mut names: Vec<&Name<'_>> = names.iter().collect();
    while lacking > 0.0 && !names.is_empty() {
        // A line that ends apart from the others keeps its name.
        let elbow_room = |at: usize| match (at.checked_sub(1), names.get(at + 1)) {
            (Some(above), Some(below)) => below.end.y - names[above].end.y,
            _ => f64::MAX,
        };
        let tightest = (0..names.len()).min_by(|a, b| elbow_room(*a).total_cmp(&elbow_room(*b)));
        let name = names.remove(tightest.unwrap_or_default());
        lacking -= name.size.height;
        work.figure.layout.annotations[name.given.index].visible = Some(false);
    }
    if names.len() < all {
        work.lose(format!(
            "{} of {all} lines have no name, for want of room; enlarge the chart, or set `others_top_n`",
            all - names.len()
        ));
    }
    let wanted: Vec<(f64, f64)> = names.iter().map(|name| (name.end.y, name.size.height)).collect();
    let middles = spread(&wanted, [area.y0, area.y1]);
    let is_far = |name: &Name<'_>, middle: f64| (middle - name.end.y).abs() > LED_FROM * name.font_size;
    let has_leaders = names.iter().zip(&middles).any(|(name, middle)| is_far(name, *middle));
    let farthest = names.iter().zip(&middles).map(|(name, middle)| (middle - name.end.y).abs()).fold(0.0, f64::max);
    // In coarse steps, so that the margin comes to rest.
    let room = ((LEADER_SLOPE * farthest / 6.0).round() * 6.0).clamp(LEADER_ROOM.0, LEADER_ROOM.1);
    for (name, middle) in names.iter().zip(middles) {
        let given = &work.given.figure.layout.annotations[name.given.index];
        work.figure.layout.annotations[name.given.index] =
            name.annotation(given, middle, has_leaders.then_some(room), area);
    }
}

impl Name<'_> {
    /// Wraps it in a font of at most this size, and cuts it after so many `lines`.
    fn word(&mut self, font_size: f64, lines: Option<usize>, work: &Work<'_>) {
        let style = TextStyle { size: font_size.min(self.given.style.size), ..self.given.style.clone() };
        let width = WIDTH_SHARE * work.size.width;
        self.text = match lines {
            Some(lines) => work.text.clamp(&self.given.text, &style, width, lines),
            None => work.text.wrap_balanced(&self.given.text, &style, width),
        };
        let block = work.text.set(&self.text, &style);
        let height = (LINE_SPACING * style.size * block.line_count() as f64).ceil() + 1.0;
        (self.font_size, self.size) = (style.size, Size::new(block.width(), height));
    }

    /// It is placed in shares of the plot, since a place in the data would widen the axes to take it in.
    fn annotation(&self, given: &Annotation, middle: f64, leader: Option<f64>, area: Rect) -> Annotation {
        let share = |part: f64, whole: f64| Some(((part / whole * 1e4).round() / 1e4).into());
        let mut note = Annotation { text: Some(self.text.clone()), ..given.clone() };
        note.font.size = Some(self.font_size);
        [note.xref, note.yref] = self.axes.map(|id| Some(Reference::Domain(id)));
        (note.x, note.y) = (share(self.end.x - area.x0, area.width()), share(area.y1 - self.end.y, area.height()));
        let down = ((middle - self.end.y) * 2.0).round() / 2.0;
        if let Some(room) = leader {
            note.set_tail(room, down);
            (note.showarrow, note.arrowhead, note.xshift) = (Some(true), Some(0), None);
            (note.arrowcolor, note.arrowwidth, note.standoff) = (note.font.color, Some(0.75), Some(LEADER_GAP));
        } else {
            (note.xshift, note.yshift) = (Some(NAME_SHIFT), Some(-down));
        }
        note
    }
}

/// The middles of boxes that don't overlap, keep their order, lie between two `ends`, and are as near as can be to
/// where they are wanted. Each box is that middle and its height. Boxes that touch move as one, to the mean of their
/// wishes: this is isotonic regression, by pooling adjacent violators.
fn spread(wanted: &[(f64, f64)], ends: [f64; 2]) -> Vec<f64> {
    // Less the height of all that is above it, a box only has to be no higher than the one before.
    let (mut above, mut offsets) = (0.0, Vec::new());
    let mut pools: Vec<(f64, usize)> = Vec::new();
    for (middle, height) in wanted {
        let offset = above + height / 2.0;
        above += height;
        offsets.push(offset);
        let (mut sum, mut count) = (middle - offset, 1);
        while let Some((more, others)) = pools.pop_if(|(more, others)| *more / *others as f64 > sum / count as f64) {
            (sum, count) = (sum + more, count + others);
        }
        pools.push((sum, count));
    }
    let top =
        |(sum, count): (f64, usize)| std::iter::repeat_n((sum / count as f64).min(ends[1] - above).max(ends[0]), count);
    pools.into_iter().flat_map(top).zip(offsets).map(|(top, offset)| top + offset).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_that_touch_part_evenly_and_stay_within_the_plot() {
        assert_eq!(spread(&[(20.0, 10.0), (50.0, 10.0), (52.0, 10.0)], [0.0, 100.0]), [20.0, 46.0, 56.0]);
        assert_eq!(spread(&[(0.0, 10.0), (1.0, 20.0), (100.0, 10.0)], [0.0, 100.0]), [5.0, 20.0, 95.0]);
    }
}
