//! Histograms: samples become bars, in bins that the traces of a group share.

mod bins;
mod tally;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::collections::BTreeMap;

use bins::{Bins, Width, Wish};
use indexmap::IndexMap;

use crate::base::error::{Error, Result};
use crate::base::warning::WarningKind;
use crate::base::{limits, statistics};
use crate::figure::{self, AxisId, BarMode, CumulativeDirection, CurrentBin, Data, Datum, Dimension, Model};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::position::Distinct;
use crate::plot::marks::selection::Selection;
use crate::plot::trace::Trace;
use crate::plot::traces::bar;
use crate::plot::traces::bar::resolve::arrange::Series;
use crate::plot::traces::bar::resolve::{Bar, Bars};

/// A histogram while it is binned.
struct Member<'a> {
    slot: Slot,
    given: &'a figure::Histogram,
    bars: &'a Bars,
    samples: Cow<'a, [f64]>,
    kind: AxisKind,
    /// Its own `xbins` or `ybins`.
    start: Option<f64>,
    end: Option<f64>,
    width: Option<Width>,
}

/// What ties the bins of traces together.
#[derive(PartialEq, Eq, Hash)]
enum Group<'a> {
    Named(&'a str, u8),
    /// Bars that are stacked or side by side in one alignment group must have the same bins.
    Subplot(AxisId, AxisId, Option<&'a str>),
    Alone(usize),
}

/// Its bars follow in [`bin`], when the samples of its whole group are known.
pub(crate) fn resolve(given: &figure::Histogram, slot: Slot, context: &mut DataContext<'_>) -> Option<Bars> {
    let orientation = given.orientation()?;
    let samples =
        given.at.data(orientation.position_dimension()).filter(|_| bar::resolve::point_count(&given.at) > 0)?;
    let mut bars = Bars::new(&given.at, orientation, &given.style, slot, context);
    bars.outlines_empty = false;
    if !slot.legend_only && context.axes[bars.position_axis()].kind.has_categories() {
        // Categories join their axis in the order of the traces.
        context.once(slot, |context| drop(context.axes[bars.position_axis()].coordinates(samples)));
    }
    Some(bars)
}

pub(crate) fn bin(traces: &mut [Trace<Bars>], context: &mut DataContext<'_>) -> Result<()> {
    let mut histograms = Vec::new();
    for trace in traces {
        if let figure::Trace::Histogram(given) = &*context.traces[trace.slot.index] {
            histograms.push((trace, given));
        }
    }
    let Some((first, _)) = histograms.first() else { return Ok(()) };
    let filled = context.once(first.slot, |context| {
        let members: Vec<_> =
            histograms.iter().map(|(it, given)| Member::new(it.slot, given, &it.marks, context)).collect();
        fill_all(&members, context)
    })?;
    for ((trace, given), (series, selected)) in histograms.into_iter().zip(filled) {
        trace.marks.series = series;
        trace.marks.paint.selection = Selection::of_rows(&given.selection, selected);
    }
    Ok(())
}

/// A histogram's bars, and which of them hold a selected sample.
type Filled = (Series, Option<Vec<usize>>);

fn fill_all(members: &[Member<'_>], context: &DataContext<'_>) -> Result<Vec<Filled>> {
    let mut chosen = vec![None; members.len()];
    for group in groups(members, context) {
        let together: Vec<_> = group.iter().map(|at| &members[*at]).collect();
        if let Some(shared) = shared_bins(&together) {
            let has_start = together.iter().any(|member| member.start.is_some());
            let has_end = together.iter().any(|member| member.end.is_some());
            group.iter().for_each(|at| chosen[*at] = Some(members[*at].own_bins(shared, has_start, has_end)));
        }
    }
    if bar::resolve::mode(context) == BarMode::Overlay {
        widen_single_values(members, &mut chosen);
    }
    let (mut count, mut filled) = (0.0, vec![Filled::default(); members.len()]);
    for ((member, bins), (series, selected)) in members.iter().zip(chosen).zip(&mut filled) {
        let Some(bins) = bins.filter(|_| !member.slot.legend_only) else { continue };
        count += ((bins.end - bins.start) / bins.width.mean()).max(0.0);
        if count > limits::BINS as f64 {
            let message = format!("data[{}] brings the figure to more than {} bins", member.slot.index, limits::BINS);
            return Err(Error::limit(message).with_help("give the bins a larger `size`, or ask for fewer"));
        }
        member.fill(series, bins, context);
        *selected = member.selected_bars(series, bins);
    }
    Ok(filled)
}

/// The members that share bins, by their places in `members`.
fn groups(members: &[Member<'_>], context: &DataContext<'_>) -> Vec<Vec<usize>> {
    let mut must_match: IndexMap<Group<'_>, Vec<usize>> = IndexMap::new();
    for (at, Member { bars, given, .. }) in members.iter().enumerate() {
        let key = match bar::resolve::mode(context) {
            BarMode::Overlay => Group::Alone(at),
            _ => Group::Subplot(
                context.axes[bars.position_axis()].leader,
                context.axes[bars.size_axis()].leader,
                given.at.alignmentgroup.as_deref().filter(|name| !name.is_empty()),
            ),
        };
        must_match.entry(key).or_default().push(at);
    }
    let mut groups: IndexMap<Group<'_>, Vec<usize>> = IndexMap::new();
    for (key, group) in must_match {
        let first = &members[group[0]];
        let name = first.given.bingroup.as_deref().filter(|name| !name.is_empty());
        groups.entry(name.map_or(key, |name| Group::Named(name, first.kind as u8))).or_default().extend(group);
    }
    groups.into_values().collect()
}

/// Each setting comes from the first trace that has it.
fn shared_bins(group: &[&Member<'_>]) -> Option<Bins> {
    let most_bins = |member: &&Member<'_>| match member.dimension() {
        Dimension::X => member.given.nbinsx,
        Dimension::Y => member.given.nbinsy,
    };
    let wish = group.iter().find_map(|member| member.width).map(Wish::Width);
    let wish = wish.or(group.iter().find_map(most_bins).filter(|count| *count > 0).map(Wish::AtMost));
    let samples: Cow<'_, [f64]> = match group {
        [only] => Cow::Borrowed(&*only.samples),
        _ => group.iter().flat_map(|member| member.samples.iter().copied()).collect(),
    };
    let mut bins = Bins::automatic(&samples, group.first()?.kind, wish.unwrap_or(Wish::None))?;
    // A running total that leaves out its own bin needs one more to reach the whole.
    let running = &group.last()?.given.cumulative;
    if running.enabled == Some(true) && running.currentbin.is_some_and(|own| own != CurrentBin::Include) {
        match running.direction {
            Some(CumulativeDirection::Decreasing) => bins.start = bins.width.after(bins.start, -1.0),
            _ => bins.end = bins.width.after(bins.end, 1.0),
        }
    }
    bins.start = group.iter().find_map(|member| member.start).unwrap_or(bins.start);
    bins.end = group.iter().find_map(|member| member.end).unwrap_or(bins.end);
    Some(bins)
}

/// A trace of one value says nothing of a width, so it takes the finest of those that it lies over.
fn widen_single_values(members: &[Member<'_>], chosen: &mut [Option<Bins>]) {
    let single_value = |member: &Member<'_>| {
        let is_free = member.given.bingroup.as_deref().is_none_or(str::is_empty)
            && member.width.is_none()
            && member.start.or(member.end).is_none()
            && !member.kind.has_categories();
        statistics::extent(&member.samples).filter(|(least, most)| is_free && least == most).map(|(value, _)| value)
    };
    let values: Vec<_> = members.iter().map(single_value).collect();
    let subplot = |at: usize| (members[at].bars.position_axis(), members[at].bars.size_axis());
    let mut by_subplot = BTreeMap::new();
    for (at, value) in values.iter().enumerate().filter_map(|(at, value)| Some((at, (*value)?))) {
        let width = *by_subplot.entry(subplot(at)).or_insert_with(|| {
            let peers =
                || (0..members.len()).filter(|peer| subplot(*peer) == subplot(at) && !members[*peer].slot.legend_only);
            let widths =
                peers().filter(|peer| values[*peer].is_none()).filter_map(|peer| Some(chosen[peer]?.width.mean()));
            widths.reduce(f64::min).unwrap_or_else(|| Distinct::of(peers().filter_map(|peer| values[peer])).gap)
        });
        chosen[at] = Some(Bins { start: value - width / 2.0, end: value + width / 2.0, width: Width::Even(width) });
    }
}

impl<'a> Member<'a> {
    fn new(slot: Slot, given: &'a figure::Histogram, bars: &'a Bars, context: &mut DataContext<'_>) -> Self {
        let dimension = bars.orientation.position_dimension();
        let (name, bins, automatic) = match dimension {
            Dimension::X => ("xbins", &given.xbins, given.autobinx),
            Dimension::Y => ("ybins", &given.ybins, given.autobiny),
        };
        let axis = &mut context.axes[bars.position_axis()];
        let kind = axis.kind;
        let adds_categories = slot.legend_only && kind.has_categories();
        let data = given.at.data(dimension).filter(|_| !adds_categories);
        let plain = data.filter(|_| matches!(kind, AxisKind::Linear | AxisKind::Log)).and_then(Data::plain_numbers);
        let mut samples: Cow<'a, [f64]> = match plain {
            Some(numbers) => Cow::Borrowed(numbers),
            None => data.map(|data| axis.coordinates(data)).unwrap_or_default().into(),
        };
        let count = bar::resolve::point_count(&given.at);
        if samples.len() > count {
            samples.to_mut().truncate(count);
        }

        let heeded = |setting: &'a Option<Datum>| setting.as_ref().filter(|_| automatic != Some(true));
        let edge = |edge| heeded(edge).map(|edge| axis.locate(edge)).filter(|edge| edge.is_finite());
        let (start, end) = (edge(&bins.start), edge(&bins.end));
        let width = heeded(&bins.size).and_then(|size| Width::parse(size, kind));
        if width.is_none() && heeded(&bins.size).is_some() {
            let message = "a bin's size is a number above zero, or months such as `M3` for dates; one is chosen";
            context.warn(WarningKind::Invalid, slot.key(&format!("{name}.size")), message);
        }
        Self { slot, given, bars, samples, kind, start, end, width }
    }

    fn dimension(&self) -> Dimension {
        self.bars.orientation.position_dimension()
    }

    /// Where some trace of the group gives a start or an end, the others keep to its edges but cover their own samples.
    fn own_bins(&self, shared: Bins, has_start: bool, has_end: bool) -> Bins {
        let (least, most) = statistics::extent(&self.samples).unwrap_or((shared.start, shared.end));
        let start = self.start.or(has_start.then_some(least));
        let past_the_last = || shared.width.after(shared.width.edge_below(most, shared.start), 1.0);
        Bins {
            start: start.map_or(shared.start, |start| shared.width.edge_below(start, shared.start)),
            end: self.end.unwrap_or_else(|| if has_end { past_the_last() } else { shared.end }),
            width: shared.width,
        }
    }

    fn selected_bars(&self, series: &Series, bins: Bins) -> Option<Vec<usize>> {
        let bar = |row: usize| {
            let edge = bins.width.edge_below(*self.samples.get(row)?, bins.start);
            let at = series.bars.partition_point(|bar| bar.position < edge);
            (series.bars.get(at)?.position < bins.width.after(edge, 1.0)).then_some(at)
        };
        Some(self.given.selection.rows()?.into_iter().filter_map(bar).collect())
    }

    fn fill(&self, series: &mut Series, Bins { start, end, width }: Bins, context: &DataContext<'_>) {
        /// An end this share of a bin past an edge is on it, but for a rounding error.
        const SLACK: f64 = 1e-6;
        let mut edges = vec![start];
        while edges[edges.len() - 1] < end - width.mean() * SLACK && edges.len() <= limits::BINS {
            edges.push(width.after(start, edges.len() as f64));
        }
        let values = self.given.at.data(self.dimension().across());
        let heights = tally::heights(&edges, &self.samples, values, self.given);

        // Empty bins at the ends take no room on the axis.
        let is_filled = |height: &f64| height.is_finite() && *height != 0.0;
        let first = heights.iter().position(is_filled).unwrap_or(0);
        let past = heights.iter().rposition(is_filled).map_or(heights.len(), |last| last + 1);
        let bar = |at: usize| Bar::new(edges[at].midpoint(edges[at + 1]), heights[at], None);
        series.bars = (first..past).map(bar).filter(|bar| bar.size.is_finite()).collect();
        if let [only] = series.bars[..] {
            series.lone_width = Some(width.after(only.position, 1.0) - only.position);
        }
        if !heights.iter().any(|height| height.is_finite()) {
            let message = "no sample falls in a bin, so the histogram is empty";
            context.warn(WarningKind::Data, format!("data[{}]", self.slot.index), message);
        }
    }
}
