//! The statistics of samples, by the definitions that Plotly uses.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

/// A whisker reaches the last sample within this many box lengths of the box.
pub(crate) const WHISKER_REACH: f64 = 1.5;

/// Unlike `f64::min`, one instruction. It is `other` if either is NaN.
#[inline(always)]
pub(crate) fn lesser(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}

/// Unlike `f64::max`, one instruction. It is `other` if either is NaN.
#[inline(always)]
pub(crate) fn greater(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

/// The least and the greatest of the values that are finite.
pub(crate) fn extent(values: &[f64]) -> Option<(f64, f64)> {
    dispatch!(Level::new(), simd => extent_in_lanes(simd, values))
}

#[inline(always)]
fn extent_in_lanes<S: Simd>(simd: S, values: &[f64]) -> Option<(f64, f64)> {
    let (mut lows, mut highs) = (f64x8::splat(simd, f64::INFINITY), f64x8::splat(simd, f64::NEG_INFINITY));
    let (chunks, last) = in_lanes(values);
    for part in [chunks, &[last]] {
        for chunk in part {
            let chunk = f64x8::load_array_ref(simd, chunk);
            // Makes NaN of an infinity.
            let chunk = chunk + chunk * 0.0;
            (lows, highs) = (chunk.simd_lt(lows).select(chunk, lows), chunk.simd_gt(highs).select(chunk, highs));
        }
    }
    let (least, most) = (lows.to_array().into_iter().reduce(lesser)?, highs.to_array().into_iter().reduce(greater)?);
    (least <= most).then_some((least, most))
}

/// Values by eights, and the rest of them filled up with NaN.
#[inline(always)]
fn in_lanes(values: &[f64]) -> (&[[f64; 8]], [f64; 8]) {
    let (chunks, rest) = values.as_chunks();
    (chunks, std::array::from_fn(|lane| rest.get(lane).copied().unwrap_or(f64::NAN)))
}

/// Pearson's correlation of the pairs that are finite. NaN if either side doesn't vary.
pub(crate) fn correlation(xs: &[f64], ys: &[f64]) -> f64 {
    let Some(first) = xs.iter().zip(ys).position(|(x, y)| x.is_finite() && y.is_finite()) else { return f64::NAN };
    let end = xs.len().min(ys.len());
    let [count, x, y, xx, yy, xy] = dispatch!(Level::new(), simd => moments(simd, &xs[first..end], &ys[first..end]));
    (xy - x / count * y) / (xx - x / count * x).sqrt() / (yy - y / count * y).sqrt()
}

/// The sums of 1, x, y, x², y² and xy, in the same order on every processor. They count from the first pair, so that
/// equal values have no variance at all, whatever the rounding.
#[inline(always)]
fn moments<S: Simd>(simd: S, xs: &[f64], ys: &[f64]) -> [f64; 6] {
    let (zero, one, (x0, y0)) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0), (xs[0], ys[0]));
    let ((xs, last_xs), (ys, last_ys)) = (in_lanes(xs), in_lanes(ys));
    let mut sums = [zero; 6];
    for (xs, ys) in [(xs, ys), (&[last_xs][..], &[last_ys][..])] {
        for (x, y) in xs.iter().zip(ys) {
            let (x, y) = (f64x8::load_array_ref(simd, x), f64x8::load_array_ref(simd, y));
            let counts = (x * 0.0).simd_eq(y * 0.0);
            let (x, y) = (counts.select(x - x0, zero), counts.select(y - y0, zero));
            let [count, sx, sy, xx, yy, xy] = sums;
            sums = [count + counts.select(one, zero), sx + x, sy + y, xx + x * x, yy + y * y, xy + x * y];
        }
    }
    sums.map(|lanes| lanes.to_array().into_iter().sum())
}

/// Where the first of the least and the first of the greatest finite values are.
pub(crate) fn extreme_places(values: &[f64]) -> Option<[usize; 2]> {
    /// Only the part that holds an extreme is read twice.
    const PART: usize = 4096;
    let parts = (0..).step_by(PART).zip(values.chunks(PART));
    let ends = parts.filter_map(|(start, part)| extent(part).map(|(low, high)| [(start, low), (start, high)]));
    let [low, high] = ends.reduce(|[low, high], [lower, higher]| {
        [if lower.1 < low.1 { lower } else { low }, if higher.1 > high.1 { higher } else { high }]
    })?;
    let place = |(start, value): (usize, f64)| Some(start + values[start..].iter().position(|it| *it == value)?);
    Some([place(low)?, place(high)?])
}

