//! Checks numbers at the scene's door, so that no output, and no viewer of one, meets an infinite or huge coordinate.

use kurbo::{CubicBez, ParamCurve, QuadBez};

use super::{Clip, Item, Join, Paint, Rectangle, Shape, Stroke};
use crate::base::geometry::{BezPath, PathEl, Point, Rect, Size};
use crate::base::sort::Sort;

/// How far outside the canvas geometry may lie. Single precision still resolves a thousandth of a pixel there.
const MARGIN: f64 = 8000.0;
/// A dash pattern that repeats in less is drawn solid: it could not be seen, and would take long.
const SHORTEST_DASH_PERIOD: f64 = 0.1;
/// A curve that leaves the limits is halved until its parts are in or out, but at most this often.
const MOST_HALVINGS: u32 = 40;

#[derive(Debug, Clone, Copy)]
pub(super) struct Limits(Rect);

impl Limits {
    pub(super) fn around(canvas: Size) -> Self {
        Self(canvas.to_rect().inflate(MARGIN, MARGIN))
    }

    /// An item that looks the same on the canvas; `None` if nothing of it could be seen.
    pub(super) fn item(self, item: Item) -> Option<Item> {
        match item {
            Item::Rect(Rectangle { rect, fill, stroke, crisp }) => {
                let (fill, stroke) = paints(fill, stroke)?;
                Some(Rectangle { rect: self.rect(rect)?, fill, stroke, crisp }.into())
            }
            Item::Path(Shape { path, fill, rule, stroke, crisp, piecewise }) => {
                let ((fill, stroke), path) = (paints(fill, stroke)?, self.path(path));
                (path.elements().len() > 1).then(|| Shape { path, fill, rule, stroke, crisp, piecewise }.into())
            }
            Item::Stamps(mut stamps) => {
                stamps.outline = self.path(stamps.outline);
                stamps.stroke = stamps.stroke.filter(Stroke::is_visible).map(sanitize_stroke);
                stamps.copies.retain(|(at, _)| self.holds(*at));
                (stamps.opacity > 0.0 && stamps.outline.elements().len() > 1).then_some(Item::Stamps(stamps))
            }
            Item::Text(ref label) => {
                let (anchor, area) = (label.transform * Point::ZERO, label.transform.determinant());
                let is_near = self.holds(anchor) || label.bounds().overlaps(self.0);
                (area.is_normal() && anchor.is_finite() && is_near).then_some(item)
            }
            Item::Image(mut picture) => {
                picture.rect = picture.rect.abs();
                let pixels = u64::from(picture.bitmap.width) * u64::from(picture.bitmap.height);
                let is_whole = pixels > 0 && picture.bitmap.rgba.len() as u64 == pixels.saturating_mul(4);
                let is_seen = picture.rect.is_finite() && picture.rect.intersect(self.0).area() > 0.0;
                (is_whole && is_seen).then_some(picture.into())
            }
            Item::Deferred(ref deferred) => {
                (self.0.contains_rect(deferred.rect) && deferred.rect.size().min_side() > 0.0).then_some(item)
            }
            Item::Group(_) => Some(item),
        }
    }

    pub(super) fn clip(self, clip: Clip) -> Clip {
        match clip {
            Clip::Rect(rect) => Clip::Rect(self.rect(rect).unwrap_or_default()),
            Clip::Path(path) => match self.path(path) {
                path if path.elements().len() > 2 => Clip::Path(path),
                _ => Clip::Rect(Rect::ZERO),
            },
        }
    }

    fn holds(self, point: Point) -> bool {
        point.x >= self.0.x0 && point.x <= self.0.x1 && point.y >= self.0.y0 && point.y <= self.0.y1
    }

    fn nearest(self, point: Point) -> Point {
        Point::new(point.x.max(self.0.x0).min(self.0.x1), point.y.max(self.0.y0).min(self.0.y1))
    }

    fn rect(self, rect: Rect) -> Option<Rect> {
        let [from, to] = [(rect.x0, rect.y0), (rect.x1, rect.y1)].map(|corner| self.nearest(corner.into()));
        (!rect.is_nan()).then(|| Rect::from_points(from, to))
    }

