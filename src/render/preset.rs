//! Sets of options for one use, and charts that are drawn for a column of text.

use std::str::FromStr;

use crate::base::color::Color;
use crate::base::error::{Error, Result, suggest};
use crate::base::geometry::Size;
use crate::figure::{Figure, Layout};

/// The width at which a mail client shows a chart, in CSS pixels.
pub(crate) const EMAIL_WIDTH: f64 = 600.0;
/// Image pixels for each of those.
pub(crate) const EMAIL_DENSITY: f64 = 2.0;
/// A narrower canvas, enlarged: 12 px text shows at 15 px on a desktop, and at 9 px on a phone that is 360 px wide.
const EMAIL_CANVAS: Size = Size::new(480.0, 360.0);

/// The options that suit one use. An option that is set as well wins over the preset's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Preset {
    /// For a mail's body: opaque, 1200 pixels wide to be shown at 600, with text that still reads on a phone, in the
    /// smallest PNG.
    Email,
}

impl FromStr for Preset {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text {
            "email" => Ok(Self::Email),
            _ => {
                Err(Error::invalid(format!("`{text}` is not a preset")).with_help(suggest(text, "Presets", ["email"])))
            }
        }
    }
}

/// The size of a figure that must fill a column.
#[derive(Debug, Clone, Copy)]
pub(super) struct Column {
    pub size: Size,
    /// Whether the height is only a wish, which gives way when the text needs more room.
    pub may_grow: bool,
}

impl Column {
    /// A figure that has a size keeps its shape.
    pub(super) fn for_email(layout: &Layout) -> Self {
        let width = EMAIL_CANVAS.width;
        let shrink = layout.width.map_or(1.0, |own| width / own);
        let height = layout.height.map_or(EMAIL_CANVAS.height, |height| (height * shrink).round().max(1.0));
        Self { size: Size::new(width, height), may_grow: true }
    }

    /// A figure keeps whichever sides it gives.
    pub(super) fn or_own(size: Size, layout: &Layout) -> Self {
        let own = Size::new(layout.width.unwrap_or(size.width), layout.height.unwrap_or(size.height));
        Self { size: own, may_grow: layout.height.is_none() }
    }
}

/// The colour of the figure's text, if it or its template gives one.
pub(crate) fn ink(figure: &Figure) -> Option<Color> {
    figure.layout.font.color.or_else(|| figure.template.as_ref()?.layout.base.font.color)
}

/// `background` on white, or on near black if the figure's text is light.
pub(crate) fn opaque(background: Color, figure: &Figure) -> Color {
    const DARK: Color = Color::hex(0x111111);
    let is_light = ink(figure).is_some_and(|ink| ink.contrast_ratio(DARK) > 2.0 * ink.contrast_ratio(Color::WHITE));
    background.over(if is_light { DARK } else { Color::WHITE })
}
