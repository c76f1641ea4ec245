//! How large cones are, and where they lie on their points.

use crate::base::error::Result;
use crate::figure::{self, ConeAnchor, ConeSizeMode};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::traces::shared::meshes;
use crate::plot::traces::shared::meshes::vectors::{Field, SIDES};

#[derive(Debug)]
pub(crate) struct Cones {
    pub field: Field,
    /// What a vector is multiplied by to reach from a cone's base to its tip.
    pub factor: f64,
    /// Whether that is still to be fitted to the spacing of the points.
    is_relative: bool,
    /// The share of a cone that lies behind its point.
    pub behind: f64,
}

pub(super) fn resolve(given: &figure::Cone, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Cones>> {
    /// Leaves as much room between the closest cones as they take.
    const USUAL: f64 = 0.5;
    let Some(field) = Field::new(&given.field, slot, context) else { return Ok(None) };
    meshes::spend(field.points.len() * 2 * SIDES, "draw fewer cones", slot, context)?;
    let factor = match (given.sizemode.unwrap_or(ConeSizeMode::Scaled), given.sizeref) {
        (ConeSizeMode::Raw, None | Some(0.0)) => 1.0,
        (ConeSizeMode::Absolute, size) if size != Some(0.0) && field.longest > 0.0 => {
            size.unwrap_or(USUAL) / field.longest
        }
        (ConeSizeMode::Absolute, _) | (_, None | Some(0.0)) => USUAL,
        (_, Some(size)) => size,
    };
    let behind = match given.anchor.unwrap_or(ConeAnchor::CenterOfMass) {
        ConeAnchor::Tail => 0.0,
        ConeAnchor::CenterOfMass => 0.25,
        ConeAnchor::Center => 0.5,
        ConeAnchor::Tip => 1.0,
    };
    Ok(Some(Cones { field, factor, is_relative: given.sizemode != Some(ConeSizeMode::Raw), behind }))
}

impl Cones {
    /// Scales them by the least time that it takes to get from one point to the next, at the mean of their speeds.
    pub(super) fn size(&mut self, context: &DataContext<'_>) {
        let scale = meshes::scale(self.field.scene, context);
        let all = self.field.points.iter().zip(&self.field.vectors);
        let mut stations: Vec<_> = all.map(|(point, vector)| (*point * scale, (*vector * scale).length())).collect();
        stations.retain(|(point, speed)| point.is_finite() && speed.is_finite());
        stations.dedup_by_key(|(point, _)| *point);
        let times = stations.windows(2).map(|pair| 2.0 * pair[0].0.distance(pair[1].0) / (pair[0].1 + pair[1].1));
        let least = times.fold(f64::INFINITY, f64::min);
        if self.is_relative && least.is_finite() {
            self.factor *= least;
        }
    }
}
