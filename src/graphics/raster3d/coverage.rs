//! Which samples of which pixels a triangle or an outline covers. Triangles that share an edge share no sample.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};
use glam::{DVec3, Vec2};
use kurbo::{ParamCurve, PathSeg};

use crate::base::geometry::{Affine, BezPath, Point, Rect};

pub(super) const SAMPLES: usize = 8;
/// Corners are rounded to this many steps a pixel.
pub(super) const SUBPIXELS: f64 = 256.0;
/// The samples' places in sixteenths of a pixel, from its centre outwards. No two share a row or a column.
const SAMPLE_X: [i32; SAMPLES] = [9, 7, 13, 5, 3, 1, 11, 15];
const SAMPLE_Y: [i32; SAMPLES] = [5, 11, 9, 3, 13, 7, 15, 1];
/// The samples from the top of a pixel down.
const SAMPLE_OF_ROW: [usize; SAMPLES] = [7, 3, 0, 5, 2, 1, 4, 6];
/// A triangle that is wider than this many pixels is searched for its part of each row.
const WIDE: usize = 8;

/// A shape's depth at each sample of a pixel. It is NaN where the shape is not, which fails every depth test.
pub(super) type Depths<S> = f32x8<S>;

/// Where a sample lies in its pixel.
#[inline]
pub(super) fn sample_offset(sample: usize) -> Vec2 {
    Vec2::new(SAMPLE_X[sample] as f32, SAMPLE_Y[sample] as f32) / 16.0
}

/// A point on the screen, in subpixels.
#[derive(Debug, Clone, Copy)]
pub(super) struct Corner {
    x: i32,
    y: i32,
    pub depth: f32,
}

impl Corner {
    /// `at` is in pixels.
    #[inline]
    pub(super) fn new(at: DVec3) -> Self {
        /// Beyond the largest viewport. A point that clipping could not place exactly must not overflow.
        const FAR: f64 = 104_000.0;
        // Moved to be positive, since a cast rounds towards zero.
        let snap = |value: f64| ((value.clamp(-4096.0, FAR) + 4096.0) * SUBPIXELS + 0.5) as i32 - (4096 << 8);
        Self { x: snap(at.x), y: snap(at.y), depth: at.z as f32 }
    }

    /// The longer side of the box round some corners, in pixels.
    #[inline]
    pub(super) fn span([a, b, c]: [Self; 3]) -> f64 {
        let side = |a: i32, b: i32, c: i32| a.max(b).max(c) - a.min(b).min(c);
        f64::from(side(a.x, b.x, c.x).max(side(a.y, b.y, c.y))) / SUBPIXELS
    }

    /// Twice a triangle's area, positive if it runs clockwise on the screen.
    #[inline]
    pub(super) fn winding([a, b, c]: [Self; 3]) -> i64 {
        i64::from(b.x - a.x) * i64::from(c.y - a.y) - i64::from(b.y - a.y) * i64::from(c.x - a.x)
    }
}

/// A rectangle of whole pixels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Area {
    pub x0: i32,
    pub y0: i32,
    pub x1: i32,
    pub y1: i32,
}

impl Area {
    /// The pixels that have a sample within the corners' box.
    #[inline]
    pub(super) fn around([a, b, c]: [Corner; 3]) -> Self {
        let (first, end) = (|least: i32| (least + 15) >> 8, |most: i32| (most + 240) >> 8);
        Self {
            x0: first(a.x.min(b.x).min(c.x)),
            y0: first(a.y.min(b.y).min(c.y)),
            x1: end(a.x.max(b.x).max(c.x)),
            y1: end(a.y.max(b.y).max(c.y)),
        }
    }

    #[inline]
    pub(super) fn intersect(self, other: Self) -> Option<Self> {
        let (x0, y0, x1, y1) =
            (self.x0.max(other.x0), self.y0.max(other.y0), self.x1.min(other.x1), self.y1.min(other.y1));
        (x0 < x1 && y0 < y1).then_some(Self { x0, y0, x1, y1 })
    }

