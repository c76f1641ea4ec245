//! Cartesian axes: their kinds, their categories, and the room that marks need on them.
//!
//! A *coordinate* is a value as a number: itself on a linear or log axis, milliseconds since 1970 on a date axis,
//! an index on a category axis. NaN stands for no value. A *linear* value is a coordinate, except on a log axis, where
//! it is the coordinate's exponent; ranges and ticks are linear.

pub(super) mod allowed;
pub(crate) mod axis_style;
mod breaks;
mod carpet;
mod categories;
mod extremes;
mod kind;
mod links;
pub(crate) mod notation;
mod order;
mod period;
mod placement;
pub(crate) mod polar;
mod range;
#[cfg(feature = "3d")]
pub(crate) mod scene;
mod standalone;
pub(crate) mod step;
mod subplots;
#[cfg(test)]
mod tests;
pub(crate) mod ticks;
mod values;

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::{Index, IndexMut};
use std::rc::Rc;
use std::sync::Arc;

use axis_style::AxisStyle;
pub(crate) use breaks::Breaks;
use categories::Categories;
pub(crate) use extremes::{Extreme, Extremes, Room};
pub(crate) use links::{Link, Tie};
use notation::Notation;
pub(crate) use period::Period;
pub(crate) use placement::Placement;
pub(crate) use range::RangeRule;
pub(crate) use subplots::Panel;
use subplots::Roster;
use ticks::{LeastStep, Ticks};

pub(crate) use super::pair::AxisPair;
use crate::base::error::Result;
use crate::base::statistics;
use crate::figure::{self, AxisId, Calendar, Dimension, Side, TickLabels, TickMarks};
use crate::graphics::text::TextStyle;
use crate::plot::context::Context;

#[derive(Debug, Default)]
pub(crate) struct Axes {
    /// Ordered by id: horizontal ones first.
    axes: Vec<Axis>,
    /// Back to front.
    pub panels: Vec<Panel>,
    /// Axes whose scales are tied, group by group.
    pub ties: Vec<Vec<Link>>,
}

#[derive(Debug)]
pub(crate) struct Axis {
    pub id: AxisId,
    pub kind: AxisKind,
    pub calendar: Calendar,
    /// The first of the axes that have the same range as this one; itself when it matches none.
    pub leader: AxisId,
    pub range: RangeRule,
    pub breaks: Option<Arc<Breaks>>,
    pub extremes: Extremes,
    pub ticks: Ticks,
    pub notation: Notation,
    pub style: AxisStyle,
    pub place: Placement,
    pub least_step: LeastStep,
    /// Axes that match have the same ones.
    categories: Rc<RefCell<Categories>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum AxisKind {
    Linear,
    Log,
    Date,
    Category,
    MultiCategory,
}

/// The kinds and categories that a figure's data gave its axes when it was last resolved.
#[derive(Default)]
pub(crate) struct KnownAxes(BTreeMap<AxisId, (AxisKind, Rc<RefCell<Categories>>)>);

/// An axis as the figure describes it.
struct GivenAxis<'a> {
    id: AxisId,
    /// With its template applied.
    styled: Cow<'a, figure::Axis>,
    /// Without: styling a line turns it on only when the figure itself does so.
    own: Option<&'a figure::Axis>,
    kind: AxisKind,
    /// The traces on it that are not hidden altogether.
    traces: Vec<&'a figure::Trace>,
    /// Where its attributes are, unless it is one of the layout's cartesian axes.
    path: Option<String>,
}

impl Axes {
    /// Every axis that a trace, a shape, an annotation or an image lies on, with its kind and its first categories.
    pub(crate) fn new(traces: &[Cow<'_, figure::Trace>], known: &KnownAxes, context: &Context<'_>) -> Result<Self> {
        let roster = Roster::new(traces, context)?;
        let mut sources: Vec<_> = roster.axes.iter().map(|id| GivenAxis::new(*id, traces, known, context)).collect();
        let places = placement::resolve(&sources, &roster, context);
        default_for_images(&mut sources, &places);
        let (leaders, ties) = links::resolve(&sources, context);
        let mut axes: Vec<Axis> = Vec::with_capacity(sources.len());
        for ((source, place), &leader) in sources.iter().zip(places).zip(&leaders) {
            let group = links::group(&sources, &leaders, leader);
            let categories = match (axes.get(leader), known.0.get(&source.id)) {
                (Some(Axis { categories, .. }), _) | (None, Some((_, categories))) => Rc::clone(categories),
                (None, None) => Rc::new(RefCell::new(order::initial(&group))),
            };
            let range = RangeRule::new(source, &group, context);
            let style = AxisStyle::new(source, &context.font, context);
            let breaks = Breaks::new(&group, context).map(Arc::new);
            axes.push(Axis {
                breaks,
                ..Axis::new(source, sources[leader].id, range, style, place, categories, context)
            });
        }
        Ok(Self { panels: roster.panels(traces, &axes), axes, ties })
    }

    pub(crate) fn known(&self) -> KnownAxes {
        KnownAxes(self.iter().map(|axis| (axis.id, (axis.kind, Rc::clone(&axis.categories)))).collect())
    }

    pub(crate) fn get(&self, id: AxisId) -> Option<&Axis> {
        self.position(id).map(|index| &self.axes[index])
    }

    pub(crate) fn get_mut(&mut self, id: AxisId) -> Option<&mut Axis> {
        self.position(id).map(|index| &mut self.axes[index])
    }

    /// Its place among [`Self::iter`].
    pub(crate) fn position(&self, id: AxisId) -> Option<usize> {
        self.axes.binary_search_by_key(&id, |axis| axis.id).ok()
    }

    /// Horizontal axes by number, then vertical ones.
    pub(crate) fn iter(&self) -> std::slice::Iter<'_, Axis> {
        self.axes.iter()
    }

