//! Leaves out the points of a long line that make no difference to its picture, in one pass.
//!
//! Where the line is dense, only its extremes within each narrow column show. Where it is smooth, only the points at
//! which it has turned by a visible amount. Both limits are small fractions of a pixel, and hold under magnification.

use std::hint::select_unpredictable;

use kurbo::{CubicBez, ParamCurve, ParamCurveExtrema, QuadBez};

use super::{STRETCH, View};
use crate::base::geometry::{BezPath, PathEl, Point, Rect, Vec2};
use crate::base::statistics::{greater, lesser};
use crate::figure::Dimension;

/// A column is this share of the line's width, within these limits in pixels.
const COLUMN_SHARE: f64 = 0.25;
const NARROWEST_COLUMN: f64 = 1.0 / 32.0;
const WIDEST_COLUMN: f64 = 1.0 / 8.0;
/// How far, in pixels, a point that is left out of a smooth stretch may lie from the line.
const TOLERANCE: f64 = 0.02;
/// The length of the level piece that keeps the tip of a spike square in a line of steps.
const TREAD: f64 = 0.03;
const MOST_CHORDS: f64 = 256.0;

/// Works with x along the line's heading.
pub(super) struct Thinner {
    is_turned: bool,
    /// In a line of steps, a tread in the direction of travel.
    tread: Option<f64>,
    /// Where the first column starts. All that lies before it, or beyond the last, counts as one column more.
    origin: f64,
    columns_a_pixel: f64,
    last_column: f64,
    column: Option<Column>,
    start: Point,
    out: Straightener,
}

/// Successive points within one column.
#[derive(Clone, Copy)]
struct Column {
    index: i64,
    /// The first point, unless the line comes from the next column, whose extremes then stand in for it.
    entry: Option<Point>,
    top: Point,
    bottom: Point,
    bottom_is_later: bool,
    exit: Point,
}

impl Column {
    #[inline(always)]
    fn take_in(&mut self, point: Point) {
        if point.y < self.top.y {
            (self.top, self.bottom_is_later) = (point, false);
        } else if point.y >= self.bottom.y {
            (self.bottom, self.bottom_is_later) = (point, true);
        }
        self.exit = point;
    }
}

impl Thinner {
    pub(super) fn new(heading: Dimension, has_steps: bool, View { window, line_width }: View) -> Self {
        let is_turned = heading == Dimension::Y;
        let window = window.inflate(line_width + 1.0, line_width + 1.0);
        let (origin, length) = if is_turned { (window.y0, window.height()) } else { (window.x0, window.width()) };
        let columns_a_pixel = 1.0 / (line_width * COLUMN_SHARE).clamp(NARROWEST_COLUMN, WIDEST_COLUMN);
        let (last_column, out) = (length * columns_a_pixel + 2.0, Straightener::default());
        Self {
            is_turned,
            tread: has_steps.then_some(TREAD),
            origin,
            columns_a_pixel,
            last_column,
            column: None,
            start: Point::ZERO,
            out,
        }
    }

    #[inline]
    pub(super) fn push(&mut self, element: PathEl) {
        let turned = |point: Point| if self.is_turned { Point::new(point.y, point.x) } else { point };
        let pen = || self.column.as_ref().map_or(self.start, |column| column.exit);
        match element {
            PathEl::MoveTo(to) => self.move_to(turned(to)),
            PathEl::LineTo(to) => self.line_to(turned(to)),
            PathEl::QuadTo(a, to) => self.curve(QuadBez::new(pen(), turned(a), turned(to)).raise()),
            PathEl::CurveTo(a, b, to) => self.curve(CubicBez::new(pen(), turned(a), turned(b), turned(to))),
            PathEl::ClosePath => self.line_to(self.start),
        }
    }

    /// Adds straight pieces through `count` points. Those that stay within a column pass through a tight loop.
    pub(super) fn polyline(
        &mut self,
        count: usize,
        point: impl Fn(usize) -> Point,
        bounds: impl Fn(usize) -> Option<Rect>,
        connects_gaps: bool,
    ) {
        let is_turned = self.is_turned;
        let turned = |point: Point| if is_turned { Point::new(point.y, point.x) } else { point };
        let point = |at: usize| turned(point(at));
        let (mut next, mut is_drawing) = (0, false);
        while next < count {
            let to = point(next);
            next += 1;
            if !to.is_finite() {
                is_drawing &= connects_gaps;
                continue;
            }
            if std::mem::replace(&mut is_drawing, true) {
                self.line_to(to)
            } else {
                self.move_to(to)
            }
            let Some(mut column) = self.column else { return };
            let within = column.index as f64..column.index as f64 + 1.0;
            let stays = |to: Point| within.contains(&self.place(to)) && to.y.is_finite();

            // Of the stretches within the column, only the first highest and the last lowest can change it.
            let (first, mut top, mut bottom) = (next, (f64::INFINITY, next), (f64::NEG_INFINITY, next));
            while let Some(Rect { x0, y0, x1, y1 }) = bounds(next) {
                let (least, most) = (turned(Point::new(x0, y0)), turned(Point::new(x1, y1)));
                if !(stays(least) && stays(most)) {
                    break;
                }
                top = (lesser(least.y, top.0), select_unpredictable(least.y < top.0, next, top.1));
                bottom = (greater(most.y, bottom.0), select_unpredictable(most.y >= bottom.0, next, bottom.1));
                next += STRETCH;
            }
            if next > first {
                let (earlier, later) = (top.1.min(bottom.1), top.1.max(bottom.1));
                for at in (earlier..earlier + STRETCH).chain(later.max(earlier + STRETCH)..later + STRETCH) {
                    column.take_in(point(at));
                }
                column.exit = point(next - 1);
            }
            while let Some(to) = (next < count).then(|| point(next)).filter(|to| stays(*to)) {
                column.take_in(to);
                next += 1;
            }
            self.column = Some(column);
        }
    }

