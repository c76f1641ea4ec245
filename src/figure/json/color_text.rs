//! Colours as plotly.js 3 reads them, which is not quite as CSS does.

use super::parse_number;
use crate::base::color::Color;

/// What plotly.js has no reading for is read as CSS.
pub(crate) fn parse(text: &str) -> Option<Color> {
    let text = text.trim();
    if text.eq_ignore_ascii_case("burntsienna") {
        return Some(Color::hex(0xea7e5d));
    }
    function(text).or_else(|| text.parse().ok())
}

/// `rgb`, `hsl` or `hsv` with three numbers. A fourth is the opacity only when the name ends in `a`.
fn function(text: &str) -> Option<Color> {
    let mut words = text.split(|c: char| c.is_whitespace() || "(,);".contains(c)).filter(|word| !word.is_empty());
    let name = words.next()?;
    let numbers = [words.next()?, words.next()?, words.next()?];
    let lower = name.to_ascii_lowercase();
    let (model, alpha) = match lower.strip_suffix('a') {
        Some(model) => (model, parse_number(words.next()?.trim_end_matches('%'))?),
        None => (lower.as_str(), 1.0),
    };
    let [first, second, third] = numbers;
    let round_the_wheel = |make: fn(f32, f32, f32, f32) -> csscolorparser::Color| {
        let color = make((share(first, 360.0)? * 360.0) as f32, strength(second)? as f32, strength(third)? as f32, 1.0);
        let [red, green, blue, _] = color.to_rgba8();
        Some([red, green, blue].map(|channel| f64::from(channel) / 255.0))
    };
    let is_fraction = |word: &&str| parse_number(word).is_some_and(|number| (0.0..1.0).contains(&number));
    let shares = match model {
        // With every channel below 1, they are fractions of full strength.
        "rgb" if name == lower && numbers.iter().all(is_fraction) => {
            [parse_number(first)?, parse_number(second)?, parse_number(third)?]
        }
        "rgb" => [share(first, 255.0)?, share(second, 255.0)?, share(third, 255.0)?],
        "hsl" => round_the_wheel(csscolorparser::Color::from_hsla)?,
        "hsv" => round_the_wheel(csscolorparser::Color::from_hsva)?,
        _ => return None,
    };
    let [red, green, blue] = shares.map(|share| (share * 255.0).round() as u8);
    Some(Color::rgb(red, green, blue).with_alpha(if alpha < 0.0 { 1.0 } else { alpha }))
}

/// A number out of `whole`, or a percentage, from 0 to 1. `1.0`, with its point, is the whole.
fn share(word: &str, whole: f64) -> Option<f64> {
    let share = match word.strip_suffix('%') {
        Some(percent) => parse_number(percent)? / 100.0,
        None if word.contains('.') && parse_number(word)? == 1.0 => 1.0,
        None => parse_number(word)? / whole,
    };
    Some(share.clamp(0.0, 1.0))
}

/// A saturation, a lightness or a value: a fraction up to 1, and a percentage beyond.
fn strength(word: &str) -> Option<f64> {
    match parse_number(word) {
        Some(fraction) if fraction <= 1.0 => Some(fraction.max(0.0)),
        _ => share(word, 100.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_plotly_draws() {
        for (text, drawn) in [
            ("hsl(120,0.5,0.5)", "#40bf40"),
            ("hsl(0,0%,90%)", "#e6e6e6"),
            ("hsl(120,50,50)", "#40bf40"),
            ("hsl 120 50% 50%", "#40bf40"),
            ("hsl(120,1%,1%)", "#030303"),
            ("hsl(120,100,1)", "#ffffff"),
            ("hsl(480,50%,50%)", "#bf4040"),
            ("hsla(120,0.5,50%,0.5)", "#40bf4080"),
            ("hsv(120,0.5,0.5)", "#408040"),
            ("hsva(120,50,80,0.5)", "#66cc6680"),
            ("rgb(1,0,0)", "#010000"),
            ("rgb(0.9,0.5,0)", "#e68000"),
            ("rgba(1.0, 1.0, 1.0, 1.0)", "#ffffff"),
            ("rgb(50%,20%,0%)", "#803300"),
            ("rgb(300,-5,10.6)", "#ff000b"),
            ("rgb(12.7,100.5,200.2)", "#0d65c8"),
            ("rgb(255,0,0,0.5)", "#ff0000"),
            ("rgba(255,0,0,50)", "#ff0000"),
            ("rgba(255,0,0,-1)", "#ff0000"),
            ("rgba(10,20,30,0.5);", "#0a141e80"),
            ("f00", "#ff0000"),
        ] {
            assert_eq!(parse(text).map(|color| color.to_string()).as_deref(), Some(drawn), "{text}");
        }
        assert_eq!(parse("Light Blue"), None);
    }
}
