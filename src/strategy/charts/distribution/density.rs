//! A sample smoothed with a Gaussian kernel. Everything here is on the scale that is binned.

use super::super::prelude::*;
use super::sample::Sample;
use crate::base::statistics;
use crate::data::query::Binning;

/// A tail is followed for this many bandwidths beyond the last value.
const TAIL: f64 = 3.0;
/// Farther away than this many bandwidths, a value adds nothing that can be seen.
const KERNEL_REACH: f64 = 6.0;
const STEPS_IN_BANDWIDTH: f64 = 6.0;
const STEPS: (f64, f64) = (48.0, 800.0);
/// No kernel is narrower than this share of its sample's span, or it would slip between two steps.
const NARROWEST: f64 = 1.0 / 400.0;
/// The interquartile range of a normal distribution, in standard deviations.
const NORMAL_IQR: f64 = 1.34;

#[derive(Debug)]
pub(super) struct Density {
    /// The middle and the count of each run.
    points: Vec<(f64, f64)>,
    pub bandwidth: f64,
    extent: Extent,
}

impl Density {
    /// `span` is that of the whole chart: equal values have none of their own to go by.
    pub(super) fn new(sample: &Sample, binning: Binning, bandwidth: Option<f64>, span: f64) -> Self {
        let points: Vec<_> =
            sample.runs.iter().map(|run| (binning.place(run.low.midpoint(run.high)), run.count)).collect();
        let extent = sample.places(binning);
        let bandwidth = bandwidth.unwrap_or_else(|| match extent.span() {
            0.0 => span / 50.0,
            _ => silverman(&points, sample.quartile_range(binning)),
        });
        Self { points, bandwidth: bandwidth.max(extent.span() * NARROWEST).max(f64::MIN_POSITIVE), extent }
    }

    /// Values for each unit of the scale.
    pub(super) fn at(&self, place: f64) -> f64 {
        statistics::kernel_density(&self.points, |point| *point, place, self.bandwidth, KERNEL_REACH)
    }

    /// Places and their densities: from the first value to the last, or with tails that stay within `bounds`.
    pub(super) fn curve(&self, bounds: Option<Extent>) -> Vec<(f64, f64)> {
        let (Extent { low, high }, tail) = (self.extent, TAIL * self.bandwidth);
        let (low, high) = bounds.map_or((low, high), |it| ((low - tail).max(it.low), (high + tail).min(it.high)));
        let steps = ((high - low) / self.bandwidth * STEPS_IN_BANDWIDTH).ceil().clamp(STEPS.0, STEPS.1);
        let places = (0..=steps as u32).map(|step| low + (high - low) * (f64::from(step) / steps));
        places.map(|place| (place, self.at(place))).collect()
    }
}

/// Silverman's rule of thumb, as R's `bw.nrd0` has it.
fn silverman(points: &[(f64, f64)], quartile_range: f64) -> f64 {
    let total: f64 = points.iter().map(|(_, count)| count).sum();
    let mean: f64 = points.iter().map(|(place, count)| place * (count / total)).sum();
    let squares: f64 = points.iter().map(|(place, count)| count * (place - mean) * (place - mean)).sum();
    let deviation = (squares / (total - 1.0).max(1.0)).sqrt();
    let spread = if quartile_range > 0.0 { deviation.min(quartile_range / NORMAL_IQR) } else { deviation };
    0.9 * spread * libm::pow(total, -0.2)
}
