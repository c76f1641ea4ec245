//! A table's cells as text, column by column, gathered from the rows of one file or several.

use std::ops::Range;

use indexmap::IndexMap;

use super::text;
use crate::base::error::{Error, Result, suggest};
use crate::base::limits::{TABLE_CELLS, TABLE_COLUMNS};
use crate::base::warning::{Warning, WarningKind};
use crate::data::query::only_alike;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Cell<T> {
    pub text: T,
    /// Whether the file stores a number here, so that its decimal mark is a point.
    pub is_number: bool,
}

impl<T: AsRef<str>> Cell<T> {
    pub(crate) fn text(text: T) -> Self {
        Self { text, is_number: false }
    }

    pub(crate) fn number(text: T) -> Self {
        Self { text, is_number: true }
    }

    pub(super) fn trimmed(&self) -> &str {
        text::trimmed(self.text.as_ref())
    }
}

/// The cells of one column, end to end in one string.
#[derive(Debug, Default)]
pub(crate) struct Column {
    pub(super) name: String,
    pub(super) has_lists: bool,
    /// Whether the file gives it no name.
    pub(super) is_unnamed: bool,
    /// The address of its first formula with no saved value, and how many there are.
    pub unsaved: Option<(String, usize)>,
    /// Warnings for the charts that use it.
    pub remarks: Vec<String>,
    /// The one currency that a workbook shows it in, and whether the sign follows the number.
    pub(super) currency: Option<(String, bool)>,
    text: String,
    ends: Vec<u32>,
    are_numbers: Vec<bool>,
}

impl Column {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn cell(&self, row: usize) -> Cell<&str> {
        let start = if row == 0 { 0 } else { self.ends[row - 1] };
        Cell { text: &self.text[start as usize..self.ends[row] as usize], is_number: self.are_numbers[row] }
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = Cell<&str>> {
        (0..self.len()).map(|row| self.cell(row))
    }

    fn remove(&mut self, row: usize) {
        if row < self.len() {
            let (length, end) = (self.cell(row).text.len(), self.ends.remove(row) as usize);
            self.text.replace_range(end - length..end, "");
            self.ends[row..].iter_mut().for_each(|end| *end -= length as u32);
            self.are_numbers.remove(row);
        }
    }

    /// Gives each empty cell among `rows`, which are the last, the text above it. Returns whether there was room.
    pub(super) fn fill_down(&mut self, rows: Range<usize>) -> bool {
        const MOST_BYTES: usize = 1 << 24;
        self.pad(rows.end);
        let longest = rows.clone().map(|row| self.cell(row).text.len()).max().unwrap_or(0);
        if self.text.len() + longest * rows.len() > MOST_BYTES {
            return false;
        }
        let (mut filled, mut above) = (Self::default(), Cell::default());
        for (row, cell) in self.cells().enumerate() {
            if row <= rows.start || !cell.trimmed().is_empty() {
                above = cell;
            }
            filled.text.push_str(above.text);
            filled.ends.push(filled.text.len() as u32);
            filled.are_numbers.push(above.is_number);
        }
        (self.text, self.ends, self.are_numbers) = (filled.text, filled.ends, filled.are_numbers);
        true
    }

    fn pad(&mut self, length: usize) {
        self.ends.resize(length, self.ends.last().copied().unwrap_or(0));
        self.are_numbers.resize(length, false);
    }
}

#[derive(Debug, Default)]
pub(crate) struct Grid {
    pub(super) columns: IndexMap<String, Column>,
    /// The only columns to keep.
    wanted: Option<Vec<String>>,
    /// Each row's number in its file.
    numbers: Vec<u32>,
    /// The first row and the name of each file.
    files: Vec<(usize, String)>,
    pub(super) delimiter: Option<u8>,
    /// The code page of a file, if it had to be guessed.
    pub guessed_encoding: Option<&'static str>,
    /// Of a workbook, the sheet that was read and then the others.
    pub sheets: Vec<String>,
    pub warnings: Vec<Warning>,
}

impl Grid {
    pub(crate) fn new(wanted: Option<Vec<String>>) -> Self {
        Self { wanted, ..Self::default() }
    }

