//! From a scene's linear values to the canvas. Between them lies the *world*, in which the box has its middle at the
//! origin and the sides of its aspect, and the camera stands.

use std::f64::consts::FRAC_PI_4;

use glam::dcamera::rh::proj::opengl;
use glam::dcamera::rh::view::look_at_mat4;
use glam::{DMat4, DVec3, DVec4};

use super::resolve::Scene;
use crate::base::geometry::{Point, Rect};

/// Plotly's vertical field of view, and the least and greatest distance that it sees.
const FIELD_OF_VIEW: f64 = FRAC_PI_4;
const NEAR: f64 = 0.01;
const FAR: f64 = 1000.0;

/// In the world.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Camera {
    pub eye: DVec3,
    /// What it looks at. It differs from `eye`.
    pub center: DVec3,
    /// Not along the line of sight.
    pub up: DVec3,
    pub is_orthographic: bool,
}

/// A box of linear values.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Bounds {
    pub low: DVec3,
    pub high: DVec3,
}

/// A scene as its camera sees it.
#[derive(Debug)]
pub(crate) struct View {
    /// On the canvas.
    pub rect: Rect,
    /// The linear values at the start and at the end of each axis.
    pub ranges: [[f64; 2]; 3],
    /// The same, in rising order. Nothing outside is drawn.
    pub bounds: Bounds,
    /// The factors that make the data a unit long on each axis. Plotly measures dashes and angles after them.
    pub scale: DVec3,
    /// The lengths of the box's sides in the world.
    pub aspect: DVec3,
    /// From linear values to the world.
    pub model: DMat4,
    pub view: DMat4,
    pub projection: DMat4,
    pub eye: DVec3,
    pub is_orthographic: bool,
    /// The linear value at which the wall across each axis stands.
    pub far_walls: [f64; 3],
    /// Linear and rising.
    pub ticks: [Vec<f64>; 3],
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Projected {
    pub point: Point,
    /// From -1 at the nearest that is seen, to 1 at the furthest.
    pub depth: f64,
    /// What perspective divides by.
    pub w: f64,
}

impl Bounds {
    pub(crate) const EMPTY: Self = Self { low: DVec3::INFINITY, high: DVec3::NEG_INFINITY };

    pub(crate) fn of(points: impl IntoIterator<Item = DVec3>) -> Self {
        let mut bounds = Self::EMPTY;
        points.into_iter().for_each(|point| bounds.include(point));
        bounds
    }

    pub(super) fn of_ranges(ranges: [[f64; 2]; 3]) -> Self {
        Self::of([0, 1].map(|end| DVec3::from(ranges.map(|range| range[end]))))
    }

