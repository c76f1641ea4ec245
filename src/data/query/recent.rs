//! A stretch of time that ends on a given day, as a filter's `last = "12 months"` names it.

use chrono::{Datelike, Days, Months, NaiveDate};

use crate::base::error::{Error, Result, quoted};

/// The first day of the `stretch` whose last day is `end`.
pub(super) fn first_day(stretch: &str, end: NaiveDate) -> Result<NaiveDate> {
    let refusal = || {
        Error::invalid(format!("{} is not a stretch of time", quoted(stretch)))
            .with_help("write a count of days, weeks, months, quarters or years, as in \"12 months\"")
    };
    let lower = stretch.trim().to_lowercase();
    let (digits, unit) = lower.split_at(lower.find(|c: char| !c.is_ascii_digit()).unwrap_or(lower.len()));
    let count = if digits.is_empty() { Some(1) } else { digits.parse::<u32>().ok().filter(|count| *count > 0) };
    let count = count.ok_or_else(refusal)?;
    let days = |length: u64| end.checked_sub_days(Days::new(length * u64::from(count) - 1));
    let months = |length: u32| {
        let months = Months::new(length.checked_mul(count)?);
        // Up to the last day of a month they are whole months, however long each is.
        match end.succ_opt().filter(|next| next.day() == 1) {
            Some(next) => next.checked_sub_months(months),
            None => end.checked_sub_months(months)?.succ_opt(),
        }
    };
    let unit = unit.trim_start();
    let first = match unit.strip_suffix('s').unwrap_or(unit) {
        "day" => days(1),
        "week" => days(7),
        "month" => months(1),
        "quarter" => months(3),
        "year" => months(12),
        _ => return Err(refusal()),
    };
    first.filter(|first| first.year() >= 0).ok_or_else(|| {
        Error::invalid(format!("{} reaches back before the year 0", quoted(stretch))).with_help("count fewer")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stretch_ends_with_its_last_day() {
        let first = |stretch, end: &str| first_day(stretch, end.parse().unwrap()).map(|day| day.to_string());
        for (stretch, end, expected) in [
            ("12 months", "2025-03-15", "2024-03-16"),
            ("12 months", "2025-02-28", "2024-03-01"),
            ("1 month", "2025-06-30", "2025-06-01"),
            ("month", "2025-03-30", "2025-03-01"),
            ("2 Quarters", "2024-12-31", "2024-07-01"),
            ("7 days", "2024-03-03", "2024-02-26"),
            ("1 year", "2024-02-29", "2023-03-01"),
        ] {
            assert_eq!(first(stretch, end).unwrap(), expected, "{stretch}");
        }
        for wrong in ["12", "0 days", "-1 days", "1.5 years", "3 fortnights", "9000 years", "4000000000 years"] {
            assert!(first(wrong, "2024-01-01").is_err(), "{wrong}");
        }
    }
}
