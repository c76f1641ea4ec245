//! One cell of a query's results, or one value in a filter.

use std::cmp::Ordering;
use std::fmt;

use chrono::{Datelike, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, Timelike};
use serde::{Serialize, Serializer};

use super::FieldType;
use crate::base::iso;

/// Whole numbers up to this size are exact in an `f64`.
pub(crate) const LARGEST_EXACT: f64 = 9_007_199_254_740_992.0;

/// One cell. Values order by size, text by code point, and `Null` last.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Value {
    /// No value.
    Null,
    /// True or false.
    Boolean(bool),
    /// A whole number.
    Integer(i64),
    /// Any other number.
    Float(f64),
    /// Text. Dates and timestamps are ISO text, `2024-01-31` and `2024-01-31 23:30:00`, which sorts by time.
    Text(String),
}

impl Value {
    /// Whether there is no value.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The number, if it is one.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Integer(number) => Some(number as f64),
            Self::Float(number) => Some(number),
            _ => None,
        }
    }

    /// The number, if it is a whole one.
    pub fn as_i64(&self) -> Option<i64> {
        match *self {
            Self::Integer(number) => Some(number),
            Self::Float(number) if number.fract() == 0.0 && number.abs() <= LARGEST_EXACT => Some(number as i64),
            _ => None,
        }
    }

    /// The text, if it is text.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// `None` for a list or an object.
    pub(crate) fn from_json(json: &serde_json::Value) -> Option<Self> {
        use serde_json::Value as Json;
        match json {
            Json::Null => Some(Self::Null),
            Json::Bool(flag) => Some(Self::Boolean(*flag)),
            Json::Number(number) => number.as_i64().map(Self::Integer).or_else(|| number.as_f64().map(Self::Float)),
            Json::String(text) => Some(Self::Text(text.clone())),
            // TOML's dates reach serde as a table with this one key.
            Json::Object(table) => table.get("$__toml_private_datetime").and_then(Self::from_json),
            Json::Array(_) => None,
        }
    }

    pub(crate) fn date(date: NaiveDate) -> Self {
        Self::Text(format!("{:04}-{:02}-{:02}", date.year(), date.month(), date.day()))
    }

    pub(crate) fn timestamp(moment: NaiveDateTime) -> Self {
        let (date, micros) = (Self::date(moment.date()), moment.nanosecond() / 1000);
        let fraction = if micros == 0 { String::new() } else { format!(".{micros:06}") };
        Self::Text(format!("{date} {:02}:{:02}:{:02}{fraction}", moment.hour(), moment.minute(), moment.second()))
    }

    /// The day and, if one is written, the wall-clock time of ISO text.
    pub(crate) fn as_moment(&self) -> Option<(NaiveDate, Option<NaiveTime>)> {
        let text = self.as_str()?;
        // A filter may be written with `2024-3-1`.
        let (date, rest) = iso::day(text, b'-').or_else(|| NaiveDate::parse_and_remainder(text, "%Y-%m-%d").ok())?;
        if rest.is_empty() {
            return Some((date, None));
        }
        let (time, zone) = iso::time(rest.strip_prefix(['T', ' '])?.trim_start())?;
        (zone.is_empty() || zone.starts_with(['Z', '+', '-'])).then_some((date, Some(time)))
    }

    /// An ISO timestamp with an offset as the same moment in UTC, and any other value as it is.
    pub(crate) fn in_utc(&self) -> Self {
        let moved = || {
            let (date, time) = self.as_moment()?;
            date.and_time(time?).checked_sub_signed(utc_offset(self.as_str()?)?)
        };
        moved().map_or_else(|| self.clone(), Self::timestamp)
    }

    /// The same value in a field of this type, where nothing is lost on the way.
    pub(crate) fn converted(&self, kind: FieldType) -> Option<Self> {
        match (kind, self) {
            (_, Self::Null) | (FieldType::Empty, _) => Some(self.clone()),
            (FieldType::Text, _) => Some(Self::Text(self.to_string())),
            (FieldType::Boolean, _) => match self.to_string().to_lowercase().as_str() {
                "true" | "t" | "1" => Some(Self::Boolean(true)),
                "false" | "f" | "0" => Some(Self::Boolean(false)),
                _ => None,
            },
            (FieldType::Integer, Self::Text(text)) => {
                text.parse().ok().or_else(|| Self::Float(text.parse().ok()?).as_i64()).map(Self::Integer)
            }
            (FieldType::Integer, _) => self.as_i64().map(Self::Integer),
            (FieldType::Float, Self::Text(text)) => text.parse().ok().map(Self::Float),
            (FieldType::Float, _) => self.as_f64().map(Self::Float),
            (FieldType::Date, _) => self.as_moment().map(|(date, _)| Self::date(date)),
            (FieldType::Timestamp, _) => {
                self.as_moment().map(|(date, time)| Self::timestamp(date.and_time(time.unwrap_or_default())))
            }
            (FieldType::Other, _) => None,
        }
    }

    /// The shortest decimal that is stored as this number, which is what was written and what a CSV file would hold.
    pub(crate) fn widened(single: f32) -> f64 {
        const POWERS: [f64; 23] = [
            1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
            1e19, 1e20, 1e21, 1e22,
        ];
        /// Adding this leaves no bits for a fraction.
        const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
        let exact = f64::from(single);
        if !single.is_finite() || single == 0.0 {
            return exact;
        }
        // Printing and parsing is far slower than trying more and more decimals, from those of five or six digits in all.
        let exponent = (single.to_bits() >> 23 & 0xff).cast_signed() - 127;
        if exponent < f32::MANTISSA_DIGITS.cast_signed() {
            let decimals = (4 - (exponent * 301).div_euclid(1000)).max(0) as usize;
            for scale in POWERS.get(decimals..).unwrap_or_default() {
                let near = (exact * scale + ROUNDER - ROUNDER) / scale;
                if near as f32 == single {
                    return near;
                }
            }
        }
        format!("{single:e}").parse().unwrap_or(exact)
    }

    fn rank(&self) -> u8 {
        match self {
            Self::Boolean(_) => 0,
            Self::Integer(_) => 1,
            Self::Float(_) => 2,
            Self::Text(_) => 3,
            Self::Null => 4,
        }
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Boolean(a), Self::Boolean(b)) => a.cmp(b),
            (Self::Integer(a), Self::Integer(b)) => a.cmp(b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            _ => match (self.as_f64(), other.as_f64()) {
                // Adding zero makes -0 equal to 0.
                (Some(a), Some(b)) => (a + 0.0).total_cmp(&(b + 0.0)).then(self.rank().cmp(&other.rank())),
                _ => self.rank().cmp(&other.rank()),
            },
        }
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Value {}

