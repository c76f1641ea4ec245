//! Finds a first or last period that the rows cover only in part.
//!
//! A table doesn't say how often it has a row, so the other periods do: a period is partial if it starts much later or
//! ends much earlier than they do, counted in the table's own unit. A filter or `as_of` may also show it.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDateTime, NaiveTime, TimeDelta};

use super::super::prelude::*;
use super::{PartialPeriods, Period, Periods};
use crate::data::query::{SPAN, Test, Value};

/// A period, and the first and the last of its rows.
#[derive(Debug, Clone, Copy)]
struct Covered {
    start: NaiveDateTime,
    /// The start of the next.
    end: NaiveDateTime,
    first: NaiveDateTime,
    last: NaiveDateTime,
}

/// How often the table may have a row.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Unit {
    Months,
    Weekdays,
    Fixed(TimeDelta),
}

/// The periods among `steps`, which has each row's, that are partial.
pub(super) fn partial_periods(periods: Periods<'_>, steps: &[Option<i64>], plot: &Plot<'_>) -> Result<Vec<i64>> {
    let (period, given) = (periods.period, periods.options.partial_periods);
    let covered = covered(period, steps, plot.all_rows()?);
    let ends = steps.iter().flatten().min().zip(steps.iter().flatten().max());
    let Some((&first, &last)) = ends else { return Ok(Vec::new()) };
    let as_of = plot.as_of().map(|day| end_of(day.and_time(NaiveTime::MIN)));
    let [starts_late, ends_early] = if covered.is_empty() {
        if given.is_some() && as_of.is_none() {
            let [first, last] = SPAN;
            let message = format!("the results lack `{first}` and `{last}`, so no period is known to be partial");
            plot.warn_at("partial_periods", message);
        }
        let is_cut =
            |as_of: NaiveDateTime| [as_of, as_of + TimeDelta::days(1)].map(|it| period.number(it)) == [last; 2];
        [false, as_of.is_some_and(is_cut)]
    } else {
        let [min, max] = bounds(periods.field, plot);
        // Rows after `as_of` show that the table goes on.
        let as_of = as_of.filter(|as_of| covered.iter().all(|it| it.last <= *as_of));
        judge(period, &covered, min, max.into_iter().chain(as_of).min())
    };
    let mut partial: Vec<i64> = starts_late.then_some(first).into_iter().chain(ends_early.then_some(last)).collect();
    partial.dedup();
    if given != Some(PartialPeriods::Mark) && given != Some(PartialPeriods::Drop) && !partial.is_empty() {
        let label = |step: &i64| period.start_at(*step).map(|start| period.label(start, &Locale::default()));
        let (names, what) = (partial.iter().filter_map(label).collect::<Vec<_>>().join(" and "), period.name());
        let (what, verb) = if partial.len() > 1 { (format!("{what}s"), "are") } else { (what.to_owned(), "is") };
        plot.warn(format!(
            "the rows cover only part of the {what} of {names}, which {verb} marked as partial; set `partial_periods` \
             (--partial-periods) to \"mark\", \"drop\" or \"keep\""
        ));
    }
    Ok(partial)
}

/// The periods in order; none if the results don't say what their rows cover.
fn covered(period: Period, steps: &[Option<i64>], rows: &Rows) -> Vec<Covered> {
    let mut all: BTreeMap<i64, Covered> = BTreeMap::new();
    for (row, step) in steps.iter().enumerate() {
        let [first, last] = SPAN.map(|name| moment(rows.find(name)?.get(row)?));
        let (Some(step), Some(first), Some(last)) = (*step, first, last) else { continue };
        let (Some(start), Some(end)) = (period.start_at(step), period.start_at(step + 1)) else { continue };
        let known = all.entry(step).or_insert(Covered { start, end, first, last });
        (known.first, known.last) = (known.first.min(first), known.last.max(last));
    }
    all.into_values().collect()
}

fn moment(value: &Value) -> Option<NaiveDateTime> {
    value.as_moment().map(|(day, time)| day.and_time(time.unwrap_or_default()))
}

/// The last second of a day.
fn end_of(midnight: NaiveDateTime) -> NaiveDateTime {
    midnight.checked_add_signed(TimeDelta::days(1) - TimeDelta::seconds(1)).unwrap_or(midnight)
}

/// The earliest and the latest moment that the filter lets through.
fn bounds(date: &Field, plot: &Plot<'_>) -> [Option<NaiveDateTime>; 2] {
    let mut bounds = [None; 2];
    for condition in plot.conditions().iter().filter(|it| it.field.name() == date.name()) {
        match &condition.test {
            Test::AtLeast(min) => bounds[0] = moment(min),
            Test::AtMost(max) if matches!(max.as_moment(), Some((_, None))) => bounds[1] = moment(max).map(end_of),
            Test::AtMost(max) => bounds[1] = moment(max),
            _ => {}
        }
    }
    bounds
}

