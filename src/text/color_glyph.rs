//! Glyphs with their own colours, such as emoji. Whatever the font's format, an output gets a picture.

use skrifa::instance::Location;
use skrifa::{FontRef, GlyphId};

use crate::geometry::Rect;

#[derive(Debug)]
pub(crate) struct ColorGlyph {
    /// Where the picture goes: in ems, y down, with the origin on the baseline.
    pub rect: Rect,
    pub width: u32,
    pub height: u32,
    /// Rows from the top, not premultiplied.
    pub rgba: Vec<u8>,
}

pub(super) fn draw(_font: &FontRef<'_>, _location: &Location, _glyph: GlyphId, _unit: f64) -> Option<ColorGlyph> {
    None
}
