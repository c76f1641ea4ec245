//! What notes point at: a distribution's bins, or else its least value, its median and its greatest.

use super::super::prelude::*;
use super::bins::Bins;
use super::stage::{Item, Stage};
use crate::strategy::{Target, TargetScope, Targets};

fn targets(stage: &Stage<'_>, numbers: Numbers, all: Vec<Target>) -> Targets {
    Targets::new(stage.orientation.position_dimension().across(), numbers, &stage.groups, all)
}

fn series(stage: &Stage<'_>, item: &Item) -> Option<usize> {
    stage.chart.group_variable.as_ref().map(|_| item.group)
}

/// `middle` gives each item's place across the value axis. `dots` holds a trace for each item, or none.
pub(super) fn spreads(stage: &Stage<'_>, middle: impl Fn(&Item) -> f64, dots: &[Trace]) -> Targets {
    let mut all = Vec::new();
    for (index, item) in stage.items.iter().enumerate() {
        let dots = dots.get(index).and_then(|trace| trace.cartesian()?.data(stage.orientation.position_dimension()));
        let last = dots.map_or(0, |dots| dots.len().saturating_sub(1));
        // A value that is cut off lies beyond the end of the axis, and a note says so.
        let ranks = [(0.0, Some(0), f64::NEG_INFINITY), (0.5, None, f64::NAN), (1.0, Some(last), f64::INFINITY)];
        for (share, dot, cut_off) in ranks {
            let value = item.sample.quantile(share).unwrap_or(cut_off);
            let across = dots.zip(dot).and_then(|(dots, dot)| dots.get(dot).as_number());
            all.extend((!value.is_nan()).then(|| Target {
                series: series(stage, item),
                row: Some(stage.row(item.category)),
                at: (across.unwrap_or_else(|| middle(item)), value),
                order: item.category as f64,
                value,
                scope: if dot.is_some() { TargetScope::Extremes } else { TargetScope::Any },
                ..Target::default()
            }));
        }
    }
    targets(stage, Numbers::of_values(&stage.chart.value_variable, stage.plot), all)
}

/// `sizes` are those of each item's bins, and rows stand `pitch` apart. Bars `rise` from their rows, and cells don't.
pub(super) fn bins(
    stage: &Stage<'_>,
    bins: &Bins,
    sizes: &[Vec<f64>],
    numbers: Numbers,
    pitch: f64,
    rise: bool,
) -> Targets {
    let (items, mut all): (Vec<(&Item, &Vec<f64>)>, _) = (stage.items.iter().zip(sizes).collect(), Vec::new());
    for stacks in items.chunk_by(|a, b| a.0.category == b.0.category) {
        let row = stage.row(stacks[0].0.category) * pitch;
        for bin in 0..bins.len {
            let span = [bins.drawn_edge(bin), bins.drawn_edge(bin + 1)];
            let middle = stage.binning.value(stage.binning.place(span[0]).midpoint(stage.binning.place(span[1])));
            let target = |value: f64, top: f64| Target {
                row: Some(row),
                span: Some(span),
                at: (if rise { row + top } else { row }, middle),
                order: middle,
                value,
                ..Target::default()
            };
            let mut top = 0.0;
            for (item, sizes) in stacks.iter().filter(|(_, sizes)| sizes[bin] > 0.0) {
                top += sizes[bin];
                all.push(Target { series: series(stage, item), scope: TargetScope::Series, ..target(sizes[bin], top) });
            }
            all.extend((top > 0.0).then(|| target(top, top)));
        }
    }
    targets(stage, numbers, all)
}
