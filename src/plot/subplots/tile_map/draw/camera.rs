//! From the Mercator plane to the canvas. The plane is first laid out as the ground: in pixels from the middle of the
//! view, turned by the bearing. A pitch then shows that ground in perspective.

use crate::base::geometry::{Affine, BezPath, Insets, Point, Rect, Vec2, direction, polygon, rotation};
use crate::graphics::scene::{Canvas, FillRule, Join, Shape, Stroke};
use crate::plot::marks::marker::draw::{PLAIN_JOIN, draw_all};
use crate::plot::marks::marker::resolve::Marker;
use crate::plot::subplots::tile_map::mercator::Outline;
use crate::plot::subplots::tile_map::resolve::{MOST_ZOOM, View};

/// The side of the world at zoom 0, in pixels.
const TILE: f64 = 512.0;
/// The camera's distance from the ground, in heights of the view.
const DISTANCE: f64 = 1.5;
/// Shapes are cut this many pixels outside the view, where no stroke of theirs reaches back in.
const OVERHANG: f64 = 100.0;
/// The world repeats this often on each side.
const COPIES: f64 = 3.0;
/// A corner this many pixels from the one before it adds nothing.
const LEAST_STEP: f64 = 0.25;
/// A thinner line looks the same with or without perspective.
const THIN: f64 = 1.5;

#[derive(Debug)]
pub(crate) struct Camera {
    pub area: Rect,
    pub zoom: f64,
    pub bearing: f64,
    center: Point,
    /// From the centre on the plane to the ground.
    onto_ground: Affine,
    /// The cosine and the sine of the pitch.
    tilt: Vec2,
    /// The ground that shapes are cut to, and the part of the plane that holds it.
    ground: Rect,
    plane: Rect,
}

impl Camera {
    /// It zooms in and moves as far as it must to show nothing beyond the poles or the view's limits.
    pub(crate) fn new(view: View, area: Rect) -> Self {
        let limits = view.limits.unwrap_or(Rect::new(0.0, 0.0, 1.0, 1.0));
        let across = if view.limits.is_some() { area.width() / limits.width() } else { 0.0 };
        let least = libm::log2(across.max(area.height() / limits.height()) / TILE);
        let zoom = view.zoom.max(least).min(MOST_ZOOM);
        let world = TILE * libm::exp2(zoom);
        let within = |at: f64, low: f64, high: f64, size: f64| at.max(low + size / 2.0).min(high - size / 2.0);
        let mut center = view.center;
        center.y = within(center.y, limits.y0, limits.y1, area.height() / world);
        if view.limits.is_some() {
            let nearest = center.x - (center.x - limits.center().x).round();
            center.x = within(nearest, limits.x0, limits.x1, area.width() / world);
        }
        let onto_ground = rotation(-view.bearing) * Affine::scale(world);
        let tilt = direction(view.pitch.to_radians());
        let (ground, plane) = Default::default();
        let mut camera = Self { area, zoom, bearing: view.bearing, center, onto_ground, tilt, ground, plane };
        // A wider rim could reach the horizon.
        let rim = if camera.is_pitched() { OVERHANG.min(area.height() / 5.0) } else { OVERHANG };
        let seen = area.inflate(rim, rim);
        let far = camera.ground_at(seen.origin());
        camera.ground = Rect::new(far.x, far.y, -far.x, camera.ground_at(Point::new(seen.x1, seen.y1)).y);
        camera.plane = onto_ground.inverse().transform_rect_bbox(camera.ground) + center.to_vec2();
        camera
    }

    /// Zoomed to a window of the plane. As in Plotly, the bearing and the pitch come afterwards.
    pub(super) fn showing(window: Rect, padding: Insets, view: View, area: Rect) -> Self {
        let room = Some(area - padding).filter(|room| room.width().min(room.height()) > 0.0).unwrap_or(area);
        let world = (room.width() / window.width()).min(room.height() / window.height());
        let zoom = libm::log2(world / TILE).min(MOST_ZOOM);
        let center = window.center() - (room.center() - area.center()) / (TILE * libm::exp2(zoom));
        Self::new(View { center, zoom, ..view }, area)
    }

