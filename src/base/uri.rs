//! Reads URIs as text. Nothing here fetches or opens what they name.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use crate::base::error::{Error, Result};

/// One letter before a colon is a Windows drive, not a scheme.
pub(crate) fn split_scheme(uri: &str) -> Option<(&str, &str)> {
    uri.split_once(':').filter(|(scheme, _)| {
        scheme.len() > 1
            && scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
    })
}

/// A `%` that starts no escape stands for itself.
pub(crate) fn percent_decode(text: &str) -> Vec<u8> {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escape = piece.split_at_checked(2).and_then(|(hex, rest)| Some((u8::from_str_radix(hex, 16).ok()?, rest)));
        let (byte, rest) = escape.unwrap_or((b'%', piece));
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    bytes
}

/// The content of a data URI; `None` for any other address.
pub(crate) fn data(uri: &str) -> Option<Result<Vec<u8>>> {
    split_scheme(uri).filter(|(scheme, _)| scheme.eq_ignore_ascii_case("data")).map(|(_, rest)| content(rest))
}

fn content(after_scheme: &str) -> Result<Vec<u8>> {
    let (header, body) = after_scheme.split_once(',').ok_or_else(|| Error::invalid("the data URI has no comma"))?;
    let mut bytes = percent_decode(body);
    if !header.to_ascii_lowercase().ends_with(";base64") {
        return Ok(bytes);
    }
    bytes.retain(|byte| !byte.is_ascii_whitespace() && *byte != b'=');
    STANDARD_NO_PAD.decode(bytes).map_err(|_| Error::invalid("the data URI is not valid base64"))
}
