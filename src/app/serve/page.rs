//! What the page asks of the server. These addresses change with the page, and are no part of the service.

use axum::response::Response;
use serde_json::{Map, Value, json};

use super::library::{Call, Library};
use super::problem::json_response;
use super::{blame, choices, saved, starter};
use crate::app::form::FormData;
use crate::base::document;
use crate::base::document::json::Holds;
use crate::base::error::{Error, Result};
use crate::data::query::{Function, Role};
use crate::graphics::output::Format;
use crate::jobs::input::{Input, Overrides};
use crate::jobs::spec::Spec;
use crate::theme::{ColorOrder, Theme};

/// The tables, the themes with their colours, and the languages.
pub(super) fn offer(library: &Library, _: &Call) -> Result<Response> {
    let colors = |theme: &Theme| -> Result<Value> {
        let names = theme.colors(ColorOrder::Name)?.into_iter().map(|entry| entry.name);
        names.map(|name| Ok((name.clone(), theme.color(&name)?.to_string()))).collect()
    };
    let themes = library.themes.iter().map(|(name, theme)| Ok(json!({"name": name, "colors": colors(theme)?})));
    Ok(json_response(&json!({
        "tables": library.tables.keys().map(String::as_str).collect::<Value>(),
        "themes": themes.collect::<Result<Value>>()?,
        "locales": crate::locale::languages().collect::<Value>(),
    })))
}

/// The keys of a spec file, a saved view or the page's address. Files become served tables and themes.
pub(super) fn open(library: &Library, call: &Call) -> Result<Response> {
    let Input::Spec(mut spec) = library.input(call)? else {
        return Err(Error::invalid("this is a Plotly figure, which has no form").with_help("post it to /render"));
    };
    let strategy = spec.strategy()?.name();
    spec.set("strategy", strategy);
    let spec = library.confined(Spec::from_value(saved::for_server(library, spec))?);
    library.table(&spec)?;
    Ok(json_response(&json!(spec.keys())))
}

/// A whole spec, from one that has `data` and perhaps more. It lacks the keys with which it wouldn't draw.
pub(super) fn start(library: &Library, call: &Call) -> Result<Response> {
    let spec = posted(library, call)?;
    Ok(json_response(&json!(starter::complete(&spec, library)?.keys())))
}

/// Every strategy, described for the spec's table, and the values of the fields in its `filter` and `fields`.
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
    let named = ["filter", "fields"].into_iter().filter_map(|key| spec.get(key)?.as_object()).flat_map(Map::keys);
    let values = named.filter_map(|name| Some((name, choices::values(&table, &fields, fields.find(name)?).ok()?)));
    Ok(json_response(&json!({
        "values": values.collect::<Value>(),
        "types": fields.iter().map(|field| (field.name(), field.kind().to_string())).collect::<Value>(),
        "dates": fields.iter().filter(|it| it.can_play(Role::Date)).map(|field| field.name()).collect::<Value>(),
        "fields": fields.iter().map(|field| field.name()).collect::<Value>(),
        "measures": fields.candidates(Role::Measure).map(|field| field.name()).collect::<Value>(),
        "functions": Function::ALL,
        "strategies": library.strategies.iter().map(|strategy| json!(strategy.describe(Some(&fields)))).collect::<Value>(),
        "settings": settings.collect::<Value>(),
    })))
}

/// The spec as form data for the address, and its picture and its file, or its error.
pub(super) fn preview(library: &Library, call: &Call) -> Result<Response> {
    let spec = posted(library, call)?;
    let address = FormData::from_spec(&spec).to_string();
    let failure = |error| json!({"error": blame::keyed(error, &spec, |trial| library.builds(trial)).to_json()});
    let mut answer = picture(library, &spec).unwrap_or_else(failure);
    let mut rules = spec.get("color_rules").and_then(Value::as_array).into_iter().flatten();
    if rules.any(|rule| rule["selector"]["type"] == "by_category_name") {
        answer["names"] = json!(library.table(&spec).and_then(|table| choices::rule_names(&table, &spec)).ok());
    }
    answer["address"] = address.into();
    Ok(json_response(&answer))
}

fn picture(library: &Library, spec: &Spec) -> Result<Value> {
    let view = library.view(Input::Spec(spec.clone()), Overrides::default())?;
    let drawing = library.renderer.draw(&view)?;
    Ok(json!({
        "svg": String::from_utf8_lossy(&drawing.encode(Format::Svg)?),
        "saved": saved::for_file(library, spec),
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
