//! Names the characters that word processors, chats and web pages put in place of plain ones. No error makes sense
//! without that, since the text looks right.

use super::{Syntax, json, line_at};
use crate::base::error::Error;

/// Finding the cause takes a parse for each suspect, so it is tried only so often, and in a text of this size.
const MOST_TRIALS: usize = 12;
const MOST_TRIED_BYTES: usize = 1 << 18;

/// A character's name, and the plain text that it stands for.
fn lookalike(sign: char) -> Option<(&'static str, &'static str)> {
    Some(match sign {
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", " "),
        '\u{1680}' | '\u{2000}'..='\u{200a}' | '\u{205f}' => ("a typographic space", " "),
        '\u{3000}' => ("a full-width space", " "),
        '\u{200b}' => ("a zero-width space", ""),
        '\u{200c}' | '\u{200d}' | '\u{2060}' => ("a zero-width character", ""),
        '\u{feff}' => ("a zero-width byte-order mark", ""),
        '\u{ad}' => ("a soft hyphen", ""),
        '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
            ("an invisible direction mark", "")
        }
        '“' | '”' | '„' | '‟' => ("a curly (smart) quote", "\""),
        '‘' | '’' | '‚' | '‛' => ("a curly (smart) quote", "'"),
        '«' | '»' | '″' | '＂' => ("a typographic quote", "\""),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", "-"),
        '：' => ("a full-width colon", ":"),
        '，' => ("a full-width comma", ","),
        '＝' => ("a full-width equals sign", "="),
        _ => return None,
    })
}

fn is_unseen(sign: char) -> bool {
    lookalike(sign).is_some_and(|(_, plain)| plain.trim().is_empty())
}

/// "a no-break space (U+00A0)", and what to do about it.
fn described(sign: char, syntax: Syntax) -> (String, String) {
    let (name, plain) = lookalike(sign).unwrap_or_default();
    let remedy = match plain {
        "" => "delete it".to_owned(),
        " " => "type a plain space in its place".to_owned(),
        "'" if syntax == Syntax::Json => "type a plain \" in its place".to_owned(),
        plain => format!("type a plain {plain} in its place"),
    };
    (format!("{name} (U+{:04X})", u32::from(sign)), remedy)
}

/// Puts the cause in place of a parser's error at the byte `offset`, if that is a lookalike.
pub(super) fn in_syntax_error(error: Error, text: &str, syntax: Syntax, offset: Option<usize>) -> Error {
    let Some(offset) = offset.map(|offset| text.floor_char_boundary(offset)) else { return error };
    let is_here = text[offset..].starts_with(|sign| lookalike(sign).is_some());
    let Some(at) = is_here.then_some(offset).or_else(|| by_trial(text, syntax, offset)) else { return error };
    let (name, remedy) = described(text[at..].chars().next().unwrap_or_default(), syntax);
    let column = text[..at].chars().rev().take_while(|sign| *sign != '\n').count() + 1;
    let syntax = format!("{syntax:?}").to_uppercase();
    Error::invalid(format!("this is not valid {syntax}: there is {name} in column {column}"))
        .at_line(line_at(text, at))
        .with_help(remedy)
}

/// A parser may stop well after the cause, or before it. The cause is the last lookalike from which on the line must
/// be made plain for the parser to get further; those in a string are text like any other.
fn by_trial(text: &str, syntax: Syntax, offset: usize) -> Option<usize> {
    if text.len() > MOST_TRIED_BYTES {
        return None;
    }
    let line_end = |at: usize| text[at..].find('\n').map_or(text.len(), |length| at + length);
    let suspects = text[..line_end(offset)].char_indices().rev().filter(|(_, sign)| lookalike(*sign).is_some());
    for (at, _) in suspects.take(MOST_TRIALS) {
        let mut mended = text[..at].to_owned();
        for sign in text[at..line_end(at)].chars() {
            match lookalike(sign) {
                Some((_, plain)) => mended.push_str(plain),
                None => mended.push(sign),
            }
        }
        mended.push_str(&text[line_end(at)..]);
        if failing_line(&mended, syntax).is_none_or(|line| line > line_at(text, offset)) {
            return Some(at);
        }
    }
    None
}

