//! The expected dates and names are those of plotly.js 4.4.

use super::Calendar;
use crate::locale::format::{Formats, date};

fn written(calendar: Calendar, pattern: &str, moment: f64) -> String {
    Formats { calendar, ..Formats::default() }.date(pattern, moment)
}

#[test]
fn one_day_is_read_and_written_in_every_calendar() {
    let moment = date::parse("2020-03-11 02:46").unwrap();
    let cases = [
        (Calendar::Chinese, "2020-02-18", "二 047"),
        (Calendar::Coptic, "1736-07-02", "Pat 182"),
        (Calendar::Discworld, "1844-10-23", "Spu 295"),
        (Calendar::Ethiopian, "2012-07-02", "Meg 182"),
        (Calendar::Hebrew, "5780-12-15", "Ada 164"),
        (Calendar::Islamic, "1441-07-16", "Raj 193"),
        (Calendar::Julian, "2020-02-27", "Feb 058"),
        (Calendar::Mayan, "5207-05-17", "5 118"),
        (Calendar::Nanakshahi, "0551-12-29", "Pha 364"),
        (Calendar::Nepali, "2076-11-28", "Fal 333"),
        (Calendar::Persian, "1398-12-21", "Esf 357"),
        (Calendar::Taiwan, "0109-03-11", "Mar 071"),
        (Calendar::Thai, "2563-03-11", "Mar 071"),
    ];
    for (calendar, day, words) in cases {
        assert_eq!(calendar.parse(&format!("{day} 02:46")), Some(moment), "{calendar:?}");
        assert_eq!(written(calendar, "%Y-%m-%d %b %j", moment), format!("{} {words}", day.trim_start_matches('0')));
        assert_eq!(calendar.parse("G2020-03-11 02:46"), Some(moment));
    }
    assert_eq!(Calendar::UmmAlQura.parse("1400"), Some(3610.0 * date::DAY));
}

#[test]
fn days_that_a_calendar_lacks_are_not_read() {
    let cases = [
        (Calendar::Persian, "1400-07-31"),
        (Calendar::Hebrew, "5780-13-01"),
        (Calendar::Chinese, "2021-04i-01"),
        (Calendar::Chinese, "2200-01-01"),
        (Calendar::Gregorian, "G20"),
    ];
    for (calendar, text) in cases {
        assert_eq!(calendar.parse(text), None, "{text}");
    }
}

#[test]
fn steps_pass_through_leap_months_and_twelve_months_are_a_year() {
    let after = |calendar: Calendar, text, months, count| {
        written(calendar, "%Y-%m-%d", calendar.after(calendar.parse(text).unwrap(), months, count))
    };
    assert_eq!(after(Calendar::Chinese, "2020-04-30", 1.0, 1.0), "2020-04i-29");
    assert_eq!(after(Calendar::Hebrew, "5779-06-01", 1.0, 1.0), "5780-07-01");
    assert_eq!(after(Calendar::Hebrew, "5779-13-01", 12.0, 1.0), "5780-12-01");
    assert_eq!(after(Calendar::Coptic, "1700-01-01", 2.0, -1.0), "1699-12-01");
    assert!(Calendar::Thai.after(0.0, 1.0, 1e300).is_nan());
}

#[test]
fn every_day_belongs_to_one_month_even_where_a_table_ends() {
    for (calendar, _) in Calendar::ALL.iter().filter(|(calendar, _)| *calendar != Calendar::Chinese) {
        for day in (-30_000..60_000).step_by(23).chain([-4_000_000, 2_900_000]) {
            let found = calendar.day(f64::from(day) * date::DAY).unwrap_or_else(|| panic!("{calendar:?} {day}"));
            assert_eq!(found.month.first_day + found.of_month, i64::from(day));
        }
    }
}
