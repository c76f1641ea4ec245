//! The forms with a dot for each value: strips and swarms.

use super::super::prelude::*;
use super::stage::{Item, Stage};
use super::{DistributionForm, swarm, targets};
use crate::base::limits::{STRIP_DOTS, SWARM_DOTS};

const JITTER: f64 = 0.6;
/// The diameters that a swarm tries, in pixels.
const SWARM_SIZES: [f64; 9] = [9.0, 8.0, 7.0, 6.0, 5.0, 4.5, 4.0, 3.5, 3.0];
/// A swarm's dots are packed as if they were this much larger, since the plot's size is known only roughly.
const SWARM_SPACING: f64 = 1.15;
/// The length of a median's line, as a share of its lane.
const MEDIAN_LENGTH: f64 = 0.8;

pub(super) fn draw(stage: &Stage<'_>) -> Result<Figure> {
    let mut traces = if stage.chart.form == DistributionForm::Swarm { swarms(stage)? } else { strips(stage, 1.0)? };
    let half = stage.lane_width() * MEDIAN_LENGTH / 2.0;
    let medians = stage.medians().map(|(item, median)| [-half, half].map(|end| (stage.lane(item) + end, median)));
    traces.push(stage.strokes(medians, stage.plot.style.text, 2.0));
    let figure = stage.figure(traces, stage.all.places(stage.binning), stage.category_axis(1.0, (0.5, 0.5)));
    stage.plot.point_at(&figure, || targets::spreads(stage, |item| stage.lane(item), &figure.data));
    Ok(figure)
}

/// Smaller dots, to lie on shapes that are in the legend already.
pub(super) fn on_shapes(stage: &Stage<'_>) -> Result<Vec<Trace>> {
    let mut traces = strips(stage, 0.65)?;
    traces.iter_mut().for_each(|trace| trace.common_mut().entry.showlegend = Some(false));
    Ok(traces)
}

/// The place of each value of each item, from the lowest.
fn places(stage: &Stage<'_>, most: usize) -> Result<Vec<Vec<f64>>> {
    let count = stage.all.count();
    if count > most as f64 {
        let key = if stage.chart.display_points { "display_points" } else { "form" };
        return Err(Error::limit(format!(
            "the chart would have a dot for each of {count} values, and the limit is {most}"
        ))
        .with_key(key)
        .with_help("filter the rows, or use a form with no dots, such as `violin`, which takes any count"));
    }
    let of_item = |item: &Item| {
        let runs = item.sample.runs.iter();
        runs.flat_map(|run| std::iter::repeat_n(stage.binning.place(run.low), run.count as usize)).collect()
    };
    Ok(stage.items.iter().map(of_item).collect())
}

fn trace(stage: &Stage<'_>, item: &Item, dots: impl Iterator<Item = (f64, f64)>, size: f64, opacity: f64) -> Trace {
    let at = stage.at(dots.map(|(offset, place)| (stage.lane(item) + offset, place)));
    let mut trace = style::unclipped(at, style::MARKERS);
    trace.common.entry = stage.legend_entry(item);
    let marker = &mut trace.marker;
    (marker.color, marker.size, marker.opacity) = (Some(item.color.into()), Some(size.into()), Some(opacity.into()));
    trace.into()
}

fn strips(stage: &Stage<'_>, shrink: f64) -> Result<Vec<Trace>> {
    let places = places(stage, STRIP_DOTS)?;
    let (width, (across, along)) = (stage.chart.jitter.unwrap_or(JITTER) * stage.lane_width(), stage.pixels());
    // The square pixels that each dot of the fullest strip has to itself.
    let fullest = stage.plot.shared("dots", Extent::of(places.iter().map(|places| places.len() as f64))).high;
    let (size, opacity) = match (width * across).max(8.0) * along / fullest {
        150.0.. => (7.0, 0.7),
        40.0.. => (5.5, 0.6),
        8.0.. => (4.0, 0.5),
        2.0.. => (3.0, 0.35),
        _ => (2.5, 0.2),
    };
    let size = stage.chart.point_size.unwrap_or(size * shrink);
    let mut scatter = (0..).map(|index| (scattered(index) - 0.5) * width);
    let strip = |(item, places): (&Item, Vec<f64>)| {
        trace(stage, item, places.into_iter().zip(&mut scatter).map(|(place, offset)| (offset, place)), size, opacity)
    };
    Ok(stage.items.iter().zip(places).map(strip).collect())
}

/// A number from 0 to 1 that looks random and is always the same: SplitMix64.
fn scattered(index: u64) -> f64 {
    let bits = (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits >> 48) as f64 / 65_536.0
}

fn swarms(stage: &Stage<'_>) -> Result<Vec<Trace>> {
    let (places, (across, along)) = (places(stage, SWARM_DOTS)?, stage.pixels());
    let range = stage.range(stage.all.places(stage.binning));
    // In diameters, as the offsets are.
    let room = |size: f64| ((stage.lane_width() * across / (size * SWARM_SPACING) - 1.0) / 2.0).max(0.0);
    let pack = |size: f64, room: f64| -> Option<Vec<Vec<f64>>> {
        let diameters = |place: &f64| range.share(*place) * along / (size * SWARM_SPACING);
        places.iter().map(|places| swarm::pack(&places.iter().map(diameters).collect::<Vec<_>>(), room)).collect()
    };
    let smallest = SWARM_SIZES[SWARM_SIZES.len() - 1];
    let fitting = || SWARM_SIZES.into_iter().find(|size| pack(*size, room(*size)).is_some()).unwrap_or(smallest);
    let size = stage.plot.shared("dots", Extent::of([stage.chart.point_size.unwrap_or_else(fitting)])).low;

    let offsets = pack(size, f64::INFINITY).unwrap_or_default();
    let widest = Extent::of(offsets.iter().flatten().copied()).size();
    let squeeze = if widest > room(size) { room(size) / widest } else { 1.0 };
    if squeeze * SWARM_SPACING < 1.0 {
        stage
            .plot
            .warn_at("form", "the swarm is too crowded for its dots to keep apart; a `strip` or a `violin` suits it");
    }
    let step = squeeze * size * SWARM_SPACING / across;
    let swarm = |((item, places), offsets): ((&Item, &Vec<f64>), Vec<f64>)| {
        trace(stage, item, offsets.into_iter().map(|offset| offset * step).zip(places.iter().copied()), size, 1.0)
    };
    Ok(stage.items.iter().zip(&places).zip(offsets).map(swarm).collect())
}
