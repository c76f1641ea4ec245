//! Violins: the density of samples, estimated with a Gaussian kernel.

use super::box_plot::outline;
use super::{BoxStyle, Distribution, GivenTrace, MeanMark, Reach, Summary, values};
use crate::base::{limits, statistics};
use crate::figure::{self, Model, SamplePoints, SpanMode, ViolinScale, ViolinSide};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;

/// However many violins a trace has, each may have this many steps.
const FEWEST_STEPS: usize = 16;

#[derive(Debug)]
pub(crate) struct Violin {
    pub side: ViolinSide,
    /// One for each of the trace's groups.
    pub curves: Vec<Curve>,
    /// The line across the whole violin at its mean.
    pub mean: Option<MeanMark>,
    /// Violins of one group have their widths on one scale. `None` for a trace with a width of its own.
    pub(super) scale_group: Option<String>,
    by_count: bool,
}

#[derive(Debug, Clone)]
pub(crate) struct Curve {
    /// Rising values, each with its density.
    pub steps: Vec<(f64, f64)>,
    pub density_at_mean: f64,
    /// Turns a density into half widths of the trace.
    pub scale: f64,
    count: usize,
}

/// The most that some violins reach, which takes the whole width.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Peak {
    density: f64,
    count: usize,
}

pub(crate) fn resolve(given: &figure::Violin, slot: Slot, context: &mut DataContext<'_>) -> Option<Distribution> {
    given.at.x.iter().chain(&given.at.y).find(|data| !data.is_empty())?;
    let source = GivenTrace { common: &given.common, at: &given.at, style: &given.style, slot };
    let (orientation, points) = (given.orientation()?, (given.points, SamplePoints::Outliers));
    let mut trace = Distribution::new(source, orientation, context.layout.violinmode, points, context);
    if slot.legend_only {
        return Some(trace);
    }
    trace.turn = context.turns.violins;
    let (groups, curves, spans) = context.once(slot, |context| {
        let axis = &context.axes[trace.value_axis()];
        let ends = given.span.as_ref().map_or([f64::NAN; 2], |ends| ends.each_ref().map(|end| axis.locate(end)));
        let (mut groups, mut curves, mut spans) = (Vec::new(), Vec::new(), Vec::new());
        let gathered = trace.gather(source, context);
        let most_steps = (limits::VIOLIN_TRACE_STEPS / gathered.len().max(1)).clamp(FEWEST_STEPS, limits::VIOLIN_STEPS);
        for (position, samples) in gathered {
            let sorted = values(&samples);
            let summary = source.summary(&sorted);
            let bandwidth = bandwidth(given.bandwidth, &sorted, &summary);
            let span = span(given, ends, &summary, bandwidth);
            curves.push(Curve::new(&sorted, summary.mean, bandwidth, span, most_steps));
            groups.push(trace.group(position, summary, &samples));
            spans.extend(span);
        }
        (groups.into(), curves, spans)
    });
    trace.groups = groups;
    trace.make_room_for(spans, context);
    context.turns.violins += usize::from(!curves.is_empty());

    let (side, line) = (given.side.unwrap_or(ViolinSide::Both), &given.meanline);
    let has_mean = line.visible.unwrap_or(line.color.is_some() || line.width.is_some());
    let (color, width) = (line.color.unwrap_or(trace.line.color), line.width.unwrap_or(trace.line.width));
    let mut mean = has_mean.then(|| MeanMark::new(color, width, false));
    trace.boxes = inner_box(&given.inner_box, side, &trace).map(|style| BoxStyle { mean: mean.take(), ..style });
    let name = || given.common.entry.name.clone().unwrap_or_else(|| format!("trace {}", slot.index));
    let scale_group = trace.given_width.is_none().then(|| given.scalegroup.clone().unwrap_or_else(name));
    let by_count = scale_group.is_some() && given.scalemode == Some(ViolinScale::Count);
    trace.violin = Some(Violin { side, curves, mean, scale_group, by_count });
    Some(trace)
}

