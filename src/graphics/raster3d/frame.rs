//! A world as one picture sees it: its shapes clipped, projected and numbered, and the work that they will take.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec3};

use super::coverage::{Area, Corner, SUBPIXELS};
use super::{Layer, Lines, Mesh, Paint, Per, Shapes, Sprite, World};
use crate::base::error::{Error, Result};
use crate::base::geometry::{Affine, BezPath, Rect, Vec2};
use crate::base::{cancel, limits};

/// Shapes are cut only this many pixels beyond the viewport, so that few need cutting. It is half the widest line.
const GUARD: f64 = 1024.0;
/// Beyond this, the integers of coverage would overflow.
const LONGEST_SIDE: f64 = 100_000.0;
/// A translucent pixel is shaded, which takes about this many times as long as testing an opaque one.
const TRANSLUCENT_WORK: f64 = 8.0;
/// So that what lies exactly on a face of its box, in rounded numbers, stays. It is a share of the box.
const CLIP_SLACK: f64 = 1e-5;

/// A triangle on the screen. For a sprite it is the first corner of its box, and twice the last.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub corners: [u32; 3],
    /// The number of the triangle, segment or sprite that it is all or a part of.
    pub id: u32,
}

impl Piece {
    #[inline(always)]
    pub(super) fn is_sprite(self) -> bool {
        self.corners[1] == self.corners[2]
    }
}

pub(super) struct PlacedLayer<'a> {
    pub layer: &'a Layer,
    /// The number of its first shape.
    pub first: u32,
    /// Each vertex or end of a segment as (x w, y w, w), with x and y in pixels. That holds behind the camera too.
    pub projected: Vec<Vec3>,
    /// Whether it is a mesh whose colour never jumps, so that triangles that touch can share a pixel's.
    pub is_smooth: bool,
}

impl PlacedLayer<'_> {
    /// Whether the shapes with these numbers are triangles of its own with a common vertex.
    #[inline(always)]
    pub(super) fn touch(&self, one: u32, other: u32) -> bool {
        let Shapes::Mesh(mesh) = &self.layer.shapes else { return false };
        let triangle = |id: u32| mesh.triangles.get(id.wrapping_sub(self.first) as usize);
        let (Some(&[a, b, c]), Some(&[p, q, r])) = (triangle(one), triangle(other)) else { return false };
        let is_common = |vertex| (vertex == a) | (vertex == b) | (vertex == c);
        is_common(p) | is_common(q) | is_common(r)
    }
}

pub(super) struct Frame<'a> {
    /// The device pixel that is (0, 0) here.
    pub origin: Vec2,
    /// Device pixels to one of the world's CSS pixels.
    pub scale: f64,
    /// The opaque ones first.
    pub layers: Vec<PlacedLayer<'a>>,
    pub corners: Vec<Corner>,
    /// In the order of drawing.
    pub pieces: Vec<Piece>,
    /// How many of them, from the first, are opaque.
    pub opaque: usize,
    /// About how many opaque pixels could be tested in the time that it takes.
    pub work: f64,
    viewport: Area,
    reach: Option<Area>,
    /// From the world to (x w, y w, depth w, w).
    to_screen: DMat4,
    /// The planes round what can be seen, with the inside positive.
    frustum: [DVec4; 6],
}

