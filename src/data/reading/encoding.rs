//! A table's text, in the encoding that its options name or its bytes show.

use super::ReadOptions;
use crate::base::decode::{self, Decoded, encoding_named, unmarked_utf16};
use crate::base::error::{Error, Result};

pub(crate) fn decode<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Decoded<'a>> {
    let declared = options.encoding.as_deref().map(|name| encoding_named(name).ok_or_else(|| unknown(name)));
    let decoded = decode::decode(bytes, declared.transpose()?);
    if decoded.as_ref().is_ok_and(|decoded| is_binary(&decoded.text)) {
        return Err(Error::data("this is not a table in a format that stillplot reads")
            .with_help("it reads CSV, TSV, JSON, JSON Lines, Parquet, Arrow IPC, xlsx, xls and ods, also in gzip"));
    }
    decoded.map_err(|error| match error.line() {
        Some(_) => error.with_help("correct that line, or name the file's encoding in `read.encoding`"),
        None => error,
    })
}

/// The start of a file, cut after its last line end outside quotes.
pub(crate) fn whole_lines(start: &[u8]) -> &[u8] {
    let (mut is_quoted, mut last, mut last_unquoted) = (false, None, None);
    for (index, &byte) in start.iter().enumerate() {
        is_quoted ^= byte == b'"';
        if matches!(byte, b'\n' | b'\r') {
            last = Some(index + 1);
            last_unquoted = if is_quoted { last_unquoted } else { last };
        }
    }
    // After a stray quote, everything seems quoted.
    let end = last_unquoted.filter(|end| *end > start.len() / 2).or(last).unwrap_or(start.len());
    let is_utf16 = start.starts_with(b"\xff\xfe") || start.starts_with(b"\xfe\xff") || unmarked_utf16(start).is_some();
    &start[..if is_utf16 { end.next_multiple_of(2).min(start.len()) } else { end }]
}

fn unknown(name: &str) -> Error {
    Error::invalid(format!("`{name}` is not an encoding"))
        .with_key("read.encoding")
        .with_help("try utf-8, utf-16le, windows-1252, windows-1251, macintosh, shift_jis, gbk, big5 or euc-kr")
}

/// Any bytes are text in some code page, but a picture or a database is then full of control characters.
fn is_binary(text: &str) -> bool {
    let start = &text.as_bytes()[..text.len().min(4096)];
    // Exports pad text with zeros, so those count only where there is little else.
    let controls = start.iter().filter(|byte| matches!(byte, 2..=8 | 14..=25)).count();
    controls * 50 > start.len() || start.iter().filter(|byte| **byte == 0).count() * 10 > start.len() * 9
}
