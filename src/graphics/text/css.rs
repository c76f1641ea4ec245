//! The CSS of a tag's `style` attribute, and of `text-shadow`.

use super::{Caps, Case, Shadow, TextStyle};
use crate::base::color::Color;
use crate::base::geometry::Vec2;
use crate::base::warning::{Warning, WarningKind};

/// CSS's `medium`, and the size of its `rem`.
const MEDIUM: f64 = 16.0;
/// The step of `larger` and `smaller`.
const SIZE_STEP: f64 = 1.2;
/// Every run inside a tag carries its family list and shadows, so these keep the cost in step with the input.
const LONGEST_FAMILY_LIST: usize = 500;
const MOST_SHADOWS: usize = 16;

/// These would change the picture in a browser. Any other unknown property means nothing to SVG text.
const NOT_DRAWN: [&str; 8] =
    ["baseline-shift", "display", "font", "font-stretch", "letter-spacing", "stroke", "visibility", "word-spacing"];

/// The style inside a tag with these declarations, and a warning for each that can't be followed.
pub(super) fn apply(declarations: &str, parent: &TextStyle, warn: &mut impl FnMut(Warning)) -> TextStyle {
    let mut style = parent.clone();
    for (name, value) in declarations.split(';').filter_map(|declaration| declaration.split_once(':')) {
        let (name, value) = (name.trim().to_ascii_lowercase(), value.trim().trim_end_matches("!important").trim());
        if NOT_DRAWN.contains(&name.as_str()) {
            warn(Warning::new(WarningKind::Unsupported, format!("`{name}` in a tag's style is not drawn")));
        } else if value != "inherit" && set(&mut style, parent, &name, value).is_none() {
            let message = format!("`{name}: {value:.40}` in a tag's style is not understood, and is ignored");
            warn(Warning::new(WarningKind::Invalid, message));
        }
    }
    style
}

fn set(style: &mut TextStyle, parent: &TextStyle, name: &str, written: &str) -> Option<()> {
    let value = written.to_ascii_lowercase();
    let value = value.as_str();
    match name {
        "color" | "fill" => style.color = value.parse::<Color>().ok()?.faded(parent.color.alpha()),
        "opacity" | "fill-opacity" => style.color = style.color.faded(number(value)?.clamp(0.0, 1.0)),
        "font-family" => style.family = (written.len() <= LONGEST_FAMILY_LIST).then_some(written)?.into(),
        "font-size" => style.size = font_size(value, parent.size)?,
        "font-weight" => style.weight = weight(value, parent.weight)?,
        "font-style" => style.italic = matches!(value, "italic" | "oblique"),
        "font-variant" | "font-variant-caps" => style.caps = caps(value)?,
        "text-transform" => style.case = case(value)?,
        "text-shadow" => style.shadows = Shadow::parse_list(value, style)?,
        // A line that an outer tag draws goes on through this one.
        "text-decoration" | "text-decoration-line" => {
            style.rules.under |= value.contains("underline");
            style.rules.over |= value.contains("overline");
            style.rules.through |= value.contains("line-through");
        }
        _ => {}
    }
    Some(())
}

fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

fn length(text: &str, em: f64) -> Option<f64> {
    let digits = text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    let unit = match &text[digits.len()..] {
        "" | "px" => 1.0,
        "pt" => 96.0 / 72.0,
        "in" => 96.0,
        "cm" => 96.0 / 2.54,
        "mm" => 96.0 / 25.4,
        "em" => em,
        "rem" => MEDIUM,
        "%" => em / 100.0,
        _ => return None,
    };
    Some(number(digits)? * unit).filter(|length| length.is_finite())
}

fn font_size(value: &str, parent: f64) -> Option<f64> {
    Some(match value {
        "xx-small" => 9.0,
        "x-small" => 10.0,
        "small" => 13.0,
        "medium" => MEDIUM,
        "large" => 18.0,
        "x-large" => 24.0,
        "xx-large" => 32.0,
        "xxx-large" => 48.0,
        "smaller" => parent / SIZE_STEP,
        "larger" => parent * SIZE_STEP,
        _ => length(value, parent).filter(|size| *size >= 0.0)?,
    })
}

