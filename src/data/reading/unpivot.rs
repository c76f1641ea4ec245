//! Makes rows of columns, for a table with a column a month or a year.

use serde::{Deserialize, Serialize};

use super::grid::Column;
use super::{Cell, Format, Grid, number, text};
use crate::base::error::{Error, Result, quoted, suggest};
use crate::base::limits::TABLE_CELLS;
use crate::data::query::{FieldType, only_alike};

/// Turns columns into rows: each row becomes one for each column that is not kept, with that column's name and value.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Unpivot {
    /// The columns that stay as they are. By default, those that hold no numbers.
    pub keep: Vec<String>,
    /// The new field for the names of the other columns.
    pub name: String,
    /// The new field for their values.
    pub value: String,
}

impl Default for Unpivot {
    fn default() -> Self {
        Self { keep: Vec::new(), name: "name".to_owned(), value: "value".to_owned() }
    }
}

/// Whether a column holds numbers. `None` if it has no value to tell by.
pub(crate) type HoldsNumbers = Option<bool>;

impl Unpivot {
    /// The columns that stay and those that become rows, in the table's order and spelling.
    pub(crate) fn divide(&self, columns: &[(&str, HoldsNumbers)]) -> Result<[Vec<String>; 2]> {
        let refusal = |key: &str, message: String| Error::invalid(message).with_key(format!("read.unpivot.{key}"));
        let names = || columns.iter().map(|(name, _)| *name);
        let find = |given: &str| names().find(|name| *name == given).or_else(|| only_alike(given, names()));
        let mut keep: Vec<&str> = Vec::new();
        for given in &self.keep {
            // A flag may list several: `--unpivot-keep region,product`.
            let listed = find(given).map(|name| vec![name]).or_else(|| given.split(',').map(find).collect());
            keep.extend(listed.ok_or_else(|| {
                refusal("keep", format!("the table has no column {}", quoted(given))).with_help(suggest(
                    given,
                    "Columns",
                    names(),
                ))
            })?);
        }
        let stays = |(name, numbers): &&(&str, HoldsNumbers)| {
            if keep.is_empty() { *numbers == Some(false) } else { keep.contains(name) }
        };
        let (kept, others): (Vec<_>, Vec<_>) = columns.iter().partition(stays);
        if others.is_empty() {
            return Err(refusal("keep", "no column is left to turn into rows".to_owned())
                .with_help("list only the columns that say what a row is about"));
        }
        if let Some((name, _)) = others.iter().find(|(_, numbers)| *numbers == Some(false))
            && others.iter().any(|(_, numbers)| *numbers == Some(true))
        {
            return Err(refusal(
                "keep",
                format!("{} holds no numbers, and would be mixed with columns that do", quoted(name)),
            )
            .with_help("add it to `read.unpivot.keep`"));
        }
        for (key, new) in [("name", &self.name), ("value", &self.value)] {
            if new.is_empty() || kept.iter().any(|(name, _)| name == new) || (key == "value" && *new == self.name) {
                return Err(refusal(key, format!("the new field can't be called {}", quoted(new)))
                    .with_help(format!("set `read.unpivot.{key}` to a name that no other field has")));
            }
        }
        Ok([kept, others].map(|columns| columns.into_iter().map(|(name, _)| (*name).to_owned()).collect()))
    }
}

impl Grid {
    /// The long table, and the names of the columns that stayed and of those that became rows. Each row keeps the
    /// number that it has in its file.
    pub(crate) fn unpivoted(&self, unpivot: &Unpivot, missing: &[String]) -> Result<(Self, [Vec<String>; 2])> {
        let columns: Vec<_> =
            self.columns.values().map(|column| (column.name.as_str(), holds_numbers(column, missing))).collect();
        let names = unpivot.divide(&columns)?;
        let [kept, others] =
            [&names[0], &names[1]].map(|names| names.iter().map(|name| &self.columns[name]).collect::<Vec<_>>());
        if self.height().saturating_mul(others.len()).saturating_mul(kept.len() + 2) > TABLE_CELLS {
            return Err(Error::limit(format!(
                "unpivoted, the table would have more than {} million cells",
                TABLE_CELLS / 1_000_000
            ))
            .with_help("keep fewer columns, or store the table with a row for each value"));
        }
        let mut long = self.with_each_row(others.len());
        for column in &kept {
            let cells = column.cells().flat_map(|cell| std::iter::repeat_n(cell, others.len()));
            long.add_column(&column.name, cells)?.take_notes_of(&[column]);
        }
        let rows = || (0..self.height()).flat_map(|row| others.iter().map(move |column| (row, *column)));
        long.add_column(&unpivot.name, rows().map(|(_, column)| Cell::text(column.name.as_str())))?;
        long.add_column(&unpivot.value, rows().map(|(row, column)| column.cell(row)))?.take_notes_of(&others);
        Ok((long, names))
    }
}

impl Column {
    /// Takes over what is known of the columns that its cells come from.
    fn take_notes_of(&mut self, sources: &[&Self]) {
        self.has_lists = sources.iter().any(|source| source.has_lists);
        self.unsaved = sources.iter().find_map(|source| source.unsaved.clone());
        self.remarks = sources.iter().flat_map(|source| source.remarks.iter().cloned()).collect();
        let mut currencies = sources.iter().filter_map(|source| source.currency.as_ref());
        self.currency = currencies.next().filter(|first| currencies.all(|other| other.0 == first.0)).cloned();
    }
}

fn holds_numbers(column: &Column, missing: &[String]) -> HoldsNumbers {
    let nothing = Format::new(FieldType::Empty);
    let mut values = column.cells().filter(|cell| nothing.read(*cell, missing).is_none()).peekable();
    values.peek()?;
    Some(values.any(|cell| {
        let text = text::trimmed(cell.text);
        number::read_either_way(text).or_else(|| number::read_either_way(super::suffix::split(text).0)).is_some()
    }))
}
