//! Draws polar subplots: the disc, its grid, its traces and its two axes.

mod angular;
mod corners;
mod radial;
#[cfg(test)]
mod tests;

use angular::Rim;
use corners::Corners;
use radial::Spoke;

use crate::base::geometry::{BezPath, Point, Rect, Vec2, append_arc, direction, polygon, polyline};
use crate::figure::AxisLayer;
use crate::graphics::scene::{Clip, Shape};
use crate::plot::axis::layout::Scale;
use crate::plot::page::Page;
use crate::plot::subplots::polar::resolve::Polar;

/// A polar subplot on the canvas. Angles are in degrees, counter-clockwise from 3 o'clock.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Disc {
    center: Point,
    pub inner: f64,
    pub outer: f64,
    /// The top left corner of the box around its sector.
    pub corner: Point,
}

impl Disc {
    /// The largest whose sector fits in `area`, in the middle of it.
    fn new(polar: &Polar, area: Rect) -> Self {
        let quarters = [0.0, 90.0, 180.0, 270.0].into_iter().filter(|angle| polar.spans(*angle));
        let bounds =
            quarters.chain(polar.sector).fold(Rect::ZERO, |all, angle| all.union_pt(outwards(angle).to_point()));
        let outer = (area.width() / bounds.width()).min(area.height() / bounds.height());
        let center = area.center() - bounds.center().to_vec2() * outer;
        Self { center, inner: polar.hole * outer, outer, corner: center + bounds.origin().to_vec2() * outer }
    }

    /// The box around its whole circle.
    pub(crate) fn bounds(self) -> Rect {
        Rect::from_center_size(self.center, (2.0 * self.outer, 2.0 * self.outer))
    }

    fn point(self, radius: f64, angle: f64) -> Point {
        self.center + outwards(angle) * radius
    }

    /// Continues `path` along a circle.
    fn sweep(self, path: &mut BezPath, radius: f64, [from, to]: [f64; 2]) {
        append_arc(path, self.center, Vec2::new(radius, radius), -from.to_radians(), (from - to).to_radians());
    }

    fn arc(self, radius: f64, angles: [f64; 2]) -> BezPath {
        let mut path = BezPath::new();
        path.move_to(self.point(radius, angles[0]));
        self.sweep(&mut path, radius, angles);
        path
    }

    /// The canvas points of a polygon's ring, which is given as angles and shares of `radius`.
    fn points(self, radius: f64, ring: &[(f64, f64)]) -> impl DoubleEndedIterator<Item = Point> {
        ring.iter().map(move |(angle, reach)| self.point(radius * reach, *angle))
    }

    /// A line of the grid.
    fn ring(self, radius: f64, sector: [f64; 2], corners: &Corners) -> BezPath {
        if corners.is_round() { self.arc(radius, sector) } else { polyline(self.points(radius, &corners.ring(sector))) }
    }

    /// The edge of the whole subplot.
    fn outline(self, sector: [f64; 2], corners: &Corners) -> BezPath {
        if corners.is_round() {
            return self.wedge([self.inner, self.outer], sector);
        }
        let ring = corners.ring(sector);
        let (outer, inner) = (self.points(self.outer, &ring), self.points(self.inner, &ring).rev());
        if sector[1] - sector[0] < 360.0 {
            return polygon(outer.chain(inner));
        }
        let mut path = polygon(outer);
        path.extend(polygon(inner.filter(|_| self.inner > 0.0)));
        path
    }

    /// The part of a ring between two angles. A whole ring has no seam.
    fn wedge(self, [inner, outer]: [f64; 2], [from, to]: [f64; 2]) -> BezPath {
        let to = to.max(from - 360.0).min(from + 360.0);
        let mut path = self.arc(outer, [from, to]);
        if (to - from).abs() < 360.0 {
            path.line_to(self.point(inner, to));
        } else if inner > 0.0 {
            path.close_path();
            path.move_to(self.point(inner, to));
        }
        if inner > 0.0 {
            self.sweep(&mut path, inner, [to, from]);
        }
        path.close_path();
        path
    }
}

/// The unit vector on the canvas at an angle.
fn outwards(angle: f64) -> Vec2 {
    direction(-angle.to_radians())
}

/// What a trace is drawn on.
#[derive(Clone, Copy)]
pub(crate) struct PolarArea<'a> {
    pub polar: &'a Polar,
    pub disc: Disc,
    /// From coordinates to pixels from the disc's middle.
    pub radial: &'a Scale,
    corners: &'a Corners,
    outline: &'a BezPath,
}

impl PolarArea<'_> {
    pub(crate) fn clip(self) -> Clip {
        Clip::Path(self.outline.clone())
    }

    /// The canvas point of two coordinates. A radius below the range lies at the hole.
    pub(crate) fn point(self, angle: f64, radius: f64) -> Point {
        /// Further out, in radii of the disc, a point changes no line that can be seen.
        const FURTHEST: f64 = 1e4;
        let pixels = if radius.is_nan() { radius } else { self.radial.pixel(radius).max(self.disc.inner) };
        self.disc.point(pixels.clamp(0.0, FURTHEST * self.disc.outer), self.polar.angle(angle))
    }

    /// Whether two coordinates lie within its ranges and its outline.
    pub(crate) fn contains(self, angle: f64, radius: f64) -> bool {
        const SLACK: f64 = 1e-6;
        let (angle, Disc { inner, outer, .. }) = (self.polar.angle(angle), self.disc);
        let within = inner - SLACK..=outer * self.corners.reach(angle) + SLACK;
        self.polar.spans(angle) && within.contains(&self.radial.pixel(radius))
    }

    /// The outline of a bar between two radii in pixels and two angles.
    pub(crate) fn bar(self, [inner, outer]: [f64; 2], [from, to]: [f64; 2]) -> BezPath {
        if self.corners.is_round() {
            return self.disc.wedge([inner, outer], [from, to]);
        }
        let end = self.corners.bar_end([from.min(to), from.max(to)]);
        polygon(self.disc.points(outer, &end).chain(self.disc.points(inner, &end).rev()))
    }
}

/// `draw_traces` is told whether to draw those that lie over the axes, or the others.
pub(super) fn subplot(polar: &Polar, page: &Page<'_>, draw_traces: impl Fn(PolarArea<'_>, bool)) {
    let disc = Disc::new(polar, page.frame.area(polar.domain));
    if !(disc.outer > disc.inner && disc.outer.is_finite()) {
        return;
    }
    let rim = Rim::new(polar, disc, page);
    let (canvas, corners) = (page.canvas, &rim.corners);
    let (outline, spoke) = (disc.outline(polar.sector, corners), Spoke::new(polar, disc, corners, page));
    let draw_axes = |layer: AxisLayer| {
        let (has_rim, has_spoke) = (polar.angular.style.layer == layer, polar.radial.style.layer == layer);
        if let Some(line) = polar.angular.style.line.as_ref().filter(|_| has_rim) {
            canvas.draw(Shape::new(outline.clone()).stroke(line.clone()));
        }
        if has_rim {
            rim.draw(page);
        }
        if has_spoke {
            spoke.draw(page);
        }
    };
    canvas.draw(Shape::new(outline.clone()).fill(polar.background));
    rim.draw_grid(canvas);
    spoke.draw_grid(canvas);
    draw_axes(AxisLayer::Below);
    let area = PolarArea { polar, disc, radial: spoke.scale(), corners, outline: &outline };
    draw_traces(area, false);
    draw_axes(AxisLayer::Above);
    draw_traces(area, true);
}
