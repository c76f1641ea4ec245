//! Whole figures from and to Plotly JSON.

use std::borrow::Cow;
use std::sync::Arc;

use serde_json::{Map, Value, json};

use super::json::{Group, Reader, legacy, meta, typed_array};
use super::{Data, Figure, FigureView, KnownTemplate, PlotlyVersion, Template, Trace};
use crate::base::document::json::{Holds, parse};
use crate::base::error::{Error, Result, suggest};
use crate::base::warning::WarningKind;
use crate::locale::Locale;

const FIGURE_SHAPE: &str = r#"a Plotly figure is {"data": [traces], "layout": {}}"#;

impl FigureView {
    /// Reads Plotly figure JSON. What is invalid or not drawn is left out, and listed in `warnings`.
    ///
    /// # Errors
    /// When the text is no figure, or has a kind of trace that is not drawn.
    pub fn from_plotly_json(text: &str) -> Result<Self> {
        super::trace_count::check_json(text)?;
        if let Some((template, without)) = KnownTemplate::taken_from(text)
            && let Ok(value) = parse(&without, Holds::Document)
            && KnownTemplate::belongs_to(&value)
        {
            return Self::from_plotly_parts(&value, &template);
        }
        Self::from_plotly_value(&parse(text, Holds::Document)?)
    }

    /// Reads Plotly figure JSON in which `{"bdata": 0}` stands for `arrays[0]`, and so on. Long arrays of numbers are
    /// then shared with the caller, and never written as text.
    ///
    /// ```
    /// let figure = r#"{"data": [{"type": "bar", "y": {"bdata": 0}}]}"#;
    /// let view = stillplot::FigureView::from_plotly_json_with(figure, &[vec![3.0, 1.0, 2.0].into()])?;
    /// assert!(view.figure.to_plotly_json().contains(r#""y":[3,1,2]"#));
    /// # Ok::<(), stillplot::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`from_plotly_json`](Self::from_plotly_json).
    pub fn from_plotly_json_with(text: &str, arrays: &[Data]) -> Result<Self> {
        let mut view = typed_array::lending(arrays, || Self::from_plotly_json(text))?;
        if let Some(json) = &mut view.json {
            typed_array::write_out(Arc::make_mut(json), arrays);
        }
        Ok(view)
    }

    pub(crate) fn from_plotly_value(value: &Value) -> Result<Self> {
        Self::read(&meta::filled(value), None, None)
    }

    /// Reads a figure with `template` in place of whatever its layout has for one.
    pub(crate) fn from_plotly_parts(value: &Value, template: &KnownTemplate) -> Result<Self> {
        if let Cow::Borrowed(value) = meta::filled(value) {
            return Self::read(value, Some(template), None);
        }
        // The template's texts may quote `meta` too.
        let mut whole = value.clone();
        whole["layout"]["template"] = template.value.clone();
        Self::from_plotly_value(&whole)
    }

    /// With no `version`, the template tells.
    pub(super) fn read(
        value: &Value,
        template: Option<&KnownTemplate>,
        version: Option<PlotlyVersion>,
    ) -> Result<Self> {
        let version = version.unwrap_or_else(|| {
            PlotlyVersion::of_template(template.map_or(&value["layout"]["template"], |known| &known.value))
        });
        let mut reader = Reader::new(version);
        let figure = Figure { version, ..Figure::read(value, template, &mut reader)? };
        let locale = reader.at_key("config.locale", |reader| read_locale(&value["config"], reader));
        let json = reader.depends_on_version.then(|| {
            let mut whole = value.clone();
            if let Some(template) = template {
                whole["layout"]["template"] = template.value.clone();
            }
            Arc::new(whole)
        });
        Ok(Self { warnings: reader.warnings, locale, json, ..figure.into() })
    }
}

/// The locale that `config` names, with whatever `config` itself defines for its language and then for its region.
fn read_locale(config: &Value, reader: &mut Reader) -> Locale {
    let Some(tag) = config["locale"].as_str().filter(|tag| !tag.is_empty()) else {
        reader.invalid(&config["locale"]);
        return Locale::default();
    };
    let language = tag.split('-').next().unwrap_or(tag);
    let formats: Vec<&Value> =
        [language, tag].iter().filter_map(|name| config["locales"][*name].get("format")).collect();
    // `en-US` is Plotly's name for its default.
    let named = if tag == "en-US" { Ok(Locale::default()) } else { Locale::new(tag) };
    if named.is_err() && formats.is_empty() {
        reader.invalid(&config["locale"]);
    }
    formats.into_iter().fold(named.unwrap_or_default(), Locale::with_plotly_format)
}

