//! Dates as they are written. A time counts as the wall clock shows it, whatever offset or zone follows.

use chrono::{NaiveDate, NaiveTime, TimeDelta, Timelike, Weekday};

use super::text::narrowed;
use super::{DateOrder, is_year};
use crate::base::iso;
use crate::data::query::calendar::{Period, month_named, period_written, weekday_named, year_written};

const FILLERS: [&str; 16] =
    ["t", "st", "nd", "rd", "th", "of", "at", "de", "er", "um", "年", "月", "日", "년", "월", "일"];

const LONGEST: usize = 80;

/// A day, and its time if one is written.
pub(super) type Moment = (NaiveDate, Option<NaiveTime>);

/// With no `order`, a date whose meaning depends on one is not read.
pub(super) fn read(text: &str, order: Option<DateOrder>) -> Option<Moment> {
    if let Some(day) = iso_day(text) {
        return Some((day, None));
    }
    if !(6..=LONGEST).contains(&text.len()) {
        return None;
    }
    let text = narrowed(text);
    let Some(colon) = text.find(':') else {
        return Some((day(&text, "", order)?, None));
    };
    let before = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    let (time, after) = clock(&text[before.len()..])?;
    let before = before.trim_end_matches([' ', 'T', ',']);
    Some((iso_day(before).filter(|_| after.is_empty()).or_else(|| day(before, after, order))?, Some(time)))
}

pub(super) fn read_any_way(text: &str) -> Option<Moment> {
    read(text, Some(DateOrder::DayFirst)).or_else(|| read(text, Some(DateOrder::MonthFirst)))
}

/// The first day of a month such as `2024-01`, `Jan 2024` or `Jan-24`.
pub(super) fn read_month(text: &str) -> Option<NaiveDate> {
    let text = narrowed(text);
    // Statistical offices write `2024M01` and `2024-M01`.
    if let Some((year, month)) = text.split_once('M')
        && let (year, Ok(month)) = (year.trim_end_matches(['-', ' ']), month.parse())
        && is_year(year)
    {
        return calendar_day(year, month, "1");
    }
    let Words { numbers, month } = words(&text, "")?;
    let (year, month) = match (numbers.as_slice(), month) {
        (&[year], Some(month)) if year.len() == 4 || text.starts_with(char::is_alphabetic) => (year, month),
        (&[year, month] | &[month, year], None) if year.len() == 4 && month.len() <= 2 => (year, month.parse().ok()?),
        _ => return None,
    };
    calendar_day(year, month, "1")
}

/// The first day of a half, a quarter or an ISO week.
fn read_period(text: &str) -> Option<NaiveDate> {
    let (year, period) = period_written(text)?;
    match period {
        Period::Half(half) => NaiveDate::from_ymd_opt(year as i32, half * 6 - 5, 1),
        Period::Quarter(quarter) => NaiveDate::from_ymd_opt(year as i32, quarter * 3 - 2, 1),
        Period::Week(week) => NaiveDate::from_isoywd_opt(year as i32, week, Weekday::Mon),
    }
}

/// Whether it is written as a day is, but is none in any order: 30 February.
pub(super) fn is_impossible(text: &str) -> bool {
    let day = text.find(':').map_or(text, |colon| text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()));
    let is_day_like = |Words { numbers, month }| {
        numbers.len() + usize::from(month.is_some()) == 3 && numbers.iter().all(|it| matches!(it.len(), 1 | 2 | 4))
    };
    words(day, "").is_some_and(is_day_like) && read_any_way(day).is_none()
}

/// What is a date only in a column that is declared to hold dates: a part of a year, a year, 202401, 20240131, a
/// spreadsheet's day number, or seconds or milliseconds since 1970.
pub(super) fn read_declared(text: &str) -> Option<Moment> {
    let Ok(number) = text.parse::<f64>() else {
        return Some((read_month(text).or_else(|| read_period(text))?, None));
    };
    let since = |day: NaiveDate, millis: f64| {
        let moment = day.and_time(NaiveTime::MIN).checked_add_signed(TimeDelta::try_milliseconds(millis as i64)?)?;
        Some((moment.date(), Some(moment.time()).filter(|time| *time != NaiveTime::MIN)))
    };
    let unix_epoch = NaiveDate::from_ymd_opt(1970, 1, 1)?;
    match text.bytes().take_while(u8::is_ascii_digit).count() {
        4 => Some((NaiveDate::from_ymd_opt(text.parse().ok()?, 1, 1)?, None)),
        5 => since(NaiveDate::from_ymd_opt(1899, 12, 30)?, (number * 86_400.0).round() * 1000.0),
        6 if is_year(&text[..4]) => Some((calendar_day(&text[..4], text[4..].parse().ok()?, "1")?, None)),
        8 => Some((calendar_day(&text[..4], text[4..6].parse().ok()?, &text[6..])?, None)),
        9 | 10 => since(unix_epoch, number * 1000.0),
        12 | 13 => since(unix_epoch, number),
        14 => read_compact(text),
        16 => since(unix_epoch, number / 1e3),
        19 => since(unix_epoch, number / 1e6),
        _ => None,
    }
}