    pub(crate) fn is_pitched(&self) -> bool {
        self.tilt.y > 0.0
    }

    /// How much the pitch flattens the ground at a place that is magnified by `scale`.
    pub(crate) fn flattening(&self, scale: f64) -> f64 {
        self.tilt.x * scale
    }

    fn ground_at(&self, pixel: Point) -> Point {
        let (at, distance) = (pixel - self.area.center(), DISTANCE * self.area.height());
        let y = at.y * distance / (distance * self.tilt.x + at.y * self.tilt.y);
        Point::new(at.x * (distance - y * self.tilt.y) / distance, y)
    }

    /// The point of the plane that a pixel shows.
    pub(super) fn plane_at(&self, pixel: Point) -> Point {
        self.onto_ground.inverse() * self.ground_at(pixel) + self.center.to_vec2()
    }

    fn on_ground(&self, at: Point, copy: i32) -> Point {
        self.onto_ground * (at + Vec2::new(copy.into(), 0.0) - self.center).to_point()
    }

    /// How much the perspective magnifies a point of the ground.
    fn scale(&self, ground: Point) -> f64 {
        1.0 / (1.0 - ground.y * self.tilt.y / (DISTANCE * self.area.height()))
    }

    fn pixel(&self, ground: Point) -> Point {
        self.area.center() + Vec2::new(ground.x, ground.y * self.tilt.x) * self.scale(ground)
    }

    /// The copies of the world in which a part of the plane may be in view.
    pub(super) fn copies(&self, bounds: Rect) -> impl Iterator<Item = i32> + use<> {
        let is_level = bounds.y1 >= self.plane.y0 && bounds.y0 <= self.plane.y1;
        let (west, east) = (self.plane.x0.max(-COPIES), self.plane.x1.min(COPIES + 1.0));
        ((west - bounds.x1).ceil() as i32..=(east - bounds.x0).floor() as i32).filter(move |_| is_level)
    }

    pub(super) fn sees(&self, window: Rect) -> bool {
        self.copies(window).next().is_some()
    }

    /// The pixels of a window of the plane in one copy of the world, if it is still a rectangle there.
    pub(super) fn rect(&self, window: Rect, copy: i32) -> Option<Rect> {
        let [from, to] = [window.origin(), Point::new(window.x1, window.y1)].map(|at| self.on_ground(at, copy));
        (self.bearing == 0.0 && !self.is_pitched()).then(|| Rect::from_points(self.pixel(from), self.pixel(to)))
    }

    /// Each pixel where a point of the plane shows, or whence it could reach `reach` pixels into view, and how much it
    /// is magnified there.
    pub(crate) fn places(&self, at: Point, reach: f64) -> impl Iterator<Item = (Point, f64)> {
        let beyond = (reach - OVERHANG).max(0.0);
        let wider = beyond / self.onto_ground.determinant().sqrt();
        let seen = self.ground.inflate(beyond, if self.is_pitched() { 0.0 } else { beyond });
        let copies = self.copies(Rect::from_points(at, at).inflate(wider.min(1.0), wider));
        let grounds = copies.map(move |copy| self.on_ground(at, copy)).filter(move |ground| seen.contains(*ground));
        grounds.map(|ground| (self.pixel(ground), self.scale(ground)))
    }

    /// Draws markers at points of the plane.
    pub(crate) fn draw_markers(&self, markers: &mut dyn Iterator<Item = (Marker, Point)>, canvas: &Canvas) {
        let placed = markers.flat_map(|(marker, at)| {
            // MapLibre blurs a circle's edge inwards, by a pixel.
            let radius = move |scale: f64| (marker.radius * scale - 0.5).max(marker.radius * scale / 2.0);
            let scaled = move |(pixel, scale): (Point, f64)| (Marker { radius: radius(scale), ..marker }, pixel);
            self.places(at, marker.radius).map(scaled)
        });
        draw_all(placed, PLAIN_JOIN, self.area, canvas);
    }

