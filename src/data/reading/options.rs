//! What a spec's `read` table can say about a file.

use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};

/// How to read a table, where that can't be told from the file. The default is to find everything out.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The sheet of a workbook, by name or by number from 1. The default is the first visible one with a table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<Sheet>,
    /// The character between cells, or `comma`, `semicolon`, `tab`, `pipe` or `space`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delimiter: Option<String>,
    /// The text encoding, such as `windows-1252` or `shift_jis`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<String>,
    /// The decimal mark. The other mark then separates thousands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub decimal: Option<DecimalMark>,
    /// The order of day, month and year in dates such as 01/02/2024.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub date_order: Option<DateOrder>,
    /// The row with the column names, from 1. With 0 there is none, and the columns are `column_1` and so on.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub header_row: Option<usize>,
    /// Rows to leave out, from 1, such as a row of units.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub skip_rows: Vec<usize>,
    /// Further spellings of "no value".
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<String>,
    /// Whether rows of totals or subtotals, and notes at the end of the table, count as data.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub keep_footer: bool,
}

/// A sheet of a workbook.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(untagged, expecting = "expected the name of a sheet, or its number from 1")]
#[non_exhaustive]
pub enum Sheet {
    /// Its place, from 1.
    Number(usize),
    /// Its name.
    Name(String),
}

/// What stands between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DecimalMark {
    /// 1,234.5
    #[serde(alias = ".", alias = "dot")]
    Point,
    /// 1.234,5
    #[serde(alias = ",")]
    Comma,
}

/// The order of the numbers in a date that doesn't start with a four-digit year.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DateOrder {
    /// 31/01/2024
    #[serde(alias = "dmy")]
    DayFirst,
    /// 01/31/2024
    #[serde(alias = "mdy")]
    MonthFirst,
    /// 24/01/31
    #[serde(alias = "ymd")]
    YearFirst,
}

impl ReadOptions {
    pub(super) fn delimiter_byte(&self) -> Result<Option<u8>> {
        let byte = |written: &str| match written.as_bytes() {
            b"comma" => Ok(b','),
            b"semicolon" => Ok(b';'),
            b"tab" | b"\\t" => Ok(b'\t'),
            b"pipe" => Ok(b'|'),
            b"space" => Ok(b' '),
            &[byte] if !matches!(byte, b'"' | b'\r' | b'\n') => Ok(byte),
            _ => Err(Error::invalid(format!("`{written}` can't be a delimiter"))
                .with_key("read.delimiter")
                .with_help("give one ASCII character, or comma, semicolon, tab, pipe or space")),
        };
        self.delimiter.as_deref().map(byte).transpose()
    }
}
