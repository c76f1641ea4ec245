//! Default labels and titles, made from the names of fields.

use super::wording;
use crate::base::error::quoted;
use crate::data::query::{DatePart, Field, Validation};
use crate::locale::Locale;

/// What a title calls a field: its label, the part of the date that it holds, or its name with spaces.
pub(super) fn noun(field: &Field, locale: &Locale) -> String {
    let word = match (field.label(), field.part()) {
        (Some(label), _) => return label.to_owned(),
        (_, Some(DatePart::Year | DatePart::IsoYear)) => wording::YEAR,
        (_, Some(DatePart::Quarter)) => wording::QUARTER,
        (_, Some(DatePart::Month)) => wording::MONTH,
        (_, Some(DatePart::Week)) => wording::WEEK,
        (_, Some(DatePart::Day)) => wording::DAY_OF_MONTH,
        (_, Some(DatePart::Dow)) => wording::WEEKDAY,
        (_, Some(DatePart::Hour)) => wording::HOUR,
        _ if field.suggested_validation() == Some(Validation::IsoA2) => wording::COUNTRY,
        _ => return field.name().split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" "),
    };
    locale.translate(word).to_owned()
}

pub(super) fn nouns<'a>(fields: impl IntoIterator<Item = &'a Field>, locale: &Locale) -> Vec<String> {
    fields.into_iter().map(|field| noun(field, locale)).collect()
}

/// "a, b and c".
pub(super) fn list(items: &[String], locale: &Locale) -> String {
    let join = |pattern, first: &str, second: &str| locale.format(pattern, &[("first", first), ("second", second)]);
    let Some((last, earlier)) = items.split_last() else { return String::new() };
    let start = earlier.iter().cloned().reduce(|first, second| join(wording::LIST_MIDDLE, &first, &second));
    start.map_or_else(|| last.clone(), |start| join(wording::LIST_END, &start, last))
}

/// "Sum of revenue by region and year".
pub(super) fn title(value: &str, by: &[String], locale: &Locale) -> String {
    capitalised(&locale.format(wording::TITLE, &[("value", value), ("category", &list(by, locale))]))
}

/// The title of an axis or a legend: the one given, or else the names of its fields.
pub(super) fn label(given: Option<&str>, fields: &[Field], locale: &Locale) -> String {
    let with_its_unit = |field: &Field| with_unit(&noun(field, locale), field.unit(), locale);
    let names = || fields.iter().map(with_its_unit).collect::<Vec<_>>();
    given.map_or_else(|| capitalised(&list(&names(), locale)), str::to_owned)
}

pub(super) fn with_unit(label: &str, unit: Option<&str>, locale: &Locale) -> String {
    match unit.filter(|unit| !unit.is_empty()) {
        Some(unit) => locale.format(wording::WITH_UNIT, &[("label", label), ("unit", unit)]),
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