    pub(crate) fn height(&self) -> usize {
        self.numbers.len()
    }

    pub(crate) fn column(&self, name: &str) -> Result<&Column> {
        self.columns.get(name).ok_or_else(|| {
            let help = suggest(name, "Columns", self.columns.keys().map(String::as_str));
            Error::data(format!("the table has no column `{name}`")).with_help(help)
        })
    }

    /// The rows that follow come from this file.
    pub(crate) fn start_file(&mut self, name: &str) {
        self.files.push((self.height(), name.to_owned()));
    }

    /// "row 5", or among several files "row 5 of b.csv".
    pub(crate) fn place(&self, row: usize) -> String {
        let file = self.files.iter().rfind(|(first, _)| *first <= row).filter(|_| self.files.len() > 1);
        format!("row {}{}", self.numbers[row], file.map(|(_, name)| format!(" of {name}")).unwrap_or_default())
    }

    /// Makes the columns equally long, and drops those with neither a name nor a value.
    pub(crate) fn finish(mut self) -> Self {
        let height = self.height();
        self.columns.retain(|_, column| !(column.is_unnamed && text::trimmed(&column.text).is_empty()));
        self.columns.values_mut().for_each(|column| column.pad(height));
        self
    }

    /// These rows of a column, which are in order, under their own numbers and files.
    pub(crate) fn part(&self, name: &str, rows: &[usize]) -> Result<Self> {
        let cells = self.column(name)?;
        let mut part = Self::of_column(name, &mut rows.iter().map(|row| cells.cell(*row)))?;
        part.numbers = rows.iter().map(|row| self.numbers[*row]).collect();
        let moved = |(first, file): &(usize, String)| (rows.partition_point(|row| row < first), file.clone());
        part.files = self.files.iter().map(moved).collect();
        part.guessed_encoding = self.guessed_encoding;
        Ok(part)
    }

    /// A grid with no columns yet, which has each of these rows `count` times.
    pub(super) fn with_each_row(&self, count: usize) -> Self {
        Self {
            numbers: self.numbers.iter().flat_map(|number| std::iter::repeat_n(*number, count)).collect(),
            files: self.files.iter().map(|(first, name)| (first * count, name.clone())).collect(),
            delimiter: self.delimiter,
            guessed_encoding: self.guessed_encoding,
            sheets: self.sheets.clone(),
            warnings: self.warnings.clone(),
            ..Self::default()
        }
    }

    /// Adds a column with a cell for each row. A grid with no rows gets them, numbered from 1.
    pub(crate) fn add_column<'a>(
        &mut self,
        name: &str,
        cells: impl Iterator<Item = Cell<&'a str>>,
    ) -> Result<&mut Column> {
        let mut column = Column { name: name.to_owned(), ..Column::default() };
        for cell in cells {
            column.text.push_str(cell.text);
            column.ends.push(u32::try_from(column.text.len()).map_err(|_| too_large())?);
            column.are_numbers.push(cell.is_number);
        }
        if self.numbers.is_empty() {
            self.numbers = (1..).take(column.len()).collect();
        }
        Ok(self.columns.entry(name.to_owned()).or_insert(column))
    }

    /// A grid of one column. Its rows are numbered from 1.
    pub(crate) fn of_column(name: &str, cells: &mut dyn Iterator<Item = Cell<&str>>) -> Result<Self> {
        let mut grid = Self::default();
        grid.column_index(name)?;
        for (cell, number) in cells.zip(1..) {
            grid.start_row(number)?;
            grid.put(0, cell)?;
        }
        Ok(grid)
    }

    /// The index of this column, which is added if it is new. `None` if it is not wanted.
    pub(super) fn column_index(&mut self, name: &str) -> Result<Option<usize>> {
        if let Some(index) = self.columns.get_index_of(name) {
            return Ok(Some(index));
        }
        let earlier =
            if self.is_first_file() { None } else { only_alike(name, self.columns.keys().map(String::as_str)) };
        if let Some(earlier) = earlier {
            return Ok(self.columns.get_index_of(earlier));
        }
        if self.wanted.as_ref().is_some_and(|wanted| !wanted.iter().any(|wanted| wanted == name)) {
            return Ok(None);
        }
        if self.columns.len() == TABLE_COLUMNS {
            return Err(Error::limit(format!("the table has more than {TABLE_COLUMNS} columns")));
        }
        Ok(Some(self.columns.insert_full(name.to_owned(), Column { name: name.to_owned(), ..Column::default() }).0))
    }

