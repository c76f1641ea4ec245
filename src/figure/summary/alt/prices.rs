//! Describes prices: their lowest and highest, the first and the last, and their trend.

use super::{Found, Narrator, distances, ends};
use crate::figure::summary::series::Series;
use crate::figure::summary::{messages, words};

fn column<'a>(series: &'a Series<'_>, name: &str) -> &'a [f64] {
    series.details.iter().find(|(key, _)| *key == name).map_or(&[], |(_, values)| values)
}

impl Narrator<'_> {
    pub(super) fn prices(&self, all: &[Series<'_>]) -> Vec<String> {
        let extremes = |name| ends(all.iter().map(|series| (series, column(series, name))));
        let Some(((low, _), (_, high))) = extremes("low").zip(extremes("high")) else {
            return vec![self.say(messages::NO_DATA, &[])];
        };
        let tell = |one: Found<'_>, other: Found<'_>| {
            let [first, second] = self.numbers(one.value, other.value, all[0].measure);
            [self.located(first, one, all.len() > 1), self.located(second, other, all.len() > 1)]
        };
        let [low, high] = tell(low, high);
        let (message, measure) = match words(all[0].measure.title) {
            Some(title) => (messages::EXTREMES, title),
            None => (messages::RANGE, self.say(messages::THE_PRICE, &[])),
        };
        let mut sentences = vec![self.say(message, &[("measure", &measure), ("low", &low), ("high", &high)])];
        if let [series] = all {
            // Tables of prices often start with the latest.
            let mut along = distances(all, series.places[0].distance(0).is_some()).remove(0).into_owned();
            let (opens, closes) = (column(series, "open"), column(series, "close"));
            for (distance, (open, close)) in along.iter_mut().zip(opens.iter().zip(closes)) {
                if !(open.is_finite() && close.is_finite()) {
                    *distance = f64::NAN;
                }
            }
            if let Some((first, last)) = ends([(series, &along[..])].into_iter()) {
                let [first, last] = self.numbers(opens[first.mark], closes[last.mark], series.measure);
                sentences.push(self.say(messages::OPENS_AND_CLOSES, &[("first", &first), ("last", &last)]));
            }
        }
        sentences.extend(self.trend(all));
        sentences
    }
}
