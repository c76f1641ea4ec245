//! Where a surface's triangles cross the levels of one axis. The lines lie exactly on them, which the depth buffer needs.

use glam::DVec3;

use super::sheet::Sheet;
use crate::base::{cancel, limits};

/// Each end's point and value.
pub(super) type Crossing = [(DVec3, f64); 2];

/// `levels` rise. Past the number of shapes that can be drawn it stops, and that limit is then reported.
pub(super) fn trace(sheet: &Sheet, triangles: &[[u32; 3]], dimension: usize, levels: &[f64]) -> Vec<Crossing> {
    let mut crossings = Vec::new();
    for triangle in triangles {
        let mut corners = triangle.map(|corner| (sheet.points[corner as usize], sheet.values[corner as usize]));
        corners.sort_by(|a, b| a.0[dimension].total_cmp(&b.0[dimension]));
        let [low, middle, high] = corners;
        let first = levels.partition_point(|level| *level < low.0[dimension]);
        for &level in levels[first..].iter().take_while(|level| **level < high.0[dimension]) {
            let on = |(from, start): (DVec3, f64), (to, end): (DVec3, f64)| {
                let share = (level - from[dimension]) / (to[dimension] - from[dimension]);
                (from + (to - from) * share, start + (end - start) * share)
            };
            let ends = [on(low, high), if level < middle.0[dimension] { on(low, middle) } else { on(middle, high) }];
            if ends[0].0 != ends[1].0 {
                crossings.push(ends);
            }
            cancel::check();
        }
        if crossings.len() > limits::RASTER_SHAPES {
            break;
        }
    }
    crossings
}
