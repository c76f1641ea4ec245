//! The cells that a sheet stores, as the text that a CSV file of it would have.

use std::borrow::Cow;
use std::collections::BTreeMap;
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
    /// The other formulas, each with whether its saved value is 0. Only if the workbook asks to be recalculated.
    pub stale: Vec<(Place, bool)>,
    /// For each column and currency, the first row whose number format shows it, and whether the sign follows there.
    pub currencies: BTreeMap<(u32, String), (u32, bool)>,
}

/// `is_stale` says that the workbook asks to be recalculated when it is opened.
pub(super) fn stored(workbook: &mut Workbook, sheet: &str, is_stale: bool) -> Result<Stored> {
    if let Sheets::Xlsx(workbook) = workbook {
        return stored_in_xlsx(workbook, sheet, is_stale);
    }
    let range = workbook.worksheet_range(sheet).map_err(unreadable)?;
    let (top, left) = range.start().unwrap_or_default();
    let place =
        |(row, column, data): (usize, usize, &Data)| Some(((top + row as u32, left + column as u32), cell(data)?));
    Ok(Stored { cells: range.used_cells().filter_map(place).collect(), ..Stored::default() })
}

/// Cell by cell, one stray value in a far corner doesn't cost the whole rectangle.
fn stored_in_xlsx(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, is_stale: bool) -> Result<Stored> {
    let (mut stored, mut length, mut has_blanks, mut has_zeros) = (Stored::default(), 0, false, false);
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let formats = reader.styles().iter().map(|style| style.number_format.as_ref());
    let formats: Vec<Shown> = formats.map(|it| it.map(|it| Shown::by(&it.format_code)).unwrap_or_default()).collect();
    let plain = Shown::default();
    while let Some((found, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
        let (shown, (row, column)) = (formats.get(style).unwrap_or(&plain), found.get_position());
        if let (Some(currency), DataRef::Float(_)) = (&shown.currency, found.get_value()) {
            stored.currencies.entry((column, currency.clone())).or_insert((row, shown.currency_follows));
        }
        has_zeros |= is_zero(found.get_value());
        let read = match *found.get_value() {
            DataRef::Float(share) if shown.is_percent => {
                Some(Cell::number(format!("{}%", denoised(share * 100.0)).into()))
            }
            DataRef::DateTime(span) if shown.is_minutes => Some(Cell::number(clock(span.as_f64() * 86_400.0).into())),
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
    if has_blanks || (is_stale && has_zeros) {
        let mut reader = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
        while let Some(found) = reader.next_cell_with_formula_metadata().map_err(unreadable)? {
            match found.value {
                _ if found.formula.is_none() => {}
                DataRef::Empty => stored.unsaved.push(found.pos),
                ref value if is_stale => stored.stale.push((found.pos, is_zero(value))),
                _ => {}
            }
        }
    }
    Ok(stored)
}

fn is_zero(value: &DataRef) -> bool {
    match value {
        DataRef::Float(number) => *number == 0.0,
        DataRef::DateTime(serial) => serial.as_f64() == 0.0,
        _ => false,
    }
}

/// What a number format says about a value.
#[derive(Default)]
struct Shown {
    /// Whether it is multiplied by 100.
    is_percent: bool,
    /// Whether it is minutes and seconds, as no time of day is shown.
    is_minutes: bool,
    currency: Option<String>,
    currency_follows: bool,
}

impl Shown {
    fn by(code: &str) -> Self {
        // What is in quotes or brackets, or after `\`, `_` or `*`, is not part of the pattern.
        let (mut rest, mut pattern) = (code.chars(), String::new());
        while let Some(c) = rest.next() {
            match c {
                '"' => _ = rest.find(|c| *c == '"'),
                '[' => _ = rest.find(|c| *c == ']'),
                '\\' | '_' | '*' => _ = rest.next(),
                _ => pattern.push(c.to_ascii_lowercase()),
            }
        }
        // `[$€-407]` is a sign and then a language.
        let currency = match code.split_once("[$") {
            Some((_, rest)) => rest.split(['-', ']']).next().filter(|sign| !sign.is_empty()),
            None => code.matches(['$', '€', '£', '¥', '₹', '₩']).next(),
        };
        Self {
            is_percent: pattern.contains('%'),
            is_minutes: pattern.contains('s') && !pattern.contains(['h', 'd', 'y']),
            currency: currency.map(String::from),
            currency_follows: currency
                .and_then(|sign| code.split_once(sign))
                .is_some_and(|it| it.0.contains(['0', '#'])),
        }
    }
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
        assert_eq!(
            ["0.0%", "[Red]0%", "0\"%\"", r"0\%", "0_%"].map(|code| Shown::by(code).is_percent),
            [true, true, false, false, false]
        );
    }

    #[test]
    fn minutes_and_seconds_alone_are_a_duration() {
        let codes = ["mm:ss", "m:ss.00", "mm\" min \"ss\" s\"", "h:mm:ss", "mmm", "[$-F400]h:mm:ss AM/PM"];
        assert_eq!(codes.map(|code| Shown::by(code).is_minutes), [true, true, true, false, false, false]);
    }

    #[test]
    fn finds_the_currency_of_a_format() {
        let codes = ["[$€-407]#,##0", "\"$\"#,##0", "[$$-409]0", "0 [$CHF]", "[$-409]0", "0\" kg\""];
        assert_eq!(codes.map(|code| Shown::by(code).currency.unwrap_or_default()), ["€", "$", "$", "CHF", "", ""]);
    }

    #[test]
    fn writes_clocks_and_addresses_as_a_spreadsheet_does() {
        assert_eq!(iso_seconds("PT26H04M52.5S").map(clock).as_deref(), Some("26:04:52.500"));
        assert_eq!([(1, 2), (0, 25), (9, 26), (0, 702)].map(address), ["C2", "Z1", "AA10", "AAA1"]);
    }
}
