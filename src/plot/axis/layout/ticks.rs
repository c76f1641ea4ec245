//! Chooses an axis's ticks, and which of them have labels.

use std::collections::BTreeSet;

use super::sequence::{TickSequence, direction};
use super::tick_format::{Words, Writer};
use super::{Scale, periods};
use crate::base::geometry::round_half_up;
use crate::base::sort::Sort;
use crate::figure::{Data, Dimension};
use crate::locale::format::date::{DAY, ORIGIN_SUNDAY, WEEK};
use crate::plot::axis::resolve::notation::Rank;
use crate::plot::axis::resolve::step::Step;
use crate::plot::axis::resolve::ticks::{LeastStep, TickRule};
use crate::plot::axis::resolve::{Axis, AxisKind};

/// Plotly aims at a tick for every so many pixels of a horizontal and of a vertical axis, within these counts.
const TICK_PITCH: (f64, f64) = (80.0, 40.0);
const FEWEST_STEPS: f64 = 4.0;
const MOST_STEPS: f64 = 9.0;

/// Categories get a label for every so many font sizes.
const CATEGORY_PITCH: f64 = 1.2;

/// Listed values are written as if there were this many times the usual ticks, which keeps two more digits.
const LISTED_FINENESS: f64 = 100.0;

#[derive(Debug, Clone)]
pub(crate) struct Tick {
    /// Linear.
    pub value: f64,
    pub minor: bool,
    /// False for a tick before the axis's start, which is only there for the label of its period.
    pub is_marked: bool,
    /// Its text is empty when it has no label.
    pub words: Words,
    /// The linear value at which its label stands.
    pub label_value: f64,
}

#[derive(Debug, Clone)]
pub(super) struct TickSet {
    /// The major ones from the left or bottom end, then the minor ones.
    pub ticks: Vec<Tick>,
    /// Between major ticks.
    pub step: Step,
}

/// The linear values of minor ticks.
#[derive(Default)]
struct Minor {
    values: Vec<f64>,
    /// What they follow, unless they are listed.
    series: Option<TickSequence>,
}

impl Tick {
    pub(super) fn new(value: f64, minor: bool) -> Self {
        Self { value, minor, is_marked: true, words: Words::default(), label_value: value }
    }
}

impl TickSet {
    pub(super) fn new(axis: &Axis, scale: &Scale) -> Self {
        if !axis.style.visible {
            return Self { ticks: Vec::new(), step: Step::Even(1.0) };
        }
        Self::if_shown(axis, scale)
    }

    /// Those that it would have if it were visible.
    pub(super) fn if_shown(axis: &Axis, scale: &Scale) -> Self {
        let (series, period) = major_series(axis, scale);
        let minor = minor_values(axis, scale, series);
        let ticks = match &axis.ticks.major {
            TickRule::Listed { values, texts } => {
                let mut ticks = listed(axis, scale, series, values, texts.as_ref());
                ticks.extend(minor.values.into_iter().map(|value| Tick::new(value, true)));
                ticks
            }
            _ => stepped(axis, scale, series, period, minor),
        };
        Self { ticks, step: series.step }
    }

    /// With up to `steps` in place of the usual count of automatic ones.
    #[cfg(feature = "3d")]
    pub(super) fn of_steps(axis: &Axis, scale: &Scale, steps: f64) -> Self {
        if !matches!(axis.ticks.major, TickRule::Automatic { most: None }) {
            return Self::if_shown(axis, scale);
        }
        let series = automatic(axis, scale, steps);
        Self { ticks: stepped(axis, scale, series, None, Minor::default()), step: series.step }
    }