    /// In columns.
    #[inline(always)]
    fn place(&self, point: Point) -> f64 {
        (point.x - self.origin) * self.columns_a_pixel + 1.0
    }

    pub(super) fn finish(mut self) -> BezPath {
        self.close_column(true);
        let mut path = self.out.finish();
        if self.is_turned {
            path.apply_affine(kurbo::Affine::new([0.0, 1.0, 1.0, 0.0, 0.0, 0.0]));
        }
        path
    }

    fn move_to(&mut self, to: Point) {
        self.close_column(true);
        self.start = to;
        self.out.move_to(to);
        self.line_to(to);
    }

    #[inline]
    fn line_to(&mut self, to: Point) {
        let index = self.place(to).clamp(0.0, self.last_column) as i64;
        match &mut self.column {
            Some(column) if column.index == index => column.take_in(to),
            _ => self.open_column(index, to),
        }
    }

    fn open_column(&mut self, index: i64, to: Point) {
        let is_narrow = |index| index > 0 && index < self.last_column as i64;
        let adjoins =
            self.column.is_some_and(|it| it.index.abs_diff(index) == 1 && is_narrow(it.index) && is_narrow(index));
        let is_backward = self.column.is_some_and(|column| index < column.index);
        self.tread = self.tread.map(|_| if is_backward { -TREAD } else { TREAD });
        self.close_column(!adjoins);
        let entry = (!adjoins).then_some(to);
        self.column = Some(Column { index, entry, top: to, bottom: to, bottom_is_later: true, exit: to });
    }

    fn close_column(&mut self, keeps_exit: bool) {
        let Some(Column { entry, top, bottom, bottom_is_later, exit, .. }) = self.column.take() else { return };
        let extremes = if bottom_is_later { [top, bottom] } else { [bottom, top] };
        entry.into_iter().for_each(|point| self.out.line_to(point));
        for point in extremes {
            self.out.line_to(point);
            if let Some(tread) = self.tread.filter(|_| top.y < bottom.y) {
                self.out.turn_to(point + Vec2::new(tread, 0.0));
            }
        }
        if keeps_exit && exit != extremes[1] {
            self.out.line_to(exit);
        }
    }

    /// Of a curve that is narrower than a column, only the points where it turns back count.
    fn curve(&mut self, curve: CubicBez) {
        let CubicBez { p0, p1, p2, p3 } = curve;
        if [p1, p2, p3].iter().all(|point| (point.x - p0.x).abs() * self.columns_a_pixel < 1.0) {
            let (low, high) = (p0.y.min(p3.y), p0.y.max(p3.y));
            if [p1, p2].iter().any(|handle| handle.y < low || handle.y > high) {
                curve.extrema().into_iter().for_each(|share| self.line_to(curve.eval(share)));
            }
        } else {
            let bend = ((p2 - p1) - (p1 - p0)).hypot2().max(((p3 - p2) - (p2 - p1)).hypot2()).sqrt();
            let chords = (0.75 * bend / TOLERANCE).sqrt().min(MOST_CHORDS) as u32 + 1;
            (1..chords).for_each(|step| self.line_to(curve.eval(f64::from(step) / f64::from(chords))));
        }
        self.line_to(p3);
    }
}

/// Joins points that run along one straight line, within the tolerance.
#[derive(Default)]
struct Straightener {
    path: BezPath,
    /// The last point of the path, and the one that will follow it unless a later one takes its place.
    anchor: Point,
    held: Option<Point>,
    /// The directions from the anchor that pass all points since, from the most anticlockwise to the most clockwise.
    fan: Option<(Vec2, Vec2)>,
}

impl Straightener {
    fn move_to(&mut self, to: Point) {
        self.release();
        self.path.move_to(to);
        self.anchor = to;
    }

    fn line_to(&mut self, to: Point) {
        if to == self.held.unwrap_or(self.anchor) {
            return;
        }
        if let (Some(held), Some((left, right))) = (self.held, self.fan) {
            let ray = to - self.anchor;
            let goes_on = left.cross(ray) >= 0.0 && ray.cross(right) >= 0.0 && ray.dot(to - held) > 0.0;
            if !goes_on {
                self.release();
            }
        }
        let ray = to - self.anchor;
        let length = ray.hypot2().sqrt();
        if length > TOLERANCE {
            let aside = ray.turn_90() * (TOLERANCE / length);
            let (left, right) = (ray - aside, ray + aside);
            self.fan = Some(self.fan.map_or((left, right), |(old_left, old_right)| {
                (
                    if old_left.cross(left) > 0.0 { left } else { old_left },
                    if right.cross(old_right) > 0.0 { right } else { old_right },
                )
            }));
        }
        self.held = Some(to);
    }

    /// Adds a piece that is kept however short it is.
    fn turn_to(&mut self, to: Point) {
        self.release();
        self.held = Some(to);
        self.release();
    }

    fn release(&mut self) {
        if let Some(held) = self.held.take() {
            self.path.line_to(held);
            self.anchor = held;
        }
        self.fan = None;
    }

    fn finish(mut self) -> BezPath {
        self.release();
        self.path
    }
}
