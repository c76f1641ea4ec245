//! Points, lines and areas on a ternary subplot.

use super::{MarkLabels, Model, On};
use crate::base::color::Color;
use crate::figure::json::attributes;
use crate::figure::summary::place::{Coordinates, Place};
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    ColorMap, Common, Data, Fill, Layout, Line, Marker, Mode, Orientation, PerPoint, PointText, Selection, TernaryId,
    TextPosition,
};

attributes! {
    /// A `scatterternary` trace. Any two of `a`, `b` and `c` are enough: the third is what they leave of the sum.
    pub struct ScatterTernary {
        shares { common: Common, labels: PointText, selection: Selection }
        groups { line: Line, marker: Marker }
        values {
            subplot: TernaryId, a: Data, b: Data, c: Data, sum: f64 [0.0..=f64::MAX], mode: Mode,
            textposition: PerPoint<TextPosition>, connectgaps: bool, cliponaxis: bool, fill: Fill, fillcolor: Color,
        }
    }
}

impl ScatterTernary {
    /// With the names of their attributes.
    pub(crate) fn components(&self) -> [(&'static str, Option<&Data>); 3] {
        [("a", self.a.as_ref()), ("b", self.b.as_ref()), ("c", self.c.as_ref())]
    }
}

impl Model for ScatterTernary {
    fn subplot(&self) -> On<'_> {
        On::Ternary(self.subplot.unwrap_or_default())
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
        let ternary = layout.ternary.get(self.subplot.unwrap_or_default().0);
        let mut places = Vec::new();
        for (index, (key, data)) in self.components().into_iter().enumerate() {
            let title = ternary.and_then(|ternary| ternary.axes()[index].title.text.as_deref());
            places.extend(data.map(|data| Place::new(key, Coordinates::Given(data)).on(None, title)));
        }
        (places.len() > 1).then(|| Series::new(Kind::Ternary, places, Measure::untitled("a"), Vec::new()))
    }
}
