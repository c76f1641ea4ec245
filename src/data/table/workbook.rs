//! One sheet of an xlsx, xlsb, xls or ods workbook as rows of cells.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{Dimensions, Reader, SheetType, SheetVisible, Sheets};

use super::cells::{Place, Placed, Stored, address, stored};
use super::input::unpacks_too_far;
use super::markup;
use crate::base::error::{Error, Result, quoted, suggest};
use crate::base::limits::{TABLE_BYTES, TABLE_COLUMNS};
use crate::data::reading::{Cell, Grid, ReadOptions, Sheet, is_year};

const LONGEST_COVER: usize = 10;

pub(super) type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(super) fn add(grid: &mut Grid, bytes: &[u8], options: &ReadOptions) -> Result<()> {
    check_unpacked_size(bytes)?;
    let read = std::panic::catch_unwind(|| chosen_cells(bytes, options.sheet.as_ref()));
    let (Stored { cells, unsaved, stale, currencies }, sheets) =
        read.map_err(|_| Error::data("the workbook is damaged"))??;
    grid.sheets = sheets;
    let width = cells.iter().map(|((_, column), _)| *column as usize + 1).max().unwrap_or(0);
    if width > TABLE_COLUMNS {
        return Err(Error::limit(format!("the table has more than {TABLE_COLUMNS} columns")));
    }
    let is_filled = |row: u32| cells.binary_search_by_key(&row, |((row, _), _)| *row).is_ok();
    let unsaved: Vec<_> = unsaved.into_iter().map(|place| (place, is_filled(place.0))).collect();
    let (mut cells, mut number) = (cells.into_iter().peekable(), 0);
    let mut next_row = |row: &mut Vec<Cell<Cow<'static, str>>>| {
        row.clear();
        let &((next, _), _) = cells.peek()?;
        // One empty row stands for any number of them.
        if std::mem::replace(&mut number, next as usize) < next as usize {
            return Some(number);
        }
        while let Some(((_, column), cell)) = cells.next_if(|((line, _), _)| *line == next) {
            row.resize(column as usize, Cell::default());
            row.push(cell);
        }
        number += 1;
        Some(number)
    };
    let heading = grid.add_rows(&mut next_row, Some(width), options)?;
    let skipped = options.skipped_rows();
    for (place, is_filled) in unsaved {
        // A row of totals is not missed, but one of nothing but formulas is.
        let number = place.0 as usize + 1;
        let is_within = number > heading.row && heading.end.is_none_or(|end| number < end);
        let is_data =
            if is_filled { grid.has_row(number) } else { is_within && skipped.binary_search(&number).is_err() };
        if let Some(name) = heading.names.get(place.1 as usize).filter(|_| is_data) {
            grid.note_unsaved(name, || address(place))?;
        }
    }
    note_uncalculated(grid, &heading.names, &stale)?;
    note_currencies(grid, &heading.names, &currencies)?;
    if !options.keep_footer {
        warn_of_hidden_rows(grid, bytes);
    }
    Ok(())
}

/// A program that can't calculate saves 0 for each formula, and asks the spreadsheet to do it.
fn note_uncalculated(grid: &mut Grid, names: &[String], formulas: &[(Place, bool)]) -> Result<()> {
    let mut columns: BTreeMap<u32, (Place, bool)> = BTreeMap::new();
    for &(place, is_zero) in formulas.iter().filter(|((row, _), _)| grid.has_row(*row as usize + 1)) {
        columns.entry(place.1).or_insert((place, true)).1 &= is_zero;
    }
    for (column, (first, are_zeros)) in columns {
        if let Some(name) = names.get(column as usize).filter(|_| are_zeros) {
            let message = format!(
                "the formulas in `{name}`, from cell {} on, were never calculated and count as 0; recalculate the \
                 workbook in a spreadsheet and save it",
                address(first)
            );
            grid.remark(name, &message)?;
        }
    }
    Ok(())
}

fn note_currencies(grid: &mut Grid, names: &[String], first_rows: &BTreeMap<(u32, String), (u32, bool)>) -> Result<()> {
    let shown: Vec<_> = first_rows.iter().filter(|(_, (row, _))| grid.has_row(*row as usize + 1)).collect();
    for same_column in shown.chunk_by(|((left, _), _), ((right, _), _)| left == right) {
        if let [((column, sign), (_, follows))] = same_column
            && let Some(name) = names.get(*column as usize)
        {
            grid.note_currency(name, sign, *follows)?;
        }
        if let [((column, first), first_row), ((_, second), second_row), ..] = same_column
            && let Some(name) = names.get(*column as usize)
        {
            let cite = |sign: &str, row: u32| format!("{} in cell {}", quoted(sign), address((row, *column)));
            let (first, second) = (cite(first, first_row.0), cite(second, second_row.0));
            grid.remark(
                name,
                &format!("`{name}` mixes currencies: it shows {first} and {second}; convert them to one"),
            )?;
        }
    }
    Ok(())
}

