//! A key figure's numbers in words: its card, its alt text and its CSV.

use super::reading::Reading;
use super::{ChangeForm, Kpi};
use crate::figure::readout::{Change, Content, Direction, KpiCard, Target};
use crate::figure::summary::messages as alt;
use crate::figure::{DataSummary, Indicator, IndicatorMode, Margin};
use crate::locale::format::Formats;
use crate::strategy::charts::prelude::*;
use crate::strategy::charts::readout::{self, NO_VALUE};

/// The clear space round the card.
const EDGE: f64 = 16.0;
/// A change past this many times the earlier value says less in percent than as a difference.
const LARGEST_RATIO: f64 = 100.0;

struct Writer<'a> {
    kpi: &'a Kpi,
    numbers: Numbers,
    /// With the space before it.
    unit: String,
    plot: &'a Plot<'a>,
}

pub(super) fn draw(kpi: &Kpi, reading: &Reading, plot: &Plot<'_>) -> Figure {
    let (numbers, locale) = (Numbers::of_measure(&kpi.aggregation, plot), plot.locale);
    let unit = match kpi.aggregation.in_units().and_then(Field::unit).filter(|_| !numbers.has_unit()) {
        None | Some("") => String::new(),
        Some("%") => "%".to_owned(),
        Some(unit) => format!("\u{a0}{unit}"),
    };
    let writer = Writer { kpi, numbers, unit, plot };
    let earlier = reading.earlier.map(|(stretch, value)| (stretch.label(reading.now, locale), value));
    let is_unfinished = reading.now.is_some_and(|now| !now.is_whole());
    let card = KpiCard {
        label: String::new(),
        period: reading.now.map(|now| now.label(None, locale)),
        value: reading.value.map_or_else(|| NO_VALUE.to_owned(), |value| writer.write(value)),
        unit: Some(writer.unit.clone()).filter(|unit| unit.starts_with('\u{a0}') && reading.value.is_some()),
        change: earlier.as_ref().and_then(|(period, before)| writer.change(reading.value?, (*before)?, period)),
        remark: match (reading.value, &earlier) {
            (None, _) => Some(locale.translate(messages::NO_DATA).to_owned()),
            (_, Some((period, None))) => Some(locale.format(messages::NO_DATA_FOR, &[("period", period)])),
            _ => None,
        },
        target: reading.value.zip(reading.target).map(|(value, target)| writer.target(value, target, is_unfinished)),
        sparkline: reading.sparkline.clone(),
        is_unfinished,
    };
    plot.set_data_summary(writer.summary(reading, &card));
    let mut figure = plot.figure();
    let edge = Some(EDGE);
    figure.layout.margin = Margin { l: edge, r: edge, t: edge, b: edge, ..Margin::default() };
    figure.data.push(writer.indicator(reading).into());
    readout::set(Content::Kpi(Box::new(card)), plot);
    figure
}

/// The change as a share of the earlier value, where that means something.
fn ratio(value: f64, before: f64) -> Option<f64> {
    Some(denoised((value - before) / before)).filter(|ratio| before > 0.0 && ratio.is_finite())
}

