//! How a table stores its columns, and the SQL that reads each as its field says and as a file's would be read.

use indexmap::IndexMap;
use serde::Deserialize;

use super::Dialect;
use crate::base::error::Result;
use crate::data::query::{Field, FieldType, Fields, Value};

/// Text that is no number and no date.
const NO_VALUE: &str = "'', '-', 'NA', 'N/A', '#N/A', 'NULL'";
/// Makes ISO dates of `2024`, `2024-01`, `202401` and `20240131`, and drops an offset, so that a time counts as it is
/// written.
const DATE_FORMS: [(&str, &str); 4] = [
    ("^([0-9]{4})$", r"\1-01-01"),
    ("^([0-9]{4})-?([0-9]{2})$", r"\1-\2-01"),
    ("^([0-9]{4})([0-9]{2})([0-9]{2})$", r"\1-\2-\3"),
    ("(:[0-9.]+) ?(Z|[+-][0-9:]+)$", r"\1"),
];

/// The columns of a table, as its database describes them. For the Python and npm packages, and no part of the API.
#[doc(hidden)]
#[derive(Debug, Default, Deserialize)]
#[serde(transparent)]
pub struct Columns(IndexMap<String, Column>);

#[derive(Debug, Deserialize)]
struct Column {
    stored: Stored,
    /// An enum's values.
    #[serde(default)]
    order: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Stored {
    Text,
    Boolean,
    Integer,
    Decimal,
    Float32,
    Float,
    Date,
    Timestamp,
    /// A timestamp with a time zone.
    Instant,
    Duration,
    Other,
    /// Only the spec says what it holds.
    #[serde(skip)]
    Unknown,
}

impl Columns {
    /// The fields of the table.
    pub fn fields(&self) -> Fields {
        Fields::new(self.0.iter().map(|(name, column)| {
            let field = Field::new(name, column.stored.kind());
            match column.stored {
                Stored::Duration => field.with_unit("s"),
                _ if column.order.is_empty() => field,
                _ => field.with_order(&column.order),
            }
        }))
    }
}

impl Stored {
    fn kind(self) -> FieldType {
        match self {
            Self::Text => FieldType::Text,
            Self::Boolean => FieldType::Boolean,
            Self::Integer => FieldType::Integer,
            Self::Decimal | Self::Float32 | Self::Float | Self::Duration => FieldType::Float,
            Self::Date => FieldType::Date,
            Self::Timestamp | Self::Instant => FieldType::Timestamp,
            Self::Other | Self::Unknown => FieldType::Other,
        }
    }
}

/// Writes the fields of one table in one dialect.
#[derive(Clone, Copy)]
pub(super) struct Writer<'a> {
    pub dialect: Dialect,
    pub columns: &'a Columns,
}

