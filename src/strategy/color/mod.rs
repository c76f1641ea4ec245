//! Colour rules: a selector says which entries take the colours that an assigner gives.

mod assigner;
mod selector;
mod shared;

use std::fmt;
use std::sync::Arc;

pub use assigner::{Assigner, AssignerKind, ValueScale};
pub use selector::{Selector, SelectorKind};
use serde_json::{Value, json};
pub(crate) use shared::CategoryColors;

use super::parameter::brief;
use super::style::Extent;
use super::{Arguments, Entry, Parameter, Plot, check_keys, table_schema};
use crate::base::color::Color;
use crate::base::error::{Error, Result, nearest, suggest};
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::Fields;

/// Paints some entries of a chart. Rules apply in order, so a later one paints over an earlier one.
#[derive(Debug, Clone)]
pub struct ColorRule {
    pub(super) selector: Selector,
    pub(super) assigner: Assigner,
}

/// A function of your own, from [`Selector::custom`] or [`Assigner::custom`].
pub struct Custom<F: ?Sized>(Arc<F>);

impl<F: ?Sized> Clone for Custom<F> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<F: ?Sized> fmt::Debug for Custom<F> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("..")
    }
}

/// An entry's colour, and the rule that gave it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Paint {
    pub color: Color,
    pub rule: Option<usize>,
}

impl ColorRule {
    /// `assigner` colours all entries by their position or value, and `selector` says which of them take that colour.
    pub fn new(selector: Selector, assigner: Assigner) -> Self {
        Self { selector, assigner }
    }

    /// Whether it compares values with their mean.
    pub fn needs_mean(&self) -> bool {
        matches!(self.selector, Selector::ValuesAboveMean | Selector::ValuesBelowMean)
    }

    pub(super) fn read_all(list: Option<&Value>) -> Result<Vec<Self>> {
        const SHAPE: &str =
            r#"a rule is {"selector": {"type": ...}, "assigner": {"type": ..., "anchor_colors": [...]}}"#;
        let misshapen = |message: String| Error::invalid(message).with_help(SHAPE);
        let read = |rule: &Value| {
            let table = rule.as_object().ok_or_else(|| misshapen(format!("a rule is a table, not {}", brief(rule))))?;
            check_keys(table, &["selector", "assigner"], "a colour rule")?;
            let selector =
                table.get("selector").filter(|value| !value.is_null()).map_or(Ok(Selector::All), Selector::read);
            let assigner = table.get("assigner").ok_or_else(|| misshapen("the rule needs an `assigner`".to_owned()))?;
            Ok(Self {
                selector: selector.map_err(|error| error.below("selector"))?,
                assigner: Assigner::read(assigner).map_err(|error| error.below("assigner"))?,
            })
        };
        match list {
            None | Some(Value::Null) => Ok(Vec::new()),
            Some(Value::Array(rules)) => {
                let at_index = |(index, rule)| read(rule).map_err(|error: Error| error.below(&format!("[{index}]")));
                rules.iter().enumerate().map(at_index).collect()
            }
            Some(other) => Err(misshapen(format!("`color_rules` takes a list of rules, not {}", brief(other)))),
        }
    }

    /// Refuses a selector or an assigner that the strategy does not support. Any strategy takes custom ones.
    pub(super) fn check(&self, selectors: &[SelectorKind], assigners: &[AssignerKind], strategy: &str) -> Result<()> {
        check_supported(self.selector.kind(), selectors, strategy)?;
        check_supported(self.assigner.kind(), assigners, strategy)?;
        self.selector.check().map_err(|error| error.below("selector"))?;
        self.assigner.check().map_err(|error| error.below("assigner"))
    }

    pub(super) fn list_schema(selectors: &[SelectorKind], assigners: &[AssignerKind]) -> Value {
        fn one_of<K: PartKind>(kinds: &[K]) -> Value {
            let tables = kinds.iter().map(|kind| table_schema("type", kind.name(), &kind.parameters()));
            let names: Vec<&str> = kinds.iter().map(|kind| kind.name()).collect();
            json!({"anyOf": tables.chain([json!({"enum": names})]).collect::<Value>()})
        }
        json!({
            "description": "Rules that colour the entries, in order.",
            "type": "array",
            "items": {
                "type": "object",
                "properties": {"selector": one_of(selectors), "assigner": one_of(assigners)},
                "required": ["assigner"],
                "additionalProperties": false,
            },
        })
    }
}

