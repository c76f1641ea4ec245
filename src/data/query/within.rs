//! Queries that look at some days only, whatever the chart's filter is.

use chrono::NaiveDate;
use serde_json::{Map, Value as Json, json};

use super::{Condition, Field, Test, Value};

/// The first and the last day of a date field that a query looks at.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Days {
    pub field: Field,
    pub ends: [NaiveDate; 2],
}

impl Days {
    pub(super) fn conditions(&self) -> [Condition; 2] {
        let [first, last] = self.ends.map(Value::date);
        [Test::AtLeast(first), Test::AtMost(last)].map(|test| Condition { field: self.field.clone(), test })
    }

    /// What a filter says of the field, as a spec writes it, with the days outside these taken out.
    pub(super) fn narrowed(&self, written: Option<&Json>) -> Json {
        let day = |json: &Json| Some(Value::from_json(json)?.as_moment()?.0);
        let [first, last] = self.ends;
        let is_within = |json: &&Json| day(json).is_some_and(|day| (first..=last).contains(&day));
        let mut table = match written {
            None => Map::new(),
            Some(table @ Json::Object(keys)) if Value::from_json(table).is_none() => keys.clone(),
            Some(Json::Array(list)) => return list.iter().filter(is_within).cloned().collect(),
            Some(one) => return Some(one).filter(is_within).into_iter().cloned().collect(),
        };
        if table.get("min").and_then(day).is_none_or(|min| min < first) {
            table.insert("min".to_owned(), json!(Value::date(first)));
        }
        if table.get("max").and_then(day).is_none_or(|max| max > last) {
            table.insert("max".to_owned(), json!(Value::date(last)));
        }
        table.into()
    }
}
