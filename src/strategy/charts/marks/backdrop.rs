//! Guides and ranges, which reach across the plot and so are shapes.

use super::super::channel::{Nature, record};
use super::super::prelude::*;
use super::keys::sample;
use super::layer::Mark;
use super::painter::{Drawn, Painter};
use super::scales::Item;
use crate::base::limits::OVERLAYS;
use crate::figure::{Annotation, Layer, Line, Shape};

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
            (key.common.role, key.common.entry.legendgroup) = (Some(TraceRole::Key), Some("guides".to_owned()));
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

    /// At the right end of a horizontal guide or range, or at the top of a vertical one.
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
        note.font.shadow = Some(style::halo(self.plot.backdrop()));
        Annotation { xref, x, xanchor, yref, y, yanchor, ..note }
    }

    fn stroke(&self, item: &Item) -> Line {
        let width = self.width(item, GUIDE_WIDTH);
        let color = self.color(item).faded(self.opacity(item, 1.0));
        Line { dash: self.dash(item, width), ..style::stroke(color, width) }
    }

    fn fill(&self, item: &Item) -> Color {
        self.color(item).faded(self.opacity(item, RANGE_OPACITY))
    }

    fn guides(&self, item: &Item) -> Vec<Shape> {
        let guide = |dimension: Dimension| {
            let place = self.scale(dimension)?.nature.datum(item.along(dimension)[0]?);
            let along = Reference::Domain(self.axis(dimension.across()));
            Some(style::reference_line(self.axis(dimension), place, along, self.stroke(item), self.depth()))
        };
        [Dimension::X, Dimension::Y].into_iter().filter_map(guide).collect()
    }

    fn range(&self, item: &Item) -> Shape {
        let ends = |dimension: Dimension| {
            let ([from, to], nature) = (item.along(dimension), self.scale(dimension)?.nature);
            let ends = Extent::of([from?, to?]);
            let half_step = if nature == Nature::Category { 0.5 } else { 0.0 };
            Some([ends.low - half_step, ends.high + half_step].map(|end| nature.datum(end)))
        };
        let sides = Dimension::BOTH.map(|dimension| (self.axis(dimension), ends(dimension)));
        let is_outlined = self.outline.is_some() || self.layer.dash.is_some() || item.dash.is_some();
        let (color, width) = (self.outline.unwrap_or(self.color(item)), self.width(item, f64::from(is_outlined)));
        let line = Line { dash: self.dash(item, width), ..style::stroke(color, width) };
        Shape { line, ..style::reference_band(sides, self.fill(item), self.depth()) }
    }

    /// Its shapes lie behind all traces, or else in front of them all.
    fn depth(&self) -> Layer {
        if self.earlier.iter().all(super::Layer::is_backdrop) { Layer::Between } else { Layer::Above }
    }
}
