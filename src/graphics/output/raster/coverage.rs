//! Gathers the edges of a shape, cuts them to a window, and turns them into spans of pixels.

use std::ops::Range;

use super::cells::{Cells, Edge, Hair, Sampling, Step};
use super::surface::{Area, floor};
use crate::base::geometry::{Point, Rect};
use crate::base::statistics::{greater, lesser};
use crate::graphics::scene::FillRule;

/// Tall shapes are swept in bands of at most this many cells, which bounds memory.
const BAND_CELLS: usize = 1 << 20;

#[derive(Debug, Default)]
pub(super) struct Rasteriser {
    /// Edges are cut to this as they are added, so a rectangular clip needs no mask.
    window: Rect,
    edges: Vec<Edge>,
    hairs: Vec<Hair>,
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

    /// Adds a straight piece of a stroke of at most a pixel, for sampling by area within a window on the canvas.
    #[inline]
    pub(super) fn add_hair(&mut self, hair: Hair) {
        let Rect { x0, y0, x1, y1 } = self.window.inflate(-Hair::REACH, -Hair::REACH);
        let is_inside = |Point { x, y }| x >= x0 && x <= x1 && y >= y0 && y <= y1;
        if is_inside(hair.from) && is_inside(hair.to) {
            self.hairs.push(hair);
        } else {
            hair.edges(|from, to, weight| self.add(from, to, weight));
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
        let grown = |all: Rect, one: Point, other: Point| Rect {
            x0: lesser(all.x0, lesser(one.x, other.x)),
            y0: lesser(all.y0, lesser(one.y, other.y)),
            x1: greater(all.x1, greater(one.x, other.x)),
            y1: greater(all.y1, greater(one.y, other.y)),
        };
        let nothing = Rect::new(f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY);
        let hairs = self.hairs.iter().fold(nothing, |all, hair| grown(all, hair.from, hair.to));
        let hairs = hairs.inflate(Hair::REACH, Hair::REACH);
        let all = self.edges.iter().fold(hairs, |all, edge| grown(all, edge.top, edge.bottom));
        if all.x0 <= all.x1 { Area::around(all) } else { Area::default() }
    }

    /// Calls `span` with the row, columns and coverage of each run of covered pixels, and forgets the edges.
    pub(super) fn sweep(&mut self, rule: FillRule, sampling: Sampling, mut span: impl FnMut(i32, Range<i32>, u8)) {
        self.sweep_rows(rule, sampling, &mut |rows, steps| {
            for y in rows {
                for pair in steps.windows(2).filter(|pair| pair[0].coverage > 0 && pair[0].x < pair[1].x) {
                    span(y, pair[0].x..pair[1].x, pair[0].coverage);
                }
            }
        });
    }

    /// The same, with the steps of all the rows that are covered alike.
    pub(super) fn sweep_rows(&mut self, rule: FillRule, sampling: Sampling, rows: &mut dyn FnMut(Range<i32>, &[Step])) {
        let mut area = self.area();
        let borders = self.collapse_rows(area);
        if let Some(borders) = &borders {
            area.y1 = area.y0 + borders.len() as i32 - 1;
        }
        let height = (BAND_CELLS / Cells::stride(area)).max(1);
        for y0 in (area.y0..area.y1).step_by(height) {
            crate::base::cancel::check();
            self.cells.cover(Area { y0, y1: area.y1.min(y0 + height as i32), ..area });
            self.cells.add(&self.edges, sampling);
            self.cells.add_hairs(&self.hairs);
            self.cells.drain(rule, &mut |y, steps| match &borders {
                Some(borders) => rows(borders[(y - area.y0) as usize]..borders[(y - area.y0) as usize + 1], steps),
                None => rows(y..y + 1, steps),
            });
        }
        self.edges.clear();
        self.hairs.clear();
    }

    /// Where only vertical edges pass, as in most of a box or a rounded bar, one row can stand for many. This moves
    /// the edges up to leave just those rows, and returns the borders between them as they were.
    fn collapse_rows(&mut self, area: Area) -> Option<Vec<i32>> {
        const MOST_EDGES: usize = 256;
        const LEAST_HEIGHT: f64 = 8.0;
        let is_vertical = |edge: &Edge| edge.top.x == edge.bottom.x;
        let is_tall = |edge: &Edge| is_vertical(edge) && edge.bottom.y - edge.top.y > LEAST_HEIGHT;
        // Towards zero, a move by whole rows rounds nothing.
        if area.y0 < 0 || !self.hairs.is_empty() || self.edges.len() > MOST_EDGES || !self.edges.iter().any(is_tall) {
            return None;
        }
        let mut is_border = vec![false; area.height() + 1];
        for edge in &self.edges {
            let around = |y: f64| [floor(y), -floor(-y)].map(|row| (row - area.y0) as usize);
            let (top, bottom) = (around(edge.top.y), around(edge.bottom.y));
            if is_vertical(edge) {
                top.into_iter().chain(bottom).for_each(|row| is_border[row] = true);
            } else {
                is_border[top[0]..=bottom[1]].fill(true);
            }
        }
        let borders: Vec<i32> =
            (area.y0..).zip(is_border).filter_map(|(y, is_border)| is_border.then_some(y)).collect();
        for point in self.edges.iter_mut().flat_map(|edge| [&mut edge.top, &mut edge.bottom]) {
            let row = floor(point.y);
            point.y -= f64::from(row - area.y0 - borders.partition_point(|border| *border < row) as i32);
        }
        Some(borders)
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
    fn a_hair_covers_what_its_outline_does() {
        let ink = |add: &dyn Fn(&mut Rasteriser)| {
            let (mut rasteriser, mut seen) = (Rasteriser::default(), [[0i32; 12]; 12]);
            rasteriser.set_window(Rect::new(0.0, 0.0, 12.0, 12.0));
            add(&mut rasteriser);
            rasteriser.sweep(FillRule::NonZero, Sampling::Area, |y, xs, level| {
                xs.for_each(|x| seen[y as usize][x as usize] = level.into());
            });
            seen.concat()
        };
        // Every direction, and the longer ones leave the window.
        for (turn, length) in (0..48).flat_map(|turn| [0.4, 4.3, 9.0].map(|length| (f64::from(turn) / 48.0, length))) {
            let (from, (sin, cos)) = (Point::new(6.2, 5.7), libm::sincos(turn * std::f64::consts::TAU));
            let hair = Hair { from, to: from + (cos * length, sin * length), weight: 0.8 };
            let quick = ink(&|rasteriser| rasteriser.add_hair(hair));
            let exact = ink(&|rasteriser| hair.edges(|from, to, weight| rasteriser.add(from, to, weight)));
            // Within a pixel each of its two sides is taken as level, which moves up to an eighth of the slope in area.
            let slope = sin.abs().min(cos.abs()) / sin.abs().max(cos.abs());
            let most = (0.8 * 255.0 * slope / 4.0) as i32 + 2;
            assert!(quick.iter().zip(&exact).all(|(a, b)| (a - b).abs() <= most), "{hair:?}");
            assert!((quick.iter().sum::<i32>() - exact.iter().sum::<i32>()).abs() <= 6, "{hair:?}");
        }
    }

    #[test]
    fn rows_that_are_covered_alike_are_swept_once() {
        let mut rasteriser = Rasteriser::default();
        rasteriser.set_window(Rect::new(0.0, 0.0, 4.0, 99.0));
        let corners = [(0.5, 3.5), (2.0, 3.5), (2.0, 50.0), (1.0, 51.0), (0.5, 51.0), (0.5, 3.5)];
        corners.windows(2).for_each(|pair| rasteriser.add(pair[0].into(), pair[1].into(), 1.0));
        let mut seen = Vec::new();
        rasteriser.sweep_rows(FillRule::NonZero, Sampling::Area, &mut |rows, steps| {
            seen.push((rows, [steps[0].coverage, steps[1].coverage]));
        });
        assert_eq!(seen, [(3..4, [64, 128]), (4..50, [128, 255]), (50..51, [128, 128])]);
    }

    #[test]
    fn the_rule_decides_what_is_wound_twice() {
        let twice = [(0., 0.), (3., 0.), (3., 1.), (0., 1.), (0., 0.), (2., 0.), (2., 1.), (0., 1.)];
        assert_eq!(cover(&twice, ALL, FillRule::NonZero, Sampling::Area)[0], [255, 255, 255, 0]);
        assert_eq!(cover(&twice, ALL, FillRule::EvenOdd, Sampling::Area)[0], [0, 0, 255, 0]);
    }
}
