//! Bars, given or counted by a histogram: their places, their stacks and the room that they need on their axes.

pub(crate) mod arrange;
mod label;
mod paint;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet, HashMap};

pub(crate) use arrange::Bar;
use arrange::{Rules, Series, stacks};
pub(crate) use label::{Label, Labels, OwnText, headroom, labels, own_text};
pub(crate) use paint::{BarPaint, Radius};

use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{self, AxisId, BarMode, BarStyle, Cartesian, Data, Normalization, Orientation, PerPoint};
use crate::plot::axis::resolve::{AxisKind, AxisPair, Room};
use crate::plot::components::legend::resolve::Listing;
use crate::plot::components::overlay::resolve::selection;
use crate::plot::context::{Context, Slot};
use crate::plot::data_context::DataContext;
use crate::plot::marks::error_bars::resolve::ErrorBars;
use crate::plot::marks::position::Membership;
use crate::plot::marks::selection::Selection;
use crate::plot::trace::Trace;

/// The share of each position that stays empty, unless a histogram's bins are to touch.
const DEFAULT_GAP: f64 = 0.2;

#[derive(Debug)]
pub(crate) struct Bars {
    pub axes: AxisPair,
    pub orientation: Orientation,
    pub series: Series,
    pub paint: BarPaint,
    pub radius: Option<Radius>,
    /// Where corners are round: for each bar, the least and the greatest coordinate of the stack that it is in.
    pub stack_ends: Vec<[f64; 2]>,
    /// Whether edges snap to pixels, so that no seam shows between bars that touch.
    pub crisp: bool,
    /// The pixels by which each bar reaches past both of its ends, to lie flush with a line at their level.
    pub overhang: f64,
    /// Whether a bar of no length shows by its outline, as an empty bin doesn't.
    pub outlines_empty: bool,
    pub labels: Option<Labels>,
    /// The layout's selections restyle labels, which `selectedpoints` doesn't.
    pub label_selection: Selection,
    pub errors: ErrorBars,
    membership: Membership,
}

/// How the bars of one type of trace share their positions: `barmode`, `bargap` and their kin.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sharing {
    pub mode: BarMode,
    pub normalization: Normalization,
    pub gap: f64,
    pub group_gap: f64,
}

impl Sharing {
    pub(crate) fn new(mode: BarMode, gap: Option<f64>, group_gap: Option<f64>) -> Self {
        let (gap, group_gap) = (gap.unwrap_or(DEFAULT_GAP), group_gap.unwrap_or(0.0));
        Self { mode, normalization: Normalization::None, gap, group_gap }
    }
}

/// How many points `x` and `y` describe.
pub(crate) fn point_count(at: &Cartesian) -> usize {
    at.x.iter().chain(&at.y).map(Data::point_count).min().unwrap_or(0)
}

pub(crate) fn resolve(given: &figure::Bar, slot: Slot, context: &mut DataContext<'_>) -> Option<Bars> {
    let count = Some(point_count(&given.at)).filter(|count| *count > 0)?;
    let mut bars = Bars::new(&given.at, given.at.bar_orientation(), &given.style, slot, context);
    if slot.legend_only {
        return Some(bars);
    }
    let all = context.once(slot, |context| {
        let (positions, sizes) = bars.coordinates(&given.at, count, context);
        let size_axis = &mut context.axes[bars.size_axis()];
        let takes_base = !size_axis.kind.has_categories();
        let bar = |(index, (position, size))| {
            let base = given.base.as_ref().filter(|_| takes_base).and_then(|base| base.get(index));
            Bar::new(position, size, base.map(|base| size_axis.coordinate(base)).filter(|base| base.is_finite()))
        };
        positions.into_iter().zip(sizes).enumerate().map(bar).collect()
    });
    bars.paint.selection = Selection::new(&given.selection);
    bars.series = Series {
        bars: all,
        offset: given.offset.clone(),
        width: given.width.clone().filter(|width| *width != PerPoint::One(0.0)),
        based: given.base.is_some(),
        ..Series::default()
    };
    Some(bars)
}

impl Bars {
    /// A trace that has no bars yet.
    pub(crate) fn new(
        at: &Cartesian,
        orientation: Orientation,
        style: &BarStyle,
        slot: Slot,
        context: &mut DataContext<'_>,
    ) -> Self {
        let (paint, radius) = (BarPaint::new(&style.marker, slot, context), Radius::new(&style.marker, slot, context));
        Self { radius, ..Self::square(at, orientation, paint, mode(context), context) }
    }

