//! Fonts and lines, from Plotly's attributes to what the scene paints with.

use crate::base::color::{Color, Contrast};
use crate::base::geometry::round_half_up;
use crate::figure::{self, Dash, DashStyle, Font, FontStyle, FontVariant, TextCase};
use crate::graphics::scene::Stroke;
use crate::graphics::text::{Caps, Case, Rules, Shadow, TextStyle};

/// The grey of Plotly's text and lines.
pub(crate) const DEFAULT_INK: Color = Color::INK;

/// Named dashes are multiples of the line's width, but of no less than this.
pub(crate) const LEAST_DASH_UNIT: f64 = 3.0;

/// The height that Plotly assumes of capitals, in font sizes.
pub(crate) const CAP_HEIGHT: f64 = 0.7;

/// The share of a font's size that Plotly takes to lie above the baseline.
pub(crate) const ASCENT: f64 = 0.75;

/// `font`, with whatever it leaves unset taken from `parent`.
pub(crate) fn text(font: &Font, parent: &TextStyle) -> TextStyle {
    let color = font.color.unwrap_or(parent.color);
    let family = font.family.as_deref().filter(|family| !family.trim().is_empty());
    let mut style = TextStyle {
        family: family.map_or_else(|| parent.family.clone(), Into::into),
        size: font.size.unwrap_or(parent.size),
        color,
        weight: font.weight.map_or(parent.weight, |weight| weight.0),
        italic: font.style.map_or(parent.italic, |style| style == FontStyle::Italic),
        caps: font.variant.map_or(parent.caps, |variant| match variant {
            FontVariant::Normal => Caps::Normal,
            FontVariant::SmallCaps | FontVariant::PetiteCaps => Caps::Small,
            FontVariant::AllSmallCaps | FontVariant::AllPetiteCaps => Caps::AllSmall,
            FontVariant::Unicase => Caps::Unicase,
        }),
        case: font.textcase.map_or(parent.case, |case| match case {
            TextCase::Normal => Case::AsWritten,
            TextCase::WordCaps => Case::WordCaps,
            TextCase::Upper => Case::Upper,
            TextCase::Lower => Case::Lower,
        }),
        rules: font.lineposition.map_or(parent.rules, |at| Rules {
            under: at.under,
            over: at.over,
            through: at.through,
        }),
        shadows: parent.shadows.clone(),
        has_halo: parent.has_halo,
        contrast: parent.contrast,
        tex: parent.tex,
    };
    if let Some(css) = &font.shadow {
        style.has_halo = css == "auto";
        style.shadows = Shadow::parse_list(css, &style).unwrap_or_default();
    }
    style
}

/// `font` at a multiple of its size, in whole pixels: the default of titles.
pub(crate) fn scaled(font: &TextStyle, factor: f64) -> TextStyle {
    TextStyle { size: round_half_up(font.size * factor), ..font.clone() }
}

/// The current Plotly's choice of ink on a background. A font's `contrast` has that of the figure's version.
pub(crate) fn contrasting(background: Color) -> Color {
    Contrast::default().ink_on(background)
}

/// `line`, with a default colour and width.
pub(crate) fn line(line: &figure::Line, color: Color, width: f64) -> Stroke {
    dashed(line.color.unwrap_or(color), line.width.unwrap_or(width), line.dash.as_ref())
}

pub(crate) fn dashed(color: Color, width: f64, dash: Option<&Dash>) -> Stroke {
    let dash = match dash {
        None => Vec::new(),
        Some(Dash::Lengths(lengths)) => lengths.clone(),
        Some(Dash::Named(style)) => {
            let units: &[f64] = match style {
                DashStyle::Solid => &[],
                DashStyle::Dot => &[1.0, 1.0],
                DashStyle::Dash => &[3.0, 3.0],
                DashStyle::LongDash => &[5.0, 5.0],
                DashStyle::DashDot => &[3.0, 1.0, 1.0, 1.0],
                DashStyle::LongDashDot => &[5.0, 2.0, 1.0, 2.0],
            };
            units.iter().map(|units| units * width.max(LEAST_DASH_UNIT)).collect()
        }
    };
    Stroke { dash, ..Stroke::new(color, width) }
}

/// What a title of any kind says. Figures saved from Plotly's editor hold its prompts, which are never drawn.
pub(crate) fn title_text(given: &Option<String>) -> Option<&str> {
    let text = given.as_deref()?.trim();
    let is_axis = |name: &str| {
        let number = name.strip_prefix(['X', 'Y']).and_then(|rest| rest.strip_suffix(" axis title"));
        number.is_some_and(|number| number.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let is_prompt = |name: &str| matches!(name, "Plot title" | "Plot subtitle" | "Colorscale title") || is_axis(name);
    (!text.is_empty() && !text.strip_prefix("Click to enter ").is_some_and(is_prompt)).then_some(text)
}
