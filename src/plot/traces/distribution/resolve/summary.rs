//! The statistics of one box or violin, from its samples or as they are given.

use crate::base::statistics::{WHISKER_REACH, deviation, quantile};
use crate::figure::QuartileMethod;

/// Samples within this many box lengths of the box are only suspected of being outliers.
const SUSPECT_REACH: f64 = 3.0;
/// Gives a notch the median's 95% confidence interval.
const NOTCH_FACTOR: f64 = 1.57;

/// In coordinates. Pairs are the low end and the high end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Summary {
    pub quartiles: [f64; 2],
    pub median: f64,
    pub fences: [f64; 2],
    pub extremes: [f64; 2],
    pub mean: f64,
    pub deviation: f64,
    /// How far the notch reaches to either side of the median.
    pub notch: f64,
}

/// A box's statistics as a figure gives them; NaN for those that it leaves out.
pub(super) struct Given {
    pub quartiles: [f64; 2],
    pub median: f64,
    pub fences: [f64; 2],
    pub mean: f64,
    pub deviation: f64,
    pub notch: f64,
}

impl Summary {
    /// Of one or more rising values.
    pub(super) fn of(sorted: &[f64], method: QuartileMethod) -> Self {
        let (count, half) = (sorted.len(), sorted.len() / 2);
        let medians = |lower: &[f64], upper: &[f64]| [quantile(lower, 0.5), quantile(upper, 0.5)];
        let quartiles = match method {
            QuartileMethod::Exclusive if count % 2 == 1 && count > 1 => medians(&sorted[..half], &sorted[half + 1..]),
            QuartileMethod::Inclusive if count % 2 == 1 => medians(&sorted[..=half], &sorted[half..]),
            _ => [quantile(sorted, 0.25), quantile(sorted, 0.75)],
        };
        Self::around(quartiles, quantile(sorted, 0.5), sorted)
    }

    /// Whatever the quartiles and the samples, if there are any, say of the rest.
    fn around(quartiles: [f64; 2], median: f64, sorted: &[f64]) -> Self {
        let ([low, high], count) = (quartiles, sorted.len() as f64);
        let (Some(least), Some(most)) = (sorted.first(), sorted.last()) else {
            let (mean, deviation) = (low.midpoint(high), high - low);
            return Self { quartiles, median, fences: quartiles, extremes: quartiles, mean, deviation, notch: 0.0 };
        };
        // A sample at the very limit is within it, even after a rounding error.
        let reach = WHISKER_REACH * (high - low) + (most - least) / count * 1e-9;
        let lower = sorted.iter().find(|value| **value >= low - reach).map_or(low, |value| value.min(low));
        let upper = sorted.iter().rfind(|value| **value <= high + reach).map_or(high, |value| value.max(high));
        let mean = sorted.iter().sum::<f64>() / count;
        Self {
            quartiles,
            median,
            fences: [lower, upper],
            extremes: [*least, *most],
            mean,
            deviation: deviation(sorted.iter().copied(), mean, count),
            notch: NOTCH_FACTOR * (high - low) / count.sqrt(),
        }
    }

    /// `Err` holds a box of no length, for quartiles that are missing or out of order.
    pub(super) fn given(given: &Given, sorted: &[f64]) -> Result<Self, Self> {
        let Given { quartiles: [low, high], median, fences: [lower, upper], .. } = *given;
        if !(low <= median && median <= high) {
            let known = [median, low.midpoint(high), low, high].into_iter().find(|value| value.is_finite());
            return Err(Self::around([known.unwrap_or(0.0); 2], known.unwrap_or(0.0), &[]));
        }
        let found = Self::around(given.quartiles, median, sorted);
        let either = |is_valid: bool, given: f64, found: f64| if is_valid { given } else { found };
        let fences = [either(lower <= low, lower, found.fences[0]), either(upper >= high, upper, found.fences[1])];
        Ok(Self {
            fences,
            extremes: fences,
            mean: either(given.mean.is_finite(), given.mean, found.mean),
            deviation: either(given.mean.is_finite() && given.deviation >= 0.0, given.deviation, found.deviation),
            notch: either(given.notch > 0.0, given.notch, found.notch),
            ..found
        })
    }

    pub(super) fn take_in(&mut self, value: f64) {
        self.extremes = [self.extremes[0].min(value), self.extremes[1].max(value)];
    }

    pub(crate) fn notches(&self) -> [f64; 2] {
        [self.median - self.notch, self.median + self.notch]
    }

    /// One standard deviation to either side of the mean.
    pub(crate) fn spread(&self) -> [f64; 2] {
        [self.mean - self.deviation, self.mean + self.deviation]
    }

    pub(super) fn is_outlier(&self, value: f64) -> bool {
        value < self.fences[0] || value > self.fences[1]
    }

    pub(super) fn is_near(&self, value: f64) -> bool {
        let [low, high] = self.quartiles;
        value > low - SUSPECT_REACH * (high - low) && value < high + SUSPECT_REACH * (high - low)
    }
}
