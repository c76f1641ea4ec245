//! The forms with bins: bars, and shaded strips.

use super::super::prelude::*;
use super::bins::Bins;
use super::stage::{Item, Stage};
use super::{DistributionScale, targets};
use crate::figure::{Bar, BarMode, ConstrainText, Heatmap, LabelPosition};
use crate::strategy::style::ColorKey;

/// The share of a row that its tallest bar takes, which leaves room for that bar's number.
const ROW_FILLED: f64 = 0.7;
/// A row with fewer pixels than this has no room for the number: above a bar, and beside one.
const LEAST_NUMBERED_ROW: (f64, f64) = (44.0, 80.0);
/// More bars than this are too thin to be parted by a line.
const MOST_PARTED_BARS: usize = 120;
/// In pixels.
const WIDEST_STRIP: f64 = 90.0;

/// The sizes of each item's bins, in the unit that the chart is scaled by.
fn sizes(stage: &Stage<'_>, bins: &Bins) -> Vec<Vec<f64>> {
    let mut all = Vec::new();
    for category in stage.items.chunk_by(|a, b| a.category == b.category) {
        let counts: Vec<Vec<f64>> = category.iter().map(|item| bins.counts(&item.sample)).collect();
        let unit = match stage.chart.scale_by() {
            DistributionScale::Count => 1.0,
            DistributionScale::Share => category.iter().map(|item| item.sample.total).sum(),
            DistributionScale::Peak => Extent::of(stacked(&counts, bins)).high,
        };
        all.extend(counts.into_iter().map(|counts| counts.into_iter().map(|count| count / unit).collect()));
    }
    all
}

fn stacked(sizes: &[Vec<f64>], bins: &Bins) -> Vec<f64> {
    (0..bins.len).map(|bin| sizes.iter().map(|sizes| sizes[bin]).sum()).collect()
}

/// How sizes are written, and what they are called.
fn measure(stage: &Stage<'_>) -> (Numbers, String) {
    let (numbers, title) = match stage.chart.scale_by() {
        DistributionScale::Count => (Numbers::counts(), messages::COUNT),
        DistributionScale::Share => (Numbers::fine_fractions(), messages::SHARE),
        DistributionScale::Peak => (Numbers::fractions(), messages::SHARE_OF_PEAK),
    };
    (numbers, stage.plot.locale.translate(title).to_owned())
}

/// Groups are stacked. Categories get rows on one axis of sizes, so that a bar's length is still its number.
pub(super) fn bars(stage: &Stage<'_>) -> Result<Figure> {
    let (plot, bins) = (stage.plot, Bins::new(stage.chart, &stage.all, stage.categories.len())?);
    let (sizes, (numbers, title)) = (sizes(stage, &bins), measure(stage));
    let mut rest = &sizes[..];
    let rows: Vec<(&[Item], &[Vec<f64>])> = (stage.items.chunk_by(|a, b| a.category == b.category))
        .map(|items| (items, rest.split_off(..items.len()).unwrap_or_default()))
        .collect();
    let peak = stage.peak(rows.iter().flat_map(|(_, sizes)| stacked(sizes, &bins)));
    let (has_rows, pitch) = (!stage.chart.category_variables.is_empty(), peak / ROW_FILLED);
    let least_row = style::oriented(stage.orientation, LEAST_NUMBERED_ROW.1, LEAST_NUMBERED_ROW.0).0;
    let is_numbered = has_rows && stage.pixels().0 >= least_row && stage.chart.scale_by() != DistributionScale::Peak;

    let mut traces = Vec::new();
    for (items, sizes) in rows {
        let totals = stacked(sizes, &bins);
        let tallest = (0..bins.len).rev().max_by(|a, b| totals[*a].total_cmp(&totals[*b])).unwrap_or_default();
        let topmost = sizes.iter().rposition(|sizes| sizes[tallest] > 0.0).filter(|_| is_numbered);
        let mut bases = vec![stage.row(items[0].category) * pitch; bins.len];
        for (index, (item, sizes)) in items.iter().zip(sizes).enumerate() {
            let filled: Vec<usize> = (0..bins.len).filter(|bin| sizes[*bin] > 0.0).collect();
            let mut trace = trace(stage, item, &bins, &filled, sizes);
            trace.base = Some(filled.iter().map(|bin| Datum::from(bases[*bin])).collect());
            if topmost == Some(index) {
                let text =
                    |bin: &usize| if *bin == tallest { numbers.rich(totals[tallest], plot) } else { String::new() };
                let style = &mut trace.style;
                style.labels.text = Some(filled.iter().map(text).map(Datum::from).collect());
                style.labels.outsidetextfont.color = Some(plot.style.muted_text.into());
                (style.textposition, style.cliponaxis) = (Some(LabelPosition::Outside.into()), Some(false));
                style.constraintext = Some(ConstrainText::None);
            }
            bases.iter_mut().zip(sizes).for_each(|(base, size)| *base += size);
            traces.push(trace.into());
        }
    }
    let across = if has_rows {
        let mut axis = stage.category_axis(pitch, (0.02, 1.0));
        (axis.grid.showgrid, axis.grid.gridcolor) = (Some(true), Some(plot.style.axis_line));
        axis
    } else {
        plot.number_axis(&numbers, Extent { low: 0.0, high: peak }, &ValueRange::AUTOMATIC, &title)
    };
    let mut figure = stage.figure(traces, bins.reach(), across);
    figure.layout.barmode = Some(BarMode::Overlay);
    plot.point_at(&figure, || targets::bins(stage, &bins, &sizes, numbers, pitch, true));
    Ok(figure)
}

