//! `connectgaps` on a large matrix: each gap takes the nearest value, and red-black over-relaxation then smooths them.

use std::collections::VecDeque;

use super::Matrix;
use super::gaps::{MOST_SWEEPS, neighbors};

/// Bounds the time: the cells visited in all sweeps.
const MOST_VISITS: usize = 100_000_000;
/// Each step goes this many times as far as the mean of a gap's neighbours.
const RELAXATION: f64 = 1.4;

pub(super) fn fill(matrix: &mut Matrix) {
    let is_gap: Vec<bool> = matrix.cells.iter().map(|value| value.is_nan()).collect();
    spread(matrix, &is_gap);
    let height = matrix.height();
    for _ in 0..MOST_SWEEPS.min(MOST_VISITS / is_gap.len()) {
        // The second colour follows a row behind the first, while that row is still in the cache.
        for row in 0..=height {
            if row < height {
                relax(matrix, &is_gap, row, row % 2);
            }
            if row > 0 {
                relax(matrix, &is_gap, row - 1, row % 2);
            }
        }
    }
}

/// Hands the values outwards, breadth first.
fn spread(matrix: &mut Matrix, is_gap: &[bool]) {
    let borders_gap = |cell: &usize| !is_gap[*cell] && neighbors(*cell, matrix).any(|other| is_gap[other]);
    let mut rim: VecDeque<usize> = (0..is_gap.len()).filter(borders_gap).collect();
    while let Some(cell) = rim.pop_front() {
        for other in neighbors(cell, matrix) {
            if matrix.cells[other].is_nan() {
                matrix.cells[other] = matrix.cells[cell];
                rim.push_back(other);
            }
        }
    }
}

/// Every other gap of a row, from the column `first`. At an edge, a cell stands in for the neighbour that it lacks.
fn relax(matrix: &mut Matrix, is_gap: &[bool], row: usize, first: usize) {
    let (width, start) = (matrix.width, row * matrix.width);
    let (before, rest) = matrix.cells.split_at_mut(start);
    let (cells, after) = rest.split_at_mut(width);
    let (above, is_gap) = (&before[start.saturating_sub(width)..], &is_gap[start..start + width]);
    for column in (first..width).step_by(2) {
        if is_gap[column] {
            let own = cells[column];
            let beside = cells[column.saturating_sub(1)] + *cells.get(column + 1).unwrap_or(&own);
            let across = *above.get(column).unwrap_or(&own) + *after.get(column).unwrap_or(&own);
            cells[column] = own + ((beside + across) / 4.0 - own) * RELAXATION;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_between_two_columns_become_an_even_slope() {
        let mut matrix = Matrix { width: 5, cells: [0.0, f64::NAN, f64::NAN, f64::NAN, 8.0].repeat(7) };
        fill(&mut matrix);
        for row in matrix.cells.chunks(5) {
            assert!(
                row.iter().zip([0.0, 2.0, 4.0, 6.0, 8.0]).all(|(got, wanted)| (got - wanted).abs() < 1e-6),
                "{row:?}"
            );
        }
    }
}
