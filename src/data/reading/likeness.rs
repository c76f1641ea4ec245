//! What a column's values suggest beyond their type, and why one of them doesn't fit.

use super::{DateOrder, date, number};
use crate::data::query::FieldType;

/// In English, German, French, Spanish, Italian, Portuguese and Dutch.
const DURATION_NAMES: [&str; 8] = ["duration", "elapsed", "dauer", "durée", "duración", "durata", "duração", "duur"];

/// Whether values such as `00:04:52` are durations, and not times of day.
pub(super) fn are_durations(name: &str, values: &[&str]) -> bool {
    const HOUR: f64 = 3600.0;
    let seconds: Vec<f64> = values.iter().filter_map(|text| number::duration(text)).map(|it| it.value).collect();
    let name = name.to_lowercase();
    // A log that starts at midnight is as short, but runs one way.
    let is_log = seconds.is_sorted() || seconds.iter().rev().is_sorted();
    let are_short = seconds.iter().filter(|it| **it > 0.0 && **it < HOUR).count() * 2 > seconds.len();
    DURATION_NAMES.iter().any(|word| name.contains(word))
        || seconds.iter().any(|it| !(0.0..=24.0 * HOUR).contains(it))
        || (are_short && !is_log)
}

/// The type that would make dates of all these values, unless they are years.
pub(super) fn declared_dates(values: &[&str]) -> Option<FieldType> {
    let read = |text: &&str| date::read_any_way(text).or_else(|| date::read_declared(text).filter(|_| text.len() > 4));
    let moments: Vec<_> = values.iter().map(read).collect::<Option<_>>()?;
    let has_times = moments.iter().any(|(_, time)| time.is_some());
    (!moments.is_empty()).then_some(if has_times { FieldType::Timestamp } else { FieldType::Date })
}

/// "day first" or "month first", if it is a date in just that order.
pub(super) fn only_order(text: &str) -> Option<&'static str> {
    match [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| date::read(text, Some(order)).is_some()) {
        [true, false] => Some("day first"),
        [false, true] => Some("month first"),
        _ => None,
    }
}
