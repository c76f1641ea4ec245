//! A picture's pixels, from numbers or from a file, and where they lie on two axes.

use std::sync::Arc;

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::warning::WarningKind;
use crate::base::{cancel, uri};
use crate::figure::{self, ColorModel, Data, Datum, Dimension, Smoothing};
use crate::graphics::image;
use crate::graphics::scene::Bitmap;
use crate::plot::axis::resolve::{AxisKind, Room};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;

#[derive(Debug)]
pub(crate) struct Image {
    pub bitmap: Arc<Bitmap>,
    pub columns: Pixels,
    pub rows: Pixels,
    pub smooth: bool,
}

/// The columns or the rows of a picture, in coordinates.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Pixels {
    /// The outer edge of the first.
    pub start: f64,
    /// Not zero.
    pub step: f64,
    pub count: usize,
}

impl Pixels {
    pub(crate) fn edge(self, index: usize) -> f64 {
        self.start + index as f64 * self.step
    }
}

pub(super) fn resolve(given: &figure::ImageTrace, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Image>> {
    let bitmap = context.once(slot, |context| -> Result<_> {
        let bitmap = match (given.rows(), given.source.as_deref()) {
            (Some(rows), _) => Some(from_numbers(given, rows, slot, context)?),
            (None, Some(source)) => from_file(source, slot, context)?,
            (None, None) => {
                let message =
                    "an image needs rows of pixels such as [255, 0, 0] in `z`, or a `source`, and is left out";
                context.warn(WarningKind::Data, slot.key("z"), message);
                None
            }
        };
        Ok(bitmap.map(Arc::new))
    });
    let Some(bitmap) = bitmap?.filter(|_| !slot.legend_only) else { return Ok(None) };
    let columns = place(given, Dimension::X, bitmap.width as usize, slot, context);
    let rows = place(given, Dimension::Y, bitmap.height as usize, slot, context);
    let is_linear = |dimension| context.axes[given.at.axis(dimension)].kind == AxisKind::Linear;
    let can_blend = given.rows().is_none() && Dimension::BOTH.into_iter().all(is_linear);
    if given.zsmooth == Some(Smoothing::Best) {
        context.warn(WarningKind::Invalid, slot.key("zsmooth"), "an image is smoothed only by `fast`");
    } else if given.zsmooth == Some(Smoothing::Fast) && !can_blend {
        let message = "only a `source` on linear axes is smoothed, as in Plotly";
        context.warn(WarningKind::Unsupported, slot.key("zsmooth"), message);
    }
    let smooth = can_blend && given.zsmooth == Some(Smoothing::Fast);
    Ok(columns.zip(rows).map(|(columns, rows)| Image { bitmap, columns, rows, smooth }))
}

/// Also makes room for them on their axis.
fn place(
    given: &figure::ImageTrace,
    dimension: Dimension,
    count: usize,
    slot: Slot,
    context: &mut DataContext<'_>,
) -> Option<Pixels> {
    let (first, step, [first_key, step_key]) = match dimension {
        Dimension::X => (&given.at.x0, given.at.dx, ["x0", "dx"]),
        Dimension::Y => (&given.at.y0, given.at.dy, ["y0", "dy"]),
    };
    let (base, axis) = (context.base, &mut context.axes[given.at.axis(dimension)]);
    let (center, step) = (axis.coordinate(first.as_ref().unwrap_or(&Datum::Number(0.0))), step.unwrap_or(1.0));
    let pixels = Pixels { start: center - step / 2.0, step, count };
    if step == 0.0 || !pixels.edge(count).is_finite() {
        let key = slot.key(if center.is_finite() { step_key } else { first_key });
        base.warn(WarningKind::Data, key, "this gives the image no place on its axis, so it is left out");
        return None;
    }
    if axis.kind == AxisKind::Log {
        axis.include_all((0..=count).map(|index| pixels.edge(index)), Room::default());
        if pixels.start.min(pixels.edge(count)) <= 0.0 {
            let message = "pixels with an edge at or below zero have no place on a log axis, and are left out";
            base.warn(WarningKind::Data, slot.key(first_key), message);
        }
    } else {
        axis.include_all([pixels.start, pixels.edge(count)], Room::default());
    }
    Some(pixels)
}

fn too_large(error: Error, key: String) -> Error {
    error.reworded(|why| format!("an image is too large to draw: {why}")).with_key(key).with_help("scale it down first")
}

fn from_file(source: &str, slot: Slot, context: &DataContext<'_>) -> Result<Option<Bitmap>> {
    let (kind, reason) = match uri::data(source).map(|bytes| image::read_bitmap(&bytes?, &context.pixel_budget)) {
        Some(Ok(bitmap)) => return Ok(Some(bitmap)),
        Some(Err(error)) if error.kind() == ErrorKind::Limit => return Err(too_large(error, slot.key("source"))),
        Some(Err(error)) => (WarningKind::Invalid, error.message().to_owned()),
        None => (WarningKind::Unsupported, "nothing is fetched, so give it as a data: URI".to_owned()),
    };
    context.warn(kind, slot.key("source"), format!("the image is left out: {reason}"));
    Ok(None)
}

fn from_numbers(given: &figure::ImageTrace, rows: &[Data], slot: Slot, context: &DataContext<'_>) -> Result<Bitmap> {
    let [width, height] = given.size().unwrap_or_default().map(|side| u32::try_from(side).unwrap_or(u32::MAX));
    context.pixel_budget.spend(width, height).map_err(|error| too_large(error, slot.key("z")))?;
    let channels = Channels::new(given);
    let mut pixels = vec![[0; 4]; width as usize * height as usize];
    let mut unread = 0;
    for (line, row) in pixels.chunks_mut(width as usize).zip(rows) {
        cancel::check();
        for (pixel, numbers) in line.iter_mut().zip(row.rows().unwrap_or_default()) {
            match channels.color(numbers) {
                Some(color) => *pixel = color,
                // A null is a gap on purpose.
                None => unread += usize::from(!numbers.is_empty()),
            }
        }
    }
    if unread > 0 {
        let (needed, all) = (channels.model.channels().len(), pixels.len());
        let message = format!("pixels that lack one of their {needed} numbers are left out ({unread} of {all})");
        context.warn(WarningKind::Data, slot.key("z"), message);
    }
    Ok(Bitmap { width, height, rgba: pixels.into_flattened() })
}

/// Reads the numbers of a pixel.
struct Channels {
    model: ColorModel,
    /// For each number, the values that stand for none and for all.
    spans: [[f64; 2]; 4],
}

impl Channels {
    fn new(given: &figure::ImageTrace) -> Self {
        let model = given.colormodel.unwrap_or(ColorModel::Rgb);
        let full = match model {
            ColorModel::Rgb | ColorModel::Rgba => [255.0, 255.0, 255.0, 1.0],
            ColorModel::Rgba256 => [255.0; 4],
            ColorModel::Hsl | ColorModel::Hsla => [360.0, 100.0, 100.0, 1.0],
        };
        let end = |ends: &Option<Data>, channel| ends.as_ref().and_then(|ends| ends.get(channel).as_number());
        let span =
            |channel| [end(&given.zmin, channel).unwrap_or(0.0), end(&given.zmax, channel).unwrap_or(full[channel])];
        Self { model, spans: std::array::from_fn(span) }
    }

    fn color(&self, numbers: &Data) -> Option<[u8; 4]> {
        let mut shares = [1.0; 4];
        for (channel, [none, all]) in self.spans.iter().enumerate().take(self.model.channels().len()) {
            shares[channel] = ((numbers.get(channel).as_number()? - none) / (all - none)).clamp(0.0, 1.0);
        }
        Some(match self.model {
            ColorModel::Hsl | ColorModel::Hsla => {
                let [hue, saturation, lightness, alpha] = shares.map(|share| share as f32);
                csscolorparser::Color::from_hsla(hue * 360.0, saturation, lightness, alpha).to_rgba8()
            }
            _ => shares.map(|share| (share * 255.0 + 0.5) as u8),
        })
    }
}
