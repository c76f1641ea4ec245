//! The JSON Schema of a report file. It extends a spec's, since a block may be one.

use serde_json::{Value, json};

use super::outline::{ORIENTATIONS, SHARED};
use crate::base::limits::ROW_CELLS;
use crate::jobs::spec::Spec;
use crate::strategy::Strategies;

pub(super) fn schema(strategies: &Strategies) -> Value {
    let mut schema = Spec::schema(strategies);
    let each = json!({"type": "boolean", "description": "In a report's block, false shows every customer the same chart, of all rows."});
    for case in schema["allOf"].as_array_mut().into_iter().flatten() {
        case["then"]["properties"]["each"] = each.clone();
    }
    let text = |help: &str| json!({"type": "string", "description": help});
    let addresses = |help: &str| json!({"type": ["string", "array"], "items": {"type": "string"}, "description": help});
    let only = |properties: Value| json!({"type": "object", "properties": properties, "additionalProperties": false});
    let kind = |key: &str, then: Value| json!({"if": {"required": [key]}, "then": then});
    let kinds = |keys: &[&str]| keys.iter().map(|key| json!({"required": [key]})).collect::<Value>();

    let image = json!({
        "image": text("The path of a PNG, JPEG, WebP or SVG file, or a data: URI."),
        "alt": text("What it shows, for those who can't see it. Blank, if it only decorates."),
        "width": {"type": "number", "exclusiveMinimum": 0, "description": "Its width in pixels."},
    });
    let chart = json!({"type": ["string", "object"], "description": "The path of a spec or a Plotly figure, or a figure in place."});
    let cell = json!([
        kind("strategy", json!({"$ref": "#"})),
        kind("chart", json!({"properties": {"chart": chart, "each": each}})),
        {"if": {"required": ["text"], "not": {"required": ["strategy"]}},
         "then": only(json!({"text": text("Markdown, with emphasis, links and lists.")}))},
        kind("image", only(image)),
    ]);
    let row = json!({
        "row": {"type": "array", "minItems": 1, "maxItems": ROW_CELLS, "description": "Blocks side by side.",
                "items": {"type": "object", "anyOf": kinds(&["strategy", "chart", "text", "image"]), "$ref": "#/$defs/cell"}},
        "widths": {"type": "array", "items": {"type": "number", "exclusiveMinimum": 0}, "description": "Their widths, in proportion."},
    });
    let block = json!({
        "type": "object",
        "anyOf": kinds(&["strategy", "chart", "row", "heading", "text", "image", "page_break"]),
        "$ref": "#/$defs/cell",
        "allOf": [
            kind("row", only(row)),
            kind("heading", only(json!({"heading": text("A heading, and a bookmark of the PDF.")}))),
            kind("page_break", only(json!({"page_break": {"type": "boolean", "description": "Starts a new page of the PDF."}}))),
        ],
    });
    let mut report = only(json!({
        "title": text("The title. `{field}` in any text stands for the customer's one value of that field."),
        "subtitle": text("A line or a paragraph under the title."),
        "footer": text("The foot of every page, and the end of the mail."),
        "paper": {"enum": ["a4", "letter"], "description": "The size of the PDF's pages."},
        "orientation": {"enum": ORIENTATIONS, "description": "Which way the PDF's pages stand."},
        "mail": only(json!({
            "from": addresses("The sender."),
            "to": addresses("The recipients."),
            "cc": addresses("The recipients of a copy."),
            "reply_to": addresses("Where answers go."),
            "subject": text("The subject. The default is the title."),
            "attach_pdf": {"type": "boolean", "description": "Whether the mail has the report's PDF attached."},
        })),
        "blocks": {"type": "array", "minItems": 1, "items": block, "description": "What the report shows, from the top."},
        "$schema": true,
    }));
    SHARED.iter().for_each(|key| report["properties"][key] = true.into());
    report["properties"]["as_of"] = text("The day that the report is made for, such as 2025-03-31.");

    schema["title"] = "A stillplot spec or report".into();
    schema["$defs"]["cell"] = json!({"allOf": cell});
    schema["if"] = json!({"required": ["blocks"]});
    schema["then"] = report;
    schema["else"] = json!({"required": schema.as_object_mut().and_then(|keys| keys.shift_remove("required"))});
    schema
}
