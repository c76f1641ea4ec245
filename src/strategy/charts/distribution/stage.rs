//! What all forms share: the samples with their places and colours, and the two axes.
//!
//! Places along the value axis are on the scale that is binned. Across it, categories stand one apart.

use std::collections::BTreeMap;

use super::super::prelude::*;
use super::sample::{self, Run, Sample};
use super::{Distribution, DistributionForm};
use crate::base::limits::DISTRIBUTIONS;
use crate::base::sort::Sort;
use crate::data::query::Binning;
use crate::figure::{Cartesian, LegendEntry, TickSide};
use crate::strategy::categories::check_count;
use crate::strategy::features::make_logarithmic;

/// The room beyond the marks at each end of the value axis, as a share of their span.
const PAD: f64 = 0.03;
/// The share of a category's width that its marks may take.
const FILLED: f64 = 0.86;
/// No distribution is wider than this many pixels, or a lone one would be a slab.
const WIDEST: f64 = 240.0;
const TICK_LENGTH: f64 = 4.0;
/// The pixels that a label of a log axis needs: side by side, and one above the other.
const TICK_ROOM: (f64, f64) = (64.0, 24.0);

/// One distribution: a category, or one group within it.
#[derive(Debug)]
pub(super) struct Item {
    pub sample: Sample,
    /// Its category's place in reading order.
    pub category: usize,
    pub group: usize,
    pub color: Color,
    /// Whether it is the first of its group, and so stands for it in the legend.
    is_first: bool,
}

pub(super) struct Stage<'a> {
    pub chart: &'a Distribution,
    pub plot: &'a Plot<'a>,
    pub binning: Binning,
    /// The values of all panels together.
    pub all: Sample,
    pub categories: Vec<Entry>,
    pub groups: Vec<Entry>,
    /// By category, then by group. Each has values to draw.
    pub items: Vec<Item>,
    pub orientation: Orientation,
}

impl<'a> Stage<'a> {
    /// `None` if no value is left to draw.
    pub(super) fn new(chart: &'a Distribution, plot: &'a Plot<'a>) -> Result<Option<Self>> {
        let (binning, all_runs) = (chart.binning(), sample::runs(chart, plot.all_rows()?)?);
        let all = Sample::new(all_runs.iter().flatten().copied(), binning);
        check_values(chart, all_runs.iter().flatten(), &all, plot)?;
        if all.runs.is_empty() {
            return Ok(None);
        }
        let (categories, groups) =
            (plot.categories(&chart.category_variables)?, plot.series(chart.group_variable.as_ref())?);
        let variables: Vec<Field> = chart.variables().cloned().collect();
        check_count(categories.len() * groups.len(), DISTRIBUTIONS, "distributions", &variables)?;

        let runs = sample::runs(chart, plot.rows()?)?;
        let with_medians = |split: &Categories| -> Vec<Entry> {
            let samples = gather(&runs, |row| split.of_row[row], binning);
            let mut entries = split.entries.clone();
            samples.iter().for_each(|(place, sample)| entries[*place].value = sample.median());
            entries
        };
        let mut sorted: Vec<(usize, Entry)> = with_medians(&categories).into_iter().enumerate().collect();
        sorted.sort_with(|a, b| chart.sort_by_value.compare(a.1.value, b.1.value));
        let mut rank = vec![0; sorted.len()];
        sorted.iter().enumerate().for_each(|(place, (index, _))| rank[*index] = place);
        let entries: Vec<Entry> = sorted.into_iter().map(|(_, entry)| entry).collect();

        let is_grouped = chart.group_variable.is_some();
        let colors = match chart.form {
            DistributionForm::DensityStrip => Vec::new(),
            _ if is_grouped && plot.rules.is_empty() => plot.series_colors(&groups.entries)?,
            _ if is_grouped => colors(&with_medians(&groups), plot)?,
            _ => colors(&entries, plot)?,
        };
        let mut is_listed = vec![false; groups.len()];
        let samples = gather(&runs, |row| (rank[categories.of_row[row]], groups.of_row[row]), binning);
        let items =
            samples.into_iter().filter(|(_, sample)| !sample.runs.is_empty()).map(|((category, group), sample)| {
                let color =
                    colors.get(if is_grouped { group } else { category }).copied().unwrap_or(plot.style.primary);
                Item { sample, category, group, color, is_first: !std::mem::replace(&mut is_listed[group], true) }
            });
        let lies = matches!(chart.form, DistributionForm::Histogram | DistributionForm::Ridgeline);
        let (items, orientation) = (items.collect(), style::orientation(chart.horizontal.unwrap_or(lies)));
        Ok(Some(Self { chart, plot, binning, all, categories: entries, groups: groups.entries, items, orientation }))
    }

