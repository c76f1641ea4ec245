//! Fills bins: counts or sums up the samples, scales the result and keeps a running total.

use crate::figure::{CumulativeDirection, CurrentBin, Data, HistFunc, HistNorm, Histogram};

/// The height of each bin between `edges`; NaN for the average, least or most of nothing.
/// `values` are what the trace's function is applied to, one for each sample.
pub(super) fn heights(edges: &[f64], samples: &[f64], values: Option<&Data>, given: &Histogram) -> Vec<f64> {
    let function = values.and(given.histfunc).unwrap_or(HistFunc::Count);
    let (finder, mut tally) = (Finder::new(edges), Tally::new(edges.len().saturating_sub(1), function, values));
    for (row, sample) in samples.iter().enumerate() {
        if let Some(bin) = finder.bin(*sample) {
            tally.add(bin, row);
        }
    }
    let (mut heights, accumulates) = (tally.finish(), given.cumulative.enabled == Some(true));
    // The running total of a density is its integral.
    normalize(&mut heights, given.histnorm, |bin| if accumulates { 1.0 } else { edges[bin + 1] - edges[bin] });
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

/// `size` is the width or the area of a bin.
pub(crate) fn normalize(heights: &mut [f64], norm: Option<HistNorm>, size: impl Fn(usize) -> f64) {
    let total: f64 = heights.iter().filter(|height| height.is_finite()).sum();
    for (bin, height) in heights.iter_mut().enumerate() {
        *height *= match norm.unwrap_or(HistNorm::None) {
            HistNorm::None => 1.0,
            HistNorm::Percent => 100.0 / total,
            HistNorm::Probability => 1.0 / total,
            HistNorm::Density => 1.0 / size(bin),
            HistNorm::ProbabilityDensity => 1.0 / size(bin) / total,
        };
    }
}

/// Finds a sample's bin between rising edges.
pub(crate) struct Finder<'a> {
    edges: &'a [f64],
    first: f64,
    slack: f64,
    bins_a_unit: f64,
}

impl<'a> Finder<'a> {
    pub(crate) fn new(edges: &'a [f64]) -> Self {
        /// A sample this share of a bin below an edge is on it, but for a rounding error.
        const SLACK: f64 = 1e-9;
        let (first, last) = (edges.first().copied().unwrap_or(0.0), edges.last().copied().unwrap_or(0.0));
        let count = edges.len().saturating_sub(1) as f64;
        Self { edges, first, slack: (last - first) / count * SLACK, bins_a_unit: count / (last - first) }
    }

    #[inline]
    pub(crate) fn bin(&self, sample: f64) -> Option<usize> {
        // Bins of one width need no search.
        let (place, guess) = (sample + self.slack, ((sample - self.first) * self.bins_a_unit) as u32 as usize);
        match self.edges.get(guess..).and_then(<[f64]>::first_chunk) {
            Some(&[from, to]) if from <= place && place < to => Some(guess),
            _ => Some(self.edges.partition_point(|edge| *edge <= place))
                .filter(|above| *above < self.edges.len())?
                .checked_sub(1),
        }
    }
}

/// Bins while they are filled.
pub(crate) struct Tally<'a> {
    function: HistFunc,
    /// What the function is applied to, one for each sample.
    values: Option<&'a Data>,
    /// The height of each, and the count of its samples.
    bins: Vec<(f64, f64)>,
}

impl<'a> Tally<'a> {
    pub(crate) fn new(count: usize, function: HistFunc, values: Option<&'a Data>) -> Self {
        let empty = if matches!(function, HistFunc::Min | HistFunc::Max) { f64::NAN } else { 0.0 };
        Self { function, values, bins: vec![(empty, 0.0); count] }
    }

    /// Adds the sample at `row` of the data.
    #[inline]
    pub(crate) fn add(&mut self, bin: usize, row: usize) {
        let value = match self.function {
            HistFunc::Count => Some(1.0),
            _ => self.values.and_then(|values| values.get(row).as_number()),
        };
        let (Some(value), (height, members)) = (value, &mut self.bins[bin]) else { return };
        *members += 1.0;
        *height = match self.function {
            HistFunc::Count | HistFunc::Sum | HistFunc::Average => *height + value,
            HistFunc::Min => height.min(value),
            HistFunc::Max => height.max(value),
        };
    }

    pub(crate) fn finish(self) -> Vec<f64> {
        let is_average = self.function == HistFunc::Average;
        self.bins.into_iter().map(|(height, members)| if is_average { height / members } else { height }).collect()
    }
}

fn accumulate<'a>(heights: impl Iterator<Item = &'a mut f64>, own_share: f64) {
    let mut before = 0.0;
    for height in heights {
        let own = if height.is_finite() { *height } else { 0.0 };
        *height = before + own * own_share;
        before += own;
    }
}