    /// The same with square corners, for a type of trace that has its own look and mode.
    pub(crate) fn square(
        at: &Cartesian,
        orientation: Orientation,
        paint: BarPaint,
        mode: BarMode,
        context: &mut DataContext<'_>,
    ) -> Self {
        Self {
            axes: AxisPair::of(at),
            orientation,
            series: Series::default(),
            paint,
            radius: None,
            stack_ends: Vec::new(),
            crisp: false,
            overhang: 0.0,
            outlines_empty: true,
            labels: None,
            label_selection: Selection::default(),
            errors: ErrorBars::default(),
            membership: context.lanes.join(at, orientation, mode == BarMode::Group, &context.axes),
        }
    }

    /// The positions and the sizes of the first `count` rows.
    pub(crate) fn coordinates(
        &self,
        at: &Cartesian,
        count: usize,
        context: &mut DataContext<'_>,
    ) -> (Vec<f64>, Vec<f64>) {
        let sizes = context.axes[self.size_axis()].trace_coordinates(at, count);
        (context.axes[self.position_axis()].trace_coordinates(at, count), sizes)
    }

    pub(crate) fn position_axis(&self) -> AxisId {
        self.axes.along(self.orientation.position_dimension())
    }

    pub(crate) fn size_axis(&self) -> AxisId {
        self.axes.along(self.orientation.position_dimension().across())
    }

    pub(crate) fn listing(&self, context: &DataContext<'_>) -> Listing {
        let rounded = self.radius.is_some_and(|radius| radius.pixels(1.0) > 0.0);
        Listing::Series {
            swatch: self.paint.swatch(rounded, &context.scales),
            stacked: mode(context) == BarMode::Stack,
        }
    }

    pub(crate) fn make_room(&self, context: &mut DataContext<'_>) {
        let Series { spacing, room, .. } = self.series;
        let axis = &mut context.axes[self.position_axis()];
        axis.align_ticks(spacing.shared.then_some((spacing.step, spacing.first)));
        axis.include_all(self.series.sides(), Room::default());
        context.axes[self.size_axis()].include_all(self.series.ends(), room);
        self.errors.include(self.axes, room.to_zero.then_some(self.size_axis().dimension), &mut context.axes);
    }

    /// The middle of each bar's tip, after its row.
    fn tips(&self) -> impl Iterator<Item = (usize, f64, f64)> + Clone {
        self.series.bars.iter().enumerate().map(|(row, bar)| match self.orientation {
            Orientation::Vertical => (row, bar.center(), bar.tip()),
            Orientation::Horizontal => (row, bar.tip(), bar.center()),
        })
    }

    /// Selects the bars whose tips lie in the layout's selections, if their subplot has any.
    fn select(&mut self, trace: &figure::Trace, context: &DataContext<'_>) {
        let given = match trace {
            figure::Trace::Bar(bar) => &bar.selection,
            figure::Trace::Histogram(histogram) => &histogram.selection,
            _ => return,
        };
        if let rows @ Some(_) = selection::rows_within(self.axes, self.tips(), context) {
            self.paint.selection = Selection::of_rows(given, rows);
            self.label_selection = self.paint.selection.clone();
        }
    }

    fn error_bars(&self, style: &BarStyle) -> ErrorBars {
        let tips = self.tips();
        ErrorBars::new((&style.error_x, &style.error_y), self.paint.outline_colors.one().unwrap_or(Color::BLACK), tips)
    }
}

pub(crate) fn mode(context: &Context<'_>) -> BarMode {
    context.layout.barmode.unwrap_or(BarMode::Group)
}

/// Warns of attributes that only plain bars have. Each comes with whether the trace, of another type, sets it.
pub(crate) fn warn_of_foreign(style: &BarStyle, others: &[(&str, bool)], slot: Slot, context: &DataContext<'_>) {
    let errors = [("error_x", &style.error_x), ("error_y", &style.error_y)];
    let errors = errors.map(|(name, given)| (name, *given != figure::ErrorBars::default()));
    for (name, _) in errors.iter().chain(others).filter(|(_, is_set)| *is_set) {
        let message = format!("a {} has no such attribute, so it is ignored", context.traces[slot.index].type_name());
        context.warn(WarningKind::Invalid, slot.key(name), message);
    }
}

fn style_of(trace: &figure::Trace) -> Option<&BarStyle> {
    match trace {
        figure::Trace::Bar(bar) => Some(&bar.style),
        figure::Trace::Histogram(histogram) => Some(&histogram.style),
        _ => None,
    }
}

