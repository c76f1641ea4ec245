//! The colours that every theme has without defining them: orama's, and those that charts are drawn with.

use super::hsl::Hsl;
use super::palettes;
use super::registry::{Kind, Lookup};
use super::vision::{TEXT_CONTRAST, is_dark, with_contrast};
use crate::base::color::Color;
use crate::base::error::Result;

pub(super) const BACKGROUND: &str = "background";
pub(super) const PRIMARY: &str = "primary_color_normal";
pub(super) const SECONDARY: &str = "secondary_color_normal";
pub(super) const ACCENT: &str = "accent_color_normal";

/// The short names that armonia's themes use for the brand colours, and orama's.
pub(super) const BRAND: [(&str, &str); 3] = [("primary", PRIMARY), ("secondary", SECONDARY), ("accent", ACCENT)];

const DEFAULT_PRIMARY: Color = Color::hex(0x3b82f6);

/// How far each of orama's neutral colours lies from the inverted background towards the background.
const NEUTRALS: [(&str, f64); 3] =
    [("background_inverted_mild", 0.3), ("background_inverted_milder", 0.6), ("background_inverted_faint", 0.9)];

pub(super) static COLORS: Kind<Hsl> = Kind {
    noun: "colour",
    heading: "Any CSS colour, or",
    computed_key: "computed_colors",
    standard_names: &[
        BACKGROUND,
        PRIMARY,
        SECONDARY,
        ACCENT,
        "primary_color_softer",
        "primary_color_stronger",
        "secondary_color_softer",
        "secondary_color_stronger",
        "accent_color_softer",
        "accent_color_stronger",
        "background_inverted",
        "background_inverted_mild",
        "background_inverted_milder",
        "background_inverted_faint",
        "text",
        "text_muted",
        "grid",
        "axis_line",
        "zero_line",
        "no_data",
    ],
    fallback,
};

type Colors<'a> = Lookup<'a, Hsl>;

fn fallback(colors: &Colors, name: &str) -> Result<Option<Hsl>> {
    let [mild, milder, faint] = NEUTRALS;
    Ok(Some(match name {
        BACKGROUND => Hsl::WHITE,
        "background_inverted" => colors.get(BACKGROUND)?.invert(),
        "text" => text(colors, ("background_inverted", 0.1))?,
        "text_muted" => text(colors, mild)?,
        "zero_line" => neutral(colors, mild)?,
        "axis_line" => neutral(colors, milder)?,
        "grid" | "no_data" => neutral(colors, faint)?,
        _ => match NEUTRALS.iter().find(|(known, _)| *known == name) {
            Some((_, share)) => colors.get("background_inverted")?.blend(colors.get(BACKGROUND)?, *share),
            None => return Ok(brand(colors, name)?.or_else(|| css_color(name))),
        },
    }))
}

/// The CSS parser also takes hex digits with no `#`, but `face` and `100` are names like any other.
pub(super) fn css_color(text: &str) -> Option<Hsl> {
    text.parse().ok().filter(|_| !text.chars().all(|c| c.is_ascii_hexdigit()))
}

/// The background as the reader sees it: a translucent one lies on white.
pub(super) fn backdrop(colors: &Colors) -> Result<Color> {
    Ok(colors.get(BACKGROUND)?.to_color().over(Color::WHITE))
}

/// One of orama's neutrals as the theme defines it, or else mended for the backgrounds on which its rule fails:
/// a middling one inverts to itself, and a tinted one to garish lines.
fn neutral(colors: &Colors, (name, share): (&str, f64)) -> Result<Hsl> {
    const MOST_SATURATION: f64 = 0.35;
    const MIDDLING: std::ops::Range<f64> = 0.25..0.75;
    if colors.defines(name) || colors.defines("background_inverted") {
        return colors.get(name);
    }
    let backdrop = backdrop(colors)?;
    let background = Hsl::from(backdrop);
    if MIDDLING.contains(&background.lightness()) {
        let ink = if is_dark(backdrop) { Color::WHITE } else { Color::BLACK };
        return Ok(ink.mix(backdrop, share).into());
    }
    let color = background.invert().blend(background, share);
    Ok(color.desaturate((color.saturation() - MOST_SATURATION).max(0.0)))
}

fn text(colors: &Colors, start: (&str, f64)) -> Result<Hsl> {
    Ok(with_contrast(neutral(colors, start)?.to_color(), backdrop(colors)?, TEXT_CONTRAST).into())
}

fn brand(colors: &Colors, name: &str) -> Result<Option<Hsl>> {
    const SHIFT: f64 = 0.4;
    const TURNS_PER_SHIFT: f64 = 0.02;
    let mut roles = BRAND.iter().enumerate();
    let Some((rank, (short, normal))) = roles.find(|(_, (short, _))| name.starts_with(short)) else { return Ok(None) };
    let shifted = |shift: f64| {
        let color = colors.get(normal)?;
        let to_background = colors.get(BACKGROUND)?.lightness() - color.lightness();
        Ok(color.adjust(TURNS_PER_SHIFT * shift, 0.0, shift * to_background, 0.0))
    };
    let color = match &name[short.len()..] {
        "" => colors.get(normal),
        "_color_softer" => shifted(SHIFT),
        "_color_stronger" => shifted(-SHIFT),
        "_color_normal" if colors.defines(short) => colors.get(short),
        "_color_normal" if rank == 0 => Ok(DEFAULT_PRIMARY.into()),
        "_color_normal" => {
            let palette = palettes::categorical(colors.get(PRIMARY)?.to_color(), &[], backdrop(colors)?, rank + 1);
            Ok(palette.last().copied().unwrap_or(DEFAULT_PRIMARY).into())
        }
        _ => return Ok(None),
    };
    color.map(Some)
}
