//! The colour of a shape at a point of the screen.

use std::f32::consts::PI;
use std::sync::Arc;

use glam::{Mat3, Vec2, Vec3};

use super::coverage::{SAMPLES, sample_offset};
use super::frame::PlacedLayer;
use super::{Mesh, Paint, Per, Rgba, Shapes};

/// A bit for each sample of a pixel.
pub(super) type Samples = u8;

/// A point light, and how a mesh reflects it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Light {
    /// From a point `p` of the mesh, the light lies at `position - frame * p`, and the eye at `eye - frame * p`.
    pub position: Vec3,
    pub eye: Vec3,
    pub frame: Mat3,
    pub ambient: f32,
    pub diffuse: f32,
    pub specular: f32,
    pub roughness: f32,
    pub highlight: Highlight,
}

/// The model of the specular reflection.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Highlight {
    Beckmann,
    CookTorrance { fresnel: f32 },
}

impl Light {
    /// What a colour is multiplied by at a point, and the white that is then added.
    #[inline]
    pub(super) fn at(&self, point: Vec3, normal: Vec3) -> (f32, f32) {
        let from = self.frame * point;
        let (to_light, to_eye) = (self.position - from, self.eye - from);
        let [of_normal, of_light, of_eye] = [normal, to_light, to_eye].map(Vec3::length_recip);
        let facing_light = normal.dot(to_light) * of_normal * of_light;
        let facing_eye = normal.dot(to_eye) * of_normal * of_eye;
        let brightness = (self.ambient + self.diffuse * facing_light.max(0.0)).min(1.0);
        // The halfway vector is the sum of their directions over this, and its cosine with either is half of this.
        let length = (2.0 + 2.0 * to_light.dot(to_eye) * of_light * of_eye).sqrt();
        let cosine = ((facing_light + facing_eye) / length).clamp(-1.0, 1.0);
        if !(cosine > 0.0 && self.specular > 0.0) {
            return (brightness, 0.0);
        }
        let facets = beckmann(cosine, self.roughness);
        let shine = match self.highlight {
            Highlight::Beckmann => facets,
            Highlight::CookTorrance { fresnel } if facing_light > 0.0 && facing_eye > 0.0 && facets > 0.0 => {
                let unshadowed = (4.0 * cosine * facing_light.min(facing_eye) / length).min(1.0);
                (facets * unshadowed * libm::powf((1.0 - facing_eye).max(0.0), fresnel) / (PI * facing_eye)).min(1.0)
            }
            Highlight::CookTorrance { .. } => 0.0,
        };
        (brightness, self.specular * shine)
    }
}

/// The density of a rough surface's facets that are tilted by the angle with this cosine.
#[inline]
fn beckmann(cosine: f32, roughness: f32) -> f32 {
    /// Below this, no roughness leaves a level of colour.
    const FAINTEST: f32 = -24.0;
    let (squared, spread) = (cosine * cosine, roughness * roughness);
    let exponent = (squared - 1.0) / (squared * spread);
    if exponent > FAINTEST && spread > 0.0 { exp(exponent) / (PI * spread * squared * squared) } else { 0.0 }
}

/// For an exponent from -24 to 0. It errs by less than 1%, and by far less where it is not tiny.
#[inline]
fn exp(exponent: f32) -> f32 {
    let x = exponent / 64.0;
    let root = 1.0 + x + x * x * (0.5 + x * (1.0 / 6.0 + x / 24.0));
    (0..6).fold(root, |power, _| power * power)
}

/// Colours along a line from 0 to 1.
#[derive(Debug, Clone)]
pub(crate) struct Ramp {
    colors: Arc<[Rgba]>,
    /// Whether it jumps, so that its bands need smooth edges of their own.
    has_steps: bool,
}

impl Ramp {
    const LEN: usize = 256;

    pub(crate) fn new(color: impl Fn(f64) -> Rgba) -> Self {
        const STEP: f32 = 0.06;
        let colors: Arc<[Rgba]> = (0..Self::LEN).map(|index| color(index as f64 / (Self::LEN - 1) as f64)).collect();
        Self { has_steps: colors.windows(2).any(|pair| !pair[0].abs_diff_eq(pair[1], STEP)), colors }
    }

    pub(crate) fn is_opaque(&self) -> bool {
        self.colors.iter().all(|color| color.w >= 1.0)
    }

