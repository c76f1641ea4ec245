//! Bytes to text, for every reader.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::base::error::{Error, Result};

/// How much text the detector is given to tell one code page from another.
const PROBED_BYTES: usize = 1 << 16;
/// The npm package reads only documents, which are Unicode. Any decoder of encoding_rs brings the tables of them all.
const IS_UNICODE_ONLY: bool = cfg!(all(feature = "npm", target_arch = "wasm32"));

pub(crate) struct Decoded<'a> {
    /// Without a byte-order mark.
    pub text: Cow<'a, str>,
    /// The name of the code page, if nothing but its letters told it. The reader must say so.
    pub guess: Option<&'static str>,
}

/// Reads `bytes` by their byte-order mark, or else as `declared`, as UTF-16, as UTF-8, or in the likeliest code page.
/// Bytes that don't fit the encoding are an error at their line.
pub(crate) fn decode<'a>(bytes: &'a [u8], declared: Option<&'static Encoding>) -> Result<Decoded<'a>> {
    // encoding_rs would take the first of these marks for UTF-16's.
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::data("the text is in UTF-32").with_help("save it as UTF-8"));
    }
    let (marked, mark_length) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark_length.unwrap_or(0)..];
    let (encoding, is_guess) = match marked.or(declared).or_else(|| unmarked_utf16(bytes)) {
        Some(known) => (known, false),
        None if IS_UNICODE_ONLY => (UTF_8, false),
        None => match UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
            Some(text) => return Ok(Decoded { text, guess: None }),
            None => (detect(bytes), true),
        },
    };
    let (text, is_malformed) =
        if IS_UNICODE_ONLY { unicode(bytes, encoding) } else { encoding.decode_without_bom_handling(bytes) };
    if is_malformed {
        let line = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default().matches('\n').count() + 1;
        return Err(Error::data(format!("line {line} has bytes that are not {}", encoding.name()))
            .at_line(line)
            .with_help("correct that line, or save the file as UTF-8"));
    }
    Ok(Decoded { text, guess: is_guess.then(|| encoding.name()) })
}

pub(crate) fn encode<'a>(text: &'a str, encoding: &'static Encoding) -> Cow<'a, [u8]> {
    if IS_UNICODE_ONLY { text.as_bytes().into() } else { encoding.encode(text).0 }
}

/// The text, and whether it is malformed.
fn unicode<'a>(bytes: &'a [u8], encoding: &'static Encoding) -> (Cow<'a, str>, bool) {
    if encoding != UTF_16LE && encoding != UTF_16BE {
        return (String::from_utf8_lossy(bytes), str::from_utf8(bytes).is_err());
    }
    let (pairs, odd) = bytes.as_chunks();
    let unit = if encoding == UTF_16LE { u16::from_le_bytes } else { u16::from_be_bytes };
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    (String::from_utf16_lossy(&units).into(), !odd.is_empty() || String::from_utf16(&units).is_err())
}

/// The encoding of a WHATWG label, or of a name that Python and gettext use.
pub(crate) fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let name = name.trim().to_ascii_lowercase();
    let label = match name.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "windows-874",
        "latin-1" => "latin1",
        "utf16" => "utf-16",
        "utf-8-sig" => "utf-8",
        label => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

/// No library finds UTF-16 without a mark. ASCII in it leaves every other byte zero: a document starts with some, and
/// a table has its digits and delimiters.
pub(crate) fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(1024)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|byte| **byte == 0).count();
    let is_high_half = |high: usize, low: usize| high * 8 > start.len() && low * 16 < high;
    match (start, zeros(0), zeros(1)) {
        ([1..=255, 0, 1..=255, 0, ..], ..) => Some(UTF_16LE),
        ([0, 1..=255, 0, 1..=255, ..], ..) => Some(UTF_16BE),
        (_, even, odd) if is_high_half(odd, even) => Some(UTF_16LE),
        (_, even, odd) if is_high_half(even, odd) => Some(UTF_16BE),
        _ => None,
    }
}

/// The detector is slow, and learns nothing from lines of ASCII.
fn detect(bytes: &[u8]) -> &'static Encoding {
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

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> (String, Option<&'static str>) {
        let Decoded { text, guess } = decode(bytes, None).unwrap();
        (text.into_owned(), guess)
    }

    #[test]
    fn the_standard_library_reads_unicode_as_encoding_rs_does() {
        for bytes in [&b"a\0\xe9\0"[..], b"\0a\xd8\x3d\xde\0", b"\x3d\xd8a\0", b"caf\xc3\xa9", b"caf\xe9"] {
            for encoding in [UTF_8, UTF_16LE, UTF_16BE] {
                let (ours, theirs) = (unicode(bytes, encoding), encoding.decode_without_bom_handling(bytes));
                assert!(ours.1 == theirs.1 && (ours.1 || ours.0 == theirs.0), "{bytes:?} as {}", encoding.name());
            }
        }
    }

    #[test]
    fn unicode_needs_no_mark() {
        let long_title = format!("a = '{}'", "一月の売上".repeat(200));
        for text in ["a,b\né,1\n", "地域,売上\n東京,120\n大阪,98\n", &long_title] {
            for written in [text.to_owned(), format!("\u{feff}{text}")] {
                let little: Vec<u8> = written.encode_utf16().flat_map(u16::to_le_bytes).collect();
                let big: Vec<u8> = written.encode_utf16().flat_map(u16::to_be_bytes).collect();
                for bytes in [written.into_bytes(), little, big] {
                    assert_eq!(read(&bytes), (text.to_owned(), None));
                }
            }
        }
        assert_eq!(read(b"a\0\0\0,b\n1,2\n").0, "a\0\0\0,b\n1,2\n");
    }

    #[test]
    fn a_code_page_is_a_guess_unless_it_is_declared() {
        assert_eq!(read(b"ville\nOrl\xe9ans\n"), ("ville\nOrléans\n".to_owned(), Some("windows-1252")));
        let declared = decode(b"\x8c\x87\x91\xb9", encoding_named("CP932")).unwrap();
        assert_eq!((&*declared.text, declared.guess), ("欠損", None));
    }

    #[test]
    fn bytes_that_do_not_fit_a_known_encoding_name_their_line() {
        assert_eq!(decode(b"\xef\xbb\xbfa\nb\xe9\n", None).err().unwrap().line(), Some(2));
        assert_eq!(decode(b"a\n\nb\xe9\n", Some(UTF_8)).err().unwrap().line(), Some(3));
    }
}
