//! JSON tables: a list of rows, JSON Lines, a list for each column, or one of these under a single key.

use std::fmt;

use serde::Deserializer as _;
use serde::de::{self, SeqAccess, Visitor};
use serde_json::{Deserializer, Map, Value as Json};

use super::{Cell, Grid, text};
use crate::base::document::json::{self, Holds};
use crate::base::error::{Error, ErrorKind, Result};
use crate::data::query::Value;

impl Grid {
    /// Rows are taken one at a time, so that a long list is never held as JSON values.
    pub(crate) fn add_json_text(&mut self, text: &str) -> Result<()> {
        let text = &*json::strict(text, Holds::Rows);
        let not_json = |cause| json::error(text, &cause).of_kind(ErrorKind::Data);
        if text.trim_start().starts_with('[') {
            let (mut input, mut failure) = (Deserializer::from_str(text), None);
            let read = input.deserialize_seq(RowList { grid: self, failure: &mut failure }).and_then(|()| input.end());
            return failure.map_or_else(|| read.map_err(not_json), Err);
        }
        let mut values = Deserializer::from_str(text).into_iter::<Json>().peekable();
        let mut number = 0;
        while let Some(value) = values.next() {
            let value = value.map_err(not_json)?;
            number += 1;
            if number == 1 && values.peek().is_none() {
                return self.add_json(&value);
            }
            self.add_json_row(&value, number)?;
        }
        Ok(())
    }

    pub(crate) fn add_json(&mut self, json: &Json) -> Result<()> {
        let table = match json {
            Json::Array(rows) => {
                return rows.iter().zip(1..).try_for_each(|(row, number)| self.add_json_row(row, number));
            }
            Json::Object(table) => table,
            _ => return Err(Error::data("expected a list with an object for each row")),
        };
        let mut lists_of_rows = table.values().filter(|value| value.get(0).is_some_and(Json::is_object));
        if let (Some(rows), None) = (lists_of_rows.next(), lists_of_rows.next()) {
            return self.add_json(rows);
        }
        match table.values().map(|value| value.as_array().map(Vec::len)).collect::<Option<Vec<_>>>() {
            Some(lengths) if lengths.iter().any(|length| *length != lengths[0]) => {
                Err(Error::data("the lists are not equally long, so they are not the columns of a table"))
            }
            Some(lengths) => (0..lengths.first().copied().unwrap_or(0)).try_for_each(|row| {
                self.start_row(row + 1)?;
                table.iter().try_for_each(|(name, cells)| self.put_json(&text::name(name), &cells[row]))
            }),
            None => self.add_json_row(json, 1),
        }
    }

    fn add_json_row(&mut self, row: &Json, number: usize) -> Result<()> {
        let cells = row.as_object().ok_or_else(|| {
            Error::data(format!("row {number} is not an object"))
                .with_help("write each row with its column names, such as {\"region\": \"North\", \"revenue\": 12}")
        })?;
        self.start_row(number)?;
        self.put_object("", cells)
    }

    /// The keys of an inner object become columns such as `address.city`.
    fn put_object(&mut self, prefix: &str, cells: &Map<String, Json>) -> Result<()> {
        cells.iter().try_for_each(|(name, cell)| self.put_json(&(prefix.to_owned() + &text::name(name)), cell))
    }

    fn put_json(&mut self, name: &str, json: &Json) -> Result<()> {
        let value = Value::from_json(json);
        if let (Json::Object(cells), None) = (json, &value) {
            return self.put_object(&format!("{name}."), cells);
        }
        let Some(column) = self.column_index(name)? else {
            return Ok(());
        };
        match (json, value) {
            (Json::Number(number), _) => self.put(column, Cell::number(&number.to_string())),
            (_, Some(Value::Text(text))) => self.put(column, Cell::text(&text)),
            (_, Some(value)) => self.put(column, Cell::text(&value.to_string())),
            (_, None) => {
                self.columns[column].has_lists = true;
                Ok(())
            }
        }
    }
}

struct RowList<'a> {
    grid: &'a mut Grid,
    /// Our own error, which serde's can't carry.
    failure: &'a mut Option<Error>,
}

impl<'de> Visitor<'de> for RowList<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list of rows")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut rows: A) -> Result<(), A::Error> {
        let mut number = 0;
        while let Some(row) = rows.next_element::<Json>()? {
            number += 1;
            if let Err(error) = self.grid.add_json_row(&row, number) {
                *self.failure = Some(error);
                return Err(de::Error::custom("a row was refused"));
            }
        }
        Ok(())
    }
}
