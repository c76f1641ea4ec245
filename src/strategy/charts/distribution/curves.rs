//! The smoothed forms: violins, ridges and contours.

use super::super::prelude::*;
use super::density::Density;
use super::stage::{Item, Stage};
use super::{DistributionForm, DistributionScale, dots, targets};
use crate::base::sort::Sort;
use crate::figure::{Fill, Line};

const RIDGE_HEIGHT: f64 = 1.7;
/// Groups show through each other, so their rows must keep apart.
const GROUPED_RIDGE_HEIGHT: f64 = 0.95;
const CONTOUR_LEVELS: usize = 5;
const OUTLINE_WIDTH: f64 = 1.25;
/// How much of its colour a fill has, and the same under dots or other groups.
const TINT: f64 = 0.42;
const PALE_TINT: f64 = 0.25;
/// The share of its lane that a violin or a contour takes, so that neighbours don't touch.
const LANE_FILLED: f64 = 0.94;
/// The width of a violin's quartile bar, and the length of a contour's median, in pixels at most.
const BAR_WIDTH: f64 = 6.0;
const MEDIAN_LENGTH: f64 = 18.0;

/// Places along the value axis, each with a height from 0 to 1.
type Curve = Vec<(f64, f64)>;

/// Each item's curve, with the highest point of all at 1.
fn curves(stage: &Stage<'_>) -> Vec<Curve> {
    let (chart, binning) = (stage.chart, stage.binning);
    let all = stage.all.places(binning);
    // Amounts that are never negative get no tail below zero.
    let floor = if !binning.log && all.low >= 0.0 { 0.0 } else { f64::NEG_INFINITY };
    let bounds = Extent {
        low: binning.min.map_or(floor, |min| binning.place(min).max(floor)),
        high: binning.max.map_or(f64::INFINITY, |max| binning.place(max)),
    };
    let curve = |item: &Item| {
        let density = Density::new(&item.sample, binning, chart.bandwidth, all.opened(0.0).span());
        if chart.bandwidth.is_some_and(|given| given < density.bandwidth) {
            stage.plot.warn_at("bandwidth", "`bandwidth` is too narrow for the span of the values, and is widened");
        }
        let curve = density.curve((chart.form != DistributionForm::Violin).then_some(bounds));
        let unit = match chart.scale_by() {
            DistributionScale::Count => 1.0,
            DistributionScale::Share => item.sample.total,
            DistributionScale::Peak => Extent::of(curve.iter().map(|point| point.1)).high,
        };
        curve.into_iter().map(|(place, height)| (place, height / unit)).collect()
    };
    let mut curves: Vec<Curve> = stage.items.iter().map(curve).collect();
    let peak = stage.peak(curves.iter().flatten().map(|point| point.1));
    curves.iter_mut().flatten().for_each(|point| point.1 /= peak);
    curves
}

fn reach(stage: &Stage<'_>, places: impl Iterator<Item = f64>) -> Extent {
    places.fold(stage.all.places(stage.binning), Extent::including)
}

fn shape(stage: &Stage<'_>, item: &Item, outline: impl IntoIterator<Item = (f64, f64)>, fill: Color) -> Scatter {
    let mut trace = Scatter {
        at: stage.at(outline),
        mode: Some(style::LINES),
        line: Line { simplify: Some(false), ..style::stroke(item.color, OUTLINE_WIDTH) },
        fill: Some(Fill::ToSelf),
        fillcolor: Some(fill),
        ..Scatter::default()
    };
    trace.common.entry = stage.legend_entry(item);
    trace
}

/// Opaque, so that no grid line shows through.
fn tint(stage: &Stage<'_>, item: &Item, strength: f64) -> Color {
    item.color.faded(strength).over(stage.plot.backdrop())
}