/// The value as a file would hold it; `Null` is empty.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Boolean(flag) => flag.fmt(out),
            Self::Integer(number) => number.fmt(out),
            Self::Float(number) => number.fmt(out),
            Self::Text(text) => text.fmt(out),
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => out.serialize_none(),
            Self::Boolean(flag) => out.serialize_bool(*flag),
            Self::Integer(number) => out.serialize_i64(*number),
            Self::Float(number) => out.serialize_f64(*number),
            Self::Text(text) => out.serialize_str(text),
        }
    }
}

macro_rules! value_from {
    ($variant:ident: $($source:ty),+) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )+};
}

value_from!(Boolean: bool);
value_from!(Integer: i8, i16, i32, i64, u8, u16, u32);
value_from!(Float: f64);
value_from!(Text: &str, String);

/// The decimal that it prints as: 0.1, and not 0.10000000149.
impl From<f32> for Value {
    fn from(value: f32) -> Self {
        Self::Float(Self::widened(value))
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// The offset that follows the time in `text`: `+01`, `-0500` or `+05:30`.
pub(crate) fn utc_offset(text: &str) -> Option<TimeDelta> {
    let rest = text.split_once(':')?.1.trim_start_matches(|c: char| c.is_ascii_digit() || ":.,".contains(c));
    let rest = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == ' ');
    let written = rest.strip_prefix(['+', '-'])?.split(|c: char| !c.is_ascii_digit() && c != ':').next()?;
    let (hours, minutes) = written.split_once(':').or_else(|| written.split_at_checked(2)).unwrap_or((written, ""));
    let minutes = i64::from(hours.parse::<u8>().ok()?) * 60 + i64::from(minutes.parse::<u8>().unwrap_or(0));
    Some(TimeDelta::minutes(if rest.starts_with('-') { -minutes } else { minutes }))
}
