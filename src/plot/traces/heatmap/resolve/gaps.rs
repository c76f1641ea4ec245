//! `connectgaps`: each gap takes the mean of its neighbours, until the values have about settled.

use std::collections::BTreeMap;

use super::Matrix;
use crate::base::sort::Sort;

/// The values have settled when none moves by more than this share of the spread of its neighbours.
const SETTLED: f64 = 0.01;
pub(super) const MOST_SWEEPS: usize = 100;
/// More gaps than this are filled in the order of memory, which is many times quicker than Plotly's.
const MANY: usize = 50_000;

/// The matrix must have a value.
pub(crate) fn fill(matrix: &mut Matrix) {
    if matrix.cells.iter().filter(|value| value.is_nan()).count() > MANY {
        return super::many_gaps::fill(matrix);
    }
    let order = gaps_from_their_rims(matrix);
    for &cell in &order {
        matrix.cells[cell] = Neighborhood::of(cell, matrix).mean;
    }
    let mut change: f64 = 1.0;
    for _ in 0..MOST_SWEEPS {
        // Stepping past the mean settles faster, and can go further as the changes shrink.
        let overshoot = 0.5 - 0.125 * change.min(2.0);
        change = 0.0;
        for &cell in &order {
            let Neighborhood { mean, spread } = Neighborhood::of(cell, matrix);
            let step = (mean - matrix.cells[cell]) * (1.0 + overshoot);
            matrix.cells[cell] += step;
            if spread > 0.0 {
                change = change.max(step.abs() / spread);
            }
        }
        if change <= SETTLED {
            break;
        }
    }
}

pub(super) fn neighbors(cell: usize, matrix: &Matrix) -> impl Iterator<Item = usize> + use<> {
    let (width, column) = (matrix.width, cell % matrix.width);
    let next_row = Some(cell + width).filter(|next| *next < matrix.cells.len());
    [cell.checked_sub(width), next_row, (column > 0).then(|| cell - 1), (column + 1 < width).then_some(cell + 1)]
        .into_iter()
        .flatten()
}

/// The best supported first. A gap has a point of support for each value and each border beside it; one that touches no
/// value has a share of the support of the gaps through which it is reached.
fn gaps_from_their_rims(matrix: &Matrix) -> Vec<usize> {
    const PASSED_ON: f64 = 20.0;
    let mut reached: Vec<bool> = matrix.cells.iter().map(|value| !value.is_nan()).collect();
    let touches_value = |cell: &usize| !reached[*cell] && neighbors(*cell, matrix).any(|other| reached[other]);
    let own_support = |cell| (cell, (4 - neighbors(cell, matrix).filter(|other| !reached[*other]).count()) as f64);
    let mut ring: Vec<(usize, f64)> = (0..reached.len()).filter(touches_value).map(own_support).collect();
    let mut order = Vec::new();
    while !ring.is_empty() {
        ring.iter().for_each(|(cell, _)| reached[*cell] = true);
        let mut next = BTreeMap::new();
        for &(cell, support) in &ring {
            for other in neighbors(cell, matrix).filter(|other| !reached[*other]) {
                *next.entry(other).or_insert(0.0) += support;
            }
        }
        order.append(&mut ring);
        ring.extend(next.into_iter().rev().map(|(cell, sum)| (cell, sum / PASSED_ON)));
    }
    order.sort_with(|one, other| other.1.total_cmp(&one.1));
    order.into_iter().map(|(cell, _)| cell).collect()
}

struct Neighborhood {
    mean: f64,
    spread: f64,
}

impl Neighborhood {
    fn of(cell: usize, matrix: &Matrix) -> Self {
        let (mut count, mut sum, mut least, mut most) = (0.0, 0.0, f64::INFINITY, f64::NEG_INFINITY);
        for value in neighbors(cell, matrix).map(|other| matrix.cells[other]).filter(|value| !value.is_nan()) {
            (count, sum, least, most) = (count + 1.0, sum + value, least.min(value), most.max(value));
        }
        Self { mean: sum / count, spread: most - least }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_border_supports_a_gap_as_a_value_does() {
        let gap = f64::NAN;
        let matrix = Matrix { width: 3, cells: vec![gap, gap, gap, 1.0, gap, gap, gap, gap, gap] };
        assert_eq!(gaps_from_their_rims(&matrix), [0, 6, 4, 7, 1, 5, 8, 2]);
    }

    #[test]
    fn a_long_gap_becomes_an_even_slope() {
        let mut matrix = Matrix { width: 5, cells: vec![0.0, f64::NAN, f64::NAN, f64::NAN, 8.0] };
        fill(&mut matrix);
        let is_near =
            matrix.cells.iter().zip([0.0, 2.0, 4.0, 6.0, 8.0]).all(|(got, wanted)| (got - wanted).abs() < 0.05);
        assert!(is_near, "{matrix:?}");
    }
}
