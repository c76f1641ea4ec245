//! The places and measures of a series, from the axes and colour bars that its trace lies on.

use std::borrow::Cow;

use super::place::{Coordinates, Place};
use super::series::{Kind, Measure, Series};
use crate::figure::{Axis, Cartesian, ColorMap, Data, Dimension, Layout, PerPoint, PointText, Reference, Shade};

fn key(dimension: Dimension) -> &'static str {
    if dimension == Dimension::X { "x" } else { "y" }
}

pub(crate) fn place<'a>(at: &'a Cartesian, dimension: Dimension, layout: &'a Layout) -> Place<'a> {
    let (start, step, axes) = match dimension {
        Dimension::X => (&at.x0, at.dx, &layout.xaxis),
        Dimension::Y => (&at.y0, at.dy, &layout.yaxis),
    };
    let steps = Coordinates::Steps { start: start.as_ref(), step: step.unwrap_or(1.0) };
    let axis = layout.axis(at.axis(dimension));
    // Stacked subplots name their common axis only once.
    let title = axis.into_iter().chain(axes.iter().map(|(_, axis)| axis)).find_map(|axis| axis.title.text.as_deref());
    Place::new(key(dimension), at.data(dimension).map_or(steps, Coordinates::Given)).on(axis, title)
}

pub(crate) fn measure<'a>(at: &Cartesian, dimension: Dimension, layout: &'a Layout) -> Measure<'a> {
    let axis = layout.axis(at.axis(dimension));
    let axes = if dimension == Dimension::X { &layout.xaxis } else { &layout.yaxis };
    // Subplots on one scale name it only once.
    let scale = |number, axis: &Axis| axis.matches.map_or(number, |leader| leader.number);
    let is_alike = |&(number, other): &(u32, &Axis)| {
        axis.is_some_and(|own| {
            scale(at.axis(dimension).number, own) == scale(number, other)
                || (own.range.is_some() && own.range == other.range)
        })
    };
    let alike = axes.iter().filter(is_alike).map(|(_, other)| other);
    let title = axis.into_iter().chain(alike).find_map(|axis| axis.title.text.as_deref());
    let is_overlaid = axis.is_some_and(|axis| matches!(axis.overlaying, Some(Reference::Axis(_))));
    Measure { key: key(dimension), title, ticks: axis.map(|axis| &axis.labels), is_overlaid }
}

pub(crate) fn color_measure<'a>(map: &'a ColorMap, layout: &'a Layout) -> Measure<'a> {
    let shared = map.coloraxis.and_then(|id| layout.coloraxis.get(id.0));
    let bar = &shared.map_or(map, |axis| &axis.map).colorbar;
    Measure { key: "z", title: bar.title.text.as_deref(), ticks: Some(&bar.labels), is_overlaid: false }
}

/// Whether it holds numbers, and not only dates or categories.
pub(crate) fn is_numeric(data: &Data) -> bool {
    match data {
        Data::Numbers(_) => true,
        Data::Values(values) => values.iter().any(|value| value.as_number().is_some()),
        Data::Rows(_) => false,
    }
}

/// Values across an axis of positions. Dates or categories in place of values are a second place.
pub(crate) fn along<'a>(kind: Kind, at: &'a Cartesian, position: Dimension, layout: &'a Layout) -> Option<Series<'a>> {
    at.x.as_ref().or(at.y.as_ref())?;
    let mut places = vec![place(at, position, layout)];
    let numbers = |data: &'a Data| data.plain_numbers().map_or_else(|| data.to_numbers().into(), |it| Cow::from(&**it));
    let values = at.data(position.across()).filter(|data| is_numeric(data)).map(numbers);
    if values.is_none() {
        places.push(place(at, position.across(), layout));
    }
    Some(Series::new(kind, places, measure(at, position.across(), layout), values.unwrap_or_default()))
}

/// Rows that have a value in each of some dimensions, which are given with their titles. `None` without any.
pub(crate) fn dimensions<'a>(kind: Kind, all: impl Iterator<Item = (Option<&'a str>, &'a Data)>) -> Option<Series<'a>> {
    let places: Vec<_> =
        all.map(|(title, values)| Place::new("dimension", Coordinates::Given(values)).on(None, title)).collect();
    (!places.is_empty()).then(|| Series::new(kind, places, Measure::untitled("value"), Vec::new()))
}

/// The numbers that stand for the marks' colours, if there are any, as a detail of a series.
pub(crate) fn color_values(shades: Option<&PerPoint<Shade>>) -> Option<(&'static str, Vec<f64>)> {
    let Some(PerPoint::Each(shades)) = shades else { return None };
    let value = |shade: &Option<Shade>| if let Some(Shade::Value(value)) = shade { *value } else { f64::NAN };
    let values: Vec<f64> = shades.iter().map(value).collect();
    values.iter().any(|value| value.is_finite()).then_some(("color", values))
}

/// The names of some points, if each has its own.
pub(crate) fn point_names(labels: &PointText) -> Option<Place<'_>> {
    let PerPoint::Each(names) = labels.hovertext.as_ref().or(labels.text.as_ref())? else { return None };
    Some(Place::new("label", Coordinates::Names(names)))
}
