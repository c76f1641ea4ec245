//! When each calendar's years start, and how long their months are. Days are counted from 1970-01-01.

use std::sync::LazyLock;

use chrono::NaiveDate;

use super::{Calendar, Month};
use crate::locale::format::date::{self, DAY};

/// No calendar's year is further from zero while its dates have four digits in the Gregorian.
const FURTHEST_YEAR: i64 = 20_000;

/// The years of a calendar that follows no simple rule; `assets/calendars` has the format.
struct Table {
    first_year: i64,
    /// The first day of each, and of the one after the last.
    starts: Vec<i64>,
    lines: Vec<&'static str>,
}

static CHINESE: LazyLock<Table> =
    LazyLock::new(|| Table::new(include_str!("../../../../assets/calendars/chinese.txt")));
static NEPALI: LazyLock<Table> = LazyLock::new(|| Table::new(include_str!("../../../../assets/calendars/nepali.txt")));
static UMM_AL_QURA: LazyLock<Table> =
    LazyLock::new(|| Table::new(include_str!("../../../../assets/calendars/ummalqura.txt")));

impl Table {
    fn new(text: &'static str) -> Self {
        let mut words = text.split_whitespace();
        let first_year = words.next().and_then(|year| year.parse().ok()).unwrap_or_default();
        let mut day = (words.next().and_then(date::parse).unwrap_or_default() / DAY) as i64;
        let (lines, mut starts): (Vec<_>, _) = (words.collect(), vec![day]);
        for line in &lines {
            day += Self::lengths(line).sum::<i64>();
            starts.push(day);
        }
        Self { first_year, starts, lines }
    }

    fn lengths(line: &str) -> impl Iterator<Item = i64> {
        line.chars().filter_map(|digit| digit.to_digit(10)).map(|last| 28 + (i64::from(last) + 2) % 10)
    }

    fn first_day(&self, year: i64) -> Option<i64> {
        self.starts.get(usize::try_from(year - self.first_year).ok()?).copied()
    }

    fn line(&self, year: i64) -> Option<&'static str> {
        self.lines.get(usize::try_from(year - self.first_year).ok()?).copied()
    }
}

fn gregorian(year: i64, month: u32, day: u32) -> Option<i64> {
    Some((NaiveDate::from_ymd_opt(year as i32, month, day)? - NaiveDate::default()).num_days())
}

/// The Hebrew year starts on the day of its first new moon, which is put off to keep feasts from certain weekdays, and
/// years from impossible lengths.
fn hebrew_new_year(year: i64) -> i64 {
    const PARTS_A_DAY: i64 = 25_920;
    let unadjusted = |year: i64| {
        let months = (235 * year - 234).div_euclid(19);
        let day = 29 * months + (12_084 + 13_753 * months).div_euclid(PARTS_A_DAY);
        day + i64::from((3 * (day + 1)).rem_euclid(7) < 3)
    };
    let [before, own, after] = [year - 1, year, year + 1].map(unadjusted);
    own + if after - own == 356 { 2 } else { i64::from(own - before == 382) } - 2_092_590
}

impl Calendar {
    fn table(self) -> Option<&'static Table> {
        match self {
            Self::Chinese => Some(&CHINESE),
            Self::Nepali => Some(&NEPALI),
            Self::UmmAlQura => Some(&UMM_AL_QURA),
            _ => None,
        }
    }

    /// Beyond their tables, the Nepali and the Umm al-Qura calendars go on by a rule, and the Chinese one ends.
    pub(super) fn first_day(self, year: i64) -> Option<i64> {
        let past = Some(year - 1).filter(|past| past.abs() < FURTHEST_YEAR)?;
        if let Some(day) = self.table().and_then(|table| table.first_day(year)) {
            return Some(day);
        }
        Some(match self {
            Self::Chinese => return None,
            Self::Coptic => 365 * past + year.div_euclid(4) - 615_558,
            Self::Discworld => 400 * past - 719_162,
            Self::Ethiopian => 365 * past + year.div_euclid(4) - 716_367,
            Self::Gregorian => gregorian(year, 1, 1)?,
            Self::Hebrew => hebrew_new_year(year),
            Self::Islamic | Self::UmmAlQura => 354 * past + (3 + 11 * year).div_euclid(30) - 492_148,
            Self::Jalali | Self::Persian => 365 * past + (21 + 8 * year).div_euclid(33) - 492_268,
            Self::Julian => 365 * past + past.div_euclid(4) - 719_164,
            Self::Mayan => 360 * year - 1_856_305,
            Self::Nanakshahi => gregorian(year + 1468, 3, 14)?,
            Self::Nepali => gregorian(year - 57, 1, 1)? + 103,
            Self::Taiwan => gregorian(year + 1911, 1, 1)?,
            Self::Thai => gregorian(year - 543, 1, 1)?,
        })
    }

    /// The lengths of all but the last month of a year of so many `days`.
    fn usual_lengths(self, days: i64) -> Vec<i64> {
        match self {
            Self::Coptic | Self::Ethiopian => vec![30; 12],
            Self::Discworld => [vec![16], vec![32; 11]].concat(),
            Self::Hebrew => {
                let autumn = [30, 29 + i64::from(days % 10 == 5), 30 - i64::from(days % 10 == 3), 29, 30];
                [&autumn[..], if days > 365 { &[30, 29] } else { &[29] }, &[30, 29, 30, 29, 30]].concat()
            }
            Self::Chinese | Self::Islamic | Self::UmmAlQura => vec![30, 29, 30, 29, 30, 29, 30, 29, 30, 29, 30],
            Self::Jalali | Self::Persian => vec![31, 31, 31, 31, 31, 31, 30, 30, 30, 30, 30],
            Self::Mayan => vec![20; 17],
            Self::Nanakshahi => vec![31, 31, 31, 31, 31, 30, 30, 30, 30, 30, 30],
            Self::Nepali => vec![31, 31, 32, 32, 31, 30, 30, days - 336, 30, 29, 30],
            Self::Gregorian | Self::Julian | Self::Taiwan | Self::Thai => {
                vec![31, days - 337, 31, 30, 31, 30, 31, 31, 30, 31, 30]
            }
        }
    }

    /// The months of a year, as they follow each other.
    pub(super) fn months(self, year: i64) -> Option<Vec<Month>> {
        let mut first_day = self.first_day(year)?;
        let days = self.first_day(year + 1)? - first_day;
        let line = self.table().and_then(|table| table.line(year));
        let mut lengths = line.map_or_else(|| self.usual_lengths(days), |line| Table::lengths(line).collect());
        lengths.extend(Some(days - lengths.iter().sum::<i64>()).filter(|rest| *rest > 0));
        let (count, leap) = (lengths.len() as i64, line.and_then(|line| line.find('i')).map(|after| after as i64 - 1));
        let month = |(index, length): (i64, i64)| {
            let number = match self {
                // Its year starts with the seventh month.
                Self::Hebrew => (index + 6) % count + 1,
                _ => index + self.first_number() - i64::from(leap.is_some_and(|leap| index >= leap)),
            };
            first_day += length;
            Month { number, is_leap: leap == Some(index), first_day: first_day - length, length }
        };
        Some((0..).zip(lengths).map(month).collect())
    }
}
