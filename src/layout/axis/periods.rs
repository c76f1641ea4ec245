//! Date labels that stand in the middle of the period that they name.

use crate::format::date::{DAY, HOUR, MONTH, WEEK, YEAR};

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

/// Where the label of each of `starts` stands.
pub(super) fn middles(starts: &[f64], named: Option<f64>) -> Vec<f64> {
    let middle = |(index, start): (usize, &f64)| {
        let neighbour = starts.get(index + 1).or(starts[..index].last()).unwrap_or(start);
        start + length((neighbour - start).abs(), named) / 2.0
    };
    starts.iter().enumerate().map(middle).collect()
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