fn failing_line(text: &str, syntax: Syntax) -> Option<usize> {
    use serde::de::IgnoredAny;
    Some(match syntax {
        Syntax::Json => {
            let text = json::strict(text, json::Holds::Document);
            serde_json::Deserializer::from_str(&text).into_iter::<IgnoredAny>().find_map(Result::err)?.line()
        }
        Syntax::Toml => text.parse::<toml::Table>().err()?.span().map_or(0, |span| line_at(text, span.start)),
        Syntax::Yaml => serde_norway::from_str::<IgnoredAny>(text).err()?.location().map_or(0, |place| place.line()),
    })
}

/// Adds to the help of an error about a key or a value. YAML takes nearly any lookalike for a part of one.
pub(super) fn in_value_error(error: Error, text: &str, syntax: Syntax) -> Error {
    let said = format!("`{}` {}", error.key().unwrap_or_default(), error.message());
    let is_quote = |sign: char| lookalike(sign).is_some_and(|(_, plain)| matches!(plain, "\"" | "'"));
    let is_said = |sign: char| match sign {
        _ if is_unseen(sign) => said.contains(sign) || said.contains(&sign.escape_debug().to_string()),
        _ => is_quote(sign) && ['`', '"'].iter().any(|opening| said.contains(&format!("{opening}{sign}"))),
    };
    let mut found = None;
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.is_ascii()) {
        let in_layout = (syntax == Syntax::Yaml).then(|| in_yaml_layout(line)).flatten();
        if let Some(sign) = in_layout.or_else(|| line.chars().find(|sign| is_said(*sign)))
            && (found.is_none() || error.line() == Some(number))
        {
            found = Some((sign, number));
        }
    }
    let Some((sign, number)) = found else { return error };
    let (name, remedy) = described(sign, syntax);
    let hint = format!("line {number} has {name}; {remedy}");
    match error.help().map(String::from) {
        Some(help) if help.contains(&hint) => error,
        Some(help) => error.with_help(format!("{hint}. Or else: {help}")),
        None => error.with_help(hint),
    }
}

/// An unseen character in a line's indent, in a one-word key, or right after its colon.
fn in_yaml_layout(line: &str) -> Option<char> {
    let rest =
        line.trim_start_matches([' ', '-']).trim_start_matches(|sign: char| sign.is_alphanumeric() || sign == '_');
    rest.strip_prefix(':').unwrap_or(rest).chars().next().filter(|sign| is_unseen(*sign))
}

#[cfg(test)]
mod tests {
    use crate::data::query::{Field, FieldType, Fields};
    use crate::jobs::input::Input;

    fn said(text: &str) -> String {
        let fields = Fields::new([Field::new("k", FieldType::Text)]);
        match Input::from_bytes(text.as_bytes()) {
            Ok(Input::Spec(spec)) => spec.chart(&fields).err().map(|error| error.to_string()).unwrap_or_default(),
            Ok(_) => String::new(),
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn a_lookalike_that_breaks_a_document_is_named() {
        for (text, cause, line) in [
            ("strategy =\u{a0}\"bar\"", "no-break space (U+00A0)", 1),
            ("strategy = 'bar'\ntitle\u{a0}= 'a'", "no-break space", 2),
            ("strategy = 'bar'\nwidth = 800\u{200b}", "zero-width space", 2),
            ("title = 'l’été'\nstrategy = “bar”", "U+201C", 2),
            ("strategy = \"bar”\ntitle = 'a'", "U+201D", 1),
            ("strategy = 'bar'\nwidth = −5", "dash", 2),
            ("strategy = \"bar\u{200b}\"", "zero-width space", 1),
            ("{\"title\": \"a\u{a0}b\",\n\u{a0}\"strategy\": \"bar\"}", "no-break space", 2),
            ("{“strategy”: “bar”}", "curly", 1),
            ("{\"strategy\": \"bar”,\n\"title\": \"a\"}", "U+201D", 1),
            ("strategy:\u{a0}bar\ntitle: a", "no-break space", 1),
            ("strategy: bar\naggregation:\n\u{a0}\u{a0}function: count", "no-break space", 3),
            ("strategy: “bar”", "curly", 1),
            ("title: a\nstrategy\u{200b}: bar", "zero-width space", 2),
        ] {
            let said = said(text);
            assert!(said.contains(cause) && said.contains(&format!("line {line}")), "{text}: {said}");
        }
    }

    #[test]
    fn one_in_a_text_is_not_blamed() {
        for text in
            ["title = '“a”\u{a0}!' oops", "{\"title\": \"“a”\u{a0}!\" oops}", "strategy: oops\ntitle: “a”\u{a0}!"]
        {
            let said = said(text);
            assert!(!said.is_empty() && !said.contains("U+"), "{text}: {said}");
        }
    }
}
