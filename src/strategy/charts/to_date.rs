//! How far into its period a table reaches, and the same part of an earlier period.

use std::collections::BTreeSet;

use chrono::{Datelike, Months, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};

use super::period::Period;
use super::prelude::*;
use super::readout::Calendar;
use crate::data::query::{SPAN, Value};
use crate::locale::DatePattern;
use crate::locale::format::Formats;

/// A period, or its first part.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Stretch {
    pub period: Period,
    pub start: NaiveDateTime,
    /// The first moment that it doesn't hold.
    pub end: NaiveDateTime,
}

pub(super) fn midnight(day: NaiveDate) -> NaiveDateTime {
    day.and_time(NaiveTime::MIN)
}

/// What an unfinished period is made of, if it can be unfinished.
pub(super) fn steps(calendar: Calendar<'_>) -> Option<Calendar<'_>> {
    let period = match calendar.period {
        _ if calendar.holds_years() => None,
        Period::Hour => None,
        Period::Day => (calendar.field.kind() == FieldType::Timestamp).then_some(Period::Hour),
        _ => Some(Period::Day),
    };
    Some(Calendar { period: period?, ..calendar })
}

/// The different days or hours on which the groups of a query with a span start and end. Results that are handed in
/// may not tell.
pub(super) fn span_ends(rows: &Rows, step: Period) -> Vec<NaiveDateTime> {
    let ends = SPAN.iter().filter_map(|name| rows.find(name)).flatten().filter_map(Value::as_moment);
    let ends = ends.map(|(day, time)| step.start_of(day.and_time(time.unwrap_or_default())));
    ends.collect::<BTreeSet<_>>().into_iter().collect()
}

/// The period that each row of a table stands for, by its different days or hours: a table whose rows are all on the
/// first of a month, or all on the last, has a row a month.
pub(super) fn grain(moments: &[NaiveDateTime], step: Period) -> Period {
    let all_at_edge = |period: Period| {
        let is_first = |moment: &NaiveDateTime| period.start_of(*moment) == *moment;
        moments.iter().all(is_first) || moments.iter().all(|moment| is_first(&step.after(*moment, 1)))
    };
    let all_alike =
        |part: fn(&NaiveDateTime) -> u32| moments.len() > 2 && moments.iter().all(|it| part(it) == part(&moments[0]));
    match step {
        _ if moments.len() < 2 => step,
        Period::Hour if all_at_edge(Period::Day) || all_alike(NaiveDateTime::hour) => Period::Day,
        Period::Hour => step,
        _ if all_at_edge(Period::Year) => Period::Year,
        _ if all_at_edge(Period::Quarter) => Period::Quarter,
        _ if all_at_edge(Period::Month) || all_alike(NaiveDateTime::day) => Period::Month,
        _ if all_at_edge(Period::Week) || all_alike(|it| it.weekday().number_from_monday()) => Period::Week,
        _ => step,
    }
}

impl Stretch {
    /// The whole period that holds `moment`.
    pub(super) fn whole(period: Period, moment: NaiveDateTime) -> Self {
        let start = period.start_of(moment);
        Self { period, start, end: period.after(start, 1) }
    }

    /// The period that holds `day`, up to the end of that day.
    pub(super) fn up_to(period: Period, day: NaiveDate) -> Self {
        let end = Period::Day.after(midnight(day), 1);
        Self::whole(period, end - TimeDelta::hours(1)).until(end)
    }

    pub(super) fn until(self, end: NaiveDateTime) -> Self {
        Self { end: end.min(self.end), ..self }
    }

    /// As far as a table reaches that has rows at these `moments`, each of the length `grain`.
    pub(super) fn reached(self, moments: &[NaiveDateTime], grain: Period) -> Self {
        let latest = moments.iter().filter(|moment| self.holds(**moment)).max();
        latest.map_or(self, |latest| self.until(Self::whole(grain, *latest).end))
    }

    /// All of the period, if one row of the length `grain` stands for that.
    pub(super) fn at_least(self, grain: Period) -> Self {
        if Self::whole(grain, self.start).end >= self.to_whole().end { self.to_whole() } else { self }
    }

    pub(super) fn is_whole(self) -> bool {
        self.end >= self.period.after(self.start, 1)
    }

    pub(super) fn to_whole(self) -> Self {
        Self::whole(self.period, self.start)
    }

    pub(super) fn holds(self, moment: NaiveDateTime) -> bool {
        (self.start..self.end).contains(&moment)
    }

    pub(super) fn days(self) -> [NaiveDate; 2] {
        [self.start.date(), (self.end - TimeDelta::seconds(1)).date().max(self.start.date())]
    }

    /// The same part of the period before.
    pub(super) fn previous(self) -> Option<Self> {
        self.moved_to(self.period.after(self.start, -1))
    }

    /// The same part of the period a year before. For a week, that is the one of the same number.
    pub(super) fn year_ago(self) -> Option<Self> {
        let start = match self.period {
            Period::Week => {
                let week = self.start.iso_week();
                let monday = |number| NaiveDate::from_isoywd_opt(week.year() - 1, number, self.start.weekday());
                midnight(monday(week.week()).or_else(|| monday(week.week() - 1))?)
            }
            _ => self.start.checked_sub_months(Months::new(12))?,
        };
        self.moved_to(start)
    }

    /// Months count by their dates, and the last day of one answers to the last day of another.
    fn moved_to(self, start: NaiveDateTime) -> Option<Self> {
        let whole = Some(Self::whole(self.period, start)).filter(|_| start < self.start && start.year() >= 0)?;
        if self.is_whole() {
            return Some(whole);
        }
        let months = Months::new(u32::try_from(Period::Month.count_between(start, self.start)).ok()?);
        Some(whole.until(match self.period {
            Period::Week | Period::Day | Period::Hour => start + (self.end - self.start),
            _ if self.end.day() == 1 => self.end.checked_sub_months(months)?,
            _ => midnight(self.days()[1].checked_sub_months(months)?.succ_opt()?),
        }))
    }

    /// "Nov 2025", or "Nov 1–14, 2025". Days go without their year if it is that of `beside`.
    pub(super) fn label(self, beside: Option<Self>, locale: &Locale) -> String {
        let formats = Formats::new(locale, None);
        let write = |pattern: &str, at: NaiveDateTime| formats.date(pattern, at.and_utc().timestamp_millis() as f64);
        let span = |first: String, last: String| locale.format(messages::SPAN, &[("first", &first), ("last", &last)]);
        let [first, last] = self.days().map(midnight);
        let needs_year = first.year() != last.year() || beside.is_none_or(|other| other.start.year() != last.year());
        let [short, long] = [DatePattern::DayMonth, DatePattern::DayMonthYear].map(|it| locale.date_pattern(it));
        let day = if needs_year { long } else { short };
        match self.period {
            Period::Hour => write(&format!("{day} %H:%M"), self.start),
            Period::Day if !self.is_whole() => write(&format!("{day} 00:00–%H:%M"), self.end),
            Period::Year | Period::Quarter | Period::Month if self.is_whole() => self.period.label(self.start, locale),
            Period::Year | Period::Quarter if self.end.day() == 1 => {
                let month = write(locale.date_pattern(DatePattern::MonthYear), last);
                if first.month() == last.month() { month } else { span(write("%b", first), month) }
            }
            _ if first == last => write(day, last),
            _ if first.month() == last.month() && day.contains("%-d") => {
                // German writes a full stop after each day.
                let stop = if day.contains("%-d. ") { "." } else { "" };
                write(&day.replacen("%-d", &format!("{}{stop}–%-d", first.day()), 1), last)
            }
            // Where the year comes first, the first date has it.
            _ if first.year() == last.year() && day.starts_with("%Y") => span(write(day, first), write(short, last)),
            _ => span(write(if first.year() == last.year() { short } else { long }, first), write(day, last)),
        }
    }

    /// As an ISO 8601 interval, for CSV.
    pub(super) fn text(self) -> String {
        match self.days() {
            _ if self.end.hour() != 0 || self.start.hour() != 0 => {
                format!("{}/{}", Period::Hour.text(self.start), Period::Hour.text(self.end)).replace(' ', "T")
            }
            [first, last] => format!("{first}/{last}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn day(text: &str) -> NaiveDate {
        text.parse().unwrap()
    }

    #[test]
    fn an_unfinished_period_answers_to_the_same_part_of_an_earlier_one() {
        for (period, as_of, previous, year_ago) in [
            (Period::Month, "2025-11-14", "2025-10-01/2025-10-14", "2024-11-01/2024-11-14"),
            (Period::Month, "2025-03-30", "2025-02-01/2025-02-28", "2024-03-01/2024-03-30"),
            (Period::Month, "2025-02-28", "2025-01-01/2025-01-31", "2024-02-01/2024-02-29"),
            (Period::Quarter, "2025-04-30", "2025-01-01/2025-01-31", "2024-04-01/2024-04-30"),
            (Period::Year, "2024-02-29", "2023-01-01/2023-02-28", "2023-01-01/2023-02-28"),
            (Period::Week, "2020-12-30", "2020-12-21/2020-12-23", "2019-12-23/2019-12-25"),
            (Period::Day, "2024-02-29", "2024-02-28/2024-02-28", "2023-02-28/2023-02-28"),
        ] {
            let now = Stretch::up_to(period, day(as_of));
            assert_eq!([now.previous(), now.year_ago()].map(|it| it.unwrap().text()), [previous, year_ago], "{as_of}");
        }
    }

    #[test]
    fn a_stretch_is_named_as_briefly_as_it_can_be() {
        let label = |period, as_of, tag| Stretch::up_to(period, day(as_of)).label(None, &Locale::new(tag).unwrap());
        assert_eq!(label(Period::Month, "2025-11-14", "en"), "Nov 1–14, 2025");
        assert_eq!(label(Period::Month, "2025-11-14", "de"), "1.–14. Nov. 2025");
        assert_eq!(label(Period::Year, "2025-06-30", "en"), "Jan – Jun 2025");
        assert_eq!(label(Period::Week, "2025-01-02", "en"), "Dec 30, 2024 – Jan 2, 2025");
    }
}
