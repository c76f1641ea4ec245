//! CSV and its kin: finding the delimiter, and splitting text into cells.
//!
//! A quote that is never properly closed is an ordinary character here. The `csv` crate would let it swallow the
//! rows that follow, without an error.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::header::Row;
use super::{Cell, Grid, ReadOptions, SuspectedTotals, number};
use crate::base::error::Result;
use crate::base::limits::TABLE_COLUMNS;

/// Among equals the last wins: commas are the likeliest to be part of the values.
const DELIMITERS: [u8; 4] = *b",|;\t";
/// Stands in for the delimiter of a table with one column. UTF-8 never has it.
const NO_DELIMITER: u8 = 0xff;
const PROBED_ROWS: usize = 100;
const PROBED_BYTES: usize = 1 << 20;

/// How delimited text is laid out.
#[derive(Debug, Clone)]
pub(crate) struct Shape {
    pub delimiter: u8,
    /// The name of each cell of a row.
    pub names: Vec<String>,
    /// The lines before the first row of data.
    pub lines_above: usize,
    pub suspected_totals: SuspectedTotals,
}

impl Grid {
    pub(crate) fn add_delimited(&mut self, text: &str, options: &ReadOptions) -> Result<Shape> {
        let announced = announced_delimiter(text);
        let delimiter = options.delimiter_byte()?.or(announced).unwrap_or_else(|| find_delimiter(text));
        self.delimiter = Some(delimiter);
        let mut records = Records::new(text, delimiter);
        if announced.is_some() {
            records.next_into(&mut Vec::new());
        }
        let mut above = records.clone();
        let heading = self.add_rows(&mut |cells| records.next_into(cells), None, options)?;
        while above.line <= heading.row && above.next_into(&mut Vec::new()).is_some() {}
        Ok(Shape {
            delimiter,
            names: heading.names,
            lines_above: above.line - 1,
            suspected_totals: heading.suspected_totals,
        })
    }
}

/// Excel's first line `sep=;`.
fn announced_delimiter(text: &str) -> Option<u8> {
    let (start, rest) = text.strip_prefix('"').unwrap_or(text).split_at_checked("sep=".len())?;
    match rest.as_bytes() {
        [delimiter, b'\r' | b'\n' | b'"' | b',' | b';', ..] if start.eq_ignore_ascii_case("sep=") => {
            Some(*delimiter).filter(|byte| !matches!(byte, b'\r' | b'\n' | b'"'))
        }
        _ => None,
    }
}

/// The delimiter that splits the most rows, into the same number of cells.
fn find_delimiter(text: &str) -> u8 {
    let text = &text[..text.floor_char_boundary(PROBED_BYTES)];
    let mut lines = text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty()).take(PROBED_ROWS);
    let is_one_name = lines.next().is_some_and(|first| !first.bytes().any(|byte| DELIMITERS.contains(&byte)));
    if is_one_name && lines.all(|line| number::read_either_way(line).is_some()) {
        return NO_DELIMITER;
    }
    let score = |delimiter: u8| {
        let (mut records, mut row, mut widths) = (Records::new(text, delimiter), Row::default(), Vec::new());
        let mut is_set_apart = false;
        while widths.len() < PROBED_ROWS
            && let Some(line) = records.next_into(&mut row.cells)
        {
            let is_comment = row.is_comment() || (line > 1 && row.has_comment_mark());
            // Lone cells below a gap are notes, or the titles of another table.
            is_set_apart = row.filled().next().is_none() || (is_set_apart && row.cells.len() == 1);
            let is_title = is_set_apart && widths.iter().filter(|width| **width > 1).count() > 1;
            widths.extend((row.filled().next().is_some() && !is_comment && !is_title).then_some(row.cells.len()));
        }
        let mut rows_by_width: BTreeMap<usize, usize> = BTreeMap::new();
        widths.iter().filter(|width| **width > 1).for_each(|width| *rows_by_width.entry(*width).or_default() += 1);
        let (split, alike) = (rows_by_width.values().sum::<usize>(), rows_by_width.into_values().max()?);
        let is_table = widths[0] > 1 || widths.iter().skip_while(|width| **width == 1).count() * 3 <= split * 4;
        (is_table && (widths[0] > 1 || split > 1)).then_some((split + alike, delimiter))
    };
    DELIMITERS.into_iter().filter_map(score).max_by_key(|(score, _)| *score).map_or(NO_DELIMITER, |(_, best)| best)
}

#[derive(Clone)]
pub(super) struct Records<'a> {
    rest: &'a str,
    delimiter: u8,
    /// The line that `rest` starts on, from 1.
    line: usize,
}

impl<'a> Records<'a> {
    pub(super) fn new(text: &'a str, delimiter: u8) -> Self {
        Self { rest: text, delimiter, line: 1 }
    }

    /// Replaces `cells` with those of the next record, and returns the line that it starts on.
    pub(super) fn next_into(&mut self, cells: &mut Vec<Cell<Cow<'a, str>>>) -> Option<usize> {
        cells.clear();
        let line = Some(self.line).filter(|_| !self.rest.is_empty())?;
        loop {
            let text = self.quoted().unwrap_or_else(|| self.bare());
            // One cell past the limit is enough for the grid to refuse it.
            if cells.len() <= TABLE_COLUMNS {
                cells.push(Cell::text(text));
            }
            let (length, is_last) = match self.rest.as_bytes() {
                [] => (0, true),
                // Python's csv module on Windows doubles the carriage return.
                [b'\r', b'\r', b'\n', ..] => (3, true),
                [b'\r', b'\n', ..] => (2, true),
                [byte, ..] => (1, *byte != self.delimiter),
            };
            self.rest = &self.rest[length..];
            if is_last {
                self.line += 1;
                return Some(line);
            }
        }
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter || byte == b'\n' || byte == b'\r'
    }

    fn bare(&mut self) -> Cow<'a, str> {
        let length = self.rest.bytes().position(|byte| self.ends_cell(byte)).unwrap_or(self.rest.len());
        let text;
        (text, self.rest) = self.rest.split_at(length);
        // ="007" keeps a spreadsheet from dropping the zeros.
        text.strip_prefix("=\"").and_then(|inner| inner.strip_suffix('"')).unwrap_or(text).into()
    }

    fn without_spaces(&self, text: &'a str) -> &'a str {
        if self.delimiter == b' ' { text } else { text.trim_start_matches(' ') }
    }

    fn quoted(&mut self) -> Option<Cow<'a, str>> {
        let inner = self.without_spaces(self.rest).strip_prefix('"')?;
        let (mut end, mut is_escaped) = (inner.find('"')?, false);
        while inner[end + 1..].starts_with('"') {
            (end, is_escaped) = (end + 2 + inner[end + 2..].find('"')?, true);
        }
        let (text, rest) = (&inner[..end], self.without_spaces(&inner[end + 1..]));
        if !rest.bytes().next().is_none_or(|byte| self.ends_cell(byte)) {
            return None;
        }
        self.rest = rest;
        self.line += text.bytes().filter(|byte| *byte == b'\n').count();
        Some(if is_escaped { text.replace("\"\"", "\"").into() } else { text.into() })
    }
}
