//! The order in which people expect a field's values, and sorting by value.

use std::cmp::Ordering;
use std::collections::HashMap;

use super::macros::choices;
use crate::base::sort::Sort;
use crate::data::query::bands::band_places;
use crate::data::query::calendar::calendar_places;
use crate::data::query::{DatePart, Field, Value};

choices! {
    /// Whether entries are sorted by their value.
    pub enum SortOrder {
        /// In the order of their categories.
        None = "none",
        /// Smallest first.
        Ascending = "ascending",
        /// Largest first.
        Descending = "descending",
    }
}

impl SortOrder {
    /// For a stable sort. What has no value goes last either way.
    pub(super) fn compare(self, a: Option<f64>, b: Option<f64>) -> Ordering {
        match (self, a, b) {
            (Self::None, ..) => Ordering::Equal,
            (Self::Ascending, Some(a), Some(b)) => a.total_cmp(&b),
            (Self::Descending, Some(a), Some(b)) => b.total_cmp(&a),
            _ => a.is_none().cmp(&b.is_none()),
        }
    }
}

pub(super) fn is_missing(value: &Value) -> bool {
    value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty())
}

/// The part of a date that a field's numbers stand for, if that part has names.
pub(super) fn named_part(field: &Field) -> Option<DatePart> {
    let marked = field.suggested_validation() == Some(crate::data::query::Validation::Month);
    field.part().filter(|part| matches!(part, DatePart::Month | DatePart::Dow)).or(marked.then_some(DatePart::Month))
}

/// Sorts the distinct values of `field`: by its `order`, then by calendar, by number or naturally; missing ones last.
pub(super) fn sort(values: &mut Vec<&Value>, field: &Field) {
    let listed: HashMap<String, usize> = field
        .order()
        .iter()
        .enumerate()
        .map(|(place, name)| {
            let number = named_part(field).and_then(|part| part.number_of(name));
            (number.map_or_else(|| name.clone(), |number| number.to_string()), place)
        })
        .collect();
    let present = || values.iter().filter(|value| !is_missing(value));
    let number = |value: &&Value| {
        value.as_f64().or_else(|| value.as_str()?.trim().parse().ok().filter(|number: &f64| number.is_finite()))
    };
    let texts = || present().map(|value| value.as_str().unwrap_or_default());
    let by_calendar = || calendar_places(texts()).or_else(|| band_places(texts()));
    let readings: Option<Vec<f64>> = present().map(number).collect();
    let readings = readings.or_else(|| Some(by_calendar()?.into_iter().map(f64::from).collect()));
    let mut readings = readings.into_iter().flatten();
    let mut keyed: Vec<_> = values
        .iter()
        .map(|&value| {
            let text = value.to_string();
            let place = (is_missing(value), listed.get(&text).copied().unwrap_or(usize::MAX));
            (place, if place.0 { None } else { readings.next() }, NaturalKey::new(&text), value)
        })
        .collect();
    keyed.sort_with(|a, b| {
        let by_reading = || SortOrder::Ascending.compare(a.1, b.1);
        a.0.cmp(&b.0).then_with(by_reading).then_with(|| (&a.2, a.3).cmp(&(&b.2, b.3)))
    });
    *values = keyed.into_iter().map(|(.., value)| value).collect();
}

/// Orders text without regard to case or accents, and runs of digits by their number.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NaturalKey(Vec<Piece>);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    /// Spaces and punctuation.
    Mark(char),
    /// The count of its digits, and the digits, without leading zeros.
    Number(usize, String),
    Letter(char),
}

impl NaturalKey {
    pub(super) fn new(text: &str) -> Self {
        let mut pieces = Vec::with_capacity(text.len());
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
            let (head, tail) = rest.split_at(digits.max(first.len_utf8()));
            if digits > 0 {
                let number = head.trim_start_matches('0');
                pieces.push(Piece::Number(number.len(), number.to_owned()));
            } else if first.is_alphabetic() {
                pieces.extend(first.to_lowercase().take(1).map(|letter| Piece::Letter(unaccented(letter))));
            } else {
                pieces.push(Piece::Mark(first));
            }
            rest = tail;
        }
        Self(pieces)
    }
}

fn unaccented(letter: char) -> char {
    /// Each plain letter, and the letters that sort with it.
    const FAMILIES: &str = "aàáâãäåāăąæ cçćč dďđð eèéêëēėęě gğģ iìíîïīįı kķ lĺļľł nñńņň oòóôõöøōőœ rŕř sśşšșß tţťț \
                            uùúûüūůűų yýÿ zźżž её";
    if letter.is_ascii() {
        return letter;
    }
    FAMILIES
        .split(' ')
        .find(|family| family.contains(letter))
        .and_then(|family| family.chars().next())
        .unwrap_or(letter)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::query::FieldType;

    fn sorted(field: &Field, texts: &[&str]) -> Vec<String> {
        let values: Vec<Value> = texts.iter().map(|text| Value::from(*text)).collect();
        let mut values = values.iter().rev().collect();
        sort(&mut values, field);
        values.iter().map(ToString::to_string).collect()
    }

    #[test]
    fn values_sort_as_people_expect() {
        let expected: [&[&str]; 14] = [
            &["Week 1", "Week 2", "week 10", ""],
            &["Jan", "Feb", "April", "Sept.", "Dec"],
            &["Mon", "Thur", "Fri", "Sun"],
            &["Januar", "März", "Mai", "Dez.", ""],
            &["lundi", "mardi", "jeudi"],
            &["Nov-23", "Dec-23", "Jan-24", "Feb-24"],
            &["Dec 2019", "Feb 2024", "Apr 2024"],
            &["Q3 2023", "Q4 2023", "Q1 2024"],
            &["Jan 24", "Jan 31", "Feb 7"],
            &["Jun 2", "Mark 1", "May 3"],
            &["April", "Jan", "Total"],
            &["-3", "-1.5", "0.25", "0.3", "007", "07", "7", "10"],
            &["Åland", "Albania", "Égypte", "Zambia"],
            &["v1.9", "v1.10", "v99999999999999999999999"],
        ];
        for texts in expected {
            assert_eq!(sorted(&Field::new("a", FieldType::Text), texts), texts);
        }
    }

    #[test]
    fn a_fields_order_wins_and_the_rest_follow() {
        let field = Field::new("a", FieldType::Text).with_order(["Sun", "Fri"]);
        assert_eq!(sorted(&field, &["Mon", "Fri", "Sat", "Sun"]), ["Sun", "Fri", "Mon", "Sat"]);
    }
}
