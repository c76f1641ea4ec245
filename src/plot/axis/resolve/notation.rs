//! How an axis writes its numbers and dates.

use std::collections::BTreeMap;
use std::f64::consts::LN_10;

use super::step::Step;
use super::{AxisKind, GivenAxis};
use crate::base::geometry::round_half_up;
use crate::base::warning::WarningKind;
use crate::figure::{Datum, ExponentFormat, MinorLogLabels, ShowOn};
use crate::locale::DatePattern;
use crate::locale::format::{Formats, NumberFormat, date, fixed};
use crate::plot::context::Context;

pub(crate) const MINUS: &str = "\u{2212}";

/// From 10⁻³⁰ to 10³⁰.
const SI_PREFIXES: [&str; 21] =
    ["q", "r", "y", "z", "a", "f", "p", "n", "μ", "m", "", "k", "M", "G", "T", "P", "E", "Z", "Y", "R", "Q"];

/// Labels keep this many digits beyond the first of the step.
const STEP_DIGITS: i32 = 2;
/// A number that stands alone keeps this many more.
const EXTRA_DIGITS: i32 = 4;

#[derive(Debug)]
pub(crate) struct Notation {
    pub formats: Formats,
    pub exponents: ExponentFormat,
    pub minor_log_labels: MinorLogLabels,
    /// A d3 format for numbers or for dates.
    format: Option<String>,
    /// The one for text on marks.
    full_format: Option<String>,
    stops: Vec<FormatStop>,
    prefix: (String, ShowOn),
    suffix: (String, ShowOn),
    exponent_on: ShowOn,
    /// Numbers within this many powers of ten from 1 need no exponent.
    least_exponent: f64,
    /// Whether four digits are grouped too.
    groups_thousands: bool,
    aliases: BTreeMap<String, String>,
}

#[derive(Debug)]
struct FormatStop {
    steps: [Option<Step>; 2],
    format: String,
}

/// Where a label stands among the others.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Rank {
    pub first: bool,
    pub last: bool,
}

/// The digits that numbers are written with.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Precision {
    /// Of the whole number; negative when it is rounded to tens or more.
    decimals: i32,
    /// The power of ten that is taken out.
    exponent: i32,
}

impl Rank {
    pub(crate) const ONLY: Self = Self { first: true, last: true };

    fn is(self, wanted: ShowOn) -> bool {
        match wanted {
            ShowOn::All => true,
            ShowOn::First => self.first,
            ShowOn::Last => self.last,
            ShowOn::None => false,
        }
    }
}

impl Notation {
    pub(super) fn new(source: &GivenAxis<'_>, context: &Context<'_>) -> Self {
        let given = &source.styled.labels;
        // Where the figure says the same of all that it mentions, that goes for the others too.
        let own = source.own.map(|own| [own.labels.showexponent, own.labels.showtickprefix, own.labels.showticksuffix]);
        let said = || own.into_iter().flatten().flatten();
        let show_on = said().next().filter(|first| said().all(|other| other == *first)).unwrap_or(ShowOn::All);
        let checked = |attribute: &str, format: Option<&String>| {
            let format = format.filter(|format| !format.is_empty() && !source.kind.has_categories())?;
            if source.kind != AxisKind::Date && NumberFormat::parse(format).is_none() {
                context.warn(WarningKind::Invalid, source.key(attribute), format!("`{format}` is no number format"));
                return None;
            }
            Some(format.clone())
        };
        let stops = given.tickformatstops.iter().filter(|stop| stop.enabled != Some(false)).filter_map(|stop| {
            let step = |end: &Datum| Step::parse(end, source.kind);
            let steps = stop.dtickrange.as_ref()?.each_ref().map(step);
            Some(FormatStop { steps, format: checked("tickformatstops", stop.value.as_ref())? })
        });
        Self {
            formats: Formats { calendar: source.calendar(context), ..context.formats.clone() },
            exponents: given.exponentformat.unwrap_or(ExponentFormat::Billions),
            minor_log_labels: source.styled.minorloglabels.unwrap_or(MinorLogLabels::SmallDigits),
            format: checked("tickformat", given.tickformat.as_ref()),
            full_format: checked("hoverformat", source.styled.hoverformat.as_ref()),
            stops: stops.collect(),
            prefix: (given.tickprefix.clone().unwrap_or_default(), given.showtickprefix.unwrap_or(show_on)),
            suffix: (given.ticksuffix.clone().unwrap_or_default(), given.showticksuffix.unwrap_or(show_on)),
            exponent_on: given.showexponent.unwrap_or(show_on),
            least_exponent: given.minexponent.unwrap_or(3.0),
            groups_thousands: given.separatethousands.unwrap_or(false),
            aliases: given.labelalias.clone().unwrap_or_default(),
        }
    }

    /// The figure's own format for ticks that are `step` apart.
    pub(crate) fn format_for(&self, step: Step) -> Option<&str> {
        // On a log axis, even coordinates are finer than digits, and those than powers of ten.
        let fineness = |step: Step| match step {
            Step::EvenCoordinates(size) => (0, size),
            Step::AllDigits | Step::RoundDigits => (1, step.size()),
            Step::Even(_) | Step::Months(_) => (2, step.size()),
        };
        let applies = |stop: &&FormatStop| {
            let [least, most] = stop.steps.map(|end| end.map(fineness));
            least.is_none_or(|least| least <= fineness(step)) && most.is_none_or(|most| fineness(step) <= most)
        };
        self.stops.iter().find(applies).map(|stop| &stop.format).or(self.format.as_ref()).map(String::as_str)
    }

