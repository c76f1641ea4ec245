//! Fields of vectors, drawn as arrows.

use super::{AxisValues, MarkLabels, Model, On};
use crate::figure::json::{attributes, keywords};
use crate::figure::summary::read;
use crate::figure::summary::series::{Kind, Measure, Series};
use crate::figure::{
    Cartesian, ColorMap, Common, Data, Dimension, Layout, Marker, Orientation, PerPoint, PointText, Selection,
    TextPosition,
};

attributes! {
    /// A `quiver` trace.
    pub struct Quiver {
        shares { common: Common, at: Cartesian, labels: PointText, selection: Selection }
        groups { marker: Marker }
        values {
            u: Data, v: Data, anchor: QuiverAnchor, arrowref: ArrowReference, lengthmode: QuiverLength,
            lengthfactor: f64 [0.0..=f64::MAX], textposition: PerPoint<TextPosition>,
        }
    }
}

keywords! {
    /// The part of an arrow that stands at its point.
    pub enum QuiverAnchor { Tail = "tail", Center = "center", Tip = "tip" }

    /// Whether an arrow's direction follows the scales of the axes, or is the same at any scale.
    pub enum ArrowReference { Data = "data", Paper = "paper" }

    /// Whether arrows are scaled to the spacing of their points.
    pub enum QuiverLength { Scaled = "scaled", Raw = "raw" }
}

impl Quiver {
    /// The count of its points.
    pub(crate) fn count(&self) -> usize {
        Dimension::BOTH.into_iter().filter_map(|it| self.at.data(it)).map(Data::point_count).min().unwrap_or(0)
    }

    /// `u` and `v` for each point, with NaN for no value. An array that is not given is all zero.
    pub(crate) fn components(&self) -> [Vec<f64>; 2] {
        [&self.u, &self.v].map(|given| {
            let given = given.as_ref().filter(|given| !given.is_empty());
            let mut values = given.map(Data::to_numbers).unwrap_or_default();
            values.resize(self.count(), if given.is_some() { f64::NAN } else { 0.0 });
            values
        })
    }
}

impl Model for Quiver {
    fn subplot(&self) -> On<'_> {
        On::Cartesian(&self.at, AxisValues::Points { baseline: None })
    }

    fn orientation(&self) -> Option<Orientation> {
        None
    }

    fn color_maps(&mut self) -> Vec<&mut ColorMap> {
        self.marker.color_maps()
    }

    fn labels(&mut self) -> MarkLabels<'_> {
        MarkLabels::Points { text: &mut self.labels, cliponaxis: None }
    }

    fn series<'a>(&'a self, layout: &'a Layout) -> Option<Series<'a>> {
        let [u, v] = self.components();
        let lengths: Vec<f64> = u.iter().zip(&v).map(|(u, v)| libm::hypot(*u, *v)).collect();
        if lengths.is_empty() {
            return None;
        }
        let places = Dimension::BOTH.map(|dimension| read::place(&self.at, dimension, layout)).into();
        let series = Series::new(Kind::Vectors, places, Measure::untitled("length"), lengths);
        Some(Series { details: vec![("u", u), ("v", v)], ..series })
    }
}
