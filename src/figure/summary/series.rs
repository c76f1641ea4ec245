//! What traces of every kind have in common: values, and the places that they belong to.

use std::borrow::Cow;

use indexmap::IndexMap;

use super::place::Place;
use crate::figure::{AxisId, Cartesian, Dimension, Normalization, TickLabels};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Bars,
    Waterfall,
    Funnel,
    Line,
    Area,
    Points,
    #[cfg(feature = "3d")]
    Points3d,
    #[cfg(feature = "3d")]
    Surface,
    #[cfg(feature = "3d")]
    Mesh,
    #[cfg(feature = "3d")]
    VectorField,
    #[cfg(feature = "3d")]
    Volume,
    Histogram,
    Histogram2d,
    ScatterMatrix,
    ParallelCoordinates,
    ParallelCategories,
    Box,
    Violin,
    Pie,
    Sunburst,
    Treemap,
    Icicle,
    Candlestick,
    Ohlc,
    Radar,
    Polar,
    Ternary,
    Smith,
    Indicator,
    Heatmap,
    Image,
    Vectors,
    Carpet,
    OnCarpet,
    Contour,
    Map,
    Sankey,
    Table,
}

#[derive(Debug)]
pub(crate) struct Series<'a> {
    pub kind: Kind,
    /// Rich text.
    pub name: Option<&'a str>,
    /// The heading of its subplot, if there are several. Rich text.
    pub panel: Option<&'a str>,
    /// The count of its marks.
    pub len: usize,
    /// The coordinates of each mark.
    pub places: Vec<Place<'a>>,
    pub measure: Measure<'a>,
    /// NaN stands for no value. It is empty when the marks have only places.
    pub values: Cow<'a, [f64]>,
    /// Further numbers of each mark, such as a box's quartiles, by Plotly's names.
    pub details: Vec<(&'static str, Vec<f64>)>,
    /// The stack that it is in, and how it asks for that to be scaled.
    pub stack: Option<(Stack<'a>, Option<Normalization>)>,
}

/// Marks that are scaled to their total at each place: the bars of a subplot, or one of its stack groups.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Stack<'a>([AxisId; 2], Option<&'a str>);

impl<'a> Stack<'a> {
    pub(crate) fn of(at: &Cartesian, group: Option<&'a str>) -> Self {
        Self(Dimension::BOTH.map(|dimension| at.axis(dimension)), group)
    }
}

/// What the values are.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Measure<'a> {
    /// The attribute that holds them.
    pub key: &'static str,
    /// The title of their axis or colour bar, as rich text.
    pub title: Option<&'a str>,
    pub ticks: Option<&'a TickLabels>,
    /// Whether their axis is a second one over another.
    pub is_overlaid: bool,
}

impl Measure<'_> {
    pub(crate) fn untitled(key: &'static str) -> Self {
        Self { key, title: None, ticks: None, is_overlaid: false }
    }
}

impl<'a> Series<'a> {
    /// It ends where its values or any of its places do, as in Plotly.
    pub(crate) fn new(
        kind: Kind,
        places: Vec<Place<'a>>,
        measure: Measure<'a>,
        values: impl Into<Cow<'a, [f64]>>,
    ) -> Self {
        let mut values = values.into();
        let lengths = places.iter().filter_map(Place::len).chain((!values.is_empty()).then_some(values.len()));
        let len = lengths.min().unwrap_or(0);
        if values.len() > len {
            values.to_mut().truncate(len);
        }
        Self { kind, name: None, panel: None, len, places, measure, values, details: Vec::new(), stack: None }
    }

    /// The marks that have a value.
    pub(crate) fn points(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        self.values.iter().copied().enumerate().filter(|(_, value)| value.is_finite())
    }

    /// One mark for each distinct place, whose value `reduce` makes of all those there.
    pub(crate) fn grouped(mut self, reduce: impl Fn(&mut [f64]) -> f64) -> Self {
        let mut groups: IndexMap<Option<String>, (usize, Vec<f64>)> = IndexMap::new();
        for (index, value) in self.points() {
            let place = self.places.first().and_then(|place| place.text(index));
            groups.entry(place).or_insert((index, Vec::new())).1.push(value);
        }
        let (firsts, values): (Vec<usize>, Vec<f64>) =
            groups.into_values().map(|(first, mut values)| (first, reduce(&mut values))).unzip();
        self.places = self.places.into_iter().map(|place| place.picking(firsts.clone())).collect();
        Self { len: values.len(), values: values.into(), details: Vec::new(), ..self }
    }
}
