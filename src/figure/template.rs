//! Templates: defaults for a layout and its traces.

use serde_json::{Map, Value};

use super::json::{Group, Reader, attributes};
use super::{Annotation, Image, Layout, Shape, Trace};

/// Subplots and controls that a template may style, and that only a figure can ask for.
const UNUSED_STYLES: &[&str] =
    &["polar", "ternary", "scene", "mapbox", "map", "smith", "sliderdefaults", "updatemenudefaults"];

/// Defaults for a figure.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Template {
    /// Defaults for traces. A figure's traces of one kind take those of that kind in turn.
    pub data: Vec<Trace>,
    /// Defaults for the layout.
    pub layout: TemplateLayout,
}

attributes! {
    /// A template's layout.
    pub struct TemplateLayout {
        shares { base: Layout }
        groups { annotationdefaults: Annotation, shapedefaults: Shape, imagedefaults: Image }
    }
}

impl Template {
    /// Reads the layout, and the defaults for the kinds of trace that `used` has.
    pub(super) fn read(object: &Map<String, Value>, used: &[&str], reader: &mut Reader) -> Self {
        let mut template = Self::default();
        reader.keys(object, &mut |key, value, reader| {
            match (key, value) {
                ("layout", Value::Object(layout)) => reader.keys(layout, &mut |key, value, reader| {
                    template.layout.read_key(key, value, reader) || UNUSED_STYLES.contains(&key)
                }),
                ("data", Value::Object(kinds)) => {
                    for (kind, traces) in kinds.iter().filter(|(kind, _)| used.contains(&kind.as_str())) {
                        reader.at_key(kind, |reader| template.read_traces(kind, traces, reader));
                    }
                }
                ("layout" | "data", _) => reader.invalid(value),
                _ => return false,
            }
            true
        });
        template
    }

    fn read_traces(&mut self, kind: &str, traces: &Value, reader: &mut Reader) {
        for (index, trace) in traces.as_array().into_iter().flatten().enumerate() {
            self.data.extend(reader.at_index(index, |reader| Trace::read(kind, trace.as_object()?, reader)));
        }
    }

    pub(super) fn to_object(&self) -> Map<String, Value> {
        let mut kinds = Map::new();
        for trace in &self.data {
            if let Value::Array(traces) = kinds.entry(trace.type_name()).or_insert(Value::Array(Vec::new())) {
                traces.push(trace.to_object().into());
            }
        }
        Map::from_iter([("data".to_owned(), kinds.into()), ("layout".to_owned(), self.layout.to_object().into())])
    }
}
