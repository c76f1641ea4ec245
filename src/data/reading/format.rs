//! How the cells of one column are read, once that is decided.

use std::borrow::Cow;

use chrono::NaiveDateTime;

use super::number::{self, CLOCK, Number, PERCENT};
use super::{Cell, DateOrder, DecimalMark, Suffix, date, text};
use crate::data::query::{FieldType, Value, utc_offset};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Format {
    pub kind: FieldType,
    pub mark: Option<DecimalMark>,
    pub(super) order: Option<DateOrder>,
    /// Whether its points are taken for decimal marks, though they may well separate thousands.
    pub is_in_doubt: bool,
    /// The one currency or percent sign that its numbers may have, or the colon of durations.
    pub(super) symbol: &'static str,
    /// What follows its numbers. Only a look at the whole column can tell.
    pub suffix: Suffix,
    /// Whether 2024013123 is an hour of a day, and not seconds since 1970.
    pub(super) is_compact: bool,
    /// The stretch of time that its first date names, if it is declared to hold dates.
    pub(super) length: Option<date::Length>,
    /// Whether the type was asked for. Then `007` is a number, `45292` a date, and `N/A` text.
    pub(super) is_declared: bool,
    /// Whether its text is short codes, among which `NA` is Namibia or North America.
    pub(super) holds_codes: bool,
    /// Whether a timestamp is moved by its offset.
    pub(super) is_in_utc: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Parsed<'a> {
    Missing,
    /// A spreadsheet's `#DIV/0!` or the like: no value, but worth a warning.
    Failed,
    Text(Cow<'a, str>),
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Day(chrono::NaiveDate),
    Moment(NaiveDateTime),
}

impl Format {
    pub(super) fn new(kind: FieldType) -> Self {
        Self {
            kind,
            mark: None,
            order: None,
            is_in_doubt: false,
            symbol: "",
            suffix: Suffix::None,
            is_compact: false,
            length: None,
            is_declared: false,
            holds_codes: false,
            is_in_utc: false,
        }
    }

    /// `None` if the cell is not of this format. `missing` has the user's own spellings of "no value".
    pub(crate) fn read<'a>(&self, cell: Cell<&'a str>, missing: &[String]) -> Option<Parsed<'a>> {
        let text = text::trimmed(cell.text);
        if text.is_empty() || missing.iter().any(|spelling| spelling == text) {
            return Some(Parsed::Missing);
        }
        if self.kind == FieldType::Text {
            let is_missing = !self.is_declared && (text::is_no_text(text) || (text == "NA" && !self.holds_codes));
            return Some(if is_missing { Parsed::Missing } else { Parsed::Text(text::normalized(text)) });
        }
        let value = match self.kind {
            FieldType::Boolean => self.boolean(text),
            FieldType::Integer | FieldType::Float => self.number(text, cell.is_number),
            FieldType::Date | FieldType::Timestamp => self.moment(text),
            _ => None,
        };
        value
            .or_else(|| text::is_no_value(text).then_some(Parsed::Missing))
            .or_else(|| text::is_spreadsheet_error(text).then_some(Parsed::Failed))
    }

    /// Whether reading this text changes nothing about it.
    pub(crate) fn keeps(&self, text: &str, missing: &[String]) -> bool {
        matches!(self.read(Cell::text(text), missing), Some(Parsed::Text(read)) if read == text)
    }

    /// Whether a cell that it reads as a date is, say, a quarter among months.
    pub(crate) fn is_other_period(&self, text: &str) -> bool {
        self.length.is_some_and(|length| date::length(text::trimmed(text)) != length)
    }

    /// Whether a cell that it reads as a number has a flag, which is dropped.
    pub(crate) fn is_flagged(&self, text: &str) -> bool {
        let text = text::trimmed(text);
        self.suffix == Suffix::Flags && self.suffix.strip(text) != text
    }

    fn boolean(&self, text: &str) -> Option<Parsed<'static>> {
        const WORDS: [[&str; 2]; 5] = [["false", "true"], ["no", "yes"], ["0", "1"], ["f", "t"], ["n", "y"]];
        let mut pairs = WORDS.iter().take(if self.is_declared { WORDS.len() } else { 1 });
        let found = pairs.find_map(|pair| pair.iter().position(|word| word.eq_ignore_ascii_case(text)));
        found.map(|position| Parsed::Boolean(position == 1))
    }

    fn number(&self, text: &str, is_exact: bool) -> Option<Parsed<'static>> {
        let mark = if is_exact { Some(DecimalMark::Point) } else { self.mark };
        let mut number = self.suffix.read(text, mark).or_else(|| number::duration(text))?;
        // Among a workbook's plain numbers, a cell that is only shown as 25% is its 0.25.
        if is_exact && number.symbol == PERCENT && self.symbol != PERCENT {
            number = Number { value: number.value / 100.0, whole: None, symbol: "", ..number };
        }
        // Dollars and euros don't add up, and 0.5 beside 12% may be either 0.5% or 50%.
        let is_bare_money = number.symbol.is_empty() && !matches!(self.symbol, PERCENT | CLOCK);
        // That is asked first because comparing two empty strings is slow with AVX-512.
        let is_alike = is_bare_money || number.symbol == self.symbol || (number.value == 0.0 && number.symbol != CLOCK);
        if !is_alike || (number.is_padded && !self.is_declared) {
            return None;
        }
        match self.kind {
            FieldType::Float => Some(Parsed::Float(number.value)),
            _ if self.is_declared => number.whole.or(Value::Float(number.value).as_i64()).map(Parsed::Integer),
            _ => number.whole.map(Parsed::Integer),
        }
    }

    fn moment(&self, text: &str) -> Option<Parsed<'static>> {
        let declared = || match self.is_compact {
            true => date::read_compact(text),
            false => self.is_declared.then(|| date::read_declared(text))?,
        };
        let (day, time) = date::read(text, self.order).or_else(declared)?;
        match self.kind {
            FieldType::Timestamp => {
                let offset = self.is_in_utc.then(|| utc_offset(text)).flatten().unwrap_or_default();
                day.and_time(time.unwrap_or_default()).checked_sub_signed(offset).map(Parsed::Moment)
            }
            _ => (time.is_none() || self.is_declared).then_some(Parsed::Day(day)),
        }
    }
}