/// Whether the first period starts late, and whether the last ends early. No row can lie beyond `min` and `max`.
fn judge(period: Period, all: &[Covered], min: Option<NaiveDateTime>, max: Option<NaiveDateTime>) -> [bool; 2] {
    let is_one_row = |it: &Covered| match period {
        Period::Day | Period::Hour => it.first == it.last,
        _ => it.first.date() == it.last.date(),
    };
    let (Some(first), Some(last)) = (all.first(), all.last()) else { return [false; 2] };
    if all.iter().all(is_one_row) {
        return [false; 2];
    }
    let unit = Unit::of(period, all);
    let before = |it: &Covered, moment: NaiveDateTime| unit.count(it.start, moment);
    let after = |it: &Covered, moment: NaiveDateTime| unit.count(moment, it.end - TimeDelta::seconds(1));
    let mut usual: Vec<i64> =
        all.windows(2).flat_map(|pair| [after(&pair[0], pair[0].last), before(&pair[1], pair[1].first)]).collect();
    usual.sort_unstable();
    // A holiday is no reason to call a month of working days partial.
    let slack = if unit == Unit::Weekdays && period != Period::Week { 1.0 } else { 0.0 };
    // Rows that keep to one day of the month or of the week are not sporadic.
    let is_regular = unit == Unit::Months || unit == Unit::Fixed(TimeDelta::weeks(1));
    let most = if is_regular { usual.last().map(|most| *most as f64) } else { tolerance(&usual) };
    let is_unusual = |lacking: i64| most.is_some_and(|most| lacking as f64 > most.max(slack));
    [
        is_unusual(before(first, first.first)) || min.is_some_and(|min| before(first, min) > 0),
        is_unusual(after(last, last.last)) || max.is_some_and(|max| after(last, max) > 0),
    ]
}

/// The most that a whole period may lack at one end, going by what the others lack, which is sorted. Sporadic rows
/// leave stretches of any length, so it is generous, and more so with few to go by; one long pause doesn't count.
fn tolerance(usual: &[i64]) -> Option<f64> {
    let (most, high) = (*usual.last()? as f64, usual[usual.len() * 4 / 5] as f64);
    Some(most.min(1.5 * (high + 1.0)) * (2.0 + 6.0 / usual.len() as f64))
}

impl Unit {
    fn of(period: Period, all: &[Covered]) -> Self {
        let days = || all.iter().flat_map(|it| [it.first.date(), it.last.date()]);
        let first = all[0].first.date();
        let ends_month = |day: chrono::NaiveDate| day.succ_opt().is_none_or(|next| next.day() == 1);
        match period {
            Period::Hour => Self::Fixed(TimeDelta::minutes(1)),
            Period::Day => Self::Fixed(TimeDelta::hours(1)),
            _ if days().all(|day| day.day() == first.day()) || days().all(ends_month) => Self::Months,
            _ if days().all(|day| day.weekday() == first.weekday()) => Self::Fixed(TimeDelta::weeks(1)),
            _ if days().all(|day| day.weekday().number_from_monday() <= 5) => Self::Weekdays,
            _ => Self::Fixed(TimeDelta::days(1)),
        }
    }

    /// The rows that a table in this unit could have in a stretch, one of whose ends is a row already.
    fn count(self, from: NaiveDateTime, to: NaiveDateTime) -> i64 {
        match self {
            Self::Months => Period::Month.count_between(from, to),
            Self::Fixed(length) => (to - from).num_seconds() / length.num_seconds(),
            Self::Weekdays if to < from => 0,
            Self::Weekdays => {
                let days = from.date().iter_days().take_while(|day| *day <= to.date());
                days.filter(|day| day.weekday().number_from_monday() <= 5).count() as i64 - 1
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use chrono::NaiveDate;

    use super::*;

    fn day(text: &str) -> NaiveDate {
        text.parse().unwrap()
    }

    /// For a table with a row on each day of a stretch that passes the test.
    fn partial(period: Period, from: &str, to: &str, has_row: impl Fn(&NaiveDate) -> bool) -> [bool; 2] {
        let days: Vec<_> = day(from).iter_days().take_while(|it| *it <= day(to)).filter(has_row).collect();
        let texts = || days.iter().map(ToString::to_string);
        let steps: Vec<_> = days.iter().map(|it| Some(period.number(it.and_time(NaiveTime::MIN)))).collect();
        judge(period, &covered(period, &steps, &Rows::new().with(SPAN[0], texts()).with(SPAN[1], texts())), None, None)
    }

    #[test]
    fn a_period_is_partial_by_the_tables_own_unit() {
        use Period::{Month, Quarter, Week, Year};
        assert_eq!(partial(Month, "2024-01-01", "2024-04-04", |_| true), [false, true]);
        assert_eq!(partial(Month, "2024-01-02", "2024-06-30", |_| true), [true, false]);
        assert_eq!(partial(Week, "2025-10-01", "2025-12-30", |_| true), [true, true]);
        // March 2024 ends with a weekend, and 24 June is its month's last Monday.
        let works = |it: &NaiveDate| it.weekday().number_from_monday() <= 5;
        assert_eq!(partial(Month, "2024-01-02", "2024-03-31", works), [false, false]);
        assert_eq!(partial(Week, "2024-01-01", "2024-03-28", works), [false, true]);
        let is_monday = |it: &NaiveDate| it.weekday().number_from_monday() == 1;
        assert_eq!(partial(Month, "2024-02-01", "2024-06-24", is_monday), [false, false]);
        assert_eq!(partial(Month, "2024-02-01", "2024-06-23", is_monday), [false, true]);
        assert_eq!(partial(Month, "2024-01-01", "2024-08-31", |it| it.day() == it.month() * 3), [false, false]);
        assert_eq!(partial(Quarter, "2024-01-01", "2024-08-31", |it| it.day() == 1), [false, true]);
        assert_eq!(
            partial(Year, "2025-01-01", "2026-09-30", |it| it.day() == 10 && it.month() % 3 == 1),
            [false, true]
        );
        assert_eq!(partial(Year, "2022-02-01", "2024-12-31", |it| it.succ_opt().unwrap().day() == 1), [true, false]);
    }

    #[test]
    fn sporadic_rows_make_no_partial_period_until_they_stop_early() {
        let sporadic = |it: &NaiveDate| it.ordinal() * it.ordinal() % 11 < 4;
        assert_eq!(partial(Period::Month, "2024-01-03", "2024-09-27", sporadic), [false, false]);
        assert_eq!(partial(Period::Month, "2024-01-03", "2024-09-09", sporadic), [false, true]);
    }
}
