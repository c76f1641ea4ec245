//! Points, the lines through them and the areas under them.

mod group;
mod labels;
pub(crate) mod on_plane;
mod room;
mod stack;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

use stack::Fillers;

use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::BezPath;
use crate::base::warning::WarningKind;
use crate::figure::{self, Data, Dimension, GradientType, GroupMode, LineShape, Mode, Orientation, PerPoint};
use crate::graphics::scene::Stroke;
use crate::plot::axis::resolve::AxisPair;
use crate::plot::components::legend;
use crate::plot::components::legend::resolve::{Listing, Swatch, Symbol};
use crate::plot::components::overlay::resolve::selection;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::color_scale;
use crate::plot::marks::error_bars::resolve::ErrorBars;
use crate::plot::marks::marker::resolve::{Markers, single_color};
use crate::plot::marks::pattern::resolve::{Fill, Patterns};
use crate::plot::marks::point_label::resolve::PointLabel;
use crate::plot::marks::position::Membership;
use crate::plot::marks::selection::Selection;
use crate::plot::style;
use crate::plot::trace::Trace;

/// A trace with fewer points than this has markers by default.
const FEW_POINTS: usize = 20;
const LINE_WIDTH: f64 = 2.0;
const AREA_OPACITY: f64 = 0.5;

#[derive(Debug)]
pub(crate) struct Scatter {
    pub axes: AxisPair,
    /// Coordinates, equally many of each.
    pub x: Arc<[f64]>,
    pub y: Arc<[f64]>,
    pub course: Course,
    pub line: Option<Stroke>,
    pub area: Option<Area>,
    pub markers: Option<Markers>,
    pub labels: Vec<PointLabel>,
    pub errors: ErrorBars,
    /// Whether markers and labels are cut off at the edge of the plot.
    pub clipped: bool,
    /// The outline, in coordinates, of a carpet that its line is cut off at.
    pub confines: Option<BezPath>,
    pub stack: Option<String>,
    /// A stack sorts its points and adds some. Empty while the points are the rows of the data.
    origins: Arc<[stack::Origin]>,
    /// What stands for its labels in a legend, if its mode has them.
    text: Option<PointLabel>,
    error_color: Color,
    lane: Option<(Orientation, Membership)>,
}

/// How the line, or the edge of the area, runs through the points.
#[derive(Debug, Clone)]
pub(crate) struct Course {
    pub shape: LineShape,
    pub smoothing: f64,
    pub connects_gaps: bool,
    /// Whether points that make no difference to the picture may be left out.
    pub simplifies: bool,
    /// How far the line stops short of each point; by default, as far as an arrow there is long.
    pub backoff: Option<PerPoint<f64>>,
}

#[derive(Debug)]
pub(crate) struct Area {
    pub reach: figure::Fill,
    /// Whether it is left out when it fills to the next trace and there is none, as a `scattergl` trace's is.
    pub needs_floor: bool,
    pub paint: AreaPaint,
}

#[derive(Debug)]
pub(crate) enum AreaPaint {
    Fill(Fill),
    /// `span` is its two ends as coordinates; without them it spans the area.
    Gradient {
        kind: GradientType,
        stops: Vec<(f64, Color)>,
        span: Option<(f64, f64)>,
    },
}

pub(crate) fn resolve(given: &figure::Scatter, slot: Slot, context: &mut DataContext<'_>) -> Option<Scatter> {
    let count = point_count(given, slot, context)?;
    let axes = AxisPair::of(&given.at);
    let [x, y] = context.once(slot, |context| {
        [axes.x, axes.y].map(|id| match slot.legend_only {
            true => Arc::default(),
            false => context.axes[id].shared_coordinates(&given.at, count),
        })
    });
    let own = if let Some(figure::Trace::Scatter(own)) = context.given.data.get(slot.index) { own } else { given };
    Some(styled(given, (&own.line, &own.marker), [x, y], count, slot, context))
}