    /// At the pixels of the ticks of the axis that it overlays.
    pub(super) fn synced(axis: &Axis, scale: &Scale, base: &Self, base_scale: &Scale) -> Self {
        let (series, _) = major_series(axis, scale);
        let mut writer = Writer::new(axis, scale, series, false);
        let models = || base.ticks.iter().filter(|tick| tick.is_marked);
        let mut major = models().filter(|tick| !tick.minor).map(|tick| tick.value);
        let ends = [major.clone().next(), major.next_back()];
        let copy = |model: &Tick| {
            // Plotly rounds pixels to hundredths, which shows in a label's last digit.
            let pixels = round_half_up((base_scale.linear_pixel(model.value) - scale.offset) * 100.0) / 100.0;
            let share = if scale.dimension == Dimension::X { pixels } else { scale.length - pixels } / scale.length;
            let mut tick = Tick::new(scale.linear_of(share), model.minor);
            if !tick.minor {
                let rank = Rank { first: ends[0] == Some(model.value), last: ends[1] == Some(model.value) };
                tick.words = writer.write(tick.value, rank);
            }
            tick
        };
        Self { ticks: models().map(copy).collect(), step: series.step }
    }
}

/// A linear value, with the digits and the exponent of the axis's own labels.
pub(crate) fn label(axis: &Axis, scale: &Scale, value: f64) -> String {
    Writer::new(axis, scale, major_series(axis, scale).0, false).write(value, Rank::default()).text
}

/// With the period that its labels name, where they stand for periods and their format tells.
fn major_series(axis: &Axis, scale: &Scale) -> (TickSequence, Option<f64>) {
    if let Some((step, origin)) = scale.tick_steps {
        return (TickSequence::new(scale, Step::Even(step), Some(origin)), None);
    }
    let (series, is_chosen) = match axis.ticks.major {
        TickRule::Even { step, origin } => (TickSequence::new(scale, step, origin), false),
        TickRule::Automatic { most: Some(most) } | TickRule::Synced { most: Some(most) } => {
            (automatic(axis, scale, most.into()), true)
        }
        TickRule::Listed { .. } => (automatic(axis, scale, usual_count(axis, scale) * LISTED_FINENESS), true),
        _ => (automatic(axis, scale, usual_count(axis, scale)), true),
    };
    let period =
        axis.notation.format_for(series.step).filter(|_| axis.ticks.labels_periods).and_then(periods::named_by);
    (period.filter(|_| is_chosen).map_or(series, |period| series.no_finer_than(period)), period)
}

fn usual_count(axis: &Axis, scale: &Scale) -> f64 {
    /// The pitch of categories that have no labels.
    const UNLABELLED_PITCH: f64 = 15.0;
    if axis.kind.has_categories() {
        let pitch = axis.style.labels.as_ref().map(|labels| round_half_up(CATEGORY_PITCH * labels.font.size));
        return scale.length / pitch.unwrap_or(UNLABELLED_PITCH);
    }
    let pitch = if scale.dimension == Dimension::X { TICK_PITCH.0 } else { TICK_PITCH.1 };
    ((scale.length / pitch).clamp(FEWEST_STEPS, MOST_STEPS) + 1.0) * axis.ticks.density
}

fn automatic(axis: &Axis, scale: &Scale, count: f64) -> TickSequence {
    let mut series = TickSequence::round(scale, scale.span() / count, scale.range);
    let counts_from_monday = |format: &str| ["%u", "%V", "%W"].iter().any(|field| format.contains(field));
    if series.origin == ORIGIN_SUNDAY && axis.notation.format_for(series.step).is_some_and(counts_from_monday) {
        series.origin += DAY;
    }
    // Steps of three days would fall on other weekdays each week.
    if series.step == Step::Even(3.0 * DAY) && scale.breaks().is_some_and(|breaks| breaks.skips_weekdays) {
        series.step = Step::Even(WEEK);
    }
    match (series.step, axis.least_step) {
        (Step::Even(size), LeastStep::Grid { gap, origin }) if size < 2.0 * gap => {
            TickSequence { step: Step::Even(gap), origin, ..series }
        }
        _ => series,
    }
}

