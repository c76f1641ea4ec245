//! The syntax of a gettext `.po` file, as `msgfmt` reads it.

use std::iter::Peekable;
use std::str::Chars;

use encoding_rs::Encoding;

use crate::base::decode::{decode, encode};
use crate::base::error::{Error, Result};

/// A message with its translation, or with the first of its plural forms.
pub(super) struct Entry {
    pub id: Text,
    pub translation: Text,
    pub has_context: bool,
    pub is_fuzzy: bool,
    /// Of its `msgstr`.
    pub line: usize,
}

/// What stands between quotes. An escape such as `\303` is a byte in the catalog's charset, and not a character.
#[derive(Default)]
pub(super) struct Text(Vec<Unit>);

enum Unit {
    Char(char),
    Byte(u8),
}

/// Reads entries only as they are asked for, since the first says how to decode the rest.
pub(super) struct Reader<'a> {
    rest: Peekable<Chars<'a>>,
    line: usize,
    is_fuzzy: bool,
}

impl Text {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `None` if its escapes are no text in `encoding`. As in C, it ends at a NUL.
    pub(super) fn decode(&self, encoding: &'static Encoding) -> Option<String> {
        let units = self.0.iter().take_while(|unit| !matches!(unit, Unit::Char('\0')));
        let characters = units.clone().map(|unit| if let Unit::Char(c) = unit { Some(*c) } else { None });
        if let Some(text) = characters.collect() {
            return Some(text);
        }
        let mut bytes = Vec::new();
        for unit in units {
            match unit {
                Unit::Byte(byte) => bytes.push(*byte),
                Unit::Char(c) => bytes.extend_from_slice(&encode(c.encode_utf8(&mut [0; 4]), encoding)),
            }
        }
        Some(decode(&bytes, Some(encoding)).ok()?.text.into_owned())
    }
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text.chars().peekable(), line: 1, is_fuzzy: false }
    }

    pub(super) fn entry(&mut self) -> Result<Option<Entry>> {
        let (mut id, mut has_context, mut is_fuzzy) = (None, false, false);
        loop {
            self.skip_blanks();
            if self.rest.peek().is_none() {
                return Ok(None);
            }
            let (line, was_flagged) = (self.line, std::mem::take(&mut self.is_fuzzy));
            let keyword = self.keyword();
            let text = self.strings(line)?;
            match keyword.as_str() {
                "msgctxt" => (id, has_context, is_fuzzy) = (None, true, was_flagged),
                "msgid" => {
                    // Its context and flags end with a message, even one that lacks its `msgstr`.
                    has_context &= id.is_none();
                    is_fuzzy = was_flagged || (is_fuzzy && has_context);
                    id = Some(text);
                }
                "msgstr" | "msgstr[0]" => {
                    let id = id.ok_or_else(|| Error::invalid("this msgstr has no msgid").at_line(line))?;
                    return Ok(Some(Entry { id, translation: text, has_context, is_fuzzy, line }));
                }
                "msgid_plural" | "domain" => {}
                keyword if keyword.starts_with("msgstr[") => {}
                _ => return Err(malformed(line)),
            }
        }
    }

    /// Passes spaces and comments, and notes the flag `fuzzy`.
    fn skip_blanks(&mut self) {
        while let Some(c) = self.rest.next_if(|c| c.is_whitespace() || *c == '#') {
            self.line += usize::from(c == '\n');
            if c == '#' {
                let comment: String = std::iter::from_fn(|| self.rest.next_if(|c| !matches!(c, '\n' | '\r'))).collect();
                if let Some(flags) = comment.strip_prefix([',', '!']) {
                    self.is_fuzzy |= flags.split([',', ' ', '\t']).any(|flag| flag == "fuzzy");
                } else if comment.starts_with('~') {
                    // The flags of an obsolete entry end with it.
                    self.is_fuzzy = false;
                }
            }
        }
    }

    fn keyword(&mut self) -> String {
        let written = std::iter::from_fn(|| self.rest.next_if(|c| !matches!(c, '"' | '\n' | '#')));
        written.filter(|c| !c.is_whitespace()).collect()
    }

    /// Strings that follow each other are one text.
    fn strings(&mut self, line: usize) -> Result<Text> {
        let mut text = None;
        loop {
            self.skip_blanks();
            if self.rest.next_if_eq(&'"').is_none() {
                return text.ok_or_else(|| malformed(line));
            }
            self.string(text.get_or_insert_default()).ok_or_else(|| malformed(self.line))?;
        }
    }

    /// `None` if the line ends before the closing quote.
    fn string(&mut self, Text(units): &mut Text) -> Option<()> {
        loop {
            match self.rest.next()? {
                '"' => return Some(()),
                '\n' => return None,
                '\\' if matches!(self.rest.peek()?, '\r' | '\n') => {
                    self.rest.next_if_eq(&'\r');
                    self.rest.next_if_eq(&'\n');
                    self.line += 1;
                }
                '\\' => units.push(self.escape()?),
                c => units.push(Unit::Char(c)),
            }
        }
    }

    fn escape(&mut self) -> Option<Unit> {
        if self.rest.peek()?.is_digit(8) {
            return Some(self.number(8, 3));
        }
        Some(Unit::Char(match self.rest.next()? {
            'x' if self.rest.peek()?.is_ascii_hexdigit() => return Some(self.number(16, usize::MAX)),
            'a' => '\x07',
            'b' => '\x08',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'v' => '\x0b',
            literal => literal,
        }))
    }

    fn number(&mut self, radix: u8, most_digits: usize) -> Unit {
        let digits = std::iter::from_fn(|| self.rest.next_if(|c| c.is_digit(radix.into()))?.to_digit(radix.into()));
        let byte = digits.take(most_digits).fold(0u8, |byte, digit| byte.wrapping_mul(radix).wrapping_add(digit as u8));
        if byte.is_ascii() { Unit::Char(byte.into()) } else { Unit::Byte(byte) }
    }
}

fn malformed(line: usize) -> Error {
    let help = "a line is a comment, or msgid or msgstr and a text in double quotes";
    Error::invalid("this is not a line of a gettext catalog").at_line(line).with_help(help)
}
