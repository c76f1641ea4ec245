//! Chooses a histogram's bins: a round width, and edges that the samples don't lie on.

use chrono::Datelike;

use crate::base::statistics;
use crate::figure::Datum;
use crate::locale::format::date::{self, DAY};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::axis::resolve::step::{Step, round_decimal};
use crate::plot::marks::position::Distinct;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Bins {
    pub start: f64,
    pub end: f64,
    pub width: Width,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Width {
    Even(f64),
    Months(i32),
}

/// What a figure asks of the bins' width.
#[derive(Debug, Clone, Copy)]
pub(super) enum Wish {
    None,
    AtMost(u32),
    Width(Width),
}

impl Width {
    /// A number above zero or, for dates, months such as `M3`.
    pub(super) fn parse(given: &Datum, kind: AxisKind) -> Option<Self> {
        Step::parse(given, if kind == AxisKind::Log { AxisKind::Linear } else { kind }).map(Self::from)
    }

    /// The edge `count` bins on from `edge`.
    pub(super) fn after(self, edge: f64, count: f64) -> f64 {
        match self {
            Self::Even(width) => edge + width * count,
            Self::Months(months) => date::add_months(edge, (f64::from(months) * count) as i32),
        }
    }

    pub(super) fn mean(self) -> f64 {
        match self {
            Self::Even(width) => width,
            Self::Months(months) => f64::from(months) * date::MONTH,
        }
    }

    /// The last edge at or below `value`, of bins that have an edge at `origin`.
    pub(super) fn edge_below(self, value: f64, origin: f64) -> f64 {
        /// Keeps a rounding error from costing a whole bin.
        const SLACK: f64 = 1e-9;
        let count = ((value - origin) / self.mean() + SLACK).floor();
        match self {
            Self::Even(_) => self.after(origin, count),
            Self::Months(_) => {
                let near = [1.0, 0.0, -1.0].map(|more| self.after(origin, count + more));
                near.into_iter().find(|edge| *edge <= value).unwrap_or(f64::NAN)
            }
        }
    }
}

impl From<Step> for Width {
    fn from(step: Step) -> Self {
        match step {
            Step::Months(months) => Self::Months(i32::try_from(months).unwrap_or(i32::MAX)),
            step => Self::Even(step.size()),
        }
    }
}

impl Bins {
    /// Bins for `samples`, of which some may be NaN. `None` when all are.
    pub(super) fn automatic(samples: &[f64], kind: AxisKind, wish: Wish) -> Option<Self> {
        /// Plotly looks for the first edge from this share of the samples' span below the least.
        const OVERSHOOT: f64 = 1e-4;
        let (least, most) = statistics::extent(samples)?;
        if kind.has_categories() {
            let width = if let Wish::Width(width) = wish { width.mean() } else { 1.0 };
            return Some(Self { start: least - 0.5, end: most + 0.5, width: Width::Even(width) });
        }
        let width = match wish {
            Wish::Width(width) => width,
            Wish::AtMost(count) => round_width((most - least) / f64::from(count), kind),
            Wish::None => round_width(rough_width(samples), kind),
        };
        let origin = match width {
            _ if kind != AxisKind::Date => 0.0,
            Width::Even(width) if width % date::WEEK == 0.0 => date::ORIGIN_SUNDAY,
            Width::Even(width) if width > DAY && !matches!(wish, Wish::Width(_)) => date::ORIGIN_SUNDAY,
            _ => date::ORIGIN,
        };
        let lowest = least - (most - least) * OVERSHOOT;
        let start = width.edge_below(lowest, origin);
        let start = if start < lowest { start } else { width.after(start, -1.0) };
        let start = match width {
            Width::Even(width) => clear_of_numbers(start, width, samples, kind, (least, most)),
            Width::Months(months) => clear_of_dates(start, months, samples, least),
        };
        Some(Self { start, end: width.after(width.edge_below(most, start), 1.0), width })
    }
}

fn round_width(rough: f64, kind: AxisKind) -> Width {
    if kind == AxisKind::Date && rough > 0.0 {
        Step::round_time(rough).into()
    } else {
        Width::Even(round_decimal(rough))
    }
}

/// A width from the samples' spread and count, but not much finer than the samples themselves.
fn rough_width(samples: &[f64]) -> f64 {
    let gap = Distinct::of(samples.iter().copied()).gap;
    let decade = libm::pow(10.0, libm::log10(gap).floor());
    // Each lies just under the round number that it is then rounded up to.
    let finest = decade * [9.9, 4.9, 1.9].into_iter().find(|step| *step <= gap / decade).unwrap_or(0.9);
    let count = samples.len() as f64;
    let known = || samples.iter().copied().filter(|sample| sample.is_finite());
    let deviation = statistics::deviation(known(), known().sum::<f64>() / count, count);
    finest.max(2.0 * deviation / libm::pow(count, 0.4))
}

/// Moves the edges off whole numbers, or by half a bin when many samples lie on them.
fn clear_of_numbers(start: f64, width: f64, samples: &[f64], kind: AxisKind, (least, most): (f64, f64)) -> f64 {
    let known = || samples.iter().copied().filter(|sample| sample.is_finite());
    if kind != AxisKind::Date && known().all(|sample| sample.fract() == 0.0) {
        return match start - 0.5 {
            _ if width < 1.0 => least - width / 2.0,
            start if start + width < least => start + width,
            start => start,
        };
    }
    let is_on_edge = |value: f64| (1.0 + (value - start) * 100.0 / width) % 100.0 < 2.0;
    let share_on_edge =
        |shift: f64| known().filter(|it| is_on_edge(it + shift)).count() as f64 / known().count() as f64;
    let half = width / 2.0;
    if share_on_edge(half) < 0.1 && (share_on_edge(0.0) > 0.3 || is_on_edge(least) || is_on_edge(most)) {
        return if start + half < least { start + half } else { start - half };
    }
    start
}

/// When most samples are whole years, months or days, the edges move to halfway between those.
fn clear_of_dates(start: f64, months: i32, samples: &[f64], least: f64) -> f64 {
    const MOST: f64 = 0.8;
    let known = samples.iter().filter(|sample| sample.is_finite()).count() as f64;
    let days: Vec<_> = samples.iter().filter(|sample| *sample % DAY == 0.0).filter_map(|it| date::civil(*it)).collect();
    let mostly = |count: usize| count as f64 / known > MOST;
    if !mostly(days.len()) {
        return start;
    }
    let start = if months % 12 == 0 && mostly(days.iter().filter(|day| day.ordinal() == 1).count()) {
        date::add_months(start, -6) + 1.5 * DAY
    } else if mostly(days.iter().filter(|day| day.day() == 1).count()) {
        date::add_months(start, -1) + 15.5 * DAY
    } else {
        start - DAY / 2.0
    };
    Some(date::add_months(start, months)).filter(|next| *next <= least).unwrap_or(start)
}
