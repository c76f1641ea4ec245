//! The markers and labels of a scatter trace: which are shown, and which way they point.

use super::Plane;
use crate::base::geometry::{BezPath, PathEl, Point, Rect, round_half_up};
use crate::figure::LineShape;
use crate::plot::marks::marker::resolve::{Marker, Markers};
use crate::plot::marks::{marker, point_label};
use crate::plot::page::Page;
use crate::plot::traces::scatter::resolve::Scatter;

pub(super) struct Points<'a> {
    scatter: &'a Scatter,
    plane: &'a dyn Plane,
    /// The rising indices of the points that `maxdisplayed` leaves.
    chosen: Option<Vec<usize>>,
    /// Whether points beyond the ranges of the axes are left out.
    pub hides_outside: bool,
}

impl<'a> Points<'a> {
    /// `sparse_traces` counts the traces with `maxdisplayed`, which each start at another point.
    pub(super) fn new(scatter: &'a Scatter, plane: &'a dyn Plane, sparse_traces: &mut usize) -> Self {
        let mut points = Self { scatter, plane, chosen: None, hides_outside: !scatter.clipped };
        if let Some(most) = scatter.markers.as_ref().and_then(|markers| markers.most) {
            let within: Vec<_> = (0..scatter.x.len()).filter(|point| points.is_within(*point)).collect();
            let stride = within.len().div_ceil(most).max(1);
            // Thirds of a stride, and then odd fractions, keep the markers of several traces apart.
            let strides = *sparse_traces as f64 / 3.0 + (*sparse_traces / 3) as f64 / 7.1;
            let lead = round_half_up(strides * stride as f64) as usize;
            points.chosen = Some(within.into_iter().skip((stride - lead % stride) % stride).step_by(stride).collect());
            *sparse_traces += 1;
        }
        points
    }

    fn at(&self, point: usize) -> Point {
        self.plane.place(self.scatter.x[point], self.scatter.y[point])
    }

    fn is_within(&self, point: usize) -> bool {
        self.plane.holds(self.scatter.x[point], self.scatter.y[point])
    }

    /// Where a point is, if it has a marker, within the ranges of the axes or not.
    #[inline]
    fn marked(&self, point: usize) -> Option<Point> {
        let is_chosen = self.chosen.as_ref().is_none_or(|chosen| chosen.binary_search(&point).is_ok());
        (is_chosen && self.scatter.is_marked(point)).then(|| self.at(point)).filter(|at| at.is_finite())
    }

    /// Where a point is, if it is shown.
    #[inline]
    fn shown(&self, point: usize) -> Option<Point> {
        self.marked(point).filter(|_| !self.hides_outside || self.is_within(point))
    }

    /// Tells the rows whose error bars are drawn.
    pub(super) fn shown_rows(&self) -> impl Fn(usize) -> bool {
        let rows = self.chosen.as_ref().map(|chosen| {
            chosen.iter().map(|point| self.scatter.row(*point)).collect::<std::collections::BTreeSet<_>>()
        });
        move |row| rows.as_ref().is_none_or(|rows| rows.contains(&row))
    }

    pub(super) fn draw(&self, trace: usize, page: &Page<'_>) {
        let scatter = self.scatter;
        let window = if scatter.clipped { self.plane.bounds() } else { page.frame.size.to_rect() };
        let scales = &page.plot.scales;
        if let Some((markers, common)) = scatter.markers.as_ref().and_then(|it| Some((it, it.common(scales)?))) {
            let mut copies = Vec::with_capacity(scatter.x.len());
            for point in 0..scatter.x.len() {
                if let Some(at) = self.shown(point) {
                    copies.push((at, markers.colors.at(scatter.row(point), scales)));
                }
            }
            marker::draw::draw_alike(&common, copies, super::JOIN, window, page.canvas);
        } else if let Some(markers) = &scatter.markers {
            let placed = (0..scatter.x.len()).filter_map(|point| {
                let at = self.shown(point)?;
                Some((self.marker(markers, point, page)?, at))
            });
            marker::draw::draw_all(placed, super::JOIN, window, page.canvas);
        }
        for label in &scatter.labels {
            let Some(at) = self.shown(label.point).filter(|at| may_reach(window, *at, label.style.size, &label.text))
            else {
                continue;
            };
            let row = scatter.row(label.point);
            let radius = scatter.markers.as_ref().map_or(0.0, |markers| markers.at(row, &page.plot.scales).radius);
            page.draw_mark_label(trace, row, point_label::draw::place(label, at, radius, page.text));
        }
    }

    /// A marker that follows the line has no direction, and is not drawn, where no line arrives.
    fn marker(&self, markers: &Markers, point: usize, page: &Page<'_>) -> Option<Marker> {
        let mut marker = markers.at(self.scatter.row(point), &page.plot.scales);
        if markers.follow_line {
            let mut step = self.at(point) - self.marked(point.checked_sub(1)?)?;
            match self.scatter.course.shape {
                LineShape::Vh | LineShape::Hvh => step.y = 0.0,
                LineShape::Hv | LineShape::Vhv => step.x = 0.0,
                LineShape::Linear | LineShape::Spline => {}
            }
            marker.angle += marker::draw::bearing(step);
        }
        Some(marker)
    }

    /// The line in pieces that each stop short of their point, if any does. Of a line in `steps`, only the end does.
    pub(super) fn line_short_of_markers(&self, steps: &BezPath) -> Option<BezPath> {
        let Scatter { course, markers, x, .. } = self.scatter;
        let markers = markers.as_ref().filter(|markers| course.shape != LineShape::Spline && markers.are_upright())?;
        let backoff = |point| {
            let row = self.scatter.row(point);
            course.backoff.as_ref().map_or_else(|| markers.length_behind(row), |given| *given.get(row).unwrap_or(&0.0))
        };
        (0..x.len()).find(|point| backoff(*point) > 0.0)?;
        let short = |from: Point, to: Point, point| match backoff(point) / (to - from).hypot2().sqrt() {
            share @ ..=1.0 => to.lerp(from, share),
            _ => to,
        };
        if course.shape != LineShape::Linear {
            let mut path = steps.clone();
            let [.., before, PathEl::LineTo(end)] = path.elements_mut() else { return None };
            *end = short(before.end_point()?, *end, x.len() - 1);
            return Some(path);
        }
        let (mut path, mut pen) = (BezPath::new(), None::<Point>);
        for (point, to) in (0..x.len()).map(|point| (point, self.at(point))) {
            if !to.is_finite() {
                pen = pen.filter(|_| course.connects_gaps);
            } else if let Some(from) = pen.replace(to) {
                path.move_to(from);
                path.line_to(short(from, to, point));
            }
        }
        Some(path)
    }
}

/// Whether a label is near enough to be worth setting. No letter is much wider than its font's size.
fn may_reach(window: Rect, at: Point, font_size: f64, text: &str) -> bool {
    const SPARE: f64 = 200.0;
    let reach = SPARE + 2.0 * font_size * text.len() as f64;
    window.inflate(reach, reach).contains(at)
}
