//! Turns edges into the share of each pixel that they enclose.
//!
//! Each edge adds, to the cells that it crosses, the change in covered area from the cell on the left. Summing along
//! a row then gives exact coverage, and only the cells that were touched need a visit.

use std::ops::Range;

use super::surface::Area;
use crate::geometry::{Point, Rect};
use crate::scene::FillRule;

/// Tall shapes are swept in bands of at most this many cells, which bounds memory.
const BAND_CELLS: usize = 1 << 20;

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
struct Edge {
    top: Point,
    bottom: Point,
    weight: f32,
}

#[derive(Debug, Default)]
pub(super) struct Rasteriser {
    /// Edges are cut to this as they are added, so a rectangular clip needs no mask.
    window: Rect,
    edges: Vec<Edge>,
    cells: Cells,
}

impl Rasteriser {
    pub(super) fn set_window(&mut self, window: Rect) {
        self.window = window;
    }

    /// Adds one edge of an outline, which must come to be closed. A weight of 1 covers fully.
    #[inline]
    pub(super) fn add(&mut self, from: Point, to: Point, weight: f32) {
        let (top, bottom, weight) = if from.y < to.y { (from, to, weight) } else { (to, from, -weight) };
        let Rect { x0, y0, x1, y1 } = self.window;
        if top.y >= y0 && bottom.y <= y1 && top.x >= x0 && top.x <= x1 && bottom.x >= x0 && bottom.x <= x1 {
            if top.y < bottom.y {
                self.edges.push(Edge { top, bottom, weight });
            }
        } else if top.is_finite() && bottom.is_finite() && top.y.max(y0) < bottom.y.min(y1) {
            self.add_cut(Edge { top, bottom, weight });
        }
    }

    /// What lies above or below the window is dropped, and what lies beside it is pressed onto its side.
    fn add_cut(&mut self, Edge { top, bottom, weight }: Edge) {
        let Rect { x0, y0, x1, y1 } = self.window;
        let (first, last) = (top.y.max(y0), bottom.y.min(y1));
        let run = bottom - top;
        let at = |y: f64| Point::new((top.x + run.x * ((y - top.y) / run.y)).max(x0).min(x1), y);
        let crossing = |x: f64| (top.y + run.y * ((x - top.x) / run.x)).max(first).min(last);
        let (left, right) = (crossing(x0), crossing(x1));
        let cuts = [first, left.min(right), left.max(right), last];
        for pair in cuts.windows(2).filter(|pair| pair[0] < pair[1]) {
            self.edges.push(Edge { top: at(pair[0]), bottom: at(pair[1]), weight });
        }
    }

    /// The pixels that the edges so far can touch.
    pub(super) fn area(&self) -> Area {
        let Some(first) = self.edges.first() else { return Area::default() };
        let grow = |bounds: Rect, edge: &Edge| bounds.union_pt(edge.top).union_pt(edge.bottom);
        Area::around(self.edges.iter().fold(Rect::from_points(first.top, first.bottom), grow))
    }

    /// Calls `span` with the row, columns and coverage of each run of covered pixels, and forgets the edges.
    pub(super) fn sweep(&mut self, rule: FillRule, sampling: Sampling, mut span: impl FnMut(i32, Range<i32>, u8)) {
        let area = self.area();
        let rows = (BAND_CELLS / (area.width() + 2)).max(1);
        for y0 in (area.y0..area.y1).step_by(rows) {
            let band = Area { y0, y1: area.y1.min(y0 + rows as i32), ..area };
            self.cells.cover(band);
            for edge in &self.edges {
                self.cells.add(edge, sampling);
            }
            self.cells.drain(rule, &mut span);
        }
        self.edges.clear();
    }
}

/// All zero between sweeps.
#[derive(Debug, Default)]
struct Cells {
    band: Area,
    /// Cells to a row: two more than pixels, for edges on the right border.
    stride: usize,
    changes: Vec<f32>,
    /// A bit for each cell; a row starts a new word.
    touched: Vec<u64>,
}

impl Cells {
    fn cover(&mut self, band: Area) {
        self.band = band;
        self.stride = band.width() + 2;
        let (cells, words) = (self.stride * band.height(), self.stride.div_ceil(64) * band.height());
        // Fresh zeroed memory costs nothing until it is touched, unlike resizing.
        if self.changes.len() < cells {
            self.changes = vec![0.0; cells.next_power_of_two()];
        }
        if self.touched.len() < words {
            self.touched = vec![0; words.next_power_of_two()];
        }
    }

    /// Adds an edge of signed `height` that stays within one cell, at a mean `x`.
    #[inline(always)]
    fn deposit(&mut self, row: usize, column: usize, x: f64, height: f64) {
        let beyond = height * (x - column as i32 as f64);
        let (cell, word) = (row * self.stride + column, row * self.stride.div_ceil(64));
        self.changes[cell] += (height - beyond) as f32;
        self.changes[cell + 1] += beyond as f32;
        self.touched[word + column / 64] |= 1 << (column % 64);
        self.touched[word + (column + 1) / 64] |= 1 << ((column + 1) % 64);
    }

