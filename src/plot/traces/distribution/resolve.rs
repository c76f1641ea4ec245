//! Boxes and violins: samples gathered by position, their statistics, and how they share their position axis.

mod box_plot;
mod candles;
mod points;
mod spacing;
mod summary;
#[cfg(test)]
mod tests;
mod violin;

use std::rc::Rc;

pub(crate) use box_plot::resolve as resolve_box;
pub(crate) use box_plot::{BoxStyle, MeanMark, Reach};
pub(crate) use candles::resolve as resolve_candles;
use points::{Points, Sample};
pub(crate) use spacing::space_out;
pub(crate) use summary::Summary;
pub(crate) use violin::resolve as resolve_violin;
pub(crate) use violin::{Curve, Violin};

use crate::base::color::Color;
use crate::base::warning::WarningKind;
use crate::figure::{
    AxisId, Cartesian, Common, Data, Datum, Dimension, DistributionStyle, GroupMode, Orientation, QuartileMethod,
    SamplePoints,
};
use crate::graphics::scene::Stroke;
use crate::locale::format::date;
use crate::plot::axis::resolve::{AxisKind, AxisPair, Room};
use crate::plot::components::legend::resolve::{Listing, Swatch, Symbol};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::marker::resolve::single_color;
use crate::plot::marks::position::{Distinct, Membership};
use crate::plot::style;

/// A trace of boxes or of violins.
#[derive(Debug)]
pub(crate) struct Distribution {
    pub axes: AxisPair,
    pub orientation: Orientation,
    pub groups: Rc<[Group]>,
    /// From a position to the middle of its box, in the position axis's linear units.
    pub offset: f64,
    /// In the same units.
    pub half_width: f64,
    pub fill: Color,
    pub line: Stroke,
    pub violin: Option<Violin>,
    /// A violin may have none.
    pub boxes: Option<BoxStyle>,
    pub candles: Option<candles::Candles>,
    pub points: Option<Points>,
    given_width: Option<f64>,
    /// Its offset group, when traces stand side by side.
    membership: Option<Membership>,
    /// Its turn among the traces of its kind that are drawn.
    turn: usize,
}

/// The samples at one position.
#[derive(Debug)]
pub(crate) struct Group {
    pub position: f64,
    pub summary: Summary,
    /// Those that are drawn as points.
    pub shown: Vec<Sample>,
}

/// A position's samples in rising order, each with its row in the trace's data.
type Samples = Vec<(usize, f64)>;

/// What the two kinds of trace have in common.
#[derive(Clone, Copy)]
struct GivenTrace<'a> {
    common: &'a Common,
    at: &'a Cartesian,
    style: &'a DistributionStyle,
    slot: Slot,
}

impl Distribution {
    /// A trace that has no groups yet.
    fn new(
        GivenTrace { at, style, slot, .. }: GivenTrace<'_>,
        orientation: Orientation,
        mode: Option<GroupMode>,
        points: (Option<SamplePoints>, SamplePoints),
        context: &mut DataContext<'_>,
    ) -> Self {
        let line = style::line(&style.line, single_color(&style.marker.color).unwrap_or(slot.color), 2.0);
        Self {
            axes: AxisPair::of(at),
            orientation,
            groups: Rc::default(),
            offset: 0.0,
            half_width: 0.0,
            fill: style.fillcolor.unwrap_or(line.color.with_alpha(0.5)),
            violin: None,
            boxes: None,
            candles: None,
            points: Points::new(points, style, line.color, slot, context),
            line,
            given_width: style.width.filter(|width| *width > 0.0),
            membership: (mode == Some(GroupMode::Group))
                .then(|| context.lanes.join(at, orientation, true, &context.axes)),
            turn: 0,
        }
    }

    fn position_axis(&self) -> AxisId {
        self.axes.along(self.orientation.position_dimension())
    }

    fn value_axis(&self) -> AxisId {
        self.axes.along(self.orientation.position_dimension().across())
    }

