//! Boxes, from samples or from statistics that are given.

use super::summary::Given;
use super::{Distribution, GivenTrace, Group, Samples, Summary, values};
use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{BoxMean, BoxSizeMode, Boxplot, Data, Dimension, Model, SamplePoints, filled};
use crate::graphics::scene::{Join, Stroke};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;

#[derive(Debug)]
pub(crate) struct BoxStyle {
    pub fill: Color,
    pub line: Stroke,
    /// How far it reaches towards lower and towards higher positions, in half widths of the trace.
    pub sides: [f64; 2],
    /// Whether it spans the mean's standard deviation, and not the quartiles.
    pub spans_deviation: bool,
    /// The share of the width that is left at the median, when it is notched.
    pub waist: Option<f64>,
    pub whiskers: Option<Reach>,
    /// The width of a whisker's end, as a share of the box's.
    pub cap: f64,
    pub mean: Option<MeanMark>,
}

/// Where whiskers end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Fences,
    Extremes,
}

#[derive(Debug, Clone)]
pub(crate) struct MeanMark {
    pub line: Stroke,
    /// Whether a diamond shows the standard deviation.
    pub diamond: bool,
}

impl MeanMark {
    pub(super) fn new(color: Color, width: f64, diamond: bool) -> Self {
        Self { line: Stroke { dash: vec![2.0 * width, width], ..Stroke::new(color, width) }, diamond }
    }
}

/// Plotly cuts a box's sharp corners short.
pub(super) fn outline(color: Color, width: f64) -> Stroke {
    Stroke { join: Join::Miter { limit: 2.0 }, ..Stroke::new(color, width) }
}

pub(crate) fn resolve(given: &Boxplot, slot: Slot, context: &mut DataContext<'_>) -> Option<Distribution> {
    let count = given.statistics_count();
    if count.is_none() && filled(&given.at.x).or(filled(&given.at.y)).is_none() {
        return None;
    }
    let source = GivenTrace { common: &given.common, at: &given.at, style: &given.style, slot };
    let points = (given.boxpoints, if count.is_some() { SamplePoints::All } else { SamplePoints::Outliers });
    let mut trace = Distribution::new(source, given.orientation()?, context.layout.boxmode, points, context);
    let style = style(given, &trace);
    let is_notched = style.waist.is_some();
    trace.boxes = Some(style);
    if slot.legend_only {
        return Some(trace);
    }
    trace.turn = context.turns.boxes;
    let (groups, least_above_zero) = context.once(slot, |context| {
        if let Some(count) = count {
            return (given_groups(&mut trace, given, count, slot, context).into(), Vec::new());
        }
        let (mut groups, mut least_above_zero) = (Vec::new(), Vec::new());
        for (position, samples) in trace.gather(source, context) {
            let mut summary = source.summary(&values(&samples));
            summary.deviation *= given.sdmultiple.unwrap_or(1.0);
            groups.push(trace.group(position, summary, &samples));
            least_above_zero.extend(samples.iter().map(|(_, value)| *value).find(|value| *value > 0.0));
        }
        (groups.into(), least_above_zero)
    });
    trace.groups = groups;
    // On a log axis, these decide.
    trace.make_room_for(least_above_zero, context);
    context.turns.boxes += usize::from(!trace.groups.is_empty());
    let summaries = || trace.groups.iter().map(|group| group.summary);
    let notches = summaries().filter(|_| is_notched).flat_map(|summary| summary.notches());
    trace.make_room_for(summaries().flat_map(|summary| summary.extremes).chain(notches), context);
    Some(trace)
}

fn style(given: &Boxplot, trace: &Distribution) -> BoxStyle {
    let has_statistics = given.statistics_count().is_some();
    let has = |data: &Option<Data>| has_statistics && filled(data).is_some();
    let spans_deviation = given.sizemode == Some(BoxSizeMode::Sd);
    let is_notched = given.notched.unwrap_or(has(&given.notchspan) || (!has_statistics && given.notchwidth.is_some()));
    let mean = given.boxmean.unwrap_or(match (has(&given.mean), has(&given.sd)) {
        (false, _) => BoxMean::Off,
        (true, false) => BoxMean::Mean,
        (true, true) => BoxMean::Sd,
    });
    let reach = if spans_deviation || trace.points.is_none() { Reach::Extremes } else { Reach::Fences };
    let Stroke { color, width, .. } = trace.line;
    BoxStyle {
        fill: trace.fill,
        line: outline(color, width),
        sides: [1.0; 2],
        spans_deviation,
        waist: is_notched.then(|| 1.0 - 2.0 * given.notchwidth.unwrap_or(0.25)),
        whiskers: given.showwhiskers.unwrap_or(!spans_deviation).then_some(reach),
        cap: given.whiskerwidth.unwrap_or(0.5),
        mean: (mean != BoxMean::Off && !spans_deviation).then(|| MeanMark::new(color, width, mean == BoxMean::Sd)),
    }
}

fn given_groups(
    trace: &mut Distribution,
    given: &Boxplot,
    count: usize,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Vec<Group> {
    let across = trace.orientation.position_dimension();
    let data = |dimension: Dimension| given.at.data(dimension).filter(|data| !data.is_empty());
    let rows = data(across.across()).and_then(Data::rows);
    let count = count.min(data(across).map_or(count, Data::point_count)).min(rows.map_or(count, <[Data]>::len));
    let positions = context.axes[trace.position_axis()].trace_coordinates(&given.at, count);
    let is_notched = trace.boxes.as_ref().is_some_and(|style| style.waist.is_some());
    let (mut groups, mut invalid) = (Vec::new(), None);
    for (row, position) in positions.into_iter().enumerate().filter(|(_, position)| position.is_finite()) {
        let axis = &mut context.axes[trace.value_axis()];
        let mut at = |data: &Option<Data>| data.as_ref().map_or(f64::NAN, |data| axis.coordinate(&data.get(row)));
        let statistics = Given {
            quartiles: [at(&given.q1), at(&given.q3)],
            median: at(&given.median),
            fences: [at(&given.lowerfence), at(&given.upperfence)],
            mean: at(&given.mean),
            deviation: at(&given.sd),
            notch: at(&given.notchspan),
        };
        let mut sorted = rows.map(|rows| axis.coordinates(&rows[row])).unwrap_or_default();
        sorted.retain(|value| value.is_finite());
        sorted.sort_by(f64::total_cmp);
        let summary = match Summary::given(&statistics, &sorted) {
            Ok(mut summary) => {
                let notches = summary.notches().into_iter().filter(|_| is_notched);
                let points = sorted.iter().copied().filter(|_| trace.points.is_some());
                notches.chain(points).for_each(|value| summary.take_in(value));
                summary
            }
            Err(flat) => {
                invalid.get_or_insert(row);
                flat
            }
        };
        groups.push(trace.group(position, summary, &sorted.into_iter().map(|value| (row, value)).collect::<Samples>()));
    }
    if let Some(row) = invalid {
        let message = "`q1`, `median` and `q3` must be given and in rising order; the box is drawn as a line";
        context.warn(WarningKind::Data, slot.key(&format!("median[{row}]")), message);
    }
    groups
}
