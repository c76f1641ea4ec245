//! Leaves out the pieces of a tangled line that lie wholly within ink that it has already laid down.

use super::View;
use crate::base::geometry::{BezPath, PathEl, Point, Rect};

/// A line of fewer pieces is quick to draw as it is.
const MANY_PIECES: usize = 20_000;
/// A finer line is drawn faintly, and darkens each time that it passes.
const THINNEST: f64 = 1.0;
/// A cell is this share of the line's width, so that a line through any part of it inks it all.
const CELL_SHARE: f64 = 0.35;
/// A line through a cell inks nothing more than this many cells away.
const REACH: usize = 2;
const SURROUNDED: u8 = ((2 * REACH + 1) * (2 * REACH + 1)) as u8;
const MOST_CELLS: f64 = 32e6;

/// A path whose solid stroke looks like that of `path`; `None` where there is nothing to gain.
pub(crate) fn culled(path: &BezPath, view: View) -> Option<BezPath> {
    if path.elements().len() < MANY_PIECES || view.line_width < THINNEST {
        return None;
    }
    let mut ink = Ink::new(view)?;
    let (mut kept, mut pen, mut is_down) = (BezPath::new(), Point::ZERO, false);
    for element in path.elements() {
        let to = element.end_point()?;
        let is_kept = matches!(element, PathEl::LineTo(_)) && ink.add(pen, to);
        if is_kept {
            if !is_down {
                kept.move_to(pen);
            }
            kept.line_to(to);
        }
        (pen, is_down) = (to, is_kept);
    }
    Some(kept)
}

/// A grid over the window, with a border of [`REACH`] cells that no line enters.
struct Ink {
    window: Rect,
    cell: f64,
    columns: usize,
    is_inked: Vec<bool>,
    /// For each cell, how many of those within reach are inked or lie in the border.
    covered_around: Vec<u8>,
}

impl Ink {
    fn new(View { window, line_width }: View) -> Option<Self> {
        let (window, cell) = (window.inflate(line_width, line_width), line_width * CELL_SHARE);
        let [columns, rows] = [window.width(), window.height()].map(|side| (side / cell) as usize + 1 + 2 * REACH);
        if columns as f64 * rows as f64 > MOST_CELLS {
            return None;
        }
        let inside =
            |at: usize, count: usize| (at + REACH + 1).min(count - REACH) - at.saturating_sub(REACH).max(REACH);
        let bordering = |index| SURROUNDED - (inside(index % columns, columns) * inside(index / columns, rows)) as u8;
        let covered_around = (0..columns * rows).map(bordering).collect();
        Some(Self { window, cell, columns, is_inked: vec![false; columns * rows], covered_around })
    }

    /// Inks a piece, and tells whether it shows.
    fn add(&mut self, from: Point, to: Point) -> bool {
        let mut cells = self.cells(from, to);
        let shows = cells.clone().rev().any(|index| self.covered_around[index] < SURROUNDED);
        while shows && let Some(index) = cells.next() {
            if !std::mem::replace(&mut self.is_inked[index], true) {
                for row in 0..=2 * REACH {
                    let middle = index + row * self.columns - REACH * self.columns;
                    self.covered_around[middle - REACH..=middle + REACH].iter_mut().for_each(|count| *count += 1);
                }
            }
        }
        shows
    }

    /// The cells along the part of a piece that is within the window.
    fn cells(&self, from: Point, to: Point) -> impl DoubleEndedIterator<Item = usize> + Clone + use<> {
        let (Self { window, cell, columns, .. }, run) = (self, to - from);
        let (mut enters, mut leaves) = (0.0, 1.0);
        for (start, run, low, high) in [(from.x, run.x, window.x0, window.x1), (from.y, run.y, window.y0, window.y1)] {
            let (a, b) = ((low - start) / run, (high - start) / run);
            (enters, leaves) = (a.min(b).max(enters), a.max(b).min(leaves));
        }
        let in_cells = |share: f64| (from + run * share).to_vec2() / *cell - window.origin().to_vec2() / *cell;
        let (first, span) = (in_cells(enters), in_cells(leaves) - in_cells(enters));
        let (right, bottom) = ((window.width() / cell) as u32, (window.height() / cell) as u32);
        let steps = (span.hypot2().sqrt() as u32).min(right + bottom) + 1;
        let (step, columns) = (span / f64::from(steps), *columns);
        (0..if enters <= leaves { steps + 1 } else { 0 }).map(move |count| {
            let at = first + step * f64::from(count);
            ((at.y as u32).min(bottom) as usize + REACH) * columns + (at.x as u32).min(right) as usize + REACH
        })
    }
}
