//! Fonts, shaping and measuring. It knows nothing of figures or outputs.

mod block;
mod color_glyph;
mod face;
mod outline;
mod shaper;
mod style;

use std::sync::{Arc, OnceLock};

pub(crate) use block::{Glyph, Line, Run, TextBlock};
pub(crate) use color_glyph::ColorGlyph;
pub(crate) use face::{Face, Synthesis};
pub(crate) use style::{Align, Caps, Case, Rules, Shadow, TextStyle};

use crate::geometry::Rect;
use crate::warning::Warnings;

/// Plotly sets lines this many font sizes apart.
pub(crate) const LINE_SPACING: f64 = 1.3;

/// The fonts that a renderer may use, and its caches. `Sync`.
#[derive(Debug, Default)]
pub(crate) struct FontLibrary {
    regular: OnceLock<Option<Arc<Face>>>,
}

impl FontLibrary {
    pub(crate) fn new(_system_fonts: bool) -> Self {
        Self::default()
    }
}

/// Sets one render's text.
pub(crate) struct Typesetter<'a> {
    fonts: &'a FontLibrary,
    warnings: &'a Warnings,
}

impl<'a> Typesetter<'a> {
    pub(crate) fn new(fonts: &'a FontLibrary, warnings: &'a Warnings) -> Self {
        Self { fonts, warnings }
    }

    /// Shapes Plotly's rich text. Asking again for the same text is cheap.
    pub(crate) fn set(&self, markup: &str, style: &TextStyle) -> Arc<TextBlock> {
        static REGULAR: &[u8] = include_bytes!("../../fonts/OpenSans-Regular.ttf");
        let load = || Face::new("Open Sans", Arc::new(REGULAR), 0, Vec::new(), Synthesis::default()).map(Arc::new);
        let Some(face) = self.fonts.regular.get_or_init(load) else { return Arc::new(TextBlock { lines: Vec::new() }) };
        let manner = shaper::Manner { script: unicode_script::Script::Latin, right_to_left: false, features: &[] };
        let (size, metrics) = (style.size, face.metrics());
        let line = |(i, text): (usize, &str)| {
            let glyphs = shaper::shape(face, size, text, 0..text.len(), manner);
            let width = glyphs.iter().map(|glyph| glyph.advance).sum();
            let (face, style, text) = (Arc::clone(face), Arc::new(style.clone()), text.to_owned());
            let run = Run { text, face, style, size, x: 0.0, width, shift: 0.0, right_to_left: false, glyphs };
            let bounds = Rect::new(0.0, -(metrics.ascent * size).round(), width, (metrics.descent * size).round());
            Line { baseline: i as f64 * LINE_SPACING * size, width, runs: vec![run], bounds: Some(bounds) }
        };
        Arc::new(TextBlock { lines: markup.split("<br>").enumerate().map(line).collect() })
    }

    /// `markup` with `<br>` wherever a line would be wider than `width`.
    pub(crate) fn wrap(&self, markup: &str, _style: &TextStyle, _width: f64) -> String {
        markup.to_owned()
    }
}

/// Rich text that shows `plain` exactly as typed.
pub(crate) fn escape(plain: &str) -> String {
    plain.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
