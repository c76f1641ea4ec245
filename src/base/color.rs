//! An sRGB colour with opacity, as every stage passes it on.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::base::error::Error;

/// An sRGB colour with opacity. It parses from any CSS colour, and prints as `#rrggbb` or `#rrggbbaa`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Color {
    rgb: [u8; 3],
    alpha: f32,
}

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// No colour at all.
    pub const TRANSPARENT: Self = Self { rgb: [0; 3], alpha: 0.0 };

    /// The grey of Plotly's text and lines.
    pub(crate) const INK: Self = Self::hex(0x444444);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self { rgb: [red, green, blue], alpha: 1.0 }
    }

    /// An opaque colour from `0xrrggbb`.
    pub(crate) const fn hex(rgb: u32) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self::rgb(red, green, blue)
    }

    /// Red, green and blue.
    pub const fn channels(self) -> [u8; 3] {
        self.rgb
    }

    /// The opacity, from 0 to 1.
    pub fn alpha(self) -> f64 {
        f64::from(self.alpha)
    }

    /// The same colour with this opacity, clamped to 0 to 1.
    #[must_use]
    pub fn with_alpha(self, alpha: f64) -> Self {
        Self { alpha: if alpha > 0.0 { alpha.min(1.0) as f32 } else { 0.0 }, ..self }
    }

    /// The same colour with its opacity multiplied.
    pub(crate) fn faded(self, opacity: f64) -> Self {
        self.with_alpha(self.alpha() * opacity)
    }

    pub(crate) fn is_opaque(self) -> bool {
        self.alpha >= 1.0
    }

    pub(crate) fn is_invisible(self) -> bool {
        self.alpha <= 0.0
    }

    /// The colour `share` of the way to `other`, channel by channel.
    pub(crate) fn mix(self, other: Self, share: f64) -> Self {
        let between = |from: f64, to: f64| from + (to - from) * share;
        // Adding just under a half rounds as `round` does, without its call into the C library.
        let rgb =
            std::array::from_fn(|i| (between(self.rgb[i].into(), other.rgb[i].into()) + 0.5f64.next_down()) as u8);
        Self { rgb, alpha: 1.0 }.with_alpha(between(self.alpha(), other.alpha()))
    }

    /// The opaque colour seen when this one lies on `backdrop`, and that on white.
    pub(crate) fn over(self, backdrop: Self) -> Self {
        let flatten = |top: Self, below: Self| below.mix(top.with_alpha(1.0), top.alpha());
        flatten(self, flatten(backdrop, Self::WHITE))
    }

    /// WCAG's contrast ratio, from 1 to 21, of two opaque colours.
    pub(crate) fn contrast_ratio(self, other: Self) -> f64 {
        use palette::color_difference::Wcag21RelativeContrast;
        let srgb = |color: Self| palette::Srgb::from(color.rgb).into_format::<f64>();
        srgb(self).relative_contrast(srgb(other))
    }
}

/// A way to tell whether light or dark ink shows better on a colour.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) enum Contrast {
    /// By WCAG's contrast ratio.
    #[default]
    Wcag,
    /// By whether the colour's luma is below half.
    Brightness,
}

impl Contrast {
    /// Plotly's choice of ink on a background: white on dark colours, its grey on light ones.
    pub(crate) fn ink_on(self, background: Color) -> Color {
        let background = background.over(Color::WHITE);
        let is_dark = match self {
            Self::Wcag => background.contrast_ratio(Color::WHITE) > background.contrast_ratio(Color::INK),
            Self::Brightness => {
                let [red, green, blue] = background.rgb.map(u32::from);
                299 * red + 587 * green + 114 * blue < 128_000
            }
        };
        if is_dark { Color::WHITE } else { Color::INK }
    }
}

// The opacity is never NaN or negative zero, so equality is total and agrees with the bits.
impl Eq for Color {}

impl Hash for Color {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.rgb, self.alpha.to_bits()).hash(state);
    }
}

impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parsed = csscolorparser::parse(text).map_err(|_| {
            Error::invalid(format!("`{text}` is not a colour"))
                .with_help("write a CSS colour, such as #3b82f6, rgb(59, 130, 246) or steelblue")
        })?;
        let [red, green, blue, _] = parsed.to_rgba8();
        Ok(Self::rgb(red, green, blue).with_alpha(parsed.a.into()))
    }
}

impl fmt::Display for Color {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.rgb;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")?;
        if self.is_opaque() { Ok(()) } else { write!(out, "{:02x}", (self.alpha * 255.0).round() as u8) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parses_css_and_prints_hex() {
        let hex = |text: &str| text.parse::<Color>().unwrap().to_string();
        assert_eq!(hex("SteelBlue"), "#4682b4");
        assert_eq!(hex("rgba(255, 0, 0, 0.5)"), "#ff000080");
        assert_eq!(hex("hsl(0,0%,30%)"), "#4d4d4d");
        assert!("bluish".parse::<Color>().is_err());
    }

    #[test]
    fn flattens_and_measures_contrast() {
        assert_eq!(Color::BLACK.with_alpha(0.25).over(Color::TRANSPARENT), Color::rgb(191, 191, 191));
        assert!((Color::BLACK.contrast_ratio(Color::WHITE) - 21.0).abs() < 1e-3);
    }
}
