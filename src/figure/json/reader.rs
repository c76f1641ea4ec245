//! Walks a figure's JSON, keeping the path so that every warning can name its attribute.

use std::fmt::Write;
use std::ops::RangeInclusive;

use serde_json::{Map, Value};

use super::{Attribute, Group, color_text, ignored, legacy};
use crate::base::warning::{Warning, WarningKind};
use crate::figure::PlotlyVersion;

#[derive(Default)]
pub(crate) struct Reader {
    path: String,
    pub warnings: Vec<Warning>,
    version: PlotlyVersion,
    /// Whether it has met a colour that versions of plotly.js read differently.
    pub depends_on_version: bool,
}

impl Reader {
    pub(crate) fn new(version: PlotlyVersion) -> Self {
        Self { version, ..Self::default() }
    }

    /// A reader at the same place, which has noted nothing.
    pub(crate) fn aside(&self) -> Self {
        Self { path: self.path.clone(), ..Self::new(self.version) }
    }

    /// Notes what `other` has noted.
    pub(crate) fn take_over(&mut self, other: &Self) {
        self.warnings.extend_from_slice(&other.warnings);
        self.depends_on_version |= other.depends_on_version;
    }

    /// Reads one attribute. As in Plotly, an invalid value leaves it unset.
    pub(crate) fn value<T: Attribute>(&mut self, value: &Value, bounds: Option<RangeInclusive<f64>>) -> Option<T> {
        if value == false && self.path.ends_with("scaleanchor") {
            return T::off();
        }
        let respelled = self.path.contains("color").then(|| color_text::respelled(value)).flatten();
        self.depends_on_version |= respelled.is_some();
        let value = respelled.as_ref().filter(|_| !self.version.rules().reads_css_colors).unwrap_or(value);
        let read = T::read(value).filter(|read| bounds.as_ref().is_none_or(|bounds| read.is_within(bounds)));
        let Some(read) = read else {
            self.invalid(value);
            return T::salvage(value, bounds.as_ref());
        };
        // These two may hold anything.
        if let Value::Array(items) = value
            && !["customdata", "hovertext"].iter().any(|key| self.path.ends_with(key))
        {
            let is_blank = |item: &Value| item.is_null() || item == "" || item.as_array().is_some_and(Vec::is_empty);
            if let Some(index) = (0..items.len()).find(|index| read.lacks(*index) && !is_blank(&items[*index])) {
                self.at_index(index, |reader| reader.invalid(&items[index]));
            }
        }
        Some(read)
    }

    pub(crate) fn group(&mut self, group: &mut impl Group, value: &Value) {
        match value {
            Value::Object(object) => {
                self.keys(object, &mut |key, value, reader| group.read_key(key, value, reader));
                // Naming a marker's colour bar shows it. If none of its attributes is valid, a default keeps it named.
                if self.path.starts_with("data") && self.path.ends_with("colorbar") && group.to_object().is_empty() {
                    group.read_key("xref", &"paper".into(), self);
                }
                // So does naming a range slider.
                if self.path.ends_with("rangeslider") && group.to_object().is_empty() {
                    group.read_key("visible", &true.into(), self);
                }
            }
            _ => self.invalid(value),
        }
    }

    pub(crate) fn list<T: Group>(&mut self, value: &Value) -> Vec<T> {
        let Value::Array(items) = value else {
            self.invalid(value);
            return Vec::new();
        };
        let read = |(index, item): (usize, &Value)| {
            let mut group = T::default();
            self.at_index(index, |reader| reader.group(&mut group, item));
            if !item.is_object() {
                // It keeps its place in the list, and draws nothing.
                for switch in ["visible", "enabled"] {
                    group.read_key(switch, &false.into(), self);
                }
            }
            group
        };
        items.iter().enumerate().map(read).collect()
    }

    /// Offers each key to `read`, and warns of those that it doesn't know and that would change the picture.
    pub(crate) fn keys(&mut self, object: &Map<String, Value>, read: &mut dyn FnMut(&str, &Value, &mut Self) -> bool) {
        for (key, value) in object.iter().filter(|(_, value)| !value.is_null()) {
            let title = legacy::title(key, value, object);
            let (key, value) = title.as_ref().map_or((key.as_str(), value), |title| ("title", title));
            self.at_key(key, |reader| {
                if !read(key, value, reader) && !ignored::changes_nothing(key, value) && !ignored::is_idle(&reader.path)
                {
                    reader.warn(WarningKind::Unsupported, "this attribute is not drawn");
                }
            });
        }
    }

    pub(crate) fn at_key<T>(&mut self, key: &str, read: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.path.len();
        if length > 0 {
            self.path.push('.');
        }
        self.path.push_str(key);
        let result = read(self);
        self.path.truncate(length);
        result
    }

    pub(crate) fn at_index<T>(&mut self, index: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        let length = self.path.len();
        // Writing to a string can't fail.
        let _ = write!(self.path, "[{index}]");
        let result = read(self);
        self.path.truncate(length);
        result
    }

    pub(crate) fn path(&self) -> &str {
        &self.path
    }

    pub(crate) fn warn(&mut self, kind: WarningKind, message: impl Into<String>) {
        self.warnings.push(Warning::new(kind, message).with_key(&self.path));
    }

    pub(crate) fn invalid(&mut self, value: &Value) {
        const MOST_QUOTED: usize = 40;
        // Generators write these for "not set".
        let is_automatic = value == "auto"
            && ["textfont.size", "textfont.color", "marker.angle"].iter().any(|key| self.path.ends_with(key));
        if value.is_null() || value == "" || is_automatic {
            return;
        }
        let text = value.to_string();
        let mut quoted: String = text.chars().take(MOST_QUOTED).collect();
        if quoted.len() < text.len() {
            quoted.push('…');
        }
        self.warn(WarningKind::Invalid, format!("{quoted} is not a valid value; the default is used"));
    }
}
