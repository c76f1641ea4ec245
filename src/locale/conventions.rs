//! How one locale writes dates and numbers. English is a constant, so the default locale loads nothing.

use std::borrow::Cow;

use super::NameWidth;

pub(super) type Text = Cow<'static, str>;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Conventions {
    pub tag: Text,
    pub right_to_left: bool,
    pub decimal_separator: Text,
    pub group_separator: Text,
    pub months: Names<12>,
    pub months_in_date: Names<12>,
    pub weekdays: Names<7>,
    pub weekdays_in_date: Names<7>,
    pub day_periods: [Text; 2],
    pub day_month: Text,
    pub month_year: Text,
    pub day_month_year: Text,
    pub date: Text,
    pub time: Text,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Names<const N: usize> {
    pub long: [Text; N],
    pub short: [Text; N],
}

impl<const N: usize> Names<N> {
    /// Counts from 1.
    pub(super) fn get(&self, number: u32, width: NameWidth) -> &str {
        let names = match width {
            NameWidth::Long => &self.long,
            NameWidth::Short => &self.short,
        };
        number.checked_sub(1).and_then(|index| names.get(index as usize)).map_or("", |name| name)
    }
}

macro_rules! texts {
    ($($text:literal)*) => { [$(Cow::Borrowed($text)),*] };
}

const MONTHS: Names<12> = Names {
    long: texts!("January" "February" "March" "April" "May" "June" "July" "August" "September" "October" "November"
        "December"),
    short: texts!("Jan" "Feb" "Mar" "Apr" "May" "Jun" "Jul" "Aug" "Sep" "Oct" "Nov" "Dec"),
};

const WEEKDAYS: Names<7> = Names {
    long: texts!("Monday" "Tuesday" "Wednesday" "Thursday" "Friday" "Saturday" "Sunday"),
    short: texts!("Mon" "Tue" "Wed" "Thu" "Fri" "Sat" "Sun"),
};

/// English as Plotly writes it.
pub(super) static ENGLISH: Conventions = Conventions {
    tag: Cow::Borrowed("en"),
    right_to_left: false,
    decimal_separator: Cow::Borrowed("."),
    group_separator: Cow::Borrowed(","),
    months: MONTHS,
    months_in_date: MONTHS,
    weekdays: WEEKDAYS,
    weekdays_in_date: WEEKDAYS,
    day_periods: texts!("AM" "PM"),
    day_month: Cow::Borrowed("%b %-d"),
    month_year: Cow::Borrowed("%b %Y"),
    day_month_year: Cow::Borrowed("%b %-d, %Y"),
    date: Cow::Borrowed("%m/%d/%Y"),
    time: Cow::Borrowed("%H:%M:%S"),
};