/// The closed outline that lies `half` times each height of `curve` to either side of `middle`.
fn both_sides(curve: &[(f64, f64)], middle: f64, half: f64) -> Vec<(f64, f64)> {
    let side = |sign: f64| curve.iter().map(move |&(place, height)| (middle + sign * half * height, place));
    side(1.0).chain(side(-1.0).rev()).chain(side(1.0).take(1)).collect()
}

/// Violins or contours.
pub(super) fn mirrored(stage: &Stage<'_>) -> Result<Figure> {
    let (chart, style, curves) = (stage.chart, stage.plot.style, curves(stage));
    let (half, pixels) = (stage.lane_width() * LANE_FILLED / 2.0, stage.pixels().0);
    let (mut traces, mut ends): (Vec<Trace>, Vec<f64>) = Default::default();
    for (item, curve) in stage.items.iter().zip(&curves) {
        if chart.form == DistributionForm::Violin {
            let fill = tint(stage, item, if chart.display_points { PALE_TINT } else { TINT });
            traces.push(shape(stage, item, both_sides(curve, stage.lane(item), half), fill).into());
            continue;
        }
        let levels = chart.contour_levels.unwrap_or(CONTOUR_LEVELS);
        let lowest = level_height(0, levels);
        // Rare values lie outside every ring, so a line runs from the lowest to the highest.
        let Extent { low, high } = item.sample.places(stage.binning);
        traces.push(stage.strokes([[low, high].map(|end| (stage.lane(item), end))].into_iter(), item.color, 1.0));
        for level in 0..levels {
            let rings = rings(curve, level_height(level, levels));
            ends.extend(rings.iter().flatten().map(|point| point.0));
            let outline = |ring: &Curve| both_sides(ring, stage.lane(item), half / spread(1.0, lowest));
            let outlines: Vec<_> = rings.iter().map(outline).collect();
            let deepest = if chart.display_points { 0.5 } else { 0.95 };
            let fill = tint(stage, item, deepest * (level + 1) as f64 / levels as f64);
            let mut trace = shape(stage, item, outlines.join(&(f64::NAN, f64::NAN)), fill);
            trace.line.width = Some(if level == 0 { 1.0 } else { 0.5 });
            if level > 0 {
                (trace.common.entry.name, trace.common.entry.showlegend) = (None, Some(false));
            }
            traces.extend((!outlines.is_empty()).then(|| trace.into()));
        }
    }
    let first_dots = traces.len();
    if chart.display_points {
        traces.extend(dots::on_shapes(stage)?);
    }
    let dots = first_dots..traces.len();
    let across = |length: f64| {
        stage
            .medians()
            .map(move |(item, median)| [-0.5, 0.5].map(|end| (stage.lane(item) + end * length / pixels, median)))
    };
    if chart.form == DistributionForm::Violin {
        let width = BAR_WIDTH.min(half * pixels / 2.0).max(2.0);
        let quartiles = stage.medians().map(|(item, _)| {
            let shown = item.sample.extent();
            let ends =
                [item.sample.quantile(0.25).unwrap_or(shown.low), item.sample.quantile(0.75).unwrap_or(shown.high)];
            ends.map(|end| (stage.lane(item), stage.binning.place(end)))
        });
        traces.push(stage.strokes(quartiles, style.text, width));
        traces.push(stage.strokes(across(width), stage.plot.backdrop(), 2.0));
    } else {
        traces.push(stage.strokes(across(MEDIAN_LENGTH.min(half * pixels)), style.text, 2.0));
    }
    let figure = stage.figure(traces, reach(stage, ends.into_iter()), stage.category_axis(1.0, (0.5, 0.5)));
    stage.plot.point_at(&figure, || targets::spreads(stage, |item| stage.lane(item), &figure.data[dots]));
    Ok(figure)
}

/// Levels are evenly spaced, and the lowest is half a step above nothing.
fn level_height(level: usize, levels: usize) -> f64 {
    (level as f64 + 0.5) / (levels as f64 + 0.5)
}

