//! `{field}` in a report's texts. A value is put in after the text is parsed, so that it stays text.

use std::collections::HashMap;

use crate::base::error::Result;
use crate::jobs::report::rich_text::{RichText, checked_link};

/// A stretch of a text.
#[derive(Debug, PartialEq)]
pub(super) enum Piece<'a> {
    Text(&'a str),
    /// What stands between two braces.
    Name(&'a str),
}

/// Two braces stand for one.
pub(super) fn pieces(mut text: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while let Some(start) = text.find(['{', '}']) {
        let (brace, rest) = text[start..].split_at(1);
        pieces.push(Piece::Text(&text[..start]));
        let name =
            rest.split_once('}').filter(|(name, _)| brace == "{" && !name.is_empty() && !name.contains(['{', '\n']));
        let (piece, after) = match (rest.strip_prefix(brace), name) {
            (Some(after), _) => (Piece::Text(brace), after),
            (_, Some((name, after))) => (Piece::Name(name), after),
            _ => (Piece::Text(brace), rest),
        };
        pieces.push(piece);
        text = after;
    }
    pieces.push(Piece::Text(text));
    pieces.retain(|piece| *piece != Piece::Text(""));
    pieces
}

/// What each placeholder stands for in one report. One whose field has no value there is blank.
#[derive(Debug, Clone, Default)]
pub(super) struct Values(pub HashMap<String, String>);

impl Values {
    pub(super) fn fill(&self, text: &str) -> String {
        self.fill_with(text, str::to_owned)
    }

    fn fill_with(&self, text: &str, written: impl Fn(&str) -> String) -> String {
        let piece = |piece| match piece {
            Piece::Text(text) => text.to_owned(),
            Piece::Name(name) => self.0.get(name).map_or_else(|| format!("{{{name}}}"), |value| written(value)),
        };
        pieces(text).into_iter().map(piece).collect()
    }

    pub(super) fn fill_rich(&self, text: &RichText) -> Result<RichText> {
        let mut text = text.clone();
        text.try_for_each(&mut |span| {
            span.text = self.fill(&span.text);
            let address = span.link.take().map(|address| self.fill_link(&address)).filter(|it| !it.is_empty());
            span.link = address.map(|address| checked_link(&address)).transpose()?;
            Ok(())
        })?;
        Ok(text)
    }

    /// A value is a whole address, or else one word of it.
    fn fill_link(&self, address: &str) -> String {
        const KEPT: &percent_encoding::AsciiSet =
            &percent_encoding::NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');
        match pieces(address)[..] {
            [Piece::Name(_)] => self.fill(address),
            [Piece::Text("mailto:"), ..] => self.fill_with(address, |value| {
                percent_encoding::utf8_percent_encode(value, KEPT).to_string().replace("%40", "@")
            }),
            _ => self.fill_with(address, |value| percent_encoding::utf8_percent_encode(value, KEPT).to_string()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::jobs::report::rich_text::{Node, Span};

    fn values(value: &str) -> Values {
        Values([("name".to_owned(), value.to_owned())].into())
    }

    #[test]
    fn a_value_is_put_in_once_and_two_braces_stand_for_one() {
        assert_eq!(values("{name}").fill("{{a}} {name}, {1, 2} {} {name"), "{a} {name}, {1, 2} {} {name");
        assert_eq!(values("Ada").fill("{{{name}}}"), "{Ada}");
    }

    #[test]
    fn a_value_is_no_markdown_and_only_a_word_of_a_link() {
        let text = RichText::from_markdown("[{name}](https://example.com/?to={name})").unwrap();
        let link = Some("https://example.com/?to=%2Aa%2A%20%26b%3D%5Bc%5D".to_owned());
        let expected = Span { text: "*a* &b=[c]".to_owned(), link, ..Span::default() };
        assert_eq!(values("*a* &b=[c]").fill_rich(&text).unwrap().0, [Node::Paragraph(vec![expected])]);
        let whole = RichText::from_markdown("[Pay]({name})").unwrap();
        assert!(values("https://example.com/pay?id=1").fill_rich(&whole).is_ok());
        assert!(values("javascript:alert(1)").fill_rich(&whole).is_err());
    }
}