fn inner_box(given: &figure::ViolinBox, side: ViolinSide, trace: &Distribution) -> Option<BoxStyle> {
    let is_styled = given.width.or(given.line.width).is_some() || given.fillcolor.or(given.line.color).is_some();
    let width = given.width.unwrap_or(0.25);
    given.visible.unwrap_or(is_styled).then(|| BoxStyle {
        fill: given.fillcolor.unwrap_or(trace.fill),
        line: outline(given.line.color.unwrap_or(trace.line.color), given.line.width.unwrap_or(trace.line.width)),
        sides: match side {
            ViolinSide::Both => [width; 2],
            ViolinSide::Positive => [0.0, width / 2.0],
            ViolinSide::Negative => [width / 2.0, 0.0],
        },
        spans_deviation: false,
        waist: None,
        whiskers: Some(Reach::Fences),
        cap: 0.0,
        mean: None,
    })
}

/// The given one, or else Silverman's rule of thumb; neither may be tiny beside the samples' span.
fn bandwidth(given: Option<f64>, sorted: &[f64], summary: &Summary) -> f64 {
    let ([least, most], [low, high], count) = (summary.extremes, summary.quartiles, sorted.len() as f64);
    match given.filter(|given| *given > 0.0) {
        Some(given) => given.max((most - least) / 1e4),
        None if least == most => 0.0,
        None => {
            let spread = statistics::deviation(sorted.iter().copied(), summary.mean, count - 1.0);
            (1.059 * spread.min((high - low) / 1.349) * libm::pow(count, -0.2)).max((most - least) / 100.0)
        }
    }
}

/// Where the curve starts and ends. `ends` are those of the trace's `span`, or NaN.
fn span(given: &figure::Violin, ends: [f64; 2], summary: &Summary, bandwidth: f64) -> [f64; 2] {
    let [least, most] = summary.extremes;
    let soft = [least - 2.0 * bandwidth, most + 2.0 * bandwidth];
    match given.spanmode.unwrap_or(SpanMode::Manual) {
        _ if bandwidth == 0.0 => summary.extremes,
        SpanMode::Soft => soft,
        SpanMode::Hard => summary.extremes,
        SpanMode::Manual => {
            let [from, to] = [0, 1].map(|end| if ends[end].is_finite() { ends[end] } else { soft[end] });
            [from.min(to), from.max(to)]
        }
    }
}

impl Curve {
    fn new(sorted: &[f64], mean: f64, bandwidth: f64, [from, to]: [f64; 2], most_steps: usize) -> Self {
        const STEPS_A_BANDWIDTH: f64 = 3.0;
        /// A sample further off than this many bandwidths adds nothing that shows.
        const KERNEL_REACH: f64 = 8.0;
        let density = |value: f64| {
            if bandwidth == 0.0 {
                return 1.0;
            }
            statistics::kernel_density(sorted, |sample| (*sample, 1.0), value, bandwidth, KERNEL_REACH)
                / sorted.len() as f64
        };
        let count = (((to - from) / (bandwidth / STEPS_A_BANDWIDTH)).ceil() as usize).min(most_steps);
        let values = (0..=count).map(|step| from + (to - from) * step as f64 / count.max(1) as f64);
        let steps = values.map(|value| (value, density(value))).collect();
        Self { steps, density_at_mean: density(mean), scale: 1.0, count: sorted.len() }
    }
}

impl Violin {
    /// The greater of `peak` and its own.
    pub(super) fn raise(&self, peak: Peak) -> Peak {
        let densities = self.curves.iter().flat_map(|curve| &curve.steps).map(|(_, density)| *density);
        let count = self.curves.iter().map(|curve| curve.count).fold(peak.count, usize::max);
        Peak { density: densities.fold(peak.density, f64::max), count }
    }

    pub(super) fn scale_to(&mut self, peak: Peak) {
        for curve in &mut self.curves {
            let share = if self.by_count { curve.count as f64 / peak.count as f64 } else { 1.0 };
            curve.scale = if peak.density > 0.0 { share / peak.density } else { 0.0 };
        }
    }
}