    pub(super) fn start_row(&mut self, number: usize) -> Result<()> {
        self.numbers.push(u32::try_from(number).unwrap_or(u32::MAX));
        if self.height() * self.columns.len().max(1) > TABLE_CELLS {
            return Err(too_large());
        }
        Ok(())
    }

    /// Takes a row of the latest file out again.
    pub(super) fn remove_row(&mut self, row: usize) {
        self.numbers.remove(row);
        self.columns.values_mut().for_each(|column| column.remove(row));
    }

    /// Whether the latest file's row of this number is among the data.
    pub(crate) fn has_row(&self, number: usize) -> bool {
        let first = self.files.last().map_or(0, |(first, _)| *first);
        self.numbers[first..].binary_search_by_key(&number, |it| *it as usize).is_ok()
    }

    /// The numbers of the latest file's rows of data that lie in these ranges, which are in order.
    pub(crate) fn rows_among(&self, ranges: &[Range<usize>]) -> Vec<usize> {
        let first = self.files.last().map_or(0, |(first, _)| *first);
        let is_among = |number: &usize| {
            ranges.get(ranges.partition_point(|range| range.end <= *number)).is_some_and(|it| it.contains(number))
        };
        self.numbers[first..].iter().map(|number| *number as usize).filter(is_among).collect()
    }

    /// Notes that the cell at `address` in this column is a formula with no saved value.
    pub(crate) fn note_unsaved(&mut self, name: &str, address: impl FnOnce() -> String) -> Result<()> {
        if let Some(index) = self.column_index(name)? {
            let file = self.files.last().filter(|_| !self.is_first_file()).map(|(_, file)| format!(" of {file}"));
            self.columns[index].unsaved.get_or_insert_with(|| (address() + &file.unwrap_or_default(), 0)).1 += 1;
        }
        Ok(())
    }

    /// Notes the currency that the latest file shows a column in. Files that differ in it leave the column none.
    pub(crate) fn note_currency(&mut self, name: &str, sign: &str, follows: bool) -> Result<()> {
        if let Some(index) = self.column_index(name)? {
            let (is_first, column) = (self.is_first_file(), &mut self.columns[index]);
            let agrees = is_first || column.currency.as_ref().is_some_and(|(known, _)| known == sign);
            column.currency = agrees.then(|| (sign.to_owned(), follows));
        }
        Ok(())
    }

    /// Adds a warning for the charts that use this column of the latest file.
    pub(crate) fn remark(&mut self, name: &str, message: &str) -> Result<()> {
        if let Some(index) = self.column_index(name)? {
            let remark = self.in_file(message);
            self.columns[index].remarks.push(remark);
        }
        Ok(())
    }

    /// Sets a cell of the latest row, unless it has one.
    pub(super) fn put(&mut self, column: usize, cell: Cell<&str>) -> Result<()> {
        let (row, column) = (self.height() - 1, &mut self.columns[column]);
        if column.len() < row {
            column.pad(row);
        }
        if column.len() == row {
            column.text.push_str(cell.text);
            column.ends.push(u32::try_from(column.text.len()).map_err(|_| too_large())?);
            column.are_numbers.push(cell.is_number);
        }
        Ok(())
    }

    pub(super) fn is_first_file(&self) -> bool {
        self.files.len() <= 1
    }

    pub(crate) fn warn(&mut self, message: impl std::fmt::Display) {
        self.warnings.push(Warning::new(WarningKind::Data, self.in_file(message)));
    }

    fn in_file(&self, message: impl std::fmt::Display) -> String {
        format!("{}: {message}", self.files.last().map_or("the table", |(_, name)| name))
    }
}

fn too_large() -> Error {
    Error::limit(format!("the table has more than {} million cells to hold in memory", TABLE_CELLS / 1_000_000))
        .with_help("save it as Parquet or as plain CSV in UTF-8, which are read a part at a time")
}
