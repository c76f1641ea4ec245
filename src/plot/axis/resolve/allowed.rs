//! The ranges that an axis allows, whatever its size.

use super::{Axis, AxisKind};
use crate::figure::{Datum, PerPoint};
use crate::locale::format::date;

/// A range whose ends are finite and apart.
pub(in crate::plot::axis) fn usable(kind: AxisKind, range: [f64; 2]) -> [f64; 2] {
    let (least, most) = match kind {
        AxisKind::Date => (date::CALENDAR.start() + date::SECOND, date::CALENDAR.end() - date::SECOND),
        AxisKind::Log => (f64::MIN_10_EXP.into(), f64::MAX_10_EXP.into()),
        _ => (f64::MIN * 1e-4, f64::MAX * 1e-4),
    };
    let [from, to] = range.map(|end| if end.is_nan() { 0.0 } else { end.clamp(least, most) });
    let reach = if kind == AxisKind::Date { date::SECOND } else { (from.abs() * 1e-6).max(1.0) };
    if (to - from).is_normal() { [from, to] } else { [from - reach, to + reach] }
}

/// Within `minallowed` and `maxallowed`.
pub(in crate::plot::axis) fn limited(axis: &Axis, [from, to]: [f64; 2]) -> [f64; 2] {
    let [least, most] = bounds(axis, &axis.range.allowed[0], &axis.range.allowed[1], Axis::range_value);
    let (mut low, mut high) = (from.min(to).max(least), from.max(to).min(most));
    if low >= high && !(least.is_nan() && most.is_nan()) {
        (low, high) = if low == least { (low, (low + 1.0).min(most)) } else { ((high - 1.0).max(least), high) };
    }
    if from <= to { [low, high] } else { [high, low] }
}

/// NaN for one that is not given, and for both when they are out of order.
fn bounds(axis: &Axis, low: &Option<Datum>, high: &Option<Datum>, read: fn(&Axis, &Datum) -> f64) -> [f64; 2] {
    let [low, high] = [low, high].map(|end| end.as_ref().map_or(f64::NAN, |end| read(axis, end)));
    if low >= high { [f64::NAN; 2] } else { [low, high] }
}

/// With `autorangeoptions`: values to take in, ends that are pinned, and ends that are only kept from going further.
pub(in crate::plot::axis) fn with_options(axis: &Axis, [mut low, mut high]: [f64; 2]) -> [f64; 2] {
    let options = &axis.range.options;
    let linear = |axis: &Axis, value: &Datum| axis.kind.to_linear(axis.locate(value));
    let included: Vec<&Datum> = match &options.include {
        None => Vec::new(),
        Some(PerPoint::One(value)) => vec![value],
        Some(PerPoint::Each(values)) => values.iter().flatten().collect(),
    };
    for value in included.into_iter().map(|value| linear(axis, value)) {
        (low, high) = (low.min(value), high.max(value));
    }
    let pins = bounds(axis, &options.minallowed, &options.maxallowed, Axis::range_value);
    let clips = bounds(axis, &options.clipmin, &options.clipmax, linear);
    let pinned = |pin: f64, free: f64| if pin.is_nan() { free } else { pin };
    [pinned(pins[0], low.max(clips[0])), pinned(pins[1], high.min(clips[1]))]
}
