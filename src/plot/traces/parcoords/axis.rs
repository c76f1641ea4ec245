//! One axis of parallel coordinates: its range, its ticks, and the stretches of it that select rows.

use crate::base::sort::Sort;
use crate::base::warning::WarningKind;
use crate::base::{limits, statistics};
use crate::figure::{self, Data, ParcoordsDimension, escape};
use crate::locale::format::NumberFormat;
use crate::plot::axis::resolve::Axis;
use crate::plot::axis::resolve::notation::Notation;
use crate::plot::context::Context;

#[derive(Debug)]
pub(super) struct ParallelAxis {
    pub title: String,
    /// The values at its bottom and its top. They differ.
    pub range: [f64; 2],
    /// Rising values and their rich text, if the figure lists its ticks.
    pub listed: Option<Vec<(f64, String)>>,
    /// The stretches that select rows, each from its lower value to its higher. Without any, all rows pass.
    pub constraints: Vec<[f64; 2]>,
    notation: Notation,
    format: Option<String>,
}

impl ParallelAxis {
    /// `key` is the path of `given`.
    pub(super) fn new(given: &ParcoordsDimension, values: &[f64], key: String, context: &Context<'_>) -> Self {
        let range = given.range.or(statistics::extent(values).map(Into::into)).unwrap_or_default();
        let mut format = given.tickformat.clone().filter(|format| !format.is_empty());
        if let Some(format) = format.take_if(|format| NumberFormat::parse(format).is_none()) {
            context.warn(WarningKind::Invalid, format!("{key}.tickformat"), format!("`{format}` is no number format"));
        }
        let listed = given.tickvals.as_ref().filter(|values| !values.is_empty()).map(|values| {
            let texts = given.ticktext.as_ref().filter(|texts| !texts.is_empty());
            let tick = |(place, value): (usize, f64)| {
                let own = texts.and_then(|texts| texts.get(place).as_text().map(String::from));
                let text = own.or_else(|| context.formats.number(format.as_deref()?, value));
                // Plotly sets these as plain text.
                (value, escape(&text.unwrap_or_else(|| figure::number_text(value))))
            };
            let values = values.to_numbers().into_iter().take(texts.map_or(usize::MAX, Data::len)).enumerate();
            let mut ticks: Vec<_> = values.filter(|(_, value)| value.is_finite()).map(tick).collect();
            ticks.sort_with(|a, b| a.0.total_cmp(&b.0));
            if ticks.len() > limits::TICKS {
                let message = format!("an axis has at most {} ticks; the others are left out", limits::TICKS);
                context.warn(WarningKind::Fit, format!("{key}.tickvals"), message);
                ticks = ticks.iter().step_by(ticks.len().div_ceil(limits::TICKS)).cloned().collect();
            }
            ticks
        });
        Self {
            title: given.label.clone().unwrap_or_default(),
            range: match range {
                [0.0, 0.0] => [-1.0, 1.0],
                [from, to] if from == to => [0.9 * from, 1.1 * to],
                range => range,
            },
            listed,
            constraints: constraints(given, &key, context),
            notation: Axis::standalone(&figure::Axis::default(), key, context).notation,
            format,
        }
    }

    /// How far up a value lies: 0 at the bottom, 1 at the top.
    pub(super) fn share(&self, value: f64) -> f64 {
        // Halves keep the widest ranges finite.
        (value / 2.0 - self.range[0] / 2.0) / (self.range[1] / 2.0 - self.range[0] / 2.0)
    }

    pub(super) fn selects(&self, value: f64) -> bool {
        let next = self.constraints.partition_point(|[_, to]| *to < value);
        match self.constraints[..] {
            [] => true,
            // A constraint of no length is none.
            [[from, to]] if from == to => true,
            _ => self.constraints.get(next).is_some_and(|[from, _]| *from <= value),
        }
    }

    /// A number as a tick or an end of the range shows it: to a ten-thousandth of the range.
    pub(super) fn number(&self, value: f64) -> String {
        let [from, to] = self.range;
        match &self.format {
            Some(format) => self.notation.formatted(format, value),
            None => {
                let precision = self.notation.precision((to / 100.0 - from / 100.0).abs(), from.abs().max(to.abs()));
                self.notation.number(value, precision, true)
            }
        }
    }

    /// About `count` round values, as d3 picks them.
    pub(super) fn round_values(&self, count: f64) -> Vec<f64> {
        let (low, high) = (self.range[0].min(self.range[1]), self.range[0].max(self.range[1]));
        let rough = (high - low) / count;
        let power = libm::pow(10.0, libm::log10(rough).floor());
        let step = power
            * match power / rough {
                ..=0.15 => 10.0,
                ..=0.35 => 5.0,
                ..=0.75 => 2.0,
                _ => 1.0,
            };
        let (first, last) = ((low / step).ceil(), (high / step).floor());
        let count = if step.is_normal() { (last - first + 1.0).min(2.0 * count + 2.0) } else { 0.0 };
        (0..count as usize).map(|turn| (first + turn as f64) * step).collect()
    }
}

/// Rising, and apart from each other.
fn constraints(given: &ParcoordsDimension, key: &str, context: &Context<'_>) -> Vec<[f64; 2]> {
    let Some(data) = given.constraintrange.as_ref().filter(|data| !data.is_empty()) else { return Vec::new() };
    let mut spans = Vec::new();
    for pair in data.rows().unwrap_or(std::slice::from_ref(data)) {
        match pair.to_numbers()[..] {
            [from, to, ..] if from.is_finite() && to.is_finite() => spans.push([from.min(to), from.max(to)]),
            _ => {
                let message = "a constraint is a pair of numbers; others are left out";
                context.warn(WarningKind::Invalid, format!("{key}.constraintrange"), message);
            }
        }
    }
    if given.multiselect == Some(false) {
        spans.truncate(1);
    }
    let mut ticks = given.tickvals.as_ref().map(Data::to_numbers).unwrap_or_default();
    ticks.retain(|tick| tick.is_finite());
    if !ticks.is_empty() {
        ticks.sort_by(f64::total_cmp);
        let mirrored: Vec<f64> = ticks.iter().rev().map(|tick| -tick).collect();
        spans = spans.into_iter().map(|[from, to]| [snapped(from, &ticks), -snapped(-to, &mirrored)]).collect();
        spans.retain(|[from, to]| from < to);
    }
    spans.sort_with(|a, b| a[0].total_cmp(&b[0]));
    spans.dedup_by(|next, kept| {
        let overlaps = next[0] <= kept[1];
        if overlaps {
            kept[1] = kept[1].max(next[1]);
        }
        overlaps
    });
    spans
}

/// On an axis with listed ticks, the lower end of a constraint lies a little below the first tick that it takes in.
fn snapped(end: f64, ticks: &[f64]) -> f64 {
    /// In shares of the gap to the next tick: how near counts as on a tick, and how far the end then reaches past it.
    const NEAR: f64 = 0.01;
    const OVERSHOOT: f64 = 0.25;
    let mut first = ticks.partition_point(|tick| *tick < end).min(ticks.len() - 1);
    if first > 0 && end < ticks[first - 1] + NEAR * (ticks[first] - ticks[first - 1]) {
        first -= 1;
    }
    ticks[first] - OVERSHOOT * (ticks[first] - ticks[first.saturating_sub(1)])
}
