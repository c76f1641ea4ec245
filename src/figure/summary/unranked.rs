//! What a chart has folded into "Others". It may well be the largest mark, but it is no answer to "which is the largest?".

use std::collections::BTreeSet;

use super::series::Series;
use super::words;

/// Names, as rich text.
#[derive(Debug, Clone, Default)]
pub(crate) struct Unranked {
    pub series: BTreeSet<String>,
    /// Bars, slices and steps.
    pub marks: BTreeSet<String>,
}

impl Unranked {
    pub(super) fn has_series(&self, series: &Series<'_>) -> bool {
        series.name.is_some_and(|name| self.series.contains(name))
    }

    pub(super) fn has_mark(&self, series: &Series<'_>, mark: usize) -> bool {
        let is_named = |name: &String| series.places.first().is_some_and(|place| place.text(mark) == words(Some(name)));
        self.marks.iter().any(is_named)
    }

    /// Takes the values of its marks out of a series.
    pub(super) fn blank(&self, series: &mut Series<'_>) {
        let count = if self.marks.is_empty() { 0 } else { series.values.len() };
        for mark in 0..count {
            if self.has_mark(series, mark) {
                series.values.to_mut()[mark] = f64::NAN;
            }
        }
    }
}