    /// Whether its range or its scale depends on another's, or the other way round.
    pub(crate) fn is_linked(&self, id: AxisId) -> bool {
        let names_it = |link: &Link| [link.axis, link.target].iter().any(|index| self.axes[*index].id == id);
        self.iter().any(|other| other.id != id && other.leader == self[id].leader)
            || self.ties.iter().flatten().any(names_it)
    }

    pub(crate) fn first(&self, dimension: Dimension) -> Option<&Axis> {
        self.iter().find(|axis| axis.id.dimension == dimension)
    }
}

impl Axis {
    fn new(
        source: &GivenAxis<'_>,
        leader: AxisId,
        range: RangeRule,
        style: AxisStyle,
        place: Placement,
        categories: Rc<RefCell<Categories>>,
        context: &Context<'_>,
    ) -> Self {
        Self {
            id: source.id,
            kind: source.kind,
            calendar: source.calendar(context),
            leader,
            range,
            breaks: None,
            extremes: Extremes::default(),
            ticks: Ticks::new(source, &style, place.base != source.id, context),
            notation: Notation::new(source, context),
            style,
            place,
            least_step: LeastStep::Unknown,
            categories,
        }
    }

    /// A linear axis of no subplot, such as a colour bar's, with labels on `side` of a line of `line_width`.
    pub(crate) fn detached(
        dimension: Dimension,
        side: Side,
        marks: &TickMarks,
        labels: &TickLabels,
        font: &TextStyle,
        line_width: f64,
        context: &Context<'_>,
    ) -> Self {
        let mut given = figure::Axis { marks: marks.clone(), labels: labels.clone(), ..figure::Axis::default() };
        (given.showline, given.linewidth) = (Some(true), Some(line_width));
        let id = AxisId { dimension, number: 1 };
        let source = GivenAxis {
            id,
            styled: Cow::Borrowed(&given),
            own: Some(&given),
            kind: AxisKind::Linear,
            traces: Vec::new(),
            path: None,
        };
        let (range, style) = (RangeRule::new(&source, &[&source], context), AxisStyle::new(&source, font, context));
        Self::new(&source, id, range, style, Placement::detached(id, side), Rc::default(), context)
    }

    /// Makes an automatic range take in a mark.
    pub(crate) fn include(&mut self, coordinate: f64, room: Room) {
        self.extremes.include(self.kind, coordinate, room);
    }

    pub(crate) fn include_all(&mut self, coordinates: impl IntoIterator<Item = f64>, room: Room) {
        let usable = coordinates.into_iter().filter(|value| self.kind != AxisKind::Log || *value > 0.0);
        self.include_ends(&usable.collect::<Vec<_>>(), room);
    }

    /// Like [`Self::include_all`], and quicker for a long array.
    pub(crate) fn include_slice(&mut self, coordinates: &[f64], room: Room) {
        match self.kind {
            AxisKind::Log => self.include_all(coordinates.iter().copied(), room),
            _ => self.include_ends(coordinates, room),
        }
    }

    fn include_ends(&mut self, coordinates: &[f64], room: Room) {
        if let Some((low, high)) = statistics::extent(coordinates) {
            self.include(low, room);
            self.include(high, room);
        }
    }

    /// Keeps automatic ticks from falling between marks that stand a gap apart from a first one, as long as every
    /// trace that has a say agrees. `None` lifts the limit for good.
    pub(crate) fn align_ticks(&mut self, gap_and_first: Option<(f64, f64)>) {
        let applies = matches!(self.kind, AxisKind::Linear | AxisKind::Date);
        self.least_step = self.least_step.and(gap_and_first.filter(|_| applies));
    }

    /// Whether values fall from its left or bottom end.
    pub(crate) fn is_reversed(&self) -> bool {
        self.range.is_reversed(self)
    }
}

impl AxisKind {
    pub(crate) fn has_categories(self) -> bool {
        matches!(self, Self::Category | Self::MultiCategory)
    }