/// The bars of the `filled` bins.
fn trace(stage: &Stage<'_>, item: &Item, bins: &Bins, filled: &[usize], sizes: &[f64]) -> Bar {
    // Bars stand across the value axis.
    let orientation = style::orientation(stage.orientation == Orientation::Vertical);
    let edges = || filled.iter().map(|&bin| (bins.drawn_edge(bin), bins.drawn_edge(bin + 1)));
    let middles = edges().map(|(from, to)| from.midpoint(to)).collect();
    let mut trace = Bar {
        at: style::place(orientation, middles, Some(filled.iter().map(|bin| sizes[*bin]).collect())),
        width: Some(edges().map(|(from, to)| to - from).collect()),
        ..Bar::default()
    };
    trace.common.entry = stage.legend_entry(item);
    trace.style.marker.color = Some(item.color.into());
    trace.style.marker.line = stage.plot.separator(if bins.len <= MOST_PARTED_BARS { 0.5 } else { 0.0 });
    trace
}

/// One heat map, with an empty row between each two categories. An empty bin is left blank.
pub(super) fn shades(stage: &Stage<'_>) -> Result<Figure> {
    let (plot, bins) = (stage.plot, Bins::new(stage.chart, &stage.all, stage.categories.len())?);
    let (sizes, (numbers, title)) = (sizes(stage, &bins), measure(stage));
    let peak = stage.peak(sizes.iter().flatten().copied());
    let key = ColorKey::new(Extent { low: 0.0, high: peak }, &numbers, plot)?.off_the_background(plot);

    let (count, half) = (stage.categories.len(), stage.lane_width().min(WIDEST_STRIP / stage.pixels().0) / 2.0);
    let mut bands = vec![vec![f64::NAN; bins.len]; 2 * count - 1];
    for (item, sizes) in stage.items.iter().zip(&sizes) {
        let cells = sizes.iter().map(|&size| if size > 0.0 { size } else { f64::NAN });
        bands[2 * stage.row(item.category) as usize] = cells.collect();
    }
    let z = match stage.orientation {
        Orientation::Horizontal => bands.into_iter().map(Data::from).collect(),
        Orientation::Vertical => (0..bins.len).map(|bin| bands.iter().map(|band| band[bin]).collect()).collect(),
    };
    let across = (0..count).flat_map(|row| [row as f64 - half, row as f64 + half]).collect();
    let along = (0..=bins.len).map(|bin| bins.drawn_edge(bin)).collect();
    let mut trace = Heatmap {
        at: style::place(stage.orientation, across, Some(along)),
        z: Some(Data::Rows(z)),
        map: key.color_map(&numbers, &title, plot),
        range: key.z_range(),
        ..Heatmap::default()
    };
    trace.at.orientation = None;
    let figure = stage.figure(vec![Trace::from(trace)], bins.reach(), stage.category_axis(1.0, (0.5, 0.5)));
    plot.point_at(&figure, || targets::bins(stage, &bins, &sizes, numbers, 1.0, false));
    Ok(figure)
}
