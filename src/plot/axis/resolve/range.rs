//! What the figure says of an axis's range. Its values stay as given until all categories are known.

use super::{Axis, AxisKind, GivenAxis};
use crate::base::warning::WarningKind;
use crate::figure::{self, Autorange, AutorangeOptions, Constrain, ConstrainToward, Datum, RangeMode};
use crate::plot::context::Context;

#[derive(Debug)]
pub(crate) struct RangeRule {
    pub automatic: bool,
    reversed: bool,
    /// From the left or bottom end. An automatic range falls back on it when there are no marks.
    pub given: Option<[Datum; 2]>,
    /// Whether `given` is the part that inside labels leave free.
    pub is_inside: bool,
    pub mode: RangeMode,
    pub options: AutorangeOptions,
    /// The lowest and the highest value that any range may show.
    pub allowed: [Option<Datum>; 2],
    /// What gives way when its scale is tied to another's.
    pub yields: Constrain,
    /// The share of its length, from the left or bottom, that then stays put.
    pub pivot: f64,
}

impl RangeRule {
    /// `group` are the axes that match, which share a range; the first that sets an attribute decides.
    pub(super) fn new(source: &GivenAxis<'_>, group: &[&GivenAxis<'_>], context: &Context<'_>) -> Self {
        fn first<'a, T>(group: &[&'a GivenAxis<'_>], pick: fn(&figure::Axis) -> &Option<T>) -> Option<&'a T> {
            group.iter().find_map(|member| pick(&member.styled).as_ref())
        }
        let (own, calendar) = (&source.styled, source.calendar(context));
        let range = first(group, |axis| &axis.range);
        let inside = own.insiderange.as_ref().filter(|ends| {
            range.is_none()
                && source.kind != AxisKind::Log
                && ends.iter().all(|end| is_valid(end, source.kind, calendar))
        });
        let mut given = range.or(inside).cloned();
        if given.iter().flatten().any(|end| *end != Datum::Null && !is_valid(end, source.kind, calendar)) {
            let message = "this is no range for an axis of this type, so the range follows the data";
            context.warn(WarningKind::Invalid, source.key("range"), message);
            given = None;
        }
        let open = given.as_ref().map(|ends| ends.each_ref().map(|end| *end == Datum::Null));
        let implied = match open {
            None | Some([true, true]) => Autorange::On,
            Some([true, false]) => Autorange::Min,
            Some([false, true]) => Autorange::Max,
            Some([false, false]) => Autorange::Off,
        };
        let mut autorange = first(group, |axis| &axis.autorange).copied().unwrap_or(implied);
        let fits = match autorange {
            Autorange::On | Autorange::Reversed => open == Some([false, false]),
            Autorange::Off => open != Some([true, true]),
            Autorange::Min | Autorange::MaxReversed => open == Some([true, false]),
            Autorange::Max | Autorange::MinReversed => open == Some([false, true]),
        };
        if given.is_some() && !fits {
            (given, autorange) = (None, Autorange::On);
        }
        let reversed = matches!(autorange, Autorange::Reversed | Autorange::MinReversed | Autorange::MaxReversed);

        // The given end of a partial range pins that end of the automatic one.
        let mut options = own.autorangeoptions.clone();
        if let Some([start, end]) = given.take_if(|ends| autorange != Autorange::Off && ends.contains(&Datum::Null)) {
            let (low, high) = if reversed { (end, start) } else { (start, end) };
            for (pin, value) in [(&mut options.minallowed, low), (&mut options.maxallowed, high)] {
                *pin = pin.take().or(Some(value).filter(|value| *value != Datum::Null));
            }
        }
        let mode = first(group, |axis| &axis.rangemode).filter(|_| source.kind == AxisKind::Linear);
        Self {
            automatic: autorange != Autorange::Off,
            reversed,
            is_inside: inside.is_some(),
            given,
            mode: mode.copied().unwrap_or(RangeMode::Normal),
            options,
            allowed: [own.minallowed.clone(), own.maxallowed.clone()],
            yields: first(group, |axis| &axis.constrain).copied().unwrap_or(Constrain::Range),
            pivot: match own.constraintoward {
                Some(ConstrainToward::Left | ConstrainToward::Bottom) => 0.0,
                Some(ConstrainToward::Right | ConstrainToward::Top) => 1.0,
                Some(ConstrainToward::Center | ConstrainToward::Middle) | None => 0.5,
            },
        }
    }

    pub(super) fn is_reversed(&self, axis: &Axis) -> bool {
        self.reversed || self.given.as_ref().is_some_and(|[from, to]| axis.range_value(to) < axis.range_value(from))
    }
}

/// Plotly reads a range before it knows any category, so that must be made of indices.
fn is_valid(end: &Datum, kind: AxisKind, calendar: figure::Calendar) -> bool {
    match kind {
        AxisKind::Date => super::values::moment(end, calendar).is_some(),
        AxisKind::Linear | AxisKind::Log => super::values::lenient_number(end).is_some(),
        AxisKind::Category | AxisKind::MultiCategory => end.as_number().is_some(),
    }
}