    #[inline]
    pub(super) fn union(self, other: Self) -> Self {
        Self {
            x0: self.x0.min(other.x0),
            y0: self.y0.min(other.y0),
            x1: self.x1.max(other.x1),
            y1: self.y1.max(other.y1),
        }
    }

    #[inline]
    pub(super) fn width(self) -> usize {
        (self.x1 - self.x0) as usize
    }

    #[inline]
    pub(super) fn height(self) -> usize {
        (self.y1 - self.y0) as usize
    }

    /// A pixel's place, counted row by row.
    #[inline]
    pub(super) fn index(self, x: i32, y: i32) -> usize {
        (y - self.y0) as usize * self.width() + (x - self.x0) as usize
    }

    pub(super) fn rect(self) -> Rect {
        Rect::new(self.x0.into(), self.y0.into(), self.x1.into(), self.y1.into())
    }
}

/// A side of a clockwise triangle, as a function that is negative beyond it.
struct Edge<S: Simd> {
    /// Its change from one pixel to the next, and its value at the corner of pixel (0, 0).
    across: i64,
    down: i64,
    start: i64,
    /// From a pixel's corner to each sample.
    offsets: i32x8<S>,
}

impl<S: Simd> Edge<S> {
    #[inline(always)]
    fn new(simd: S, from: Corner, to: Corner) -> Self {
        let (across, down) = (from.y - to.y, to.x - from.x);
        // A sample on the edge itself belongs to the triangle to its right, or below it.
        let tie = i64::from(across < 0 || (across == 0 && down < 0));
        let start = (-i64::from(across) * i64::from(from.x) - i64::from(down) * i64::from(from.y) - tie) >> 4;
        let offsets = i32x8::load_array(simd, SAMPLE_X) * across + i32x8::load_array(simd, SAMPLE_Y) * down;
        Self { across: i64::from(across) * 16, down: i64::from(down) * 16, start, offsets }
    }

    /// At a pixel's samples. Far from the edge only the sign matters, which no offset can change.
    #[inline(always)]
    fn at(&self, x: i32, y: i32) -> i32x8<S> {
        let corner = self.start + self.across * i64::from(x) + self.down * i64::from(y);
        self.offsets + corner.clamp(-(1 << 30), 1 << 30) as i32
    }

    /// Narrows some columns of a row to those that reach this side of it, or that lie `wholly` on it.
    #[inline(always)]
    fn narrow(&self, y: i32, (from, to): (i32, i32), wholly: bool) -> (i32, i32) {
        let corner = if wholly { self.across.min(0) + self.down.min(0) } else { self.across.max(0) + self.down.max(0) };
        let first = self.start + self.down * i64::from(y) + corner;
        let within = |x: i64| x.clamp(from.into(), to.into()) as i32;
        match self.across {
            0 => (from, if first < 0 { from } else { to }),
            1.. => (within(-first.div_euclid(self.across)), to),
            _ => (from, within(first.div_euclid(-self.across) + 1)),
        }
    }
}

/// Visits the pixels of `window` that a triangle may cover. It must have an area.
#[inline(always)]
pub(super) fn triangle<S: Simd>(
    simd: S,
    [a, b, c]: [Corner; 3],
    window: Area,
    mut visit: impl FnMut(i32, i32, Depths<S>),
) {
    let Some(area) = Area::around([a, b, c]).intersect(window) else { return };
    let twice = Corner::winding([a, b, c]);
    let (b, c) = if twice < 0 { (c, b) } else { (b, c) };
    let (p, q, r) = (Edge::new(simd, a, b), Edge::new(simd, b, c), Edge::new(simd, c, a));
    // The depth rises by these from one subpixel to the next.
    let (to_b, to_c) = (b.depth - a.depth, c.depth - a.depth);
    let unit = (twice.abs() as f32).recip();
    let across = (to_b * (c.y - a.y) as f32 - to_c * (b.y - a.y) as f32) * unit;
    let down = (to_c * (b.x - a.x) as f32 - to_b * (c.x - a.x) as f32) * unit;
    let (xs, ys) = (i32x8::load_array(simd, SAMPLE_X), i32x8::load_array(simd, SAMPLE_Y));
    let (offsets, nowhere) = (
        xs.to_float::<f32x8<S>>() * (across * 16.0) + ys.to_float::<f32x8<S>>() * (down * 16.0),
        f32x8::splat(simd, f32::NAN),
    );
    for y in area.y0..area.y1 {
        // The columns that it may touch, and those that it fills.
        let (mut touched, mut filled) = ((area.x0, area.x1), (0, 0));
        if area.width() > WIDE {
            touched = r.narrow(y, q.narrow(y, p.narrow(y, touched, false), false), false);
            filled = r.narrow(y, q.narrow(y, p.narrow(y, touched, true), true), true);
        }
        let row_depth = ((y << 8) - a.y) as f32 * down + a.depth;
        for x in touched.0..touched.1 {
            let mut depths = offsets + (((x << 8) - a.x) as f32 * across + row_depth);
            if x < filled.0 || x >= filled.1 {
                depths = (p.at(x, y) | q.at(x, y) | r.at(x, y)).simd_lt(0).select(nowhere, depths);
            }
            visit(x, y, depths);
        }
    }
}

