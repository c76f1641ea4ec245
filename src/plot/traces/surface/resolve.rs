//! A surface's points, colours and contours.

use std::rc::Rc;

use glam::DVec3;

use super::sheet::Sheet;
use crate::base::color::Color;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::warning::WarningKind;
use crate::figure::{self, Data, SceneId};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::axis::resolve::scene::{LETTERS, SceneAxes};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale::ScaleUse;
use crate::plot::subplots::scene3d::mesh::{Lighting, Material};
use crate::plot::subplots::scene3d::view::Bounds;
use crate::plot::traces::heatmap::resolve::{Matrix, gaps};
use crate::plot::traces::shared::meshes;
use crate::plot::traces::shared::meshes::coloring::Coloring;

#[derive(Debug)]
pub(crate) struct Surface {
    pub scene: SceneId,
    pub(super) sheet: Rc<Sheet>,
    pub bounds: Bounds,
    /// How many cells it may be divided into.
    pub most_cells: usize,
    pub coloring: Coloring,
    /// Whether its values are the exponents of what its colour bar shows.
    pub has_log_values: bool,
    pub lighting: Lighting,
    pub is_hidden: bool,
    pub(super) contours: [Option<Contours>; 3],
}

#[derive(Debug)]
pub(super) struct Contours {
    /// Rising. Without them, the axis's ticks serve.
    pub levels: Option<Vec<f64>>,
    /// Without one, they have the surface's.
    pub color: Option<Color>,
    pub width: f64,
    /// Whether they are repeated on the wall across each axis.
    pub on_walls: [bool; 3],
}

pub(super) fn resolve(given: &figure::Surface, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Surface>> {
    if given.columns().iter().flatten().any(|data| data.is_empty()) || given.z.is_none() {
        return Ok(None);
    }
    let Some(rows @ [first, _, ..]) =
        given.z.as_ref().and_then(Data::rows).filter(|rows| rows.first().is_some_and(|it| it.len() > 1))
    else {
        let message = "a surface needs a `z` of at least two rows and two columns, and is left out";
        context.warn(WarningKind::Data, slot.key("z"), message);
        return Ok(None);
    };
    let (scene, size) = (given.scene.unwrap_or_default(), (first.len(), rows.len()));
    meshes::spend((size.0 - 1).saturating_mul(size.1 - 1).saturating_mul(2), "use a coarser grid", slot, context)?;
    let Some(axes) = context.scene_axes.get_mut(&scene) else { return Ok(None) };
    let columns = [0, 1, 2].map(|dimension| coordinates(given.columns()[dimension], dimension, size, axes));
    if !slot.legend_only {
        (0..3).for_each(|dimension| axes.include(dimension, &columns[dimension]));
    }
    let has_log_values = axes.axes[2].kind == AxisKind::Log && given.surfacecolor.is_none();
    let (sheet, bounds) = context.once(slot, |_| {
        let sheet = sheet(given, columns, size);
        let bounds = sheet.bounds();
        (Rc::new(sheet), bounds)
    });
    let powers = has_log_values.then(|| sheet.values.iter().map(|value| libm::exp10(*value)).collect::<Vec<_>>());
    let values = powers.as_ref().unwrap_or(&sheet.values);
    let coloring = Coloring::new((&given.map, &given.range), ScaleUse::Heatmap, values, slot, context);
    let [x, y, z] = [0, 1, 2].map(|dimension| contours(&given.contours, dimension, slot));
    Ok(Some(Surface {
        scene,
        sheet,
        bounds,
        most_cells: 0,
        coloring: Coloring { opacities: given.opacityscale.clone(), ..coloring },
        has_log_values,
        lighting: Lighting::new(&given.lighting, &given.lightposition, Material::Surface),
        is_hidden: given.hidesurface == Some(true),
        contours: [x?, y?, z?],
    }))
}

/// The linear values on one axis, row by row.
fn coordinates(data: Option<&Data>, dimension: usize, size: (usize, usize), axes: &mut SceneAxes) -> Vec<f64> {
    let (width, height) = size;
    let mut line = match data {
        Some(Data::Rows(rows)) => return matrix(rows, size, |row| axes.linear(dimension, row)),
        Some(data) => axes.linear(dimension, data),
        None if axes.axes[dimension].kind == AxisKind::Log => {
            (0..width.max(height)).map(|index| AxisKind::Log.to_linear(index as f64)).collect()
        }
        None => (0..width.max(height)).map(|index| index as f64).collect(),
    };
    if dimension == 0 {
        line.resize(width, f64::NAN);
        line.repeat(height)
    } else {
        line.resize(height, f64::NAN);
        line.into_iter().flat_map(|value| std::iter::repeat_n(value, width)).collect()
    }
}

/// Row by row, cut or filled up with NaN.
fn matrix(rows: &[Data], (width, height): (usize, usize), mut read: impl FnMut(&Data) -> Vec<f64>) -> Vec<f64> {
    let mut cells = Vec::with_capacity(width * height);
    for (index, row) in rows.iter().take(height).enumerate() {
        cells.extend(read(row).into_iter().take(width));
        cells.resize((index + 1) * width, f64::NAN);
    }
    cells.resize(width * height, f64::NAN);
    cells
}

fn sheet(given: &figure::Surface, [x, y, z]: [Vec<f64>; 3], size: (usize, usize)) -> Sheet {
    let mut z = Matrix { width: size.0, cells: z };
    z.cells.iter_mut().filter(|value| value.is_infinite()).for_each(|value| *value = f64::NAN);
    if given.connectgaps == Some(true) && z.cells.iter().any(|value| value.is_finite()) {
        gaps::fill(&mut z);
    }
    let points = x.into_iter().zip(y).zip(&z.cells).map(|((x, y), z)| DVec3::new(x, y, *z)).collect();
    let colors = given.surfacecolor.as_ref().map(|it| matrix(it.rows().unwrap_or_default(), size, Data::to_numbers));
    Sheet { width: size.0, points: Rc::new(points), values: colors.unwrap_or(z.cells) }
}

fn contours(all: &figure::SurfaceContours, dimension: usize, slot: Slot) -> Result<Option<Contours>> {
    let all = [&all.x, &all.y, &all.z];
    let given = all[dimension];
    if given.show != Some(true) {
        return Ok(None);
    }
    let mut levels = None;
    if let (Some(start), Some(end), Some(size)) = (given.start, given.end, given.size)
        && size > 0.0
        && end > start
    {
        // Added up, as in Plotly, since rounding decides whether one falls just short of the end.
        let steps = std::iter::successors(Some(start), |level| Some(level + size)).take_while(|level| *level < end);
        if levels.insert(steps.take(limits::SURFACE_CONTOURS + 1).collect::<Vec<_>>()).len() > limits::SURFACE_CONTOURS
        {
            let message = format!("a surface may have {} contours on an axis", limits::SURFACE_CONTOURS);
            let key = slot.key(&format!("contours.{}.size", LETTERS[dimension]));
            return Err(Error::limit(message).with_key(key).with_help("choose a greater `size`"));
        }
    }
    // It is the group of a wall's axis that says which contours are on that wall.
    let on_walls = all.map(|wall| [wall.project.x, wall.project.y, wall.project.z][dimension] == Some(true));
    let color = (given.usecolormap != Some(true)).then(|| given.color.unwrap_or(Color::INK));
    Ok(Some(Contours { levels, color, width: given.width.unwrap_or(2.0), on_walls }))
}
