//! What a spec's `read` table can say about a file.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use super::Unpivot;
use crate::base::error::{Error, Result, quoted};
use crate::base::limits::SKIPPED_ROWS;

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
    /// Rows to leave out, from 1, such as a row of units. A range is written as "10-20".
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "row_numbers")]
    #[cfg_attr(test, schemars(with = "Vec<RowRange>"))]
    pub skip_rows: Vec<usize>,
    /// Further spellings of "no value".
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub missing: Vec<String>,
    /// Whether totals, subtotals, notes and all else below the header count as data, with no warning.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub keep_footer: bool,
    /// Turns columns into rows, for a table with a column a month or a year.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unpivot: Option<Unpivot>,
}

/// A row's number, or the first and the last of a range, as in "10-20".
#[derive(Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema), schemars(inline))]
#[serde(untagged, expecting = "expected the number of a row, or a range such as \"10-20\"")]
enum RowRange {
    One(usize),
    Range(String),
}

fn row_numbers<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<usize>, D::Error> {
    let mut numbers = Vec::new();
    for range in Vec::<RowRange>::deserialize(input)? {
        let (first, last) = match range {
            RowRange::One(number) => (number, number),
            RowRange::Range(text) => {
                let (first, last) = text.split_once(['-', '–']).unwrap_or((&text, &text));
                let ends = first.trim().parse().ok().zip(last.trim().parse().ok());
                ends.filter(|(first, last)| first <= last).ok_or_else(|| {
                    let text = quoted(&text);
                    D::Error::custom(format!("{text} is not a range of rows; give the first and the last, as in 10-20"))
                })?
            }
        };
        if last > first && (last - first).saturating_add(numbers.len()) >= SKIPPED_ROWS {
            return Err(D::Error::custom(format!("the ranges cover more than {SKIPPED_ROWS} rows")));
        }
        numbers.extend(first..=last);
    }
    Ok(numbers)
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
    /// In order, for a binary search.
    pub(crate) fn skipped_rows(&self) -> Vec<usize> {
        let mut rows = self.skip_rows.clone();
        rows.sort_unstable();
        rows
    }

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
