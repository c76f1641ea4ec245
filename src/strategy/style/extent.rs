//! The span of some values.

use crate::base::error::{Error, Result};
use crate::figure::Datum;

/// From the lowest value to the highest.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::strategy) struct Extent {
    pub low: f64,
    pub high: f64,
}

impl Extent {
    /// No values span from zero to zero.
    pub(in crate::strategy) fn of(values: impl IntoIterator<Item = f64>) -> Self {
        let mut values = values.into_iter();
        let first = values.next().unwrap_or_default();
        values.fold(Self { low: first, high: first }, Self::including)
    }

    /// The span of stacks that grow up and down from zero, where `series` has a value for each stack.
    pub(in crate::strategy) fn of_stacks(series: &[Vec<Option<f64>>]) -> Self {
        let totals = |part: fn(f64) -> f64| stack_totals(series, part);
        Self::of(totals(|value| value.max(0.0)).into_iter().chain(totals(|value| value.min(0.0))))
    }

    pub(in crate::strategy) fn including(self, value: f64) -> Self {
        Self { low: self.low.min(value), high: self.high.max(value) }
    }

    /// With the ends that are given. An end that is not given stays on its own side of the other.
    pub(in crate::strategy) fn limited(self, low: Option<f64>, high: Option<f64>) -> Self {
        Self {
            low: low.unwrap_or_else(|| self.low.min(high.unwrap_or(self.low))),
            high: high.unwrap_or_else(|| self.high.max(low.unwrap_or(self.high))),
        }
    }

    /// A little wider, as Plotly's automatic range is, so that marks clear the frame. An end at zero stays there.
    pub(in crate::strategy) fn padded(self) -> Self {
        const PAD: f64 = 0.05;
        let pad = |end: f64| if end == 0.0 { 0.0 } else { self.span() * PAD };
        Self { low: self.low - pad(self.low), high: self.high + pad(self.high) }
    }

    /// Itself, unless it is a single value: then a span that has room for ticks.
    pub(in crate::strategy) fn opened(self, least_reach: f64) -> Self {
        const REACH: f64 = 0.1;
        let reach = (self.size() * REACH).max(least_reach);
        match self.span() {
            0.0 if self.size() == 0.0 => Self { low: 0.0, high: 1.0 },
            0.0 => Self { low: self.low - reach, high: self.high + reach },
            _ => self,
        }
    }

    /// As the range of an axis.
    pub(in crate::strategy) fn ends(self) -> [Datum; 2] {
        [self.low.into(), self.high.into()]
    }

    /// The extent of what `change` makes of its ends.
    pub(in crate::strategy) fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self { low: change(self.low), high: change(self.high) }
    }

    pub(in crate::strategy) fn span(self) -> f64 {
        self.high - self.low
    }

    /// The largest distance from zero.
    pub(in crate::strategy) fn size(self) -> f64 {
        self.low.abs().max(self.high.abs())
    }

    /// How far along `value` lies, from 0 to 1. A span of one value has that value in its middle.
    pub(in crate::strategy) fn share(self, value: f64) -> f64 {
        let share = (value - self.low) / self.span();
        if share.is_nan() { 0.5 } else { share.clamp(0.0, 1.0) }
    }

    /// Refuses two keys whose values leave no span between them.
    pub(in crate::strategy) fn check_order(low: (&str, Option<f64>), high: (&str, Option<f64>)) -> Result<()> {
        match (low, high) {
            ((low_key, Some(low)), (high_key, Some(high))) if low >= high => {
                Err(Error::invalid(format!("`{low_key}` ({low}) must be below `{high_key}` ({high})"))
                    .with_key(low_key)
                    .with_help("swap the two, or leave one out"))
            }
            _ => Ok(()),
        }
    }
}

/// For each stack, the sum of `part` of each series' value.
pub(in crate::strategy) fn stack_totals(series: &[Vec<Option<f64>>], part: fn(f64) -> f64) -> Vec<f64> {
    let mut totals = vec![0.0; series.first().map_or(0, Vec::len)];
    for values in series {
        totals.iter_mut().zip(values).for_each(|(total, value)| *total += value.map_or(0.0, part));
    }
    totals
}
