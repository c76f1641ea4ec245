//! Points, lines and areas on a polar subplot.

use std::sync::Arc;

use crate::base::warning::WarningKind;
use crate::figure::{self, AngleUnit, Fill, LineShape, PolarId};
use crate::plot::axis::resolve::polar::PolarAxes;
use crate::plot::axis::resolve::{AxisKind, Room};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::point_label::resolve::{Labeller, PointLabel};
use crate::plot::marks::selection::Selection;
use crate::plot::marks::text_template::{PointVariables, Variable};
use crate::plot::subplots::polar::resolve::of_pi;
use crate::plot::traces::scatter;
use crate::plot::traces::scatter::resolve::Scatter;
use crate::plot::traces::shared::polar::{Coordinate, PolarData};

#[derive(Debug)]
pub(crate) struct ScatterPolar {
    pub subplot: PolarId,
    /// Its `x` are angles and its `y` radii.
    pub scatter: Scatter,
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
    let style = style(given, slot, context);
    let mut scatter = scatter::resolve::styled(&style, (&own.line, &own.marker), coordinates, count, slot, context);
    if given.mode.is_some_and(|mode| mode.text) {
        scatter.labels = labels(given, &scatter, slot, context);
    }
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
    Some(ScatterPolar { subplot, scatter })
}

/// The `scatter` trace that looks the same. Steps, and areas that reach to an axis, have no meaning on a disc.
fn style(given: &figure::ScatterPolar, slot: Slot, context: &DataContext<'_>) -> figure::Scatter {
    let mut style = figure::Scatter {
        labels: given.labels.clone(),
        selection: given.selection.clone(),
        line: given.line.clone(),
        marker: given.marker.clone(),
        mode: given.mode,
        textposition: given.textposition.clone(),
        connectgaps: given.connectgaps,
        cliponaxis: given.cliponaxis.or(Some(false)),
        fill: given.fill,
        fillcolor: given.fillcolor,
        ..figure::Scatter::default()
    };
    if style.fill.take_if(|fill| !matches!(fill, Fill::None | Fill::ToSelf | Fill::ToNext)).is_some() {
        context.warn(WarningKind::Invalid, slot.key("fill"), "a polar trace fills only `toself` or `tonext`");
    }
    if style.line.shape.take_if(|shape| !matches!(shape, LineShape::Linear | LineShape::Spline)).is_some() {
        context.warn(WarningKind::Invalid, slot.key("line.shape"), "a polar line is `linear` or a `spline`");
    }
    style
}

fn labels(given: &figure::ScatterPolar, scatter: &Scatter, slot: Slot, context: &DataContext<'_>) -> Vec<PointLabel> {
    let id = given.subplot.unwrap_or_default();
    let PolarAxes { radial, angular } = &context.polar_axes[&id];
    let in_radians =
        angular.kind == AxisKind::Linear && context.polar(id).angularaxis.thetaunit == Some(AngleUnit::Radians);
    let labeller = Labeller {
        variables: PointVariables { common: &given.common, labels: &given.labels, marker: &given.marker },
        positions: given.textposition.as_ref(),
        selection: Selection::new(&given.selection),
        trace: slot.index,
        context,
    };
    let mut labels = Vec::new();
    for (row, (&angle, &radius)) in scatter.x.iter().zip(scatter.y.iter()).enumerate() {
        if !(angle.is_finite() && radius.is_finite()) {
            continue;
        }
        labels.extend(labeller.label(row, row, |name| {
            let (own, coordinate, text) = match name {
                "r" => (&given.r, radius, radial.describe(radius)),
                "theta" => (&given.theta, angle, if in_radians { of_pi(angle) } else { angular.describe(angle) }),
                _ => return None,
            };
            Some(Variable::labelled(own.as_ref().map_or(coordinate.into(), |own| own.get(row).into_owned()), text))
        }));
    }
    labels
}
