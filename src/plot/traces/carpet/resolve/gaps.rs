//! Fills the gaps in a carpet's grid so that it runs on evenly: each comes to lie on the lines through its neighbours.

use crate::base::{cancel, statistics};
use crate::plot::traces::heatmap;
use crate::plot::traces::heatmap::resolve::Matrix;

/// The values have settled when none moves by more than this share of their spread.
const SETTLED: f64 = 1e-6;
const MOST_SWEEPS: usize = 200;
/// Bounds the time: the gaps visited in all sweeps.
const MOST_VISITS: usize = 20_000_000;
/// Within the grid, each step goes this many times as far as the estimate, which settles sooner.
const RELAXATION: f64 = 1.6;

/// `knots` are the values of `a` and of `b`, two or more of each. Returns whether the matrix has a value.
pub(super) fn fill(matrix: &mut Matrix, knots: &[Vec<f64>; 2]) -> bool {
    let Some((least, most)) = statistics::extent(&matrix.cells) else { return false };
    let gaps: Vec<usize> = (0..matrix.cells.len()).filter(|cell| matrix.cells[*cell].is_nan()).collect();
    if gaps.is_empty() {
        return true;
    }
    heatmap::resolve::gaps::fill(matrix);
    let Matrix { width, cells } = matrix;
    for _ in 0..MOST_SWEEPS.min(MOST_VISITS / gaps.len()) {
        cancel::check();
        let mut change: f64 = 0.0;
        for &cell in &gaps {
            let (column, row) = (cell % *width, cell / *width);
            let (across, across_weight) = estimate(&knots[0], column, |column| cells[row * *width + column]);
            let (up, up_weight) = estimate(&knots[1], row, |row| cells[row * *width + column]);
            let step = match across_weight.zip(up_weight) {
                Some((one, other)) => ((across * one + up * other) / (one + other) - cells[cell]) * RELAXATION,
                None => across.midpoint(up) - cells[cell],
            };
            cells[cell] += step;
            change = change.max(step.abs());
        }
        if change <= SETTLED * (most - least) {
            break;
        }
    }
    true
}

/// The value at `index` on the line through its two neighbours, with its weight in Laplace's equation. At an end it is
/// on the line through the next two, and has no weight.
fn estimate(knots: &[f64], index: usize, value: impl Fn(usize) -> f64) -> (f64, Option<f64>) {
    let last = knots.len() - 1;
    let (one, other) = match index {
        _ if last == 1 => return (value(1 - index), None),
        0 => (1, 2),
        _ if index == last => (last - 1, last - 2),
        _ => (index - 1, index + 1),
    };
    let (near, far) = (knots[index] - knots[one], knots[other] - knots[index]);
    let estimate = value(one) + (value(other) - value(one)) * near / (near + far);
    (estimate, (index > 0 && index < last).then(|| 1.0 / (near * far)))
}
