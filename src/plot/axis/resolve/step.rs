//! The distance between ticks, and the round one that Plotly picks for a rough one.

use super::AxisKind;
use crate::figure::{Calendar, Datum};
use crate::locale::format::date::{DAY, HOUR, MINUTE, MONTH, SECOND, WEEK, YEAR};

/// Dates are kept to a tenth of a millisecond.
const FINEST_TIME: f64 = 0.1;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Step {
    /// In linear values: on a log axis, in powers of ten.
    Even(f64),
    Months(u32),
    /// On a log axis, but even in its coordinates.
    EvenCoordinates(f64),
    /// On a log axis: each digit from 1 to 9 in every power of ten.
    AllDigits,
    /// On a log axis: 1, 2 and 5 in every power of ten.
    RoundDigits,
}

impl Step {
    /// Plotly's `dtick`: a number, `M3`, `L0.5`, `D1` or `D2`. `None` when an axis of this kind has no such step.
    pub(crate) fn parse(given: &Datum, kind: AxisKind) -> Option<Self> {
        if let Some(size) = given.as_number() {
            return (size > 0.0).then(|| match kind {
                AxisKind::Date => Self::Even(size.max(FINEST_TIME)),
                AxisKind::Category | AxisKind::MultiCategory => Self::Even(size.round().max(1.0)),
                AxisKind::Linear | AxisKind::Log => Self::Even(size),
            });
        }
        let text = given.as_text()?;
        let (letter, count) = text.split_at_checked(1)?;
        let count = count.parse().ok().filter(|count: &f64| count.is_finite() && *count > 0.0)?;
        match (kind, letter, count) {
            (AxisKind::Date, "M", _) if count.fract() == 0.0 => Some(Self::Months(count as u32)),
            (AxisKind::Log, "L", _) => Some(Self::EvenCoordinates(count)),
            (AxisKind::Log, "D", 1.0) => Some(Self::AllDigits),
            (AxisKind::Log, "D", 2.0) => Some(Self::RoundDigits),
            _ => None,
        }
    }

    /// The next round step above `rough`, which is in linear values as `range` is.
    pub(crate) fn round(kind: AxisKind, rough: f64, range: [f64; 2]) -> Self {
        match kind {
            AxisKind::Linear => Self::Even(round_decimal(rough)),
            AxisKind::Category | AxisKind::MultiCategory => Self::Even(rough.max(1.0).ceil()),
            AxisKind::Date => Self::round_time(rough),
            AxisKind::Log => Self::round_log(rough, range),
        }
    }

    /// A unit is used from half of its length up.
    pub(crate) fn round_time(rough: f64) -> Self {
        const OF_TWELVE: &[f64] = &[1.0, 2.0, 3.0, 6.0, 12.0];
        const OF_SIXTY: &[f64] = &[1.0, 2.0, 5.0, 10.0, 15.0, 30.0];
        const DAYS: &[f64] = &[1.0, 2.0, 3.0, 7.0, 14.0];
        if rough > YEAR / 2.0 {
            return Self::Months((12.0 * round_decimal(rough / YEAR)).round() as u32);
        }
        if rough > MONTH / 2.0 {
            return Self::Months(next_above(rough / MONTH, OF_TWELVE) as u32);
        }
        let units = [(DAY, DAYS), (HOUR, OF_TWELVE), (MINUTE, OF_SIXTY), (SECOND, OF_SIXTY)];
        Self::Even(match units.into_iter().find(|(unit, _)| rough > unit / 2.0) {
            Some((unit, counts)) => unit * next_above(rough / unit, counts),
            None => round_decimal(rough).max(FINEST_TIME),
        })
    }

    fn round_log(rough: f64, [from, to]: [f64; 2]) -> Self {
        /// Rough steps, in powers of ten, above which whole powers are used, and only 1, 2 and 5.
        const WHOLE_POWERS: f64 = 0.7;
        const FEW_DIGITS: f64 = 0.3;
        /// Even steps crowd at the high end, and Plotly makes up for the sparse low end with this many more.
        const EVEN_SURPLUS: f64 = 1.5;
        let powers = (to - from).abs();
        if rough > WHOLE_POWERS {
            Self::Even(rough.ceil())
        } else if powers < 1.0 {
            let span = (libm::pow(10.0, to) - libm::pow(10.0, from)).abs();
            Self::EvenCoordinates(round_decimal(span / (EVEN_SURPLUS * (powers / rough))))
        } else if rough > FEW_DIGITS {
            Self::RoundDigits
        } else {
            Self::AllDigits
        }
    }

    /// Its length, on average where that varies.
    pub(crate) fn size(self) -> f64 {
        match self {
            Self::Even(size) | Self::EvenCoordinates(size) => size,
            Self::Months(months) => f64::from(months) * MONTH,
            Self::AllDigits => 1.0 / 9.0,
            Self::RoundDigits => 1.0 / 3.0,
        }
    }

    /// The same, with the months of a calendar.
    pub(crate) fn size_in(self, calendar: Calendar) -> f64 {
        if let Self::Months(months) = self { calendar.mean_step(months.into()) } else { self.size() }
    }

    /// From where dates are counted in such steps: weeks start on Sunday.
    pub(crate) fn date_origin(self, calendar: Calendar) -> f64 {
        if matches!(self, Self::Even(size) if size % WEEK == 0.0) {
            calendar.origin_sunday()
        } else {
            calendar.origin()
        }
    }
}

/// The next of 2, 5 and 10 times a power of ten.
pub(crate) fn round_decimal(rough: f64) -> f64 {
    let power = libm::pow(10.0, (libm::log(rough) / std::f64::consts::LN_10).floor());
    Some(power * next_above(rough / power, &[2.0, 5.0, 10.0])).filter(|step| step.is_normal()).unwrap_or(1.0)
}

/// The last of `choices` when none is above `value`.
fn next_above(value: f64, choices: &[f64]) -> f64 {
    choices.iter().find(|choice| **choice > value).or(choices.last()).copied().unwrap_or(value)
}
