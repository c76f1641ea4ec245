//! Which surfaces, slices and caps a field shows, and in what order.

use std::rc::Rc;

use glam::DVec3;

use super::extract::{Extractor, Shape};
use crate::base::error::{Error, Result};
use crate::base::warning::WarningKind;
use crate::base::{limits, statistics};
use crate::figure::{self, FieldPart, SceneId};
use crate::plot::axis::resolve::scene::LETTERS;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::ScaleUse;
use crate::plot::subplots::scene3d::mesh::{Lighting, Material};
use crate::plot::subplots::scene3d::view::Bounds;
use crate::plot::traces::shared::meshes;
use crate::plot::traces::shared::meshes::coloring::Coloring;
use crate::plot::traces::shared::meshes::grid::Grid;

const FEWER: &str = "use a coarser grid, fewer surfaces and slices, or a `fill` of 1";

#[derive(Debug)]
pub(crate) struct Isosurface {
    pub scene: SceneId,
    pub(super) shape: Rc<Shape>,
    pub bounds: Bounds,
    pub coloring: Coloring,
    pub lighting: Lighting,
    /// A volume hides nothing, even when it is opaque.
    pub is_volume: bool,
}

/// A field, and what is asked of it.
struct Request<'a> {
    given: &'a figure::ScalarField,
    values: &'a [f64],
    /// The least and the greatest of them.
    extent: (f64, f64),
    /// The same, of those that are shown.
    band: (f64, f64),
    /// The linear values of the slices on each axis.
    locations: [Vec<f64>; 3],
    is_volume: bool,
    slot: Slot,
}

