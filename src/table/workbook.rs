//! One sheet of an xlsx, xlsb, xls or ods workbook as rows of cells.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{Data, Dimensions, Reader, SheetType, SheetVisible, Sheets};
use chrono::NaiveTime;

use super::input::unpacks_too_far;
use crate::error::{Error, Result, suggest};
use crate::limits::{TABLE_BYTES, TABLE_COLUMNS};
use crate::query::Value;
use crate::reading::{Cell, Grid, ReadOptions, Sheet, is_year};

const LONGEST_COVER: usize = 10;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// A cell that is not empty, after its row and column from 0.
type Placed = ((u32, u32), Cell<Cow<'static, str>>);

pub(super) fn add(grid: &mut Grid, bytes: &[u8], options: &ReadOptions) -> Result<()> {
    check_unpacked_size(bytes)?;
    let read = std::panic::catch_unwind(|| chosen_cells(bytes, options.sheet.as_ref()));
    let (cells, sheets) = read.map_err(|_| Error::data("the workbook is damaged"))??;
    grid.sheets = sheets;
    let width = cells.iter().map(|((_, column), _)| *column as usize + 1).max().unwrap_or(0);
    if width > TABLE_COLUMNS {
        return Err(Error::limit(format!("the table has more than {TABLE_COLUMNS} columns")));
    }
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
    grid.add_rows(&mut next_row, Some(width), options).map(drop)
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

fn unreadable(cause: impl Display) -> Error {
    Error::data(format!("can't read the workbook: {cause}"))
}

/// A sheet's cells in reading order, and its name before those of the other visible sheets.
fn chosen_cells(bytes: &[u8], choice: Option<&Sheet>) -> Result<(Vec<Placed>, Vec<String>)> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|_| {
        Error::data("this is not a workbook that can be read")
            .with_help("it may be damaged, locked with a password, or a zip archive that needs unpacking")
    })?;
    let sheets = workbook.sheets_metadata().to_vec();
    let visible = sheets.iter().filter(|it| it.visible == SheetVisible::Visible && it.typ == SheetType::WorkSheet);
    let visible: Vec<&str> = visible.map(|sheet| sheet.name.as_str()).collect();
    let listed = |name: &str| {
        let others = visible.iter().copied().filter(|other| *other != name);
        std::iter::once(name).chain(others).map(String::from).collect()
    };
    let Some(choice) = choice else {
        let mut first_filled = (Vec::new(), Vec::new());
        for name in &visible {
            let cells = cells_of(&mut workbook, name)?;
            // A cover sheet has its few lines in one column.
            if cells.len() > LONGEST_COVER || cells.array_windows().any(|[(left, _), (right, _)]| left.0 == right.0) {
                return Ok((cells, listed(name)));
            }
            if first_filled.0.is_empty() {
                first_filled = (cells, listed(name));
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
    Ok((cells_of(&mut workbook, name)?, listed(name)))
}

/// In reading order.
fn cells_of(workbook: &mut Workbook, sheet: &str) -> Result<Vec<Placed>> {
    let mut cells = stored_cells(workbook, sheet)?;
    cells.sort_by_key(|(place, _)| *place);
    let merged = match workbook {
        Sheets::Xlsx(book) => book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?,
        Sheets::Xlsb(book) => book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?,
        Sheets::Xls(book) => book.merge_cells_by_sheet_name(sheet).map_err(unreadable)?,
        Sheets::Ods(_) => Vec::new(),
    };
    fill_down(&mut cells, &merged)?;
    Ok(cells)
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

fn stored_cells(workbook: &mut Workbook, sheet: &str) -> Result<Vec<Placed>> {
    let mut cells = Vec::new();
    // Cell by cell, one stray value in a far corner doesn't cost the whole rectangle.
    if let Sheets::Xlsx(workbook) = workbook {
        let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
        let mut length = 0;
        while let Some(found) = reader.next_cell().map_err(unreadable)? {
            if let Some(cell) = cell(&found.get_value().clone().into()) {
                // Any number of cells can share one long text.
                length += cell.text.len() as u64;
                cells.push((found.get_position(), cell));
            }
            if length > TABLE_BYTES {
                return Err(unpacks_too_far());
            }
        }
        return Ok(cells);
    }
    let range = workbook.worksheet_range(sheet).map_err(unreadable)?;
    let (top, left) = range.start().unwrap_or_default();
    let place =
        |(row, column, data): (usize, usize, &Data)| Some(((top + row as u32, left + column as u32), cell(data)?));
    Ok(range.used_cells().filter_map(place).collect())
}

fn cell(data: &Data) -> Option<Cell<Cow<'static, str>>> {
    let text = match data {
        Data::Empty => return None,
        Data::Int(_) | Data::Float(_) => return Some(Cell::number(data.to_string().into())),
        Data::DateTime(span) if span.is_duration() => return Some(Cell::number(span.as_f64().to_string().into())),
        Data::DateTime(serial) => match serial.as_datetime() {
            Some(moment) if serial.as_f64() < 1.0 => moment.time().to_string(),
            Some(moment) if moment.time() == NaiveTime::MIN => Value::date(moment.date()).to_string(),
            Some(moment) => Value::timestamp(moment).to_string(),
            None => serial.as_f64().to_string(),
        },
        _ => data.to_string(),
    };
    Some(Cell::text(text.into()))
}