/// A trace of `count` points at these coordinates. `own` are its line and its marker without their template.
pub(crate) fn styled(
    given: &figure::Scatter,
    (own_line, own_marker): (&figure::Line, &figure::Marker),
    [x, y]: [Arc<[f64]>; 2],
    count: usize,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Scatter {
    let stack = given.stackgroup.clone().filter(|name| !name.is_empty());
    let mode = given.mode.unwrap_or(Mode { lines: true, markers: stack.is_none() && count < FEW_POINTS, text: false });

    // A line and its markers lend each other the colours that the trace itself sets, not those of its template.
    let line_color = single_color(&own_marker.color).unwrap_or(slot.color);
    let line = mode.lines.then(|| style::line(&given.line, line_color, LINE_WIDTH));
    let markers = mode.markers.then(|| Markers::resolve(&given.marker, own_line.color, slot, context));
    let markers = markers.map(|markers| markers.selected(Selection::new(&given.selection)));
    let color = line.as_ref().map(|line| line.color).or(markers.as_ref().and_then(|markers| markers.colors.one()));

    let reach = given.fill.unwrap_or(if stack.is_some() { figure::Fill::ToNextY } else { figure::Fill::None });
    let area_color = color.or(markers.as_ref().and_then(Markers::outline_color)).unwrap_or(slot.color);
    let area = (reach != figure::Fill::None).then(|| Area {
        reach,
        needs_floor: given.webgl == Some(true) && reach != figure::Fill::ToNext,
        paint: area_paint(given, area_color, &x, &y, context),
    });
    let has_many_colors = markers.as_ref().is_some_and(|markers| markers.colors.one().is_none());
    let is_cartesian = context.traces[slot.index].cartesian().is_some();
    let lane = (is_cartesian && context.layout.scattermode == Some(GroupMode::Group)).then(|| {
        let orientation = given.at.orientation.unwrap_or(Orientation::Vertical);
        (orientation, context.lanes.join(&given.at, orientation, true, &context.axes))
    });
    Scatter {
        axes: AxisPair::of(&given.at),
        x,
        y,
        course: Course::new(given, mode),
        line,
        area,
        markers,
        labels: Vec::new(),
        errors: ErrorBars::default(),
        clipped: given.cliponaxis.unwrap_or(true),
        confines: None,
        stack,
        origins: Arc::default(),
        text: mode.text.then(|| Swatch::letters(&given.labels.textfont, given.textposition.as_ref(), context)),
        error_color: color.unwrap_or(if has_many_colors { Color::BLACK } else { slot.color }),
        lane,
    }
}

/// `None` when it has no points.
fn point_count(given: &figure::Scatter, slot: Slot, context: &DataContext<'_>) -> Option<usize> {
    let [x, y] = Dimension::BOTH.map(|dimension| given.at.data(dimension).map(Data::point_count));
    let count = x.into_iter().chain(y).min().filter(|count| *count > 0);
    match (count, x.zip(y)) {
        (None, _) => context.warn(WarningKind::Data, slot.key("y"), "the trace has no points, and is left out"),
        (Some(count), Some((x, y))) if x != y => {
            let message = format!("`x` has {x} values and `y` has {y}; only the first {count} are drawn");
            context.warn(WarningKind::Data, slot.key(if x > y { "x" } else { "y" }), message);
        }
        _ => {}
    }
    count
}

fn area_paint(given: &figure::Scatter, color: Color, x: &[f64], y: &[f64], context: &DataContext<'_>) -> AreaPaint {
    let fill =
        Patterns::new(&given.fillpattern, context).fill(0, given.fillcolor.unwrap_or(color.with_alpha(AREA_OPACITY)));
    let gradient = &given.fillgradient;
    let kind = gradient.kind.filter(|kind| *kind != GradientType::None && matches!(fill, Fill::Solid(_)));
    let Some((kind, stops)) = kind.zip(color_scale::stops(gradient.colorscale.as_ref())) else {
        return AreaPaint::Fill(fill);
    };
    let has_span = kind != GradientType::Radial && (gradient.start.is_some() || gradient.stop.is_some());
    let span = has_span.then(|| {
        let values = if kind == GradientType::Horizontal { x } else { y }.iter().copied();
        let to_zero = if kind == GradientType::Horizontal { figure::Fill::ToZeroX } else { figure::Fill::ToZeroY };
        let floor = if given.fill == Some(to_zero) { 0.0 } else { f64::NAN };
        let (least, most) = (values.clone().fold(floor, f64::min), values.fold(floor, f64::max));
        (gradient.start.unwrap_or(least), gradient.stop.unwrap_or(most))
    });
    AreaPaint::Gradient { kind, stops, span }
}

impl Course {
    /// The attributes of a line that is not drawn have no effect on its area.
    fn new(given: &figure::Scatter, mode: Mode) -> Self {
        let line = &given.line;
        Self {
            shape: line.shape.filter(|_| mode.lines).unwrap_or(LineShape::Linear),
            smoothing: line.smoothing.unwrap_or(1.0),
            connects_gaps: mode.lines && given.connectgaps == Some(true),
            simplifies: line.simplify.unwrap_or(true),
            backoff: line.backoff.clone().and_then(figure::OrAuto::given),
        }
    }
}

impl Scatter {
    /// The row of the data behind a point. One that a stack added has a row past all data.
    pub(crate) fn row(&self, point: usize) -> usize {
        self.origins.get(point).map_or(point, |origin| origin.row.map_or(usize::MAX, |row| row as usize))
    }

    /// Whether a point may have a marker and a label: one that a stack interpolated, or that lies off its carpet, has none.
    pub(crate) fn is_marked(&self, point: usize) -> bool {
        self.origins
            .get(point)
            .is_none_or(|origin| !matches!(origin.kind, stack::Kind::Interpolated | stack::Kind::Outside))
    }

    /// Cuts its line off at `outline`, and marks only the points that are within that.
    pub(crate) fn confine(&mut self, outline: BezPath, is_within: &[bool]) {
        let origin = |(row, is_within): (usize, &bool)| stack::Origin {
            row: u32::try_from(row).ok(),
            kind: if *is_within { stack::Kind::Given } else { stack::Kind::Outside },
        };
        (self.confines, self.origins) = (Some(outline), is_within.iter().enumerate().map(origin).collect());
    }

    fn along(&mut self, dimension: Dimension) -> &mut Arc<[f64]> {
        match dimension {
            Dimension::X => &mut self.x,
            Dimension::Y => &mut self.y,
        }
    }

    pub(crate) fn listing(&self, context: &DataContext<'_>) -> Listing {
        let area = self.area.as_ref().map(|area| match &area.paint {
            AreaPaint::Fill(fill) => legend::resolve::Area::Fill(fill.clone()),
            AreaPaint::Gradient { kind, stops, .. } => legend::resolve::Area::Gradient(*kind, stops.clone()),
        });
        let symbol = self.markers.as_ref().map(|markers| Symbol::Marker(markers.swatch(&context.scales)));
        let stacked = matches!(self.reach(), figure::Fill::ToNextX | figure::Fill::ToNextY);
        Listing::Series { swatch: Swatch { area, line: self.line.clone(), symbol, text: self.text.clone() }, stacked }
    }

    pub(crate) fn reach(&self) -> figure::Fill {
        self.area.as_ref().map_or(figure::Fill::None, |area| area.reach)
    }
}

/// A scatter trace with its attributes, while the traces are settled together.
struct Member<'a> {
    slot: Slot,
    scatter: &'a mut Scatter,
    given: &'a figure::Scatter,
}