impl Figure {
    /// Writes JSON that plotly.js draws as the same chart.
    pub fn to_plotly_json(&self) -> String {
        self.to_value().to_string()
    }

    pub(super) fn to_value(&self) -> Value {
        let data: Vec<_> = self.data.iter().map(Trace::to_object).collect();
        let mut layout = self.layout.to_object();
        if let Some(template) = &self.template {
            let mut template = Value::from(template.to_object());
            self.version.mark_template(&mut template);
            layout.insert("template".to_owned(), template);
        }
        json!({"data": data, "layout": layout, "config": self.config.to_object()})
    }

    fn read(value: &Value, template: Option<&KnownTemplate>, reader: &mut Reader) -> Result<Self> {
        let object = value.as_object().filter(|object| object.contains_key("data") || object.contains_key("layout"));
        let object = object.ok_or_else(|| Error::invalid("this is not a Plotly figure").with_help(FIGURE_SHAPE))?;
        let misshapen = |key: &str, shape: &str| {
            Error::invalid(format!("`{key}` must be {shape}")).with_key(key).with_help(FIGURE_SHAPE)
        };
        let traces = match object.get("data") {
            Some(Value::Array(traces)) => traces.as_slice(),
            None | Some(Value::Null) => &[],
            Some(_) => return Err(misshapen("data", "a list of traces")),
        };
        let read = |(index, trace)| reader.at_key("data", |r| r.at_index(index, |r| read_trace(trace, r)));
        let mut figure = Self { data: traces.iter().enumerate().map(read).collect::<Result<_>>()?, ..Self::default() };
        match object.get("layout") {
            Some(Value::Object(layout)) => {
                let used: Vec<&str> = traces.iter().map(type_name).collect();
                reader.at_key("layout", |reader| figure.read_layout(layout, template, &used, reader));
            }
            None | Some(Value::Null) => {}
            Some(_) => return Err(misshapen("layout", "an object")),
        }
        // The rest of `config` steers only the browser's controls.
        for (key, value) in object.get("config").and_then(Value::as_object).into_iter().flatten() {
            figure.config.read_key(key, value, &mut Reader::default());
        }
        Ok(figure)
    }

    fn read_layout(
        &mut self,
        layout: &Map<String, Value>,
        template: Option<&KnownTemplate>,
        used: &[&str],
        reader: &mut Reader,
    ) {
        let is_new_map = |kind: &&str| ["scattermap", "choroplethmap", "densitymap"].contains(kind);
        if used.iter().any(is_new_map) && used.iter().any(|kind| kind.ends_with("mapbox")) {
            reader.warn(WarningKind::Unsupported, "`map` and `mapbox` are drawn as one map; call one of them `map2`");
        }
        reader.keys(layout, &mut |key, value, reader| {
            if let Some(known) = template.filter(|_| key == "template") {
                self.template = Some(known.read(used, reader));
                return true;
            }
            match (key, value) {
                ("template", Value::Object(template)) => self.template = Some(Template::read(template, used, reader)),
                ("template", Value::String(names)) => match Template::named(names) {
                    Ok(template) => self.template = Some(template),
                    Err(error) => {
                        let message = format!("{}, and none is used; {}", error.message(), error.help().unwrap_or(""));
                        reader.warn(WarningKind::Invalid, message);
                    }
                },
                _ => return self.layout.read_key(&legacy::layout_key(key, used), value, reader),
            }
            true
        });
    }
}

fn type_name(trace: &Value) -> &str {
    trace.get("type").and_then(Value::as_str).unwrap_or("scatter")
}