impl Writer<'_> {
    fn write(&self, value: f64) -> String {
        self.numbers.write(value, self.plot) + &self.unit
    }

    /// What a value is multiplied by to make percentage points, if it is a percentage.
    fn points(&self) -> Option<f64> {
        self.numbers.percent_scale().or((self.unit == "%").then_some(1.0))
    }

    /// With one decimal, or more where it would read as no change.
    fn small_number(&self, size: f64, kind: char) -> String {
        let shown = if kind == '%' { 100.0 * size } else { size };
        let format = match shown {
            99.95.. => format!(",.0{kind}"),
            0.05.. | 0.0 => format!(".1{kind}"),
            0.005.. => format!(".2{kind}"),
            _ => format!(".1{}", if kind == '%' { 'p' } else { 'r' }),
        };
        Formats::new(self.plot.locale, None).number(&format, size).unwrap_or_default()
    }

    fn change(&self, value: f64, before: f64, period: &str) -> Option<Change> {
        let (locale, difference) = (self.plot.locale, Some(denoised(value - before)).filter(|it| it.is_finite())?);
        let ratio = ratio(value, before).filter(|ratio| value >= 0.0 && *ratio < LARGEST_RATIO);
        let size = match (self.kpi.change_as, ratio, self.points()) {
            (Some(ChangeForm::Percent), Some(ratio), _) | (None, Some(ratio), None) => {
                self.small_number(ratio.abs(), '%')
            }
            (.., Some(scale)) if difference.abs() < 1e9 => {
                locale.format(messages::POINTS, &[("value", &self.small_number(scale * difference.abs(), 'f'))])
            }
            _ => self.write(difference.abs()).trim_start_matches('+').to_owned(),
        };
        let (sign, direction) = match difference {
            0.0 => ("", Direction::Flat),
            0.0.. => ("+", Direction::Up),
            _ => ("−", Direction::Down),
        };
        let is_judged = direction != Direction::Flat && !self.kpi.neutral;
        let is_good = is_judged.then_some((direction == Direction::Up) != self.kpi.lower_is_better);
        let message =
            is_good.map_or(messages::VERSUS, |is_good| if is_good { messages::BETTER } else { messages::WORSE });
        Some(Change {
            text: format!("{sign}{size}"),
            direction,
            is_good,
            versus: locale.format(message, &[("period", period)]),
        })
    }

    fn target(&self, value: f64, target: f64, is_unfinished: bool) -> Target {
        let (locale, is_limit) = (self.plot.locale, self.kpi.lower_is_better);
        let is_right = if is_limit { value <= target } else { value >= target };
        // A total that is still growing has neither kept its limit nor missed its goal.
        let is_open = is_unfinished && self.kpi.aggregation.is_total() && is_right == is_limit;
        let is_part = target > 0.0 && value >= 0.0 && self.points().is_none();
        let share = Some(value / target).filter(|share| is_part && *share < LARGEST_RATIO);
        let goal = self.write(target);
        let text = match share {
            Some(share) => {
                let share = Numbers::fractions().write(share, self.plot);
                locale.format(messages::OF_TARGET, &[("share", &share), ("value", &goal)])
            }
            None => locale.format(messages::TARGET, &[("value", &goal)]),
        };
        let mark = match (is_open, is_right) {
            (true, _) => "",
            (false, true) => "✓ ",
            (false, false) if is_limit || share.is_none() => "✗ ",
            (false, false) => "",
        };
        Target { text: format!("{mark}{text}"), share, is_met: is_right && !is_open }
    }

    fn summary(&self, reading: &Reading, card: &KpiCard) -> DataSummary {
        let locale = self.plot.locale;
        let mut summary = DataSummary { kind: locale.translate(alt::INDICATOR).to_owned(), ..DataSummary::default() };
        let before = reading.earlier.and_then(|(_, value)| value);
        if let Some(value) = reading.value {
            let message = match card.change.as_ref().map(|change| change.direction) {
                Some(Direction::Up) => alt::RISEN,
                Some(Direction::Down) => alt::FALLEN,
                _ => alt::CONSTANT,
            };
            let now = naming::located(self.write(value), card.period.clone(), locale);
            let reference = before.map(|before| self.write(before)).unwrap_or_default();
            let values = [("measure", locale.translate(alt::THE_VALUE)), ("value", &now), ("reference", &reference)];
            summary.findings.push(locale.format(message, &values));
        }
        summary.findings.extend(card.change.as_ref().map(|change| format!("{} {}", change.text, change.versus)));
        summary.findings.extend(card.remark.clone());
        summary
            .findings
            .extend(card.target.as_ref().map(|target| target.text.trim_start_matches(['✓', '✗', ' ']).to_owned()));

        let number = |value: Option<f64>| value.map(Datum::from).unwrap_or_default();
        let mut cells = Vec::from_iter(reading.now.map(|now| ("period".to_owned(), Datum::from(now.text()))));
        cells.push((self.kpi.aggregation.label(locale), number(reading.value)));
        if let Some((stretch, _)) = reading.earlier {
            let both = reading.value.zip(before);
            let earlier = [
                ("earlier_period", Datum::from(stretch.text())),
                ("earlier_value", number(before)),
                ("change", number(both.map(|(value, before)| denoised(value - before)))),
                ("percent_change", number(both.and_then(|(value, before)| ratio(value, before)))),
            ];
            cells.extend(earlier.map(|(title, cell)| (title.to_owned(), cell)));
        }
        cells.extend(reading.target.map(|target| ("target".to_owned(), target.into())));
        let (columns, row): (Vec<String>, Vec<Datum>) = cells.into_iter().unzip();
        DataSummary { columns, rows: Vec::from_iter(reading.value.map(|_| row)), ..summary }
    }

    /// What is drawn of a figure that is not fitted.
    fn indicator(&self, reading: &Reading) -> Indicator {
        let (before, style) = (reading.earlier.and_then(|(_, value)| value), readout::style(self.plot));
        let mode = IndicatorMode { number: true, delta: before.is_some(), gauge: false };
        let mut trace = Indicator { value: reading.value, mode: Some(mode), ..Indicator::default() };
        self.numbers.set_indicator(&mut trace.number);
        trace.number.suffix = trace.number.suffix.or_else(|| Some(escape(&self.unit)));
        let delta = &mut trace.delta;
        delta.reference = before;
        if self.kpi.change_as != Some(ChangeForm::Difference) && self.points().is_none() && before > Some(0.0) {
            (delta.relative, delta.number.valueformat) = (Some(true), Some(".1%".to_owned()));
        } else {
            self.numbers.set_indicator(&mut delta.number);
        }
        (delta.increasing.color, delta.decreasing.color) = match (self.kpi.neutral, self.kpi.lower_is_better) {
            (true, _) => (Some(style.text), Some(style.text)),
            (_, true) => (Some(style.bad), Some(style.good)),
            (_, false) => (Some(style.good), Some(style.bad)),
        };
        trace
    }
}