    /// The place of a category. Horizontal charts list theirs from the top down.
    pub(super) fn row(&self, category: usize) -> f64 {
        let is_falling = self.orientation == Orientation::Horizontal;
        (if is_falling { self.categories.len() - 1 - category } else { category }) as f64
    }

    /// The width of each of the groups that stand side by side in a category.
    pub(super) fn lane_width(&self) -> f64 {
        (FILLED / self.groups.len() as f64).min(WIDEST / self.pixels().0)
    }

    /// The middle of an item's lane.
    pub(super) fn lane(&self, item: &Item) -> f64 {
        let offset = (item.group as f64 - (self.groups.len() - 1) as f64 / 2.0) * self.lane_width();
        self.row(item.category) + if self.orientation == Orientation::Horizontal { -offset } else { offset }
    }

    /// About how many pixels a category and the value axis have.
    pub(super) fn pixels(&self) -> (f64, f64) {
        let (width, height) = self.plot.room();
        let (across, along) = style::oriented(self.orientation, width, height);
        (across / self.categories.len() as f64, along)
    }

    /// The largest of `sizes` in any panel.
    pub(super) fn peak(&self, sizes: impl IntoIterator<Item = f64>) -> f64 {
        self.plot.shared("peak", Extent::of(sizes)).high.max(f64::MIN_POSITIVE)
    }

    /// The range of the value axis, for marks that `reach` so far.
    pub(super) fn range(&self, reach: Extent) -> Extent {
        // Marks round a single value must not fill the axis, as if it had a spread.
        let values = self.all.places(self.binning).opened(0.0);
        let Extent { low, high } = reach.including(values.low).including(values.high);
        let pad = (high - low) * PAD;
        let [min, max] = [self.binning.min, self.binning.max].map(|end| end.map(|end| self.binning.place(end)));
        Extent { low: low - pad, high: high + pad }.limited(min, max)
    }

    /// Points that are each a place across the value axis and one along it.
    pub(super) fn at(&self, points: impl IntoIterator<Item = (f64, f64)>) -> Cartesian {
        let points = points.into_iter().map(|(across, along)| (across, self.binning.value(along)));
        let (across, along): (Vec<f64>, Vec<f64>) = points.unzip();
        style::place(self.orientation, across.into(), Some(along.into()))
    }

    pub(super) fn legend_entry(&self, item: &Item) -> LegendEntry {
        if self.chart.group_variable.is_none() {
            return LegendEntry::default();
        }
        let (showlegend, legendrank) = (Some(item.is_first), Some(item.group as f64 + 1.0));
        LegendEntry { showlegend, legendrank, ..style::legend_entry(&self.groups[item.group]) }
    }

    /// Separate straight lines that belong to no series.
    pub(super) fn strokes(&self, lines: impl Iterator<Item = [(f64, f64); 2]>, color: Color, width: f64) -> Trace {
        let at = self.at(lines.flat_map(|[from, to]| [from, to, (f64::NAN, f64::NAN)]));
        let mut trace =
            Scatter { at, mode: Some(style::LINES), line: style::stroke(color, width), ..Scatter::default() };
        trace.common.entry.showlegend = Some(false);
        trace.into()
    }

    /// Each item that has a median to mark, and the place of that.
    pub(super) fn medians(&self) -> impl Iterator<Item = (&Item, f64)> {
        let marked = self.items.iter().filter(|_| self.chart.display_median);
        marked.filter_map(|item| Some((item, self.binning.place(item.sample.median()?))))
    }

