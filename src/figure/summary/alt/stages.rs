//! Describes charts whose marks are stages that follow each other.

use super::{DIGITS, Found, Narrator, extremes, percent_digits};
use crate::figure::summary::messages;
use crate::figure::summary::series::{Measure, Series};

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
        self.with_largest(sentences, changes, with_name)
    }

    /// How much of the first stage is left at the last, and the stage at which most is lost.
    pub(super) fn funnels(&self, all: &[Series<'_>]) -> Vec<String> {
        let (with_name, mut sentences, mut losses) = (all.len() > 1, Vec::new(), Vec::new());
        for (number, series) in all.iter().enumerate() {
            let stages: Vec<_> = found(series, &series.values).collect();
            let changes = stages.windows(2).map(|pair| Found { value: pair[1].value - pair[0].value, ..pair[1] });
            losses.extend(changes.filter(|change| change.value < 0.0));
            if number >= MOST_FOLLOWED {
                continue;
            }
            sentences.extend(self.course(stages.iter().copied(), with_name));
            if let [first, .., last] = stages[..]
                && first.value > 0.0
            {
                let percent = last.value / first.value * 100.0;
                let share = self.number(percent, percent_digits(percent, DIGITS), Measure::untitled("share")) + "%";
                sentences.push(self.say(messages::LEFT, &[("share", &share)]));
            }
        }
        self.with_largest(sentences, losses, with_name)
    }

    /// `sentences`, and then the largest of `changes` each way.
    fn with_largest(&self, mut sentences: Vec<String>, changes: Vec<Found<'_>>, with_name: bool) -> Vec<String> {
        if let Some((low, high)) = extremes(changes.into_iter()) {
            for (change, sign, message) in [(high, 1.0, messages::INCREASE), (low, -1.0, messages::DECREASE)] {
                if change.value * sign > 0.0 {
                    let size = self.number(change.value.abs(), DIGITS, change.series.measure);
                    sentences.push(self.say(message, &[("value", &self.located(size, change, with_name))]));
                }
            }
        }
        if sentences.is_empty() { vec![self.say(messages::NO_DATA, &[])] } else { sentences }
    }

    /// From the first of some stages to the last.
    fn course<'a>(&self, mut stages: impl DoubleEndedIterator<Item = Found<'a>>, with_name: bool) -> Option<String> {
        let first = stages.next()?;
        let last = stages.next_back().unwrap_or(first);
        let [start, end] = self.numbers(first.value, last.value, first.series.measure);
        let (start, end) = (self.located(start, first, with_name), self.located(end, last, false));
        Some(self.say(messages::COURSE, &[("first", &start), ("last", &end)]))
    }
}