    /// Takes in each of its coordinates that is finite.
    pub(crate) fn include(&mut self, point: DVec3) {
        let is_finite = point.is_finite_mask();
        self.low = self.low.min(DVec3::select(is_finite, point, self.low));
        self.high = self.high.max(DVec3::select(is_finite, point, self.high));
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// With room for rounding, so that what lies on a face is within.
    fn loose(self) -> Self {
        let slack = (self.high - self.low) * 1e-9;
        Self { low: self.low - slack, high: self.high + slack }
    }

    pub(crate) fn contains(self, point: DVec3) -> bool {
        let Self { low, high } = self.loose();
        point.cmpge(low).all() && point.cmple(high).all()
    }

    /// The shares of a segment between which it is within the box.
    pub(crate) fn clip(self, [from, to]: [DVec3; 2]) -> Option<[f64; 2]> {
        let Self { low, high } = self.loose();
        let sides =
            (0..3).flat_map(|it| [[from, to].map(|end| end[it] - low[it]), [from, to].map(|end| high[it] - end[it])]);
        clip_shares(sides)
    }
}

/// The shares of a segment between which it is inside some planes. Each gives how far inside it the two ends are.
fn clip_shares(planes: impl Iterator<Item = [f64; 2]>) -> Option<[f64; 2]> {
    let (mut start, mut end) = (0.0_f64, 1.0_f64);
    for [from, to] in planes {
        match (from >= 0.0, to >= 0.0) {
            _ if !(from - to).is_finite() => return None,
            (true, true) => {}
            (false, false) => return None,
            (false, true) => start = start.max(from / (from - to)),
            (true, false) => end = end.min(from / (from - to)),
        }
    }
    (start < end).then_some([start, end])
}

/// The part of a polygon that is inside a plane. `inside` tells how far inside it a corner is.
pub(crate) fn clip_polygon(corners: &[DVec4], inside: &dyn Fn(DVec4) -> f64) -> Vec<DVec4> {
    let mut kept = Vec::new();
    for (index, &to) in corners.iter().enumerate() {
        let from = corners[(index + corners.len() - 1) % corners.len()];
        let (before, after) = (inside(from), inside(to));
        kept.extend((before * after < 0.0).then(|| from.lerp(to, before / (before - after))));
        kept.extend((after >= 0.0).then_some(to));
    }
    kept
}

/// How far a point in clip coordinates is inside each side of what the camera sees, when that is `spread` times as wide
/// and as high.
fn insides(DVec4 { x, y, z, w }: DVec4, spread: f64) -> [f64; 6] {
    [w + z, w - z, spread * w - y, spread * w + y, spread * w - x, spread * w + x]
}

impl View {
    /// It has no walls or ticks yet. `camera` and `aspect` are the scene's own, unless fit is trying others.
    pub(super) fn new(scene: &Scene, camera: Camera, aspect: DVec3, rect: Rect) -> Self {
        let [start, end] = [0, 1].map(|end| DVec3::from(scene.ranges.map(|range| range[end])));
        let model = DMat4::from_scale(aspect / (end - start)) * DMat4::from_translation(-start.midpoint(end));
        let (view, shape) = (look_at_mat4(camera.eye, camera.center, camera.up), rect.width() / rect.height());
        let projection = match camera.is_orthographic {
            true => opengl::orthographic(-shape, shape, -1.0, 1.0, NEAR, FAR),
            false => opengl::perspective(FIELD_OF_VIEW, shape, NEAR, FAR),
        };
        Self {
            rect,
            ranges: scene.ranges,
            bounds: Bounds::of_ranges(scene.ranges),
            scale: scene.scale,
            aspect,
            model,
            view,
            projection,
            eye: camera.eye,
            is_orthographic: camera.is_orthographic,
            far_walls: start.into(),
            ticks: Default::default(),
        }
    }

    /// A point of linear values on the canvas. `None` if it is behind the camera, or no point.
    pub(crate) fn project(&self, point: DVec3) -> Option<Projected> {
        self.project_world(self.to_world(point))
    }

    pub(crate) fn to_world(&self, point: DVec3) -> DVec3 {
        self.model.transform_point3(point)
    }

    pub(crate) fn project_world(&self, point: DVec3) -> Option<Projected> {
        let clip = self.to_clip(point);
        (clip.w + clip.z >= 0.0 && clip.is_finite()).then(|| self.flatten(clip))
    }

    /// From the world to clip coordinates.
    pub(super) fn to_clip(&self, point: DVec3) -> DVec4 {
        self.projection * (self.view * point.extend(1.0))
    }

    pub(super) fn flatten(&self, DVec4 { x, y, z, w }: DVec4) -> Projected {
        let (middle, half) = (self.rect.center(), self.rect.size() / 2.0);
        Projected { point: Point::new(middle.x + x / w * half.width, middle.y - y / w * half.height), depth: z / w, w }
    }

    /// The part of a segment of the world that is in or near the picture, and the shares of it at which that ends.
    pub(super) fn segment(&self, ends: [DVec3; 2]) -> Option<([Projected; 2], [f64; 2])> {
        let [from, to] = ends.map(|end| self.to_clip(end));
        let shares = clip_shares(insides(from, 2.0).into_iter().zip(insides(to, 2.0)).map(Into::into))?;
        Some((shares.map(|share| self.flatten(from * (1.0 - share) + to * share)), shares))
    }

    /// The part of a polygon of the world that is in the picture.
    pub(crate) fn polygon(&self, corners: &[DVec3]) -> Vec<Point> {
        let mut corners: Vec<DVec4> = corners.iter().map(|corner| self.to_clip(*corner)).collect();
        for side in 0..6 {
            corners = clip_polygon(&corners, &|corner| insides(corner, 1.0)[side]);
        }
        corners.into_iter().map(|corner| self.flatten(corner).point).collect()
    }

    /// The length in the world that Plotly takes for a pixel, in ticks, in the gaps beside them and in error bars' caps.
    pub(crate) fn pixel(&self) -> f64 {
        (if self.is_orthographic { 2.0 } else { self.to_clip(DVec3::ZERO).w }) / self.rect.height()
    }
}
