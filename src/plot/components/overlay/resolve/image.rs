//! Layout images. Only a data URI is a source: nothing is fetched, and no file is read.

use super::position::{Basis, LogValues, PositionReader, Spot};
use super::{Stratum, share_above, share_left};
use crate::base::geometry::{Size, Vec2};
use crate::base::uri;
use crate::base::warning::WarningKind;
use crate::figure::{self, Datum, ImageSizing, Layer};
use crate::plot::data_context::DataContext;

#[derive(Debug)]
pub(crate) struct Image {
    /// Its place in the layout's `images`.
    pub index: usize,
    /// The content of its file.
    pub bytes: Vec<u8>,
    pub at: Spot,
    /// The size of its box, in the units of its position.
    pub size: Size,
    /// The shares of its box that lie left of and above its position. The picture is aligned in the box alike.
    pub anchor: Vec2,
    pub sizing: ImageSizing,
    pub opacity: f64,
    pub stratum: Stratum,
}

pub(super) fn resolve(given: &figure::Image, index: usize, context: &DataContext<'_>) -> Option<Image> {
    let source = given.source.as_deref().filter(|source| !source.is_empty() && given.visible != Some(false))?;
    let leave_out = |kind, attribute: &str, reason: &str| {
        context.warn(kind, format!("layout.images[{index}].{attribute}"), format!("the image is left out: {reason}"));
        None
    };
    let bytes = match uri::data(source) {
        Some(Ok(bytes)) => bytes,
        Some(Err(error)) => return leave_out(WarningKind::Invalid, "source", error.message()),
        None => return leave_out(WarningKind::Unsupported, "source", "nothing is fetched, so give it as a data: URI"),
    };
    let size = Size::new(given.sizex.unwrap_or(0.0), given.sizey.unwrap_or(0.0));
    if size.is_zero_area() {
        let attribute = if size.width == 0.0 { "sizex" } else { "sizey" };
        return leave_out(WarningKind::Invalid, attribute, "it needs both `sizex` and `sizey`");
    }
    let [x, y] = PositionReader::pair(("images", index), LogValues::Exponents, context);
    let position = |reader: PositionReader<'_>, reference, value: &Option<Datum>| {
        reader.position(reader.basis(reference, Basis::Paper), "{}", value.as_ref(), 0.0)
    };
    let at = Spot { x: position(x, given.xref, &given.x), y: position(y, given.yref, &given.y) };
    Some(Image {
        index,
        bytes,
        at,
        size,
        anchor: Vec2::new(share_left(given.xanchor).unwrap_or(0.0), share_above(given.yanchor).unwrap_or(0.0)),
        sizing: given.sizing.unwrap_or(ImageSizing::Contain),
        opacity: given.opacity.unwrap_or(1.0),
        stratum: match given.layer {
            Some(Layer::Below) => at.subplot(&context.axes).map_or(Stratum::Bottom, Stratum::UnderGrid),
            _ => Stratum::Top,
        },
    })
}
