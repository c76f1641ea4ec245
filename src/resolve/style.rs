//! Fonts and lines, from Plotly's attributes to what the scene paints with.

use crate::color::Color;
use crate::figure::json::parse_number;
use crate::figure::{self, Dash, DashStyle, Font, FontStyle, FontVariant, TextCase};
use crate::geometry::Vec2;
use crate::scene::Stroke;
use crate::text::{Caps, Case, Rules, Shadow, TextStyle};

/// The grey of Plotly's text and lines.
pub(crate) const DEFAULT_INK: Color = Color::hex(0x444444);

/// `font`, with whatever it leaves unset taken from `parent`.
pub(crate) fn text(font: &Font, parent: &TextStyle) -> TextStyle {
    let color = font.color.unwrap_or(parent.color);
    let family = font.family.as_deref().filter(|family| !family.trim().is_empty());
    TextStyle {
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
        shadows: font.shadow.as_deref().map_or_else(|| parent.shadows.clone(), |css| shadows(css, color)),
    }
}

/// CSS's `text-shadow`. Plotly's `auto` is a halo that contrasts with the text.
fn shadows(css: &str, text_color: Color) -> Vec<Shadow> {
    const MOST_SHADOWS: usize = 16;
    if css == "auto" {
        let color = contrasting(text_color);
        let corners = [(1.0, 1.0), (-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0)];
        return corners.map(|offset| Shadow { offset: offset.into(), blur: 1.0, color }).to_vec();
    }
    let shadow = |css: &str| {
        let (mut lengths, mut color) = (Vec::new(), text_color);
        for word in split_outside_brackets(css, ' ') {
            match parse_number(word.trim_end_matches("px")) {
                Some(length) => lengths.push(length),
                None => color = word.parse().ok()?,
            }
        }
        let offset = Vec2::new(*lengths.first()?, *lengths.get(1)?);
        Some(Shadow { offset, blur: lengths.get(2).map_or(0.0, |blur| blur.max(0.0)), color })
    };
    split_outside_brackets(css, ',').filter_map(shadow).take(MOST_SHADOWS).collect()
}

fn split_outside_brackets(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let splits = move |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == separator && depth == 0
    };
    text.split(splits).filter(|part| !part.is_empty())
}

/// Plotly's choice of ink on a background: white on dark colours, its grey on light ones.
pub(crate) fn contrasting(background: Color) -> Color {
    let [red, green, blue] = background.over(Color::WHITE).channels().map(u32::from);
    let brightness = (299 * red + 587 * green + 114 * blue) / 1000;
    if brightness < 128 { Color::WHITE } else { DEFAULT_INK }
}

/// `line`, with a default colour and width.
pub(crate) fn line(line: &figure::Line, color: Color, width: f64) -> Stroke {
    dashed(line.color.unwrap_or(color), line.width.unwrap_or(width), line.dash.as_ref())
}

pub(crate) fn dashed(color: Color, width: f64, dash: Option<&Dash>) -> Stroke {
    /// Named dashes are multiples of the line's width, but of no less than this.
    const LEAST_DASH_UNIT: f64 = 3.0;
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_css_shadows() {
        let read = shadows("1px -2px 3px rgb(255, 0, 0), blue 0 1px", Color::BLACK);
        let parts: Vec<_> = read.iter().map(|shadow| (shadow.offset, shadow.blur, shadow.color)).collect();
        assert_eq!(
            parts,
            [(Vec2::new(1.0, -2.0), 3.0, Color::hex(0xff0000)), (Vec2::new(0.0, 1.0), 0.0, Color::hex(0x0000ff))]
        );
        assert!(shadows("none", Color::BLACK).is_empty());
    }
}
