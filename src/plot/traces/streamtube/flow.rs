//! Streamlines through vectors on a grid, by Euler's method.

use glam::DVec3;

use crate::base::{cancel, limits};
use crate::plot::subplots::scene3d::view::Bounds;
use crate::plot::traces::shared::meshes::grid::Grid;

/// A line of the greatest number of stations is this many times as long as the field's diagonal.
const LONGEST_LINE: f64 = 10.0;
/// A line in a slow field ends once it has taken this many steps for each station that it may have.
const STEPS_A_STATION: usize = 100;

#[derive(Debug, Clone, Copy)]
pub(super) struct Station {
    pub at: DVec3,
    pub velocity: DVec3,
    /// What Plotly calls so: how fast the vector changes on a step along all three axes.
    pub divergence: f64,
}

pub(super) struct Flow<'a> {
    grid: &'a Grid,
    /// At each node.
    vectors: Vec<DVec3>,
    /// A line ends once it has left these.
    bounds: Bounds,
    /// From one station to the next.
    spacing: f64,
    most_stations: usize,
    steps_left: usize,
}

impl<'a> Flow<'a> {
    pub(super) fn new(grid: &'a Grid, vectors: Vec<DVec3>, starts: &[DVec3], most_stations: usize) -> Self {
        // A cell beyond the grid and the starts, or half a unit if the grid is flat.
        let mut bounds = Bounds::of(starts.iter().copied());
        for (dimension, axis) in grid.axes.iter().enumerate() {
            let cell = |pair: Option<&[f64; 2]>| pair.map_or(0.5, |[from, to]| to - from);
            bounds.low[dimension] = bounds.low[dimension].min(axis[0]) - cell(axis.first_chunk());
            bounds.high[dimension] = bounds.high[dimension].max(axis[axis.len() - 1]) + cell(axis.last_chunk());
        }
        let spacing = LONGEST_LINE * bounds.low.distance(bounds.high) / most_stations as f64;
        Self { grid, vectors, bounds, spacing, most_stations, steps_left: limits::STREAM_STEPS }
    }

    /// Of no more than `longest` stations. `None` once all lines together have taken too many steps.
    pub(super) fn line(&mut self, start: DVec3, longest: usize) -> Option<Vec<Station>> {
        /// A full step must count as a station's spacing, however it is rounded.
        const NEARLY: f64 = 0.9999;
        let (mut at, mut velocity) = (start, self.velocity(start));
        let (mut line, mut last) = (vec![self.station(at, velocity)], start);
        for _ in 0..self.most_stations.saturating_mul(STEPS_A_STATION) {
            let is_inside = at.cmpge(self.bounds.low).all() && at.cmple(self.bounds.high).all();
            let next = at + velocity.clamp_length_max(self.spacing);
            if !is_inside || line.len() >= self.most_stations.min(longest) || next == at || !next.is_finite() {
                break;
            }
            self.steps_left = self.steps_left.checked_sub(1)?;
            (at, velocity) = (next, self.velocity(next));
            if at.distance_squared(last) > NEARLY * self.spacing * self.spacing {
                line.push(self.station(at, velocity));
                last = at;
            }
            cancel::check();
        }
        Some(line)
    }

    fn station(&self, at: DVec3, velocity: DVec3) -> Station {
        const STEP: f64 = 1e-4;
        let change: DVec3 = DVec3::AXES.map(|axis| self.velocity(at + axis * STEP) - velocity).into_iter().sum();
        Station { at, velocity, divergence: change.length() / STEP }
    }

    /// Blended from a cell's corners. Beyond the grid it is that of the nearest place on it.
    fn velocity(&self, at: DVec3) -> DVec3 {
        let [(i, x), (j, y), (k, z)] = [0, 1, 2].map(|dimension| {
            let axis = &self.grid.axes[dimension];
            let after = axis.partition_point(|value| *value <= at[dimension]);
            let (low, high) = (after.saturating_sub(1), after.min(axis.len() - 1));
            ([low, high], if low < high { (at[dimension] - axis[low]) / (axis[high] - axis[low]) } else { 0.0 })
        });
        let blend = |[from, to]: [DVec3; 2], share: f64| from + (to - from) * share;
        let row = |j, k| blend(i.map(|i| self.vectors[self.grid.node([i, j, k])]), x);
        blend(k.map(|k| blend(j.map(|j| row(j, k)), y)), z)
    }
}