impl Member<'_> {
    /// The layout's selections win over the trace's own.
    fn selection(&self, context: &DataContext<'_>) -> Selection {
        let (scatter, given) = (&*self.scatter, &self.given.selection);
        let points = (0..scatter.x.len()).map(|point| (scatter.row(point), scatter.x[point], scatter.y[point]));
        Selection::of_rows(given, selection::rows_within(scatter.axes, points, context).or_else(|| given.rows()))
    }
}

/// Stacks the traces and sets them side by side, writes their labels and makes room for them on their axes.
pub(crate) fn cross_trace(traces: &mut [Trace<Scatter>], context: &mut DataContext<'_>) -> Result<()> {
    drop_opacity_of_areas(traces, context);
    let mut subplots: BTreeMap<AxisPair, Vec<Member<'_>>> = BTreeMap::new();
    for Trace { slot, marks: scatter, .. } in traces {
        if let figure::Trace::Scatter(given) = &*context.traces[slot.index] {
            let member = Member { slot: *slot, scatter, given };
            subplots.entry(member.scatter.axes).or_default().push(member);
        }
    }
    let mut added = Fillers::default();
    for mut members in subplots.into_values() {
        let stacks = stack_once(&mut members, &mut added, context)?;
        members.retain(|member| !member.slot.legend_only);
        for member in &mut members {
            room::warn_of_undrawn(member, context);
            let selection = member.selection(context);
            member.scatter.labels = labels::write(member, selection.clone(), context);
            if let Some(markers) = &mut member.scatter.markers {
                markers.selection = selection;
            }
        }
        group::cross_trace(&mut members, context);
        let mut has_floor = false;
        for Member { slot, scatter, given } in &mut members {
            let points = (0..scatter.x.len()).map(|point| (scatter.row(point), scatter.x[point], scatter.y[point]));
            let points = points.filter(|(row, ..)| *row != usize::MAX);
            scatter.errors = ErrorBars::new((&given.error_x, &given.error_y), scatter.error_color, points)
                .on_numeric_axes(scatter.axes, *slot, context);
            let stacked = scatter.stack.as_ref().and_then(|name| stacks.get(name)).copied();
            room::include(
                scatter,
                given,
                room::Standing { is_first: stacked.is_none() && !has_floor, stacked },
                context,
            );
            has_floor |= stacked.is_none();
        }
    }
    Ok(())
}

