//! How a chart writes its numbers: ticks that are short and distinct, and values with no more digits than help.

use super::Extent;
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::{Field, FieldType, Validation, denoised};
use crate::figure::summary::percent;
use crate::figure::{Axis, ExponentFormat, IndicatorNumber, TickLabels, TickMarks, escape, unescape};
use crate::locale::format::{Affixed, Formats, NumberFormat};
use crate::strategy::{Measure, Plot};

/// Plotly draws at most ten steps, so only a span up to this can get a step of less than one.
const MOST_AUTOMATIC_STEPS: f64 = 10.0;
/// Values whose span is less than this share of their size differ only in digits that `1.2M` leaves out.
const CLOSE: f64 = 1e-3;
/// Plotly writes values below this with SI prefixes, as `20μ`.
const SMALL: f64 = 1e-3;
/// Outside these sizes, a number written in full has too many zeros to count.
const PLAIN_SIZES: std::ops::Range<f64> = 1e-6..1e15;

/// From this size on, a given format would write a row of zeros, or overflow as a percentage.
const LARGEST_FORMATTED: f64 = 1e21;
/// Values this large are written as `1.2M`; crowded ones from the smaller size on, as `12.3k`.
const ABBREVIATED_FROM: [f64; 2] = [1e6, 1e4];
/// The width that a digit of a label takes, with its share of the space between labels and of a larger font.
const DIGIT_ROOM: f64 = 10.0;

/// A share this near to 0 or 1 is off only by the rounding of a sum.
const NOISE: f64 = 1e-13;

/// How a chart writes one kind of number: by its field's format or the chart's `value_format`, in the readers' language.
#[derive(Debug, Clone, Default)]
pub struct Numbers {
    /// Whether only whole numbers can occur.
    pub(in crate::strategy) whole: bool,
    /// A valid d3 format.
    format: Option<String>,
    /// Plain text before and after each number.
    prefix: Option<String>,
    suffix: Option<String>,
    /// Whether they run from 0 to 100, so that no format may multiply them again.
    is_percent: bool,
    /// Whether labels have too little room for all the digits of thousands.
    is_crowded: bool,
}

impl Numbers {
    /// For the values of an aggregation.
    pub fn of_measure(measure: &Measure, plot: &Plot<'_>) -> Self {
        Self::of_second_measure(measure, plot).for_values(plot)
    }

    /// For a measure beside the chart's own, which `value_format` is not meant for.
    pub(in crate::strategy) fn of_second_measure(measure: &Measure, plot: &Plot<'_>) -> Self {
        let numbers = measure.in_units().map(|field| Self::of_field(field, plot)).unwrap_or_default();
        Self { whole: measure.is_whole(), ..numbers }
    }

    /// For the values of a field.
    pub fn of_values(field: &Field, plot: &Plot<'_>) -> Self {
        Self::of_field(field, plot).for_values(plot)
    }

    /// The numbers that an axis shows.
    pub(in crate::strategy) fn of_axis(axis: &Axis) -> Self {
        let [prefix, suffix] = [&axis.labels.tickprefix, &axis.labels.ticksuffix].map(|it| it.as_deref().map(unescape));
        Self { format: axis.labels.tickformat.clone(), prefix, suffix, ..Self::default() }
    }

    /// In the chart's `value_format`, if it has one.
    pub(in crate::strategy) fn for_values(self, plot: &Plot<'_>) -> Self {
        self.in_format(plot.value_format())
    }

    pub(in crate::strategy) fn in_format(self, given: Option<&str>) -> Self {
        let Some(given) = given.and_then(Affixed::parse) else { return self };
        let [prefix, suffix] = [given.prefix, given.suffix].map(|text| (!text.is_empty()).then(|| text.to_owned()));
        if !self.is_percent {
            return Self { format: Some(given.format.to_owned()), prefix, suffix, ..self };
        }
        let unscaled = given.format.replace('%', "f").replace('p', "r");
        Self { format: Some(unscaled), prefix, suffix: suffix.or(self.suffix), ..self }
    }