/// How many bandwidths to the side a density of `height` has fallen to `level`.
fn spread(height: f64, level: f64) -> f64 {
    (2.0 * libm::log(height / level)).max(0.0).sqrt()
}

/// One side of each ring at `level`, when the values are smoothed across their axis as they are along it.
fn rings(curve: &[(f64, f64)], level: f64) -> Vec<Curve> {
    /// The tip of a ring turns sharply, so its last step is cut at these shares.
    const TIP: [f64; 4] = [0.0, 0.06, 0.25, 0.56];
    let tip = |inside: (f64, f64), outside: (f64, f64)| {
        let edge = outside.0 + (inside.0 - outside.0) * (level - outside.1) / (inside.1 - outside.1);
        TIP.map(|share| (edge + (inside.0 - edge) * share, spread(level + (inside.1 - level) * share, level)))
    };
    let (mut rings, mut start) = (Vec::new(), 0_usize);
    for part in curve.chunk_by(|a, b| (a.1 > level) == (b.1 > level)) {
        let end = start + part.len();
        if part[0].1 > level {
            let mut ring: Curve =
                start.checked_sub(1).into_iter().flat_map(|before| tip(part[0], curve[before])).collect();
            ring.extend(part.iter().map(|&(place, height)| (place, spread(height, level))));
            ring.extend(curve.get(end).into_iter().flat_map(|after| tip(curve[end - 1], *after).into_iter().rev()));
            rings.push(ring);
        }
        start = end;
    }
    rings
}

pub(super) fn ridges(stage: &Stage<'_>) -> Figure {
    let (chart, curves) = (stage.chart, curves(stage));
    let height =
        chart.ridge_height.unwrap_or(if chart.group_variable.is_some() { GROUPED_RIDGE_HEIGHT } else { RIDGE_HEIGHT });
    let mut ridges: Vec<(&Item, &Curve)> = stage.items.iter().zip(&curves).collect();
    // A ridge is drawn after those that it rises over.
    if stage.orientation == Orientation::Vertical {
        ridges.sort_with_key(|(item, _)| std::cmp::Reverse(item.category));
    }
    let (mut traces, mut top) = (Vec::new(), 0.0_f64);
    for (item, curve) in ridges {
        let base = stage.row(item.category);
        let crest = curve.iter().map(|&(place, share)| (base + height * share, place));
        top = crest.clone().fold(top, |top, point| top.max(point.0));
        let [first, last] = [curve[0], curve[curve.len() - 1]].map(|(place, _)| (base, place));
        let fill = if chart.group_variable.is_some() { item.color.faded(PALE_TINT) } else { tint(stage, item, TINT) };
        traces.push(shape(stage, item, [first].into_iter().chain(crest).chain([last]), fill).into());
        if let Some(median) = item.sample.median().filter(|_| chart.display_median) {
            let median = stage.binning.place(median);
            let line = [(base, median), (base + height * height_at(curve, median), median)];
            traces.push(stage.strokes([line].into_iter(), item.color, OUTLINE_WIDTH));
        }
    }
    let above = stage.plot.shared("ridges", Extent::of([top])).high - (stage.categories.len() - 1) as f64;
    let mut across = stage.category_axis(1.0, (0.1, above.max(0.4) + 0.1));
    (across.grid.showgrid, across.grid.gridcolor) = (Some(true), Some(stage.plot.style.grid));
    let figure = stage.figure(traces, reach(stage, curves.iter().flatten().map(|point| point.0)), across);
    stage.plot.point_at(&figure, || targets::spreads(stage, |item| stage.row(item.category), &[]));
    figure
}

fn height_at(curve: &[(f64, f64)], place: f64) -> f64 {
    let after = curve.partition_point(|point| point.0 < place).clamp(1, curve.len() - 1);
    let (from, to) = (curve[after - 1], curve[after]);
    from.1 + (to.1 - from.1) * Extent { low: from.0, high: to.0 }.share(place)
}
