//! Bars on a polar subplot.

use super::{MarkLabels, Model, On};
use crate::figure::json::attributes;
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    AngleUnit, ColorMap, Common, Data, Datum, Layout, Marker, Orientation, PerPoint, PolarId, Selection,
};

attributes! {
    /// A `barpolar` trace.
    pub struct BarPolar {
        shares { common: Common, selection: Selection }
        groups { marker: Marker }
        values {
            subplot: PolarId, r: Data, r0: Datum, dr: f64, theta: Data, theta0: Datum, dtheta: f64,
            thetaunit: AngleUnit, base: PerPoint<Datum>, offset: PerPoint<f64>, width: PerPoint<f64> [0.0..=f64::MAX],
            text: PerPoint<Datum>,
        }
    }
}

impl Model for BarPolar {
    fn subplot(&self) -> On<'_> {
        On::Polar { id: self.subplot.unwrap_or_default(), r: self.r.as_ref(), theta: self.theta.as_ref() }
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::None
    }

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        let steps = Coordinates::Steps { start: self.theta0.as_ref(), step: self.dtheta.unwrap_or(1.0) };
        let place = Place::new("theta", self.theta.as_ref().map_or(steps, Coordinates::Given));
        Some(Series::new(Kind::Bars, vec![place], Measure::untitled("r"), self.r.as_ref()?.to_numbers()))
    }
}