impl Writer<'_> {
    pub(super) fn stored(self, field: &Field) -> Stored {
        self.columns.0.get(field.source()).map_or(Stored::Unknown, |column| column.stored)
    }

    /// The values of a field. A column that is stored as its field's type stays bare, so that an index can be used.
    pub(super) fn values(self, field: &Field) -> Result<String> {
        let (dialect, stored) = (self.dialect, self.stored(field));
        let column = dialect.name(field.source())?;
        if let Some(part) = field.part() {
            return Ok(dialect.date_part(part, &self.moments(column, stored)?));
        }
        Ok(match (field.kind(), stored) {
            (FieldType::Text, _) => self.texts(column, stored)?,
            (FieldType::Date | FieldType::Timestamp, _) => self.moments(column, stored)?,
            (FieldType::Boolean, Stored::Text | Stored::Integer) => {
                format!("CAST({} AS BOOLEAN)", self.trimmed(&column))
            }
            (FieldType::Integer | FieldType::Float, Stored::Text) => dialect.as_double(&self.trimmed(&column)),
            // Through its text 0.1 stays 0.1, and is not 0.10000000149.
            (_, Stored::Float32) => dialect.as_double(&dialect.as_text(&column)),
            (_, Stored::Duration) => dialect.seconds(&column),
            _ => column,
        })
    }

    /// The values that are told apart. Empty text is no value, as it is in a file.
    pub(super) fn distinct(self, field: &Field) -> Result<String> {
        let values = self.values(field)?;
        Ok(match field.kind() {
            FieldType::Text => format!("NULLIF({values}, '')"),
            FieldType::Date => format!("CAST({values} AS DATE)"),
            // Two instants read the same when the clocks go back.
            FieldType::Timestamp => self.dialect.wall_clock(&values),
            _ => values,
        })
    }

    /// The values to group by. A date of `infinity` is no value.
    pub(super) fn key(self, field: &Field) -> Result<String> {
        let (dialect, distinct) = (self.dialect, self.distinct(field)?);
        if !matches!(field.kind(), FieldType::Date | FieldType::Timestamp) {
            return Ok(distinct);
        }
        let column = dialect.name(field.source())?;
        let key = match self.stored(field) {
            Stored::Instant if field.is_in_utc() => dialect.in_utc(&column),
            // These come back with their offsets, which are then applied.
            Stored::Text if field.is_in_utc() => self.trimmed(&column),
            Stored::Unknown if field.is_in_utc() => column,
            _ => distinct.clone(),
        };
        Ok(dialect.if_finite(&distinct, &key))
    }

    /// The finite values of a field, as floats.
    pub(super) fn numbers(self, field: &Field) -> Result<String> {
        let mut numbers = self.dialect.as_double(&self.values(field)?);
        if field.kind() == FieldType::Float {
            // All three engines rank NaN above infinity, so this leaves out both.
            let infinity = self.dialect.as_double("'Infinity'");
            numbers = format!("CASE WHEN abs({numbers}) < {infinity} THEN {numbers} END");
        }
        Ok(numbers)
    }

    /// The column may be an enum, or anything that a spec declares to be codes.
    fn texts(self, column: String, stored: Stored) -> Result<String> {
        let dialect = self.dialect;
        let text = dialect.as_text(&match stored {
            Stored::Instant => dialect.wall_clock(&column),
            Stored::Duration => dialect.seconds(&column),
            _ => column,
        });
        match stored {
            // The others write 2.0.
            Stored::Float | Stored::Float32 | Stored::Duration if dialect == Dialect::Postgres => {
                dialect.replace(&text, "^(-?[0-9]+)$", r"\1.0")
            }
            _ => Ok(text),
        }
    }

    /// Dates or timestamps, also of text and numbers that a spec declares to be such.
    fn moments(self, column: String, stored: Stored) -> Result<String> {
        if !matches!(stored.kind(), FieldType::Text | FieldType::Integer | FieldType::Float) {
            return Ok(column);
        }
        let dialect = self.dialect;
        let whole = if stored == Stored::Text { column.clone() } else { format!("CAST({column} AS BIGINT)") };
        let mut text = self.trimmed(&whole);
        for (pattern, replacement) in DATE_FORMS {
            text = dialect.replace(&text, pattern, replacement)?;
        }
        let written = dialect.wall_clock(&text);
        if stored == Stored::Text {
            return Ok(written);
        }
        let since = |day: &str, unit: &str| -> Result<String> {
            let start = dialect.wall_clock(&dialect.literal(&Value::from(day), FieldType::Date)?);
            Ok(format!("{start} + {} * INTERVAL '{unit}'", dialect.as_double(&column)))
        };
        let (millis, seconds) = (since("1970-01-01", "1 millisecond")?, since("1970-01-01", "1 second")?);
        let spreadsheet_days = since("1899-12-30", "24 hours")?;
        Ok(format!(
            "CASE WHEN {column} >= 1e11 THEN {millis} WHEN {column} >= 1e8 THEN {seconds} \
             WHEN {column} >= 1e4 AND {column} < 1e5 THEN {spreadsheet_days} ELSE {written} END"
        ))
    }

    /// The text to read a number or a date from.
    fn trimmed(self, column: &str) -> String {
        let text = format!("trim({})", self.dialect.as_text(column));
        format!("CASE WHEN upper({text}) NOT IN ({NO_VALUE}) THEN {text} END")
    }
}
