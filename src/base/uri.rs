//! Reads URIs as text. Nothing here fetches or opens what they name.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;

use percent_encoding::percent_decode_str;

use crate::base::error::{Error, Result};

/// Whether this is an address, and not a path. One letter before a colon is a Windows drive.
pub(crate) fn has_scheme(text: &str) -> bool {
    // By RFC 3986. A URL parser would bring its tables of international domains into the npm package.
    let scheme = text.trim_start().split_once(':').map_or("", |(scheme, _)| scheme);
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
    scheme.len() > 1 && scheme.starts_with(char::is_alphabetic) && scheme.chars().all(is_allowed)
}

fn after_scheme<'a>(uri: &'a str, scheme: &str) -> Option<&'a str> {
    uri.split_once(':').filter(|(found, _)| found.eq_ignore_ascii_case(scheme)).map(|(_, rest)| rest)
}

/// The path in a `file:` URI; `None` for any other address. Stored themes have relative ones such as `file:logo.svg`,
/// and paths with `#`, both of which [`url::Url::to_file_path`] would take for another file.
pub(crate) fn file_path(uri: &str) -> Option<Result<String>> {
    let rest = after_scheme(uri, "file")?;
    let path = rest.strip_prefix("//localhost").or_else(|| rest.strip_prefix("//")).unwrap_or(rest);
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    let path = percent_decode_str(if has_drive { path.trim_start_matches('/') } else { path }).decode_utf8();
    Some(path.map(Into::into).map_err(|_| Error::invalid("the path of this file: URI is not UTF-8")))
}

pub(crate) fn is_data(uri: &str) -> bool {
    after_scheme(uri, "data").is_some()
}

/// The content of a data URI; `None` for any other address. It keeps the line breaks and the `#` colours of an SVG that
/// is pasted in as it is, which a URL parser would drop.
pub(crate) fn data(uri: &str) -> Option<Result<Vec<u8>>> {
    after_scheme(uri, "data").map(content)
}

fn content(after_scheme: &str) -> Result<Vec<u8>> {
    let (header, body) = after_scheme.split_once(',').ok_or_else(|| Error::invalid("the data URI has no comma"))?;
    let mut bytes: Vec<u8> = percent_decode_str(body).collect();
    if !header.to_ascii_lowercase().ends_with(";base64") {
        return Ok(bytes);
    }
    bytes.retain(|byte| !byte.is_ascii_whitespace() && *byte != b'=');
    STANDARD_NO_PAD.decode(bytes).map_err(|_| Error::invalid("the data URI is not valid base64"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_told_from_a_path() {
        for (text, is_address) in
            [("https://x/a.svg", true), ("s3:a", true), ("C:\\a.svg", false), ("a b:c.svg", false)]
        {
            assert_eq!(has_scheme(text), is_address, "{text}");
        }
        for (uri, path) in [("file:///C#/a%20b.svg", "/C#/a b.svg"), ("FILE://localhost/a", "/a"), ("file:a", "a")] {
            assert_eq!(file_path(uri), Some(Ok(path.to_owned())));
        }
    }

    #[test]
    fn a_percent_sign_that_starts_no_escape_stands_for_itself() {
        assert_eq!(data("data:,100%+5%41 #f00%"), Some(Ok(b"100%+5A #f00%".to_vec())));
    }
}
