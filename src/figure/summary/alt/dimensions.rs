//! Describes samples that have several dimensions, none of which is the value.

use indexmap::IndexMap;

use super::{DIGITS, MOST_NAMED, Narrator, ends, messages, shortened};
use crate::figure::summary::place::Place;
use crate::figure::summary::series::{Measure, Series};

impl Narrator<'_> {
    /// How many samples there are, and the span of each of the first dimensions that have one.
    pub(super) fn dimensions(&self, all: &[Series<'_>]) -> Vec<String> {
        let count = all.iter().map(|series| series.len).sum::<usize>() as f64;
        let count = self.number(count, DIGITS, Measure::untitled(""));
        let spans = (0..all[0].places.len()).filter_map(|dimension| self.dimension_span(all, dimension));
        [self.say(messages::ROWS, &[("count", &count)])].into_iter().chain(spans.take(MOST_NAMED)).collect()
    }

    /// The dimensions, and the combination of their categories that has the greatest count.
    pub(super) fn combinations(&self, series: &Series<'_>) -> Vec<String> {
        let mut counts: IndexMap<Vec<String>, f64> = IndexMap::new();
        for (row, count) in series.points() {
            *counts.entry(series.places.iter().filter_map(|place| place.text(row)).collect()).or_default() += count;
        }
        let names = self.listed(series.places.iter().filter_map(Place::name));
        let mut sentences = Vec::from_iter(names.map(|names| self.say(messages::COLUMNS, &[("names", &names)])));
        let total = self.number(counts.values().sum(), DIGITS, series.measure);
        if let Some((categories, count)) =
            counts.into_iter().reduce(|most, next| if next.1 > most.1 { next } else { most })
        {
            let names =
                self.joined(categories.into_iter().take(MOST_NAMED).map(shortened).collect()).unwrap_or_default();
            let count = self.number(count, DIGITS, series.measure);
            sentences.push(self.say(messages::COMMONEST, &[("names", &names), ("count", &count), ("total", &total)]));
        }
        sentences
    }

    fn dimension_span(&self, all: &[Series<'_>], dimension: usize) -> Option<String> {
        let place = &all[0].places[dimension];
        let alike = all.iter().filter(|series| series.places.get(dimension).is_some_and(|it| it.title == place.title));
        let distances: Vec<_> = alike.map(|series| (series, series.places[dimension].distances(series.len))).collect();
        let (low, high) = ends(distances.iter().map(|(series, distances)| (*series, &**distances)))?;
        let [low, high] = [low, high].map(|end| end.series.places[dimension].label(end.mark, &self.formats));
        let name = shortened(place.name().unwrap_or_else(|| place.key.to_owned()));
        Some(self.say(messages::EXTREMES, &[("measure", &name), ("low", &low?), ("high", &high?)]))
    }
}
