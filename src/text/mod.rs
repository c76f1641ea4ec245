//! Fonts, shaping and measuring. It knows nothing of figures or outputs.

mod style;

use std::sync::Arc;

pub(crate) use style::{Align, Caps, Case, Rules, Shadow, TextStyle};

use crate::geometry::Rect;
use crate::warning::Warnings;

/// Plotly sets lines this many font sizes apart.
pub(crate) const LINE_SPACING: f64 = 1.3;

/// The fonts that a renderer may use, and its caches. `Sync`.
#[derive(Debug, Default)]
pub(crate) struct FontLibrary {}

/// Sets one render's text.
pub(crate) struct Typesetter<'a> {
    fonts: &'a FontLibrary,
    warnings: &'a Warnings,
}

/// Shaped text of one or more lines.
#[derive(Debug)]
pub(crate) struct TextBlock {}

impl<'a> Typesetter<'a> {
    pub(crate) fn new(fonts: &'a FontLibrary, warnings: &'a Warnings) -> Self {
        Self { fonts, warnings }
    }

    /// Shapes Plotly's rich text. Asking again for the same text is cheap.
    pub(crate) fn set(&self, markup: &str, style: &TextStyle) -> Arc<TextBlock> {
        todo!()
    }

    /// `markup` with `<br>` wherever a line would be wider than `width`.
    pub(crate) fn wrap(&self, markup: &str, style: &TextStyle, width: f64) -> String {
        todo!()
    }
}

impl TextBlock {
    /// The box that a browser's `getBBox` reports, with the first baseline at y = 0 and lines aligned on x = 0.
    pub(crate) fn bounds(&self, align: Align) -> Rect {
        todo!()
    }

    pub(crate) fn width(&self) -> f64 {
        self.bounds(Align::Start).width()
    }

    pub(crate) fn height(&self) -> f64 {
        self.bounds(Align::Start).height()
    }

    pub(crate) fn line_count(&self) -> usize {
        todo!()
    }
}

/// Rich text that shows `plain` exactly as typed.
pub(crate) fn escape(plain: &str) -> String {
    plain.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