pub(super) fn resolve(
    given: &figure::ScalarField,
    is_volume: bool,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Result<Option<Isosurface>> {
    let (scene, mut values) =
        (given.scene.unwrap_or_default(), given.value.as_ref().map_or(Vec::new(), |it| it.to_numbers()));
    let Some(mut points) = meshes::points(scene, given.columns(), slot, context) else { return Ok(None) };
    points.truncate(values.len());
    values.truncate(points.len());
    let (Some(extent), Some(axes)) = (statistics::extent(&values), context.scene_axes.get_mut(&scene)) else {
        return Ok(None);
    };
    let slices = [&given.slices.x, &given.slices.y, &given.slices.z];
    let locations = [0, 1, 2].map(|it| slices[it].locations.as_ref().map_or(Vec::new(), |data| axes.linear(it, data)));
    let band = match (given.isomin, given.isomax) {
        (Some(low), Some(high)) if low > high => {
            context.warn(WarningKind::Invalid, slot.key("isomin"), "`isomin` is above `isomax`; neither is used");
            extent
        }
        (low, high) => (low.unwrap_or(extent.0), high.unwrap_or(extent.1)),
    };
    let request = Request { given, values: &values, extent, band, locations, is_volume, slot };
    let shape = context.once(slot, |context| request.shape(&points, context).map(Rc::new))?;
    meshes::spend(shape.triangles.len(), FEWER, slot, context)?;
    // No two triangles share a normal, so `flatshading` only chooses which are too small to have one.
    let mut lighting = Lighting::new(&given.lighting, &given.lightposition, Material::Mesh);
    lighting.face_epsilon = match given.flatshading {
        Some(false) => lighting.vertex_epsilon,
        _ => given.lighting.facenormalsepsilon.unwrap_or(0.0),
    };
    Ok(Some(Isosurface {
        scene,
        bounds: if shape.triangles.is_empty() { Bounds::EMPTY } else { Bounds::of(points) },
        shape,
        coloring: Coloring::new((&given.map, &given.range), ScaleUse::Surface, &[band.0, band.1], slot, context),
        lighting,
        is_volume,
    }))
}

/// `None` if the part is not drawn.
fn fill(part: &FieldPart, is_shown: bool, usual: f64) -> Option<f64> {
    Some(part.fill.unwrap_or(usual)).filter(|fill| part.show.unwrap_or(is_shown) && *fill > 0.0)
}

impl Request<'_> {
    fn shape(&self, points: &[DVec3], context: &DataContext<'_>) -> Result<Shape> {
        /// The share of an isosurface's frame that is filled.
        const THIN_FRAME: f64 = 0.15;
        let (given, (low, high)) = (self.given, self.band);
        let Some(grid) = (!self.slot.legend_only).then(|| Grid::find(points, self.slot, context)).flatten() else {
            return Ok(Shape::default());
        };
        let count = given.surface.count.unwrap_or(2);
        self.check_work(&grid, count as usize)?;
        let mut extractor = Extractor::new(&grid, self.values, self.band, meshes::triangles_left(context));
        if let Some(fill) = fill(&given.spaceframe, false, if self.is_volume { 1.0 } else { THIN_FRAME }) {
            extractor.frame(fill);
        }
        if let Some(fill) = fill(&given.surface.part, true, 1.0) {
            for index in 0..count {
                let share = if count == 1 { 0.5 } else { f64::from(index) / f64::from(count - 1) };
                let level = (1.0 - share) * low + share * high;
                // A node at the level counts to the side with more values, so the field's own extremes have no surface.
                let holds_below = (level - self.extent.0).abs() > (level - self.extent.1).abs();
                extractor.surface(level, holds_below, given.surface.pattern.unwrap_or_default(), fill);
            }
        }
        (0..3).for_each(|dimension| self.planes(dimension, &mut extractor, context));
        let shape = extractor.finish();
        if shape.triangles.is_empty() {
            let (least, most) = self.extent;
            let message =
                format!("nothing is drawn for the values from {low} to {high}; the field has {least} to {most}");
            context.warn(WarningKind::Data, self.slot.key("isomin"), message);
        }
        Ok(shape)
    }

    fn check_work(&self, grid: &Grid, surfaces: usize) -> Result<()> {
        /// A cell of a slice takes about as long as this many cells that a surface misses.
        const SLICE_WORK: usize = 20;
        let nodes = grid.points.len();
        let slices =
            (0..3).map(|it| self.locations[it].len().saturating_mul(SLICE_WORK * (nodes / grid.axes[it].len())));
        if slices.fold(nodes.saturating_mul(surfaces), usize::saturating_add) > limits::SEARCHED_CELLS {
            let most = limits::SEARCHED_CELLS / 1_000_000;
            let message = format!("its surfaces and slices must be searched for in more than {most} million cells");
            return Err(Error::limit(message).with_key(self.slot.key("surface.count")).with_help(FEWER));
        }
        Ok(())
    }

    /// The slices and the caps across one axis.
    fn planes(&self, dimension: usize, extractor: &mut Extractor, context: &DataContext<'_>) {
        let (slices, caps, locations) = (&self.given.slices, &self.given.caps, &self.locations[dimension]);
        let slices = fill(&[&slices.x, &slices.y, &slices.z][dimension].part, false, 1.0);
        let last = extractor.axes[dimension].len() - 1;
        let mut places: Vec<f64> = locations.iter().filter_map(|it| extractor.place(dimension, *it)).collect();
        if locations.is_empty() {
            places.extend((1..last).map(|index| index as f64));
        } else if slices.is_some() && places.len() < locations.len() {
            let lost = locations.len() - places.len();
            let message = format!("slices beyond the grid are left out ({lost} of {})", locations.len());
            context.warn(
                WarningKind::Data,
                self.slot.key(&format!("slices.{}.locations", LETTERS[dimension])),
                message,
            );
        }
        let (on_nodes, between): (Vec<f64>, Vec<f64>) = places.into_iter().partition(|place| place.fract() == 0.0);
        let (ends, caps) = (vec![0.0, last as f64], fill([&caps.x, &caps.y, &caps.z][dimension], true, 1.0));
        // Plotly draws a slice between nodes twice, which makes a translucent one stand out.
        for (places, fill) in [(&between, slices), (&on_nodes, slices), (&ends, caps), (&between, slices)] {
            let Some(fill) = fill else { continue };
            places.iter().for_each(|place| extractor.plane(dimension, *place, fill));
        }
    }
}
