//! Text templates: `%{name}`, `%{name:number format}` and `%{name|time format}`.

use crate::base::warning::WarningKind;
use crate::figure::{Common, Data, Datum, Marker, PerPoint, PointText, Shade};
use crate::locale::format::NumberFormat;
use crate::plot::context::Context;

/// What Plotly writes for a variable that has no value at a point.
const DEFAULT_FALLBACK: &str = "-";

/// The value of a variable.
#[derive(Debug, Clone, Default)]
pub(crate) struct Variable {
    /// What a format is applied to. A time format takes a number as milliseconds since 1970.
    pub value: Datum,
    /// How it reads without a format, if not as the bare value.
    pub label: Option<String>,
}

impl Variable {
    pub(crate) fn new(value: impl Into<Datum>) -> Self {
        Self { value: value.into(), label: None }
    }

    pub(crate) fn labelled(value: impl Into<Datum>, label: String) -> Self {
        Self { value: value.into(), label: Some(label) }
    }
}

/// Fills the templates of one trace or shape.
pub(crate) struct Filler<'a> {
    pub context: &'a Context<'a>,
    /// The template's path, for a warning.
    pub key: String,
    /// Plotly's `texttemplatefallback`.
    pub fallback: Option<&'a Datum>,
}

impl Filler<'_> {
    /// `template` with its variables replaced. One that `lookup` doesn't know stays as written, with a warning.
    pub(crate) fn fill(&self, template: &str, lookup: impl Fn(&str) -> Option<Variable>) -> String {
        let mut text = String::with_capacity(template.len());
        let mut rest = template;
        while let Some((before, after)) = rest.split_once("%{") {
            text.push_str(before);
            let Some((name, format, tail)) = placeholder(after) else {
                text.push_str("%{");
                rest = after;
                continue;
            };
            let written = &rest[before.len()..rest.len() - tail.len()];
            if name.starts_with("customdata") && name.contains('.') {
                let message = format!("`{name}` is left out; give `customdata` as lists, and write `customdata[0]`");
                self.context.warn(WarningKind::Unsupported, &self.key, message);
            }
            match lookup(name) {
                Some(variable) => text.push_str(&self.write(variable, format, written)),
                None => {
                    self.context.warn(WarningKind::Invalid, &self.key, format!("there is no variable `{name}`"));
                    text.push_str(written);
                }
            }
            rest = tail;
        }
        text + rest
    }

    fn write(&self, variable: Variable, format: &str, written: &str) -> String {
        if let (Some(label), "") = (variable.label, format) {
            return label;
        }
        let Some(plain) = variable.value.as_text() else {
            return match self.fallback {
                Some(Datum::Boolean(false)) => written.to_owned(),
                fallback => fallback.and_then(Datum::as_text).unwrap_or(DEFAULT_FALLBACK.into()).into_owned(),
            };
        };
        let formats = &self.context.formats;
        let formatted = match format.split_at_checked(1) {
            Some((":", format)) if NumberFormat::parse(format).is_none() => {
                self.context.warn(WarningKind::Invalid, &self.key, format!("`{format}` is not a number format"));
                None
            }
            Some((":", format)) => variable.value.as_number().and_then(|number| formats.number(format, number)),
            Some((_, pattern)) => {
                let time = if let Datum::Number(time) = variable.value {
                    Some(time)
                } else {
                    crate::figure::Calendar::Gregorian.parse(&plain)
                };
                time.map(|time| formats.date(pattern, time))
            }
            None => None,
        };
        formatted.unwrap_or_else(|| plain.into_owned())
    }
}

/// Splits what follows `%{` into a name, a format with its leading `:` or `|`, and the text after the `}`.
fn placeholder(text: &str) -> Option<(&str, &str, &str)> {
    /// Keeps a text full of unclosed braces from being searched again and again.
    const LONGEST: usize = 256;
    let end = text.bytes().take(LONGEST).position(|byte| byte == b'}')?;
    let (name, format) = text[..end].split_at(text[..end].find([':', '|']).unwrap_or(end));
    let is_name = !name.contains(|c: char| c.is_whitespace() || c == '%' || c == '{');
    is_name.then(|| (name, format, &text[end + 1..]))
}

/// The variables that the points of every kind of trace have.
#[derive(Clone, Copy)]
pub(crate) struct PointVariables<'a> {
    pub common: &'a Common,
    pub labels: &'a PointText,
    pub marker: &'a Marker,
}

impl PointVariables<'_> {
    /// `text`, `customdata[1]`, `marker.size`, `data.name` and their kin, at the point `index`.
    pub(crate) fn get(&self, name: &str, index: usize) -> Option<Variable> {
        fn at<T>(attribute: &Option<PerPoint<T>>, index: usize, datum: impl Fn(&T) -> Datum) -> Datum {
            attribute.as_ref().and_then(|values| values.get(index)).map(datum).unwrap_or_default()
        }
        let number = |number: &f64| Datum::from(*number);
        let shade = |shade: &Shade| match shade {
            Shade::Value(value) => Datum::from(*value),
            Shade::Color(color) => color.to_string().into(),
        };
        let Self { common, labels, marker } = self;
        Some(Variable::new(match name {
            "text" => at(&labels.text, index, Datum::clone),
            "hovertext" => at(&labels.hovertext, index, Datum::clone),
            "pointNumber" | "pointIndex" => Datum::from(index as f64),
            "data.name" | "fullData.name" => common.entry.name.clone().map(Datum::from).unwrap_or_default(),
            "marker.color" => at(&marker.color, index, shade),
            "marker.size" => at(&marker.size, index, number),
            "marker.opacity" => at(&marker.opacity, index, number),
            "marker.symbol" => at(&marker.symbol, index, Datum::clone),
            "marker.line.color" => at(&marker.line.color, index, shade),
            "marker.line.width" => at(&marker.line.width, index, number),
            _ => match name.strip_prefix("customdata") {
                Some(path) => element(common.customdata.as_ref(), index, path).unwrap_or_default(),
                None if name.contains(['.', '[']) => Datum::Null,
                None => return None,
            },
        }))
    }
}

/// The item of `data` at `index`, and then within it at a path such as `[1][0]`. A whole row reads as a list.
pub(crate) fn element(data: Option<&Data>, index: usize, path: &str) -> Option<Datum> {
    let data = data?;
    let Some(row) = data.rows().and_then(|rows| rows.get(index)) else {
        return path.is_empty().then(|| data.get(index).into_owned());
    };
    if path.is_empty() {
        let items: Vec<_> = row.iter().map(|item| item.as_text().unwrap_or_default().into_owned()).collect();
        return Some(items.join(",").into());
    }
    let (inner, rest) = path.strip_prefix('[')?.split_once(']')?;
    element(Some(row), inner.parse().ok()?, rest)
}
