//! The day and the time of ISO 8601, which tables, results and Plotly's date strings all build on. Each function reads
//! the start of a text, and returns the rest too.

use chrono::{NaiveDate, NaiveTime};

/// `2024-03-01`, with this `separator`.
#[inline]
pub(crate) fn day(text: &str, separator: u8) -> Option<(NaiveDate, &str)> {
    let &[y1, y2, y3, y4, first, m1, m2, second, d1, d2, ..] = text.as_bytes() else { return None };
    if [first, second] != [separator; 2] {
        return None;
    }
    let digit = |sum: u32, byte: &u8| byte.is_ascii_digit().then(|| sum * 10 + u32::from(byte - b'0'));
    let number = |digits: &[u8]| digits.iter().try_fold(0, digit);
    let day = NaiveDate::from_ymd_opt(number(&[y1, y2, y3, y4])? as i32, number(&[m1, m2])?, number(&[d1, d2])?)?;
    Some((day, &text[10..]))
}

/// `23:30`, `23:30:15` or `23:30:15.25`, to the microsecond.
pub(crate) fn time(text: &str) -> Option<(NaiveTime, &str)> {
    let (hour, rest) = digits(text);
    let (minute, rest) = digits(rest.strip_prefix(':')?);
    let (second, rest) = rest.strip_prefix(':').map_or(("0", rest), digits);
    let (fraction, rest) = rest.strip_prefix(['.', ',']).map_or(("", rest), digits);
    let micros = fraction.bytes().chain([b'0'; 6]).take(6).fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0'));
    // 60 is a leap second.
    let second = second.parse::<u32>().ok().filter(|second| *second <= 60)?.min(59);
    Some((NaiveTime::from_hms_micro_opt(hour.parse().ok()?, minute.parse().ok()?, second, micros)?, rest))
}

pub(crate) fn digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_reads_its_part_and_leaves_the_rest() {
        assert_eq!(day("2024-02-29T06:00", b'-'), NaiveDate::from_ymd_opt(2024, 2, 29).zip(Some("T06:00")));
        assert_eq!(["2023-02-29", "2024-02/28", "2024-02-2é", "2024-2-28"].map(|text| day(text, b'-')), [None; 4]);
        assert_eq!(time("6:05:60.25+01"), NaiveTime::from_hms_milli_opt(6, 5, 59, 250).zip(Some("+01")));
        assert_eq!(["24:00", "12:", "12:00:", "12"].map(time), [None; 4]);
    }
}