    /// What lies outside is pressed onto the limits, which changes neither a fill nor a stroke on the canvas.
    /// A point that is not finite is skipped.
    fn path(self, path: BezPath) -> BezPath {
        let is_inside = |element: &PathEl| match *element {
            PathEl::MoveTo(end) | PathEl::LineTo(end) => self.holds(end),
            PathEl::QuadTo(a, end) => self.holds(a) && self.holds(end),
            PathEl::CurveTo(a, b, end) => self.holds(a) && self.holds(b) && self.holds(end),
            PathEl::ClosePath => true,
        };
        if path.elements().iter().all(is_inside) {
            return path;
        }
        let mut out = BezPath::new();
        let (mut start, mut pen) = (None, Point::ZERO);
        for &element in path.elements() {
            let end = element.end_point().or(start).filter(|_| element.is_finite());
            match (element, end) {
                (PathEl::MoveTo(_), None) => start = None,
                (_, None) => {}
                (_, Some(end)) if start.is_none() || matches!(element, PathEl::MoveTo(_)) => {
                    out.move_to(self.nearest(end));
                    start = Some(end);
                }
                (PathEl::QuadTo(a, _), Some(end)) => self.curve(&mut out, QuadBez::new(pen, a, end).raise(), 0),
                (PathEl::CurveTo(a, b, _), Some(end)) => self.curve(&mut out, CubicBez::new(pen, a, b, end), 0),
                (_, Some(end)) => self.line(&mut out, pen, end),
            }
            if element == PathEl::ClosePath && end.is_some() {
                out.close_path();
            }
            pen = end.unwrap_or(pen);
        }
        out
    }

    fn line(self, out: &mut BezPath, from: Point, to: Point) {
        // Measured from the nearer end, whose precision is the better.
        let size = |point: Point| point.x.abs().max(point.y.abs());
        let is_forward = size(from) <= size(to);
        let (near, far) = if is_forward { (from, to) } else { (to, from) };
        let run = far - near;
        let Rect { x0, y0, x1, y1 } = self.0;
        let mut cuts = [(x0 - near.x) / run.x, (x1 - near.x) / run.x, (y0 - near.y) / run.y, (y1 - near.y) / run.y];
        cuts.sort_with(|a, b| if is_forward { a.total_cmp(b) } else { b.total_cmp(a) });
        for share in cuts.into_iter().filter(|share| *share > 0.0 && *share < 1.0) {
            out.line_to(self.nearest(near + run * share));
        }
        out.line_to(self.nearest(to));
    }

    fn curve(self, out: &mut BezPath, curve: CubicBez, halvings: u32) {
        let CubicBez { p0, p1, p2, p3 } = curve;
        let hull = Rect::from_points(p0, p3).union_pt(p1).union_pt(p2);
        // Halving stops at the canvas, not at the limits, so that it never has to find a crossing exactly.
        let is_seen = hull.overlaps(self.0.inflate(-MARGIN / 2.0, -MARGIN / 2.0));
        if self.0.contains_rect(hull) {
            out.curve_to(p1, p2, p3);
        } else if is_seen && hull.is_finite() && halvings < MOST_HALVINGS {
            let (first, second) = curve.subdivide();
            [first, second].into_iter().for_each(|half| self.curve(out, half, halvings + 1));
        } else {
            self.line(out, p0, p3);
        }
    }
}

/// `None` if neither paints anything.
fn paints(fill: Option<Paint>, stroke: Option<Stroke>) -> Option<(Option<Paint>, Option<Stroke>)> {
    let (fill, stroke) = (fill.filter(Paint::is_visible), stroke.filter(Stroke::is_visible).map(sanitize_stroke));
    (fill.is_some() || stroke.is_some()).then_some((fill, stroke))
}

fn sanitize_stroke(mut stroke: Stroke) -> Stroke {
    stroke.width = stroke.width.min(MARGIN / 2.0);
    if !(stroke.dash.iter().all(|length| *length >= 0.0) && stroke.dash.iter().sum::<f64>() >= SHORTEST_DASH_PERIOD) {
        stroke.dash.clear();
    }
    stroke.dash.iter_mut().for_each(|length| *length = length.min(100.0 * MARGIN));
    if let Join::Miter { limit } = &mut stroke.join {
        *limit = if *limit >= 1.0 { limit.min(MARGIN) } else { 1.0 };
    }
    stroke
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::geometry::polyline;

    fn sanitized(points: &[(f64, f64)]) -> BezPath {
        Limits::around(Size::new(100.0, 100.0)).path(polyline(points.iter().map(|&point| point.into())))
    }

    #[test]
    fn a_line_from_afar_keeps_its_slope() {
        let path = sanitized(&[(-2e30, -1e30), (0.0, 0.0)]);
        let expected = [(-8000.0, -8000.0), (-8000.0, -8000.0), (-8000.0, -4000.0), (0.0, 0.0)];
        let corners: Vec<Point> = path.iter().filter_map(|element| element.end_point()).collect();
        assert_eq!(corners.len(), expected.len());
        assert!(corners.iter().zip(expected).all(|(a, b)| a.distance_squared(b.into()) < 1e-12), "{corners:?}");
    }

    #[test]
    fn points_that_are_not_finite_are_skipped() {
        let path = sanitized(&[(f64::NAN, 0.0), (1.0, 1.0), (2.0, f64::INFINITY), (3.0, 3.0)]);
        assert_eq!(path, sanitized(&[(1.0, 1.0), (3.0, 3.0)]));
    }
}
