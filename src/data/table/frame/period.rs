//! pandas's periods, which Arrow stores as counts since 1970, as the text that pandas prints.

use chrono::{DateTime, NaiveDate, Weekday};
use polars_arrow::datatypes::ExtensionType;

use crate::data::query::Value;

#[derive(Clone, Copy)]
pub(super) enum Frequency {
    Year,
    Quarter,
    Month,
    /// With its last day.
    Week(Weekday),
    Day,
    /// Hours or minutes, by their seconds.
    Minutes(i64),
    Second,
}

impl Frequency {
    /// `None` for another extension, and for business days and parts of a second.
    pub(super) fn of(extension: &ExtensionType) -> Option<Self> {
        let metadata = extension.metadata.as_ref().filter(|_| extension.name == "pandas.period")?;
        let metadata: serde_json::Value = serde_json::from_str(metadata).ok()?;
        // `2M` counts in months too.
        let name = metadata["freq"].as_str()?.trim_start_matches(|sign: char| sign.is_ascii_digit());
        let (unit, end) = name.split_once('-').unwrap_or((name, "SUN"));
        Some(match unit {
            "Y" | "A" => Self::Year,
            "Q" => Self::Quarter,
            "M" => Self::Month,
            "W" => Self::Week(end.parse().ok()?),
            "D" => Self::Day,
            "h" | "H" => Self::Minutes(3600),
            "min" | "T" => Self::Minutes(60),
            "s" | "S" => Self::Second,
            _ => return None,
        })
    }

    pub(super) fn label(self, count: i64) -> Option<String> {
        let day = |days: i64| Some(Value::date(NaiveDate::from_epoch_days(days.try_into().ok()?)?).to_string());
        let moment = |seconds: i64| Some(Value::timestamp(DateTime::from_timestamp(seconds, 0)?.naive_utc()));
        let year = |per_year: i64| count.div_euclid(per_year).checked_add(1970);
        match self {
            Self::Year => Some(year(1)?.to_string()),
            Self::Quarter => Some(format!("{}Q{}", year(4)?, count.rem_euclid(4) + 1)),
            Self::Month => Some(format!("{}-{:02}", year(12)?, count.rem_euclid(12) + 1)),
            Self::Week(end) => {
                // Week 0 ends on the Sunday four days before 1970, or in the six days after that.
                let last = count.checked_mul(7)?.checked_add(i64::from(end.num_days_from_sunday()) - 4)?;
                Some(format!("{}/{}", day(last.checked_sub(6)?)?, day(last)?))
            }
            Self::Day => day(count),
            Self::Minutes(seconds) => {
                Some(moment(count.checked_mul(seconds)?)?.as_str()?.strip_suffix(":00")?.to_owned())
            }
            Self::Second => Some(moment(count)?.to_string()),
        }
    }
}