/// Arranges the bars of each subplot, and labels them.
pub(crate) fn cross_trace(traces: &mut [Trace<Bars>], context: &mut DataContext<'_>) {
    let (mode, gap) = (mode(context), context.layout.bargap.unwrap_or_else(|| usual_gap(traces, context)));
    let normalization = context.layout.barnorm.filter(|_| mode != BarMode::Overlay).unwrap_or(Normalization::None);
    let sharing = Sharing { normalization, ..Sharing::new(mode, Some(gap), context.layout.bargroupgap) };
    let stacks_touch = mode == BarMode::Stack && traces.iter().filter(|trace| trace.is_drawn()).count() > 1;
    for (slot, bars) in arrange_subplots(traces.iter_mut().map(|it| (it.slot, &mut it.marks)), sharing, context) {
        bars.crisp = stacks_touch || (gap == 0.0 && sharing.group_gap == 0.0 && !bars.paint.has_outline());
        bars.select(&context.traces[slot.index], context);
        if let Some(style) = style_of(&context.traces[slot.index]) {
            bars.labels = labels(bars, style, OwnText::NONE, slot, context);
            bars.errors = bars.error_bars(style).on_numeric_axes(bars.axes, slot, context);
            bars.series.room.pixels = headroom(bars, bars.series.bars.iter().map(|bar| bar.size), style, context);
        }
        bars.make_room(context);
    }
}

/// Gives the bars of the traces that are drawn their widths, places and bases. Returns them, subplot by subplot.
pub(crate) fn arrange_subplots<'a>(
    traces: impl Iterator<Item = (Slot, &'a mut Bars)>,
    Sharing { mode, normalization, gap, group_gap }: Sharing,
    context: &DataContext<'_>,
) -> Vec<(Slot, &'a mut Bars)> {
    let mut subplots: BTreeMap<_, Vec<(Slot, &mut Bars)>> = BTreeMap::new();
    for (slot, bars) in traces.filter(|(slot, _)| !slot.legend_only) {
        bars.series.lane = context.lanes.lane(&bars.membership);
        subplots.entry((bars.position_axis(), bars.size_axis())).or_default().push((slot, bars));
    }
    for (&(position_axis, size_axis), all) in &mut subplots {
        let (position_kind, size_kind) = (context.axes[position_axis].kind, context.axes[size_axis].kind);
        let rules = Rules { mode, normalization, gap, group_gap, position_kind, size_kind, lone_step: 1.0 };
        arrange::arrange(all.iter_mut().map(|(_, bars)| &mut bars.series), rules);
        round_stacks(all, mode);
    }
    subplots.into_values().flatten().collect()
}

/// Bins of numbers or dates touch, unless several traces stand side by side.
fn usual_gap(traces: &[Trace<Bars>], context: &DataContext<'_>) -> f64 {
    let (mut subplots, mut has_bins, mut side_by_side) = (BTreeSet::new(), false, false);
    for Trace { slot, marks: bars, .. } in traces {
        side_by_side |= mode(context) == BarMode::Group && !subplots.insert(bars.axes);
        has_bins |= matches!(*context.traces[slot.index], figure::Trace::Histogram(_))
            && context.axes[bars.position_axis()].kind != AxisKind::Category;
    }
    if has_bins && !side_by_side { 0.0 } else { DEFAULT_GAP }
}

/// A stack is rounded as a whole, with the first radius that one of its traces gives.
fn round_stacks(all: &mut [(Slot, &mut Bars)], mode: BarMode) {
    if all.iter().all(|(_, bars)| bars.radius.is_none()) {
        return;
    }
    let is_stacked = |bars: &Bars| stacks(mode) && !bars.series.based;
    let shared_radius = all.iter().filter(|(_, bars)| is_stacked(bars)).find_map(|(_, bars)| bars.radius);
    let mut ends: HashMap<u64, [f64; 2]> = HashMap::new();
    for bar in all.iter().flat_map(|(_, bars)| &bars.series.bars).filter(|bar| bar.tip().is_finite()) {
        let [low, high] = ends.entry(bar.center().to_bits()).or_insert([bar.base; 2]);
        (*low, *high) = (low.min(bar.base).min(bar.tip()), high.max(bar.base).max(bar.tip()));
    }
    for (_, bars) in all {
        if is_stacked(bars) {
            bars.radius = shared_radius;
        }
        let stack = |bar: &Bar| ends.get(&bar.center().to_bits()).copied().unwrap_or_default();
        bars.stack_ends = bars.series.bars.iter().map(stack).collect();
    }
}
