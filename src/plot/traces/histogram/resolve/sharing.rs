//! Which histograms share bins, in one dimension or in two, and the bins that each then gets.

use std::borrow::Cow;
use std::collections::BTreeMap;

use indexmap::IndexMap;

use crate::base::statistics;
use crate::base::warning::WarningKind;
use crate::figure::{
    self, AxisId, AxisValues, BarMode, Binning2d, Cartesian, CumulativeDirection, CurrentBin, Data, Datum, Dimension,
    On, Visible,
};
use crate::plot::axis::resolve::AxisKind;
use crate::plot::data_context::DataContext;
use crate::plot::marks::bins::{Bins, Width, Wish};
use crate::plot::traces::bar;

/// A trace, and a dimension along which it is binned.
#[derive(Clone, Copy)]
pub(crate) struct Binned<'a> {
    /// The trace's place in the figure.
    pub index: usize,
    pub dimension: Dimension,
    pub at: &'a Cartesian,
    pub form: Form<'a>,
}

/// What its bins become.
#[derive(Clone, Copy)]
pub(crate) enum Form<'a> {
    Bars(&'a figure::Histogram),
    Cells { binning: &'a Binning2d, is_contoured: bool },
}

/// What one trace brings to the choice of bins.
pub(crate) struct Samples<'a> {
    pub of: Binned<'a>,
    /// Coordinates, with NaN for none.
    pub values: Cow<'a, [f64]>,
    pub kind: AxisKind,
    /// Its own `xbins` or `ybins`.
    pub start: Option<f64>,
    pub end: Option<f64>,
    pub width: Option<Width>,
    most_bins: Option<u32>,
    is_drawn: bool,
}

/// What ties the bins of traces together.
#[derive(PartialEq, Eq, Hash)]
enum Group<'a> {
    /// A name for both dimensions makes a group of each. The number is the kind of axis.
    Named(&'a str, Option<Dimension>, u8),
    /// Bars that are stacked or side by side in one alignment group must have the same bins.
    Subplot(AxisId, AxisId, Option<&'a str>),
    Alone(usize, Dimension),
}

impl<'a> Binned<'a> {
    /// Each dimension along which the trace at `index` has samples to bin.
    pub(crate) fn all(index: usize, trace: &'a figure::Trace) -> Vec<Self> {
        let (at, form, dimensions) = match (trace, trace.model().subplot()) {
            (figure::Trace::Histogram(given), _) => {
                (&given.at, Form::Bars(given), Vec::from_iter(trace.position_dimension()))
            }
            (_, On::Cartesian(at, AxisValues::BinnedCells { binning, is_contoured })) => {
                (at, Form::Cells { binning, is_contoured }, Dimension::BOTH.into())
            }
            _ => return Vec::new(),
        };
        let has_samples = dimensions.iter().all(|it| at.data(*it).is_some()) && bar::resolve::point_count(at) > 0;
        if !has_samples || trace.common().entry.visible == Some(Visible::No) {
            return Vec::new();
        }
        dimensions.into_iter().map(|dimension| Self { index, dimension, at, form }).collect()
    }

    pub(super) fn is_bars(&self) -> bool {
        matches!(self.form, Form::Bars(_))
    }

    fn calendar(&self) -> figure::Calendar {
        if self.dimension == Dimension::X { self.at.xcalendar } else { self.at.ycalendar }.unwrap_or_default()
    }

    fn named_group(&self, context: &DataContext<'_>) -> Option<Group<'a>> {
        let name = |name: &'a Option<String>| name.as_deref().filter(|name| !name.is_empty());
        let kind = context.axes[self.at.axis(self.dimension)].kind as u8;
        let (own, both) = match (self.form, self.dimension) {
            (Form::Bars(given), _) => (name(&given.bingroup), None),
            (Form::Cells { binning, .. }, Dimension::X) => (name(&binning.xbingroup), name(&binning.bingroup)),
            (Form::Cells { binning, .. }, Dimension::Y) => (name(&binning.ybingroup), name(&binning.bingroup)),
        };
        own.map(|own| Group::Named(own, None, kind)).or(both.map(|both| Group::Named(both, Some(self.dimension), kind)))
    }

    /// Its `xbins`, `autobinx` and `nbinsx`, or those for `y`.
    fn settings(&self) -> (&'a figure::Bins, Option<bool>, Option<u32>) {
        match (self.form, self.dimension) {
            (Form::Bars(it), Dimension::X) => (&it.xbins, it.autobinx, it.nbinsx),
            (Form::Bars(it), Dimension::Y) => (&it.ybins, it.autobiny, it.nbinsy),
            (Form::Cells { binning: it, .. }, Dimension::X) => (&it.xbins, it.autobinx, it.nbinsx),
            (Form::Cells { binning: it, .. }, Dimension::Y) => (&it.ybins, it.autobiny, it.nbinsy),
        }
    }
}

/// All that is binned in the figure, by the groups that share bins.
pub(super) fn groups<'a>(context: &DataContext<'a>) -> Vec<Vec<Binned<'a>>> {
    let mut must_match: IndexMap<Group<'_>, Vec<Binned<'a>>> = IndexMap::new();
    let is_overlay = bar::resolve::mode(context) == BarMode::Overlay;
    for binned in context.traces.iter().enumerate().flat_map(|(index, trace)| Binned::all(index, trace)) {
        let Binned { index, dimension, at, .. } = binned;
        let leader = |dimension| context.axes[at.axis(dimension)].leader;
        let key = if binned.is_bars() && !is_overlay {
            let alignment = at.alignmentgroup.as_deref().filter(|name| !name.is_empty());
            Group::Subplot(leader(dimension), leader(dimension.across()), alignment)
        } else {
            Group::Alone(index, dimension)
        };
        must_match.entry(key).or_default().push(binned);
    }
    let mut groups: IndexMap<Group<'_>, Vec<Binned<'a>>> = IndexMap::new();
    for (key, group) in must_match {
        groups.entry(group[0].named_group(context).unwrap_or(key)).or_default().extend(group);
    }
    groups.into_values().collect()
}

