//! A mesh's vertices, its colours, and the triangles that it gives or asks for.

use std::rc::Rc;

use glam::DVec3;

use super::hull;
use crate::base::color::Color;
use crate::base::error::{Error, Result, quoted};
use crate::base::limits;
use crate::base::warning::WarningKind;
use crate::figure::{self, Data, DelaunayAxis, IntensityMode, SceneId};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::ScaleUse;
use crate::plot::subplots::scene3d::mesh::{Lighting, Material, Triangles};
use crate::plot::subplots::scene3d::triangulate::delaunay;
use crate::plot::subplots::scene3d::view::Bounds;
use crate::plot::traces::shared::meshes;
use crate::plot::traces::shared::meshes::coloring::Coloring;

/// Of a vertex or a face that is given none.
pub(super) const MISSING: Color = Color::hex(0x808080);

#[derive(Debug)]
pub(crate) struct Mesh3d {
    pub scene: SceneId,
    pub points: Rc<Vec<DVec3>>,
    pub triangles: Triangles,
    /// How the triangles are still to be found.
    joining: Option<Joining>,
    pub(super) colors: Colors,
    pub is_flat: bool,
    pub lighting: Lighting,
}

#[derive(Debug, Clone, Copy)]
enum Joining {
    /// As seen along this axis.
    Delaunay(usize),
    /// The skin of what a ball with a radius of one over this can't reach. At 0 it is the convex hull.
    Hull(f64),
}

#[derive(Debug)]
pub(super) enum Colors {
    One(Color),
    Given { colors: Rc<Vec<Color>>, per_face: bool },
    Scale { coloring: Coloring, values: Vec<f64>, per_face: bool },
}

pub(super) fn resolve(given: &figure::Mesh3d, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Mesh3d>> {
    let scene = given.scene.unwrap_or_default();
    let Some(points) = meshes::points(scene, given.columns(), slot, context) else { return Ok(None) };
    let (triangles, joining) = match ([&given.i, &given.j, &given.k], given.alphahull) {
        ([None, None, None], Some(alpha @ 0.0..)) => (Triangles::default(), Some(Joining::Hull(alpha))),
        ([None, None, None], _) => {
            let along = [DelaunayAxis::X, DelaunayAxis::Y].iter().position(|axis| given.delaunayaxis == Some(*axis));
            (Triangles::default(), Some(Joining::Delaunay(along.unwrap_or(2))))
        }
        (indices, _) => (context.once(slot, |_| triangles(indices, points.len(), slot))?, None),
    };
    Ok(Some(Mesh3d {
        scene,
        points: points.into(),
        triangles,
        joining,
        colors: colors(given, slot, context),
        is_flat: given.flatshading == Some(true),
        lighting: Lighting::new(&given.lighting, &given.lightposition, Material::Mesh),
    }))
}

fn triangles(indices: [&Option<Data>; 3], vertices: usize, slot: Slot) -> Result<Triangles> {
    const NAMES: [&str; 3] = ["i", "j", "k"];
    let lengths = indices.map(|data| data.as_ref().map_or(0, Data::len));
    if let Some(odd) = (1..3).find(|corner| lengths[*corner] != lengths[0]) {
        let message = format!("`i` has {} values and `{}` has {}", lengths[0], NAMES[odd], lengths[odd]);
        let help = "give `i`, `j` and `k` one index for each triangle, or leave all three out";
        return Err(Error::invalid(message).with_key(slot.key(NAMES[odd])).with_help(help));
    }
    let mut triangles = vec![[0; 3]; lengths[0]];
    for (corner, data) in indices.into_iter().flatten().enumerate() {
        for (row, (triangle, index)) in triangles.iter_mut().zip(data.to_numbers()).enumerate() {
            if !(index > -0.5 && index < vertices as f64 - 0.5) {
                let text = quoted(&data.get(row).as_text().unwrap_or("null".into()));
                let message = format!("{text} is not the index of a vertex: the mesh has {vertices}");
                let (key, help) = (format!("{}[{row}]", NAMES[corner]), format!("count from 0 to {}", vertices - 1));
                return Err(Error::invalid(message).with_key(slot.key(&key)).with_help(help));
            }
            triangle[corner] = (index + 0.5) as u32;
        }
    }
    Ok(triangles.into())
}

fn colors(given: &figure::Mesh3d, slot: Slot, context: &mut DataContext<'_>) -> Colors {
    let (name, data) = match (&given.intensity, &given.facecolor, &given.vertexcolor) {
        (Some(intensity), ..) => {
            let (values, per_face) = (intensity.to_numbers(), given.intensitymode == Some(IntensityMode::Cell));
            let coloring = Coloring::new((&given.map, &given.range), ScaleUse::Surface, &values, slot, context);
            return Colors::Scale { coloring, values, per_face };
        }
        (None, Some(data), _) => ("facecolor", data),
        (None, None, Some(data)) => ("vertexcolor", data),
        (None, None, None) => return Colors::One(given.color.unwrap_or(slot.color)),
    };
    let colors = context.once(slot, |context| {
        let colors = figure::Mesh3d::colors(data);
        if let Some(row) = colors.iter().position(Option::is_none) {
            let lost = colors.iter().filter(|color| color.is_none()).count();
            let message = format!("item {row} is not a colour; such items are grey ({lost} of {})", colors.len());
            context.warn(WarningKind::Data, slot.key(name), message);
        }
        Rc::new(colors.into_iter().map(|color| color.unwrap_or(MISSING)).collect::<Vec<_>>())
    });
    Colors::Given { colors, per_face: given.facecolor.is_some() }
}

impl Mesh3d {
    /// Finds the triangles that were not given. They depend on the scale of the whole scene.
    pub(super) fn join(&mut self, slot: Slot, context: &mut DataContext<'_>) -> Result<()> {
        if let Some(joining) = self.joining {
            self.triangles = context.once(slot, |context| self.joined(joining, slot, context))?;
        }
        meshes::spend(self.triangles.len(), "simplify the mesh", slot, context)
    }

    fn joined(&self, joining: Joining, slot: Slot, context: &mut DataContext<'_>) -> Result<Triangles> {
        let (low, scale) = (Bounds::of(self.points.iter().copied()).low, meshes::scale(self.scene, context));
        let scaled = self.points.iter().map(|point| (*point - low) * scale);
        let (name, triangles, fault) = match joining {
            Joining::Delaunay(along) => {
                let flat =
                    |it: DVec3| if it.is_finite() { [it[(along + 1) % 3], it[(along + 2) % 3]] } else { [f64::NAN; 2] };
                let triangles = delaunay(&scaled.map(flat).collect::<Vec<_>>());
                ("delaunayaxis", triangles, "seen along this axis, the points lie on one line")
            }
            Joining::Hull(alpha) => {
                let is_small = self.points.len() <= limits::HULL_POINTS;
                let Some(triangles) = is_small.then(|| hull::skin(&scaled.collect::<Vec<_>>(), alpha)).flatten() else {
                    let message = format!("the hull of these {} points takes too long to find", self.points.len());
                    let help = format!("give `i`, `j` and `k`, or fewer points: at most {}", limits::HULL_POINTS);
                    return Err(Error::limit(message).with_key(slot.key("alphahull")).with_help(help));
                };
                let too_far = "the points lie in one plane, or too far apart for so great an `alphahull`";
                ("alphahull", triangles, if alpha > 0.0 { too_far } else { "the points lie in one plane" })
            }
        };
        if triangles.is_empty() {
            context.warn(WarningKind::Data, slot.key(name), format!("{fault}, so the mesh has no triangles"));
        }
        Ok(triangles.into())
    }
}
