//! d3's time formats, with Plotly's `%h` (half of the year) and `%3f` (so many digits of a second).

use chrono::{Datelike, NaiveDateTime, Timelike};

use super::calendar::{Calendar, Day};
use super::date::{SECOND, civil, to_text};
use super::digits::fixed;
use crate::locale::{DatePattern, Locale, NameWidth};

struct Moment<'a> {
    milliseconds: f64,
    civil: NaiveDateTime,
    locale: &'a Locale,
    /// Its day in another calendar than the Gregorian.
    other: Option<(Calendar, Day)>,
}

pub(super) fn write(pattern: &str, milliseconds: f64, locale: &Locale, calendar: Calendar) -> String {
    let other = (calendar != Calendar::Gregorian).then(|| Some((calendar, calendar.day(milliseconds)?)));
    if matches!(other, Some(None)) {
        // Beyond the years of its calendar, a date is Gregorian and says so.
        return to_text(milliseconds).map(|text| format!("G{text}")).unwrap_or_default();
    }
    let moment = |civil| Moment { milliseconds, civil, locale, other: other.flatten() };
    civil(milliseconds).map(|civil| moment(civil).write(pattern)).unwrap_or_default()
}

impl Moment<'_> {
    fn write(&self, pattern: &str) -> String {
        // Some languages inflect a name that stands beside a day's number.
        let has_day = ["%d", "%-d", "%e", "%-e", "%_d"].iter().any(|day| pattern.contains(day));
        let mut text = String::with_capacity(pattern.len() + 8);
        let mut characters = pattern.chars().peekable();
        while let Some(character) = characters.next() {
            if character != '%' {
                text.push(character);
                continue;
            }
            let modifier = characters.next_if(|next| matches!(next, '-' | '_' | '0'..='9'));
            let Some(code) = characters.next() else { break };
            if let Some((number, width)) = self.in_other_calendar(code).or_else(|| self.number(code)) {
                text += &match modifier {
                    Some('-') => number.to_string(),
                    Some('_') => format!("{number:width$}"),
                    None if code == 'e' => format!("{number:width$}"),
                    _ => format!("{number:0width$}"),
                };
                if code == 'm' && self.other.is_some_and(|(_, day)| day.month.is_leap) {
                    text.push('i');
                }
            } else if code == 'f' {
                text += &self.fraction(modifier.and_then(|digit| digit.to_digit(10)).filter(|count| *count > 0));
            } else {
                text += &self.words(code, has_day);
            }
        }
        text
    }

    /// Like [`Self::number`], for the fields that depend on the calendar.
    fn in_other_calendar(&self, code: char) -> Option<(i64, usize)> {
        let (calendar, day) = self.other?;
        Some(match code {
            'Y' => (day.year, 1),
            'y' => (day.year % 100, 2),
            'h' => (2 * day.months_before / day.month_count + 1, 1),
            'q' => (4 * day.months_before / day.month_count + 1, 1),
            'm' => (day.month.number, 2),
            'j' => (day.of_year + 1, 3),
            'd' => (day.of_month + calendar.first_number(), 2),
            'e' => (day.of_month + calendar.first_number(), 1),
            _ => return None,
        })
    }

    /// A numeric field and its usual width.
    fn number(&self, code: char) -> Option<(i64, usize)> {
        let at = self.civil;
        let from_sunday = at.weekday().num_days_from_sunday();
        let week = |days_into_week: u32| (at.ordinal0() + 7 - days_into_week) / 7;
        Some(match code {
            'Y' => ((at.year() % 10_000).into(), 4),
            'y' => ((at.year() % 100).into(), 2),
            'G' => ((at.iso_week().year() % 10_000).into(), 4),
            'g' => ((at.iso_week().year() % 100).into(), 2),
            'h' => ((at.month0() / 6 + 1).into(), 1),
            'q' => ((at.month0() / 3 + 1).into(), 1),
            'm' => (at.month().into(), 2),
            'U' => (week(from_sunday).into(), 2),
            'W' => (week(at.weekday().num_days_from_monday()).into(), 2),
            'V' => (at.iso_week().week().into(), 2),
            'j' => (at.ordinal().into(), 3),
            'd' | 'e' => (at.day().into(), 2),
            'u' => (at.weekday().number_from_monday().into(), 1),
            'w' => (from_sunday.into(), 1),
            'H' => (at.hour().into(), 2),
            'I' => (at.hour12().1.into(), 2),
            'M' => (at.minute().into(), 2),
            'S' => (at.second().into(), 2),
            'L' => ((at.nanosecond() / 1_000_000).into(), 3),
            'Q' => (at.and_utc().timestamp_millis(), 1),
            's' => (at.and_utc().timestamp(), 1),
            _ => return None,
        })
    }

    /// The digits after a second's point, without the zeros that end them.
    fn fraction(&self, count: Option<u32>) -> String {
        let decimals = fixed((self.milliseconds / SECOND).rem_euclid(1.0), count.unwrap_or(6).min(6) as usize);
        let digits = decimals.get(2..).unwrap_or_default().trim_end_matches('0');
        if digits.is_empty() { "0" } else { digits }.to_owned()
    }

    fn words(&self, code: char, has_day: bool) -> String {
        let month = self.other.map_or(self.civil.month(), |(_, day)| day.month.number as u32);
        let (locale, month, weekday) = (self.locale, month, self.civil.weekday().number_from_monday());
        let width = if code.is_uppercase() { NameWidth::Long } else { NameWidth::Short };
        if let (Some((calendar, day)), 'b' | 'B') = (self.other, code)
            && let Some(name) = calendar.month_name(day.month, width)
        {
            return name;
        }
        match code {
            'b' | 'B' if has_day => locale.month_in_date(month, width).to_owned(),
            'b' | 'B' => locale.month(month, width).to_owned(),
            'a' | 'A' if has_day => locale.weekday_in_date(weekday, width).to_owned(),
            'a' | 'A' => locale.weekday(weekday, width).to_owned(),
            'p' => locale.day_period(self.civil.hour12().0).to_owned(),
            'x' => self.write(locale.date_pattern(DatePattern::Date)),
            'X' => self.write(locale.date_pattern(DatePattern::Time)),
            'c' => self.write("%a %b %e %X %Y"),
            'Z' => "+0000".to_owned(),
            other => other.to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::locale::format::{Formats, date};

    #[test]
    fn writes_what_plotly_writes() {
        let moment = date::parse("2016-10-03 09:15:23.456").unwrap();
        let cases = [
            ("%H~%M~%S.%2f", "09~15~23.46"),
            ("%a %-d %B %y, %-I%p", "Mon 3 October 16, 9AM"),
            ("H%h Q%q W%U/%W/%V day %j", "H2 Q4 W40/40/40 day 277"),
            ("%c", "Mon Oct  3 09:15:23 2016"),
            ("%x %L 100%% %", "10/03/2016 456 100% "),
        ];
        for (pattern, expected) in cases {
            assert_eq!(Formats::default().date(pattern, moment), expected);
        }
    }
}
