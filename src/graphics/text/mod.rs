//! Fonts, shaping and measuring. It knows nothing of figures or outputs.
//!
//! Markup is read (`markup`, `css`, `rich`), split by style, script and direction (`itemize`), given faces (`choice`,
//! from the `library`'s catalogs), shaped and measured (`line`), and handed over as a [`TextBlock`]. TeX is found
//! (`formula`) and set (`tex`) as one letter of its line.

mod block;
mod browser;
mod cache;
mod catalog;
mod choice;
mod color_glyph;
mod colr;
mod css;
mod face;
mod formula;
mod itemize;
mod library;
mod line;
mod markup;
mod outline;
mod preferred;
mod rich;
mod shaper;
mod style;
#[cfg(test)]
mod tests;
#[cfg_attr(not(feature = "tex"), path = "no_tex.rs")]
mod tex;
mod typesetter;
mod wrap;

pub(crate) use block::{Glyph, Line, Run, TextBlock};
pub(crate) use color_glyph::ColorGlyph;
pub(crate) use face::{Face, Synthesis};
pub(crate) use library::FontLibrary;
pub(crate) use markup::{escape, plain};
pub(crate) use style::{Align, Caps, Case, Rules, Shadow, TexUse, TextStyle};
pub(crate) use typesetter::Typesetter;

/// Plotly sets lines this many font sizes apart.
pub(crate) const LINE_SPACING: f64 = 1.3;