fn minor_values(axis: &Axis, scale: &Scale, major: TickSequence) -> Minor {
    /// Without major steps to divide, minor ticks divide this share of the axis, by default in so many parts.
    const SAMPLE: f64 = 0.2;
    const PARTS: f64 = 5.0;
    let series = match &axis.ticks.minor {
        None | Some(TickRule::Synced { .. }) => return Minor::default(),
        Some(TickRule::Listed { values, .. }) => {
            return Minor { values: listed_values(axis, scale, values).map(|(_, it)| it).collect(), series: None };
        }
        Some(TickRule::Even { step, origin }) => {
            TickSequence { step: *step, origin: origin.unwrap_or(major.origin), ..major }
        }
        Some(TickRule::Automatic { most }) if matches!(axis.ticks.major, TickRule::Listed { .. }) => {
            let rough = scale.span() * SAMPLE / most.map_or(PARTS, f64::from);
            TickSequence::round(scale, rough, [scale.range[0], scale.within_range(SAMPLE)])
        }
        Some(TickRule::Automatic { most }) => major.subdivided(scale, *most),
    };
    Minor { values: series.within(scale), series: Some(series) }
}

/// Those on the scale and in no break, each with its place in the list.
fn listed_values(axis: &Axis, scale: &Scale, values: &Data) -> impl Iterator<Item = (usize, f64)> {
    let linear = values.iter().map(|value| axis.kind.to_linear(axis.locate(&value)));
    let is_open = |value: f64| scale.breaks().is_none_or(|breaks| !breaks.hides(value));
    linear.enumerate().filter(move |(_, value)| (-1e-4..1.0001).contains(&scale.fraction(*value)) && is_open(*value))
}

fn listed(axis: &Axis, scale: &Scale, series: TickSequence, values: &Data, texts: Option<&Data>) -> Vec<Tick> {
    let mut writer = Writer::new(axis, scale, series, true);
    let shown: Vec<_> = listed_values(axis, scale, values).collect();
    let tick = |&(index, value): &(usize, f64)| {
        let is_at = |end: Option<&(usize, f64)>| end.is_some_and(|end| end.0 == index);
        let words = match texts.filter(|texts| index < texts.len()) {
            Some(texts) => Words::plain(texts.get(index).as_text().unwrap_or_default().into_owned()),
            None => writer.write(value, Rank { first: is_at(shown.first()), last: is_at(shown.last()) }),
        };
        Tick { words, ..Tick::new(value, false) }
    };
    shown.iter().map(tick).collect()
}

