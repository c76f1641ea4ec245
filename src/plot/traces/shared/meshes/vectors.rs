//! The vectors of cones and of tubes, and the rings that both are made of.

use std::f64::consts::FRAC_1_SQRT_2;

use glam::DVec3;

use super::coloring::Coloring;
use crate::figure::{self, Data, SceneId};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::ScaleUse;
use crate::plot::subplots::scene3d::mesh::{Lighting, Material};

/// The corners of a cone's base, or of a tube's section.
pub(crate) const SIDES: usize = 8;

#[derive(Debug)]
pub(crate) struct Field {
    pub scene: SceneId,
    /// As many as the vectors.
    pub points: Vec<DVec3>,
    pub vectors: Vec<DVec3>,
    /// The greatest length of a vector.
    pub longest: f64,
    pub coloring: Coloring,
    pub lighting: Lighting,
}

impl Field {
    pub(crate) fn new(given: &figure::VectorField, slot: Slot, context: &mut DataContext<'_>) -> Option<Self> {
        let [u, v, w] = given.components().map(|(_, data)| data.filter(|it| !it.is_empty()).map(Data::to_numbers));
        let mut vectors: Vec<DVec3> = u?.into_iter().zip(v?).zip(w?).map(|((u, v), w)| DVec3::new(u, v, w)).collect();
        let scene = given.scene.unwrap_or_default();
        let mut points = super::points(scene, given.columns(), slot, context)?;
        points.truncate(vectors.len());
        vectors.truncate(points.len());
        let lengths: Vec<f64> = vectors.iter().map(|vector| vector.length()).collect();
        Some(Self {
            scene,
            points,
            vectors,
            longest: greatest(lengths.iter().copied()),
            coloring: Coloring::new((&given.map, &given.range), ScaleUse::Surface, &lengths, slot, context),
            lighting: Lighting::new(&given.lighting, &given.lightposition, Material::Glyphs),
        })
    }
}

/// Of those that are finite, or else 0.
pub(crate) fn greatest(lengths: impl Iterator<Item = f64>) -> f64 {
    lengths.filter(|length| length.is_finite()).fold(0.0, f64::max)
}

/// A unit vector across `axis`. It is horizontal, unless `axis` is steep.
pub(crate) fn across(axis: DVec3) -> DVec3 {
    let is_steep = axis.z.abs() >= axis.x.abs().max(axis.y.abs());
    if is_steep { axis.cross(DVec3::X) } else { DVec3::Z.cross(axis) }.normalize()
}

/// Unit vectors anticlockwise round a unit `axis`, from `first`.
pub(crate) fn ring(axis: DVec3, first: DVec3) -> [DVec3; SIDES] {
    let third = axis.cross(first);
    let (second, fourth) = ((first + third) * FRAC_1_SQRT_2, (third - first) * FRAC_1_SQRT_2);
    [first, second, third, fourth, -first, -second, -third, -fourth]
}
