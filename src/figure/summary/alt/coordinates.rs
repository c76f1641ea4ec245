//! Describes charts whose points have several coordinates of equal standing, and no value.

use super::{Narrator, ends};
use crate::figure::summary::messages;
use crate::figure::summary::series::Series;

impl Narrator<'_> {
    /// The range of each coordinate.
    pub(super) fn coordinates(&self, all: &[Series<'_>]) -> Vec<String> {
        let places = || all.iter().flat_map(|series| series.places.iter().map(move |place| (series, place)));
        let keys: indexmap::IndexSet<_> = places().map(|(_, place)| place.key).filter(|key| *key != "label").collect();
        let mut sentences = Vec::new();
        for key in keys {
            let own = || places().filter(move |(_, place)| place.key == key);
            let numbers: Vec<_> = own().map(|(series, place)| (series, place.distances(series.len))).collect();
            let Some((low, high)) = ends(numbers.iter().map(|(series, numbers)| (*series, &**numbers))) else {
                continue;
            };
            let name = own().find_map(|(_, place)| place.name()).unwrap_or_else(|| key.to_owned());
            let [from, to] = self.numbers(low.value, high.value, all[0].measure);
            sentences.push(match low.value == high.value {
                true => self.say(messages::CONSTANT, &[("measure", &name), ("value", &from)]),
                false => self.say(messages::EXTREMES, &[("measure", &name), ("low", &from), ("high", &to)]),
            });
        }
        if sentences.is_empty() { vec![self.say(messages::NO_DATA, &[])] } else { sentences }
    }
}