    /// NaN for a coordinate at or below zero on a log axis.
    pub(crate) fn to_linear(self, coordinate: f64) -> f64 {
        match self {
            Self::Log if coordinate > 0.0 => libm::log10(coordinate),
            Self::Log => f64::NAN,
            _ => coordinate,
        }
    }

    pub(crate) fn to_coordinate(self, linear: f64) -> f64 {
        if self == Self::Log { libm::pow(10.0, linear) } else { linear }
    }
}

impl<'a> GivenAxis<'a> {
    fn new(id: AxisId, traces: &'a [Cow<'_, figure::Trace>], known: &KnownAxes, context: &Context<'a>) -> Self {
        let is_hidden = |trace: &figure::Trace| trace.common().entry.visible == Some(figure::Visible::No);
        let traces: Vec<_> =
            traces.iter().map(|trace| &**trace).filter(|it| it.lies_on(id) && !is_hidden(it)).collect();
        let mut styled = context.axis(id);
        default_for_funnels(id.dimension, &mut styled, &traces);
        default_for_carpets(id.dimension, &mut styled, &traces);
        let kind = known.0.get(&id).map_or_else(|| kind::resolve(id, &styled, &traces, context), |(kind, _)| *kind);
        Self { id, styled, own: context.given.layout.axis(id), kind, traces, path: None }
    }

    fn calendar(&self, context: &Context<'_>) -> Calendar {
        self.styled.calendar.or(context.layout.calendar).filter(|_| self.kind == AxisKind::Date).unwrap_or_default()
    }

    /// Whether the figure itself, and not just its template, sets something.
    fn sets(&self, test: impl FnOnce(&figure::Axis) -> bool) -> bool {
        self.own.is_some_and(test)
    }

    /// The path of one of its attributes, for a warning.
    fn key(&self, attribute: &str) -> String {
        match &self.path {
            Some(path) => format!("{path}.{attribute}"),
            None => format!("layout.{}.{attribute}", self.id.layout_key()),
        }
    }
}

/// Where an axis has only funnels, their sizes need no scale, and their stages read from the top.
fn default_for_funnels(dimension: Dimension, axis: &mut Cow<'_, figure::Axis>, traces: &[&figure::Trace]) {
    let is_funnel = |trace: &figure::Trace| matches!(trace.axis_values(), Some(figure::AxisValues::Stages));
    let all_run_along = |stages: Dimension| {
        !traces.is_empty() && traces.iter().all(|trace| is_funnel(trace) && trace.position_dimension() == Some(stages))
    };
    if all_run_along(dimension.across()) {
        axis.to_mut().visible.get_or_insert(false);
    } else if dimension == Dimension::Y && all_run_along(dimension) && axis.range.is_none() {
        axis.to_mut().autorange.get_or_insert(figure::Autorange::Reversed);
    }
}

/// An axis that has only the invented `x` of carpets is hidden.
fn default_for_carpets(dimension: Dimension, axis: &mut Cow<'_, figure::Axis>, traces: &[&figure::Trace]) {
    let invents =
        |trace: &&figure::Trace| matches!(trace.axis_values(), Some(figure::AxisValues::Carpet { invents_x: true }));
    let follows = |trace: &&figure::Trace| matches!(trace.axis_values(), Some(figure::AxisValues::OnCarpet));
    if dimension == Dimension::X && traces.iter().any(invents) && traces.iter().all(|it| invents(it) || follows(it)) {
        axis.to_mut().visible.get_or_insert(false);
    }
}

/// An image reads from the top and has square pixels, and its axes shrink to it.
fn default_for_images(sources: &mut [GivenAxis<'_>], places: &[Placement]) {
    let is_image = |trace: &&figure::Trace| matches!(trace.axis_values(), Some(figure::AxisValues::Pixels));
    let kinds: BTreeMap<_, _> = sources.iter().map(|source| (source.id, source.kind)).collect();
    for (source, place) in sources.iter_mut().zip(places).filter(|(source, _)| source.traces.iter().any(is_image)) {
        let axis = source.styled.to_mut();
        axis.constrain.get_or_insert(figure::Constrain::Domain);
        if source.id.dimension == Dimension::Y {
            axis.scaleanchor =
                axis.scaleanchor.or(place.anchor.filter(|anchor| kinds.get(anchor) == Some(&source.kind)));
            if axis.range.is_none() {
                axis.autorange.get_or_insert(figure::Autorange::Reversed);
            }
        }
    }
}

/// For the axes of the figure's traces, which always exist.
impl Index<AxisId> for Axes {
    type Output = Axis;

    fn index(&self, id: AxisId) -> &Axis {
        self.get(id).expect("every axis that a trace names is made")
    }
}

impl IndexMut<AxisId> for Axes {
    fn index_mut(&mut self, id: AxisId) -> &mut Axis {
        self.get_mut(id).expect("every axis that a trace names is made")
    }
}
