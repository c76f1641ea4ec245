//! Reads Plotly's rich text as a stream of characters and tags, in one pass. What Plotly does not know as a tag or an
//! entity, `<strong>`, `<br/>` and `&quot;` among them, is text.

use std::fmt::Write;
use std::ops::Range;

use super::formula;

const ENTITIES: [(&str, char); 8] = [
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("nbsp", '\u{a0}'),
    ("mu", 'μ'),
    ("times", '×'),
    ("plusmn", '±'),
    ("deg", '°'),
];

const TAGS: [(&str, Tag); 9] = [
    ("b", Tag::Bold),
    ("i", Tag::Italic),
    ("em", Tag::Emphasis),
    ("sub", Tag::Subscript),
    ("sup", Tag::Superscript),
    ("s", Tag::Strike),
    ("u", Tag::Underline),
    ("span", Tag::Span),
    // A link looks like the text around it, and is never followed.
    ("a", Tag::Span),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    Bold,
    Italic,
    Emphasis,
    Subscript,
    Superscript,
    Strike,
    Underline,
    Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Token<'a> {
    Char(char),
    Break,
    /// Without its dollar signs.
    Tex(&'a str),
    /// With its `style` attribute.
    Open(Tag, &'a str),
    /// Closes the innermost open tag, whatever its name.
    Close,
}

/// Each token, with the bytes of `markup` that it was read from.
pub(super) fn tokens(markup: &str, finds_tex: bool) -> impl Iterator<Item = (Token<'_>, Range<usize>)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = &markup[at..];
        let first = rest.chars().next()?;
        let special = match first {
            '<' => tag(rest),
            '&' => entity(rest),
            '$' if finds_tex => formula::find(markup, at).map(|(source, length)| (Token::Tex(source), length)),
            '\r' if rest.starts_with("\r\n") => Some((Token::Char(' '), 2)),
            '\r' | '\n' => Some((Token::Char(' '), 1)),
            _ => None,
        };
        let (token, length) = special.unwrap_or((Token::Char(first), first.len_utf8()));
        at += length;
        Some((token, at - length..at))
    })
}

fn tag(text: &str) -> Option<(Token<'_>, usize)> {
    let end = 1 + text[1..].find(['<', '>'])?;
    let inside = text[1..=end].strip_suffix('>')?;
    let (closes, inside) = inside.strip_prefix('/').map_or((false, inside), |rest| (true, rest));
    let (name, attributes) = inside.split_once([' ', '\r', '\n']).unwrap_or((inside, ""));
    if name.eq_ignore_ascii_case("br") {
        return Some((Token::Break, end + 1));
    }
    let (_, tag) = TAGS.iter().find(|(known, _)| name.eq_ignore_ascii_case(known))?;
    Some((if closes { Token::Close } else { Token::Open(*tag, style_attribute(attributes).unwrap_or("")) }, end + 1))
}

/// Only a quoted value counts.
fn style_attribute(mut attributes: &str) -> Option<&str> {
    loop {
        let (before, value) = attributes.split_once('=')?;
        attributes = value.trim_start();
        let Some(quote) = attributes.chars().next().filter(|first| matches!(first, '"' | '\'')) else { continue };
        let (value, rest) = attributes[1..].split_once(quote)?;
        if before.split_whitespace().next_back().is_some_and(|name| name.eq_ignore_ascii_case("style")) {
            return Some(value);
        }
        attributes = rest;
    }
}

fn entity(text: &str) -> Option<(Token<'_>, usize)> {
    let end = 1 + text[1..].find(|c: char| !c.is_ascii_alphanumeric() && c != '#')?;
    let name = text[end..].starts_with(';').then(|| &text[1..end])?;
    let decoded = match name.strip_prefix('#') {
        Some(number) => {
            let code = number.strip_prefix('x').map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16));
            let code = code.ok().filter(|code| *code <= u32::from(char::MAX))?;
            char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        None => ENTITIES.iter().find(|(known, _)| *known == name)?.1,
    };
    Some((Token::Char(decoded), end + 1))
}

/// Rich text that shows `plain` exactly as typed, also inside a text template. [`plain`] undoes it.
pub(crate) fn escape(plain: &str) -> String {
    // Plotly hands whatever lies between two dollar signs to MathJax.
    let looks_like_tex = plain.matches('$').nth(1).is_some();
    let mut markup = String::with_capacity(plain.len());
    for (at, c) in plain.char_indices() {
        let opens_template = c == '%' && plain[at + 1..].starts_with('{');
        match c {
            '&' => markup.push_str("&amp;"),
            '<' => markup.push_str("&lt;"),
            '>' => markup.push_str("&gt;"),
            '\n' => markup.push_str("<br>"),
            _ if c.is_control() || opens_template || (c == '$' && looks_like_tex) => {
                let _ = write!(markup, "&#{};", u32::from(c));
            }
            _ => markup.push(c),
        }
    }
    markup
}

/// The text of `markup` without its tags, with a line feed for each `<br>`.
pub(crate) fn plain(markup: &str) -> String {
    let shown = |(token, _)| match token {
        Token::Char(c) => Some(c),
        Token::Break => Some('\n'),
        Token::Tex(_) | Token::Open(..) | Token::Close => None,
    };
    tokens(markup, false).filter_map(shown).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn reads_tags_and_entities_as_plotly_js_does() {
        for (markup, shown) in [
            ("a<BR />b<br/>c<br x>d", "a\nb<br/>c\nd"),
            ("<em>a</em><strong>b</strong><s>c</s>", "a<strong>b</strong>c"),
            ("<foo>a</foo> 1<2 3>2 <x &amp; y>", "<foo>a</foo> 1<2 3>2 <x & y>"),
            ("<B>a</B><b >c</b ><b/>d< b>e</i>", "ac<b/>d< b>e"),
            ("&lt;&mu;&deg;&quot;&#65;&#x42;&#X43;&#x110000;&amp", "<μ°&quot;AB&#X43;&#x110000;&amp"),
            ("a\r\nb\nc  d", "a b c  d"),
        ] {
            assert_eq!(plain(markup), shown);
        }
    }

    #[test]
    fn finds_the_style_among_other_attributes() {
        assert_eq!(style_attribute(r#"href="a?style='x'" target=_blank STYLE = 'color:red'"#), Some("color:red"));
        assert_eq!(style_attribute("style=color:red"), None);
    }

    #[test]
    fn escapes_templates_and_tex_but_not_a_lone_sign() {
        assert_eq!(escape("%{x} $a$"), "&#37;{x} &#36;a&#36;");
        assert_eq!(escape("5% of $10"), "5% of $10");
    }

    proptest! {
        #[test]
        fn any_text_survives_escaping(text in "(<b>|<br>|&amp;|&#10;|%\\{|[$ \r\n\t\u{0}<>&]|\\PC){0,20}") {
            let markup = escape(&text);
            let has_tex = tokens(&markup, true).any(|(token, _)| matches!(token, Token::Tex(_)));
            prop_assert!(!has_tex && !markup.contains("%{"), "{}", markup);
            prop_assert_eq!(plain(&markup), text);
        }
    }
}