    /// For numbers that are `step` apart, and of which the largest is `largest` in size.
    pub(crate) fn precision(&self, step: f64, largest: f64) -> Precision {
        // The hundredth keeps 1000 from counting as 999.99….
        let magnitude = |size: f64| (libm::log(size) / LN_10 + 0.01).floor().clamp(-400.0, 400.0) as i32;
        let power = magnitude(largest);
        let exponent = match self.exponents {
            _ if f64::from(power.abs()) <= self.least_exponent => 0,
            ExponentFormat::None => 0,
            _ if self.has_si_prefix(power) => 3 * round_half_up(f64::from(power - 1) / 3.0) as i32,
            _ => power,
        };
        Precision { decimals: STEP_DIGITS - magnitude(step), exponent }
    }

    /// For a number that is written without regard to its neighbours.
    pub(crate) fn precision_alone(&self, value: f64) -> Precision {
        let size = if value == 0.0 { 1.0 } else { value.abs() };
        let precision = self.precision(size, size);
        Precision { decimals: precision.decimals + EXTRA_DIGITS, ..precision }
    }

    /// Whether the axis writes this power of ten with a letter such as k or M.
    pub(crate) fn has_si_prefix(&self, power: i32) -> bool {
        match self.exponents {
            ExponentFormat::Si | ExponentFormat::Billions => (-15..=14).contains(&power),
            ExponentFormat::SiExtended => (-30..=32).contains(&power),
            _ => false,
        }
    }

    pub(crate) fn shows_exponent(&self, rank: Rank) -> bool {
        rank.is(self.exponent_on)
    }

    /// `value` in a d3 format.
    pub(crate) fn formatted(&self, format: &str, value: f64) -> String {
        self.formats.number(format, value).unwrap_or_default().replace('-', MINUS)
    }

    pub(crate) fn number(&self, value: f64, precision: Precision, with_exponent: bool) -> String {
        let Precision { decimals, exponent } = precision;
        let half_unit = libm::pow(10.0, -f64::from(decimals)) / 2.0;
        if value.abs() < half_unit {
            let is_bare = exponent == 0 || !with_exponent || self.exponent_on == ShowOn::All;
            return if is_bare { "0".to_owned() } else { format!("0{}", self.exponent(exponent)) };
        }
        let mantissa = (value.abs() + half_unit) * libm::pow(10.0, -f64::from(exponent));
        let digits = mantissa.to_string();
        let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
        let kept = decimals + exponent;
        let fraction = fraction[..fraction.len().min(kept.max(0) as usize)].trim_end_matches('0');
        let significant = whole.len().saturating_sub(kept.min(0).unsigned_abs() as usize).max(1);
        let whole = format!("{:0<1$}", &whole[..significant], whole.len());

        let mut text = String::from(if value < 0.0 { MINUS } else { "" });
        let is_grouped = whole.len() > 4 || !fraction.is_empty() || self.groups_thousands;
        text += &if is_grouped { self.formats.grouped(&whole) } else { whole };
        if !fraction.is_empty() {
            text.extend([&*self.formats.decimal, fraction]);
        }
        if exponent != 0 && with_exponent {
            text += &self.exponent(exponent);
        }
        text
    }

    fn exponent(&self, power: i32) -> String {
        let (size, minus) = (power.abs(), power < 0);
        match self.exponents {
            ExponentFormat::LowerE => format!("e{}{size}", if minus { MINUS } else { "+" }),
            ExponentFormat::UpperE => format!("E{}{size}", if minus { MINUS } else { "+" }),
            ExponentFormat::Billions if power == 9 => "B".to_owned(),
            _ if self.has_si_prefix(power) => SI_PREFIXES[(power / 3 + 10) as usize].to_owned(),
            _ => format!("×10<sup>{}{size}</sup>", if minus { MINUS } else { "" }),
        }
    }

    pub(super) fn number_in_full(&self, value: f64) -> String {
        match self.full_format.as_ref().or(self.format.as_ref()) {
            Some(format) => self.formatted(format, value),
            None => self.number(value, self.precision_alone(value), true),
        }
    }

    pub(crate) fn date_in_full(&self, moment: f64) -> String {
        if let Some(format) = self.full_format.as_ref().or(self.format.as_ref()) {
            let text = self.formats.date(format, moment);
            return text.split_once('\n').map(|(part, head)| format!("{head}, {part}")).unwrap_or(text);
        }
        let day = self.formats.date(self.formats.locale.date_pattern(DatePattern::DayMonthYear), moment);
        match self.time_of_day(moment, Some(4)).as_str() {
            "00:00:00" => day,
            time => format!("{day}, {}", time.strip_suffix(":00").unwrap_or(time)),
        }
    }

    /// Hours and minutes, and seconds with up to so many `decimals` if those are given.
    pub(crate) fn time_of_day(&self, moment: f64, decimals: Option<usize>) -> String {
        let clock = self.formats.date("%H:%M", moment);
        let Some(decimals) = decimals else { return clock };
        // Rounding must not reach 60: the minute is already written.
        let most = 60.0 - libm::pow(10.0, -(decimals as f64));
        let seconds = fixed(100.0 + (moment / date::SECOND).rem_euclid(60.0).min(most), decimals);
        let seconds = if decimals > 0 { seconds.trim_end_matches('0').trim_end_matches('.') } else { &seconds };
        format!("{clock}:{}", &seconds[1..])
    }

    pub(crate) fn with_affixes(&self, mut text: String, rank: Rank) -> String {
        if rank.is(self.prefix.1) {
            text.insert_str(0, &self.prefix.0);
        }
        if rank.is(self.suffix.1) {
            text.push_str(&self.suffix.0);
        }
        text
    }

    pub(crate) fn aliased(&self, text: String) -> String {
        self.aliases.get(&text).cloned().unwrap_or(text)
    }
}
