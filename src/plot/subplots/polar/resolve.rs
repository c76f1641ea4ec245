//! Polar subplots: their shape, their two axes, and the stacks of their bars.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::base::color::Color;
use crate::base::geometry::Rect;
use crate::base::warning::WarningKind;
use crate::figure::{self, AngleUnit, BarMode, Normalization, OrAuto, PolarBarMode, PolarId, Side, TickMode, Winding};
use crate::plot::axis::resolve::polar::PolarSource;
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::context::Context;
use crate::plot::traces::bar::resolve::arrange::{self, Rules};
use crate::plot::traces::bar_polar::resolve::PolarBars;
use crate::plot::traces::{Marks, Trace};

/// Angles are in degrees, counter-clockwise from 3 o'clock.
#[derive(Debug)]
pub(crate) struct Polar {
    pub id: PolarId,
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    /// The angles that it spans: rising, and no more than a turn apart.
    pub sector: [f64; 2],
    /// As a share of the radius.
    pub hole: f64,
    pub background: Color,
    pub radial: Axis,
    /// The angle at which the radial axis runs.
    pub radial_angle: f64,
    pub angular: Axis,
    /// The coordinates that the angular axis has ticks between.
    pub angular_range: [f64; 2],
    /// Whether its ticks are written as fractions of π.
    pub in_radians: bool,
    /// The angle of the coordinate zero.
    rotation: f64,
    /// The degrees from one coordinate to the next; below zero when the axis runs clockwise.
    pitch: f64,
}

struct Member<'a> {
    bars: &'a mut PolarBars,
    given: &'a figure::BarPolar,
    is_drawn: bool,
}

