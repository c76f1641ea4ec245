//! What the ticks of one axis say.

use super::Scale;
use super::sequence::TickSequence;
use crate::base::geometry::Vec2;
use crate::figure::{Dimension, ExponentFormat, MinorLogLabels, Side};
use crate::locale::DatePattern;
use crate::locale::format::date::{self, DAY, HOUR, MINUTE, SECOND};
use crate::plot::axis::resolve::notation::{MINUS, Precision, Rank};
use crate::plot::axis::resolve::step::Step;
use crate::plot::axis::resolve::{Axis, AxisKind};

/// On a log axis, the sizes of the digits between powers of ten, and of labels with a raised exponent.
const DIGIT_SIZE: f64 = 0.75;
const POWER_SIZE: f64 = 1.25;

#[derive(Debug, Clone)]
pub(crate) struct Words {
    /// Rich text.
    pub text: String,
    /// The group of a category of two levels.
    pub group: String,
    /// As a multiple of the axis's font size.
    pub size: f64,
    /// From its usual place, in its own font sizes.
    pub nudge: Vec2,
}

/// The finest part of a date that labels show.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Detail {
    Year,
    Month,
    Day,
    Minute,
    /// With up to so many decimals.
    Second(usize),
}

/// Writes labels in their order along the axis: a date's year or day is only written where it changes.
pub(super) struct Writer<'a> {
    axis: &'a Axis,
    step: Step,
    format: Option<&'a str>,
    precision: Precision,
    detail: Detail,
    /// Values that the figure lists follow no step, so each keeps all its digits.
    is_listed: bool,
    is_reversed: bool,
    last_heading: String,
}

impl Words {
    pub(super) fn plain(text: String) -> Self {
        Self { text, group: String::new(), size: 1.0, nudge: Vec2::ZERO }
    }
}

impl Default for Words {
    fn default() -> Self {
        Self::plain(String::new())
    }
}

impl<'a> Writer<'a> {
    pub(super) fn new(axis: &'a Axis, scale: &Scale, series: TickSequence, is_listed: bool) -> Self {
        let largest = scale.range.map(|end| axis.kind.to_coordinate(end).abs());
        Self {
            axis,
            step: series.step,
            format: axis.notation.format_for(series.step),
            precision: axis.notation.precision(series.step.size(), largest[0].max(largest[1])),
            detail: if axis.kind == AxisKind::Date { Detail::of(series) } else { Detail::Year },
            is_listed,
            is_reversed: scale.is_reversed(),
            last_heading: String::new(),
        }
    }

    /// The label at a linear value.
    pub(super) fn write(&mut self, value: f64, rank: Rank) -> Words {
        let notation = &self.axis.notation;
        let mut words = match self.axis.kind {
            AxisKind::Linear => Words::plain(self.number(value, self.is_listed, notation.shows_exponent(rank))),
            AxisKind::Log => self.logarithmic(value, rank),
            AxisKind::Date => Words::plain(self.date(value)),
            AxisKind::Category | AxisKind::MultiCategory => {
                let (group, name) = self.axis.category(value);
                Words { group, ..Words::plain(name) }
            }
        };
        let is_digit = matches!(self.step, Step::AllDigits | Step::RoundDigits) && value.fract() != 0.0;
        if (self.is_listed && self.axis.ticks.affixes_listed) || !(self.is_listed || is_digit) {
            words.text = notation.with_affixes(words.text, rank);
        }
        Words { text: notation.aliased(words.text), ..words }
    }

    fn number(&self, value: f64, is_alone: bool, with_exponent: bool) -> String {
        let notation = &self.axis.notation;
        match self.format {
            Some(format) => notation.formatted(format, value),
            None if is_alone => notation.number(value, notation.precision_alone(value), with_exponent),
            None => notation.number(value, self.precision, with_exponent),
        }
    }

    fn logarithmic(&self, exponent: f64, rank: Rank) -> Words {
        let (notation, value) = (&self.axis.notation, libm::pow(10.0, exponent));
        let power = (exponent + 0.01).floor();
        let digit = libm::pow(10.0, exponent - power).round();
        let is_between = matches!(self.step, Step::AllDigits | Step::RoundDigits) && digit != 1.0;
        let mut words = if self.format.is_some() || self.is_listed || matches!(self.step, Step::EvenCoordinates(_)) {
            // Fifteen digits drop what going through the exponent added.
            let value = format!("{value:.14e}").parse().unwrap_or(value);
            let is_alone = self.is_listed || !matches!(self.step, Step::EvenCoordinates(_));
            Words::plain(self.number(value, is_alone, notation.shows_exponent(rank)))
        } else {
            let in_full = || self.power_of_ten(digit, power as i32, value);
            match notation.minor_log_labels {
                _ if !is_between => in_full(),
                MinorLogLabels::None => Words::default(),
                MinorLogLabels::SmallDigits => Words { size: DIGIT_SIZE, ..Words::plain(digit.to_string()) },
                MinorLogLabels::Complete => Words { size: DIGIT_SIZE * in_full().size, ..in_full() },
            }
        };
        // A power of ten steps aside from the 9 next to it.
        if self.step == Step::AllDigits && !self.is_listed && words.text.starts_with(['0', '1']) {
            let forwards = if self.is_reversed { -1.0 } else { 1.0 };
            words.nudge += match self.axis.id.dimension {
                Dimension::X => Vec2::new(forwards * if exponent < 0.0 { 0.5 } else { 0.25 }, 0.5),
                Dimension::Y => Vec2::new(-0.25, 0.0),
            };
        }
        words
    }