    /// The samples of each position that has some, from the lowest position up.
    fn gather(&self, source: GivenTrace<'_>, context: &mut DataContext<'_>) -> Vec<(f64, Samples)> {
        let (at, across) = (source.at, self.orientation.position_dimension());
        let Some(values) = at.data(across.across()) else { return Vec::new() };
        let given_positions = at.data(across).filter(|positions| !positions.is_empty());
        let count = given_positions.map_or(usize::MAX, Data::point_count).min(values.point_count());
        let positions = match given_positions {
            Some(_) => context.axes[self.position_axis()].trace_coordinates(at, count),
            None => vec![self.lone_position(source, context); count],
        };
        let values = context.axes[self.value_axis()].coordinates(values);
        let distinct = Distinct::of(positions.iter().copied());
        let mut groups: Vec<_> = distinct.values.iter().map(|position| (*position, Samples::new())).collect();
        for (row, (position, value)) in positions.into_iter().zip(values).enumerate() {
            if position.is_finite() && value.is_finite() {
                let at = distinct.values.partition_point(|start| *start <= position).saturating_sub(1);
                groups[at].1.push((row, value));
            }
        }
        groups.retain(|(_, samples)| !samples.is_empty());
        if groups.is_empty() {
            let message = "no sample has both a value and a position that its axes can read, so nothing is drawn";
            context.warn(WarningKind::Data, format!("data[{}]", source.slot.index), message);
        }
        groups.iter_mut().for_each(|(_, samples)| samples.sort_by(|a, b| a.1.total_cmp(&b.1)));
        groups
    }

    /// Without positions, a trace stands at its `x0` or `y0`, at its name if the axis can read that, or in its turn.
    fn lone_position(&self, GivenTrace { common, at, slot, .. }: GivenTrace<'_>, context: &mut DataContext<'_>) -> f64 {
        let given = match self.orientation.position_dimension() {
            Dimension::X => &at.x0,
            Dimension::Y => &at.y0,
        };
        let name = common.entry.name.clone().unwrap_or_else(|| format!("trace {}", slot.index));
        let axis = &mut context.axes[self.position_axis()];
        let name = match axis.kind {
            AxisKind::Category => Some(Datum::from(name)),
            AxisKind::Linear | AxisKind::Log => Some(Datum::from(name)).filter(|name| name.as_number().is_some()),
            AxisKind::Date => date::parse(&name).map(|_| name.into()),
            AxisKind::MultiCategory => None,
        };
        match given.clone().or(name) {
            // Here a number is no index: only a group and a name together stand for a position.
            Some(position) if axis.kind == AxisKind::MultiCategory && position.as_number().is_some() => f64::NAN,
            Some(position) => axis.coordinate(&position),
            None => self.turn as f64,
        }
    }

    fn group(&mut self, position: f64, summary: Summary, samples: &Samples) -> Group {
        let shown = self.points.as_mut().map(|points| points.pick(samples, &summary)).unwrap_or_default();
        Group { position, summary, shown }
    }

    fn make_room_for(&self, values: impl IntoIterator<Item = f64>, context: &mut DataContext<'_>) {
        context.axes[self.value_axis()].include_all(values, Room { padded: true, ..Room::default() });
    }

    /// That of the box of one of its groups.
    pub(crate) fn box_style(&self, group: usize) -> Option<&BoxStyle> {
        match &self.candles {
            Some(candles) if !candles.quotes[group].rises => Some(&candles.falling),
            _ => self.boxes.as_ref(),
        }
    }

    /// A strip plot, which is all points and no box, shows a point.
    pub(crate) fn listing(&self, context: &DataContext<'_>) -> Listing {
        if let Some(candles) = &self.candles {
            let sides = [(candles.falling.fill, candles.falling.line.clone()), (self.fill, self.line.clone())];
            return Listing::Series { swatch: Symbol::Candles(sides).into(), stacked: false };
        }
        let is_strip = |points: &&Points| {
            points.which == SamplePoints::All && self.fill.is_invisible() && self.line.color.is_invisible()
        };
        let swatch = match self.points.as_ref().filter(is_strip) {
            Some(points) => Symbol::Marker(points.markers.swatch(&context.scales)).into(),
            None => Swatch::square(self.fill, self.line.clone()),
        };
        Listing::Series { swatch, stacked: false }
    }
}

fn values(samples: &Samples) -> Vec<f64> {
    samples.iter().map(|(_, value)| *value).collect()
}

impl GivenTrace<'_> {
    fn summary(self, sorted: &[f64]) -> Summary {
        Summary::of(sorted, self.style.quartilemethod.unwrap_or(QuartileMethod::Linear))
    }
}
