//! The statistics of samples, by the definitions that Plotly uses.

/// A whisker reaches the last sample within this many box lengths of the box.
pub(crate) const WHISKER_REACH: f64 = 1.5;

/// The least and the greatest of the values that are numbers.
pub(crate) fn extent(values: &[f64]) -> Option<(f64, f64)> {
    let known = values.iter().filter(|value| value.is_finite());
    known.map(|value| (*value, *value)).reduce(|(least, most), (value, _)| (least.min(value), most.max(value)))
}

/// The standard deviation about `mean`, with `degrees` of freedom.
pub(crate) fn deviation(values: impl Iterator<Item = f64>, mean: f64, degrees: f64) -> f64 {
    (values.map(|value| (value - mean) * (value - mean)).sum::<f64>() / degrees).sqrt()
}

/// Hazen's quantile of rising values: each stands in the middle of its equal share. NaN for none.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> f64 {
    let Some(last) = sorted.len().checked_sub(1) else { return f64::NAN };
    let rank = (share * sorted.len() as f64 - 0.5).clamp(0.0, last as f64);
    rank.fract() * sorted[rank.ceil() as usize] + (1.0 - rank.fract()) * sorted[rank as usize]
}

/// NaN of no values.
pub(crate) fn median(values: &mut [f64]) -> f64 {
    if values.is_empty() {
        return f64::NAN;
    }
    let is_even = values.len().is_multiple_of(2);
    let (lower, middle, _) = values.select_nth_unstable_by(values.len() / 2, f64::total_cmp);
    lower.iter().copied().reduce(f64::max).filter(|_| is_even).map_or(*middle, |below| below.midpoint(*middle))
}

pub(crate) fn sum(values: &mut [f64]) -> f64 {
    values.iter().sum()
}