impl<'a> Frame<'a> {
    /// `device` is the viewport in device pixels.
    pub(super) fn new(world: &'a World, device: Rect) -> Result<Self> {
        check(world, device)?;
        let origin = device.round().origin().to_vec2();
        let (half, center) = (device.size() / 2.0, device.center() - origin);
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| world.camera.row(row));
        let (across, down) = (x * half.width + w * center.x, w * center.y - y * half.height);
        // Depths crowd at 1 in perspective and at -1 without. Moved to 0, they keep their digits in `f32`.
        let depth = if w.truncate() == DVec3::ZERO { z + w } else { z - w };
        let (right, bottom) = (device.width() + GUARD, device.height() + GUARD);
        let size = device.round().size();
        let mut frame = Self {
            origin,
            scale: device.width() / world.size.width,
            layers: Vec::new(),
            corners: Vec::new(),
            pieces: Vec::new(),
            opaque: 0,
            work: 0.0,
            viewport: Area { x0: 0, y0: 0, x1: size.width as i32, y1: size.height as i32 },
            reach: None,
            to_screen: DMat4::from_cols(across, down, depth, w).transpose(),
            frustum: [w + z, w - z, across + w * GUARD, w * right - across, down + w * GUARD, w * bottom - down],
        };
        let mut first = 0;
        for is_translucent in [false, true] {
            frame.opaque = frame.pieces.len();
            for layer in world.layers.iter().filter(|layer| layer.is_translucent == is_translucent) {
                cancel::check();
                let is_smooth = matches!(&layer.shapes, Shapes::Mesh(mesh) if mesh.is_smooth());
                frame.layers.push(PlacedLayer {
                    layer,
                    first,
                    projected: projected(&layer.shapes, &frame.to_screen),
                    is_smooth,
                });
                match &layer.shapes {
                    Shapes::Mesh(mesh) => frame.add_mesh(mesh, first),
                    Shapes::Lines(lines) => frame.add_lines(lines, first),
                    Shapes::Sprites(sprites) => frame.add_sprites(sprites, first),
                }
                first += count(&layer.shapes) as u32;
            }
        }
        if world.sorts_translucent {
            let corners = &frame.corners;
            frame.pieces[frame.opaque..].sort_by_cached_key(|piece| {
                let depth: f32 = piece.corners.iter().map(|corner| corners[*corner as usize].depth).sum();
                // The bits of a float rise with it while it is positive, and fall with it when it is not.
                if depth.is_sign_negative() { depth.to_bits() } else { !depth.to_bits() & i32::MAX as u32 }
            });
        }
        Ok(frame)
    }

    /// The pixels that any piece may touch.
    pub(super) fn inked(&self) -> Option<Area> {
        self.reach
    }

    /// The layer of the shape with this number, and the shape's place in it.
    #[inline]
    pub(super) fn find(&self, id: u32) -> (&PlacedLayer<'a>, usize) {
        let placed = &self.layers[self.layers.partition_point(|placed| placed.first <= id) - 1];
        (placed, (id - placed.first) as usize)
    }

    #[inline]
    pub(super) fn corners_of(&self, piece: Piece) -> [Corner; 3] {
        let [a, b, c] = piece.corners;
        [self.corners[a as usize], self.corners[b as usize], self.corners[c as usize]]
    }

    /// A point's x and y in pixels, and its depth. `None` if it is not before the camera.
    pub(super) fn project(&self, point: DVec3, lift: f64) -> Option<DVec3> {
        let [near, far, ..] = self.frustum;
        is_inside(&[near, far], point).then(|| self.divided(point, lift))
    }

    #[inline]
    fn divided(&self, point: DVec3, lift: f64) -> DVec3 {
        let placed = self.to_screen * point.extend(1.0);
        (placed.truncate() - DVec3::Z * lift) * placed.w.recip()
    }

    fn add_corner(&mut self, at: DVec3) -> u32 {
        self.corners.push(Corner::new(at));
        self.corners.len() as u32 - 1
    }

    /// `area` is what it covers, in square subpixels.
    #[inline(always)]
    fn add_piece(&mut self, piece: Piece, area: f64) {
        let Some(seen) = Area::around(self.corners_of(piece)).intersect(self.viewport) else { return };
        let (width, height) = (seen.width() as f64, seen.height() as f64);
        let pixels = (area / (SUBPIXELS * SUBPIXELS) + width + height).min(width * height);
        let is_translucent = self.layers.last().is_some_and(|placed| placed.layer.is_translucent);
        self.work += if is_translucent { pixels * TRANSLUCENT_WORK } else { pixels };
        self.reach = Some(self.reach.map_or(seen, |reach| reach.union(seen)));
        self.pieces.push(piece);
    }

    #[inline]
    fn add_triangle(&mut self, corners: [u32; 3], id: u32) {
        let piece = Piece { corners, id };
        let twice = Corner::winding(self.corners_of(piece));
        if twice != 0 {
            self.add_piece(piece, twice.abs() as f64 / 2.0);
        }
    }

    /// A convex polygon in pixels.
    fn add_polygon(&mut self, points: &[DVec3], id: u32) {
        let first = self.corners.len() as u32;
        self.corners.extend(points.iter().map(|&point| Corner::new(point)));
        for next in 2..points.len() as u32 {
            self.add_triangle([first, first + next - 1, first + next], id);
        }
    }

    fn add_mesh(&mut self, mesh: &Mesh, first: u32) {
        const NOT_FINITE: u16 = 1 << 15;
        let mut planes = self.frustum.to_vec();
        planes.extend(mesh.clip.into_iter().flat_map(box_planes));
        let base = self.corners.len() as u32;
        self.corners.reserve(mesh.positions.len());
        self.pieces.reserve(mesh.triangles.len());
        // For each vertex, a bit for each plane that it lies beyond.
        let mut codes = Vec::with_capacity(mesh.positions.len());
        for position in &mesh.positions {
            let point = position.as_dvec3();
            let mut code = if point.is_finite() { 0 } else { NOT_FINITE };
            for (bit, plane) in planes.iter().enumerate() {
                code |= u16::from(distance(*plane, point) < 0.0) << bit;
            }
            codes.push(code);
            self.add_corner(if code == 0 { self.divided(point, 0.0) } else { DVec3::ZERO });
        }
        for (id, &[a, b, c]) in (first..).zip(mesh.triangles.iter()) {
            let [p, q, r] = [codes[a as usize], codes[b as usize], codes[c as usize]];
            if p | q | r == 0 {
                self.add_triangle([base + a, base + b, base + c], id);
            } else if p & q & r == 0 && (p | q | r) & NOT_FINITE == 0 {
                cancel::check();
                let mut polygon = [a, b, c].map(|vertex| mesh.positions[vertex as usize].as_dvec3()).to_vec();
                for (_, plane) in planes.iter().enumerate().filter(|(bit, _)| (p | q | r) >> bit & 1 == 1) {
                    polygon = cut(&polygon, *plane);
                }
                polygon.iter_mut().for_each(|point| *point = self.divided(*point, 0.0));
                self.add_polygon(&polygon, id);
            }
        }
    }

    fn add_lines(&mut self, lines: &Lines, first: u32) {
        let half = (lines.width * self.scale / 2.0).min(GUARD);
        for (id, [(from, _), (to, _)]) in (first..).zip(&lines.segments) {
            let Some(ends) = cut_segment([from.as_dvec3(), to.as_dvec3()], &self.frustum) else { continue };
            let [from, to] = ends.map(|end| self.divided(end, lines.lift));
            let Some(along) = (to - from).truncate().try_normalize() else { continue };
            let aside = (along.perp() * half).extend(0.0);
            self.add_polygon(&[from - aside, to - aside, to + aside, from + aside], id);
        }
    }

    fn add_sprites(&mut self, sprites: &[Sprite], first: u32) {
        let limits = self.viewport.rect().inflate(GUARD, GUARD);
        for (id, sprite) in (first..).zip(sprites) {
            let Some(at) = self.project(sprite.at.as_dvec3(), 0.0) else { continue };
            let bounds = self.placement(sprite, at.truncate()).transform_rect_bbox(sprite.outline.control_box());
            let Rect { x0, y0, x1, y1 } = bounds.intersect(limits);
            if bounds.is_finite() && x0 < x1 && y0 < y1 {
                let [low, high] = [(x0, y0), (x1, y1)].map(|(x, y)| self.add_corner(DVec3::new(x, y, at.z)));
                self.add_piece(Piece { corners: [low, high, high], id }, f64::INFINITY);
            }
        }
    }

    /// A sprite's outline, and the transform from that to pixels.
    pub(super) fn outline(&self, piece: Piece) -> Option<(&BezPath, Affine)> {
        let (placed, index) = self.find(piece.id);
        let Shapes::Sprites(sprites) = &placed.layer.shapes else { return None };
        let sprite = &sprites[index];
        Some((&sprite.outline, self.placement(sprite, self.divided(sprite.at.as_dvec3(), 0.0).truncate())))
    }

    fn placement(&self, sprite: &Sprite, at: DVec2) -> Affine {
        Affine::translate((at.x, at.y)) * Affine::scale(self.scale) * sprite.transform
    }
}

