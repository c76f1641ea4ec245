//! Which table is read, and how.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::{Value, json};

use super::choices;

#[derive(Args)]
#[command(next_help_heading = "Reading the table")]
pub(super) struct TableOptions {
    /// The table to use in place of a spec's own; - is stdin
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,
    #[command(flatten)]
    read: ReadFlags,
}

/// The keys of a spec's `read`.
#[derive(Args)]
#[command(next_help_heading = "Reading the table")]
pub(super) struct ReadFlags {
    /// The sheet of a workbook, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The character between cells, or comma, semicolon, tab, pipe or space
    #[arg(long, value_name = "CHARACTER")]
    delimiter: Option<String>,
    /// The text encoding, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = choices::as_typed(&["point", "comma"]))]
    decimal: Option<String>,
    /// How to read 01/02/2024
    #[arg(long, value_name = "ORDER", value_parser = choices::as_typed(&["day_first", "month_first", "year_first"]))]
    date_order: Option<String>,
    /// The row with the column names, from 1; 0 if there is none
    #[arg(long, value_name = "N")]
    header_row: Option<usize>,
    /// Rows to leave out, from 1, such as 2,10-20
    #[arg(long, value_name = "N,N-N", value_delimiter = ',', value_parser = row_or_range)]
    skip_rows: Vec<Value>,
    /// A further spelling of "no value"; may be repeated
    #[arg(long, value_name = "TEXT", allow_negative_numbers = true)]
    missing: Vec<String>,
    /// Count totals, subtotals, notes and all else below the header as data
    #[arg(long)]
    keep_footer: bool,
    /// Turn columns into rows, but for this one; may be repeated
    #[arg(long, value_name = "COLUMN")]
    unpivot_keep: Vec<String>,
    /// Turn columns into rows, with their names in this field [default: name]
    #[arg(long, value_name = "FIELD")]
    unpivot_name: Option<String>,
    /// Turn columns into rows, with their values in this field [default: value]
    #[arg(long, value_name = "FIELD")]
    unpivot_value: Option<String>,
}

fn row_or_range(text: &str) -> Result<Value, &'static str> {
    let number = |text: &str| text.trim().parse::<usize>().ok();
    match text.split_once('-').map(|(first, last)| number(first).zip(number(last))) {
        None => number(text).map(Value::from),
        Some(ends) => ends.filter(|(first, last)| first <= last).map(|_| text.into()),
    }
    .ok_or("give the number of a row, or the first and the last of a range, as in 10-20")
}

impl TableOptions {
    pub(super) fn data(&self) -> Option<&Path> {
        self.data.as_deref()
    }

    pub(super) fn read(&self) -> &ReadFlags {
        &self.read
    }

    pub(super) fn keys(&self) -> Vec<(String, Value)> {
        let data = self.data.as_ref().map(|path| ("data".to_owned(), path.to_string_lossy().into()));
        data.into_iter().chain(self.read.keys()).collect()
    }
}

impl ReadFlags {
    pub(super) fn keys(&self) -> Vec<(String, Value)> {
        let keys = [
            ("sheet", json!(self.sheet)),
            ("delimiter", json!(self.delimiter)),
            ("encoding", json!(self.encoding)),
            ("decimal", json!(self.decimal)),
            ("date_order", json!(self.date_order.as_ref().map(|order| order.replace('-', "_")))),
            ("header_row", json!(self.header_row)),
            ("skip_rows", json!(self.skip_rows)),
            ("missing", json!(self.missing)),
            ("keep_footer", json!(self.keep_footer)),
            ("unpivot.keep", json!(self.unpivot_keep)),
            ("unpivot.name", json!(self.unpivot_name)),
            ("unpivot.value", json!(self.unpivot_value)),
        ];
        let is_given = |value: &Value| ![Value::Null, json!([]), json!(false)].contains(value);
        keys.into_iter()
            .filter(|(_, value)| is_given(value))
            .map(|(key, value)| (format!("read.{key}"), value))
            .collect()
    }
}
