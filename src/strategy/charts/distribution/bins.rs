//! The bins that a reader sees, and how many values each holds.

use super::super::prelude::*;
use super::Distribution;
use super::sample::Sample;
use crate::base::limits::DISTRIBUTION_BINS;
use crate::data::query::Binning;

/// Unless told, a width is sought for no more bins than this.
const MOST_USUAL_BINS: f64 = 60.0;
/// Whole numbers that span no more than this get a bin each.
const FEW_WHOLE_NUMBERS: f64 = 30.0;
/// Rounding up from this share of a width finds a round width near it, and rather a finer one.
const TO_NEAREST: f64 = 0.58;

/// Bins of one width, whose edges are its multiples.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bins {
    binning: Binning,
    width: f64,
    /// The number of the first.
    first: f64,
    pub len: usize,
    /// Whether each holds one whole number, and is drawn round it.
    pub are_single: bool,
}

impl Bins {
    /// For the values of `all`, which are shared out among so many `categories`.
    pub(super) fn new(chart: &Distribution, all: &Sample, categories: usize) -> Result<Self> {
        let binning = chart.binning();
        let (places, is_whole) =
            (all.places(binning), chart.value_variable.kind() == FieldType::Integer && !binning.log);
        let width = chart.bin_width.unwrap_or_else(|| {
            let span = places.span();
            let rough = match chart.bins {
                _ if span == 0.0 => places.opened(0.0).span() / 10.0,
                Some(count) => span / count as f64,
                None if is_whole && span <= FEW_WHOLE_NUMBERS => 1.0,
                None => usual_width(span, all.quartile_range(binning), all.count() / categories as f64),
            };
            style::round_step(rough * TO_NEAREST).max(if is_whole { 1.0 } else { 0.0 })
        });
        let are_single = is_whole && width == 1.0;
        let (first, mut last) = (Binning::number(places.low / width), Binning::number(places.high / width));
        // A bin that starts at `max_value` would be out of sight, so the one before it includes its upper edge.
        if !are_single && last > first && binning.max.is_some_and(|max| binning.place(max) <= denoised(last * width)) {
            last -= 1.0;
        }
        let len = last - first + 1.0;
        if !(1.0..=DISTRIBUTION_BINS as f64).contains(&len) {
            return Err(Error::limit(format!("a width of {width} makes more than {DISTRIBUTION_BINS} bins"))
                .with_key("bin_width")
                .with_help("widen the bins, or set `min_value` and `max_value`"));
        }
        Ok(Self { binning, width, first, len: len as usize, are_single })
    }

    /// The value at which a bin starts.
    pub(super) fn edge(&self, bin: usize) -> f64 {
        let edge = self.binning.value((self.first + bin as f64) * self.width);
        // Rounding must not merge the edges of bins that are narrow for their values.
        if self.first.abs() < 1e9 { denoised(edge) } else { edge }
    }

    /// The value at which it is drawn to start.
    pub(super) fn drawn_edge(&self, bin: usize) -> f64 {
        self.edge(bin) - if self.are_single { 0.5 } else { 0.0 }
    }

    /// Of all that is drawn, on the scale that is binned.
    pub(super) fn reach(&self) -> Extent {
        Extent::of([0, self.len].map(|bin| self.binning.place(self.drawn_edge(bin))))
    }

    pub(super) fn counts(&self, sample: &Sample) -> Vec<f64> {
        let mut counts = vec![0.0; self.len];
        for run in &sample.runs {
            let bin = Binning::number(self.binning.place(run.low) / self.width) - self.first;
            counts[(bin as usize).min(self.len - 1)] += run.count;
        }
        counts
    }
}

/// The narrower of the widths by Sturges's rule and by Freedman and Diaconis's.
fn usual_width(span: f64, quartile_range: f64, count: f64) -> f64 {
    let count = count.max(1.0);
    let (sturges, freedman) = (span / (libm::log2(count) + 1.0), 2.0 * quartile_range / libm::cbrt(count));
    if freedman > 0.0 { freedman.min(sturges) } else { sturges }.max(span / MOST_USUAL_BINS)
}
