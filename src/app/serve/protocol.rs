//! What RFC 9110 and RFC 9112 ask of a request's head.

use axum::extract::Request;
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderName, StatusCode, Version, header};

use super::problem::Problem;
use crate::base::error::quoted;

const METHODS: [&str; 9] = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "CONNECT", "OPTIONS", "TRACE"];

/// The host that a request is for, without its port. Empty if it names none.
pub(super) fn host(request: &Request) -> Result<String, Problem> {
    let wrong = || Problem::new(StatusCode::BAD_REQUEST, "a request needs one valid `Host`", "send `Host: NAME:PORT`");
    let mut given = request.headers().get_all(header::HOST).iter();
    let named = match (given.next(), given.next()) {
        (None, _) if request.version() == Version::HTTP_10 => None,
        (Some(host), None) if host.is_empty() => None,
        (Some(host), None) if !host.as_bytes().contains(&b'@') => {
            Some(Authority::try_from(host.as_bytes()).map_err(|_| wrong())?)
        }
        _ => return Err(wrong()),
    };
    // A whole URL in the request line wins over the header.
    Ok(request.uri().authority().or(named.as_ref()).map_or("", Authority::host).to_owned())
}

/// Refuses what the server can't honour, and so must not ignore.
pub(super) fn check(request: &Request) -> Result<(), Problem> {
    if !METHODS.contains(&request.method().as_str()) {
        let message = format!("{} is not a method of this server", quoted(request.method().as_str()));
        return Err(Problem::new(StatusCode::NOT_IMPLEMENTED, message, "use GET or POST"));
    }
    if let Some(coding) = other_than("chunked", header::TRANSFER_ENCODING, request.headers()) {
        let message = format!("the transfer coding {coding} is not supported");
        return Err(Problem::new(StatusCode::NOT_IMPLEMENTED, message, "send the body as it is, or chunked"));
    }
    if let Some(wish) = other_than("100-continue", header::EXPECT, request.headers()) {
        let message = format!("the expectation {wish} can't be met");
        return Err(Problem::new(StatusCode::EXPECTATION_FAILED, message, "leave `Expect` out"));
    }
    Ok(())
}

/// The first item of a header's list that is not `known`, quoted.
pub(super) fn other_than(known: &str, name: HeaderName, headers: &HeaderMap) -> Option<String> {
    let items = headers.get_all(name).into_iter().flat_map(|list| list.as_bytes().split(|byte| *byte == b','));
    let mut items = items.map(<[u8]>::trim_ascii);
    let other = items.find(|item| !item.is_empty() && !item.eq_ignore_ascii_case(known.as_bytes()))?;
    Some(quoted(&String::from_utf8_lossy(other)))
}
