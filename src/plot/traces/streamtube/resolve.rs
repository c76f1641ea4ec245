//! Where tubes start, where they run and how thick they are.

use std::rc::Rc;

use glam::DVec3;

use super::flow::{Flow, Station};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::warning::WarningKind;
use crate::figure;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::subplots::scene3d::view::Bounds;
use crate::plot::traces::shared::meshes;
use crate::plot::traces::shared::meshes::grid::{Grid, distinct};
use crate::plot::traces::shared::meshes::vectors::{Field, SIDES, greatest};

const FEWER: &str = "give fewer `starts`, or a smaller `maxdisplayed`";

#[derive(Debug)]
pub(crate) struct Tubes {
    pub field: Field,
    /// Linear values. Without any, the grid gives them.
    starts: Vec<DVec3>,
    most_stations: usize,
    size: f64,
    pub(super) streams: Rc<Streams>,
}

/// Among the scaled values.
#[derive(Debug, Default)]
pub(super) struct Streams {
    /// Each has at least two stations.
    pub lines: Vec<Vec<Station>>,
    /// A tube's radius is the first of these, and the second for each unit of divergence.
    pub radius: (f64, f64),
    /// In linear values, with room for the tubes.
    pub bounds: Option<Bounds>,
}

pub(super) fn resolve(given: &figure::Streamtube, slot: Slot, context: &mut DataContext<'_>) -> Option<Tubes> {
    let field = Field::new(&given.field, slot, context)?;
    let (axes, mut starts) = (context.scene_axes.get_mut(&field.scene)?, Vec::new());
    if let figure::StreamStarts { x: Some(x), y: Some(y), z: Some(z) } = &given.starts {
        let all = axes.linear(0, x).into_iter().zip(axes.linear(1, y)).zip(axes.linear(2, z));
        starts.extend(all.map(|((x, y), z)| DVec3::new(x, y, z)).filter(|start| start.is_finite()));
    }
    Some(Tubes {
        field,
        starts,
        most_stations: given.maxdisplayed.filter(|count| *count > 0).unwrap_or(1000) as usize,
        size: given.sizeref.filter(|size| *size > 0.0).unwrap_or(1.0),
        streams: Rc::default(),
    })
}

impl Tubes {
    /// Finds the streamlines. They depend on the scale of the whole scene.
    pub(super) fn follow(&mut self, slot: Slot, context: &mut DataContext<'_>) -> Result<()> {
        self.streams = context.once(slot, |context| self.streams(slot, context).map(Rc::new))?;
        meshes::spend(triangles(self.streams.lines.iter().map(Vec::len).sum()), FEWER, slot, context)
    }

    fn streams(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Streams> {
        let scale = meshes::scale(self.field.scene, context);
        let points: Vec<DVec3> = self.field.points.iter().map(|point| *point * scale).collect();
        let Some(grid) = Grid::find(&points, slot, context) else { return Ok(Streams::default()) };
        let mut starts: Vec<DVec3> = self.starts.iter().map(|start| *start * scale).collect();
        if starts.is_empty() {
            let (xs, y, zs) = (inner(&grid.axes[0]), grid.axes[1][0], inner(&grid.axes[2]));
            starts.extend(xs.iter().flat_map(|&x| zs.iter().map(move |&z| DVec3::new(x, y, z))));
        }
        let vectors = grid.points.iter().map(|point| self.field.vectors[*point as usize] * scale).collect();
        let mut flow = Flow::new(&grid, vectors, &starts, self.most_stations);
        let (mut lines, mut stations) = (Vec::new(), 0);
        for start in &starts {
            let Some(line) = flow.line(*start, meshes::triangles_left(context) / triangles(1) + 1) else {
                let message =
                    format!("its tubes take more than {} million steps to follow", limits::STREAM_STEPS / 1_000_000);
                return Err(Error::limit(message).with_key(slot.key("starts")).with_help(FEWER));
            };
            stations += line.len();
            if triangles(stations) > meshes::triangles_left(context) {
                meshes::spend(usize::MAX, FEWER, slot, context)?;
            }
            lines.push(line);
        }
        // The thickest tubes from the two closest starts would just touch.
        let (gap, divergence) = (least_gap(&starts), greatest(lines.iter().flatten().map(|it| it.divergence)));
        let thickest = self.size * gap / 2.0;
        let (radius, unit) = match divergence {
            0.0 => ((thickest * gap / 20.0, 0.0), thickest),
            _ => ((0.0, thickest / divergence), thickest / divergence),
        };
        lines.retain(|line| line.len() > 1);
        if lines.is_empty() {
            context.warn(WarningKind::Data, slot.key("starts"), "the field stands still where the tubes start");
        }
        let Bounds { low, high } = Bounds::of(lines.iter().flatten().map(|station| station.at / scale));
        let room = Some(2.0 * self.size * unit).filter(|room| room.is_finite()).unwrap_or(0.0);
        Ok(Streams { lines, radius, bounds: Some(Bounds { low: low - room, high: high + room }) })
    }
}

fn triangles(stations: usize) -> usize {
    stations * 2 * SIDES
}

/// Without the first and the last, unless that leaves none.
fn inner(axis: &[f64]) -> Vec<f64> {
    match *axis {
        [first, last] => vec![first.midpoint(last)],
        [_, ref inner @ .., _] => inner.to_vec(),
        _ => axis.to_vec(),
    }
}

/// The least by which any two differ along an axis, or else 1.
fn least_gap(points: &[DVec3]) -> f64 {
    let axes = [0, 1, 2].map(|dimension| distinct(points.iter().map(|point| point[dimension])));
    axes.iter().flat_map(|axis| axis.windows(2)).map(|pair| pair[1] - pair[0]).reduce(f64::min).unwrap_or(1.0)
}