    /// For a table's column: in full, and all with the decimals that give a middling value three digits, unless none
    /// has so many.
    pub(in crate::strategy) fn for_column(self, values: &[f64]) -> Self {
        let mut sizes: Vec<f64> = values.iter().map(|value| value.abs()).filter(|size| *size > 0.0).collect();
        sizes.sort_by(f64::total_cmp);
        let Some(&largest) = sizes.last().filter(|size| self.format.is_none() && PLAIN_SIZES.contains(*size)) else {
            return self;
        };
        let wanted = decimals_of(sizes[(sizes.len() - 1) / 2] / 100.0).min(decimals_of(largest / 1e6));
        let written = sizes.iter().map(|size| last_digit(*size).min(0).unsigned_abs()).max().unwrap_or_default();
        Self { format: Some(format!(",.{}f", wanted.min(written))), ..self }
    }

    /// Whether a currency, a percent sign or other text goes with each number.
    pub(in crate::strategy) fn has_unit(&self) -> bool {
        self.prefix.is_some()
            || self.suffix.is_some()
            || self.format.as_ref().is_some_and(|it| it.contains(['$', '%', 'p']))
    }

    /// What a value is multiplied by to make percent, if they are written as percentages.
    pub(in crate::strategy) fn percent_scale(&self) -> Option<f64> {
        if self.format.as_ref().is_some_and(|format| format.ends_with(['%', 'p'])) {
            return Some(100.0);
        }
        (self.is_percent || self.suffix.as_ref().is_some_and(|suffix| suffix.trim() == "%")).then_some(1.0)
    }

    pub(in crate::strategy) fn set_indicator(&self, number: &mut IndicatorNumber) {
        number.valueformat.clone_from(&self.format);
        [number.prefix, number.suffix] = [&self.prefix, &self.suffix].map(|it| it.as_deref().map(escape));
    }

    /// For labels of just these values, which need no decimals if none has any.
    pub(in crate::strategy) fn for_labels(&self, values: impl IntoIterator<Item = f64>) -> Self {
        Self { whole: values.into_iter().all(|value| value.fract() == 0.0), ..self.clone() }
    }

    /// For labels within `extent` of which `count` stand side by side across the plot.
    pub(in crate::strategy) fn side_by_side(&self, count: usize, extent: Extent, plot: &Plot<'_>) -> Self {
        let length = self.writer(extent, plot)(extent.size()).chars().count();
        Self { is_crowded: (count * length) as f64 * DIGIT_ROOM > plot.room().0, ..self.clone() }
    }

    pub(in crate::strategy) fn of_field(field: &Field, plot: &Plot<'_>) -> Self {
        let is_year = field.suggested_validation() == Some(Validation::Year);
        let mut format = field.format().or(is_year.then_some("~f"));
        if let Some(invalid) = format.take_if(|format| Affixed::parse(format).is_none()) {
            let message = format!("`{invalid}` is not a d3 number format such as `,.2f`, and is not used");
            plot.push_warning(
                Warning::new(WarningKind::Invalid, message).with_key(format!("fields.{}.format", field.name())),
            );
        }
        let numbers = match field.currency() {
            Some((sign, follows)) => Self::money(sign, follows),
            None if field.holds_percentages() => Self::percents(),
            None => Self::default(),
        };
        Self { whole: field.kind() == FieldType::Integer, ..numbers }.in_format(format)
    }

    /// "$5", "CHF 5", "5 €" or "5円".
    fn money(sign: &str, follows: bool) -> Self {
        let is_word = sign.ends_with(|c: char| c.is_ascii_alphabetic() || c == '.' || c == 'ł' || c == 'č');
        let space = if is_word || (follows && !matches!(sign, "円" | "元")) { "\u{a0}" } else { "" };
        if follows {
            Self { suffix: Some(format!("{space}{sign}")), ..Self::default() }
        } else {
            Self { prefix: Some(format!("{sign}{space}")), ..Self::default() }
        }
    }

    /// Shares from 0 to 1, shown as percent.
    pub(in crate::strategy) fn fractions() -> Self {
        Self { format: Some(".0%".to_owned()), ..Self::default() }
    }

    /// As [`Numbers::fractions`], with a decimal where there is one.
    pub(in crate::strategy) fn fine_fractions() -> Self {
        Self { format: Some(".1~%".to_owned()), ..Self::default() }
    }