    /// Gives `each` what is in view of every outline, on the ground.
    fn trace(&self, outlines: &[Outline], is_closed: bool, each: &mut dyn FnMut(&[Point])) {
        for outline in outlines {
            for copy in self.copies(outline.bounds) {
                crate::base::cancel::check();
                let mut points: Vec<Point> = Vec::new();
                let mut is_inside = true;
                for (index, at) in outline.points.iter().enumerate() {
                    let at = self.on_ground(*at, copy);
                    let is_near = points.last().is_some_and(|last| last.distance_squared(at) < LEAST_STEP * LEAST_STEP);
                    if !is_near || index + 1 == outline.points.len() {
                        is_inside &= self.ground.contains(at);
                        points.push(at);
                    }
                }
                if !is_inside {
                    points = cut(points, self.ground, is_closed);
                }
                if is_closed && points.first() == points.last() {
                    points.pop();
                }
                if points.len() > 1 {
                    each(&points);
                }
            }
        }
    }

    pub(crate) fn path(&self, outlines: &[Outline], is_closed: bool) -> BezPath {
        let mut path = BezPath::new();
        self.trace(outlines, is_closed, &mut |points| {
            path.move_to(self.pixel(points[0]));
            points[1..].iter().for_each(|at| path.line_to(self.pixel(*at)));
            if is_closed {
                path.close_path();
            }
        });
        path
    }

    /// What lies within an odd number of `rings`, yet to be painted.
    pub(crate) fn area(&self, rings: &[Outline]) -> Shape {
        Shape { rule: FillRule::EvenOdd, ..Shape::new(self.path(rings, true)) }
    }

    /// Under a pitch, a wide line lies on the ground as a ribbon, and narrows with distance.
    pub(crate) fn line(&self, outlines: &[Outline], is_closed: bool, stroke: &Stroke) -> Shape {
        if !self.is_pitched() || stroke.width <= THIN || !stroke.dash.is_empty() {
            let stroke = Stroke { join: Join::Miter { limit: 2.0 }, ..stroke.clone() };
            return Shape::new(self.path(outlines, is_closed)).stroke(stroke);
        }
        let (mut path, half) = (BezPath::new(), stroke.width.min(self.area.height() / 2.0) / 2.0);
        self.trace(outlines, is_closed, &mut |points| {
            let ends = points.iter().zip(points.iter().cycle().skip(1)).take(points.len() - usize::from(!is_closed));
            let mut before: Option<Vec2> = None;
            for (&from, &to) in ends.filter(|(from, to)| from != to) {
                let side = (to - from).turn_90() * (half / from.distance_squared(to).sqrt());
                path.extend(polygon([from + side, to + side, to - side, from - side].map(|at| self.pixel(at))));
                // The corner between two pieces is wound as they are, or it would cut a hole.
                if let Some(before) = before.replace(side) {
                    let [a, b] = if before.cross(side) < 0.0 { [before, side] } else { [side, before] };
                    path.extend(polygon([from + a, from + b, from - a, from - b].map(|at| self.pixel(at))));
                }
            }
        });
        Shape::new(path).fill(stroke.color)
    }
}

/// Sutherland and Hodgman's clipping. What lies outside `window` comes to run along its edge.
fn cut(mut points: Vec<Point>, window: Rect, is_closed: bool) -> Vec<Point> {
    let sides = [(1.0, 0.0, window.x0), (-1.0, 0.0, -window.x1), (0.0, 1.0, window.y0), (0.0, -1.0, -window.y1)];
    for (x, y, edge) in sides {
        let depth = |at: Point| at.x * x + at.y * y - edge;
        let mut kept = Vec::new();
        let mut before = points.last().copied().filter(|_| is_closed);
        for at in points {
            if let Some(from) = before.replace(at).filter(|from| (depth(*from) < 0.0) != (depth(at) < 0.0)) {
                kept.push(from.lerp(at, depth(from) / (depth(from) - depth(at))));
            }
            kept.extend((depth(at) >= 0.0).then_some(at));
        }
        points = kept;
    }
    points
}
