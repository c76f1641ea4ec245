//! Plotly's date strings, to and from milliseconds since 1970. There are no time zones: an offset is read and dropped.

use std::ops::RangeInclusive;

use chrono::{DateTime, Datelike, Days, Months, NaiveDate, NaiveDateTime, NaiveTime};

use crate::base::iso;

pub(crate) const SECOND: f64 = 1000.0;
pub(crate) const MINUTE: f64 = 60.0 * SECOND;
pub(crate) const HOUR: f64 = 60.0 * MINUTE;
pub(crate) const DAY: f64 = 24.0 * HOUR;
pub(crate) const WEEK: f64 = 7.0 * DAY;
/// On average.
pub(crate) const YEAR: f64 = 365.25 * DAY;
/// On average.
pub(crate) const MONTH: f64 = YEAR / 12.0;

/// 2000-01-01, from which Plotly counts ticks, bins and periods.
pub(crate) const ORIGIN: f64 = 946_684_800_000.0;
/// 2000-01-02, from which it counts weeks.
pub(crate) const ORIGIN_SUNDAY: f64 = ORIGIN + DAY;

/// The years -9999 to 9999.
pub(crate) const CALENDAR: RangeInclusive<f64> = -377_705_116_800_000.0..=253_402_300_799_999.9;

/// Two-digit years fall in the century from here. Plotly's window moves with the clock; ours must not.
const FIRST_SHORT_YEAR: i32 = 1956;

/// Reads `2024`, `2024-3`, `2024-03-01 12:00`, `2024-03-01T12:00:30.25Z` and the like.
pub(crate) fn parse(text: &str) -> Option<f64> {
    in_usual_form(text).or_else(|| in_any_form(text))
}

/// A quick way with `2024-03-01`, and a time after it.
fn in_usual_form(text: &str) -> Option<f64> {
    let (day, rest) = iso::day(text, b'-')?;
    let field = |from: usize| number(rest.get(from..from + 2)?, 2..=2);
    let day = midnight(day);
    let seconds = match rest.as_bytes() {
        [] => return Some(day),
        [b' ' | b'T', _, _, b':', _, _] => 0.0,
        [b' ' | b'T', _, _, b':', _, _, b':', ..] => seconds(rest.get(7..)?)?,
        _ => return None,
    };
    let (hours, minutes) = (field(1).filter(|it| *it < 24)?, field(4).filter(|it| *it < 60)?);
    Some(day + (f64::from(hours) * HOUR + f64::from(minutes) * MINUTE + seconds * SECOND))
}

fn in_any_form(text: &str) -> Option<f64> {
    let text = text.trim();
    let (day, time) = text.split_once([' ', 'T', 't']).map_or((text, None), |(day, time)| (day, Some(time)));
    let (sign, day) = day.strip_prefix('-').map_or((1, day), |day| (-1, day));
    let mut fields = day.split('-');
    let year = fields.next()?;
    let year = match number(year, 4..=4) {
        Some(year) => sign * year as i32,
        None if sign > 0 => FIRST_SHORT_YEAR + (number(year, 2..=2)? as i32 - FIRST_SHORT_YEAR).rem_euclid(100),
        None => return None,
    };
    let (month, day) = (fields.next(), fields.next());
    if fields.next().is_some() || (time.is_some() && day.is_none()) {
        return None;
    }
    let or_first = |field: Option<&str>| field.map_or(Some(1), |field| number(field, 1..=2));
    let date = NaiveDate::from_ymd_opt(year, or_first(month)?, or_first(day)?)?;
    Some(midnight(date) + time.map_or(Some(0.0), time_of_day)?)
}

pub(super) fn time_of_day(text: &str) -> Option<f64> {
    let (clock, zone) = text.split_at(text.find(['Z', 'z', '+', '-']).unwrap_or(text.len()));
    let is_offset = |digits: &str| matches!(digits.len(), 2 | 4) && number(digits, 2..=4).is_some();
    let zone_is_valid = matches!(zone, "Z" | "z") || zone.get(1..).is_some_and(|z| is_offset(&z.replacen(':', "", 1)));
    if !(zone.is_empty() || (zone_is_valid && clock.contains(':'))) {
        return None;
    }
    let mut fields = clock.splitn(3, ':');
    let hours = number(fields.next()?, 1..=2).filter(|hours| *hours < 24)?;
    let minutes = fields.next().map_or(Some(0), sixtieths)?;
    let seconds = fields.next().map_or(Some(0.0), seconds)?;
    Some(f64::from(hours) * HOUR + f64::from(minutes) * MINUTE + seconds * SECOND)
}

fn sixtieths(field: &str) -> Option<u32> {
    number(field, 2..=2).filter(|count| *count < 60)
}