/// Whether they were hidden to leave them out, or only to make room, can't be told.
fn warn_of_hidden_rows(grid: &mut Grid, bytes: &[u8]) {
    const MOST_LISTED: usize = 10;
    let Some(sheet) = grid.sheets.first() else { return };
    let hidden = grid.rows_among(&markup::hidden_rows(bytes, sheet));
    let runs: Vec<&[usize]> = hidden.chunk_by(|row, next| row + 1 == *next).collect();
    let written = |run: &&[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let list = runs.iter().take(MOST_LISTED).map(written).collect::<Vec<_>>().join(",");
    let more = if runs.len() > MOST_LISTED { ",…" } else { "" };
    let (rows, them) = match hidden.len() {
        0 => return,
        1 => (format!("row {list} is hidden or filtered out in the sheet, but counts"), "it"),
        count => (format!("{count} rows ({list}{more}) are hidden or filtered out in the sheet, but count"), "them"),
    };
    grid.warn(format_args!("{rows}; list {them} in `read.skip_rows`, or set `read.keep_footer` if that is right"));
}

/// The sizes that an archive states may be false, so it is unpacked once to nowhere.
fn check_unpacked_size(bytes: &[u8]) -> Result<()> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else {
        return Ok(());
    };
    let mut room = TABLE_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(unreadable)?;
        let size =
            if entry.size() > room { Ok(entry.size()) } else { io::copy(&mut entry.take(room + 1), &mut io::sink()) };
        room = room.checked_sub(size.map_err(unreadable)?).ok_or_else(unpacks_too_far)?;
    }
    Ok(())
}

pub(super) fn unreadable(cause: impl Display) -> Error {
    Error::data(format!("can't read the workbook: {cause}"))
}

/// A sheet's cells in reading order, and its name before those of the other visible sheets.
fn chosen_cells(bytes: &[u8], choice: Option<&Sheet>) -> Result<(Stored, Vec<String>)> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|_| {
        Error::data("this is not a workbook that can be read")
            .with_help("it may be damaged, locked with a password, or a zip archive that needs unpacking")
    })?;
    let is_stale = markup::asks_for_calculation(bytes);
    let sheets = workbook.sheets_metadata().to_vec();
    let visible = sheets.iter().filter(|it| it.visible == SheetVisible::Visible && it.typ == SheetType::WorkSheet);
    let visible: Vec<&str> = visible.map(|sheet| sheet.name.as_str()).collect();
    let listed = |name: &str| {
        let others = visible.iter().copied().filter(|other| *other != name);
        std::iter::once(name).chain(others).map(String::from).collect()
    };
    let Some(choice) = choice else {
        let mut first_filled = (Stored::default(), Vec::new());
        for name in &visible {
            let sheet = cells_of(&mut workbook, name, is_stale)?;
            let cells = &sheet.cells;
            // A cover sheet has its few lines in one column.
            if cells.len() > LONGEST_COVER || cells.array_windows().any(|[(left, _), (right, _)]| left.0 == right.0) {
                return Ok((sheet, listed(name)));
            }
            if first_filled.0.cells.is_empty() {
                first_filled = (sheet, listed(name));
            }
        }
        return Ok(first_filled);
    };
    let names = || sheets.iter().map(|sheet| sheet.name.as_str());
    let wanted = match choice {
        Sheet::Number(number) => number.to_string(),
        Sheet::Name(name) => name.clone(),
    };
    let by_name = names().find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
    let by_place = wanted.parse::<usize>().ok().and_then(|number| names().nth(number.checked_sub(1)?));
    let name = if matches!(choice, Sheet::Number(_)) { by_place.or(by_name) } else { by_name.or(by_place) };
    let name = name.ok_or_else(|| {
        let error = Error::invalid(format!("the workbook has no sheet `{wanted}`"));
        error.with_key("read.sheet").with_help(suggest(&wanted, "Sheets", names()))
    })?;
    Ok((cells_of(&mut workbook, name, is_stale)?, listed(name)))
}

/// In reading order.
fn cells_of(workbook: &mut Workbook, sheet: &str, is_stale: bool) -> Result<Stored> {
    let mut stored = stored(workbook, sheet, is_stale)?;
    stored.cells.sort_by_key(|(place, _)| *place);
    let merged = match workbook {
        Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?,
        Sheets::Xlsb(book) => book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?,
        Sheets::Xls(book) => book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?,
        Sheets::Ods(_) => Vec::new(),
    };
    fill_down(&mut stored.cells, &merged)?;
    Ok(stored)
}

/// A cell that is merged down several rows is stored in the first, and speaks for all. An amount must still count
/// once, so only a number that may be a year is repeated.
fn fill_down(cells: &mut Vec<Placed>, merged: &[Dimensions]) -> Result<()> {
    let mut rows: Vec<u32> = cells.iter().map(|((row, _), _)| *row).collect();
    rows.dedup();
    let (mut copies, mut length) = (Vec::new(), 0);
    for &Dimensions { start, end } in merged {
        let Ok(index) = cells.binary_search_by_key(&start, |(place, _)| *place) else { continue };
        let (cell, is_first) = (&cells[index].1, index == 0 || cells[index - 1].0.0 < start.0);
        if cell.is_number && !(is_first && is_year(&cell.text)) {
            continue;
        }
        for &row in rows[rows.partition_point(|row| *row <= start.0)..].iter().take_while(|row| **row <= end.0) {
            length += (cell.text.len() + size_of::<Placed>()) as u64;
            if length > TABLE_BYTES {
                return Err(unpacks_too_far());
            }
            copies.push(((row, start.1), cell.clone()));
        }
    }
    cells.append(&mut copies);
    cells.sort_by_key(|(place, _)| *place);
    cells.dedup_by_key(|(place, _)| *place);
    Ok(())
}
