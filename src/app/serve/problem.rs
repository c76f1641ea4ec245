//! The answer to a request that fails. It names no file: where the server keeps its tables is its own affair.

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use crate::base::error::{Error, ErrorKind};

/// Why a request gets no chart.
#[derive(Debug)]
pub(super) struct Problem {
    status: StatusCode,
    error: Error,
    /// Whether the body's coding is at fault.
    is_of_coding: bool,
}

impl Problem {
    pub(super) fn new(status: StatusCode, message: impl Into<String>, help: impl Into<String>) -> Self {
        let kind = match status {
            StatusCode::REQUEST_TIMEOUT | StatusCode::PAYLOAD_TOO_LARGE | StatusCode::SERVICE_UNAVAILABLE => {
                ErrorKind::Limit
            }
            StatusCode::INTERNAL_SERVER_ERROR => ErrorKind::Io,
            _ => ErrorKind::Invalid,
        };
        Self { status, error: Error::new(kind, message).with_help(help), is_of_coding: false }
    }

    /// `coding` is quoted.
    pub(super) fn compressed(coding: &str) -> Self {
        let message = format!("the body's coding, {coding}, is not supported");
        Self { is_of_coding: true, ..Self::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, message, "send it uncompressed") }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::Invalid => StatusCode::BAD_REQUEST,
            ErrorKind::Limit => StatusCode::PAYLOAD_TOO_LARGE,
            ErrorKind::Data | ErrorKind::Unsupported | ErrorKind::Strict => StatusCode::UNPROCESSABLE_ENTITY,
            ErrorKind::Io => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self { status, error, is_of_coding: false }
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let mut response = (self.status, json_response(&json!({"error": self.error.to_json()}))).into_response();
        let advice = match self.status {
            StatusCode::UNAUTHORIZED => Some((header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"))),
            StatusCode::SERVICE_UNAVAILABLE => Some((header::RETRY_AFTER, HeaderValue::from_static("1"))),
            StatusCode::REQUEST_TIMEOUT => Some((header::CONNECTION, HeaderValue::from_static("close"))),
            _ if self.is_of_coding => Some((header::ACCEPT_ENCODING, HeaderValue::from_static("identity"))),
            _ => None,
        };
        response.headers_mut().extend(advice);
        response
    }
}

pub(super) fn json_response(value: &Value) -> Response {
    ([(header::CONTENT_TYPE, "application/json")], value.to_string()).into_response()
}
