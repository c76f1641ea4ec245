//! Default labels and titles, made from the names of fields.

use super::messages;
use crate::base::error::quoted;
use crate::data::query::{DatePart, Field, Validation};
use crate::figure::summary::messages::VALUE_AT;
use crate::locale::Locale;

/// What a title calls a field: its label, the part of the date that it holds, or its name with spaces.
pub(super) fn noun(field: &Field, locale: &Locale) -> String {
    let word = match (field.label(), field.part()) {
        (Some(label), _) => return label.to_owned(),
        (_, Some(DatePart::Year | DatePart::IsoYear)) => messages::YEAR,
        (_, Some(DatePart::Quarter)) => messages::QUARTER,
        (_, Some(DatePart::Month)) => messages::MONTH,
        (_, Some(DatePart::Week)) => messages::WEEK,
        (_, Some(DatePart::Day)) => messages::DAY_OF_MONTH,
        (_, Some(DatePart::Dow)) => messages::WEEKDAY,
        (_, Some(DatePart::Hour)) => messages::HOUR,
        _ if field.suggested_validation() == Some(Validation::IsoA2) => messages::COUNTRY,
        _ => return field.name().split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "),
    };
    locale.translate(word).to_owned()
}

pub(super) fn nouns<'a>(fields: impl IntoIterator<Item = &'a Field>, locale: &Locale) -> Vec<String> {
    fields.into_iter().map(|field| noun(field, locale)).collect()
}

/// "a, b and c".
pub(super) fn list(items: &[String], locale: &Locale) -> String {
    let Some((last, earlier)) = items.split_last() else { return String::new() };
    let end = |start: String| locale.format(messages::LIST_END, &[("first", &start), ("second", last)]);
    joined(earlier.iter().cloned(), locale).map_or_else(|| last.clone(), end)
}

/// "a, b, c".
fn joined(items: impl IntoIterator<Item = String>, locale: &Locale) -> Option<String> {
    items.into_iter().reduce(|all, next| locale.format(messages::LIST_MIDDLE, &[("first", &all), ("second", &next)]))
}

/// "26.1 (Seattle, August)".
pub(super) fn located(value: String, place: impl IntoIterator<Item = String>, locale: &Locale) -> String {
    match joined(place, locale) {
        Some(place) => locale.format(VALUE_AT, &[("value", &value), ("place", &place)]),
        None => value,
    }
}

/// "Sum of revenue by region and year".
pub(super) fn title(value: &str, by: &[String], locale: &Locale) -> String {
    capitalised(&locale.format(messages::TITLE, &[("value", value), ("category", &list(by, locale))]))
}

pub(super) fn with_unit(label: &str, unit: Option<&str>, locale: &Locale) -> String {
    match unit.filter(|unit| !unit.is_empty()) {
        Some(unit) => locale.format(messages::WITH_UNIT, &[("label", label), ("unit", unit)]),
        None => label.to_owned(),
    }
}

/// With a capital first letter, unless the first word has a case of its own, as "pH" has.
pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) if !letters.clone().take_while(|letter| letter.is_alphabetic()).any(char::is_uppercase) => {
            first.to_uppercase().chain(letters).collect()
        }
        _ => text.to_owned(),
    }
}

/// A phrase as it reads within a title: "sum of revenue". German nouns keep their capitals, and so does "GDP".
pub(super) fn inline(phrase: &str, locale: &Locale) -> String {
    let mut letters = phrase.chars();
    match letters.next().filter(|_| locale.tag().split('-').next() != Some("de")) {
        Some(first) if !letters.clone().take_while(|letter| letter.is_alphabetic()).any(char::is_uppercase) => {
            first.to_lowercase().chain(letters).collect()
        }
        _ => phrase.to_owned(),
    }
}

/// Names for a warning: the first few, and how many more there are.
pub(super) fn mention(names: &[impl AsRef<str>]) -> String {
    const MOST_NAMED: usize = 10;
    let named: Vec<String> = names.iter().take(MOST_NAMED).map(|name| quoted(name.as_ref())).collect();
    match names.len() - named.len() {
        0 => named.join(", "),
        more => format!("{} and {more} more", named.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_and_capitals_read_as_english() {
        let by = ["day", "time", "sex"].map(String::from);
        assert_eq!(title("count", &by, &Locale::default()), "Count by day, time and sex");
        assert_eq!(["pH level", "élan", "GDP", ""].map(capitalised), ["pH level", "Élan", "GDP", ""]);
    }
}