fn stepped(axis: &Axis, scale: &Scale, series: TickSequence, period: Option<f64>, minor: Minor) -> Vec<Tick> {
    let rule = &axis.ticks;
    let (mut ticks, first) = major_ticks(axis, scale, series);
    let mut marked = ticks.iter().filter(|tick| tick.is_marked).map(|tick| tick.value);
    let ends = [marked.clone().next(), marked.next_back()];
    // Plotly counts on from the first tick, whichever way the axis runs.
    let has_turn = |index: &usize| (first + *index as f64) % f64::from(rule.label_step) == 0.0;
    let major_count = ticks.len();
    let mut labelled: Vec<usize> = (0..major_count).filter(has_turn).collect();

    // A label that names a longer period than a minor step would be the same on its neighbours.
    let format = axis.notation.format_for(series.step).filter(|_| axis.kind == AxisKind::Date);
    let shortest = format.and_then(periods::named_by).map_or(0.0, periods::shortest);
    let moves_labels = !rule.label_offsets.is_empty()
        && matches!(minor.values[..], [first, second, ..] if (second - first).abs() >= shortest);
    let dividing = minor.series.filter(|_| moves_labels && rule.labels_periods);
    let before = dividing.map(|series| series.at(series.first(scale) - direction(scale)));
    let minor = apart_from_major(axis, scale, minor.values, &ticks);
    ticks.extend(before.map(|value| Tick { is_marked: false, ..Tick::new(value, true) }));
    ticks.extend(minor);
    if moves_labels {
        labelled = offset_labels(&ticks, &labelled, &rule.label_offsets);
    }
    if let Some(dividing) = dividing.filter(|_| rule.labels_minor_periods) {
        let count = ticks.len();
        ticks.extend(minor_periods(axis, scale, series, dividing));
        labelled = (count..ticks.len()).collect();
    } else if rule.labels_periods {
        let spaced = if moves_labels { labelled.clone() } else { (0..major_count).collect() };
        let starts: Vec<_> = spaced.iter().map(|index| ticks[*index].value).collect();
        let middles = periods::middles(&starts, period, scale.breaks());
        spaced.iter().zip(middles).for_each(|(index, middle)| ticks[*index].label_value = middle);
        labelled.retain(|index| (0.0..=1.0).contains(&scale.fraction(ticks[*index].label_value)));
    }
    let dropped = leave_breaks(axis, scale, &mut ticks[..major_count]);
    if axis.style.labels.is_some() {
        let mut writer = Writer::new(axis, scale, series, false);
        for index in labelled.into_iter().filter(|index| !dropped.contains(index)) {
            let value = ticks[index].value;
            let rank = Rank { first: ends[0] == Some(value), last: ends[1] == Some(value) };
            ticks[index].words = writer.write(value, rank);
        }
    }
    ticks.into_iter().enumerate().filter(|(index, _)| !dropped.contains(index)).map(|(_, tick)| tick).collect()
}

/// With the index of the first among the steps from the series's origin.
fn major_ticks(axis: &Axis, scale: &Scale, series: TickSequence) -> (Vec<Tick>, f64) {
    let tick = |value| Tick::new(value, false);
    let first = series.first(scale);
    if axis.kind.has_categories() {
        let last = axis.category_count() as f64 - 1.0;
        let start = series.at(first).min(last).max(0.0);
        let values = TickSequence { origin: start, ..series }.within(scale).into_iter();
        let ticks = values.filter(|value| (0.0..=last + 0.5).contains(value)).map(tick).collect();
        return (ticks, ((start - series.origin) / series.step.size()).round());
    }
    // Automatic ticks count on from the end of a break that the first one falls in.
    let series = match (scale.breaks(), &axis.ticks.major) {
        (Some(breaks), TickRule::Automatic { .. }) => {
            TickSequence { origin: breaks.past_break(series.at(first)), ..series }
        }
        _ => series,
    };
    let ticks = series.within(scale).into_iter().map(tick);
    if !axis.ticks.labels_periods {
        return (ticks.collect(), first);
    }
    let before = Tick { is_marked: false, ..tick(series.at(series.first(scale) - direction(scale))) };
    (std::iter::once(before).chain(ticks).collect(), first - direction(scale))
}

/// Minor ticks, but none where a major one has its mark on the same side, and none in a break.
fn apart_from_major(axis: &Axis, scale: &Scale, values: Vec<f64>, major: &[Tick]) -> Vec<Tick> {
    let marks = axis.style.marks.as_ref().zip(axis.style.minor_marks.as_ref());
    let face_apart = marks.is_some_and(|(major, minor)| major.inside != minor.inside);
    let tolerance = scale.span() * 1e-9;
    let is_major = |value: f64| {
        let next = major.partition_point(|tick| (value - tick.value) * direction(scale) > tolerance);
        major.get(next).is_some_and(|tick| (tick.value - value).abs() <= tolerance)
    };
    let is_hidden = |value: f64| scale.breaks().is_some_and(|breaks| breaks.hides(value));
    let kept = values.into_iter().filter(|value| (face_apart || !is_major(*value)) && !is_hidden(*value));
    kept.map(|value| Tick::new(value, true)).collect()
}

