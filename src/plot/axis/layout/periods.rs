//! Date labels that stand in the middle of the period that they name.

use crate::locale::format::date::{DAY, HOUR, MONTH, WEEK, YEAR};
use crate::plot::axis::resolve::Breaks;

const QUARTER: f64 = 3.0 * MONTH;

/// The period that a date format names: that of its finest field. `None` when that is shorter than an hour.
pub(super) fn named_by(format: &str) -> Option<f64> {
    let has = |codes: &str| format.split('%').skip(1).any(|field| field.starts_with(|code| codes.contains(code)));
    let fields = [
        ("HI", HOUR),
        ("p", DAY / 2.0),
        ("Aadejuwx", DAY),
        ("UVW", WEEK),
        ("Bbm", MONTH),
        ("q", QUARTER),
        ("Yy", YEAR),
    ];
    fields.into_iter().find(|(codes, _)| has(codes)).map(|(_, period)| period).filter(|_| !has("fLQsSMX"))
}

/// The least that a period of this average length lasts.
pub(super) fn shortest(period: f64) -> f64 {
    let days = [(YEAR, 365.0), (QUARTER, 89.0), (MONTH, 28.0)].into_iter().find(|(average, _)| *average == period);
    days.map_or(period, |(_, days)| days * DAY)
}

/// Where the label of each of `starts` stands; NaN where breaks leave nothing of its period.
pub(super) fn middles(starts: &[f64], named: Option<f64>, breaks: Option<&Breaks>) -> Vec<f64> {
    let of_start = |(index, start): (usize, &f64)| {
        let neighbour = starts.get(index + 1).or(starts[..index].last()).unwrap_or(start);
        let gap = (neighbour - start).abs();
        let length = length(gap, named);
        middle(*start, length, length == gap, breaks)
    };
    starts.iter().enumerate().map(of_start).collect()
}

/// The same for one period, which `fills` the time to the next tick or doesn't.
pub(super) fn middle(start: f64, length: f64, fills: bool, breaks: Option<&Breaks>) -> f64 {
    let Some(breaks) = breaks.filter(|_| length > 0.0) else { return start + length / 2.0 };
    let (from, to) = (breaks.open_time(start), breaks.open_time(start + length));
    match length > WEEK {
        _ if from >= to => f64::NAN,
        // Plotly counts a long period's open time off on the calendar.
        true => start + if fills { length } else { to - from } / 2.0,
        false => breaks.moment(from.midpoint(to)),
    }
}

/// The length of the period that starts at a tick, when the next is `gap` away.
fn length(gap: f64, named: Option<f64>) -> f64 {
    let typical = named.unwrap_or(match gap / DAY {
        365.0.. => YEAR,
        28.0.. => MONTH,
        1.0.. => DAY,
        _ => 0.0,
    });
    // Where ticks are one period apart, that is its exact length.
    let longest = [(YEAR, 366.0), (QUARTER, 92.0), (MONTH, 31.0)].into_iter().find(|(period, _)| *period == typical);
    if longest.is_some_and(|(_, days)| gap <= days * DAY) { gap } else { typical.min(gap) }
}
