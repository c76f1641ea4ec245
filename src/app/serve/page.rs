//! What the page asks of the server. These addresses change with the page, and are no part of the service.

use axum::response::Response;
use serde_json::{Value, json};

use super::library::{Call, Library};
use super::problem::json_response;
use super::starter;
use crate::app::form::FormData;
use crate::base::document;
use crate::base::document::json::Holds;
use crate::base::error::{Error, Result};
use crate::data::query::{Function, Role};
use crate::graphics::output::Format;
use crate::jobs::input::{Input, Overrides};
use crate::jobs::spec::Spec;
use crate::theme::{ColorOrder, Theme};

/// The tables with their files' names, the themes with their colours, and the languages.
pub(super) fn offer(library: &Library, _: &Call) -> Result<Response> {
    let colors = |theme: &Theme| -> Result<Value> {
        let names = theme.colors(ColorOrder::Name)?.into_iter().map(|entry| entry.name);
        names.map(|name| Ok((name.clone(), theme.color(&name)?.to_string()))).collect()
    };
    let themes = library.themes.iter().map(|(name, theme)| Ok(json!({"name": name, "colors": colors(theme)?})));
    let tables = library.tables.iter().map(|(name, table)| json!({"name": name, "file": table.fields().source_name()}));
    Ok(json_response(&json!({
        "tables": tables.collect::<Value>(),
        "themes": themes.collect::<Result<Value>>()?,
        "locales": crate::locale::languages().collect::<Value>(),
    })))
}

/// The keys of a spec file, a saved view or the page's address. A file name in `data` becomes its served table.
pub(super) fn open(library: &Library, call: &Call) -> Result<Response> {
    let Input::Spec(mut spec) = library.input(call)? else {
        return Err(Error::invalid("this is a Plotly figure, which has no form").with_help("post it to /render"));
    };
    let strategy = spec.strategy()?.name();
    spec.set("strategy", strategy);
    let file = spec.get("data").and_then(Value::as_str).and_then(|path| path.rsplit(['/', '\\']).next());
    let served = library.tables.iter().find(|(_, table)| file.is_some() && table.fields().source_name() == file);
    if let Some((name, _)) = served {
        spec.set("data", name.as_str());
    }
    library.table(&spec)?;
    Ok(json_response(&json!(spec.keys())))
}

/// A whole spec, from one that has `data` and perhaps more.
pub(super) fn start(library: &Library, call: &Call) -> Result<Response> {
    let spec = posted(library, call)?;
    Ok(json_response(&json!(starter::complete(&spec, &library.table(&spec)?, &library.strategies)?.keys())))
}

/// Every strategy, described for the spec's table.
pub(super) fn form(library: &Library, call: &Call) -> Result<Response> {
    let spec = posted(library, call)?;
    let table = library.table(&spec)?;
    // A fault in the spec's `fields` is the preview's to report, and the form is where it gets mended.
    let fields = spec.fields(table.fields()).unwrap_or_else(|_| table.fields().clone());
    let settings = Spec::plain_settings().iter().map(|setting| {
        let (least, most) = setting.kind().bounds();
        let kind = setting.kind().name();
        let entry = json!({
            "type": kind, "description": setting.help(), "optional": true, "min_value": least, "max_value": most,
        });
        (setting.key(), entry)
    });
    Ok(json_response(&json!({
        "fields": fields.iter().map(|field| field.name()).collect::<Value>(),
        "measures": fields.candidates(Role::Measure).map(|field| field.name()).collect::<Value>(),
        "functions": Function::ALL,
        "strategies": library.strategies.iter().map(|strategy| json!(strategy.describe(Some(&fields)))).collect::<Value>(),
        "settings": settings.collect::<Value>(),
    })))
}

/// The spec as form data for the address, and its picture or its error.
pub(super) fn preview(library: &Library, call: &Call) -> Result<Response> {
    let spec = posted(library, call)?;
    let address = FormData::from_spec(&spec).to_string();
    let mut answer = picture(library, spec).unwrap_or_else(|error| json!({"error": error.to_json()}));
    answer["address"] = address.into();
    Ok(json_response(&answer))
}

fn picture(library: &Library, spec: Spec) -> Result<Value> {
    let view = library.view(Input::Spec(spec), Overrides::default())?;
    let drawing = library.renderer.draw(&view)?;
    Ok(json!({
        "svg": String::from_utf8_lossy(&drawing.encode(Format::Svg)?),
        "alt": drawing.alt_text(),
        "caption": view.caption,
        "description": view.description,
        "warnings": drawing.warnings().iter().map(|warning| warning.to_json()).collect::<Value>(),
    }))
}

fn posted(library: &Library, call: &Call) -> Result<Spec> {
    let keys = document::json::parse(&document::decode(&call.body.bytes)?, Holds::Document)?;
    Spec::from_value(keys).map(|spec| library.confined(spec))
}