    pub(in crate::strategy) fn counts() -> Self {
        Self { whole: true, ..Self::default() }
    }

    /// Shares from 0 to 100.
    pub(in crate::strategy) fn percents() -> Self {
        Self { suffix: Some("%".to_owned()), is_percent: true, ..Self::default() }
    }

    /// The step for whole numbers, where Plotly's own would fall between them.
    pub(in crate::strategy) fn whole_step(span: f64) -> Option<f64> {
        (span <= MOST_AUTOMATIC_STEPS).then_some(if span > 6.0 { 2.0 } else { 1.0 })
    }

    /// Chooses the step and the format of the ticks over `extent`, where Plotly's own would read badly.
    pub(in crate::strategy) fn set_ticks(
        &self,
        extent: Extent,
        marks: &mut TickMarks,
        labels: &mut TickLabels,
        plot: &Plot<'_>,
    ) {
        let (span, size) = (extent.span(), extent.size());
        let are_close = span > 0.0 && span < size * CLOSE;
        let step = Self::whole_step(span).filter(|_| self.whole).or_else(|| are_close.then(|| round_step(span / 5.0)));
        marks.dtick = step.map(Into::into);
        [labels.tickprefix, labels.ticksuffix] = [&self.prefix, &self.suffix].map(|it| it.as_deref().map(escape));
        labels.separatethousands = Some(true);
        let least_step = step.unwrap_or_else(|| round_step(span / MOST_AUTOMATIC_STEPS));
        let unit = least_step.is_normal().then(|| last_digit(least_step));
        labels.tickformat = self.format_down_to(unit, size).or_else(|| {
            step.filter(|_| are_close && PLAIN_SIZES.contains(&size)).map(|step| format!(",.{}f", decimals_of(step)))
        });
        labels.exponentformat = Some(match size {
            _ if size > 0.0 && !PLAIN_SIZES.contains(&size) => ExponentFormat::Power,
            ..SMALL => ExponentFormat::None,
            // Elsewhere "B" is not a thousand million.
            _ if plot.locale.tag().split('-').next() == Some("en") => ExponentFormat::Billions,
            _ => ExponentFormat::Si,
        });
    }

    fn format_at(&self, size: f64) -> Option<&String> {
        self.format.as_ref().filter(|_| size < LARGEST_FORMATTED)
    }

    /// The format, with more digits if it would round multiples of ten to the power `unit`, and so mislabel ticks.
    fn format_down_to(&self, unit: Option<i32>, size: f64) -> Option<String> {
        let format = self.format_at(size)?;
        let finer = unit.filter(|_| size.is_normal()).and_then(|unit| NumberFormat::finer(format, unit, size));
        finer.or_else(|| Some(format.clone()))
    }

    /// The format, with as many digits as any of these ticks has.
    pub(in crate::strategy) fn format_for_ticks(&self, ticks: &[f64]) -> Option<String> {
        let unit = ticks.iter().filter(|tick| **tick != 0.0).map(|tick| last_digit(*tick)).min();
        self.format_down_to(unit, Extent::of(ticks.iter().copied()).size())
    }

    /// A tick that is not rounded, as the figure's rich text.
    pub(in crate::strategy) fn tick(&self, value: f64, plot: &Plot<'_>) -> String {
        Self { format: self.format_for_ticks(&[value]), ..self.clone() }.rich(value, plot)
    }