/// Fills outlines by the non-zero rule. It keeps its memory from one to the next.
#[derive(Default)]
pub(super) struct Filler {
    /// For each sample, how the winding number changes on the way from the pixel to its left.
    changes: Vec<[i32; SAMPLES]>,
}

impl Filler {
    /// The winding numbers of an outline at the samples of `area`, row by row.
    pub(super) fn windings(&mut self, outline: &BezPath, placement: Affine, area: Area) -> &[[i32; SAMPLES]] {
        self.changes.clear();
        self.changes.resize(area.width() * area.height(), [0; SAMPLES]);
        let mut ends: Option<(Point, Point)> = None;
        for segment in outline.segments() {
            let segment = placement * segment;
            let start = match ends {
                Some((start, pen)) if pen == segment.start() => start,
                Some((start, pen)) => {
                    self.add_edge(pen, start, area);
                    segment.start()
                }
                None => segment.start(),
            };
            self.add_segment(segment, area);
            ends = Some((start, segment.end()));
        }
        if let Some((start, pen)) = ends {
            self.add_edge(pen, start, area);
        }
        for row in self.changes.chunks_mut(area.width()) {
            let mut sums = [0; SAMPLES];
            for pixel in row {
                sums.iter_mut().zip(&*pixel).for_each(|(sum, change)| *sum += change);
                *pixel = sums;
            }
        }
        &self.changes
    }

    fn add_segment(&mut self, segment: PathSeg, area: Area) {
        // A quarter of a circle then strays by less than a tenth of a pixel.
        let chord = (segment.end() - segment.start()).length_squared().sqrt();
        let steps = if let PathSeg::Line(_) = segment { 1 } else { (chord.sqrt() * 1.5).min(64.0) as u32 + 2 };
        let mut from = segment.start();
        for step in 1..=steps {
            let to = if step == steps { segment.end() } else { segment.eval(f64::from(step) / f64::from(steps)) };
            self.add_edge(from, to, area);
            from = to;
        }
    }

    fn add_edge(&mut self, from: Point, to: Point, area: Area) {
        const ROWS: f64 = SAMPLES as f64;
        let (top, bottom, change) = if from.y < to.y { (from, to, 1) } else { (to, from, -1) };
        // The first row of samples below a height.
        let row = |y: f64| ((y - f64::from(area.y0)) * ROWS + 0.5).clamp(0.0, area.height() as f64 * ROWS) as usize;
        let slope = (bottom.x - top.x) / (bottom.y - top.y);
        for row in row(top.y)..row(bottom.y) {
            let sample = SAMPLE_OF_ROW[row % SAMPLES];
            let x = top.x + slope * (f64::from(area.y0) + (row as f64 + 0.5) / ROWS - top.y);
            let column = (x - f64::from(area.x0) - f64::from(SAMPLE_X[sample]) / 16.0 + 1.0) as usize;
            if column < area.width() {
                self.changes[row / SAMPLES * area.width() + column][sample] += change;
            }
        }
    }
}