fn count(shapes: &Shapes) -> usize {
    match shapes {
        Shapes::Mesh(mesh) => mesh.triangles.len(),
        Shapes::Lines(lines) => lines.segments.len(),
        Shapes::Sprites(sprites) => sprites.len(),
    }
}

fn check(world: &World, device: Rect) -> Result<()> {
    if !(device.is_finite() && device.size().max_side() <= LONGEST_SIDE) {
        let message = format!("a 3D scene is too large: the limit is {LONGEST_SIDE} pixels a side");
        return Err(Error::limit(message).with_help("choose a smaller size or scale"));
    }
    if world.layers.iter().map(|layer| count(&layer.shapes)).sum::<usize>() > limits::RASTER_SHAPES {
        let most = limits::RASTER_SHAPES / 1_000_000;
        let message = format!("a 3D scene has more than {most} million triangles, segments and markers");
        return Err(Error::limit(message).with_help("draw fewer points or fewer contours"));
    }
    for layer in &world.layers {
        let Shapes::Mesh(mesh) = &layer.shapes else { continue };
        let (vertices, faces) = (mesh.positions.len(), mesh.triangles.len());
        let is_whole = mesh.triangles.as_flattened().iter().all(|&vertex| (vertex as usize) < vertices)
            && covers(&mesh.normals, vertices, faces)
            && match &mesh.paint {
                Paint::Solid(_) => true,
                Paint::Colors(colors) => covers(colors, vertices, faces),
                Paint::Ramp(places, _) => places.len() >= vertices,
            };
        if !is_whole {
            return Err(Error::invalid("a mesh refers to a vertex, a normal or a colour that it lacks"));
        }
    }
    Ok(())
}