    /// Writes values within `extent`, all to the same precision, as plain text.
    pub(in crate::strategy) fn writer(&self, extent: Extent, plot: &Plot<'_>) -> impl Fn(f64) -> String + use<> {
        let (span, size) = (extent.span(), extent.size());
        let are_close = span > 0.0 && span < size * CLOSE * 10.0;
        let is_abbreviated =
            self.format.is_none() && size >= ABBREVIATED_FROM[usize::from(self.is_crowded)] && !are_close;
        let format = match self.format_at(size) {
            Some(format) => format.clone(),
            None if size > 0.0 && !PLAIN_SIZES.contains(&size) && !are_close => ".2~e".to_owned(),
            None if is_abbreviated => ".3~s".to_owned(),
            None if self.whole || size == 0.0 => ",.0f".to_owned(),
            // Three digits of the largest value, or two of the difference between close ones.
            None => format!(",.{}f", decimals_of(if are_close { span / 10.0 } else { size / 100.0 })),
        };
        let in_billions = is_abbreviated && plot.locale.tag().split('-').next() == Some("en");
        let whole = if self.is_percent { Some(100.0) } else { format.ends_with('%').then_some(1.0) };
        let (format, formats) = (NumberFormat::parse(&format), Formats::new(plot.locale, None));
        let [prefix, suffix] = [&self.prefix, &self.suffix].map(|text| text.clone().unwrap_or_default());
        move |value| {
            // Beside thousands or millions, `500m` would not be read as a half.
            let value = if is_abbreviated && value.abs() < 1.0 { value.round() } else { value };
            let write = |value| format.as_ref().map(|format| format.write(value, &formats)).unwrap_or_default();
            let (mut bound, mut text) = ("", write(value));
            // A part must read neither as nothing nor as the whole.
            if let Some(whole) = whole
                && (NOISE..1.0 - NOISE).contains(&(value.abs() / whole))
                && [write(0.0), write(whole)].contains(&write(value.abs()))
            {
                let (sign, share, decimals) = percent::shown(value.abs() / whole, 0);
                let finer = format!(".{decimals}{}", if whole == 1.0 { '%' } else { 'f' });
                text = formats.number(&finer, (share * whole).copysign(value)).unwrap_or(text);
                bound = match sign {
                    "<" if value < 0.0 => ">",
                    ">" if value < 0.0 => "<",
                    _ => sign,
                };
            }
            let text = if in_billions { text.replace('G', "B") } else { text };
            let (sign, size) = text.split_at(usize::from(text.starts_with(['-', '+', '('])));
            format!("{bound}{}{prefix}{size}{suffix}", if sign == "-" { "−" } else { sign })
        }
    }

    /// As [`Numbers::writer`], but a value that would be left with one digit, or none, keeps its own.
    pub(in crate::strategy) fn labeller(&self, extent: Extent, plot: &Plot<'_>) -> impl Fn(f64) -> String + use<> {
        let own = Self { format: self.format.clone().or_else(|| Some(".3~r".to_owned())), ..self.clone() };
        let (usual, own) = (self.writer(extent, plot), own.writer(extent, plot));
        let two_digits = libm::exp10(1.0 - f64::from(decimals_of(extent.size() / 100.0)));
        move |value| if (PLAIN_SIZES.start..two_digits).contains(&value.abs()) { own(value) } else { usual(value) }
    }

    /// One value that stands alone, as plain text.
    pub fn write(&self, value: f64, plot: &Plot<'_>) -> String {
        let mut numbers = Self { whole: value.fract() == 0.0, ..self.clone() };
        if numbers.format.is_none() && (PLAIN_SIZES.start..1.0).contains(&value.abs()) {
            numbers.format = Some(".3~r".to_owned());
        }
        numbers.writer(Extent::of([value]), plot)(value)
    }

    /// As [`Numbers::write`], as the figure's rich text.
    pub(in crate::strategy) fn rich(&self, value: f64, plot: &Plot<'_>) -> String {
        escape(&self.write(value, plot))
    }
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `rough`.
pub(in crate::strategy) fn round_step(rough: f64) -> f64 {
    let exponent = libm::log10(rough).floor() as i32;
    let step = |digit: u8| format!("{digit}e{exponent}").parse().unwrap_or(rough);
    [1, 2, 5, 10].into_iter().map(step).find(|step| *step >= rough).unwrap_or(rough)
}

/// The power of ten of a value's last digit that is not zero.
fn last_digit(value: f64) -> i32 {
    let text = format!("{:e}", denoised(value.abs()));
    let (digits, power) = text.split_once('e').unwrap_or_default();
    power.parse::<i32>().unwrap_or_default() - digits.len().saturating_sub("1.".len()) as i32
}

/// The decimals that it takes to show the first digit of `step`.
fn decimals_of(step: f64) -> u32 {
    const MOST_DECIMALS: f64 = 15.0;
    (-libm::log10(step).floor()).clamp(0.0, MOST_DECIMALS) as u32
}