    /// The axis of categories that stand `pitch` apart, with `room` before the first and after the last.
    pub(super) fn category_axis(&self, pitch: f64, room: (f64, f64)) -> Axis {
        let (chart, count) = (self.chart, self.categories.len());
        let title = self.plot.label(chart.category_label.as_ref(), &chart.category_variables);
        let places = (0..count).map(|category| self.row(category) * pitch).collect();
        let range = Extent { low: -room.0 * pitch, high: (count as f64 - 1.0 + room.1) * pitch };
        let mut axis = self.plot.named_axis(&self.categories, places, range, &title);
        // Plotly gives the axes of a heat map tick marks.
        axis.marks.ticks = Some(TickSide::None);
        axis.labels.showticklabels = chart.category_variables.is_empty().then_some(false);
        axis
    }

    /// The figure of `traces`, which `reach` so far along the value axis.
    pub(super) fn figure(&self, traces: Vec<Trace>, reach: Extent, across: Axis) -> Figure {
        let (chart, plot) = (self.chart, self.plot);
        let range = self.range(plot.shared("reach", reach));
        let values = range.map(|end| self.binning.value(end));
        let title = plot.label(chart.value_label.as_ref(), [&chart.value_variable]);
        let numbers = Numbers::of_values(&chart.value_variable, plot);
        let mut along = plot.number_axis(&numbers, values, &ValueRange::AUTOMATIC, &title);
        (along.range, along.rangemode, along.zeroline) = (Some(range.ends()), None, Some(false));
        if self.binning.log {
            let (label, _) = style::oriented(self.orientation, TICK_ROOM.1, TICK_ROOM.0);
            make_logarithmic(&mut along, range, (self.pixels().1 / label) as usize, plot);
        }
        along.marks.ticks = Some(TickSide::None);
        // A histogram alone has the grid of its counts.
        if across.grid.showgrid == Some(true) && chart.category_variables.is_empty() {
            (along.grid.showgrid, along.ticklabelstandoff) = (Some(false), Some(2.0));
            along.marks.ticks = Some(TickSide::Outside);
            (along.marks.ticklen, along.marks.tickcolor) = (Some(TICK_LENGTH), Some(plot.style.zero_line));
        }
        let mut figure = Figure { data: traces, ..plot.figure() };
        style::put_axes(&mut figure, self.orientation, across, along);
        if let Some(field) = &chart.group_variable {
            let title = plot.label(chart.group_label.as_ref(), [field]);
            plot.show_legend(&mut figure, &title);
        }
        figure
    }
}

/// A sample for each key that `key_of` gives a row with values.
pub(super) fn gather<K: Ord>(
    runs: &[Option<Run>],
    key_of: impl Fn(usize) -> K,
    binning: Binning,
) -> BTreeMap<K, Sample> {
    let mut parts: BTreeMap<K, Vec<Run>> = BTreeMap::new();
    for (row, run) in runs.iter().enumerate().filter_map(|(row, run)| Some((row, (*run)?))) {
        parts.entry(key_of(row)).or_default().push(run);
    }
    parts.into_iter().map(|(key, runs)| (key, Sample::new(runs, binning))).collect()
}

/// The mean selectors compare with the mean of the medians.
fn colors(entries: &[Entry], plot: &Plot<'_>) -> Result<Vec<Color>> {
    let medians: Vec<f64> = entries.iter().filter_map(Entry::value).collect();
    plot.colors(entries, (!medians.is_empty()).then(|| medians.iter().sum::<f64>() / medians.len() as f64))
}

/// Says what is left out, and refuses what no axis can hold.
fn check_values<'a>(
    chart: &Distribution,
    runs: impl Iterator<Item = &'a Run> + Clone,
    drawn: &Sample,
    plot: &Plot<'_>,
) -> Result<()> {
    /// Beyond this, the squares of differences overflow.
    const LARGEST: f64 = 1e150;
    chart.range.warn_if_cut(Extent::of(runs.clone().flat_map(|run| [run.low, run.high])), plot);
    if chart.binning().log && chart.range.min_value.is_none() {
        let lost: f64 = runs.filter(|run| run.low <= 0.0).map(|run| run.count).sum();
        if lost > 0.0 {
            plot.warn_at("value_scale", format!("values of 0 or less have no place on a log scale: {lost}"));
        }
    }
    if !chart.binning().log && drawn.extent().size() > LARGEST {
        let error = Error::data(format!("`{}` has values beyond {LARGEST:e}", chart.value_variable.name()));
        return Err(error.with_help("set `min_value` and `max_value`, or use a log scale"));
    }
    Ok(())
}
