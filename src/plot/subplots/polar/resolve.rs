//! Polar subplots: their shape and their two axes.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::base::color::Color;
use crate::base::geometry::Rect;
use crate::base::warning::WarningKind;
use crate::figure::{self, AngleUnit, Data, GridShape, On, PolarId, Side, TickMode, Trace, Visible, Winding};
use crate::plot::axis::resolve::notation::MINUS;
use crate::plot::axis::resolve::polar::{GivenPolarAxis, PolarAxes};
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::context::Context;
use crate::plot::subplots::side_by_side;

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
    /// Whether its rim and its grid run straight from each category to the next.
    pub is_polygon: bool,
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

/// The axes of each subplot. Even a hidden or an empty trace brings its own.
pub(super) fn axes(traces: &[Cow<'_, Trace>], context: &Context<'_>) -> BTreeMap<PolarId, PolarAxes> {
    let mut subplots: BTreeMap<PolarId, (Vec<&Data>, Vec<&Data>)> = BTreeMap::new();
    for trace in traces {
        let On::Polar { id, r, theta } = trace.model().subplot() else { continue };
        let (radii, angles) = subplots.entry(id).or_default();
        if trace.common().entry.visible != Some(Visible::No)
            && r.into_iter().chain(theta).map(Data::len).min() > Some(0)
        {
            radii.extend(r);
            angles.extend(theta);
        }
    }
    let axes = |(id, (radii, angles))| {
        let given = context.polar(id);
        let (background, [from, to]) = (given.bgcolor.unwrap_or(Color::WHITE), sector(&given));
        let source = |name: &str, axis: &figure::Axis, data| GivenPolarAxis {
            given: axis.clone(),
            path: format!("layout.{id}.{name}"),
            data,
            background,
        };
        let radial = radial_axis(source("radialaxis", &given.radialaxis.axis, radii), &given, start(&given), context);
        let around = source("angularaxis", &given.angularaxis.axis, angles);
        (id, PolarAxes { radial, angular: angular_axis(around, &given.angularaxis, to - from, context) })
    };
    subplots.into_iter().map(axes).collect()
}

pub(super) fn subplots(axes: BTreeMap<PolarId, PolarAxes>, context: &Context<'_>) -> Vec<Polar> {
    let places = side_by_side(axes.len());
    axes.into_iter().zip(places).map(|((id, axes), place)| Polar::new(id, axes, place, context)).collect()
}

fn sector(given: &figure::Polar) -> [f64; 2] {
    let [from, to] = given.sector.filter(|[from, to]| from != to).unwrap_or([0.0, 360.0]);
    [from.min(to), from.max(to).min(from.min(to) + 360.0)]
}

/// The angle that the sector is given as starting at, which may be its higher one.
fn start(given: &figure::Polar) -> f64 {
    given.sector.filter(|[from, to]| from != to).map_or(0.0, |[from, _]| from)
}

impl Polar {
    fn new(id: PolarId, PolarAxes { radial, angular }: PolarAxes, place: Rect, context: &Context<'_>) -> Self {
        let given = context.polar(id);
        let sector = sector(&given);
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
            background: given.bgcolor.unwrap_or(Color::WHITE),
            is_polygon: angular.kind == AxisKind::Category && given.gridshape == Some(GridShape::Linear),
            radial,
            radial_angle: given.radialaxis.angle.unwrap_or(start(&given)),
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

fn radial_axis(source: GivenPolarAxis<'_>, given: &figure::Polar, start: f64, context: &Context<'_>) -> Axis {
    let side = if given.radialaxis.side == Some(Winding::Counterclockwise) { Side::Top } else { Side::Bottom };
    let kind = source.kind(context);
    let mut axis = source.resolve(kind, side, context);
    // It spans only half of its subplot, and has the ticks of the whole.
    axis.ticks.density = 2.0;
    axis.ticks.aligns_first_lines = false;
    if kind != AxisKind::Date {
        axis.range.given.get_or_insert([0.0.into(), 1.0.into()]);
    }
    // The labels of a sector that starts on the left would be upside down. Crowded ones still turn.
    let start = start.rem_euclid(360.0);
    if let Some(labels) = axis.style.labels.as_mut().filter(|labels| !labels.has_fixed_angle)
        && labels.angles[0] == 0.0
        && start > 90.0
        && start <= 270.0
    {
        labels.angles[0] = 180.0;
    }
    axis
}

fn angular_axis(mut source: GivenPolarAxis<'_>, given: &figure::AngularAxis, span: f64, context: &Context<'_>) -> Axis {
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

/// An angle as a simple fraction of π, if it is one.
pub(crate) fn of_pi(degrees: f64) -> Option<String> {
    let (share, sign) = (degrees.abs() / 180.0, if degrees < 0.0 { MINUS } else { "" });
    let whole = |below: u32| Some(share * f64::from(below)).filter(|above| (above - above.round()).abs() < 1e-6);
    Some(match (1..100).find_map(|below| Some((whole(below)?.round(), below)))? {
        (0.0, _) => "0".to_owned(),
        (1.0, 1) => format!("{sign}π"),
        (above, 1) => format!("{sign}{above}π"),
        (above, below) => format!("{sign}<sup>{above}</sup>⁄<sub>{below}</sub>π"),
    })
}