fn read_trace(value: &Value, reader: &mut Reader) -> Result<Trace> {
    let object =
        value.as_object().ok_or_else(|| Error::invalid("a trace must be an object").with_key(reader.path()))?;
    let kind = type_name(value);
    Trace::read(kind, object, reader).ok_or_else(|| {
        if ["cone", "isosurface", "mesh3d", "scatter3d", "streamtube", "surface", "volume"].contains(&kind) {
            return Error::unsupported(format!("`{kind}` traces need the feature `3d`, which this build lacks"))
                .with_key(format!("{}.type", reader.path()))
                .with_help("use a build of stillplot that has the cargo feature `3d`, as the default one does");
        }
        // `histogram2d` is no misspelling of `histogram`.
        let mut types = Trace::TYPES.to_vec();
        types.sort_unstable();
        let is_misspelt = types.iter().any(|known| strsim::osa_distance(known, &kind.to_lowercase()) <= 1);
        Error::unsupported(format!("`{kind}` traces are not drawn"))
            .with_key(format!("{}.type", reader.path()))
            .with_help(suggest(if is_misspelt { kind } else { "" }, "Trace types", types))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::error::ErrorKind;

    fn read(figure: &Value) -> FigureView {
        FigureView::from_plotly_value(figure).unwrap()
    }

    fn warnings(figure: &Value) -> Vec<String> {
        read(figure).warnings.iter().map(ToString::to_string).collect()
    }

    #[test]
    fn a_figure_survives_reading_and_writing() {
        let figure = json!({
            "data": [
                {"type": "bar", "x": ["a", "b"], "y": [1.5, null], "visible": "legendonly", "xaxis": "x2",
                 "marker": {"color": ["#ff0000", "rgba(0,0,255,0.3)"], "line": {"width": 2}}},
                {"type": "scatter", "mode": "lines+text", "line": {"dash": "4px,2px"}},
            ],
            "layout": {
                "xaxis2": {"type": "log", "autorange": true, "range": [0, null]},
                "annotations": [{"text": "note", "xref": "x2 domain"}],
                "template": {"data": {"bar": [{"type": "bar", "opacity": 0.5}]}, "layout": {"bargap": 0.1}},
            },
            "config": {},
        });
        assert_eq!(warnings(&figure), [""; 0]);
        assert_eq!(serde_json::from_str::<Value>(&read(&figure).figure.to_plotly_json()).unwrap(), figure);
    }

    #[test]
    fn packed_arrays_are_written_plain() {
        let figure = json!({"data": [{"type": "heatmap", "z": {"dtype": "u1", "bdata": "AQIDBA==", "shape": "2, 2"}}]});
        assert!(read(&figure).figure.to_plotly_json().contains(r#""z":[[1,2],[3,4]]"#));
    }

    #[test]
    fn arrays_given_beside_the_text_are_read_as_if_they_were_in_it() {
        let text =
            r#"{"data": [{"y": A, "marker": {"size": A, "color": "rgb(9, 0, 0, 0.5)"}}, {"type": "heatmap", "z": B}]}"#;
        let row = Data::from(vec![1.0, f64::NAN, 3.0]);
        let written = text.replace('A', "[1, null, 3]").replace('B', "[[1, null, 3]]");
        let beside = text.replace('A', r#"{"bdata": 0}"#).replace('B', r#"{"bdata": 1}"#);
        let found = FigureView::from_plotly_json_with(&beside, &[row.clone(), Data::Rows(vec![row])]).unwrap();
        let expected = FigureView::from_plotly_json(&written).unwrap();
        for version in [PlotlyVersion::V3, PlotlyVersion::V4] {
            let json = |view: &FigureView| view.in_version(Some(version)).unwrap().figure.to_plotly_json();
            assert_eq!(json(&found), json(&expected));
        }
        // They are gone afterwards.
        assert_eq!(FigureView::from_plotly_json(&beside).unwrap().warnings.len(), 3);
    }

    #[test]
    fn what_is_not_drawn_or_not_valid_warns_with_its_path() {
        let figure = json!({
            "data": [{"type": "bar", "opacity": 7, "hovertemplate": "%{x}", "uid": "a"}],
            "layout": {"xaxis": {"showspikes": true}, "map": {"layers": [{"sourcelayer": "roads"}]}, "dragmode": "pan"},
        });
        assert_eq!(
            warnings(&figure),
            [
                "data[0].opacity: 7 is not a valid value; the default is used",
                "layout.map.layers[0].sourcelayer: this attribute is not drawn",
            ]
        );
    }

    #[test]
    fn an_unsupported_trace_is_an_error_that_names_it() {
        let error = FigureView::from_plotly_value(&json!({"data": [{}, {"type": "heatmapgl"}]})).unwrap_err();
        assert_eq!((error.kind(), error.key()), (ErrorKind::Unsupported, Some("data[1].type")));
        assert!(error.message().contains("heatmapgl"));
    }
}
