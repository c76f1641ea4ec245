//! Plotly's `meta`: values that a figure's names and texts quote as `%{meta[0]}`. They are filled in on reading.

use std::borrow::Cow;

use serde_json::Value;

use super::Attribute;
use crate::base::limits;
use crate::figure::Datum;

const QUOTING_KEYS: [&str; 5] = ["label", "name", "text", "texttemplate", "title"];

/// `figure` with every such quotation replaced. One that names no value stays as written.
pub(crate) fn filled(figure: &Value) -> Cow<'_, Value> {
    let traces = figure["data"].as_array().map_or(&[][..], Vec::as_slice);
    if traces.iter().chain([&figure["layout"]]).all(|part| part["meta"].is_null()) {
        return Cow::Borrowed(figure);
    }
    let mut filled = figure.clone();
    let mut quoter = Quoter { figure, own: &figure["layout"], room: limits::QUOTED_BYTES };
    if let Some(layout) = filled.get_mut("layout") {
        quoter.walk(layout);
    }
    for (trace, given) in filled.get_mut("data").and_then(Value::as_array_mut).into_iter().flatten().zip(traces) {
        quoter.own = if given["meta"].is_null() { &figure["layout"] } else { given };
        quoter.walk(trace);
    }
    Cow::Owned(filled)
}

struct Quoter<'a> {
    figure: &'a Value,
    /// The trace or the layout whose `meta` a bare name refers to.
    own: &'a Value,
    /// The bytes that may still be quoted.
    room: usize,
}

impl Quoter<'_> {
    fn walk(&mut self, part: &mut Value) {
        match part {
            Value::Array(items) => items.iter_mut().for_each(|item| self.walk(item)),
            Value::Object(object) => {
                for (key, value) in object {
                    match value {
                        Value::String(text) if QUOTING_KEYS.contains(&key.as_str()) => *text = self.fill(text),
                        _ => self.walk(value),
                    }
                }
            }
            _ => {}
        }
    }

    fn fill(&mut self, text: &str) -> String {
        let mut pieces = text.split("%{");
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match piece.split_once('}').and_then(|(path, rest)| Some((self.quote(path)?, rest))) {
                Some((quoted, rest)) => filled.extend([&quoted, rest]),
                None => filled.extend(["%{", piece]),
            }
        }
        filled
    }

    /// The value at a path such as `meta.unit`, `layout.meta[1]` or `data[0].meta`.
    fn quote(&mut self, path: &str) -> Option<String> {
        let steps = || path.split(['.', '[', ']']).filter(|step| !step.is_empty());
        let root = if steps().next()? == "meta" {
            self.own
        } else {
            steps().any(|step| step == "meta").then_some(self.figure)?
        };
        let value =
            steps().try_fold(root, |value, step| value.get(step).or_else(|| value.get(step.parse::<usize>().ok()?)))?;
        if value.as_str().is_some_and(|text| text.len() > self.room) {
            return None;
        }
        let text = Datum::read(value).filter(|_| !value.is_array())?.as_text()?.into_owned();
        self.room = self.room.saturating_sub(text.len());
        Some(text)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_trace_quotes_its_own_values_or_else_the_layouts() {
        let figure = json!({
            "data": [{"name": "%{meta.unit} in %{layout.meta[1]}", "meta": {"unit": "kg"}}, {"texttemplate": "%{y} %{meta[0]}"}],
            "layout": {"meta": ["t", 2024], "title": {"text": "%{data[0].meta.unit}, %{meta[7]}"}},
        });
        let filled = filled(&figure);
        assert_eq!(filled["data"][0]["name"], "kg in 2024");
        assert_eq!(filled["data"][1]["texttemplate"], "%{y} t");
        assert_eq!(filled["layout"]["title"]["text"], "kg, %{meta[7]}");
    }
}
