//! The edges of a heat map's columns or rows, from given centres, given edges or even steps.

use crate::figure::{self, CellPositions, Dimension};
use crate::plot::axis::resolve::{Axis, AxisKind};

/// The columns or the rows of a heat map, in coordinates.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Bands {
    /// One more than there are bands.
    pub edges: Vec<f64>,
    /// One for each band if the trace gives them, which need not lie midway between the edges; otherwise none.
    pub centers: Vec<f64>,
    pub(super) is_even: bool,
}

impl Bands {
    pub(crate) fn new(given: &figure::Heatmap, count: usize, positions: &[f64], axis: &Axis) -> Self {
        let (dimension, at) = (axis.id.dimension, &given.at);
        let (kind, start, step) = match dimension {
            Dimension::X => (given.xtype, &at.x0, at.dx),
            Dimension::Y => (given.ytype, &at.y0, at.dy),
        };
        let is_log = axis.kind == AxisKind::Log;
        let is_stepped = kind == Some(CellPositions::Scaled) || at.data(dimension).is_none();
        let edges = match positions {
            _ if is_stepped => {
                let start = start.as_ref().map(|start| axis.locate(start)).filter(|start| start.is_finite());
                stepped(start.unwrap_or(0.0), step.filter(|step| *step != 0.0).unwrap_or(1.0), count)
            }
            [] | [_] => stepped(positions.first().copied().unwrap_or(0.0), 1.0, count),
            _ if positions.len() > count => positions[..=count].to_vec(),
            _ if is_log => {
                let exponents: Vec<f64> = positions.iter().map(|at| libm::log10(*at)).collect();
                around(&exponents, count).into_iter().map(libm::exp10).collect()
            }
            _ => around(positions, count),
        };
        let centers = if !is_stepped && positions.len() == count { positions.to_vec() } else { Vec::new() };
        Self { edges, centers, is_even: !is_log && (is_stepped || is_even(positions)) }
    }

    /// Round one or more centres, and ending at the outer ones.
    pub(crate) fn between(centers: &[f64]) -> Self {
        let inner = centers.windows(2).map(|pair| pair[0].midpoint(pair[1]));
        let edges = [centers[0]].into_iter().chain(inner).chain([centers[centers.len() - 1]]).collect();
        Self { edges, centers: centers.to_vec(), is_even: false }
    }

    pub(crate) fn count(&self) -> usize {
        self.edges.len() - 1
    }

    pub(crate) fn center(&self, band: usize) -> f64 {
        self.centers.get(band).copied().unwrap_or_else(|| (self.edges[band] + self.edges[band + 1]) / 2.0)
    }
}

fn stepped(first_center: f64, step: f64, count: usize) -> Vec<f64> {
    (0..=count).map(|edge| first_center + step * (edge as f64 - 0.5)).collect()
}

/// Edges midway between two or more centres. Bands beyond the last centre are as wide as its band.
fn around(centers: &[f64], count: usize) -> Vec<f64> {
    let beyond = |outer: f64, inner: f64| 1.5 * outer - 0.5 * inner;
    let (last, before_last) = (centers[centers.len() - 1], centers[centers.len() - 2]);
    let mut edges = vec![beyond(centers[0], centers[1])];
    edges.extend(centers.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0));
    edges.extend(
        (0..=count - centers.len()).map(|extra| beyond(last, before_last) + (last - before_last) * extra as f64),
    );
    edges
}

fn is_even(positions: &[f64]) -> bool {
    /// Plotly takes steps that are within this share of their mean to be equal.
    const TOLERANCE: f64 = 0.01;
    let [first, .., last] = positions else { return true };
    let mean = (last - first) / (positions.len() - 1) as f64;
    positions.windows(2).all(|pair| (pair[1] - pair[0] - mean).abs() <= (mean * TOLERANCE).abs())
}