/// `2024013123`, `202401312330` or `20240131233000`. Alone, the first two could be seconds or milliseconds since 1970.
pub(super) fn read_compact(text: &str) -> Option<Moment> {
    if !matches!(text.len(), 10 | 12 | 14) || !text.bytes().all(|byte| byte.is_ascii_digit()) || !is_year(&text[..4]) {
        return None;
    }
    let part = |start: usize| text.get(start..start + 2).and_then(|digits| digits.parse().ok()).unwrap_or(0);
    Some((calendar_day(&text[..4], part(4), &text[6..8])?, Some(NaiveTime::from_hms_opt(part(8), part(10), part(12))?)))
}

/// The stretch of time that a date names.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Length {
    Year,
    Half,
    Quarter,
    Month,
    Week,
    /// A day, or a time in one.
    Day,
}

/// Of a text that [`read`] or [`read_declared`] reads.
pub(super) fn length(text: &str) -> Length {
    match (text.len(), text.bytes().all(|byte| byte.is_ascii_digit())) {
        (4, true) => Length::Year,
        (6, true) => Length::Month,
        (_, true) => Length::Day,
        _ if iso_day(text).is_some() || text.contains(':') => Length::Day,
        _ if read_month(text).is_some() => Length::Month,
        _ => match period_written(text) {
            Some((_, Period::Half(_))) => Length::Half,
            Some((_, Period::Quarter(_))) => Length::Quarter,
            Some((_, Period::Week(_))) => Length::Week,
            None => Length::Day,
        },
    }
}

/// The common case, without a search for words.
fn iso_day(text: &str) -> Option<NaiveDate> {
    let (day, rest) = iso::day(text, b'-').or_else(|| iso::day(text, b'/'))?;
    rest.is_empty().then_some(day)
}

/// The time at the start of `text`, and what follows its zone.
fn clock(text: &str) -> Option<(NaiveTime, &str)> {
    let (mut time, rest) = iso::time(text)?;
    let mut rest = rest.trim_ascii_start();
    for (word, offset) in [("am", 0), ("pm", 12), ("a.m.", 0), ("p.m.", 12)] {
        if rest.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word)) && time.hour() <= 12 {
            (time, rest) = (time.with_hour(time.hour() % 12 + offset)?, rest[word.len()..].trim_ascii_start());
        }
    }
    Some((time, without_zone(rest)))
}

/// Skips `Z`, `+01:00`, `GMT-0500 (EST)`, `[Europe/Paris]` and the like.
fn without_zone(text: &str) -> &str {
    fn without_name(text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_ascii_uppercase() || c == ' ')
    }
    let rest = without_name(text);
    let offset = rest.strip_prefix(['+', '-']);
    let rest =
        without_name(offset.map_or(rest, |rest| rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ':')));
    if rest.starts_with(['(', '[']) && rest.ends_with([')', ']']) { "" } else { rest }
}

struct Words<'a> {
    numbers: Vec<&'a str>,
    month: Option<u32>,
}

fn words<'a>(before: &'a str, after: &'a str) -> Option<Words<'a>> {
    let mut words = Words { numbers: Vec::new(), month: None };
    for mut rest in [before, after] {
        while let Some(first) = rest.chars().next() {
            let length = if first.is_ascii_digit() {
                let (number, _) = iso::digits(rest);
                words.numbers.push(number);
                number.len()
            } else if first.is_alphabetic() {
                let length = rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len());
                let word = rest[..length].to_lowercase();
                match month_named(&word) {
                    Some(month) if words.month.is_none() => words.month = Some(month),
                    None if FILLERS.contains(&word.as_str()) || weekday_named(&word).is_some() => {}
                    _ => return None,
                }
                length
            } else {
                matches!(first, ' ' | ',' | '.' | '/' | '-' | '\'').then_some(1)?
            };
            rest = &rest[length..];
        }
    }
    Some(words)
}

