//! Points, lines and areas on a Smith chart.

use super::{MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::attributes;
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    ColorMap, Common, Data, Fill, Layout, Line, Marker, Mode, Orientation, PerPoint, PointText, Selection, SmithId,
    TextPosition,
};

attributes! {
    /// A `scattersmith` trace. Its impedances are normalised, so that the chart's middle is 1 + 0j.
    pub struct ScatterSmith {
        shares { common: Common, labels: PointText, selection: Selection }
        groups { line: Line, marker: Marker }
        values {
            subplot: SmithId, real: Data, imag: Data, mode: Mode, textposition: PerPoint<TextPosition>,
            connectgaps: bool, cliponaxis: bool, fill: Fill, fillcolor: Color,
        }
    }
}

impl Model for ScatterSmith {
    fn subplot(&self) -> On<'_> {
        On::Smith(self.subplot.unwrap_or_default())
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

    fn series<'a>(&'a self, _: &'a Layout) -> Option<Series<'a>> {
        let parts = [("real", self.real.as_ref()?), ("imag", self.imag.as_ref()?)];
        let places = parts.map(|(key, data)| Place::new(key, Coordinates::Given(data)));
        Some(Series::new(Kind::Smith, places.into(), Measure::untitled("real"), Vec::new()))
    }
}