/// Stacks the traces of one subplot, and returns each stack's direction.
fn stack_once(
    members: &mut [Member<'_>],
    added: &mut Fillers,
    context: &mut DataContext<'_>,
) -> Result<BTreeMap<String, Orientation>> {
    let Some(first) = members.iter().find(|member| member.scatter.stack.is_some()) else { return Ok(BTreeMap::new()) };
    let (stacks, stacked) = context.once(first.slot, |_| {
        let stacks = stack::cross_trace(members, added);
        let stacked = |it: &Scatter| (it.x.clone(), it.y.clone(), it.origins.clone(), it.reach());
        (stacks, members.iter().map(|member| stacked(member.scatter)).collect::<Vec<_>>())
    });
    for (Member { scatter, .. }, (x, y, origins, reach)) in members.iter_mut().zip(stacked) {
        (scatter.x, scatter.y, scatter.origins) = (x, y, origins);
        if let Some(area) = &mut scatter.area {
            area.reach = reach;
        }
    }
    stacks
}

/// An area is drawn partly with its own trace and partly with the one that it fills to, so Plotly fades neither.
fn drop_opacity_of_areas(traces: &mut [Trace<Scatter>], context: &DataContext<'_>) {
    let mut is_filled_to = BTreeMap::new();
    for trace in traces.iter_mut().rev() {
        let scatter = &trace.marks;
        let fills_to_next = matches!(scatter.reach(), figure::Fill::ToNextX | figure::Fill::ToNextY);
        let is_floor = is_filled_to.insert(scatter.axes, fills_to_next) == Some(true);
        if trace.opacity < 1.0 && (is_floor || !matches!(scatter.reach(), figure::Fill::None | figure::Fill::ToSelf)) {
            trace.opacity = 1.0;
            let message = "has no effect on a trace that fills or is filled to, as in Plotly; use translucent colours";
            context.warn(WarningKind::Unsupported, trace.slot.key("opacity"), message);
        }
    }
}