/// What the kinds of selector and of assigner have in common.
trait PartKind: Copy + PartialEq + 'static {
    /// "selector" or "assigner".
    const PART: &'static str;
    const KINDS: &'static [Self];

    fn name(self) -> &'static str;
    fn parameters(self) -> Vec<Parameter>;
}

/// Reads a table with a `type`, or just the type's name.
fn read_part<K: PartKind, T>(value: &Value, make: impl FnOnce(K, &Arguments<'_>) -> Result<T>) -> Result<T> {
    let table =
        value.as_object().cloned().unwrap_or_else(|| [("type".to_owned(), value.clone())].into_iter().collect());
    let name = table.get("type").and_then(Value::as_str);
    let kind = K::KINDS.iter().copied().find(|kind| Some(kind.name()) == name).ok_or_else(|| {
        let message = match name {
            Some(name) => format!("there is no {} of type `{name}`", K::PART),
            None => format!("the {} needs a `type`", K::PART),
        };
        let help = suggest(name.unwrap_or_default(), "Types", K::KINDS.iter().map(|kind| kind.name()));
        Error::invalid(message).with_key("type").with_help(help)
    })?;
    let (parameters, owner) = (kind.parameters(), format!("the {} `{}`", K::PART, kind.name()));
    check_keys(&table, &parameters.iter().map(Parameter::key).chain(["type"]).collect::<Vec<_>>(), &owner)?;
    make(kind, &Arguments::check(&parameters, &table, &Fields::default(), &owner)?)
}

fn check_supported<K: PartKind>(kind: Option<K>, supported: &[K], strategy: &str) -> Result<()> {
    kind.filter(|kind| !supported.contains(kind)).map_or(Ok(()), |kind| {
        let message = format!("{strategy} does not support the {} `{}`", K::PART, kind.name());
        let help = suggest("", "It supports", supported.iter().map(|kind| kind.name()));
        Err(Error::invalid(message).with_key(format!("{}.type", K::PART)).with_help(help))
    })
}

/// The key of an error about the assigner of a rule.
pub(super) fn assigner_key(rule: usize) -> String {
    format!("color_rules[{rule}].assigner")
}

impl Plot<'_> {
    pub(super) fn paints(&self, entries: &[Entry], mean: Option<f64>) -> Result<Vec<Paint>> {
        let usual = |entry: &Entry| if entry.is_others { self.others_color() } else { self.style.primary };
        let mut paints: Vec<Paint> = entries.iter().map(|entry| Paint { color: usual(entry), rule: None }).collect();
        for (index, rule) in self.rules.iter().enumerate() {
            self.warn_of_unmatched_names(index, &rule.selector, entries);
            // "Others" stay grey unless they are singled out, and take up no part of a palette or a scale.
            let skips_others = matches!(rule.selector, Selector::All) && rule.assigner.kind().is_some();
            let places: Vec<usize> =
                (0..entries.len()).filter(|at| !(skips_others && entries[*at].is_others)).collect();
            let seen: Vec<Entry> = places.iter().map(|at| entries[*at].clone()).collect();
            let values = self.shared("colors", Extent::of(seen.iter().filter_map(Entry::value)));
            let colors =
                rule.assigner.assign(&seen, values, self.theme).map_err(|error| error.below(&assigner_key(index)))?;
            for ((at, color), selected) in places.into_iter().zip(colors).zip(rule.selector.select(&seen, mean)) {
                if let Some(color) = color.filter(|_| selected) {
                    paints[at] = Paint { color, rule: Some(index) };
                }
            }
        }
        Ok(paints)
    }

    fn warn_of_unmatched_names(&self, rule: usize, selector: &Selector, entries: &[Entry]) {
        let Selector::ByCategoryName(names) = selector else { return };
        let known = || entries.iter().flat_map(Entry::names);
        for name in names.iter().filter(|name| !known().any(|known| known == *name)) {
            let guess = nearest(name, known()).map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            let warning = Warning::new(WarningKind::Data, format!("nothing in the chart is named `{name}`{guess}"));
            self.push_warning(warning.with_key(format!("color_rules[{rule}].selector.names")));
        }
    }
}
