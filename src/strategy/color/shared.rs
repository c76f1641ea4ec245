//! One colour for each category throughout a report.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use indexmap::IndexSet;

use crate::data::query::{Rows, Value};
use crate::strategy::Entry;

/// The categories of each field, in the order in which a report's charts first showed them.
#[derive(Debug, Default)]
pub(crate) struct CategoryColors(Mutex<HashMap<String, IndexSet<String>>>);

impl CategoryColors {
    /// Each entry's place in the palette. `None` unless the entries are values of a column of `rows`.
    pub(in crate::strategy) fn places(&self, entries: &[Entry], rows: &Rows) -> Option<Vec<usize>> {
        let matches = |column: &[Value]| {
            let is_category = |value: &&Value| value.as_f64().is_none() || value.as_i64().is_some();
            let names: IndexSet<String> = column.iter().filter(is_category).map(Value::to_string).collect();
            entries.iter().filter(|entry| entry.names().any(|name| names.contains(name))).count()
        };
        // Of two that match as well, the first: a column of counts may hold a year's number by chance.
        let counts: Vec<_> = rows.columns().map(|(name, column)| (matches(column), name)).collect();
        let (_, field) = counts.into_iter().rev().filter(|(count, _)| *count > 0).max_by_key(|(count, _)| *count)?;
        let mut fields = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = fields.entry(field.to_owned()).or_default();
        let place = |entry: &Entry| if entry.is_others { 0 } else { known.insert_full(entry.label().to_owned()).0 };
        Some(entries.iter().map(place).collect())
    }
}
