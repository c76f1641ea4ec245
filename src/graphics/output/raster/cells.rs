//! Works out the share of each pixel that some edges enclose.
//!
//! Each edge adds, to the cells that it crosses, the change in covered area from the cell on the left. Summing along
//! a row then gives exact coverage, and only the cells that were touched need a visit.

use super::surface::Area;
use crate::base::geometry::{Point, Vec2};
use crate::base::statistics::{greater, lesser};
use crate::graphics::scene::FillRule;

/// Cells to a word of bits.
const WORD: usize = u64::BITS as usize;

/// How a pixel that an edge crosses is painted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Sampling {
    /// By the share of it that is inside.
    Area,
    /// Wholly, if its centre is inside.
    Center,
}

/// Runs downwards; `weight` is negative if it was drawn upwards.
#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    pub top: Point,
    pub bottom: Point,
    pub weight: f32,
}

/// A straight piece of a stroke of at most a pixel, as browsers draw it: a band one pixel thick along whichever axis
/// it runs less in, as strong as the stroke is wide. It has no joins, and never drops out.
#[derive(Debug, Clone, Copy)]
pub(super) struct Hair {
    pub from: Point,
    pub to: Point,
    pub weight: f32,
}

impl Hair {
    /// How far from its middle it can touch a pixel, with some to spare.
    pub(super) const REACH: f64 = 1.0;

    /// Calls `edge` with the ends and the weight of each side.
    pub(super) fn edges(self, mut edge: impl FnMut(Point, Point, f32)) {
        let Self { from, to, weight } = self;
        let run = to - from;
        // Always to the same hand, so that bands that cross add up rather than cancel.
        let side = if run.x.abs() > run.y.abs() {
            Vec2::new(0.0, 0.5f64.copysign(run.x))
        } else {
            Vec2::new(-(0.5f64.copysign(run.y)), 0.0)
        };
        edge(from + side, to + side, weight);
        edge(to + side, to - side, weight);
        edge(to - side, from - side, weight);
        edge(from - side, from + side, weight);
    }

    /// Calls `dot` with each pixel that it touches, and its ink there. It must lie at positive coordinates.
    #[inline(always)]
    pub(super) fn dots(self, mut dot: impl FnMut(i32, i32, f32)) {
        let Self { from, to, weight } = self;
        if (to.x - from.x).abs() > (to.y - from.y).abs() {
            Self::steps(from, to, weight, |x, y, [first, second]| {
                dot(x, y, first);
                dot(x, y + 1, second);
            });
        } else {
            Self::steps((from.y, from.x).into(), (to.y, to.x).into(), weight, |y, x, [first, second]| {
                dot(x, y, first);
                dot(x + 1, y, second);
            });
        }
    }

    /// Calls `step` for each column that it crosses, or each row if `from` and `to` are given as (y, x): with that
    /// column, the first of the two rows that share its ink there, and the ink of each.
    #[inline(always)]
    fn steps(from: Point, to: Point, weight: f32, mut step: impl FnMut(i32, i32, [f32; 2])) {
        let (mut x, end) = (lesser(from.x, to.x), greater(from.x, to.x));
        let (mut column, slope) = (x as i32, (to.y - from.y) / (to.x - from.x));
        while x < end {
            let next = lesser(f64::from(column + 1), end);
            let top = from.y - 0.5 + slope * ((x + next) / 2.0 - from.x);
            let (row, ink) = (top as i32, (next - x) as f32 * weight);
            let lower = (top - f64::from(row)) as f32 * ink;
            step(column, row, [ink - lower, lower]);
            (column, x) = (column + 1, next);
        }
    }
}

/// The coverage of a row from a column on, up to the next step.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Step {
    pub x: i32,
    pub coverage: u8,
}

/// All zero between sweeps.
#[derive(Debug, Default)]
pub(super) struct Cells {
    band: Area,
    /// Cells to a row: at least two more than pixels, for edges on the right border, and a whole number of words.
    stride: usize,
    changes: Vec<f32>,
    /// A bit for each cell that an edge crossed. The cell on its right has changed too.
    touched: Vec<u64>,
    steps: Vec<Step>,
}

impl Cells {
    pub(super) fn stride(area: Area) -> usize {
        (area.width() + 2).next_multiple_of(WORD)
    }

    pub(super) fn cover(&mut self, band: Area) {
        self.band = band;
        self.stride = Self::stride(band);
        let cells = self.stride * band.height();
        // Fresh zeroed memory costs nothing until it is touched, unlike resizing.
        if self.changes.len() < cells {
            self.changes = vec![0.0; cells.next_power_of_two()];
            self.touched = vec![0; self.changes.len() / WORD];
        }
    }

