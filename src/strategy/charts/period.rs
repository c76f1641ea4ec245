//! The periods of a time axis: the date parts that make one, its start, and ticks that fall on periods.

use chrono::{Datelike, Months, NaiveDate, NaiveDateTime, TimeDelta, Timelike, Weekday};

use super::prelude::*;
use crate::data::query::{DatePart, Value};
use crate::locale::DatePattern;
use crate::locale::format::Formats;

/// Over more periods than this, Plotly's own ticks are at least a period apart.
const MOST_TICKED_PERIODS: i64 = 12;
/// Past this many steps, labels with a day or a quarter in them would touch.
const MOST_WIDE_LABELS: i64 = 7;
/// The years that Plotly's date axes take.
const YEARS: std::ops::RangeInclusive<i32> = 0..=9999;

choices! {
    /// The stretch of time that a point or a bar stands for.
    pub enum Period {
        /// A calendar year.
        Year = "year",
        /// Three months from January, April, July or October.
        Quarter = "quarter",
        /// A calendar month.
        Month = "month",
        /// An ISO week, from Monday.
        Week = "week",
        /// A day.
        Day = "day",
        /// An hour.
        Hour = "hour",
    }
}

#[derive(Debug, Clone, Copy)]
enum Length {
    Months(u32),
    Fixed(TimeDelta),
}