/// As `Iterator::any`, but in vector code: it makes no early exit within a chunk, and has whole words for answers.
#[inline(always)]
pub(crate) fn any(values: &[f64], test: impl Fn(f64) -> bool) -> bool {
    dispatch!(Level::new(), _ => {
        let mut found = 0;
        for chunk in values.chunks(1024) {
            for value in chunk {
                found |= u64::from(test(*value));
            }
            if found > 0 {
                break;
            }
        }
        found > 0
    })
}

/// The standard deviation about `mean`, with `degrees` of freedom.
pub(crate) fn deviation(values: impl Iterator<Item = f64>, mean: f64, degrees: f64) -> f64 {
    (values.map(|value| (value - mean) * (value - mean)).sum::<f64>() / degrees).sqrt()
}

/// Hazen's quantile of rising values: each stands in the middle of its equal share. NaN for none.
pub(crate) fn quantile(sorted: &[f64], share: f64) -> f64 {
    let Some(last) = sorted.len().checked_sub(1) else { return f64::NAN };
    let rank = (share * sorted.len() as f64 - 0.5).clamp(0.0, last as f64);
    at_rank(rank, |rank| sorted.get(rank as usize).copied(), std::convert::identity).unwrap_or(f64::NAN)
}

/// What every quantile comes down to: the value at a `rank` from 0, between two neighbours if need be. `nth` gives the
/// value at a whole rank, and the result stays between the two however `round` changes it.
pub(crate) fn at_rank(rank: f64, nth: impl Fn(f64) -> Option<f64>, round: fn(f64) -> f64) -> Option<f64> {
    let (lower, upper) = (nth(rank.floor())?, nth(rank.ceil())?);
    Some(round(rank.fract() * upper + (1.0 - rank.fract()) * lower).max(lower).min(upper))
}

/// The samples for each unit at `place`, smoothed with a Gaussian kernel that is cut off at `reach` bandwidths.
/// `read` gives the value of each of the rising samples, and how many it stands for.
pub(crate) fn kernel_density<T>(
    sorted: &[T],
    read: impl Fn(&T) -> (f64, f64),
    place: f64,
    bandwidth: f64,
    reach: f64,
) -> f64 {
    let first = sorted.partition_point(|sample| read(sample).0 < place - reach * bandwidth);
    let mut sum = 0.0;
    for (value, count) in sorted[first..].iter().map(read).take_while(|(value, _)| *value <= place + reach * bandwidth)
    {
        let distance = (value - place) / bandwidth;
        sum += count * libm::exp(-0.5 * distance * distance);
    }
    sum / bandwidth / std::f64::consts::TAU.sqrt()
}

/// The finite values, rising. Of those that are next to equal, the least stands for all.
pub(crate) fn distinct(values: &[f64]) -> Vec<f64> {
    /// Values count as one when they are closer than this share of their mean distance.
    const SAME: f64 = 1e-4;
    let mut values: Vec<f64> = values.iter().copied().filter(|value| value.is_finite()).collect();
    values.sort_unstable_by(f64::total_cmp);
    let span = values.last().zip(values.first()).map_or(0.0, |(last, first)| last - first);
    let tolerance = (SAME * span / values.len() as f64).min(f64::MAX);
    values.dedup_by(|next, kept| *next - *kept <= tolerance);
    values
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extremes_are_the_first_of_the_finite_ones() {
        let mut values = vec![0.0; 10_003];
        for (at, value) in [(1, f64::NAN), (2, f64::INFINITY), (5000, -3.0), (9000, -3.0), (10_002, 7.0)] {
            values[at] = value;
        }
        assert_eq!((extent(&values), extreme_places(&values)), (Some((-3.0, 7.0)), Some([5000, 10_002])));
        assert_eq!(extreme_places(&values[1..3]), None);
    }

    #[test]
    fn a_correlation_leaves_out_pairs_with_a_gap() {
        let (xs, ys) = ([f64::NAN, 1.0, 2.0, 5.0, 3.0].repeat(3), [9.0, 1.0, 3.0, f64::INFINITY, 2.0].repeat(3));
        assert!((correlation(&xs, &ys) - 0.5).abs() < 1e-12);
        assert!(correlation(&xs, &[0.1; 15]).is_nan());
    }
}
