//! Bytes to text: byte-order marks, UTF-16 without one, and legacy code pages.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::ReadOptions;
use crate::base::error::{Error, Result};

/// How much is looked at to tell text from binary data, or one code page from another.
const PROBED_BYTES: usize = 1 << 16;

pub(crate) struct Decoded<'a> {
    /// Without a byte-order mark.
    pub text: Cow<'a, str>,
    /// The name of the code page, if nothing but its letters told it.
    pub guess: Option<&'static str>,
}

pub(crate) fn decode<'a>(bytes: &'a [u8], options: &ReadOptions) -> Result<Decoded<'a>> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::data("the table is in UTF-32").with_help("save it as UTF-8"));
    }
    let named = options.encoding.as_deref().map(by_name).transpose()?;
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let known = marked.or(named).or_else(|| unmarked_utf16(bytes));
    if known.is_none() && is_binary(bytes) {
        return Err(Error::data("this is not a table in a format that stillplot reads")
            .with_help("it reads CSV, TSV, JSON, JSON Lines, Parquet, Arrow IPC, xlsx, xls and ods, also in gzip"));
    }
    let encoding = known.unwrap_or(UTF_8);
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        return Ok(Decoded { text, guess: None });
    }
    if known.is_some() || is_mostly_utf8(bytes) {
        return Err(malformed(bytes, encoding));
    }
    let encoding = guess(bytes);
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    Ok(Decoded { text: text.ok_or_else(|| malformed(bytes, encoding))?, guess: Some(encoding.name()) })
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

fn by_name(name: &str) -> Result<&'static Encoding> {
    let label = match name.to_ascii_lowercase().as_str() {
        "cp932" => "shift_jis".to_owned(),
        "cp936" => "gbk".to_owned(),
        "cp949" => "euc-kr".to_owned(),
        "cp950" => "big5".to_owned(),
        "latin-1" => "latin1".to_owned(),
        "utf16" => "utf-16".to_owned(),
        "utf-8-sig" => "utf-8".to_owned(),
        label => label.to_owned(),
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::invalid(format!("`{name}` is not an encoding"))
            .with_key("read.encoding")
            .with_help("try utf-8, utf-16le, windows-1252, windows-1251, macintosh, shift_jis, gbk, big5 or euc-kr")
    })
}

/// Digits and delimiters in UTF-16 leave every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(1024)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    let is_high_half = |high: usize, low: usize| high * 8 > start.len() && low * 16 < high;
    let (even, odd) = (zeros(0), zeros(1));
    is_high_half(odd, even).then_some(UTF_16LE).or(is_high_half(even, odd).then_some(UTF_16BE))
}

fn is_binary(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(4096)];
    // Exports pad text with zeros, so those count only where there is little else.
    let controls = start.iter().filter(|byte| matches!(byte, 2..=8 | 14..=25)).count();
    controls * 50 > start.len() || start.iter().filter(|byte| **byte == 0).count() * 10 > start.len() * 9
}

/// Whether this is UTF-8 with a few stray bytes, which reading it as a code page would garble throughout.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|byte| *byte >= 0xc0).count();
        invalid += chunk.invalid().len();
    }
    valid >= 2 * invalid
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut fed = 0;
    for line in bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii()) {
        detector.feed(&line[..line.len().min(PROBED_BYTES)], false);
        fed += line.len();
        if fed > PROBED_BYTES {
            break;
        }
    }
    detector.guess(None, Utf8Detection::Deny)
}

fn malformed(bytes: &[u8], encoding: &'static Encoding) -> Error {
    let text = encoding.decode_without_bom_handling(bytes).0;
    let line = text.split('\u{fffd}').next().unwrap_or_default().matches('\n').count() + 1;
    Error::data(format!("line {line} of the table has bytes that are not {}", encoding.name()))
        .at_line(line)
        .with_help("correct that line, or name the file's encoding in `read.encoding`")
}
