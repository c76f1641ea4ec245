//! `GET /openapi.json`: the service's description, from which other languages generate a client.

use axum::response::Response;
use serde_json::Value;

use super::problem::json_response;

fn description() -> Value {
    serde_norway::from_str(include_str!("../../../assets/openapi.yaml")).expect("the bundled description is YAML")
}

pub(super) fn response() -> Response {
    json_response(&description())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::serve::{render, report};

    #[test]
    fn describes_this_version_and_every_option() {
        let description = description();
        assert_eq!(description["info"]["version"], env!("CARGO_PKG_VERSION"));
        for (path, options) in [("/render", &render::OPTIONS[..]), ("/report", &report::OPTIONS[..])] {
            let mut described = Vec::new();
            for parameter in description["paths"][path]["post"]["parameters"].as_array().unwrap() {
                let shared = parameter["$ref"].as_str().and_then(|place| description.pointer(&place[1..]));
                described.push(shared.unwrap_or(parameter)["name"].as_str().unwrap());
            }
            let mut options = options.to_vec();
            described.sort_unstable();
            options.sort_unstable();
            assert_eq!(described, options, "assets/openapi.yaml, {path}");
        }
    }
}
