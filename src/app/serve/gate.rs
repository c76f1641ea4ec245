//! Who may ask: the checks of a request's host, site and token.

use std::net::IpAddr;

use axum::http::{HeaderMap, StatusCode, header};

use super::problem::Problem;

#[derive(Default)]
pub(super) struct Gate {
    pub token: Option<String>,
    pub hosts: Vec<String>,
    pub checks_host: bool,
}

impl Gate {
    /// A web page can point a name of its own at loopback, and would then read the tables as its own.
    pub(super) fn check_host(&self, host: &str) -> Result<(), Problem> {
        if !self.checks_host || self.answers_to(host) {
            return Ok(());
        }
        let help = "call it as localhost, or start it with --allow-host NAME";
        Err(Problem::new(StatusCode::FORBIDDEN, "the server does not answer to this `Host`", help))
    }

    fn answers_to(&self, host: &str) -> bool {
        let mut names = self.hosts.iter().map(String::as_str).chain(["localhost"]);
        let address = host.trim_matches(['[', ']']).parse::<IpAddr>();
        // A name may end in the dot of the DNS's root.
        let is_named = |name: &str| name.trim_end_matches('.').eq_ignore_ascii_case(host.trim_end_matches('.'));
        names.any(is_named) || address.is_ok_and(|it| it.to_canonical().is_loopback())
    }

    /// For every request that reads a table or takes a worker.
    pub(super) fn check_caller(&self, headers: &HeaderMap) -> Result<(), Problem> {
        if headers.get("sec-fetch-site").is_some_and(|site| site == "cross-site") {
            let help = "call the service from a server, or from its own page";
            return Err(Problem::new(StatusCode::FORBIDDEN, "a page of another site sent this request", help));
        }
        let given = headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok()?.split_once(' '));
        let given = given.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer")).map(|(_, token)| token.trim());
        if self.token.as_ref().is_none_or(|token| given.is_some_and(|given| is_same_secret(given, token))) {
            return Ok(());
        }
        let help = "send the header `Authorization: Bearer TOKEN`";
        Err(Problem::new(StatusCode::UNAUTHORIZED, "the token is missing or wrong", help))
    }
}

/// Takes as long wherever the two differ.
fn is_same_secret(given: &str, secret: &str) -> bool {
    let differences = given.bytes().zip(secret.bytes()).fold(0, |seen, (a, b)| std::hint::black_box(seen | (a ^ b)));
    given.len() == secret.len() && differences == 0
}
