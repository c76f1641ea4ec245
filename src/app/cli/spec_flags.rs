//! Flags for the keys that every spec has, some of which hold tables.

use clap::Args;
use serde_json::{Map, Value, json};

use crate::base::error::{Error, Result};
use crate::data::query::FIRST_SEEN;
use crate::strategy::tables_of_words;

#[derive(Args)]
#[command(next_help_heading = "Chart")]
pub(super) struct SpecFlags {
    /// The rows to use: FIELD=VALUE, or likewise with !=, >, >=, < or <=, or 'FIELD=last 12 months'; may be repeated
    #[arg(long, value_name = "TEST")]
    filter: Vec<String>,
    /// A field's label, unit, order, format or type, such as price.unit=USD; may be repeated
    #[arg(long, value_name = "FIELD.KEY=VALUE")]
    fields: Vec<String>,
    /// A colour rule as in a spec, such as 'assigner = {type = "by_value"}'; may be repeated
    #[arg(long, value_name = "KEYS")]
    color_rules: Vec<String>,
    /// The width in pixels [default: 700, or what the labels need]
    #[arg(long, value_name = "N")]
    width: Option<f64>,
    /// The height in pixels [default: 500, or what the labels need]
    #[arg(long, value_name = "N")]
    height: Option<f64>,
    /// What the picture shows, for those who can't see it [default: a summary of the data]
    #[arg(long, value_name = "TEXT")]
    alt: Option<String>,
}

impl SpecFlags {
    pub(super) fn add_to(&self, keys: &mut Map<String, Value>) -> Result<()> {
        let (filter, mut fields) = (filter_of(&self.filter)?, Value::Null);
        self.fields.iter().try_for_each(|text| add_setting(&mut fields, text).map_err(|e| e.with_key("--fields")))?;
        let rules = tables_of_words(&self.color_rules).map_err(|error| error.with_key("--color-rules"))?;
        let given = [
            ("filter", filter),
            ("fields", fields),
            ("color_rules", if self.color_rules.is_empty() { Value::Null } else { rules }),
            ("width", json!(self.width)),
            ("height", json!(self.height)),
            ("alt", json!(self.alt)),
        ];
        keys.extend(given.into_iter().filter(|(_, value)| !value.is_null()).map(|(key, value)| (key.into(), value)));
        Ok(())
    }
}

/// The flags that choose among the rows of a spec that is written already.
#[derive(Args)]
#[command(next_help_heading = "Reading the table")]
pub(super) struct RowFlags {
    /// The rows to use, in place of a spec's own condition on that field: FIELD=VALUE, or likewise with !=, >, >=, < or
    /// <=, or 'FIELD=last 12 months'; may be repeated
    #[arg(long, value_name = "TEST")]
    filter: Vec<String>,
    /// The day that the charts are made for, such as 2025-03-31; a filter's `last` counts from it
    #[arg(long, value_name = "DATE")]
    as_of: Option<String>,
}

impl RowFlags {
    pub(super) fn keys(&self) -> Result<Vec<(String, Value)>> {
        let given = [("filter", filter_of(&self.filter)?), ("as_of", json!(self.as_of))];
        Ok(given.into_iter().filter(|(_, value)| !value.is_null()).map(|(key, value)| (key.into(), value)).collect())
    }
}

fn filter_of(tests: &[String]) -> Result<Value> {
    let mut filter = Value::Null;
    tests.iter().try_for_each(|test| add_test(&mut filter, test)).map_err(|error| error.with_key("--filter"))?;
    Ok(filter)
}

/// Values stay text here, so that `007` is not 7; the filter reads them as their field's type.
fn add_test(filter: &mut Value, test: &str) -> Result<()> {
    // Beyond a bound is from it on, without it.
    if let Some(at) = test.find(['<', '>']).filter(|_| !test.contains('=')) {
        let (field, sign, value) = (&test[..at], &test[at..=at], &test[at + 1..]);
        if let Some(value) = value.strip_prefix('>').filter(|_| sign == "<") {
            return add_test(filter, &format!("{field}!={value}"));
        }
        add_test(filter, &format!("{field}{sign}={value}"))?;
        return add_test(filter, &format!("{field}!={value}"));
    }
    let (left, value) = test.split_once('=').ok_or_else(|| {
        Error::invalid(format!("`{test}` is not a test"))
            .with_help("write FIELD=VALUE, or likewise with !=, >, >=, < or <=, in quotes for the shell")
    })?;
    let (field, key) = match left.char_indices().next_back() {
        Some((at, '!')) => (&left[..at], Some("not")),
        Some((at, '>')) => (&left[..at], Some("min")),
        Some((at, '<')) => (&left[..at], Some("max")),
        _ => (left, None),
    };
    let (tests, value) = (&mut filter[field.trim()], value.trim());
    if !tests.is_null() && tests.is_array() == key.is_some() {
        return Err(Error::invalid(format!("`{}` is tested both with = and in another way", field.trim()))
            .with_help("list the values to keep, or give bounds and values to leave out"));
    }
    match key {
        None => push(tests, value),
        Some("not") => push(&mut tests["not"], value),
        Some(bound) => tests[bound] = value.into(),
    }
    Ok(())
}

fn add_setting(fields: &mut Value, text: &str) -> Result<()> {
    let parts = text.split_once('=').and_then(|(path, value)| Some((path.rsplit_once('.')?, value)));
    let ((field, key), value) = parts.ok_or_else(|| {
        Error::invalid(format!("`{text}` is not a field's setting"))
            .with_help("write FIELD.KEY=VALUE, such as price.unit=USD or size.order=S,M,L")
    })?;
    let is_list = key == "order" && value != FIRST_SEEN;
    fields[field][key] = if is_list { value.split(',').map(str::trim).collect() } else { value.into() };
    Ok(())
}

fn push(list: &mut Value, value: &str) {
    match list {
        Value::Array(values) => values.push(value.into()),
        _ => *list = json!([value]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filter(tests: &[&str]) -> Result<Value> {
        let mut filter = Value::Null;
        tests.iter().try_for_each(|test| add_test(&mut filter, test)).map(|()| filter)
    }

    #[test]
    fn tests_become_a_spec_s_filter() {
        assert_eq!(
            filter(&["code=007", "code=a=b", "wind >= 2", "wind<=5", "wind!=3"]),
            Ok(json!({"code": ["007", "a=b"], "wind": {"min": "2", "max": "5", "not": ["3"]}}))
        );
        assert_eq!(filter(&["a>2", "a<5", "a<>3"]), Ok(json!({"a": {"min": "2", "max": "5", "not": ["2", "5", "3"]}})));
        for wrong in [&["wind"][..], &["a=1", "a>=0"], &["a>=0", "a=1"]] {
            assert!(filter(wrong).is_err(), "{wrong:?}");
        }
    }

    #[test]
    fn a_field_s_name_may_hold_dots() {
        let mut fields = Value::Null;
        add_setting(&mut fields, "Sepal.Length.unit=cm").unwrap();
        add_setting(&mut fields, "size.order=S, M,L").unwrap();
        assert_eq!(fields, json!({"Sepal.Length": {"unit": "cm"}, "size": {"order": ["S", "M", "L"]}}));
    }
}
