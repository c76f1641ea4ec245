//! A request's body, read as its headers say: its coding, its media type and its charset.

use axum::http::{HeaderMap, StatusCode, header};
use encoding_rs::{Encoding, UTF_8};
use percent_encoding::percent_decode;

use super::problem::Problem;
use super::protocol::other_than;
use crate::app::form::FormData;
use crate::base::decode::{decode, encoding_named};
use crate::base::error::quoted;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

pub(super) struct Content {
    pub bytes: Vec<u8>,
    says_form: bool,
}

/// A `Content-Type`, in lower case.
pub(super) struct Label {
    media_type: String,
    charset: Option<String>,
}

impl Label {
    /// Refuses a compressed body before it is sent.
    pub(super) fn of(headers: &HeaderMap) -> Result<Self, Problem> {
        if let Some(coding) = other_than("identity", header::CONTENT_ENCODING, headers) {
            return Err(Problem::compressed(&coding));
        }
        let text = headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok()).unwrap_or_default();
        let text = text.to_ascii_lowercase();
        let mut parts = text.split(';').map(str::trim);
        let media_type = parts.next().unwrap_or_default().to_owned();
        let charset = parts.find_map(|part| Some(part.strip_prefix("charset=")?.trim_matches('"').to_owned()));
        Ok(Self { media_type, charset })
    }
}

impl Content {
    pub(super) fn new(bytes: Vec<u8>, label: &Label) -> Result<Self, Problem> {
        let refusal = |message: &str, help| Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message, help);
        if bytes.starts_with(GZIP_MAGIC) {
            return Err(Problem::compressed("`gzip`"));
        }
        if label.media_type.starts_with("multipart/") && bytes.trim_ascii_start().starts_with(b"--") {
            let help = "send the spec itself, as curl's --data-binary does, or application/x-www-form-urlencoded";
            return Err(refusal("a multipart body is not supported", help));
        }
        let mut content = Self { bytes, says_form: label.media_type == "application/x-www-form-urlencoded" };
        let Some(charset) = &label.charset else { return Ok(content) };
        let encoding = encoding_named(charset);
        let is_form = content.may_be_form();
        // Many clients say ISO-8859-1 of whatever they send, and text that is truly in it is next to never valid UTF-8.
        let is_utf8 = match is_form {
            true => percent_decode(&content.bytes).decode_utf8().is_ok(),
            false => str::from_utf8(&content.bytes).is_ok(),
        };
        if encoding == Some(UTF_8) || is_utf8 && encoding.is_none_or(Encoding::is_ascii_compatible) {
            return Ok(content);
        }
        let encoding = encoding
            .ok_or_else(|| refusal(&format!("the charset {} is not supported", quoted(charset)), "send UTF-8"))?;
        let text = if is_form { form_in_utf8(&content.bytes, encoding) } else { in_utf8(&content.bytes, encoding) };
        content.bytes = text.map(String::into_bytes).ok_or_else(|| {
            let message = format!("the body is not in its charset, {}", quoted(charset));
            Problem::new(StatusCode::BAD_REQUEST, message, "name its true charset in `Content-Type`, or send UTF-8")
        })?;
        Ok(content)
    }

    /// curl calls any body a form. A real one is one line that starts with a field's name.
    fn may_be_form(&self) -> bool {
        let is_of_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-.[]%&".contains(byte);
        let is_one_line = !self.bytes.trim_ascii_end().contains(&b'\n');
        // `curl -d` leaves the line breaks of a value as they are.
        let has_strategy = || {
            self.bytes
                .split(|byte| *byte == b'&')
                .any(|field| field.strip_prefix(b"strategy=").is_some_and(|name| name.iter().all(is_of_name)))
        };
        self.says_form
            && self.bytes.iter().find(|byte| !is_of_name(byte)) == Some(&b'=')
            && (is_one_line || has_strategy())
    }

    /// Its fields, if it looks like a form.
    pub(super) fn form(&self) -> Option<FormData> {
        // A form that comes from a file ends in a line break.
        self.may_be_form().then(|| form_urlencoded::parse(self.bytes.trim_ascii_end()).collect())
    }
}

fn in_utf8(bytes: &[u8], encoding: &'static Encoding) -> Option<String> {
    Some(decode(bytes, Some(encoding)).ok()?.text.into_owned())
}

/// A form's escapes are bytes in its charset.
fn form_in_utf8(bytes: &[u8], encoding: &'static Encoding) -> Option<String> {
    let mut form = String::new();
    for piece in bytes.trim_ascii_end().split_inclusive(|byte| b"&=+".contains(byte)) {
        let (word, mark) = piece.split_at(piece.len() - usize::from(b"&=+".contains(piece.last()?)));
        let word = in_utf8(&percent_decode(word).collect::<Vec<u8>>(), encoding)?;
        form.extend(form_urlencoded::byte_serialize(word.as_bytes()));
        form.extend(mark.iter().copied().map(char::from));
    }
    Some(form)
}