/// The bins of a histogram in two dimensions, along one of them. `None` if its group has no sample.
pub(crate) fn of_cells(samples: &Samples<'_>, context: &mut DataContext<'_>) -> Option<Bins> {
    if context.shared_bins.is_none() {
        let mut shared = BTreeMap::new();
        for group in groups(context).into_iter().filter(|it| it.len() > 1 && !it.iter().all(Binned::is_bars)) {
            let all: Vec<_> = group.iter().map(|binned| Samples::new(*binned, context)).collect();
            let chosen = choose(&all.iter().collect::<Vec<_>>());
            shared.extend(group.iter().map(|binned| (binned.index, binned.dimension)).zip(chosen));
        }
        context.shared_bins = Some(shared);
    }
    already_chosen(&samples.of, context).or_else(|| choose(&[samples]).pop())
}

/// The bins of a trace whose group was settled for a histogram in two dimensions.
pub(super) fn already_chosen(binned: &Binned<'_>, context: &DataContext<'_>) -> Option<Bins> {
    context.shared_bins.as_ref()?.get(&(binned.index, binned.dimension)).copied()
}

/// The bins of each member of a group; none at all if they have no sample.
pub(super) fn choose(group: &[&Samples<'_>]) -> Vec<Bins> {
    let Some(shared) = shared_bins(group) else { return Vec::new() };
    let has_start = group.iter().any(|member| member.start.is_some());
    let has_end = group.iter().any(|member| member.end.is_some());
    group.iter().map(|member| member.own_bins(shared, has_start, has_end)).collect()
}

/// Each setting comes from the first trace that has it.
fn shared_bins(group: &[&Samples<'_>]) -> Option<Bins> {
    let wish = group.iter().find_map(|member| member.width).map(Wish::Width);
    let wish = wish.or(group.iter().find_map(|member| member.most_bins).filter(|count| *count > 0).map(Wish::AtMost));
    let samples: Cow<'_, [f64]> = match group {
        [only] => Cow::Borrowed(&*only.values),
        _ => group.iter().flat_map(|member| member.values.iter().copied()).collect(),
    };
    let drawn = || group.iter().filter(|member| member.is_drawn).map(|member| member.of);
    let usual = if drawn().all(|it| it.is_bars()) { Wish::ForBars } else { Wish::ForCells };
    let mut bins = Bins::automatic(&samples, group.first()?.kind, group[0].of.calendar(), wish.unwrap_or(usual))?;
    // Contours close round the samples only if an empty bin lies beyond them.
    if drawn().any(|it| matches!(it.form, Form::Cells { is_contoured: true, .. })) {
        if !matches!(wish, Some(Wish::Width(_))) {
            bins.start = bins.width.after(bins.start, -1.0);
        }
        bins.end = bins.width.after(bins.end, 1.0);
    }
    // A running total that leaves out its own bin needs one more to reach the whole.
    if let Form::Bars(figure::Histogram { cumulative: running, .. }) = group.last()?.of.form
        && running.enabled == Some(true)
        && running.currentbin.is_some_and(|own| own != CurrentBin::Include)
    {
        match running.direction {
            Some(CumulativeDirection::Decreasing) => bins.start = bins.width.after(bins.start, -1.0),
            _ => bins.end = bins.width.after(bins.end, 1.0),
        }
    }
    bins.start = group.iter().find_map(|member| member.start).unwrap_or(bins.start);
    bins.end = group.iter().find_map(|member| member.end).unwrap_or(bins.end);
    Some(bins)
}

impl<'a> Samples<'a> {
    pub(crate) fn new(of: Binned<'a>, context: &mut DataContext<'_>) -> Self {
        let (bins, automatic, most_bins) = of.settings();
        let is_drawn = context.traces[of.index].common().entry.visible != Some(Visible::LegendOnly);
        let axis = &mut context.axes[of.at.axis(of.dimension)];
        let kind = axis.kind;
        let data = of.at.data(of.dimension).filter(|_| is_drawn || !kind.has_categories());
        let plain = data.filter(|_| matches!(kind, AxisKind::Linear | AxisKind::Log)).and_then(Data::plain_numbers);
        let mut values: Cow<'a, [f64]> = match plain {
            Some(numbers) => Cow::Borrowed(numbers),
            None => data.map(|data| axis.coordinates(data)).unwrap_or_default().into(),
        };
        let count = bar::resolve::point_count(of.at);
        if values.len() > count {
            values.to_mut().truncate(count);
        }
        if let Some(breaks) = axis.breaks.as_ref().filter(|_| !of.is_bars()) {
            values.to_mut().iter_mut().filter(|moment| breaks.hides(**moment)).for_each(|moment| *moment = f64::NAN);
        }

        let heeded = |setting: &'a Option<Datum>| setting.as_ref().filter(|_| automatic != Some(true));
        let edge = |edge| heeded(edge).map(|edge| axis.locate(edge)).filter(|edge| edge.is_finite());
        let (start, end) = (edge(&bins.start), edge(&bins.end));
        let width = heeded(&bins.size).and_then(|size| Width::parse(size, kind, of.calendar()));
        if width.is_none() && heeded(&bins.size).is_some() {
            let name = if of.dimension == Dimension::X { "xbins" } else { "ybins" };
            let message = "a bin's size is a number above zero, or months such as `M3` for dates; one is chosen";
            context.warn(WarningKind::Invalid, format!("data[{}].{name}.size", of.index), message);
        }
        Self { of, values, kind, start, end, width, most_bins, is_drawn }
    }

    /// Where some trace of the group gives a start or an end, the others keep to its edges but cover their own samples.
    fn own_bins(&self, shared: Bins, has_start: bool, has_end: bool) -> Bins {
        let (least, most) = statistics::extent(&self.values).unwrap_or((shared.start, shared.end));
        let start = self.start.or(has_start.then_some(least));
        let past_the_last = || shared.width.after(shared.width.edge_below(most, shared.start), 1.0);
        Bins {
            start: start.map_or(shared.start, |start| shared.width.edge_below(start, shared.start)),
            end: self.end.unwrap_or_else(|| if has_end { past_the_last() } else { shared.end }),
            width: shared.width,
        }
    }
}
