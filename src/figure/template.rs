//! Templates: defaults for a layout and its traces.

use indexmap::IndexSet;
use serde_json::{Map, Value};

use super::json::{Group, Reader, attributes, legacy};
use super::{Annotation, Image, Layout, Shape, Slider, Trace, UpdateMenu};
use crate::base::error::{Error, Result, suggest};

/// Subplots that a template may style, and that only a figure can ask for.
const UNUSED_STYLES: &[&str] = &["polar", "ternary", "scene", "mapbox", "smith"];

macro_rules! standard_templates {
    ($($name:literal),*) => {
        [("none", "{}"), $(($name, include_str!(concat!("../../assets/templates/", $name, ".json")))),*]
    };
}

/// plotly.py's templates by name, as JSON.
const STANDARD: [(&str, &str); 11] = standard_templates![
    "plotly",
    "plotly_white",
    "plotly_dark",
    "ggplot2",
    "seaborn",
    "simple_white",
    "presentation",
    "gridon",
    "xgridoff",
    "ygridoff"
];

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
        groups {
            annotationdefaults: Annotation, shapedefaults: Shape, imagedefaults: Image, updatemenudefaults: UpdateMenu,
            sliderdefaults: Slider, selectiondefaults: Shape,
        }
    }
}

impl Template {
    /// One of plotly.py's standard templates, such as `plotly_dark`, or several joined with `+`, of which the later win.
    ///
    /// # Errors
    /// When there is no template of that name.
    pub fn named(names: &str) -> Result<Self> {
        let mut merged = Value::Null;
        // Only the last mention of a name has any effect.
        let distinct: IndexSet<&str> = names.rsplit('+').map(str::trim).collect();
        for name in distinct.into_iter().rev() {
            let (_, json) = STANDARD.iter().find(|(known, _)| *known == name).ok_or_else(|| {
                Error::invalid(format!("there is no template named `{name}`")).with_help(suggest(
                    name,
                    "Templates",
                    STANDARD.map(|(known, _)| known),
                ))
            })?;
            merge(&mut merged, serde_json::from_str(json).unwrap_or_default());
        }
        let read = |object| Self::read(object, Trace::TYPES, &mut Reader::default());
        Ok(merged.as_object().map(read).unwrap_or_default())
    }

    /// Reads the layout, and the defaults for the kinds of trace that `used` has.
    pub(super) fn read(object: &Map<String, Value>, used: &[&str], reader: &mut Reader) -> Self {
        let mut template = Self::default();
        reader.keys(object, &mut |key, value, reader| {
            match (key, value) {
                ("layout", Value::Object(layout)) => reader.keys(layout, &mut |key, value, reader| {
                    template.layout.read_key(&legacy::layout_key(key, used), value, reader)
                        || UNUSED_STYLES.contains(&key)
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
            if let Value::Array(traces) = kinds.entry(trace.json_type()).or_insert(Value::Array(Vec::new())) {
                traces.push(trace.to_object().into());
            }
        }
        Map::from_iter([("data".to_owned(), kinds.into()), ("layout".to_owned(), self.layout.to_object().into())])
    }
}

/// Objects are merged key by key, and lists of traces item by item.
fn merge(base: &mut Value, over: Value) {
    match (base, over) {
        (Value::Object(base), Value::Object(over)) => {
            over.into_iter().for_each(|(key, value)| merge(base.entry(key).or_insert(Value::Null), value));
        }
        (Value::Array(base), Value::Array(over)) if over.iter().all(Value::is_object) => {
            base.iter_mut().zip(over).for_each(|(base, over)| merge(base, over));
        }
        (base, over) => *base = over,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::color::Color;

    #[test]
    fn every_standard_template_is_read_whole() {
        for (name, json) in STANDARD {
            let mut reader = Reader::default();
            Template::read(&serde_json::from_str(json).unwrap(), Trace::TYPES, &mut reader);
            assert_eq!(reader.warnings, [], "{name}");
        }
    }

    #[test]
    fn joined_templates_add_up_and_the_later_wins() {
        let layout = Template::named("plotly_dark+presentation+xgridoff").unwrap().layout.base;
        assert_eq!(layout.paper_bgcolor, Some(Color::rgb(17, 17, 17)));
        assert_eq!((layout.font.size, layout.font.color), (Some(18.0), Some(Color::hex(0xf2f5fa))));
        assert_eq!(layout.xaxis.get(1).unwrap().grid.showgrid, Some(false));
    }

    #[test]
    fn an_unknown_name_suggests_the_nearest() {
        assert!(Template::named("plotly+seabron").unwrap_err().help().unwrap().contains("`seaborn`"));
    }
}
