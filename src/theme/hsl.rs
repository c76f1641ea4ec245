//! A colour as hue, saturation and lightness at full precision, and the functions that derive one from another.

use std::f64::consts::TAU;
use std::str::FromStr;

use palette::color_difference::EuclideanDistance;
use palette::{FromColor, Lab, Srgb};

use crate::base::color::Color;
use crate::base::error::{Error, Result};

/// A colour in HSL with opacity. Every part runs from 0 to 1: the hue wraps around, and the others are clamped.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Hsl {
    hue: f64,
    saturation: f64,
    lightness: f64,
    alpha: f64,
}

impl Hsl {
    /// Opaque black.
    pub const BLACK: Self = Self::grey(0.0);
    /// Opaque white.
    pub const WHITE: Self = Self::grey(1.0);

    const fn grey(lightness: f64) -> Self {
        Self { hue: 0.0, saturation: 0.0, lightness, alpha: 1.0 }
    }

    /// A colour from its hue in turns, its saturation, its lightness and its opacity.
    pub fn new(hue: f64, saturation: f64, lightness: f64, alpha: f64) -> Self {
        let unit = |part: f64| if part > 0.0 { part.min(1.0) } else { 0.0 };
        Self {
            hue: unit(hue - hue.floor()),
            saturation: unit(saturation),
            lightness: unit(lightness),
            alpha: unit(alpha),
        }
    }

    /// The hue, in turns from red.
    pub fn hue(self) -> f64 {
        self.hue
    }

    /// The saturation.
    pub fn saturation(self) -> f64 {
        self.saturation
    }

    /// The lightness.
    pub fn lightness(self) -> f64 {
        self.lightness
    }

    /// The opacity.
    pub fn alpha(self) -> f64 {
        self.alpha
    }

    fn srgb(self) -> Srgb<f64> {
        Srgb::from_color(palette::Hsl::new_srgb(self.hue * 360.0, self.saturation, self.lightness))
    }

    /// The nearest colour with 8 bits a channel.
    pub fn to_color(self) -> Color {
        let (red, green, blue) = self.srgb().into_format().into_components();
        Color::rgb(red, green, blue).with_alpha(self.alpha)
    }

    /// As `#rrggbbaa`.
    pub fn to_hex(self) -> String {
        let color = self.to_color();
        if color.is_opaque() { format!("{color}ff") } else { color.to_string() }
    }

    /// The colour `share` of the way to `other`, on a straight line through the HSL cylinder. This is `mix`
    /// and `softer` in a theme file.
    #[must_use]
    pub fn blend(self, other: Self, share: f64) -> Self {
        let cartesian = |color: Self| {
            let (sine, cosine) = libm::sincos(color.hue * TAU);
            [color.saturation * cosine, color.saturation * sine, color.lightness, color.alpha]
        };
        let (from, to) = (cartesian(self), cartesian(other));
        let [x, y, lightness, alpha] = std::array::from_fn(|i| from[i] + (to[i] - from[i]) * share);
        Self::new(libm::atan2(y, x) / TAU, libm::hypot(x, y), lightness, alpha)
    }

    /// The colour `share` of the way to `other`, the hue going the shorter way around its circle.
    #[must_use]
    pub fn around(self, other: Self, share: f64) -> Self {
        let turn = other.hue - self.hue;
        self.adjust(
            share * (if turn.abs() > 0.5 { turn - turn.signum() } else { turn }),
            share * (other.saturation - self.saturation),
            share * (other.lightness - self.lightness),
            share * (other.alpha - self.alpha),
        )
    }

    /// The colour at `position`, from 0 to 1, on a scale of evenly spaced anchors. With no anchors it is black.
    pub fn scale(anchors: &[Self], position: f64) -> Self {
        let along = position.clamp(0.0, 1.0) * anchors.len().saturating_sub(1) as f64;
        match anchors.get(along as usize..) {
            Some([from, to, ..]) if along.fract() > 0.0 => from.blend(*to, along.fract()),
            Some([anchor, ..]) => *anchor,
            _ => Self::BLACK,
        }
    }

    /// Adds to each part; the hue is in turns.
    #[must_use]
    pub fn adjust(self, hue: f64, saturation: f64, lightness: f64, opacity: f64) -> Self {
        Self::new(self.hue + hue, self.saturation + saturation, self.lightness + lightness, self.alpha + opacity)
    }

    /// Adds to the lightness. Also `brighten` in a theme file.
    #[must_use]
    pub fn lighter(self, amount: f64) -> Self {
        self.adjust(0.0, 0.0, amount, 0.0)
    }

    /// Takes from the lightness. Also `dim` in a theme file.
    #[must_use]
    pub fn darker(self, amount: f64) -> Self {
        self.lighter(-amount)
    }

    /// Adds to the saturation.
    #[must_use]
    pub fn saturate(self, amount: f64) -> Self {
        self.adjust(0.0, amount, 0.0, 0.0)
    }

    /// Takes from the saturation. Also `muted` in a theme file.
    #[must_use]
    pub fn desaturate(self, amount: f64) -> Self {
        self.saturate(-amount)
    }

    /// Turns the hue.
    #[must_use]
    pub fn rotate_hue(self, degrees: f64) -> Self {
        self.adjust(degrees / 360.0, 0.0, 0.0, 0.0)
    }