    /// `value`, which is `digit` times ten to the `power`.
    fn power_of_ten(&self, digit: f64, power: i32, value: f64) -> Words {
        let (notation, size) = (&self.axis.notation, power.abs());
        let sign = |plus| if power < 0 { MINUS } else { plus };
        match notation.exponents {
            ExponentFormat::LowerE if size > 2 => Words::plain(format!("{digit}e{}{size}", sign("+"))),
            ExponentFormat::UpperE if size > 2 => Words::plain(format!("{digit}E{}{size}", sign("+"))),
            style
                if notation.has_si_prefix(power)
                    || matches!(style, ExponentFormat::None | ExponentFormat::LowerE | ExponentFormat::UpperE) =>
            {
                let is_crowded = self.step == Step::AllDigits && self.axis.id.dimension == Dimension::Y;
                let nudge = Vec2::new(0.0, if is_crowded { -1.0 / 6.0 } else { 0.0 });
                Words { nudge, ..Words::plain(self.number(value, true, true)) }
            }
            _ => {
                let factor = if digit == 1.0 { String::new() } else { format!("{digit}x") };
                let text = match power {
                    0 => digit.to_string(),
                    1 => format!("{factor}10"),
                    _ => format!("{factor}10<sup>{}{size}</sup>", sign("")),
                };
                Words { size: POWER_SIZE, ..Words::plain(text) }
            }
        }
    }

    fn date(&mut self, moment: f64) -> String {
        let (mut text, heading) = self.date_and_heading(moment);
        if heading.is_empty() {
            return text;
        }
        // Labels that grow upwards keep an empty line, so that their first lines align.
        let grows_upwards = (self.axis.place.side == Side::Top) != self.axis.style.has_inside_labels();
        if heading != self.last_heading || self.is_listed {
            text.extend(["<br>", &heading]);
            self.last_heading = heading;
        } else if grows_upwards && self.axis.ticks.aligns_first_lines && self.axis.id.dimension == Dimension::X {
            text.push_str("<br> ");
        }
        text
    }

    /// What changes from tick to tick, and the year or day that it falls in.
    fn date_and_heading(&self, moment: f64) -> (String, String) {
        let (notation, formats) = (&self.axis.notation, &self.axis.notation.formats);
        if let Some(format) = self.format {
            let text = formats.date(format, moment);
            let (text, heading) = text.split_once('\n').unwrap_or((&text, ""));
            return (text.to_owned(), heading.to_owned());
        }
        let write = |pattern| formats.date(formats.locale.date_pattern(pattern), moment);
        let decimals = match if self.is_listed { self.detail.finer() } else { self.detail } {
            Detail::Year => return (formats.date("%Y", moment), String::new()),
            Detail::Month => return (write(DatePattern::MonthYear), String::new()),
            Detail::Day => return (write(DatePattern::DayMonth), formats.date("%Y", moment)),
            Detail::Minute => None,
            Detail::Second(decimals) => Some(decimals),
        };
        let (time, day) = (notation.time_of_day(moment, decimals), write(DatePattern::DayMonthYear));
        match time.strip_suffix(":00").filter(|_| self.is_listed) {
            Some("00" | "00:00") => (day, String::new()),
            Some(minutes) if decimals.is_some() => (minutes.to_owned(), day),
            _ => (time, day),
        }
    }
}

impl Detail {
    /// Enough to tell the ticks apart, and to show an unusual origin.
    fn of(TickSequence { step, origin, calendar }: TickSequence) -> Self {
        let starts_on = |unit: f64| origin.rem_euclid(unit) == 0.0;
        let starts_year = starts_on(DAY) && calendar.starts(origin).1;
        let size = step.size();
        match step {
            Step::Months(_) if !starts_year => Self::Day,
            Step::Months(months) if months.is_multiple_of(12) => Self::Year,
            Step::Months(_) => Self::Month,
            _ if size >= 15.0 * DAY || (size >= DAY && starts_on(DAY)) => Self::Day,
            _ if size >= HOUR || (size >= MINUTE && starts_on(MINUTE)) => Self::Minute,
            _ if size >= MINUTE || (size >= SECOND && starts_on(SECOND)) => Self::Second(0),
            _ => {
                let decimals = |moment| Some(date::to_text(moment)?.split_once('.')?.1.len());
                Self::Second(decimals(origin).max(decimals(origin + size)).unwrap_or(4))
            }
        }
    }

    fn finer(self) -> Self {
        match self {
            Self::Year => Self::Month,
            Self::Month => Self::Day,
            Self::Day => Self::Minute,
            Self::Minute => Self::Second(0),
            Self::Second(_) => Self::Second(4),
        }
    }
}
