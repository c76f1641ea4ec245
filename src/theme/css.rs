//! Writes a theme as CSS. Names and families are escaped, so they can't end a rule or a `<style>` element.

use super::{ColorEntry, ColorOrder, FontEntry, FontOrder, Hsl, Theme};
use crate::base::error::{Error, Result};

/// In quotes, these would name a font instead of a kind of font.
const GENERIC_FAMILIES: [&str; 10] = [
    "serif",
    "sans-serif",
    "monospace",
    "cursive",
    "fantasy",
    "system-ui",
    "ui-serif",
    "ui-sans-serif",
    "ui-monospace",
    "ui-rounded",
];

impl Theme {
    /// A style sheet: the colours as `--color-*` properties of `:root`, and the fonts as `.font-*` classes.
    pub fn to_css(&self) -> Result<String> {
        let colors: String = self.to_css_colors("--color-")?.lines().map(|line| format!("  {line}\n")).collect();
        let fonts = self.to_css_fonts("font-", "px")?;
        Ok(format!(":root {{\n{colors}}}\n{}", if fonts.is_empty() { fonts } else { format!("\n{fonts}\n") }))
    }

    /// One declaration a line, with no rule around them: `--color-primary: hsl(221deg 83% 53%);`.
    pub fn to_css_colors(&self, prefix: &str) -> Result<String> {
        let declaration = |entry: &ColorEntry| format!("{}: {};", identifier(prefix, &entry.name), hsl(entry.color));
        Ok(self.colors(ColorOrder::Name)?.iter().map(declaration).collect::<Vec<_>>().join("\n"))
    }

    /// One class a font. `size_unit`, such as `px`, is written after each size as it stands.
    pub fn to_css_fonts(&self, prefix: &str, size_unit: &str) -> Result<String> {
        if size_unit != "%" && (size_unit.is_empty() || !size_unit.chars().all(|c| c.is_ascii_alphabetic())) {
            return Err(Error::invalid(format!("`{size_unit}` is not a CSS unit")).with_help("try px, pt or rem"));
        }
        let class = |FontEntry { name, font, .. }: &FontEntry| {
            format!(
                ".{} {{\n  font-family: {};\n  font-size: {}{size_unit};\n  font-weight: {};\n  font-style: {};\n}}",
                identifier(prefix, name),
                families(&font.family),
                (font.size * 1e4).round() / 1e4,
                font.weight,
                if font.italic { "italic" } else { "normal" },
            )
        };
        Ok(self.fonts(FontOrder::Name)?.iter().map(class).collect::<Vec<_>>().join("\n\n"))
    }
}

fn hsl(color: Hsl) -> String {
    let percent = |part: f64| (part * 100.0).round();
    let opacity = if color.alpha() < 1.0 { format!(" / {}%", percent(color.alpha())) } else { String::new() };
    let degrees = (color.hue() * 360.0).round() % 360.0;
    format!("hsl({degrees}deg {}% {}%{opacity})", percent(color.saturation()), percent(color.lightness()))
}

fn escape(text: &str, is_plain: impl Fn(usize, char) -> bool) -> String {
    let piece = |(at, c): (usize, char)| if is_plain(at, c) { c.to_string() } else { format!("\\{:x} ", u32::from(c)) };
    text.char_indices().map(piece).collect()
}

fn identifier(prefix: &str, name: &str) -> String {
    let text = format!("{prefix}{name}");
    let start = usize::from(text.starts_with('-'));
    escape(&text, |at, c| (c.is_alphanumeric() || matches!(c, '-' | '_')) && !(at == start && c.is_ascii_digit()))
}

fn families(list: &str) -> String {
    let names = list.split(',').map(|name| name.trim().trim_matches(['"', '\''])).filter(|name| !name.is_empty());
    let quote = |name| format!("\"{}\"", escape(name, |_, c| !c.is_control() && !"\"\\<>&".contains(c)));
    let written = names.map(|name| if GENERIC_FAMILIES.contains(&name) { name.to_owned() } else { quote(name) });
    written.collect::<Vec<_>>().join(", ")
}
