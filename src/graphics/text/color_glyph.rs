//! Glyphs with their own colours, such as emoji. Whatever the font's format, an output gets a picture.

use skrifa::bitmap::{BitmapData, Origin};
use skrifa::instance::{Location, Size};
use skrifa::{FontRef, GlyphId, MetadataProvider};
use tiny_skia::Pixmap;

use super::colr;
use crate::base::geometry::Rect;

/// No emoji font comes near it.
const LARGEST_SIDE: u32 = 1024;

/// macOS sets the pictures of an sbix table this many ems lower than the table says, and so does our PDF writer.
const SBIX_DROP: f64 = 0.128;

#[derive(Debug)]
pub(crate) struct ColorGlyph {
    /// Where the picture goes: in ems, y down, with the origin on the baseline.
    pub rect: Rect,
    pub width: u32,
    pub height: u32,
    /// Rows from the top, not premultiplied.
    pub rgba: Vec<u8>,
}

/// `unit` is the length of a font unit in ems.
pub(super) fn draw(font: &FontRef<'_>, location: &Location, glyph: GlyphId, unit: f64) -> Option<ColorGlyph> {
    let (picture, rect) = colr::paint(font, location, glyph, unit).or_else(|| bitmap(font, glyph, unit))?;
    Some(ColorGlyph { rect, width: picture.width(), height: picture.height(), rgba: picture.take_demultiplied() })
}

/// The largest picture of a CBDT or sbix table.
fn bitmap(font: &FontRef<'_>, glyph: GlyphId, unit: f64) -> Option<(Pixmap, Rect)> {
    let bitmap = font.bitmap_strikes().glyph_for_size(Size::unscaled(), glyph)?;
    let BitmapData::Png(bytes) = bitmap.data else { return None };
    let (width, height) = png::Decoder::new(std::io::Cursor::new(bytes)).read_header_info().ok()?.size();
    if width.max(height) > LARGEST_SIDE {
        return None;
    }
    let (across, down) = (1.0 / f64::from(bitmap.ppem_x), 1.0 / f64::from(bitmap.ppem_y));
    let size = (f64::from(width) * across, f64::from(height) * down);
    let left = f64::from(bitmap.bearing_x) * unit + f64::from(bitmap.inner_bearing_x) * across;
    let edge = -f64::from(bitmap.bearing_y) * unit - f64::from(bitmap.inner_bearing_y) * down;
    let top = if bitmap.placement_origin == Origin::TopLeft { edge } else { edge - size.1 + SBIX_DROP };
    let rect = Some(Rect::from_origin_size((left, top), size)).filter(Rect::is_finite)?;
    Some((Pixmap::decode_png(bytes).ok()?, rect))
}
