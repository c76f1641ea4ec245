//! Fills bins: counts or sums up the samples, scales the result and keeps a running total.

use crate::figure::{CumulativeDirection, CurrentBin, Data, HistFunc, HistNorm, Histogram};

/// The height of each bin between `edges`; NaN for the average, least or most of nothing.
/// `values` are what the trace's function is applied to, one for each sample.
pub(super) fn heights(edges: &[f64], samples: &[f64], values: Option<&Data>, given: &Histogram) -> Vec<f64> {
    let function = values.and(given.histfunc).unwrap_or(HistFunc::Count);
    let mut heights = aggregate(edges, samples, values, function);
    let accumulates = given.cumulative.enabled == Some(true);
    let total: f64 = heights.iter().filter(|height| height.is_finite()).sum();
    for (height, edges) in heights.iter_mut().zip(edges.windows(2)) {
        // The running total of a density is its integral.
        let width = if accumulates { 1.0 } else { edges[1] - edges[0] };
        *height *= match given.histnorm.unwrap_or(HistNorm::None) {
            HistNorm::None => 1.0,
            HistNorm::Percent => 100.0 / total,
            HistNorm::Probability => 1.0 / total,
            HistNorm::Density => 1.0 / width,
            HistNorm::ProbabilityDensity => 1.0 / width / total,
        };
    }
    if accumulates {
        let own_share = match given.cumulative.currentbin.unwrap_or(CurrentBin::Include) {
            CurrentBin::Include => 1.0,
            CurrentBin::Half => 0.5,
            CurrentBin::Exclude => 0.0,
        };
        match given.cumulative.direction {
            Some(CumulativeDirection::Decreasing) => accumulate(heights.iter_mut().rev(), own_share),
            _ => accumulate(heights.iter_mut(), own_share),
        }
    }
    heights
}

fn aggregate(edges: &[f64], samples: &[f64], values: Option<&Data>, function: HistFunc) -> Vec<f64> {
    /// A sample this share of a bin below an edge is on it, but for a rounding error.
    const SLACK: f64 = 1e-9;
    let count = edges.len().saturating_sub(1);
    let slack = edges.last().zip(edges.first()).map_or(0.0, |(last, first)| (last - first) / count as f64 * SLACK);
    let empty = if matches!(function, HistFunc::Min | HistFunc::Max) { f64::NAN } else { 0.0 };
    let mut bins = vec![(empty, 0.0); count];
    let (first, last) = (edges.first().copied().unwrap_or(0.0), edges.last().copied().unwrap_or(0.0));
    let bins_a_unit = count as f64 / (last - first);
    for (row, sample) in samples.iter().enumerate() {
        // Bins of one width need no search.
        let (place, guess) = (sample + slack, ((sample - first) * bins_a_unit) as u32 as usize);
        let at = match edges.get(guess..).and_then(<[f64]>::first_chunk) {
            Some(&[from, to]) if from <= place && place < to => Some(guess),
            _ => edges.partition_point(|edge| *edge <= place).checked_sub(1),
        };
        let bin = at.and_then(|at| bins.get_mut(at));
        let value = if function == HistFunc::Count { Some(1.0) } else { values.and_then(|it| it.get(row).as_number()) };
        if let Some(((height, members), value)) = bin.zip(value) {
            *members += 1.0;
            *height = match function {
                HistFunc::Count | HistFunc::Sum | HistFunc::Average => *height + value,
                HistFunc::Min => height.min(value),
                HistFunc::Max => height.max(value),
            };
        }
    }
    let finish = |(height, members): (f64, f64)| if function == HistFunc::Average { height / members } else { height };
    bins.into_iter().map(finish).collect()
}

fn accumulate<'a>(heights: impl Iterator<Item = &'a mut f64>, own_share: f64) {
    let mut before = 0.0;
    for height in heights {
        let own = if height.is_finite() { *height } else { 0.0 };
        *height = before + own * own_share;
        before += own;
    }
}