    /// Beyond its ends it keeps their colours. NaN is at the start.
    #[inline]
    pub(crate) fn color(&self, place: f32) -> Rgba {
        let along = if place > 0.0 { place.min(1.0) * (Self::LEN - 1) as f32 } else { 0.0 };
        let index = (along as u32).min(Self::LEN as u32 - 2);
        let (from, to) = (self.colors[index as usize], self.colors[index as usize + 1]);
        from + (to - from) * (along - index as f32)
    }
}

impl Mesh {
    pub(super) fn is_smooth(&self) -> bool {
        matches!(self.normals, Per::Vertex(_))
            && match &self.paint {
                Paint::Solid(_) | Paint::Colors(Per::Vertex(_)) => true,
                Paint::Colors(Per::Face(_)) => false,
                Paint::Ramp(_, ramp) => !ramp.has_steps,
            }
    }
}

/// The premultiplied colour of a shape that covers these samples of the pixel at `corner`.
pub(super) fn shade(placed: &PlacedLayer<'_>, shape: usize, samples: Samples, corner: Vec2) -> Rgba {
    // The centre may lie beyond a shape that covers only a part.
    let first = samples.trailing_zeros() as usize % SAMPLES;
    let at = corner + if samples == Samples::MAX { Vec2::splat(0.5) } else { sample_offset(first) };
    let color = match &placed.layer.shapes {
        Shapes::Sprites(sprites) => sprites[shape].color,
        Shapes::Lines(lines) => {
            let [(_, start), (_, end)] = lines.segments[shape];
            let (from, to) =
                (seen_from(at, placed.projected[2 * shape]), seen_from(at, placed.projected[2 * shape + 1]));
            let share = from.dot(from - to) / (from - to).length_squared();
            if share > 0.0 { start + (end - start) * share.min(1.0) } else { start }
        }
        Shapes::Mesh(mesh) => {
            let [a, b, c] = mesh.triangles[shape];
            let [a, b, c] = [a as usize, b as usize, c as usize];
            let projected = [placed.projected[a], placed.projected[b], placed.projected[c]];
            let (weights, is_anticlockwise) = barycentric(projected, at);
            let blend = |each: &[Vec3]| each[a] * weights.x + each[b] * weights.y + each[c] * weights.z;
            let color = match &mesh.paint {
                Paint::Solid(color) => *color,
                Paint::Colors(Per::Face(each)) => each[shape],
                Paint::Colors(Per::Vertex(each)) => each[a] * weights.x + each[b] * weights.y + each[c] * weights.z,
                Paint::Ramp(places, ramp) => {
                    let places = Vec3::new(places[a], places[b], places[c]);
                    if ramp.has_steps {
                        mean(samples, |sample| ramp.color(places.dot(barycentric(projected, corner + sample).0)))
                    } else {
                        ramp.color(places.dot(weights))
                    }
                }
            };
            let normal = match &mesh.normals {
                Per::Vertex(each) => blend(each),
                Per::Face(each) => each[shape],
            };
            let (brightness, shine) =
                mesh.light.at(blend(&mesh.positions), if is_anticlockwise { normal } else { -normal });
            (color * brightness + shine).min(Rgba::ONE).with_w(color.w)
        }
    };
    color.with_w(1.0) * color.w
}

/// The mean of a colour over some samples, which is given their offsets.
fn mean(samples: Samples, color: impl Fn(Vec2) -> Rgba) -> Rgba {
    let offsets = (0..SAMPLES).filter(|sample| samples >> sample & 1 == 1).map(sample_offset);
    offsets.map(color).sum::<Rgba>() / samples.count_ones() as f32
}

/// The way from a point of the screen to a projected vertex, times its w.
#[inline(always)]
fn seen_from(at: Vec2, projected: Vec3) -> Vec2 {
    projected.truncate() - at * projected.z
}

/// The weights of a triangle's corners at the point in space that is seen at `at`, and which way the corners run.
#[inline(always)]
fn barycentric([a, b, c]: [Vec3; 3], at: Vec2) -> (Vec3, bool) {
    let (a, b, c) = (seen_from(at, a), seen_from(at, b), seen_from(at, c));
    let areas = Vec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
    // Rounding can leave a sample just outside a sliver, where signed weights would be huge.
    let sizes = areas.abs() + f32::MIN_POSITIVE;
    (sizes * sizes.element_sum().recip(), areas.element_sum() < 0.0)
}