/// The date that stands around a time.
fn day(before: &str, after: &str, order: Option<DateOrder>) -> Option<NaiveDate> {
    let Words { numbers, month } = words(before, after)?;
    let (first, second, third) = match (numbers.as_slice(), month) {
        (&[year, day], Some(month)) if year.len() == 4 => return calendar_day(year, month, day),
        (&[day, year], Some(month)) => return calendar_day(year, month, day),
        (&[first, second, third], None) if second.len() <= 2 => (first, second, third),
        _ => return None,
    };
    let is_joined = ['/', '-', '.', '年', '년'].iter().any(|mark| before.contains(*mark));
    // 1.2.10 is a version.
    let is_version = before.contains('.') && first.len() + second.len() + third.len() < 6;
    if !is_joined || is_version {
        return None;
    }
    let ordered = |order| match order {
        DateOrder::DayFirst => calendar_day(third, second.parse().ok()?, first),
        DateOrder::MonthFirst => calendar_day(third, first.parse().ok()?, second),
        DateOrder::YearFirst => calendar_day(first, second.parse().ok()?, third),
    };
    match order {
        _ if first.len() == 4 => ordered(DateOrder::YearFirst),
        Some(order) => ordered(order),
        None => ordered(DateOrder::DayFirst).filter(|day| Some(*day) == ordered(DateOrder::MonthFirst)),
    }
}

fn calendar_day(year: &str, month: u32, day: &str) -> Option<NaiveDate> {
    NaiveDate::from_ymd_opt(year_written(year)? as i32, month, day.parse().ok().filter(|_| day.len() <= 2)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(moment: Option<Moment>) -> String {
        moment.map_or_else(String::new, |(day, time)| time.map_or(day.to_string(), |time| format!("{day} {time}")))
    }

    #[test]
    fn reads_written_days() {
        let forms = "2024-03-01|2024/3/1|2024.03.01|Mar 1 2024|March 1st, 2024|1 Mar 2024|01-MAR-24|01Mar2024|\
            Friday, 1 March 2024|1. März 2024|1er mars 2024|1 de marzo de 2024|2024年3月1日|2024-Mar-01";
        for text in forms.split('|') {
            assert_eq!(shown(read(text, None)), "2024-03-01", "{text}");
        }
    }

    #[test]
    fn keeps_the_wall_clock() {
        let forms = "2024-01-31T23:30:00-05:00|2024-01-31 23:30Z|2024-01-31 23:30:00.000 +0100 CET|\
            Wed, 31 Jan 2024 23:30:00 GMT|Wed Jan 31 23:30:00 UTC 2024|Jan 31, 2024 at 11:30\u{202f}PM|\
            2024-01-31T23:30+01:00[Europe/Paris]|1/31/24 11:30 p.m.";
        for text in forms.split('|') {
            assert_eq!(shown(read(text, Some(DateOrder::MonthFirst))), "2024-01-31 23:30:00", "{text}");
        }
        assert_eq!(shown(read("2024-01-31 12:05 AM", None)), "2024-01-31 00:05:00");
    }

    #[test]
    fn needs_an_order_only_where_it_matters() {
        assert_eq!(read("01/02/2024", None), None);
        assert_eq!(shown(read("02/02/2024", None)), "2024-02-02");
        assert_eq!(shown(read("01.02.69", Some(DateOrder::DayFirst))), "1969-02-01");
        assert_eq!(shown(read("24/01/31", Some(DateOrder::YearFirst))), "2024-01-31");
    }

    #[test]
    fn refuses_what_only_resembles_a_date() {
        for text in ["2023-02-29", "1.2.10", "10:30:00", "2024-01", "555-12-3456", "1 2 2024", "2024-01-01 25:00"] {
            assert_eq!(read_any_way(text), None, "{text}");
        }
    }

    #[test]
    fn reads_numbers_and_months_in_a_declared_column() {
        for text in
            ["2024", "2024-01", "Jan 2024", "Jan-24", "01/2024", "20240101", "45292", "1704067200", "1704067200000"]
        {
            assert_eq!(shown(read_declared(text)), "2024-01-01", "{text}");
        }
        for text in ["202407", "2024-Q3", "2024Q3", "Q3 2024", "3Q24", "H2 2024", "2024-W27"] {
            assert_eq!(shown(read_declared(text)), "2024-07-01", "{text}");
        }
        for text in ["202413", "240131", "2024-Q5", "Q3 FY24"] {
            assert_eq!(read_declared(text), None, "{text}");
        }
        assert_eq!(shown(read_declared("45292.75")), "2024-01-01 18:00:00");
    }
}
