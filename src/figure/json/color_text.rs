//! Colours as plotly.js 4 reads them, which is as CSS does, and as plotly.js 3 did.

use serde_json::Value;

use super::{Attribute, parse_number};
use crate::base::color::Color;

/// A colour in CSS's syntax. The parser takes more than that, such as `hsv()` and hex digits without their `#`.
pub(crate) fn css(text: &str) -> Option<Color> {
    let text = text.trim();
    let Some((name, arguments)) = text.strip_suffix(')').and_then(|call| call.split_once('(')) else {
        return text.parse().ok().filter(|_| !text.bytes().all(|byte| byte.is_ascii_hexdigit()));
    };
    let name = name.to_ascii_lowercase();
    let has_commas = arguments.contains(',');
    let (channels, alpha) = arguments.split_once('/').map_or((arguments, None), |(all, alpha)| (all, Some(alpha)));
    let mut words: Vec<&str> = match has_commas {
        true => arguments.split(',').map(str::trim).collect(),
        false => channels.split_whitespace().collect(),
    };
    let space = if name == "color" && !words.is_empty() { words.remove(0) } else { "" };
    let is_percent = |word: &&str| word.ends_with('%');
    let is_well_formed = match (name.as_str(), has_commas) {
        (_, false) => words.len() == 3,
        _ if !(3..=4).contains(&words.len()) || words.iter().any(|word| word.is_empty() || word.contains(' ')) => false,
        ("rgb" | "rgba", true) => words[..3].iter().all(is_percent) || !words[..3].iter().any(is_percent),
        ("hsl" | "hsla", true) => words[1..3].iter().all(is_percent),
        _ => false,
    };
    if !is_well_formed {
        return None;
    }
    words.extend(alpha.map(str::trim));
    // The parser knows no `none`, and takes a bare number for a fraction where CSS means a percentage.
    let word = |index: usize, unit: &str| match words[index] {
        "none" => format!("0{unit}"),
        word if parse_number(word).is_some() => format!("{word}{unit}"),
        word => word.to_owned(),
    };
    let (model, [first, second, third]) = match (name.as_str(), space) {
        ("rgb" | "rgba" | "lab" | "lch" | "oklab" | "oklch", _) => (name.as_str(), [0, 1, 2].map(|at| word(at, ""))),
        ("hsl" | "hsla" | "hwb", _) => (name.as_str(), [word(0, ""), word(1, "%"), word(2, "%")]),
        ("color", "srgb") => {
            let byte = |at| Some((share_of_one(&word(at, ""))? * 255.0).to_string());
            ("rgb", [byte(0)?, byte(1)?, byte(2)?])
        }
        _ => return None,
    };
    let opacity = if words.len() > 3 { share_of_one(&word(3, ""))? } else { 1.0 };
    let color: Color = format!("{model}({first} {second} {third})").parse().ok()?;
    Some(color.with_alpha(opacity))
}

fn share_of_one(word: &str) -> Option<f64> {
    word.strip_suffix('%').map_or_else(|| parse_number(word), |percent| Some(parse_number(percent)? / 100.0))
}

/// `value` with the colours that plotly.js 3 read differently written as CSS. `None` when it has none.
pub(super) fn respelled(value: &Value) -> Option<Value> {
    match value {
        Value::String(text) if !text.starts_with('#') => {
            let old = before_css(text).filter(|old| Some(*old) != css(text))?;
            // Digits alone are a value on a colour scale.
            parse_number(text).is_none().then(|| old.write())
        }
        Value::Array(items) if items.iter().any(|item| respelled(item).is_some()) => {
            Some(items.iter().map(|item| respelled(item).unwrap_or_else(|| item.clone())).collect())
        }
        _ => None,
    }
}

/// As plotly.js 3 reads it. What that has no reading for is read as CSS.
fn before_css(text: &str) -> Option<Color> {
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
    fn reads_what_plotly_4_draws() {
        for (text, drawn) in [
            ("hsl(120 50 50)", "#40bf40"),
            ("hsl(480,50%,50%)", "#40bf40"),
            ("hsla(120,50%,50%)", "#40bf40"),
            ("hsl(none 60% 40%)", "#a32929"),
            ("hsl(0.5turn 60% 40%)", "#29a3a3"),
            ("rgba(1.0, 1.0, 1.0, 1.0)", "#010101"),
            ("rgb(50%,20%,0%)", "#803300"),
            ("rgb(300,-5,10.6)", "#ff000b"),
            ("rgb(255,0,0,0.5)", "#ff000080"),
            ("rgb(255 0 0 / 50%)", "#ff000080"),
            ("rgba(255,0,0,-1)", "#ff000000"),
            ("RGBA( 255 , 0 , 0 )", "#ff0000"),
            ("color(srgb 1 0 0.5)", "#ff0080"),
            ("oklch(0.7 0.1 120)", "#96a85e"),
            (" Red ", "#ff0000"),
        ] {
            assert_eq!(css(text).map(|color| color.to_string()).as_deref(), Some(drawn), "{text}");
        }
        for text in [
            "hsl(120,50,50)",
            "hsl(120, 50% 50%)",
            "hsv(120,0.5,0.5)",
            "f00",
            "burntsienna",
            "rgb (255,0,0)",
            "rgb(255,0,0",
            "rgb(255, 50%, 0)",
            "rgba(255 0 0 0.5)",
            "rgb(1,2,3,)",
            "hwb(0, 0%, 0%)",
            "color()",
        ] {
            assert_eq!(css(text), None, "{text}");
        }
    }

    #[test]
    fn reads_what_plotly_3_draws() {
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
            assert_eq!(before_css(text).map(|color| color.to_string()).as_deref(), Some(drawn), "{text}");
        }
        assert_eq!(before_css("Light Blue"), None);
    }
}