fn covers<T>(values: &Per<T>, vertices: usize, faces: usize) -> bool {
    match values {
        Per::Vertex(each) => each.len() >= vertices,
        Per::Face(each) => each.len() >= faces,
    }
}

fn projected(shapes: &Shapes, to_screen: &DMat4) -> Vec<Vec3> {
    let project = |point: &Vec3| {
        let placed = *to_screen * point.as_dvec3().extend(1.0);
        DVec3::new(placed.x, placed.y, placed.w).as_vec3()
    };
    match shapes {
        Shapes::Mesh(mesh) => mesh.positions.iter().map(project).collect(),
        Shapes::Lines(lines) => lines.segments.as_flattened().iter().map(|(end, _)| project(end)).collect(),
        Shapes::Sprites(_) => Vec::new(),
    }
}

fn box_planes([low, high]: [Vec3; 2]) -> impl Iterator<Item = DVec4> {
    let slack = (high - low).as_dvec3() * CLIP_SLACK;
    let (low, high) = (low.as_dvec3() - slack, high.as_dvec3() + slack);
    DVec3::AXES.into_iter().flat_map(move |axis| [axis.extend(-low.dot(axis)), (-axis).extend(high.dot(axis))])
}

#[inline]
fn distance(plane: DVec4, point: DVec3) -> f64 {
    plane.x * point.x + plane.y * point.y + plane.z * point.z + plane.w
}

fn is_inside(planes: &[DVec4], point: DVec3) -> bool {
    planes.iter().all(|plane| distance(*plane, point) >= 0.0)
}

/// Measured from the inner point, so that the two triangles of an edge agree.
fn crossing(inner: DVec3, outer: DVec3, plane: DVec4) -> DVec3 {
    let (within, beyond) = (distance(plane, inner), distance(plane, outer));
    inner + (outer - inner) * (within / (within - beyond))
}

/// What of a convex polygon lies inside a plane (Sutherland and Hodgman).
fn cut(polygon: &[DVec3], plane: DVec4) -> Vec<DVec3> {
    let mut kept = Vec::with_capacity(polygon.len() + 1);
    for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
        match (is_inside(&[plane], from), is_inside(&[plane], to)) {
            (true, true) => kept.push(from),
            (true, false) => kept.extend([from, crossing(from, to, plane)]),
            (false, true) => kept.push(crossing(to, from, plane)),
            (false, false) => {}
        }
    }
    kept
}

fn cut_segment([mut from, mut to]: [DVec3; 2], planes: &[DVec4]) -> Option<[DVec3; 2]> {
    for &plane in planes {
        match (is_inside(&[plane], from), is_inside(&[plane], to)) {
            (true, true) => {}
            (true, false) => to = crossing(from, to, plane),
            (false, true) => from = crossing(to, from, plane),
            (false, false) => return None,
        }
    }
    (from.is_finite() && to.is_finite()).then_some([from, to])
}
