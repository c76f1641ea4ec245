//! Describes charts whose marks are stages that follow each other.

use super::{DIGITS, Found, Narrator, extremes};
use crate::figure::summary::series::Series;
use crate::figure::summary::wording;

/// So many series are each followed from their first stage to their last.
const MOST_FOLLOWED: usize = 3;

fn found<'a>(series: &'a Series<'a>, numbers: &'a [f64]) -> impl DoubleEndedIterator<Item = Found<'a>> {
    let all = numbers.iter().enumerate().map(move |(mark, &value)| Found { series, mark, value });
    all.filter(|found| found.value.is_finite())
}

fn detail<'a>(series: &'a Series<'_>, key: &str) -> &'a [f64] {
    series.details.iter().find(|(name, _)| *name == key).map_or(&[], |(_, numbers)| numbers)
}

impl Narrator<'_> {
    /// Where the running total starts and ends, and the largest change each way.
    pub(super) fn waterfalls(&self, all: &[Series<'_>]) -> Vec<String> {
        let (with_name, mut sentences, mut changes) = (all.len() > 1, Vec::new(), Vec::new());
        for series in all {
            changes.extend(found(series, &series.values).filter(|it| detail(series, "initial")[it.mark].is_finite()));
            if sentences.len() < MOST_FOLLOWED {
                sentences.extend(self.course(found(series, detail(series, "final")), with_name));
            }
        }
        if let Some((low, high)) = extremes(changes.into_iter()) {
            for (change, sign, message) in [(high, 1.0, wording::INCREASE), (low, -1.0, wording::DECREASE)] {
                if change.value * sign > 0.0 {
                    let size = self.number(change.value.abs(), DIGITS, change.series.measure);
                    sentences.push(self.say(message, &[("value", &self.located(size, change, with_name))]));
                }
            }
        }
        if sentences.is_empty() { vec![self.say(wording::NO_DATA, &[])] } else { sentences }
    }

    /// From the first of some stages to the last.
    fn course<'a>(&self, mut stages: impl DoubleEndedIterator<Item = Found<'a>>, with_name: bool) -> Option<String> {
        let first = stages.next()?;
        let last = stages.next_back().unwrap_or(first);
        let [start, end] = self.numbers(first.value, last.value, first.series.measure);
        let (start, end) = (self.located(start, first, with_name), self.located(end, last, false));
        Some(self.say(wording::COURSE, &[("first", &start), ("last", &end)]))
    }
}