fn seconds(field: &str) -> Option<f64> {
    let (whole, fraction) = field.split_at_checked(2)?;
    match (sixtieths(whole)?, fraction.as_bytes()) {
        (whole, []) => Some(whole.into()),
        (_, [b'.', digits @ ..]) if !digits.is_empty() && digits.iter().all(u8::is_ascii_digit) => field.parse().ok(),
        _ => None,
    }
}

#[inline]
pub(super) fn number(digits: &str, length: RangeInclusive<usize>) -> Option<u32> {
    let append = |all: u32, digit: u8| Some(all * 10 + char::from(digit).to_digit(10)?);
    length.contains(&digits.len()).then(|| digits.bytes().try_fold(0, append))?
}

fn midnight(date: NaiveDate) -> f64 {
    date.and_time(NaiveTime::MIN).and_utc().timestamp_millis() as f64
}

/// The calendar's date and time, to the millisecond.
pub(crate) fn civil(milliseconds: f64) -> Option<NaiveDateTime> {
    // A value a hair under a whole millisecond is a rounding error, not the moment before.
    let whole = Some((milliseconds + 0.05).floor()).filter(|whole| whole.is_finite())?;
    DateTime::from_timestamp_millis(whole as i64).map(|moment| moment.naive_utc())
}

/// The shortest date string for a moment, to a tenth of a millisecond. `None` beyond the calendar.
pub(crate) fn to_text(milliseconds: f64) -> Option<String> {
    let date = civil(milliseconds).filter(|_| CALENDAR.contains(&milliseconds))?.date();
    let mut text = String::with_capacity("-2024-03-01 12:00:30.0001".len());
    // Several times quicker than `format!`, which a curve of thousands of dates would feel.
    let mut push = |before: &str, number: u64, digits: u32| {
        text.push_str(before);
        text.extend((0..digits).rev().map(|place| char::from(b'0' + (number / 10u64.pow(place) % 10) as u8)));
    };
    push(if date.year() < 0 { "-" } else { "" }, date.year().unsigned_abs().into(), 4);
    push("-", date.month().into(), 2);
    push("-", date.day().into(), 2);
    let tenths = ((milliseconds - midnight(date)) * 10.0).round() as u64;
    if tenths > 0 {
        push(" ", tenths / 36_000_000, 2);
        push(":", tenths / 600_000 % 60, 2);
    }
    if !tenths.is_multiple_of(600_000) {
        push(":", tenths / 10_000 % 60, 2);
    }
    if !tenths.is_multiple_of(10_000) {
        push(".", tenths % 10_000, 4);
        text.truncate(text.trim_end_matches('0').len());
    }
    Some(text)
}

/// The moment `months` later, or earlier; NaN beyond the calendar. The last three days of a month stay its last three.
pub(crate) fn add_months(milliseconds: f64, months: i32) -> f64 {
    const END_OF_MONTH: Days = Days::new(3);
    let moved = || {
        let date = civil(milliseconds)?.date();
        let early = date.checked_add_days(END_OF_MONTH)?;
        let (first, count) = (early.with_day(1)?, Months::new(months.unsigned_abs()));
        let first = if months < 0 { first.checked_sub_months(count) } else { first.checked_add_months(count) }?;
        let moved = first.checked_add_days(Days::new(early.day0().into()))?.checked_sub_days(END_OF_MONTH)?;
        Some(milliseconds - midnight(date) + midnight(moved))
    };
    moved().unwrap_or(f64::NAN)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_dates_cut_short_anywhere() {
        assert_eq!(parse("2000"), Some(ORIGIN));
        assert_eq!(parse(" 00-1-2 "), Some(ORIGIN_SUNDAY));
        assert_eq!(parse("2000-01-01T01:02:03.5+05:30"), Some(ORIGIN + 3_723_500.0));
        assert_eq!(parse("-9999"), Some(*CALENDAR.start()));
        for wrong in ["", "200", "2001-02-29", "2000-01 12:00", "2000-01-01 24:00", "2000/01/01", "2000-01-01 1:5", "é"]
        {
            assert_eq!(parse(wrong), None, "{wrong}");
        }
    }

    #[test]
    fn writes_what_it_reads() {
        for text in ["2024-02-29", "0099-12-31 23:59", "-0044-03-15 00:00:01", "1969-07-20 20:17:40.0125"] {
            assert_eq!(to_text(parse(text).unwrap()).unwrap(), text);
        }
        assert_eq!(to_text(1e300), None);
    }

    #[test]
    fn month_ends_stay_month_ends() {
        let later = |text, months| to_text(add_months(parse(text).unwrap(), months)).unwrap();
        assert_eq!(later("2024-01-31 06:00", 1), "2024-02-29 06:00");
        assert_eq!(later("2024-01-15", -13), "2022-12-15");
        assert!(add_months(0.0, i32::MAX).is_nan());
    }
}
