//! Dates that stand for whole periods, such as months.

use super::AxisKind;
use super::step::Step;
use super::values::moment;
use crate::figure::{Along, Calendar, Cartesian, Dimension};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Period {
    length: Step,
    /// The start of one of them.
    origin: f64,
    alignment: Along,
    calendar: Calendar,
}

impl Period {
    pub(super) fn of(at: &Cartesian, dimension: Dimension) -> Option<Self> {
        let (length, origin, alignment, calendar) = match dimension {
            Dimension::X => (&at.xperiod, &at.xperiod0, at.xperiodalignment, at.xcalendar),
            Dimension::Y => (&at.yperiod, &at.yperiod0, at.yperiodalignment, at.ycalendar),
        };
        let length = Step::parse(length.as_ref()?, AxisKind::Date)?;
        let calendar = calendar.unwrap_or_default();
        let origin =
            origin.as_ref().and_then(|origin| moment(origin, calendar)).unwrap_or(length.date_origin(calendar));
        Some(Self { length, origin, alignment: alignment.unwrap_or(Along::Middle), calendar })
    }

    /// The start and the end of the period that a moment falls in.
    pub(crate) fn bounds(self, moment: f64) -> [f64; 2] {
        let start = |index: f64| match self.length {
            Step::Months(months) => self.calendar.after(self.origin, months.into(), index),
            even => self.origin + index * even.size(),
        };
        let guess = ((moment - self.origin) / self.length.size_in(self.calendar)).floor();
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
