//! Records a user's plotters series, once the axes have their places.

#[cfg(test)]
mod tests;

use crate::base::color::Color;
use crate::base::error::{Error, Result, quoted, suggest};
use crate::base::geometry::Point;
use crate::figure::plotters_layer::{PlottersArea, PlottersLayer};
use crate::figure::{AxisId, AxisLayer, Datum};
use crate::graphics::scene::{Clip, Group, PlottersBackend};
use crate::graphics::text::Typesetter;
use crate::plot::Plot;
use crate::plot::axis::layout::Scale;
use crate::plot::axis::resolve::{AxisKind, AxisPair};
use crate::plot::frame::Frame;

pub(crate) fn record(
    given: &PlottersLayer,
    plot: &Plot,
    frame: &Frame,
    text: &Typesetter<'_>,
) -> Result<(AxisPair, AxisLayer, Group)> {
    let pairs = || plot.axes.panels.iter().flat_map(|panel| &panel.pairs);
    let name = |pair: &AxisPair| format!("{}{}", pair.x, pair.y);
    let found = pairs().find(|pair| name(pair) == given.subplot);
    let Some((&pair, subplot)) = found.and_then(|pair| Some((pair, frame.subplot(*pair)?))) else {
        let names: Vec<_> = pairs().map(name).collect();
        let message = format!("there is no subplot {} to draw plotters series on", quoted(&given.subplot));
        let help = suggest(&given.subplot, "Cartesian subplots", names.iter().map(String::as_str));
        return Err(Error::invalid(message).with_help(help));
    };
    let locate =
        |x: &Datum, y: &Datum| Ok(Point::new(pixel(x, pair.x, subplot.x, plot)?, pixel(y, pair.y, subplot.y, plot)?));
    let range = |scale: &Scale| scale.kind.to_coordinate(scale.range[0])..scale.kind.to_coordinate(scale.range[1]);
    let mut area = PlottersArea {
        backend: PlottersBackend::in_whole_pixels(plot.size, text),
        locate: &locate,
        ranges: [range(subplot.x), range(subplot.y)],
        size: subplot.rect().size(),
    };
    (given.draw)(&mut area)?;
    let items = area.backend.take_scene(Color::TRANSPARENT).items;
    Ok((pair, given.layer, Group { clip: Some(Clip::Rect(subplot.rect())), opacity: 1.0, items }))
}

fn pixel(value: &Datum, axis: AxisId, scale: &Scale, plot: &Plot) -> Result<f64> {
    let pixel = scale.pixel_clipped(plot.axes[axis].locate(value));
    if pixel.is_finite() {
        return Ok(pixel);
    }
    let value = value.as_text().map_or("a value that is no finite number".to_owned(), |text| quoted(&text));
    let error = Error::invalid(format!("a plotters series has {value}, which has no place on the axis `{axis}`"));
    Err(error.with_help(match scale.kind {
        AxisKind::Linear | AxisKind::Log => "give a finite number, and split a line at its gaps",
        AxisKind::Date => "give a date such as `2024-03-01`, or milliseconds since 1970",
        AxisKind::Category | AxisKind::MultiCategory => "give one of the axis's categories, or its place from 0",
    }))
}
