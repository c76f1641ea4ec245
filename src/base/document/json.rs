//! JSON as programs and people write it, for every reader: with a byte-order mark, Python's `NaN` and `Infinity`,
//! comments, code fences, and commas that nothing follows.
//!
//! `NaN` is no value, and an infinity is never drawn. In rows it is kept, so that the query can say that it is left out.

use std::borrow::Cow;

use serde_json::Value;

use super::convert::syntax_error;
use super::{Syntax, lookalikes};
use crate::base::error::{Error, Result};

/// What the text holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Holds {
    /// A figure, a spec or a theme. An infinity is null there, as Plotly's own encoder writes it.
    Document,
    /// A table or a query's results. An infinity is the text `inf`, as it is in CSV.
    Rows,
}

pub(crate) fn parse(text: &str, holds: Holds) -> Result<Value> {
    // Nearly all JSON is strict, and is spared the pass that mends it.
    serde_json::from_str(text).or_else(|_| {
        let text = strict(text, holds);
        serde_json::from_str(&text).map_err(|cause| error(&text, &cause))
    })
}

/// Words what serde_json found wrong with a [`strict`] text.
pub(crate) fn error(text: &str, cause: &serde_json::Error) -> Error {
    let start: usize = text.split_inclusive('\n').take(cause.line().saturating_sub(1)).map(str::len).sum();
    let offset = start + cause.column().saturating_sub(1);
    let error = syntax_error("JSON", &cause.to_string(), Some(cause.line()));
    lookalikes::in_syntax_error(error, text, Syntax::Json, Some(offset))
}

/// The text as strict JSON, for a reader that takes a value at a time. Every line stays where it is.
pub(crate) fn strict(text: &str, holds: Holds) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    let (above, below) = if holds == Holds::Rows { ("\"inf\"", "\"-inf\"") } else { ("null", "null") };
    let (mut repaired, mut copied, mut at, mut is_quoted) = (String::new(), 0, 0, false);
    // Between JSON Lines, no comma belongs.
    let mut depth = 0_isize;
    while let Some(&byte) = text.as_bytes().get(at) {
        let rest = &text.as_bytes()[at..];
        let mut replace = |length: usize, new: &str| {
            repaired.extend([&text[copied..at], new]);
            copied = at + length;
            length
        };
        at += match byte {
            b'\\' if is_quoted => 2,
            _ if is_quoted || byte == b'"' => {
                is_quoted ^= byte == b'"';
                1
            }
            b'[' | b'{' | b']' | b'}' => {
                depth += if matches!(byte, b'[' | b'{') { 1 } else { -1 };
                1
            }
            b'N' if rest.starts_with(b"NaN") => replace("NaN".len(), "null"),
            b'I' if rest.starts_with(b"Infinity") => replace("Infinity".len(), above),
            b'-' if rest.starts_with(b"-Infinity") => replace("-Infinity".len(), below),
            b'/' | b'`' if is_comment(rest) => replace(line_length(rest), ""),
            // Files that were joined end to end each bring their mark.
            0xef if depth == 0 && rest.starts_with("\u{feff}".as_bytes()) => replace(3, " "),
            b',' if depth == 0 || is_closed(&rest[1..]) => replace(1, " "),
            _ => 1,
        };
    }
    if copied == 0 { text.into() } else { (repaired + &text[copied..]).into() }
}

fn is_comment(rest: &[u8]) -> bool {
    rest.starts_with(b"//") || rest.starts_with(b"```")
}

fn line_length(rest: &[u8]) -> usize {
    rest.iter().take_while(|byte| !matches!(byte, b'\r' | b'\n')).count()
}

/// Whether a list or an object ends here, after any spaces and comments.
fn is_closed(rest: &[u8]) -> bool {
    let mut rest = rest.trim_ascii_start();
    while is_comment(rest) {
        rest = rest[line_length(rest)..].trim_ascii_start();
    }
    matches!(rest, [b']' | b'}', ..])
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::data::query::Rows;
    use crate::figure::FigureView;

    #[test]
    fn mends_only_what_is_outside_strings() {
        let text = "\u{feff}```json\n{\"NaN, ] //\": [NaN, -Infinity, // none\n],}\n```";
        assert_eq!(parse(text, Holds::Document).unwrap(), json!({"NaN, ] //": [null, null]}));
        assert_eq!(parse(text, Holds::Rows).unwrap(), json!({"NaN, ] //": [null, "-inf"]}));
        for broken in ["1,2", "[1,,2]", "[1 2]", "{\"a\": Na}"] {
            assert!(parse(broken, Holds::Document).is_err(), "{broken}");
        }
    }

    #[test]
    fn figures_and_rows_take_what_python_writes() {
        let view = FigureView::from_plotly_json("\u{feff}{\"data\": [{\"y\": [1, NaN, Infinity]}]}").unwrap();
        assert!(view.figure.to_plotly_json().contains("[1,null,null]"));
        let rows = Rows::from_json("\u{feff}[{\"v\": 1}, {\"v\": NaN}]").unwrap();
        assert_eq!(rows.numbers("v").unwrap(), [Some(1.0), None]);
    }
}
