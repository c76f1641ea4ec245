//! The radii and angles of a trace on a polar subplot.

use crate::figure::{AngleUnit, Data, Datum, PolarId};
use crate::plot::axis::resolve::polar::PolarAxes;
use crate::plot::axis::resolve::{Axis, AxisKind};
use crate::plot::traces::audit::Audit;

/// One coordinate of a trace: its values, or else steps from a start.
#[derive(Clone, Copy)]
pub(crate) struct Coordinate<'a> {
    pub values: Option<&'a Data>,
    pub start: Option<&'a Datum>,
    pub step: Option<f64>,
}

#[derive(Clone, Copy)]
pub(crate) struct PolarData<'a> {
    pub r: Coordinate<'a>,
    pub theta: Coordinate<'a>,
    pub unit: Option<AngleUnit>,
}

impl PolarData<'_> {
    pub(crate) fn count(self) -> usize {
        self.r.values.into_iter().chain(self.theta.values).map(Data::len).min().unwrap_or(0)
    }

    /// From the trace's unit of angles to the coordinates of `angular`.
    pub(crate) fn to_degrees(self, angular: &Axis) -> impl Fn(f64) -> f64 + Copy + use<> {
        let unit = self.unit.filter(|_| angular.kind == AxisKind::Linear);
        let degrees = unit.map_or(1.0, |unit| 360.0 / unit.per_turn());
        move |angle| angle * degrees
    }

    /// The angles and the radii, equally many. New categories join the axes.
    pub(crate) fn coordinates(self, PolarAxes { radial, angular }: &mut PolarAxes) -> [Vec<f64>; 2] {
        let (count, zero, degrees) = (self.count(), Datum::Number(0.0), self.to_degrees(angular));
        let steps = |start: f64, step: f64| (0..count).map(move |index| start + index as f64 * step).collect();
        let angles = match self.theta.values {
            Some(theta) => theta.iter().take(count).map(|angle| degrees(angular.coordinate(&angle))).collect(),
            None => {
                let start = degrees(angular.coordinate(self.theta.start.unwrap_or(&zero)));
                steps(start, self.theta.step.filter(|step| *step != 0.0).map_or(360.0 / count as f64, degrees))
            }
        };
        let mut radii = match self.r.values {
            Some(r) => radial.coordinates(r),
            None => steps(radial.coordinate(self.r.start.unwrap_or(&zero)), self.r.step.unwrap_or(1.0)),
        };
        radii.resize(count, f64::NAN);
        [angles, radii]
    }

    pub(crate) fn audit(self, subplot: PolarId, audit: &Audit<'_>) {
        let (r, theta) = (("r", self.r.values), ("theta", self.theta.values));
        audit.lengths(&[r, theta]);
        if let Some(polar) = audit.subplots.polar.subplots.iter().find(|it| it.id == subplot) {
            audit.on_axis(r, &polar.radial);
            audit.above_zero(r, &polar.radial);
            audit.on_axis(theta, &polar.angular);
        }
    }
}
