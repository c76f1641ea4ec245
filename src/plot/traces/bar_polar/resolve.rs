//! Bars on a polar subplot.

use crate::figure::{self, BarMode, Normalization, PerPoint, PolarBarMode, PolarId};
use crate::plot::axis::resolve::polar::PolarAxes;
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::marks::selection::Selection;
use crate::plot::trace::Trace;
use crate::plot::traces::bar::resolve::arrange::{self, Rules, Series};
use crate::plot::traces::bar::resolve::{Bar, BarPaint};
use crate::plot::traces::shared::polar::{Coordinate, PolarData};

#[derive(Debug)]
pub(crate) struct PolarBars {
    pub subplot: PolarId,
    pub series: Series,
    pub paint: BarPaint,
}

pub(super) fn data(given: &figure::BarPolar) -> PolarData<'_> {
    PolarData {
        r: Coordinate { values: given.r.as_ref(), start: given.r0.as_ref(), step: given.dr },
        theta: Coordinate { values: given.theta.as_ref(), start: given.theta0.as_ref(), step: given.dtheta },
        unit: given.thetaunit,
    }
}

pub(super) fn resolve(given: &figure::BarPolar, slot: Slot, context: &mut DataContext<'_>) -> Option<PolarBars> {
    let subplot = Some(given.subplot.unwrap_or_default()).filter(|_| data(given).count() > 0)?;
    let mut paint = BarPaint::new(&given.marker, slot, context);
    paint.selection = Selection::new(&given.selection);
    let axes = context.polar_axes.get_mut(&subplot)?;
    Some(PolarBars { subplot, paint, series: if slot.legend_only { Series::default() } else { series(given, axes) } })
}

/// Stacks the bars of each subplot, and makes room for them on its radial axis.
pub(super) fn arrange(traces: &mut [Trace<PolarBars>], context: &mut DataContext<'_>) {
    for (id, PolarAxes { radial, angular }) in &mut context.polar_axes {
        let given = context.base.polar(*id);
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
        let own = traces.iter_mut().filter(|trace| trace.is_drawn() && trace.marks.subplot == *id);
        let mut all: Vec<_> = own.map(|trace| &mut trace.marks.series).collect();
        arrange::arrange(all.iter_mut().map(|series| &mut **series), rules);
        all.iter().for_each(|series| radial.include_all(series.ends(), series.room));
    }
}

/// The bars' coordinates on the subplot's axes.
fn series(given: &figure::BarPolar, axes: &mut PolarAxes) -> Series {
    let [angles, radii] = data(given).coordinates(axes);
    let (radial, degrees) = (&axes.radial, data(given).to_degrees(&axes.angular));
    let bar = |(index, (angle, radius))| {
        let base = given.base.as_ref().filter(|_| !radial.kind.has_categories()).and_then(|base| base.get(index));
        Bar::new(angle, radius, base.map(|base| radial.locate(base)).filter(|base| base.is_finite()))
    };
    let converted = |angles: &PerPoint<f64>| match angles {
        PerPoint::One(angle) => PerPoint::One(degrees(*angle)),
        PerPoint::Each(each) => PerPoint::Each(each.iter().map(|angle| angle.map(degrees)).collect()),
    };
    Series {
        bars: angles.into_iter().zip(radii).enumerate().map(bar).collect(),
        offset: given.offset.as_ref().map(converted),
        width: given.width.as_ref().map(converted),
        based: given.base.is_some(),
        ..Series::default()
    }
}

#[test]
fn bars_stack_and_leave_a_tenth_between_them() {
    let trace = |r| serde_json::json!({ "type": "barpolar", "r": r, "theta": [10, 50, 90, 130] });
    let layout = serde_json::json!({ "polar": { "angularaxis": { "direction": "clockwise" } } });
    let figure = serde_json::json!({ "data": [trace([30, 50, 20, 70]), trace([10, 20, 60, 30])], "layout": layout });
    let mut polar = crate::testing::resolved(figure).1.polar;
    let bar = polar.list::<PolarBars>()[1].marks.series.bars[1];
    assert_eq!((bar.base, bar.tip(), polar.subplots[0].angle(bar.start), bar.width), (50.0, 70.0, 58.0, 36.0));
}
