//! Calendars other than the Gregorian: their dates to and from milliseconds since 1970, and steps of their months.

mod names;
#[cfg(test)]
mod tests;
mod years;

use chrono::Datelike;

use super::date::{self, DAY, MONTH, WEEK};

/// The days from one new moon to the next.
const LUNATION: f64 = 29.530_588;

macro_rules! calendars {
    ($($variant:ident = $name:literal),* $(,)?) => {
        /// The calendar that dates are written in.
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Calendar {
            /// `"gregorian"`
            #[default]
            Gregorian,
            $(#[doc = concat!("`\"", $name, "\"`")] $variant),*
        }

        impl Calendar {
            /// With Plotly's names.
            pub(crate) const ALL: &[(Self, &str)] = &[(Self::Gregorian, "gregorian"), $((Self::$variant, $name)),*];
        }
    };
}

calendars! {
    Chinese = "chinese", Coptic = "coptic", Discworld = "discworld", Ethiopian = "ethiopian", Hebrew = "hebrew",
    Islamic = "islamic", Jalali = "jalali", Julian = "julian", Mayan = "mayan", Nanakshahi = "nanakshahi",
    Nepali = "nepali", Persian = "persian", Taiwan = "taiwan", Thai = "thai", UmmAlQura = "ummalqura",
}

/// A month of some year. Days are counted from 1970-01-01.
#[derive(Debug, Clone, Copy)]
pub(super) struct Month {
    pub number: i64,
    /// A Chinese leap month repeats the number of the one before it.
    pub is_leap: bool,
    first_day: i64,
    length: i64,
}

/// A day in a calendar. Its counts start at zero.
#[derive(Debug, Clone, Copy)]
pub(super) struct Day {
    pub year: i64,
    pub month: Month,
    /// The months of its year before its own, and in all.
    pub months_before: i64,
    pub month_count: i64,
    pub of_month: i64,
    pub of_year: i64,
}

impl Calendar {
    pub(crate) fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }

    /// Reads a date as [`date::parse`] does, but in this calendar. A whole date after a `G` is Gregorian in any.
    pub(crate) fn parse(self, text: &str) -> Option<f64> {
        match text.strip_prefix('G') {
            Some(rest) if rest.len() >= "2000-01-01".len() => date::parse(rest),
            _ if self == Self::Gregorian => date::parse(text),
            _ => self.parse_own(text.trim()),
        }
    }

    fn parse_own(self, text: &str) -> Option<f64> {
        let (day, time) = text.split_once([' ', 'T', 't']).map_or((text, None), |(day, time)| (day, Some(time)));
        let (sign, day) = day.strip_prefix('-').map_or((1, day), |day| (-1, day));
        let mut fields = day.split('-');
        let year = sign * i64::from(date::number(fields.next()?, 4..=4)?);
        let (month, day) = (fields.next().unwrap_or("1"), fields.next());
        if fields.next().is_some() || (time.is_some() && day.is_none()) {
            return None;
        }
        let number = i64::from(date::number(month.strip_suffix('i').unwrap_or(month), 1..=2)?);
        let month =
            self.months(year)?.into_iter().find(|it| (it.number, it.is_leap) == (number, month.ends_with('i')))?;
        let day = i64::from(date::number(day.unwrap_or("1"), 1..=2)?) - self.first_number();
        let time = time.map_or(Some(0.0), date::time_of_day)?;
        (0..month.length).contains(&day).then(|| (month.first_day + day) as f64 * DAY + time)
    }

    /// The number of a year's first month, and of a month's first day.
    pub(super) fn first_number(self) -> i64 {
        i64::from(self != Self::Mayan)
    }

    /// The day that a moment falls on. `None` beyond the years that it has.
    pub(super) fn day(self, milliseconds: f64) -> Option<Day> {
        let day = Some(milliseconds).filter(|it| date::CALENDAR.contains(it)).map(|it| ((it + 0.05) / DAY).floor())?;
        let known = self.origin_year();
        let guess = known + ((day - self.first_day(known)? as f64) / self.mean_year()).floor() as i64;
        let day = day as i64;
        [guess, guess - 1, guess + 1].into_iter().find_map(|year| {
            let months = self.months(year)?;
            let index = months.iter().position(|it| (it.first_day..it.first_day + it.length).contains(&day))?;
            let (month, months_before, month_count) = (months[index], index as i64, months.len() as i64);
            let (of_month, of_year) = (day - month.first_day, day - months[0].first_day);
            Some(Day { year, month, months_before, month_count, of_month, of_year })
        })
    }

    /// Itself, or the Gregorian one if it lacks the years at the ends of a range.
    pub(crate) fn over(self, range: [f64; 2]) -> Self {
        if self == Self::Gregorian || range.iter().all(|end| self.day(*end).is_some()) { self } else { Self::Gregorian }
    }

    /// Whether a moment's day is the first of a month, and whether that month has the number 1.
    pub(crate) fn starts(self, milliseconds: f64) -> (bool, bool) {
        if self == Self::Gregorian {
            return date::civil(milliseconds).map_or((false, false), |day| (day.day() == 1, day.ordinal() == 1));
        }
        let day = self.day(milliseconds).filter(|day| day.of_month == 1 - self.first_number());
        (day.is_some(), day.is_some_and(|day| day.month.number == 1 && !day.month.is_leap))
    }

    /// The year from which Plotly counts ticks, bins and periods.
    fn origin_year(self) -> i64 {
        match self {
            Self::Hebrew | Self::Mayan => 5000,
            Self::Islamic | Self::Jalali | Self::Nanakshahi | Self::Persian | Self::Taiwan => 1000,
            Self::UmmAlQura => 1400,
            _ => 2000,
        }
    }

    /// Day 1 of month 1 of that year.
    pub(crate) fn origin(self) -> f64 {
        if self == Self::Gregorian {
            return date::ORIGIN;
        }
        self.parse_own(&self.origin_year().to_string()).unwrap_or(date::ORIGIN)
    }

    /// The Sunday from which weeks are counted.
    pub(crate) fn origin_sunday(self) -> f64 {
        match self {
            // Their weeks are not of seven days.
            Self::Mayan => self.origin(),
            Self::Discworld => self.origin() + 2.0 * DAY,
            _ => self.origin() + (date::ORIGIN_SUNDAY - self.origin()).rem_euclid(WEEK),
        }
    }

    /// In days.
    fn mean_year(self) -> f64 {
        match self {
            Self::Islamic | Self::UmmAlQura => 10_631.0 / 30.0,
            Self::Discworld => 400.0,
            Self::Mayan => 360.0,
            Self::Coptic | Self::Ethiopian | Self::Julian => 365.25,
            Self::Hebrew => 365.2468,
            _ => 365.2425,
        }
    }

    /// `None` where some years have a leap month.
    fn months_a_year(self) -> Option<i64> {
        match self {
            Self::Chinese | Self::Hebrew => None,
            Self::Coptic | Self::Discworld | Self::Ethiopian => Some(13),
            Self::Mayan => Some(18),
            _ => Some(12),
        }
    }

    /// The milliseconds of a step of `months`, on average. Twelve stand for a year, however many it has.
    pub(crate) fn mean_step(self, months: f64) -> f64 {
        match self.months_a_year() {
            _ if self == Self::Gregorian => months * MONTH,
            _ if months % 12.0 == 0.0 => months / 12.0 * self.mean_year() * DAY,
            Some(count) => months / count as f64 * self.mean_year() * DAY,
            None => months * LUNATION * DAY,
        }
    }

    /// The moment `count` steps of `months` later, or earlier; NaN beyond its years. A day that a month lacks is its last.
    pub(crate) fn after(self, milliseconds: f64, months: f64, count: f64) -> f64 {
        let all = (months * count) as i32;
        if self == Self::Gregorian {
            return date::add_months(milliseconds, all);
        }
        let moved = || {
            let (from, all) = (self.day(milliseconds)?, i64::from(all));
            let month = match self.months_a_year() {
                _ if months % 12.0 == 0.0 => {
                    let year = self.months(from.year + all / 12)?;
                    let numbered = |number| year.iter().find(|month| month.number == number).copied();
                    numbered(from.month.number).or_else(|| numbered(from.month.number - 1))?
                }
                Some(count) => {
                    let index = from.months_before + all;
                    *self.months(from.year + index.div_euclid(count))?.get(index.rem_euclid(count) as usize)?
                }
                None => self.day((from.month.first_day as f64 + (all as f64 + 0.5) * LUNATION) * DAY)?.month,
            };
            let days = month.first_day + from.of_month.min(month.length - 1) - from.month.first_day - from.of_month;
            Some(milliseconds + days as f64 * DAY)
        };
        moved().filter(|_| count.is_finite()).unwrap_or(f64::NAN)
    }
}