    pub(super) fn add(&mut self, edges: &[Edge], sampling: Sampling) {
        let (origin, width, height) = (self.band.rect().origin().to_vec2(), self.band.width(), self.band.height());
        let (stride, changes, touched) = (self.stride, &mut self.changes[..], &mut self.touched[..]);
        // Adds an edge of signed `height` that stays within one cell, at a mean distance from its left side.
        let mut deposit = |row: i32, column: i32, inset: f64, height: f64| {
            let (cell, beyond) = (row as usize * stride + column as usize, height * inset);
            // One vector for both would stall on the store to the cell before.
            changes[cell] += (height - beyond) as f32;
            changes[cell + 1] += beyond as f32;
            touched[cell / WORD] |= 1 << (cell % WORD);
        };
        for edge in edges {
            let (top, bottom, weight) = (edge.top - origin, edge.bottom - origin, f64::from(edge.weight));
            let (first, last) = (greater(top.y, 0.0), lesser(bottom.y, height as f64));
            if first >= last {
                continue;
            }
            let slope = (bottom.x - top.x) / (bottom.y - top.y);
            let x_at = |y: f64| lesser(greater(top.x + slope * (y - top.y), 0.0), width as f64);
            if sampling == Sampling::Center {
                for row in (first + 0.5) as i32..(last + 0.5) as i32 {
                    deposit(row, (x_at(f64::from(row) + 0.5) + 0.5) as i32, 0.0, weight);
                }
                continue;
            }
            let (mut row, mut y, mut x) = (first as i32, first, x_at(first));
            while y < last {
                let next_y = lesser(f64::from(row + 1), last);
                let next_x = x_at(next_y);
                let (mut left, right, rise) = (lesser(x, next_x), greater(x, next_x), (next_y - y) * weight);
                let mut column = left as i32;
                if right <= f64::from(column + 1) {
                    deposit(row, column, (left + right) / 2.0 - f64::from(column), rise);
                } else {
                    let rise = rise / (right - left);
                    while left < right {
                        let next = lesser(f64::from(column + 1), right);
                        deposit(row, column, (left + next) / 2.0 - f64::from(column), (next - left) * rise);
                        (column, left) = (column + 1, next);
                    }
                }
                (row, y, x) = (row + 1, next_y, next_x);
            }
        }
    }

    /// They must lie at positive coordinates, and [`Hair::REACH`] within the band's left and right sides.
    pub(super) fn add_hairs(&mut self, hairs: &[Hair]) {
        let (Area { x0, y0, y1, .. }, stride) = (self.band, self.stride);
        let (changes, touched) = (&mut self.changes[..], &mut self.touched[..]);
        let mut dot = |x: i32, y: i32, ink: f32| {
            if (y0..y1).contains(&y) {
                let cell = (y - y0) as usize * stride + (x - x0) as usize;
                changes[cell] += ink;
                changes[cell + 1] -= ink;
                touched[cell / WORD] |= 1 << (cell % WORD);
            }
        };
        let (above, below) = (f64::from(y0) - Hair::REACH, f64::from(y1) + Hair::REACH);
        for hair @ Hair { from, to, .. } in hairs {
            if greater(from.y, to.y) < above || lesser(from.y, to.y) > below {
                continue;
            }
            hair.dots(&mut dot);
        }
    }

    /// Calls `row` with the steps of each row that an edge crossed, and clears the cells.
    pub(super) fn drain(&mut self, rule: FillRule, row: &mut dyn FnMut(i32, &[Step])) {
        let Area { x0, y0, x1, y1 } = self.band;
        if self.steps.len() < self.stride {
            self.steps.resize(self.stride, Step::default());
        }
        let steps = self.steps.as_mut_slice();
        let rows = self.changes.chunks_mut(self.stride).zip(self.touched.chunks_mut(self.stride / WORD));
        for (y, (changes, touched)) in (y0..y1).zip(rows) {
            let (mut winding, mut count, mut carry) = (0.0, 0, 0);
            for (index, crossed) in touched.iter_mut().map(std::mem::take).enumerate() {
                let mut word = crossed | crossed << 1 | carry;
                carry = crossed >> (WORD - 1);
                while word != 0 {
                    let column = index * WORD + word.trailing_zeros() as usize;
                    word &= word - 1;
                    winding += std::mem::take(&mut changes[column]);
                    steps[count] = Step { x: x1.min(x0 + column as i32), coverage: coverage_of(winding, rule) };
                    count += 1;
                }
            }
            if count > 0 {
                row(y, &steps[..count]);
            }
        }
    }
}

#[inline(always)]
fn coverage_of(winding: f32, rule: FillRule) -> u8 {
    let levels = (winding.abs() * 255.0 + 0.5) as u32;
    match rule {
        FillRule::NonZero => levels.min(255) as u8,
        FillRule::EvenOdd => 255 - (levels % 510).abs_diff(255) as u8,
    }
}
