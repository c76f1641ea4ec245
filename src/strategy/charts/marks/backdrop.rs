//! Guides and ranges, which reach across the plot and so are shapes.

use super::super::channel::{Nature, record};
use super::super::prelude::*;
use super::keys::sample;
use super::layer::Mark;
use super::painter::{Drawn, Painter};
use super::scales::Item;
use crate::base::limits::OVERLAYS;
use crate::figure::{
    Annotation, Datum, Dimension, Layer, Line, PerPoint, Reference, Shape, ShapeType, XAnchor, YAnchor,
};
use crate::strategy::features::as_xy;

const GUIDE_WIDTH: f64 = 1.5;
const RANGE_OPACITY: f64 = 0.14;
/// The side of the square that stands for a range in the legend.
const SWATCH: f64 = 14.0;

pub(super) fn check_overlays(count: usize) -> Result<()> {
    if count > OVERLAYS {
        let error =
            Error::limit(format!("a layer has {count} guides, ranges or shifted texts, and the limit is {OVERLAYS}"));
        return Err(error.with_help("filter the rows, or aggregate them"));
    }
    Ok(())
}

impl Painter<'_> {
    pub(super) fn backdrop(&self, series: &[Vec<Item>], drawn: &mut Drawn) -> Result<()> {
        check_overlays(self.sheet.items.len())?;
        let is_range = self.layer.mark() == Mark::Ranges;
        for items in series {
            for item in items {
                let shapes = if is_range { vec![self.range(item)] } else { self.guides(item) };
                drawn.figure.layout.shapes.extend(shapes);
            }
            // A shape is no series, so a trace with no points stands for it in the legend.
            let (look, mut key) = (Self::merged(items), sample(!is_range));
            key.common.entry = self.entry(&look, drawn);
            key.common.entry.decorate("guides");
            key.at.yaxis = Some(self.axis(Dimension::Y));
            if is_range {
                (key.marker.color, key.marker.size) = (Some(self.fill(&look).into()), Some(SWATCH.into()));
                key.marker.symbol = Some(Datum::from("square").into());
            } else {
                key.line = self.stroke(&look);
            }
            // With nothing else in the chart, its places give the axes their ranges.
            let is_alone = self.chart.layers.iter().all(super::Layer::is_backdrop);
            let places = is_alone.then(|| record(self.at(items, 0), key.common.entry.name.clone()));
            drawn.figure.data.extend(std::iter::once(key).chain(places).map(Into::into));
            let texts = items.iter().zip(self.words(items).unwrap_or_default()).filter(|(_, text)| !text.is_empty());
            drawn.figure.layout.annotations.extend(texts.map(|(item, text)| self.caption(item, &text)));
        }
        Ok(())
    }

    /// At the right end of a level guide or range, or at the top of an upright one.
    fn caption(&self, item: &Item, text: &str) -> Annotation {
        let place = |dimension: Dimension, end: fn(f64, f64) -> f64| {
            let (scale, place) = (self.scale(dimension)?, item.along(dimension).into_iter().flatten().reduce(end)?);
            Some((Some(Reference::Axis(self.axis(dimension))), Some(scale.nature.datum(scale.evened(place)))))
        };
        let edge = |dimension: Dimension| (Some(Reference::Domain(self.axis(dimension))), Some(1.0.into()));
        let (x, y) = (place(Dimension::X, f64::min), place(Dimension::Y, f64::max));
        let xanchor = Some(if x.is_some() { XAnchor::Left } else { XAnchor::Right });
        let yanchor =
            Some(if y.is_some() && self.layer.mark() == Mark::Guides { YAnchor::Bottom } else { YAnchor::Top });
        let ((xref, x), (yref, y)) = (x.unwrap_or(edge(Dimension::X)), y.unwrap_or(edge(Dimension::Y)));
        let mut note = self.plot.note(text, self.plot.style.text);
        note.font.shadow = Some(look::halo(self.plot.backdrop()));
        Annotation { xref, x, xanchor, yref, y, yanchor, ..note }
    }

    fn stroke(&self, item: &Item) -> Line {
        let width = self.width(item, GUIDE_WIDTH);
        let color = self.color(item).faded(self.opacity(item, 1.0));
        Line { color: Some(color), width: Some(width), dash: self.dash(item, width), ..Line::default() }
    }

    fn fill(&self, item: &Item) -> Color {
        self.color(item).faded(self.opacity(item, RANGE_OPACITY))
    }

    fn guides(&self, item: &Item) -> Vec<Shape> {
        let guide = |dimension: Dimension| {
            let (x, y) = as_xy(dimension, Some([item.along(dimension)[0]?; 2]), None);
            Some(Shape { line: self.stroke(item), ..self.shape(ShapeType::Line, x, y) })
        };
        [Dimension::X, Dimension::Y].into_iter().filter_map(guide).collect()
    }

    fn range(&self, item: &Item) -> Shape {
        let span = |dimension: Dimension| {
            let [from, to] = item.along(dimension);
            let ends = Extent::of([from?, to?]);
            let half_step = if self.scale(dimension)?.nature == Nature::Category { 0.5 } else { 0.0 };
            Some([ends.low - half_step, ends.high + half_step])
        };
        let is_outlined = self.outline.is_some() || self.layer.dash.is_some() || item.dash.is_some();
        let width = self.width(item, f64::from(is_outlined));
        let color = Some(self.outline.unwrap_or(self.color(item)));
        let line = Line { color, width: Some(width), dash: self.dash(item, width), ..Line::default() };
        Shape {
            line,
            fillcolor: Some(self.fill(item)),
            ..self.shape(ShapeType::Rect, span(Dimension::X), span(Dimension::Y))
        }
    }

    /// With no ends along an axis, it spans that axis. It lies behind all traces, or else in front of them all.
    fn shape(&self, kind: ShapeType, x: Option<[f64; 2]>, y: Option<[f64; 2]>) -> Shape {
        let side = |dimension: Dimension, ends: Option<[f64; 2]>| -> (PerPoint<Reference>, [Option<Datum>; 2]) {
            match ends.zip(self.scale(dimension)) {
                Some((ends, scale)) => {
                    (Reference::Axis(self.axis(dimension)).into(), ends.map(|end| Some(scale.nature.datum(end))))
                }
                None => (Reference::Domain(self.axis(dimension)).into(), [0.0, 1.0].map(|end| Some(end.into()))),
            }
        };
        let ((xref, [x0, x1]), (yref, [y0, y1])) = (side(Dimension::X, x), side(Dimension::Y, y));
        let layer = if self.earlier.iter().all(super::Layer::is_backdrop) { Layer::Between } else { Layer::Above };
        Shape {
            kind: Some(kind),
            layer: Some(layer),
            xref: Some(xref),
            x0,
            x1,
            yref: Some(yref),
            y0,
            y1,
            ..Shape::default()
        }
    }
}