impl Period {
    /// The parts of a date that tell one period from another.
    pub(super) fn parts(self) -> &'static [DatePart] {
        use DatePart::{Day, Hour, IsoYear, Month, Quarter, Week, Year};
        match self {
            Self::Year => &[Year],
            Self::Quarter => &[Year, Quarter],
            Self::Month => &[Year, Month],
            Self::Week => &[IsoYear, Week],
            Self::Day => &[Year, Month, Day],
            Self::Hour => &[Year, Month, Day, Hour],
        }
    }

    pub(super) fn word(self) -> &'static str {
        match self {
            Self::Year => messages::YEAR,
            Self::Quarter => messages::QUARTER,
            Self::Month => messages::MONTH,
            Self::Week => messages::WEEK,
            Self::Day => messages::DAY,
            Self::Hour => messages::HOUR,
        }
    }

    /// When the period of each row starts, by the parts of the date `field`.
    pub(super) fn starts(self, field: &str, rows: &Rows) -> Result<Vec<Option<NaiveDateTime>>> {
        let parts = self.parts().iter().map(|part| rows.column(&part.of(field))).collect::<Result<Vec<_>>>()?;
        let start = |row: usize| {
            let numbers: Option<Vec<i64>> = parts.iter().map(|column| column.get(row)?.as_i64()).collect();
            numbers.map(|numbers| self.start(&numbers)).transpose()
        };
        (0..rows.len()).map(start).collect()
    }

    /// When the period with these values of its [`Period::parts`] starts.
    pub(super) fn start(self, parts: &[i64]) -> Result<NaiveDateTime> {
        let part =
            |index: usize, default: u32| parts.get(index).map_or(Some(default), |&part| u32::try_from(part).ok());
        let start = || {
            let year = i32::try_from(part(0, 0)?).ok().filter(|year| YEARS.contains(year))?;
            let day = match self {
                Self::Week => NaiveDate::from_isoywd_opt(year, part(1, 1)?, Weekday::Mon),
                Self::Quarter => NaiveDate::from_ymd_opt(year, part(1, 1)?.checked_mul(3)?.checked_sub(2)?, 1),
                _ => NaiveDate::from_ymd_opt(year, part(1, 1)?, part(2, 1)?),
            };
            day?.and_hms_opt(part(3, 0)?, 0, 0)
        };
        start().ok_or_else(|| {
            let named = self.parts().iter().zip(parts).map(|(part, number)| format!("{} {number}", part.suffix()));
            Error::data(format!("{} is not a date from the years 0 to 9999", named.collect::<Vec<_>>().join(", ")))
        })
    }

    /// A start as an ISO date, with a time only where it tells periods apart.
    pub(super) fn text(self, start: NaiveDateTime) -> String {
        if self == Self::Hour { Value::timestamp(start) } else { Value::date(start.date()) }.to_string()
    }

    /// The start of the period that holds `moment`.
    pub(super) fn start_of(self, moment: NaiveDateTime) -> NaiveDateTime {
        let day = moment.date();
        let first_day = match self.length() {
            Length::Months(months) => NaiveDate::from_ymd_opt(day.year(), day.month0() / months * months + 1, 1),
            Length::Fixed(_) if self == Self::Week => day.week(Weekday::Mon).checked_first_day(),
            Length::Fixed(_) => Some(day),
        };
        let hour = if self == Self::Hour { moment.hour() } else { 0 };
        first_day.and_then(|day| day.and_hms_opt(hour, 0, 0)).unwrap_or(moment)
    }

    /// The period at `start`, in plain text: "Q1 2025", "Mar 2025", or the first day of a week.
    pub(super) fn label(self, start: NaiveDateTime, locale: &Locale) -> String {
        let pattern = match self {
            Self::Year => return start.year().to_string(),
            Self::Quarter => {
                let (quarter, year) = (start.quarter().to_string(), start.year().to_string());
                return locale.format(messages::QUARTER_OF_YEAR, &[("quarter", &quarter), ("year", &year)]);
            }
            Self::Month => locale.date_pattern(DatePattern::MonthYear).to_string(),
            Self::Week | Self::Day => locale.date_pattern(DatePattern::DayMonthYear).to_string(),
            Self::Hour => format!("{} %H:%M", locale.date_pattern(DatePattern::DayMonthYear)),
        };
        Formats::new(locale, None).date(&pattern, start.and_utc().timestamp_millis() as f64)
    }

    /// The number of the period that holds `moment`. The next has the next number, and a year has its own.
    pub(super) fn number(self, moment: NaiveDateTime) -> i64 {
        // Day 1 is a Monday.
        let day = i64::from(moment.num_days_from_ce()) - 1;
        match self.length() {
            Length::Months(months) => {
                (i64::from(moment.year()) * 12 + i64::from(moment.month0())).div_euclid(months.into())
            }
            Length::Fixed(length) => (day * 24 + i64::from(moment.hour())).div_euclid(length.num_hours()),
        }
    }

    /// When the period of this [`Period::number`] starts.
    pub(super) fn start_at(self, number: i64) -> Option<NaiveDateTime> {
        match self.length() {
            Length::Months(months) => {
                let month = number.checked_mul(months.into())?;
                NaiveDate::from_ymd_opt(month.div_euclid(12).try_into().ok()?, month.rem_euclid(12) as u32 + 1, 1)?
                    .and_hms_opt(0, 0, 0)
            }
            Length::Fixed(length) => {
                let hour = number.checked_mul(length.num_hours())?;
                let day = NaiveDate::from_num_days_from_ce_opt((hour.div_euclid(24) + 1).try_into().ok()?)?;
                day.and_hms_opt(hour.rem_euclid(24) as u32, 0, 0)
            }
        }
    }

    fn length(self) -> Length {
        match self {
            Self::Year => Length::Months(12),
            Self::Quarter => Length::Months(3),
            Self::Month => Length::Months(1),
            Self::Week => Length::Fixed(TimeDelta::weeks(1)),
            Self::Day => Length::Fixed(TimeDelta::days(1)),
            Self::Hour => Length::Fixed(TimeDelta::hours(1)),
        }
    }

    /// The start of the period `count` periods after the one at `start`.
    pub(super) fn after(self, start: NaiveDateTime, count: i32) -> NaiveDateTime {
        let moved = match self.length() {
            Length::Months(months) if count < 0 => start.checked_sub_months(Months::new(months * count.unsigned_abs())),
            Length::Months(months) => start.checked_add_months(Months::new(months * count.unsigned_abs())),
            Length::Fixed(length) => start.checked_add_signed(length * count),
        };
        moved.filter(|moved| YEARS.contains(&moved.year())).unwrap_or(start)
    }

    pub(super) fn count_between(self, first: NaiveDateTime, last: NaiveDateTime) -> i64 {
        let month_number = |moment: NaiveDateTime| i64::from(moment.year()) * 12 + i64::from(moment.month());
        match self.length() {
            Length::Months(months) => (month_number(last) - month_number(first)) / i64::from(months),
            Length::Fixed(length) => (last - first).num_hours() / length.num_hours(),
        }
    }

    /// Keeps the ticks of a short axis on its periods: Plotly would put weeks between three months.
    pub(super) fn set_ticks(self, starts: &[NaiveDateTime], axis: &mut Axis, locale: &Locale) {
        let (Some(&first), Some(&last)) = (starts.first(), starts.last()) else { return };
        let count = self.count_between(first, last);
        if count == 0 {
            axis.range = Some([-1, 1].map(|step| self.text(self.after(first, step)).into()));
        }
        if count > MOST_TICKED_PERIODS {
            if self == Self::Quarter && count <= 4 * MOST_TICKED_PERIODS {
                (axis.marks.dtick, axis.labels.tickformat) = (Some("M12".into()), Some("%Y".to_owned()));
            }
            // Plotly's own would be on Sundays.
            if self == Self::Week && count <= 2 * MOST_TICKED_PERIODS + 2 {
                let weeks = TimeDelta::weeks((count + MOST_WIDE_LABELS - 1) / MOST_WIDE_LABELS);
                (axis.marks.tick0, axis.marks.dtick) =
                    (Some(self.text(first).into()), Some((weeks.num_milliseconds() as f64).into()));
            }
            return;
        }
        let stride = if count > MOST_WIDE_LABELS && !matches!(self, Self::Month | Self::Year) { 2 } else { 1 };
        if self == Self::Quarter {
            let ticks: Vec<NaiveDateTime> =
                (0..=count as i32).step_by(stride).map(|step| self.after(first, step)).collect();
            axis.marks.tickvals = Some(ticks.iter().map(|tick| self.text(*tick)).collect());
            axis.labels.ticktext = Some(ticks.iter().map(|tick| escape(&self.label(*tick, locale))).collect());
            return;
        }
        axis.marks.tick0 = Some(self.text(first).into());
        axis.marks.dtick = Some(match self.length() {
            Length::Months(months) => Datum::from(format!("M{months}")),
            Length::Fixed(length) => Datum::from(length.num_milliseconds() as f64 * stride as f64),
        });
        // After a line break, Plotly repeats only what has changed.
        axis.labels.tickformat = match self {
            Self::Year => Some("%Y".to_owned()),
            Self::Month => Some("%b\n%Y".to_owned()),
            _ => None,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_starts_where_the_calendar_says() {
        let start = |period: Period, parts: &[i64]| period.start(parts).map(|start| period.text(start));
        assert_eq!(start(Period::Year, &[2024]).unwrap(), "2024-01-01");
        assert_eq!(start(Period::Quarter, &[2024, 3]).unwrap(), "2024-07-01");
        assert_eq!(start(Period::Week, &[2025, 1]).unwrap(), "2024-12-30");
        assert_eq!(start(Period::Hour, &[2024, 2, 29, 23]).unwrap(), "2024-02-29 23:00:00");
        assert_eq!(
            start(Period::Month, &[2024, 13]).unwrap_err().message(),
            "year 2024, month 13 is not a date from the years 0 to 9999"
        );
        assert!(start(Period::Quarter, &[2024, 0]).is_err() && start(Period::Year, &[i64::MAX]).is_err());
    }
}
