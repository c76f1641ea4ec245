//! Puts the bars of several traces side by side, on top of each other or over each other. It knows no axes, so
//! that vertical, horizontal and radial bars share it.

use std::collections::HashMap;

use crate::base::geometry::round_half_up;
use crate::figure::{BarMode, Normalization, PerPoint};
use crate::plot::axis::resolve::{AxisKind, Room};
use crate::plot::marks::position::{Distinct, Lane};

/// A bar, in the coordinates of its two axes.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Bar {
    pub position: f64,
    /// Its low edge on the position axis.
    pub start: f64,
    pub width: f64,
    pub base: f64,
    /// From its base to its tip; NaN for none.
    pub size: f64,
    /// Whether its trace gives it a base, and so it floats.
    pub has_base: bool,
    /// Whether another bar may be stacked on its tip.
    pub covered: bool,
}

/// One trace's bars.
#[derive(Debug, Clone, Default)]
pub(crate) struct Series {
    pub bars: Vec<Bar>,
    pub offset: Option<PerPoint<f64>>,
    pub width: Option<PerPoint<f64>>,
    /// Whether the trace has a `base`, which keeps it out of stacks.
    pub based: bool,
    /// Whether its bars, or their stacks, have their middle at zero.
    pub centered: bool,
    pub lane: Option<Lane>,
    /// The width of a histogram's only bin, which no neighbour gives away.
    pub lone_width: Option<f64>,
    /// The share of the position axis that each bar's group has. Set by [`arrange`].
    pub spacing: Spacing,
    /// What the bars' ends need on the size axis. Set by [`arrange`].
    pub room: Room,
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Spacing {
    /// The least distance between two positions.
    pub step: f64,
    pub first: f64,
    /// Whether several bars have one position.
    pub shared: bool,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Rules {
    pub mode: BarMode,
    pub normalization: Normalization,
    pub gap: f64,
    pub group_gap: f64,
    pub position_kind: AxisKind,
    pub size_kind: AxisKind,
    /// The width of a position that has no neighbour.
    pub lone_step: f64,
}

impl Bar {
    pub(crate) fn new(position: f64, size: f64, base: Option<f64>) -> Self {
        Self { position, size, base: base.unwrap_or(0.0), has_base: base.is_some(), ..Self::default() }
    }

    pub(crate) fn tip(&self) -> f64 {
        self.base + self.size
    }

    pub(crate) fn center(&self) -> f64 {
        self.start + self.width / 2.0
    }
}

impl Series {
    /// The coordinates that an automatic range of the size axis takes in.
    pub(crate) fn ends(&self) -> impl Iterator<Item = f64> {
        self.bars
            .iter()
            .flat_map(|bar| [Some(bar.tip()), (bar.has_base || self.centered).then_some(bar.base)])
            .flatten()
    }

    /// The coordinates that an automatic range of the position axis takes in.
    pub(crate) fn sides(&self) -> impl Iterator<Item = f64> {
        let (half, is_custom) = (self.spacing.step / 2.0, self.width.is_some() || self.offset.is_some());
        self.bars.iter().flat_map(move |bar| {
            let sides = [bar.position - half, bar.position + half, bar.start, bar.start + bar.width];
            sides.into_iter().take(if is_custom { 4 } else { 2 })
        })
    }

    pub(crate) fn has_bar(&self) -> bool {
        self.bars.iter().any(|bar| bar.position.is_finite() && bar.size.is_finite())
    }

    fn stands_on_zero(&self) -> bool {
        self.bars.iter().any(|bar| !bar.has_base || bar.base == 0.0)
    }

    fn stack_number(&self) -> usize {
        self.lane.map_or(0, |lane| lane.index)
    }
}

pub(crate) fn stacks(mode: BarMode) -> bool {
    matches!(mode, BarMode::Stack | BarMode::Relative)
}

/// Gives the bars of one subplot and one orientation their widths, places and bases.
pub(crate) fn arrange<'a>(all: impl Iterator<Item = &'a mut Series>, rules: Rules) {
    let (mut together, apart): (Vec<_>, Vec<_>) = all.partition(|series| match rules.mode {
        BarMode::Overlay => false,
        BarMode::Group => series.offset.is_none(),
        BarMode::Stack | BarMode::Relative => !series.based,
    });
    arrange_together(&mut together, rules.mode, rules);
    for series in apart {
        series.bars.iter_mut().for_each(|bar| bar.covered = stacks(rules.mode));
        arrange_together(&mut [series], BarMode::Overlay, rules);
    }
}

fn arrange_together(all: &mut [&mut Series], mode: BarMode, rules: Rules) {
    let Some(width) = share_positions(all, mode, rules) else { return };
    // Positions that differ by a hundredth of a bar are one.
    let mut totals = Totals::new(Some(width / 100.0), mode == BarMode::Relative);
    for series in all.iter_mut() {
        if mode == BarMode::Group && !series.based && !series.centered && series.spacing.shared {
            stack_repeats(series);
        }
        series.room = Room { padded: true, to_zero: stacks(mode) || series.stands_on_zero(), ..Room::default() };
        if stacks(mode) || rules.normalization != Normalization::None {
            let stack = series.stack_number();
            for bar in series.bars.iter_mut().filter(|bar| bar.size.is_finite() && bar.position.is_finite()) {
                let below = totals.add(bar, stack, bar.tip());
                if stacks(mode) {
                    bar.base = below;
                }
            }
        }
    }
    for series in all {
        if stacks(mode) {
            let stack = series.stack_number();
            series.bars.iter_mut().for_each(|bar| bar.covered = bar.tip() != totals.get(bar, stack));
        }
        if series.centered {
            let stack = series.stack_number();
            for bar in &mut series.bars {
                bar.base -= if stacks(mode) { totals.get(bar, stack) } else { bar.size } / 2.0;
            }
        }
        normalize(series, &totals, rules);
    }
}

/// Sets each bar's start and width, and returns the first trace's usual width.
fn share_positions(all: &mut [&mut Series], mode: BarMode, rules: Rules) -> Option<f64> {
    let distinct = Distinct::of(all.iter().flat_map(|series| &series.bars).map(|bar| bar.position));
    let step = match all.iter().filter_map(|series| series.lone_width).reduce(f64::min) {
        _ if rules.position_kind.has_categories() => 1.0,
        lone if distinct.values.len() == 1 => lone.unwrap_or(rules.lone_step),
        lone => distinct.gap.min(lone.unwrap_or(f64::INFINITY)),
    };
    // Plotly takes a bar without a position for one that shares it.
    let shared = distinct.values.len() < all.iter().map(|series| series.bars.len()).sum();
    let spacing = Spacing { step, first: distinct.values.first().copied().unwrap_or(0.0), shared };
    let (count, group_width) = (all.len(), step * (1.0 - rules.gap));
    let mut first_width = None;
    for (index, series) in all.iter_mut().enumerate() {
        let in_turn = if mode == BarMode::Group && distinct.repeats { Lane { index, count } } else { Lane::WHOLE };
        let lane = series.lane.unwrap_or(in_turn);
        let usual = group_width * lane.share() * (1.0 - rules.group_gap);
        first_width.get_or_insert(usual);
        series.spacing = spacing;
        for (i, bar) in series.bars.iter_mut().enumerate() {
            bar.width = series.width.as_ref().and_then(|width| width.get(i)).copied().unwrap_or(usual);
            let centered = |width: f64| group_width * lane.center() - width / 2.0;
            let offset = series.offset.as_ref().map(|offset| offset.get(i).copied().unwrap_or(centered(usual)));
            bar.start = bar.position + offset.unwrap_or(centered(bar.width));
        }
    }
    first_width
}

/// Bars of one trace at one position would hide each other, so they are stacked even in a group.
fn stack_repeats(series: &mut Series) {
    let mut totals = Totals::new(None, true);
    for bar in series.bars.iter_mut().filter(|bar| bar.size.is_finite() && bar.position.is_finite()) {
        bar.base = totals.add(bar, 0, bar.size);
    }
}

fn normalize(series: &mut Series, totals: &Totals, rules: Rules) {
    let whole = match rules.normalization {
        Normalization::None => return,
        Normalization::Fraction => 1.0,
        Normalization::Percent => 100.0,
    };
    let stack = series.stack_number();
    for bar in &mut series.bars {
        let scale = (whole / totals.get(bar, stack)).abs();
        (bar.base, bar.size) = (bar.base * scale, bar.size * scale);
    }
    // Stacks that fill the range from nothing to the whole need no room beyond it.
    let slack = whole / 1e9;
    let snug = -slack..=slack + if rules.mode == BarMode::Stack { whole } else { 0.0 };
    let sticks_out =
        |end: f64| if rules.size_kind == AxisKind::Log { end > 0.0 } else { end.is_finite() && !snug.contains(&end) };
    let padded = series.ends().any(sticks_out);
    series.room = Room { padded, to_zero: series.stands_on_zero(), ..Room::default() };
}

/// The running total of each stack.
struct Totals {
    /// Positions are rounded to this.
    grain: Option<f64>,
    /// Whether values below zero have a stack of their own.
    by_sign: bool,
    sums: HashMap<(u64, usize, bool), f64>,
}

impl Totals {
    fn new(grain: Option<f64>, by_sign: bool) -> Self {
        Self { grain: grain.filter(|grain| *grain > 0.0), by_sign, sums: HashMap::new() }
    }

    fn key(&self, bar: &Bar, stack: usize) -> (u64, usize, bool) {
        let position = self.grain.map_or(bar.position, |grain| round_half_up(bar.position / grain));
        // Adding zero makes the two zeros one.
        ((position + 0.0).to_bits(), stack, self.by_sign && bar.size < 0.0)
    }

    /// Returns the total before.
    fn add(&mut self, bar: &Bar, stack: usize, value: f64) -> f64 {
        let sum = self.sums.entry(self.key(bar, stack)).or_default();
        std::mem::replace(sum, *sum + value)
    }

    fn get(&self, bar: &Bar, stack: usize) -> f64 {
        self.sums.get(&self.key(bar, stack)).copied().unwrap_or(0.0)
    }
}
