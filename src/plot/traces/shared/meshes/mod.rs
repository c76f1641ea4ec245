//! What the traces that are drawn as meshes in a 3D scene share.

pub(crate) mod coloring;
pub(crate) mod grid;
pub(crate) mod swatch;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod vectors;

use glam::DVec3;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::figure::{Data, SceneId};
use crate::plot::axis::resolve::scene::LETTERS;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::traces::audit::Audit;

/// The linear values of a trace's `x`, `y` and `z`, as far as all three go. `None` if one is missing or empty.
pub(crate) fn points(
    scene: SceneId,
    columns: [Option<&Data>; 3],
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Option<Vec<DVec3>> {
    let ([x, y, z], axes) = (columns.map(|data| data.filter(|it| !it.is_empty())), context.scene_axes.get_mut(&scene)?);
    let [x, y, z] = [(0, x?), (1, y?), (2, z?)].map(|(dimension, data)| {
        let values = axes.linear(dimension, data);
        if !slot.legend_only {
            axes.include(dimension, &values);
        }
        values
    });
    Some(x.into_iter().zip(y).zip(z).map(|((x, y), z)| DVec3::new(x, y, z)).collect())
}

/// What makes a scene's data a unit long on each axis. It is final once all traces are resolved.
pub(crate) fn scale(scene: SceneId, context: &DataContext<'_>) -> DVec3 {
    context.scene_axes.get(&scene).map_or(DVec3::ONE, |axes| axes.scale().into())
}

/// How many more triangles the figure may have.
pub(crate) fn triangles_left(context: &DataContext<'_>) -> usize {
    limits::TRIANGLES.saturating_sub(context.triangles)
}

/// Counts a trace's triangles towards the figure's. `help` says how to have fewer.
pub(crate) fn spend(triangles: usize, help: &str, slot: Slot, context: &mut DataContext<'_>) -> Result<()> {
    if triangles > triangles_left(context) {
        let most = limits::TRIANGLES / 1_000_000;
        let message = format!("with this trace, the figure has more than {most} million triangles");
        return Err(Error::limit(message).with_key(format!("data[{}]", slot.index)).with_help(help));
    }
    context.triangles += triangles;
    Ok(())
}

/// Warns of points that their axes can't read, and of `numbers` that are none, or are more or fewer than the points.
pub(crate) fn audit(
    scene: SceneId,
    columns: [Option<&Data>; 3],
    numbers: &[(&'static str, Option<&Data>)],
    audit: &Audit<'_>,
) {
    let columns = [0, 1, 2].map(|dimension| (LETTERS[dimension], columns[dimension]));
    audit.lengths(&[&columns, numbers].concat());
    numbers.iter().for_each(|column| audit.numbers(*column));
    if let Some(scene) = audit.subplots.scenes.subplots.iter().find(|it| it.id == scene) {
        for (column, axis) in columns.into_iter().zip(&scene.axes) {
            audit.on_axis(column, axis);
            audit.above_zero(column, axis);
        }
    }
}
