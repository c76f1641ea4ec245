//! Dates that stand for whole periods, such as months.

use super::AxisKind;
use super::step::Step;
use super::values::moment;
use crate::figure::{Along, Cartesian, Dimension};
use crate::locale::format::date;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Period {
    length: Step,
    /// The start of one of them.
    origin: f64,
    alignment: Along,
}

impl Period {
    pub(super) fn of(at: &Cartesian, dimension: Dimension) -> Option<Self> {
        let (length, origin, alignment) = match dimension {
            Dimension::X => (&at.xperiod, &at.xperiod0, at.xperiodalignment),
            Dimension::Y => (&at.yperiod, &at.yperiod0, at.yperiodalignment),
        };
        let length = Step::parse(length.as_ref()?, AxisKind::Date)?;
        let origin = origin.as_ref().and_then(moment).unwrap_or(length.date_origin());
        Some(Self { length, origin, alignment: alignment.unwrap_or(Along::Middle) })
    }

    /// The start and the end of the period that a moment falls in.
    pub(crate) fn bounds(self, moment: f64) -> [f64; 2] {
        let start = |index: f64| match self.length {
            Step::Months(months) => date::add_months(self.origin, (index * f64::from(months)) as i32),
            even => self.origin + index * even.size(),
        };
        let guess = ((moment - self.origin) / self.length.size()).floor();
        // Months are uneven, so the guess may be one off.
        let index = [guess + 1.0, guess].into_iter().find(|index| start(*index) <= moment).unwrap_or(guess - 1.0);
        if moment.is_finite() { [start(index), start(index + 1.0)] } else { [f64::NAN; 2] }
    }

    /// Where the mark for a moment stands.
    pub(crate) fn align(self, moment: f64) -> f64 {
        let [start, end] = self.bounds(moment);
        match self.alignment {
            Along::Start => start,
            Along::Middle => start.midpoint(end),
            Along::End => end,
        }
    }
}