fn weight(value: &str, parent: u16) -> Option<u16> {
    Some(match (value, parent) {
        ("lighter", ..550) => 100,
        ("normal", _) | ("bolder", ..350) | ("lighter", ..750) => 400,
        ("bold" | "lighter", _) | ("bolder", ..550) => 700,
        ("bolder", _) => 900,
        _ => number(value).filter(|weight| (1.0..=1000.0).contains(weight))? as u16,
    })
}

fn caps(value: &str) -> Option<Caps> {
    match value {
        "normal" => Some(Caps::Normal),
        "small-caps" | "petite-caps" => Some(Caps::Small),
        "all-small-caps" | "all-petite-caps" => Some(Caps::AllSmall),
        "unicase" => Some(Caps::Unicase),
        _ => None,
    }
}

fn case(value: &str) -> Option<Case> {
    match value {
        "none" => Some(Case::AsWritten),
        "uppercase" => Some(Case::Upper),
        "lowercase" => Some(Case::Lower),
        "capitalize" => Some(Case::WordCaps),
        _ => None,
    }
}

impl Shadow {
    /// Reads CSS's `text-shadow`, such as `1px 1px 2px red, 0 0 1em`, for text in `style`. The first lies on top.
    pub(crate) fn parse_list(css: &str, style: &TextStyle) -> Option<Vec<Self>> {
        if css.trim() == "none" {
            return Some(Vec::new());
        }
        let shadows = split_outside_brackets(css, ',').map(|shadow| Self::parse(shadow, style));
        shadows.collect::<Option<Vec<_>>>().filter(|shadows| shadows.len() <= MOST_SHADOWS)
    }

    fn parse(css: &str, style: &TextStyle) -> Option<Self> {
        // The default is CSS's `color`, which Plotly never sets.
        let (mut lengths, mut color) = (Vec::new(), Color::BLACK);
        for word in split_outside_brackets(css, ' ') {
            match length(word, style.size) {
                Some(length) => lengths.push(length),
                None => color = word.parse().ok()?,
            }
        }
        match lengths[..] {
            [x, y] => Some(Self { offset: Vec2::new(x, y), blur: 0.0, color }),
            [x, y, blur] if blur >= 0.0 => Some(Self { offset: Vec2::new(x, y), blur, color }),
            _ => None,
        }
    }
}

fn split_outside_brackets(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut inside = false;
    let parts = text.split(move |c| {
        inside = c == '(' || (inside && c != ')');
        c == separator && !inside
    });
    parts.map(str::trim).filter(|part| !part.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn styled(declarations: &str) -> (TextStyle, Vec<Warning>) {
        let mut warnings = Vec::new();
        (apply(declarations, &TextStyle::new(12.0, Color::BLACK), &mut |warning| warnings.push(warning)), warnings)
    }

    #[test]
    fn follows_declarations() {
        let (style, warnings) = styled("COLOR: Red; font-size:150%; font-weight: bolder; font-family: Lato; cursor: x");
        assert_eq!((style.color, style.size, style.weight), (Color::rgb(255, 0, 0), 18.0, 700));
        assert_eq!((&*style.family, warnings.len()), ("Lato", 0));
        assert_eq!(styled("font-size: 9pt").0.size, 12.0);
    }

    #[test]
    fn warns_of_what_it_ignores() {
        let (style, warnings) = styled("font-size: 1e999px; letter-spacing: 2px");
        assert_eq!(style.size, 12.0);
        let kinds: Vec<_> = warnings.iter().map(Warning::kind).collect();
        assert_eq!(kinds, [WarningKind::Invalid, WarningKind::Unsupported]);
    }

    #[test]
    fn reads_shadows_with_the_colour_first_last_or_absent() {
        let shadows = styled("text-shadow: rgb(0, 0, 255) 1px -2px, 0 0 0.5em red, 3px 3px").0.shadows;
        let shadow = |x, y, blur, color| Shadow { offset: Vec2::new(x, y), blur, color: Color::hex(color) };
        assert_eq!(shadows, [shadow(1.0, -2.0, 0.0, 0xff), shadow(0.0, 0.0, 6.0, 0xff0000), shadow(3.0, 3.0, 0.0, 0)]);
    }
}
