//! `POST /report`: one report, from served tables or from rows in the request. It reads no file.

use std::path::Path;

use axum::http::header;
use axum::response::{IntoResponse, Response};

use super::library::{Call, Library};
use super::render::{Options, list_header};
use crate::base::document::Document;
use crate::base::error::{Error, Result, quoted, suggest};
use crate::base::warning::Warning;
use crate::jobs::report::{ReportFormat, ReportSpec, Sources};

pub(super) const OPTIONS: [&str; 6] = ["format", "pdf_standard", "plotly", "strict", "theme", "locale"];

pub(super) fn report(library: &Library, call: &Call) -> Result<Response> {
    let (mut format, mut options) = (ReportFormat::Pdf, Options::new(library));
    for (name, word) in call.query.iter() {
        let located = |error: Error| error.with_key(format!("?{name}"));
        match name {
            "format" => format = word.parse().map_err(located)?,
            _ if OPTIONS.contains(&name) => options = options.with(name, word, library).map_err(located)?,
            _ => {
                let error = Error::invalid(format!("{} is not an option of a report", quoted(name)));
                return Err(located(error.with_help(suggest(name, "Options", OPTIONS))));
            }
        }
    }
    let spec = ReportSpec::from_document(Document::from_bytes(&call.body.bytes, None)?, Path::new(""))?;
    let sources = Sources { table: &|spec| library.table(spec), theme: &|spec| library.theme_of(spec) };
    let results = ReportSpec(library.confined(spec.0)).results_with(None, &options.overrides, &sources)?;
    let file = results[0].build()?.render(format, &options.renderer)?;
    let facts = [
        ("stillplot-warning-count", file.warnings.len().to_string()),
        ("stillplot-warnings", list_header(file.warnings.iter().map(Warning::to_json))),
    ];
    Ok(([(header::CONTENT_TYPE, format.mime_type())], facts, file.bytes).into_response())
}
