//! Where the engines differ: quoting, type names, date parts and percentiles.

use std::fmt;
use std::str::FromStr;

use crate::base::error::{Error, Result, quoted, suggest};
use crate::data::query::{DatePart, FieldType, Value};

/// PostgreSQL cuts a longer name short without an error.
const POSTGRES_NAME_BYTES: usize = 63;

/// An engine's SQL.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// DuckDB.
    DuckDb,
    /// PostgreSQL.
    Postgres,
    /// Spark SQL, 3.4 or later.
    Spark,
}

impl Dialect {
    const ALL: [Self; 3] = [Self::DuckDb, Self::Postgres, Self::Spark];

    fn keyword(self) -> &'static str {
        match self {
            Self::DuckDb => "duckdb",
            Self::Postgres => "postgres",
            Self::Spark => "spark",
        }
    }

    fn refusal(self, text: &str, what: &str) -> Error {
        Error::invalid(format!("{} can't be {what} in SQL for {self}", quoted(text)))
    }

    pub(super) fn name(self, name: &str) -> Result<String> {
        // Spark substitutes ${variables} before it parses, even inside quotes.
        if name.is_empty() || name.contains('\0') || (self == Self::Spark && name.contains("${")) {
            return Err(self.refusal(name, "a name"));
        }
        Ok(match self {
            Self::Spark => format!("`{}`", name.replace('`', "``")),
            _ => format!("\"{}\"", name.replace('"', "\"\"")),
        })
    }

    /// The name of a column of the results, which must come back whole.
    pub(super) fn alias(self, name: &str) -> Result<String> {
        if self == Self::Postgres && name.len() > POSTGRES_NAME_BYTES {
            let help = format!("it is longer than {POSTGRES_NAME_BYTES} bytes; give the aggregation a shorter `name`");
            return Err(self.refusal(name, "a name").with_help(help));
        }
        self.name(name)
    }

    /// A table's name, quoted as [`Query::to_sql`](crate::data::query::Query::to_sql) quotes it.
    pub fn quote_table(self, path: &str) -> Result<String> {
        let (mut names, mut name, mut is_quoted) = (Vec::new(), String::new(), false);
        let mut signs = path.chars().peekable();
        while let Some(sign) = signs.next() {
            match sign {
                '"' if is_quoted && signs.next_if_eq(&'"').is_none() => is_quoted = false,
                '"' if !is_quoted && name.is_empty() => is_quoted = true,
                '.' if !is_quoted => names.push(std::mem::take(&mut name)),
                _ => name.push(sign),
            }
        }
        names.push(name);
        if is_quoted || names.iter().any(String::is_empty) {
            return Err(self.refusal(path, "a table").with_help("write a name such as sales or shop.sales"));
        }
        Ok(names.iter().map(|name| self.name(name)).collect::<Result<Vec<_>>>()?.join("."))
    }

    fn text(self, text: &str) -> Result<String> {
        Ok(match self {
            _ if text.contains('\0') => return Err(self.refusal(text, "a value")),
            Self::Spark => format!("'{}'", text.replace('\\', r"\\").replace('\'', r"\'").replace("${", r"$\u007B")),
            // This form means the same whatever `standard_conforming_strings` is set to.
            Self::Postgres if text.contains('\\') => format!("E'{}'", text.replace('\\', r"\\").replace('\'', "''")),
            _ => format!("'{}'", text.replace('\'', "''")),
        })
    }

    /// A value to compare a column of this type with.
    pub(super) fn literal(self, value: &Value, kind: FieldType) -> Result<String> {
        Ok(match (value, kind) {
            (Value::Null, _) => "NULL".to_owned(),
            (Value::Boolean(flag), _) => flag.to_string().to_uppercase(),
            (Value::Integer(number), _) => number.to_string(),
            // Bare digits would be a decimal, which rounds otherwise than a float does.
            (Value::Float(number), _) => self.as_double(&format!("'{number:?}'")),
            (Value::Text(text), FieldType::Date) => format!("DATE {}", self.text(text)?),
            (Value::Text(text), FieldType::Timestamp) => format!("TIMESTAMP {}", self.text(text)?),
            (Value::Text(text), _) => self.text(text)?,
        })
    }

    pub(super) fn as_text(self, values: &str) -> String {
        format!("CAST({values} AS {})", if self == Self::Spark { "STRING" } else { "TEXT" })
    }

    pub(super) fn as_double(self, values: &str) -> String {
        format!("CAST({values} AS {})", if self == Self::Postgres { "DOUBLE PRECISION" } else { "DOUBLE" })
    }

    /// Timestamps in no zone. Those that have one are as the session's clock shows them.
    pub(super) fn wall_clock(self, values: &str) -> String {
        format!("CAST({values} AS {})", if self == Self::Spark { "TIMESTAMP_NTZ" } else { "TIMESTAMP" })
    }

    /// Timestamps that have a zone, as a clock in UTC shows them.
    pub(super) fn in_utc(self, instants: &str) -> String {
        match self {
            Self::Spark => format!("TIMESTAMP_NTZ '1970-01-01' + unix_micros({instants}) * INTERVAL '0.000001' SECOND"),
            _ => format!("({instants} AT TIME ZONE 'UTC')"),
        }
    }

    /// `values`, but for the rows whose date or timestamp is `infinity`. Spark has none.
    pub(super) fn if_finite(self, moments: &str, values: &str) -> String {
        match self {
            Self::Spark => values.to_owned(),
            _ => format!("CASE WHEN isfinite({moments}) THEN {values} END"),
        }
    }

    pub(super) fn seconds(self, intervals: &str) -> String {
        self.as_double(&match self {
            Self::Spark => format!("CAST(CAST({intervals} AS INTERVAL DAY TO SECOND) AS DECIMAL(24, 6))"),
            _ => format!("EXTRACT(EPOCH FROM {intervals})"),
        })
    }

    /// Replaces a regular expression. `\1` stands for its first group.
    pub(super) fn replace(self, texts: &str, pattern: &str, replacement: &str) -> Result<String> {
        let replacement = if self == Self::Spark { replacement.replace('\\', "$") } else { replacement.to_owned() };
        Ok(format!("regexp_replace({texts}, {}, {})", self.text(pattern)?, self.text(&replacement)?))
    }

    pub(super) fn date_part(self, part: DatePart, column: &str) -> String {
        let is_spark = self == Self::Spark;
        let unit = match part {
            DatePart::Year => "YEAR",
            DatePart::IsoYear if is_spark => "YEAROFWEEK",
            DatePart::IsoYear => "ISOYEAR",
            DatePart::Quarter => "QUARTER",
            DatePart::Month => "MONTH",
            DatePart::Week => "WEEK",
            DatePart::Day => "DAY",
            DatePart::Dow if is_spark => "DAYOFWEEK_ISO",
            DatePart::Dow => "ISODOW",
            DatePart::Hour => "HOUR",
        };
        // PostgreSQL's dates have no hour. In Spark the cast would move a time that the session's zone skips.
        let moment = if is_spark { column.to_owned() } else { self.wall_clock(column) };
        format!("CAST(EXTRACT({unit} FROM {}) AS BIGINT)", self.if_finite(&moment, &moment))
    }

    /// Exact, and interpolated linearly.
    pub(super) fn quantile(self, numbers: &str, share: f64) -> String {
        match self {
            Self::DuckDb => format!("quantile_cont({numbers}, {share})"),
            Self::Postgres => format!("percentile_cont({share}) WITHIN GROUP (ORDER BY {numbers})"),
            Self::Spark => format!("percentile({numbers}, {share})"),
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.keyword())
    }
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let lower = name.to_lowercase().replace("postgresql", "postgres");
        Self::ALL.into_iter().find(|dialect| dialect.keyword() == lower).ok_or_else(|| {
            let help = suggest(name, "Dialects", Self::ALL.map(Self::keyword));
            Error::invalid(format!("`{name}` is not a dialect of SQL")).with_help(help)
        })
    }
}
