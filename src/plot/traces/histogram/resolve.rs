//! Histograms: samples become bars, in bins that the traces of a group share.

pub(crate) mod sharing;
pub(crate) mod tally;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use sharing::{Binned, Form, Samples};

use crate::base::error::{Error, Result};
use crate::base::warning::WarningKind;
use crate::base::{limits, statistics};
use crate::figure::{self, BarMode, Model};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::bins::{Bins, Width};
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
    samples: Samples<'a>,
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
    let place = |binned: &Binned<'_>| members.binary_search_by_key(&binned.index, |member| member.slot.index).ok();
    for group in sharing::groups(context) {
        let places: Vec<usize> = group.iter().filter_map(place).collect();
        let together: Vec<_> = places.iter().map(|at| &members[*at].samples).collect();
        let bins = match group.iter().all(Binned::is_bars) {
            true => sharing::choose(&together),
            false => together.iter().filter_map(|samples| sharing::already_chosen(&samples.of, context)).collect(),
        };
        for (at, bins) in places.into_iter().zip(bins) {
            chosen[at] = Some(bins);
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

/// A trace of one value says nothing of a width, so it takes the finest of those that it lies over.
fn widen_single_values(members: &[Member<'_>], chosen: &mut [Option<Bins>]) {
    let single_value = |member: &Member<'_>| {
        let is_free = member.given.bingroup.as_deref().is_none_or(str::is_empty)
            && member.samples.width.is_none()
            && member.samples.start.or(member.samples.end).is_none()
            && !member.samples.kind.has_categories();
        statistics::extent(&member.samples.values)
            .filter(|(least, most)| is_free && least == most)
            .map(|(value, _)| value)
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
        let binned = Binned { index: slot.index, dimension, at: &given.at, form: Form::Bars(given) };
        Self { slot, given, bars, samples: Samples::new(binned, context) }
    }

    fn selected_bars(&self, series: &Series, bins: Bins) -> Option<Vec<usize>> {
        let bar = |row: usize| {
            let edge = bins.width.edge_below(*self.samples.values.get(row)?, bins.start);
            let at = series.bars.partition_point(|bar| bar.position < edge);
            (series.bars.get(at)?.position < bins.width.after(edge, 1.0)).then_some(at)
        };
        Some(self.given.selection.rows()?.into_iter().filter_map(bar).collect())
    }

    fn fill(&self, series: &mut Series, bins: Bins, context: &DataContext<'_>) {
        let (edges, width) = (bins.edges(), bins.width);
        let values = self.given.at.data(self.samples.of.dimension.across());
        let heights = tally::heights(&edges, &self.samples.values, values, self.given);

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