    /// The opposite hue, less some saturation and lightness.
    #[must_use]
    pub fn complementary(self, mute_saturation: f64, mute_lightness: f64) -> Self {
        self.adjust(0.5, -mute_saturation, -mute_lightness, 0.0)
    }

    /// Sets the opacity. This is `alpha` and `fade` in a theme file.
    #[must_use]
    pub fn with_alpha(self, opacity: f64) -> Self {
        Self::new(self.hue, self.saturation, self.lightness, opacity)
    }

    fn with_saturation(self, saturation: f64) -> Self {
        Self::new(self.hue, saturation, self.lightness, self.alpha)
    }

    fn with_lightness(self, lightness: f64) -> Self {
        Self::new(self.hue, self.saturation, lightness, self.alpha)
    }

    /// Removes all saturation.
    #[must_use]
    pub fn grayscale(self) -> Self {
        self.with_saturation(0.0)
    }

    /// Mirrors the lightness.
    #[must_use]
    pub fn invert(self) -> Self {
        self.with_lightness(1.0 - self.lightness)
    }

    /// Blends with white.
    #[must_use]
    pub fn tint(self, amount: f64) -> Self {
        self.blend(Self::WHITE, amount)
    }

    /// Blends with black.
    #[must_use]
    pub fn shade(self, amount: f64) -> Self {
        self.blend(Self::BLACK, amount)
    }

    /// Blends with middle grey.
    #[must_use]
    pub fn tone(self, amount: f64) -> Self {
        self.blend(Self::grey(0.5), amount)
    }

    /// More saturated unless it is vivid already; lighter on a light background, and darker on a dark one.
    #[must_use]
    pub fn stronger(self, background: Self, amount: f64) -> Self {
        const VIVID: f64 = 0.8;
        let saturation = if self.saturation < VIVID { amount } else { 0.0 };
        self.adjust(0.0, saturation, if background.lightness > 0.5 { amount } else { -amount }, 0.0)
    }

    /// Multiplies the saturation.
    #[must_use]
    pub fn scale_saturation(self, factor: f64) -> Self {
        self.with_saturation(self.saturation * factor)
    }

    /// Multiplies the lightness.
    #[must_use]
    pub fn scale_lightness(self, factor: f64) -> Self {
        self.with_lightness(self.lightness * factor)
    }

    /// Multiplies what the saturation lacks of 1.
    #[must_use]
    pub fn screen_saturation(self, factor: f64) -> Self {
        self.with_saturation(1.0 - (1.0 - self.saturation) * factor)
    }

    /// Multiplies what the lightness lacks of 1.
    #[must_use]
    pub fn screen_lightness(self, factor: f64) -> Self {
        self.with_lightness(1.0 - (1.0 - self.lightness) * factor)
    }

    /// Whichever of two colours is farther from this one: in Lab or in lightness, as tells them apart better.
    #[must_use]
    pub fn contrast(self, light: Self, dark: Self) -> Self {
        let lab = |color: Self| Lab::<_, f64>::from_color(color.srgb());
        let in_lab = [light, dark].map(|other| lab(self).distance_squared(lab(other)));
        let in_lightness = [light, dark].map(|other| (self.lightness - other.lightness).abs());
        let ratio = |[first, second]: [f64; 2]| first.max(second) / first.min(second).max(f64::EPSILON);
        let [to_light, to_dark] = if ratio(in_lab) >= ratio(in_lightness) { in_lab } else { in_lightness };
        if to_light > to_dark { light } else { dark }
    }
}

impl From<Color> for Hsl {
    fn from(color: Color) -> Self {
        let hsl = palette::Hsl::from_color(Srgb::from(color.channels()).into_format::<f64>());
        Self::new(hsl.hue.into_positive_degrees() / 360.0, hsl.saturation, hsl.lightness, color.alpha())
    }
}

impl From<Hsl> for Color {
    fn from(color: Hsl) -> Self {
        color.to_color()
    }
}

impl FromStr for Hsl {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        text.parse::<Color>().map(Self::from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_blend_crosses_the_cylinder_and_around_keeps_to_its_wall() {
        let [red, cyan, blue] = ["red", "cyan", "blue"].map(|name| name.parse::<Hsl>().unwrap());
        assert!(red.blend(cyan, 0.5).saturation() < 1e-9);
        assert_eq!(red.around(blue, 0.5).to_hex(), "#ff00ffff");
        assert_eq!(blue.around(red, 0.5).to_hex(), "#ff00ffff");
    }

    #[test]
    fn a_scale_spaces_its_anchors_evenly_and_clamps() {
        let anchors = [Hsl::BLACK, Hsl::WHITE, Hsl::grey(0.5)];
        let lightness = [-1.0, 0.25, 0.5, 0.75, 2.0, f64::NAN].map(|at| Hsl::scale(&anchors, at).lightness());
        assert_eq!(lightness, [0.0, 0.5, 1.0, 0.75, 0.5, 0.0]);
    }

    proptest::proptest! {
        #[test]
        fn every_colour_survives_the_round_trip(red: u8, green: u8, blue: u8) {
            let color = Color::rgb(red, green, blue);
            assert_eq!(Hsl::from(color).to_color(), color);
        }
    }
}
