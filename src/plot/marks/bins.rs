//! Chooses a histogram's bins: a round width, and edges that the samples don't lie on.

mod grid;

use grid::Grid;

use crate::base::{limits, statistics};
use crate::figure::{Calendar, Datum};
use crate::locale::format::date::{self, DAY};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::axis::resolve::step::{Step, round_decimal};
use crate::plot::marks::position::Distinct;

/// Automatic bins narrow with this power of the count of samples.
const BAR_POWER: f64 = 0.4;
const CELL_POWER: f64 = 0.25;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Bins {
    pub start: f64,
    pub end: f64,
    pub width: Width,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Width {
    Even(f64),
    Months(u32, Calendar),
}

/// What a figure asks of the bins' width.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Wish {
    /// Whatever suits bars.
    ForBars,
    /// Whatever suits a grid, whose samples are spread over the bins of another dimension too.
    ForCells,
    AtMost(u32),
    Width(Width),
}

impl Width {
    /// A number above zero or, for dates, months such as `M3`.
    pub(crate) fn parse(given: &Datum, kind: AxisKind, calendar: Calendar) -> Option<Self> {
        Step::parse(given, if kind == AxisKind::Log { AxisKind::Linear } else { kind })
            .map(|step| Self::of(step, calendar))
    }

    fn of(step: Step, calendar: Calendar) -> Self {
        if let Step::Months(months) = step { Self::Months(months, calendar) } else { Self::Even(step.size()) }
    }

    /// The edge `count` bins on from `edge`.
    pub(crate) fn after(self, edge: f64, count: f64) -> f64 {
        match self {
            Self::Even(width) => edge + width * count,
            Self::Months(months, calendar) => calendar.after(edge, months.into(), count),
        }
    }

    pub(crate) fn mean(self) -> f64 {
        match self {
            Self::Even(width) => width,
            Self::Months(months, calendar) => calendar.mean_step(months.into()),
        }
    }

    /// The last edge at or below `value`, of bins that have an edge at `origin`.
    pub(crate) fn edge_below(self, value: f64, origin: f64) -> f64 {
        /// Keeps a rounding error from costing a whole bin.
        const SLACK: f64 = 1e-9;
        let count = ((value - origin) / self.mean() + SLACK).floor();
        match self {
            Self::Even(_) => self.after(origin, count),
            Self::Months(..) => {
                let near = [1.0, 0.0, -1.0].map(|more| self.after(origin, count + more));
                near.into_iter().find(|edge| *edge <= value).unwrap_or(f64::NAN)
            }
        }
    }
}

impl Bins {
    /// An end this share of a bin past an edge is on it, but for a rounding error.
    const SLACK: f64 = 1e-6;

    /// How many there are, give or take one where they are months.
    pub(crate) fn count(self) -> f64 {
        ((self.end - self.start) / self.width.mean() - Self::SLACK).ceil().max(0.0)
    }

    pub(crate) fn has_any(self) -> bool {
        self.start < self.end - self.width.mean() * Self::SLACK
    }

    /// From the start to the first at or past the end.
    pub(crate) fn edges(self) -> Vec<f64> {
        let Self { start, end, width } = self;
        let mut edges = vec![start];
        while edges[edges.len() - 1] < end - width.mean() * Self::SLACK && edges.len() <= limits::BINS {
            edges.push(width.after(start, edges.len() as f64));
        }
        edges
    }

    /// Bins for `samples`, of which some may be NaN. `None` when all are.
    pub(crate) fn automatic(samples: &[f64], kind: AxisKind, calendar: Calendar, wish: Wish) -> Option<Self> {
        /// Plotly looks for the first edge from this share of the samples' span below the least.
        const OVERSHOOT: f64 = 1e-4;
        let (least, most) = statistics::extent(samples)?;
        if kind.has_categories() {
            let width = if let Wish::Width(width) = wish { width.mean() } else { 1.0 };
            return Some(Self { start: least - 0.5, end: most + 0.5, width: Width::Even(width) });
        }
        let width = match wish {
            Wish::Width(width) => width,
            Wish::AtMost(count) => round_width((most - least) / f64::from(count), kind, calendar),
            Wish::ForBars => round_width(rough_width(samples, most - least, BAR_POWER), kind, calendar),
            Wish::ForCells => round_width(rough_width(samples, most - least, CELL_POWER), kind, calendar),
        };
        let origin = match width {
            _ if kind != AxisKind::Date => 0.0,
            Width::Even(width) if width % date::WEEK == 0.0 => calendar.origin_sunday(),
            Width::Even(width) if width > DAY && !matches!(wish, Wish::Width(_)) => calendar.origin_sunday(),
            _ => calendar.origin(),
        };
        let lowest = least - (most - least) * OVERSHOOT;
        let start = width.edge_below(lowest, origin);
        let start = if start < lowest { start } else { width.after(start, -1.0) };
        let start = match Grid::of(samples, kind, (start, width), [least, most]) {
            Some(grid) => {
                let start = grid.half_a_step_before(start, least, calendar);
                Some(width.after(start, 1.0)).filter(|next| *next < least).unwrap_or(start)
            }
            None => start,
        };
        Some(Self { start, end: width.after(width.edge_below(most, start), 1.0), width })
    }
}

fn round_width(rough: f64, kind: AxisKind, calendar: Calendar) -> Width {
    if kind == AxisKind::Date && rough > 0.0 {
        Width::of(Step::round_time(rough), calendar)
    } else {
        Width::Even(round_decimal(rough))
    }
}

/// A width from the samples' spread and count, but not much finer than the samples themselves.
fn rough_width(samples: &[f64], span: f64, power: f64) -> f64 {
    let count = samples.len() as f64;
    let known = || samples.iter().copied().filter(|sample| sample.is_finite());
    let deviation = statistics::deviation(known(), known().sum::<f64>() / count, count);
    let by_spread = 2.0 * deviation / libm::pow(count, power);
    if has_finer_gap(samples, span, by_spread) {
        return by_spread;
    }
    let gap = Distinct::of(samples.iter().copied()).gap;
    let decade = libm::pow(10.0, libm::log10(gap).floor());
    // Each lies just under the round number that it is then rounded up to.
    let finest = decade * [9.9, 4.9, 1.9].into_iter().find(|step| *step <= gap / decade).unwrap_or(0.9);
    finest.max(by_spread)
}

/// Whether a few of many samples already show two distinct ones well within `width`, which spares sorting them all.
fn has_finer_gap(samples: &[f64], span: f64, width: f64) -> bool {
    const FEW: usize = 2000;
    if samples.len() < 2 * FEW {
        return false;
    }
    let mut few: Vec<f64> = samples.iter().copied().step_by(samples.len() / FEW).filter(|it| it.is_finite()).collect();
    few.sort_unstable_by(f64::total_cmp);
    // The tolerance of all the samples is no greater than that of these.
    let same = 2.0 * Distinct::tolerance(span, few.len());
    few.windows(2).any(|pair| (same..width / 2.0).contains(&(pair[1] - pair[0]))) && same > 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_samples_get_no_finer_bins_than_their_own_steps() {
        // Even over 0 to 10, so the spread asks for 2 * 2.89 / 100,000^0.4.
        let spread = (0..100_000).map(|at| f64::from(at * 7919 % 100_000) / 1e4);
        assert!((rough_width(&spread.clone().collect::<Vec<_>>(), 10.0, BAR_POWER) - 0.0577).abs() < 1e-4);
        assert_eq!(rough_width(&spread.map(f64::floor).collect::<Vec<_>>(), 9.0, BAR_POWER), 0.9);
    }
}
