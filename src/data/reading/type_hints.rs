//! What a column's values suggest beyond their type, and why one of them doesn't fit.

use chrono::Datelike;

use super::date::{self, Length};
use super::{DateOrder, number};
use crate::data::query::{Alternative, FieldType};

/// In English, German, French, Spanish, Italian, Portuguese and Dutch.
const DURATION_NAMES: [&str; 8] = ["duration", "elapsed", "dauer", "durée", "duración", "durata", "duração", "duur"];

/// The words of a column's name that speak of dates, in the same languages.
const DATE_NAMES: &str = "date datetime time timestamp ts dt ds epoch unix unixtime day month yearmonth period at \
    created updated yyyymm yyyymmdd ym ymd datum zeit tag monat jour mois fecha día dia mes giorno mese dag maand";
/// The years that a number is taken to stand for, with no declared type to say so.
const LIKELY_YEARS: std::ops::RangeInclusive<i32> = 1900..=2100;
/// Fewer values may fit a pattern by chance.
const FEWEST_IN_PATTERN: usize = 3;

/// The words of a name such as `created_at` or `orderDate`, in lower case.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut previous) = (String::new(), ' ');
    for letter in name.chars() {
        if letter.is_uppercase() && previous.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
        previous = letter;
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// What dates these values would be, if a declared type makes dates of all, and all name the same stretch of time.
pub(super) fn as_dates<'a>(name: &str, values: impl Iterator<Item = &'a str> + Clone) -> Option<Alternative> {
    let first = values.clone().next()?;
    let (length, is_number) = (date::length(first), first.parse::<f64>().is_ok());
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let is_compact = values.clone().all(|text| date::read_compact(text).is_some());
    let (mut days, mut has_times) = (Vec::new(), false);
    for text in values.clone() {
        let (day, time) = if is_compact { date::read_compact(text) } else { date::read_declared(text) }?;
        // Seconds since 1970 got their tenth digit in 2001.
        let is_alike = !is_number || digits(text).abs_diff(digits(first)) <= usize::from(digits(first) > 8);
        if !is_alike || date::length(text) != length {
            return None;
        }
        days.push(day);
        has_times |= time.is_some();
    }
    if length == Length::Year {
        return days.iter().all(|day| (1000..=2500).contains(&day.year())).then_some(Alternative::Years);
    }
    let kind = if has_times { FieldType::Timestamp } else { FieldType::Date };
    if !is_number {
        // `Jan 24` may be a day, and `2010-11` a season.
        let has_year = |text: &str| text.split(|c: char| !c.is_ascii_digit()).any(|number| number.len() == 4);
        let are_seasons = first.len() == 7
            && digits(first) == 4
            && days.iter().all(|day| (day.year() + 1) % 100 == day.month() as i32);
        let (is_plain, period) = match length {
            Length::Month => (values.clone().all(has_year) && !are_seasons, None),
            Length::Quarter => (true, Some("quarter")),
            Length::Week => (true, Some("week")),
            _ => (false, None),
        };
        return Some(Alternative::Dates { kind, period, is_plain, is_likely: false, is_evident: false });
    }
    if !days.iter().all(|day| LIKELY_YEARS.contains(&day.year())) {
        return None;
    }
    let words = words(name);
    let is_listed = |word: &String| DATE_NAMES.split(' ').any(|listed| listed == word);
    // `views_per_day` holds no days.
    let is_named = words.iter().any(is_listed) && !words.iter().any(|word| word == "per");
    let ends_so = is_named && words.last().is_some_and(is_listed);
    let (has_pattern, count) = (days.len() >= FEWEST_IN_PATTERN, digits(first));
    let (earliest, latest) = (days.iter().min()?, days.iter().max()?);
    let (is_likely, is_evident) = match count {
        // A spreadsheet's day number. It may as well count from 1970, so it is never plain.
        5 => (ends_so && earliest.year() >= 1990 && latest.year() <= 2050, false),
        // Of any such numbers, few have a month in these digits, and fewer a day as well.
        6 => (is_named || (has_pattern && earliest.year() != latest.year()), is_named),
        _ if count == 8 || is_compact => (true, is_named || has_pattern),
        _ => {
            let numbers = || values.clone().filter_map(|text| text.parse::<f64>().ok());
            let is_log = has_pattern && (numbers().is_sorted() || numbers().map(|number| -number).is_sorted());
            let is_recent = earliest.year() >= 2015 && latest.year() <= 2035 && latest.year() - earliest.year() <= 2;
            let is_evident = is_named && earliest.year() >= 1990 && latest.year() <= 2050;
            (is_evident || (is_log && is_recent), is_evident && ends_so)
        }
    };
    Some(Alternative::Dates { kind, period: None, is_plain: count != 5, is_likely, is_evident })
}

/// Whether it is a bound in place of a number, as `<1` and `~5` are.
pub(super) fn is_bound(text: &str) -> bool {
    let rest = text.trim_start_matches(['<', '>', '≤', '≥', '=', '~', '≈']);
    rest.len() < text.len() && number::read_either_way(rest.trim_start()).is_some()
}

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
