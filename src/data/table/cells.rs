//! The cells that a sheet stores, as the text that a CSV file of it would have.

use std::borrow::Cow;
use std::io::Cursor;

use calamine::{Data, DataRef, Reader, Sheets, Xlsx};
use chrono::NaiveTime;

use super::input::unpacks_too_far;
use super::workbook::{Workbook, unreadable};
use crate::base::error::Result;
use crate::base::limits::TABLE_BYTES;
use crate::data::query::{Value, denoised};
use crate::data::reading::Cell;

/// A row and a column, from 0.
pub(super) type Place = (u32, u32);
pub(super) type Placed = (Place, Cell<Cow<'static, str>>);

#[derive(Default)]
pub(super) struct Stored {
    /// Those that are not empty.
    pub cells: Vec<Placed>,
    /// The formulas that have no saved value.
    pub unsaved: Vec<Place>,
}

pub(super) fn stored(workbook: &mut Workbook, sheet: &str) -> Result<Stored> {
    if let Sheets::Xlsx(workbook) = workbook {
        return stored_in_xlsx(workbook, sheet);
    }
    let range = workbook.worksheet_range(sheet).map_err(unreadable)?;
    let (top, left) = range.start().unwrap_or_default();
    let place =
        |(row, column, data): (usize, usize, &Data)| Some(((top + row as u32, left + column as u32), cell(data)?));
    Ok(Stored { cells: range.used_cells().filter_map(place).collect(), unsaved: Vec::new() })
}

/// Cell by cell, one stray value in a far corner doesn't cost the whole rectangle.
fn stored_in_xlsx(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Result<Stored> {
    let (mut stored, mut length, mut has_blanks) = (Stored::default(), 0, false);
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let percents: Vec<bool> = formats.map(|format| format.is_some_and(|it| shows_percent(&it.format_code))).collect();
    while let Some((found, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
        let read = match *found.get_value() {
            DataRef::Float(share) if percents.get(style) == Some(&true) => {
                Some(Cell::number(format!("{}%", denoised(share * 100.0)).into()))
            }
            ref value => cell(&value.clone().into()),
        };
        has_blanks |= read.is_none();
        if let Some(cell) = read {
            // Any number of cells can share one long text.
            length += cell.text.len() as u64;
            stored.cells.push((found.get_position(), cell));
        }
        if length > TABLE_BYTES {
            return Err(unpacks_too_far());
        }
    }
    drop(reader);
    // One pass gives either styles or formulas.
    if has_blanks {
        let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
        while let Some(found) = reader.next_cell_with_formula_metadata().map_err(unreadable)? {
            stored.unsaved.extend((found.formula.is_some() && found.value == DataRef::Empty).then_some(found.pos));
        }
    }
    Ok(stored)
}

/// Whether a number format multiplies by 100. A sign in quotes or brackets, or after `\`, `_` or `*`, does not.
fn shows_percent(code: &str) -> bool {
    let mut rest = code.chars();
    while let Some(c) = rest.next() {
        match c {
            '%' => return true,
            '"' => _ = rest.find(|c| *c == '"'),
            '[' => _ = rest.find(|c| *c == ']'),
            '\\' | '_' | '*' => _ = rest.next(),
            _ => {}
        }
    }
    false
}

fn cell(data: &Data) -> Option<Cell<Cow<'static, str>>> {
    let text = match data {
        Data::Empty => return None,
        Data::Int(_) | Data::Float(_) => return Some(Cell::number(data.to_string().into())),
        Data::DateTime(span) if span.is_duration() => {
            return Some(Cell::number(clock(span.as_f64() * 86_400.0).into()));
        }
        Data::DateTime(serial) => match serial.as_datetime() {
            Some(moment) if serial.as_f64() < 1.0 => moment.time().to_string(),
            Some(moment) if moment.time() == NaiveTime::MIN => Value::date(moment.date()).to_string(),
            Some(moment) => Value::timestamp(moment).to_string(),
            None => serial.as_f64().to_string(),
        },
        Data::DurationIso(written) => iso_seconds(written).map_or_else(|| written.clone(), clock),
        _ => data.to_string(),
    };
    Some(Cell::text(text.into()))
}

/// ods has `PT01H04M52S` for durations and times of day alike.
fn iso_seconds(text: &str) -> Option<f64> {
    let (hours, rest) = text.strip_prefix("PT")?.strip_suffix('S')?.split_once('H')?;
    let (minutes, seconds) = rest.split_once('M')?;
    [hours, minutes, seconds].iter().try_fold(0.0, |sum, part| Some(sum * 60.0 + part.parse::<f64>().ok()?))
}

/// `01:04:52`, to the millisecond.
fn clock(seconds: f64) -> String {
    let millis = (seconds.abs() * 1000.0).round() as u64;
    let (sign, whole) = (if seconds < 0.0 { "-" } else { "" }, millis / 1000);
    let fraction = if millis.is_multiple_of(1000) { String::new() } else { format!(".{:03}", millis % 1000) };
    format!("{sign}{:02}:{:02}:{:02}{fraction}", whole / 3600, whole / 60 % 60, whole % 60)
}

/// `C2`
pub(super) fn address((row, column): Place) -> String {
    let places = std::iter::successors(Some(column), |column| (column / 26).checked_sub(1));
    let letters: Vec<char> = places.map(|column| char::from(b'A' + (column % 26) as u8)).collect();
    format!("{}{}", letters.iter().rev().collect::<String>(), u64::from(row) + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_bare_percent_sign_multiplies() {
        assert_eq!(["0.0%", "[Red]0%", "0\"%\"", r"0\%", "0_%"].map(shows_percent), [true, true, false, false, false]);
    }

    #[test]
    fn writes_clocks_and_addresses_as_a_spreadsheet_does() {
        assert_eq!(iso_seconds("PT26H04M52.5S").map(clock).as_deref(), Some("26:04:52.500"));
        assert_eq!([(1, 2), (0, 25), (9, 26), (0, 702)].map(address), ["C2", "Z1", "AA10", "AAA1"]);
    }
}
