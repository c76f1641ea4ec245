//! The values of one distribution, as the query returns them: runs of close values, each with its count.

use super::super::prelude::*;
use super::Distribution;
use crate::base::sort::Sort;
use crate::base::statistics;
use crate::data::query::{Aggregation, Binning};
use crate::strategy::measure::weights;

/// Values that are equal, or lie in one of the query's narrow bins.
#[derive(Debug, Clone, Copy)]
pub(super) struct Run {
    pub low: f64,
    pub high: f64,
    pub count: f64,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Sample {
    /// Those that are drawn, from the lowest.
    pub runs: Vec<Run>,
    /// The count of values that are too low to be drawn.
    below: f64,
    /// The count of all values, drawn or not.
    pub total: f64,
}

/// The run of each row that has values.
pub(super) fn runs(chart: &Distribution, rows: &Rows) -> Result<Vec<Option<Run>>> {
    let field = chart.value_variable.name();
    let (low, high) = (Aggregation::min(field).name(), Aggregation::max(field).name());
    let ends = rows.numbers(&low)?.into_iter().zip(rows.numbers(&high)?);
    let run = |((low, high), count): ((Option<f64>, Option<f64>), f64)| Some(Run { low: low?, high: high?, count });
    let runs: Vec<Option<Run>> = ends.zip(weights(rows)).map(run).collect();
    if runs.iter().flatten().any(|run| run.low > run.high || run.count < 1.0) {
        return Err(Error::data(format!("a row of the results has `{low}` above `{high}`, or a count below 1")));
    }
    Ok(runs)
}

impl Sample {
    pub(super) fn new(runs: impl IntoIterator<Item = Run>, binning: Binning) -> Self {
        let mut sample = Self::default();
        for run in runs {
            sample.total += run.count;
            match binning.overflow(run.low) {
                None => sample.runs.push(run),
                Some(bin) if bin < 0.0 => sample.below += run.count,
                Some(_) => {}
            }
        }
        sample.runs.sort_with(|a, b| a.low.total_cmp(&b.low));
        sample
    }

    /// The count of values that are drawn.
    pub(super) fn count(&self) -> f64 {
        self.runs.iter().map(|run| run.count).sum()
    }

    /// Of the values that are drawn.
    pub(super) fn extent(&self) -> Extent {
        Extent::of(self.runs.iter().flat_map(|run| [run.low, run.high]))
    }

    /// The same, on the scale that is binned.
    pub(super) fn places(&self, binning: Binning) -> Extent {
        self.extent().map(|end| binning.place(end))
    }

    pub(super) fn median(&self) -> Option<f64> {
        self.quantile(0.5)
    }

    /// Of all values, interpolated linearly; `None` if it lies among those that are not drawn.
    pub(super) fn quantile(&self, share: f64) -> Option<f64> {
        self.at_rank(share * (self.total - 1.0) - self.below)
    }

    /// The distance between the quartiles of the values that are drawn, on the scale that is binned.
    pub(super) fn quartile_range(&self, binning: Binning) -> f64 {
        let place = |share: f64| self.at_rank(share * (self.count() - 1.0)).map_or(0.0, |value| binning.place(value));
        place(0.75) - place(0.25)
    }

    fn at_rank(&self, rank: f64) -> Option<f64> {
        statistics::at_rank(rank, |rank| self.ranked(rank), denoised)
    }

    /// Within a run, values are taken to be evenly spread.
    fn ranked(&self, mut rank: f64) -> Option<f64> {
        for run in &self.runs {
            if (0.0..run.count).contains(&rank) {
                return Some(match rank / (run.count - 1.0).max(1.0) {
                    0.0 => run.low,
                    1.0 => run.high,
                    share => denoised(run.low + (run.high - run.low) * share).clamp(run.low, run.high),
                });
            }
            rank -= run.count;
        }
        None
    }
}
