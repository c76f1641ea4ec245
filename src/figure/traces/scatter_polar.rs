//! Points, lines and areas on a polar subplot, as in a radar chart.

use super::{MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::attributes;
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    AngleUnit, ColorMap, Common, Data, Datum, Fill, Layout, Line, Marker, Mode, Orientation, PerPoint, PointText,
    PolarId, Selection, TextPosition,
};

attributes! {
    /// A `scatterpolar` or `scatterpolargl` trace.
    pub struct ScatterPolar {
        shares { common: Common, labels: PointText, selection: Selection }
        groups { line: Line, marker: Marker }
        values {
            subplot: PolarId, r: Data, r0: Datum, dr: f64, theta: Data, theta0: Datum, dtheta: f64,
            thetaunit: AngleUnit, mode: Mode, textposition: PerPoint<TextPosition>, connectgaps: bool,
            cliponaxis: bool, fill: Fill, fillcolor: Color,
        }
        own {
            /// Whether it is a `scatterpolargl` trace, which has its own entry in a template and lies over the axes.
            webgl: bool,
        }
    }
}

impl Model for ScatterPolar {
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
        MarkLabels::Points { text: &mut self.labels, cliponaxis: Some(&mut self.cliponaxis) }
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let count = self.r.as_ref().or(self.theta.as_ref())?.len();
        let turn = self.thetaunit.map_or(360.0, AngleUnit::per_turn);
        let angles =
            Coordinates::Steps { start: self.theta0.as_ref(), step: self.dtheta.unwrap_or(turn / count as f64) };
        let mut places = vec![Place::new("theta", self.theta.as_ref().map_or(angles, Coordinates::Given))];
        let values = self.r.as_ref().filter(|r| read::is_numeric(r)).map(Data::to_numbers);
        if values.is_none() {
            let radii = Coordinates::Steps { start: self.r0.as_ref(), step: self.dr.unwrap_or(1.0) };
            places.push(Place::new("r", self.r.as_ref().map_or(radii, Coordinates::Given)));
        }
        let axis = layout.polar.get(self.subplot.unwrap_or_default().0).map(|polar| &polar.radialaxis.axis);
        let title = axis.and_then(|axis| axis.title.text.as_deref());
        let measure = Measure { title, ticks: axis.map(|axis| &axis.labels), ..Measure::untitled("r") };
        let has_names = self.theta.as_ref().is_some_and(|theta| !read::is_numeric(theta));
        let is_radar = has_names && self.mode.is_none_or(|mode| mode.lines);
        Some(Series::new(if is_radar { Kind::Radar } else { Kind::Polar }, places, measure, values.unwrap_or_default()))
    }
}