/// The subplots that some trace lies on.
pub(crate) fn resolve(traces: &mut [Trace], given: &[Cow<'_, figure::Trace>], context: &Context<'_>) -> Vec<Polar> {
    let mut subplots: BTreeMap<PolarId, Vec<Member<'_>>> = BTreeMap::new();
    for trace in traces {
        if let (Marks::PolarBars(bars), figure::Trace::BarPolar(given)) = (&mut trace.marks, &*given[trace.index]) {
            subplots.entry(bars.subplot).or_default().push(Member { bars, given, is_drawn: !trace.legend_only });
        }
    }
    // Without domains they stand side by side.
    let share = 1.0 / subplots.len() as f64;
    let place = |turn: usize| Rect::new(turn as f64 * share, 0.0, (turn + 1) as f64 * share, 1.0);
    subplots
        .into_iter()
        .enumerate()
        .map(|(turn, (id, members))| Polar::new(id, members, place(turn), context))
        .collect()
}

impl Polar {
    fn new(id: PolarId, mut members: Vec<Member<'_>>, place: Rect, context: &Context<'_>) -> Self {
        let given = context.polar(id);
        let background = given.bgcolor.unwrap_or(Color::WHITE);
        let [from, to] = given.sector.filter(|[from, to]| from != to).unwrap_or([0.0, 360.0]);
        let sector = [from.min(to), from.max(to).min(from.min(to) + 360.0)];
        let source = |name: &str, axis: &figure::Axis, pick: fn(&figure::BarPolar) -> &Option<figure::Data>| {
            let data = members.iter().filter_map(|member| pick(member.given).as_ref()).collect();
            PolarSource { given: axis.clone(), path: format!("layout.{id}.{name}"), data, background }
        };
        let mut radial = radial_axis(source("radialaxis", &given.radialaxis.axis, |it| &it.r), &given, from, context);
        let around = source("angularaxis", &given.angularaxis.axis, |it| &it.theta);
        let mut angular = angular_axis(around, &given.angularaxis, sector[1] - sector[0], context);

        members.retain(|member| member.is_drawn);
        members.iter_mut().for_each(|member| member.bars.read(member.given, &mut radial, &mut angular));
        let rules = Rules {
            mode: if given.barmode == Some(PolarBarMode::Overlay) { BarMode::Overlay } else { BarMode::Stack },
            normalization: Normalization::None,
            gap: given.bargap.unwrap_or(0.1),
            group_gap: 0.0,
            position_kind: angular.kind,
            size_kind: radial.kind,
            // Plotly gives a lone bar one radian.
            lone_step: 1f64.to_degrees(),
        };
        arrange::arrange(members.iter_mut().map(|member| &mut member.bars.series), rules);
        members.iter().for_each(|member| radial.include_all(member.bars.series.ends(), member.bars.series.room));

        let is_clockwise = given.angularaxis.direction == Some(Winding::Clockwise);
        let sign = if is_clockwise { -1.0 } else { 1.0 };
        let rotation = given.angularaxis.rotation.unwrap_or(if is_clockwise { 90.0 } else { 0.0 });
        let period = given.angularaxis.period.unwrap_or(0.0).max(angular.category_count().max(1) as f64);
        let (pitch, angular_range) = match angular.kind {
            AxisKind::Category => (sign * 360.0 / period, [0.0, period]),
            _ if sector[1] - sector[0] >= 360.0 => (sign, sector),
            _ => (sign, sector.map(|angle| sign * (angle - rotation))),
        };
        Self {
            id,
            domain: context.domain(&given.domain, place),
            sector,
            hole: given.hole.unwrap_or(0.0),
            background,
            radial,
            radial_angle: given.radialaxis.angle.unwrap_or(from),
            in_radians: angular.kind == AxisKind::Linear && given.angularaxis.thetaunit == Some(AngleUnit::Radians),
            angular,
            angular_range,
            rotation,
            pitch,
        }
    }

    /// The angle of a coordinate on the angular axis.
    pub(crate) fn angle(&self, coordinate: f64) -> f64 {
        self.rotation + self.pitch * coordinate
    }

    pub(crate) fn spans(&self, angle: f64) -> bool {
        const SLACK: f64 = 1e-6;
        (angle - self.sector[0] + SLACK).rem_euclid(360.0) <= self.sector[1] - self.sector[0] + 2.0 * SLACK
    }
}

fn radial_axis(mut source: PolarSource<'_>, given: &figure::Polar, start: f64, context: &Context<'_>) -> Axis {
    // The labels of a sector that starts on the left would be upside down.
    let start = start.rem_euclid(360.0);
    if source.given.labels.tickangle.and_then(OrAuto::given).is_none() && start > 90.0 && start <= 270.0 {
        source.given.labels.tickangle = Some(OrAuto::Given(180.0));
    }
    let side = if given.radialaxis.side == Some(Winding::Counterclockwise) { Side::Top } else { Side::Bottom };
    let kind = source.kind(context);
    let mut axis = source.resolve(kind, side, context);
    // It spans only half of its subplot, and has the ticks of the whole.
    axis.ticks.density = 2.0;
    axis
}

fn angular_axis(mut source: PolarSource<'_>, given: &figure::AngularAxis, span: f64, context: &Context<'_>) -> Axis {
    const ROUND_ANGLES: [f64; 5] = [15.0, 30.0, 45.0, 90.0, 180.0];
    const USUAL_TICKS: u32 = 10;
    let kind = match source.kind(context) {
        kind @ (AxisKind::Linear | AxisKind::Category) => kind,
        other => {
            let (kind, message) = match other {
                AxisKind::Log => (AxisKind::Linear, "an angular axis can't be logarithmic; it is linear"),
                _ => (AxisKind::Category, "an angular axis can't have dates; they are taken as categories"),
            };
            context.warn(WarningKind::Unsupported, format!("{}.type", source.path), message);
            kind
        }
    };
    if kind == AxisKind::Linear {
        let marks = &mut source.given.marks;
        if given.thetaunit == Some(AngleUnit::Radians) {
            for angle in [&mut marks.tick0, &mut marks.dtick] {
                *angle = angle.take().and_then(|angle| angle.as_number()).map(|angle| angle.to_degrees().into());
            }
        } else {
            source.given.labels.ticksuffix.get_or_insert_with(|| "°".to_owned());
        }
        if marks.tickmode.map_or(marks.tickvals.is_none() && marks.dtick.is_none(), |mode| mode == TickMode::Auto) {
            let rough = span / f64::from(marks.nticks.filter(|count| *count > 0).unwrap_or(USUAL_TICKS));
            let step = ROUND_ANGLES.into_iter().find(|step| *step > rough).unwrap_or(180.0);
            (marks.tickmode, marks.tick0, marks.dtick) = (Some(TickMode::Linear), None, Some(step.into()));
        }
    }
    source.resolve(kind, Side::Bottom, context)
}
