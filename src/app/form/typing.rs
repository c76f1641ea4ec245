//! Gives the words of a form the types that a strategy declares. A word that doesn't fit stays text, for the spec's
//! validation to refuse under its key.

use serde_json::{Map, Value};

use super::nest::Node;
use super::{EMPTY_LIST, JSON_KEYS};
use crate::base::document::json::{self, Holds};
use crate::base::error::Result;
use crate::jobs::spec::Spec;
use crate::strategy::{AssignerKind, Declaration, Parameter, ParameterKind, SelectorKind};

pub(super) fn spec_keys(form: Node<'_>, strategy: &Declaration) -> Result<Value> {
    let selectors = SelectorKind::ALL.iter().flat_map(|kind| kind.parameters());
    let of_rules: Vec<_> = selectors.chain(AssignerKind::ALL.iter().flat_map(|kind| kind.parameters())).collect();
    let parameters = [strategy.parameters(), Spec::plain_settings()].concat();
    let Node::Table(form) = form else { return Ok(Value::Null) };
    let entry = |(key, node): (&str, Node<'_>)| {
        let value = match node {
            Node::Words(words) if JSON_KEYS.contains(&key) => name_or_json(key, last(&words))?,
            node if key == "color_rules" => typed(node, None, &of_rules),
            node => of_key(key, node, &parameters),
        };
        Ok((key.to_owned(), value))
    };
    form.into_iter().map(entry).collect::<Result<Map<_, _>>>().map(Value::Object)
}

fn name_or_json(key: &str, word: &str) -> Result<Value> {
    if !word.trim_start().starts_with(['{', '[']) {
        return Ok(word.into());
    }
    json::parse(word, Holds::Document).map_err(|error| error.with_key(key))
}

fn of_key(key: &str, node: Node<'_>, known: &[Parameter]) -> Value {
    let parameter = known.iter().find(|parameter| parameter.key() == key);
    match parameter.and_then(|parameter| parameter.kind().table()) {
        Some(table) => typed(node, parameter, &table.parameters()),
        None => typed(node, parameter, known),
    }
}

/// `inner` are the parameters of any tables within `node`.
fn typed(node: Node<'_>, parameter: Option<&Parameter>, inner: &[Parameter]) -> Value {
    let kind = parameter.map(Parameter::kind);
    match node {
        Node::Table(table) => table.into_iter().map(|(key, node)| (key, of_key(key, node, inner))).collect(),
        Node::List(list) => list.into_values().map(|item| typed(item, None, inner)).collect(),
        Node::Words(words) if words == [EMPTY_LIST] && kind != Some(ParameterKind::Text) => Value::Array(Vec::new()),
        Node::Words(words) => match scalar(last(&words), kind) {
            value if value.is_boolean() || !parameter.is_some_and(Parameter::repeats) => value,
            _ => words.iter().map(|word| scalar(word, kind)).collect(),
        },
    }
}

/// The last word wins, so that a checkbox can follow a hidden field that says `false`.
fn last<'a>(words: &[&'a str]) -> &'a str {
    words.last().copied().unwrap_or_default()
}

fn scalar(word: &str, kind: Option<ParameterKind>) -> Value {
    let exact = || word.trim().parse::<serde_json::Number>().ok().map(Value::Number);
    let typed = match (kind, word) {
        (Some(ParameterKind::Flag | ParameterKind::FlagOrTables(_)), "on" | "true") => Some(true.into()),
        (Some(ParameterKind::Flag | ParameterKind::FlagOrTables(_)), "off" | "false") => Some(false.into()),
        (Some(ParameterKind::Number(..) | ParameterKind::Integer(_)), _) => {
            exact().or_else(|| word.trim().parse().ok().filter(|number: &f64| number.is_finite()).map(Value::from))
        }
        // `007` is a category, and no number to JSON.
        (Some(ParameterKind::Position | ParameterKind::Span), _) => exact(),
        _ => None,
    };
    typed.unwrap_or_else(|| word.into())
}
