//! The values at which ticks stand when they follow a step.

use super::Scale;
use crate::base::geometry::round_half_up;
use crate::base::limits;
use crate::figure::Calendar;
use crate::locale::format::date::{DAY, MONTH, WEEK};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::axis::resolve::step::Step;

/// A tick this share of the range beyond its end is taken to be a rounding error away from it.
const END_TOLERANCE: f64 = 1e-4;

/// The minor ticks that Plotly aims at between two major ones.
const MINOR_TICKS: f64 = 5.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct TickSequence {
    pub step: Step,
    /// Linear, but a coordinate for [`Step::EvenCoordinates`].
    pub origin: f64,
    pub calendar: Calendar,
}

impl TickSequence {
    pub(super) fn new(scale: &Scale, step: Step, origin: Option<f64>) -> Self {
        let (kind, calendar) = (scale.kind, scale.calendar.over(scale.range));
        Self {
            step,
            origin: origin.unwrap_or(if kind == AxisKind::Date { step.date_origin(calendar) } else { 0.0 }),
            calendar,
        }
    }

    /// With the next round step above `rough`.
    pub(super) fn round(scale: &Scale, rough: f64, range: [f64; 2]) -> Self {
        let step = Step::round(scale.kind, rough, range);
        let counts_days = scale.kind == AxisKind::Date && matches!(step, Step::Even(size) if size >= DAY);
        Self::new(scale, step, counts_days.then(|| scale.calendar.origin_sunday()))
    }

    /// The linear value of the tick that is `index` steps from the origin.
    pub(super) fn at(self, index: f64) -> f64 {
        let digit = |digits: &[f64]| {
            let count = digits.len() as f64;
            index.div_euclid(count)
                + digits.get(index.rem_euclid(count) as usize).map_or(f64::NAN, |it| libm::log10(*it))
        };
        match self.step {
            Step::Even(size) => self.origin + times(index, size),
            Step::Months(months) => self.calendar.after(self.origin, months.into(), index),
            Step::EvenCoordinates(size) => libm::log10((self.origin + times(index, size)).max(0.0)),
            Step::AllDigits => digit(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0]),
            Step::RoundDigits => digit(&[1.0, 2.0, 5.0]),
        }
    }

    /// The index of the first tick from the scale's left or bottom end on.
    pub(super) fn first(self, scale: &Scale) -> f64 {
        let (start, forwards) = (scale.within_range(-END_TOLERANCE), direction(scale));
        let estimate = match self.step {
            Step::EvenCoordinates(size) => (libm::pow(10.0, start) - self.origin) / size,
            Step::AllDigits | Step::RoundDigits => start / self.step.size(),
            step => (start - self.origin) / step.size_in(self.calendar),
        };
        // Uneven steps put the estimate off by a few at most.
        let slack = if matches!(self.step, Step::Even(_)) { 1 } else { 4 };
        let mut candidates = (-slack..=slack).map(|off| estimate.round() + forwards * f64::from(off));
        candidates.find(|index| (self.at(*index) - start) * forwards >= 0.0).unwrap_or(f64::NAN)
    }

    /// The linear values of its ticks on a scale, from the left or bottom end.
    pub(super) fn within(self, scale: &Scale) -> Vec<f64> {
        let (first, end, forwards) = (self.first(scale), scale.within_range(1.0 + END_TOLERANCE), direction(scale));
        let most = limits::TICKS.max(scale.length as usize);
        let values = (0..=most).map(|count| self.at(first + forwards * count as f64));
        let mut values: Vec<_> = values.take_while(|value| (end - value) * forwards >= 0.0).collect();
        values.dedup();
        values
    }

    /// Minor ticks that divide its steps evenly, in up to `most` parts.
    pub(super) fn subdivided(self, scale: &Scale, most: Option<u32>) -> Self {
        /// Takes a sample a little short of one step, so that a whole number of minor steps is not rounded up.
        const SHORT: f64 = 0.99;
        /// Plotly thins out minor ticks on log axes by this factor.
        const LOG_THINNING: f64 = 1.5;
        let first = self.first(scale);
        let (from, to) = (self.at(first), self.at(first - 1.0));
        let reach = if to.is_finite() { (to - from) * SHORT } else { -scale.span() };
        let thinning = if scale.kind == AxisKind::Log { LOG_THINNING } else { 1.0 };
        let rough = reach.abs() / most.map_or(MINOR_TICKS, f64::from) * thinning;
        let minor = Step::round(scale.kind, rough, [from, from + reach]);
        let parts = self.step.size() / minor.size();
        let (divides, is_two_fifths) = ((parts - round_half_up(parts)).abs() < 1e-3, (parts - 2.5).abs() < 1e-3);
        let step = match (self.step, minor) {
            (Step::Even(major), Step::Even(minor))
                if major == 2.0 * WEEK && [2.0 * DAY, 3.0 * DAY].contains(&minor) =>
            {
                Step::Even(WEEK)
            }
            (Step::Even(WEEK), Step::Even(_)) if !divides && most.is_none() => Step::Even(DAY),
            (Step::Even(major), Step::Even(_)) if is_two_fifths => Step::Even(major / 2.0),
            (Step::EvenCoordinates(major), Step::EvenCoordinates(_)) if is_two_fifths => {
                Step::EvenCoordinates(major / 2.0)
            }
            (Step::Even(_), Step::Even(_))
            | (Step::Months(_), Step::Months(_))
            | (Step::EvenCoordinates(_), Step::EvenCoordinates(_))
                if !divides =>
            {
                self.step
            }
            (Step::Months(_), Step::Even(_)) => Step::Months(1),
            (Step::Months(12..), Step::Months(2)) => Step::Months(3),
            (Step::Even(_) | Step::AllDigits | Step::RoundDigits, Step::EvenCoordinates(_)) => Step::AllDigits,
            (Step::Even(major), Step::RoundDigits) if major > 1.0 => Step::Even(1.0),
            _ => minor,
        };
        Self { step, ..self }
    }

    /// With steps no shorter than the period that a label names.
    pub(super) fn no_finer_than(self, period: f64) -> Self {
        match self.step.size() < period {
            true if period >= MONTH => {
                Self { step: Step::Months((period / MONTH).round() as u32), origin: self.calendar.origin(), ..self }
            }
            true => Self { step: Step::Even(period), ..self },
            false => self,
        }
    }
}

/// 1 where values rise from the left or bottom end, and -1 where they fall.
pub(super) fn direction(scale: &Scale) -> f64 {
    if scale.is_reversed() { -1.0 } else { 1.0 }
}

/// Three steps of 0.1 are 0.3 when divided by ten, and not quite when multiplied.
fn times(count: f64, size: f64) -> f64 {
    let per_unit = size.recip().round();
    if size < 1.0 && (per_unit * size - 1.0).abs() < 1e-12 { count / per_unit } else { count * size }
}