    fn add(&mut self, edge: &Edge, sampling: Sampling) {
        let origin = self.band.rect().origin().to_vec2();
        let (top, bottom, weight) = (edge.top - origin, edge.bottom - origin, f64::from(edge.weight));
        let (first, last) = (top.y.max(0.0), bottom.y.min(self.band.height() as f64));
        if first >= last {
            return;
        }
        let (slope, width) = ((bottom.x - top.x) / (bottom.y - top.y), self.band.width() as f64);
        let x_at = |y: f64| (top.x + slope * (y - top.y)).max(0.0).min(width);
        if sampling == Sampling::Center {
            for row in (first + 0.5) as i32..(last + 0.5) as i32 {
                let column = (x_at(f64::from(row) + 0.5) + 0.5) as i32;
                self.deposit(row as usize, column as usize, column.into(), weight);
            }
            return;
        }
        let (mut row, mut y, mut x) = (first as i32, first, x_at(first));
        while y < last {
            let next_y = f64::from(row + 1).min(last);
            let next_x = x_at(next_y);
            let (left, right) = if x < next_x { (x, next_x) } else { (next_x, x) };
            self.add_in_row(row as usize, left, right, (next_y - y) * weight);
            (row, y, x) = (row + 1, next_y, next_x);
        }
    }

    #[inline(always)]
    fn add_in_row(&mut self, row: usize, left: f64, right: f64, height: f64) {
        let mut column = left as i32;
        if right <= f64::from(column + 1) {
            return self.deposit(row, column as usize, (left + right) / 2.0, height);
        }
        let (mut x, rise) = (left, height / (right - left));
        while x < right {
            let next = f64::from(column + 1).min(right);
            self.deposit(row, column as usize, (x + next) / 2.0, (next - x) * rise);
            (column, x) = (column + 1, next);
        }
    }

    fn drain(&mut self, rule: FillRule, span: &mut impl FnMut(i32, Range<i32>, u8)) {
        let Area { x0, y0, x1, y1 } = self.band;
        let rows = self.changes.chunks_mut(self.stride).zip(self.touched.chunks_mut(self.stride.div_ceil(64)));
        for (y, (changes, touched)) in (y0..y1).zip(rows) {
            let (mut winding, mut start, mut coverage) = (0.0, x0, 0);
            for (index, word) in touched.iter_mut().enumerate() {
                while *word != 0 {
                    let column = index * 64 + word.trailing_zeros() as usize;
                    *word &= *word - 1;
                    winding += std::mem::take(&mut changes[column]);
                    let next = coverage_of(winding, rule);
                    if next != coverage {
                        let x = x1.min(x0 + column as i32);
                        if coverage != 0 && start < x {
                            span(y, start..x, coverage);
                        }
                        (start, coverage) = (x, next);
                    }
                }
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

#[cfg(test)]
mod tests {
    use super::*;

    fn cover(corners: &[(f64, f64)], window: Rect, rule: FillRule, sampling: Sampling) -> [[u8; 4]; 2] {
        let mut rasteriser = Rasteriser::default();
        rasteriser.set_window(window);
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            rasteriser.add(from.into(), to.into(), 1.0);
        }
        let mut seen = [[0; 4]; 2];
        rasteriser.sweep(rule, sampling, |y, xs, level| xs.for_each(|x| seen[y as usize][x as usize] = level));
        seen
    }

    const ALL: Rect = Rect::new(0.0, 0.0, 4.0, 2.0);

    #[test]
    fn coverage_is_the_area_inside() {
        let wedge = [(0.0, 0.0), (4.0, 2.0), (0.0, 2.0)];
        assert_eq!(cover(&wedge, ALL, FillRule::NonZero, Sampling::Area), [[191, 64, 0, 0], [255, 255, 191, 64]]);
        assert_eq!(cover(&wedge, ALL, FillRule::NonZero, Sampling::Center), [[255, 0, 0, 0], [255, 255, 255, 0]]);
    }

    #[test]
    fn the_window_cuts_exactly() {
        let wedge = [(-4e6, -2e6), (4e6, 2e6), (-4e6, 2e6)];
        let window = Rect::new(1.0, 0.0, 3.0, 1.5);
        assert_eq!(cover(&wedge, window, FillRule::NonZero, Sampling::Area), [[0, 64, 0, 0], [0, 128, 64, 0]]);
    }

    #[test]
    fn the_rule_decides_what_is_wound_twice() {
        let twice = [(0., 0.), (3., 0.), (3., 1.), (0., 1.), (0., 0.), (2., 0.), (2., 1.), (0., 1.)];
        assert_eq!(cover(&twice, ALL, FillRule::NonZero, Sampling::Area)[0], [255, 255, 255, 0]);
        assert_eq!(cover(&twice, ALL, FillRule::EvenOdd, Sampling::Area)[0], [0, 0, 255, 0]);
    }
}