/// Moves ticks in range breaks to their ends, and tells which must go because they then crowd a later one.
fn leave_breaks(axis: &Axis, scale: &Scale, ticks: &mut [Tick]) -> BTreeSet<usize> {
    let mut dropped = BTreeSet::new();
    let Some(breaks) = scale.breaks() else { return dropped };
    let is_automatic = matches!(axis.ticks.major, TickRule::Automatic { .. });
    let least_gap = axis.style.labels.as_ref().filter(|_| is_automatic).map_or(1.0, |labels| labels.font.size);
    let mut later = f64::NAN;
    for (index, tick) in ticks.iter_mut().enumerate().rev() {
        let has_no_period = tick.label_value.is_nan();
        // The axis may start within a break, which is then drawn.
        let is_leading = !is_automatic && breaks.open_time(tick.value) == breaks.open_time(scale.range[0]);
        let moved = if is_leading && !scale.is_reversed() { tick.value } else { breaks.next_open(tick.value) };
        let is_past_end = moved != tick.value && moved >= scale.range[0].max(scale.range[1]);
        tick.value = moved;
        if !axis.ticks.labels_periods {
            tick.label_value = moved;
        }
        let pixel = scale.linear_pixel(moved);
        if has_no_period || is_past_end || (later - pixel).abs() < least_gap {
            dropped.insert(index);
        } else {
            later = pixel;
        }
    }
    dropped
}

/// The ticks, major or minor, that stand `offsets` places above each of the `labelled` ones.
fn offset_labels(ticks: &[Tick], labelled: &[usize], offsets: &[i32]) -> Vec<usize> {
    let mut rising: Vec<usize> =
        (0..ticks.len()).filter(|index| ticks[*index].is_marked || ticks[*index].minor).collect();
    rising.sort_with(|a, b| ticks[*a].value.total_cmp(&ticks[*b].value));
    rising.dedup_by_key(|index| ticks[*index].value);
    let anchors = (0..rising.len()).filter(|place| labelled.binary_search(&rising[*place]).is_ok());
    let places = anchors.flat_map(|place| offsets.iter().filter_map(move |by| place.checked_add_signed(*by as isize)));
    let places: BTreeSet<_> = places.collect();
    places.into_iter().filter_map(|place| rising.get(place).copied()).collect()
}

/// An unmarked tick for each period that `ticklabelindex` labels and whose middle is in view. A period runs from a tick,
/// major or minor, to the next, and may be counted from a major tick beyond either end of the axis.
fn minor_periods(axis: &Axis, scale: &Scale, major: TickSequence, minor: TickSequence) -> Vec<Tick> {
    let offsets = &axis.ticks.label_offsets;
    let furthest = offsets.iter().map(|offset| offset.unsigned_abs()).max().unwrap_or(0);
    let reach = f64::from(furthest) * minor.step.size().min(major.step.size()) + 2.0 * major.step.size();
    let mut wider = scale.clone();
    wider.range = [scale.range[0].min(scale.range[1]) - reach, scale.range[0].max(scale.range[1]) + reach];
    let (majors, first) = (major.within(&wider), major.first(&wider));
    let mut rising: Vec<f64> = majors.iter().copied().chain(minor.within(&wider)).collect();
    rising.sort_by(f64::total_cmp);
    rising.dedup();
    let mut places = BTreeSet::new();
    for (index, value) in majors.iter().enumerate() {
        if (first + index as f64) % f64::from(axis.ticks.label_step) == 0.0 {
            let place = rising.partition_point(|other| other < value);
            places.extend(offsets.iter().filter_map(|by| place.checked_add_signed(*by as isize)));
        }
    }
    let tick = |place: usize| {
        let (start, end) = (*rising.get(place)?, *rising.get(place + 1)?);
        let label_value = periods::middle(start, end - start, true, scale.breaks());
        let tick = Tick { is_marked: false, label_value, ..Tick::new(start, true) };
        (0.0..=1.0).contains(&scale.fraction(label_value)).then_some(tick)
    };
    places.into_iter().filter_map(tick).collect()
}
