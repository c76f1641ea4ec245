//! Points, lines and areas on a polar subplot.

use std::sync::Arc;

use crate::figure::{self, AngleUnit, PolarId};
use crate::plot::axis::resolve::polar::PolarAxes;
use crate::plot::axis::resolve::{AxisKind, Room};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::text_template::Variable;
use crate::plot::traces::scatter::resolve::{Scatter, on_plane};
use crate::plot::traces::shared::polar::{Coordinate, PolarData};

#[derive(Debug)]
pub(crate) struct ScatterPolar {
    pub subplot: PolarId,
    /// Its `x` are angles and its `y` radii.
    pub scatter: Scatter,
    pub is_webgl: bool,
}

pub(super) fn data(given: &figure::ScatterPolar) -> PolarData<'_> {
    PolarData {
        r: Coordinate { values: given.r.as_ref(), start: given.r0.as_ref(), step: given.dr },
        theta: Coordinate { values: given.theta.as_ref(), start: given.theta0.as_ref(), step: given.dtheta },
        unit: given.thetaunit,
    }
}

pub(super) fn resolve(given: &figure::ScatterPolar, slot: Slot, context: &mut DataContext<'_>) -> Option<ScatterPolar> {
    let count = Some(data(given).count()).filter(|count| *count > 0)?;
    let subplot = given.subplot.unwrap_or_default();
    let axes = context.polar_axes.get_mut(&subplot)?;
    let coordinates = if slot.legend_only { Default::default() } else { data(given).coordinates(axes).map(Arc::from) };
    let own = if let Some(figure::Trace::ScatterPolar(own)) = context.given.data.get(slot.index) { own } else { given };
    let mut style = figure::Scatter { webgl: given.webgl, ..on_plane::same_style!(given, false) };
    let mut scatter = on_plane::resolve(&mut style, (&own.line, &own.marker), coordinates, count, slot, context);
    label(given, &style, &mut scatter, slot, context);
    let radial = &mut context.polar_axes.get_mut(&subplot)?.radial;
    let room = |pixels| Room { pixels: (pixels, pixels), ..Room::default() };
    match &scatter.markers {
        None => radial.include_slice(&scatter.y, room(0.0)),
        Some(markers) if markers.are_alike_in_size() => radial.include_slice(&scatter.y, room(markers.room(0))),
        Some(markers) => {
            for (row, radius) in scatter.y.iter().enumerate() {
                radial.include(*radius, room(markers.room(row)));
            }
        }
    }
    Some(ScatterPolar { subplot, scatter, is_webgl: given.webgl == Some(true) })
}

fn label(
    given: &figure::ScatterPolar,
    style: &figure::Scatter,
    scatter: &mut Scatter,
    slot: Slot,
    context: &DataContext<'_>,
) {
    let id = given.subplot.unwrap_or_default();
    let PolarAxes { radial, angular } = &context.polar_axes[&id];
    let in_radians =
        angular.kind == AxisKind::Linear && context.polar(id).angularaxis.thetaunit == Some(AngleUnit::Radians);
    scatter.label(style, slot, context, &|name, row, [angle, radius]| {
        let (own, coordinate, axis) = match name {
            "r" => (&given.r, radius, radial),
            "theta" => (&given.theta, if in_radians { angle.to_radians() } else { angle }, angular),
            _ => return None,
        };
        let value = own.as_ref().map_or(coordinate.into(), |own| own.get(row).into_owned());
        Some(Variable::labelled(value, axis.describe(coordinate)))
    });
}
