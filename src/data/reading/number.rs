//! Numbers as they are written: decimal commas, grouped digits, currency and percent signs, and accountants' minus.

use super::DecimalMark;
use super::text::narrowed;

/// Longer ones come before those that they start or end with.
const SYMBOLS: [&str; 48] = [
    "US$", "CA$", "AU$", "NZ$", "HK$", "R$", "A$", "C$", "S$", "$", "€", "£", "¥", "￥", "₹", "₩", "₽", "₺", "₪", "₫",
    "₴", "₦", "₱", "฿", "円", "元", "zł", "Kč", "kr.", "kr", "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "CNY",
    "INR", "BRL", "MXN", "SEK", "NOK", "DKK", "PLN", "CZK", "ZAR", "%",
];

pub(super) const PERCENT: &str = "%";
/// Stands as the symbol of a duration.
pub(super) const CLOCK: &str = ":";

/// No number that a person or a program writes is longer.
const LONGEST: usize = 400;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Number {
    pub value: f64,
    /// The exact value, if it has neither a fraction nor an exponent.
    pub whole: Option<i64>,
    /// Its currency or percent sign, or nothing.
    pub symbol: &'static str,
    /// Whether it starts with a needless zero, as codes do.
    pub is_padded: bool,
}

/// With no `mark`, a number with a point or a comma is not read.
pub(super) fn read(text: &str, mark: Option<DecimalMark>) -> Option<Number> {
    if text.len() > LONGEST {
        return None;
    }
    plain(text, mark == Some(DecimalMark::Point)).or_else(|| dressed(&narrowed(text), mark))
}

pub(super) fn read_either_way(text: &str) -> Option<Number> {
    read(text, Some(DecimalMark::Point)).or_else(|| read(text, Some(DecimalMark::Comma)))
}

/// `1:04:52` or `00:00:07.5`, in seconds. `4:52` is not read, since it may be hours or minutes.
pub(super) fn duration(text: &str) -> Option<Number> {
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
    let (hours, rest) = text.split_once(':')?;
    let (minutes, seconds) = rest.split_once(':')?;
    let (seconds, fraction) = seconds.split_once(['.', ',']).unwrap_or((seconds, ""));
    let sixtieths =
        |text: &str| text.parse::<u8>().ok().filter(|number| text.len() == 2 && *number < 60).map(u64::from);
    if ![hours, minutes, seconds, fraction].into_iter().all(is_digits) {
        return None;
    }
    let whole = u64::from(hours.parse::<u32>().ok()?) * 3600 + sixtieths(minutes)? * 60 + sixtieths(seconds)?;
    let value = sign * format!("{whole}.{fraction}0").parse::<f64>().ok()?;
    Some(Number { value, whole: fraction.is_empty().then_some(value as i64), symbol: CLOCK, is_padded: false })
}

/// A number as programs write it.
pub(super) fn plain(text: &str, allows_point: bool) -> Option<Number> {
    let is_padded = matches!(text.trim_start_matches(['-', '+']).as_bytes(), [b'0', b'0'..=b'9', ..]);
    let whole = text.parse::<i64>().ok();
    let value = match whole {
        Some(whole) => whole as f64,
        None if !allows_point && text.contains('.') => return None,
        None => text.parse().ok().filter(|value: &f64| !value.is_nan())?,
    };
    Some(Number { value, whole, symbol: "", is_padded })
}

fn dressed(text: &str, mark: Option<DecimalMark>) -> Option<Number> {
    let (mut rest, mut symbol, mut sign) = (text, "", None);
    // The sign and the symbol come in either order: -$5, $-5, ($5), $(5), 5- €.
    for _ in 0..2 {
        if let Some((inner, found)) = without_sign(rest).filter(|_| sign.is_none()) {
            (rest, sign) = (inner.trim_ascii(), Some(found));
        }
        if let Some((inner, found)) = without_symbol(rest).filter(|_| symbol.is_empty()) {
            (rest, symbol) = (inner.trim_ascii(), found);
        }
    }
    // A spreadsheet's accounting format shows zero as "$ -".
    if rest.is_empty() && !symbol.is_empty() && text.contains('-') {
        rest = "0";
    }
    let (decimal, groups): (_, &[char]) = match mark {
        Some(DecimalMark::Point) => (Some('.'), &[',', ' ', '\'']),
        Some(DecimalMark::Comma) => (Some(','), &['.', ' ', '\'']),
        None => (None, &[' ', '\'']),
    };
    let (whole, fraction) = decimal.and_then(|mark| rest.split_once(mark)).map_or((rest, None), |(a, b)| (a, Some(b)));
    let mut digits = String::from(sign.unwrap_or('+'));
    match whole.chars().find(|c| groups.contains(c)) {
        Some(separator) if is_grouped(whole, separator) => digits.extend(whole.split(separator)),
        None if is_digits(whole) => digits.push_str(whole),
        _ => return None,
    }
    if let Some(fraction) = fraction {
        digits.extend([".", fraction]);
    }
    Some(Number { symbol, ..plain(&digits, true)? })
}

fn without_sign(text: &str) -> Option<(&str, char)> {
    let bracketed = || text.strip_prefix('(')?.strip_suffix(')');
    let negative = text.strip_prefix('-').or_else(|| text.strip_suffix('-')).or_else(bracketed);
    negative.map(|rest| (rest, '-')).or_else(|| Some((text.strip_prefix('+')?, '+')))
}

/// The sign of a currency that is known here, as text that lasts.
pub(super) fn currency(sign: &str) -> Option<&'static str> {
    SYMBOLS.into_iter().find(|known| *known == sign && sign != PERCENT)
}

fn without_symbol(text: &str) -> Option<(&str, &'static str)> {
    if matches!(text.as_bytes(), [b'0'..=b'9', .., b'0'..=b'9']) {
        return None;
    }
    SYMBOLS.iter().find_map(|symbol| Some((text.strip_prefix(symbol).or_else(|| text.strip_suffix(symbol))?, *symbol)))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// In threes, or as in India: 12,34,567.
fn is_grouped(whole: &str, separator: char) -> bool {
    let mut groups = whole.split(separator);
    let (first, last) = (groups.next().unwrap_or_default(), groups.next_back().unwrap_or_default());
    let has_groups_of = |size| (1..=size).contains(&first.len()) && groups.clone().all(|group| group.len() == size);
    whole.split(separator).all(is_digits)
        && !first.starts_with('0')
        && last.len() == 3
        && (has_groups_of(3) || (separator == ',' && has_groups_of(2)))
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    #[test]
    fn reads_numbers_as_they_are_written() {
        let cases = [
            ("1,234.5", Point, 1234.5),
            ("1.234,5", Comma, 1234.5),
            ("1\u{202f}234,5 €", Comma, 1234.5),
            ("CHF 1’234.50", Point, 1234.5),
            ("₹12,34,567", Point, 1_234_567.0),
            ("($1,200)", Point, -1200.0),
            ("$(3.5)", Point, -3.5),
            ("-$5", Point, -5.0),
            ("$ -", Point, 0.0),
            ("12,5-", Comma, -12.5),
            ("−4", Point, -4.0),
            ("12.5 %", Point, 12.5),
            ("1,5E+03", Comma, 1500.0),
            ("１２．５", Point, 12.5),
            (",5", Comma, 0.5),
        ];
        for (text, mark, expected) in cases {
            assert_eq!(read(text, Some(mark)).map(|number| number.value), Some(expected), "{text}");
        }
    }

    #[test]
    fn refuses_what_only_resembles_a_number() {
        for text in ["1,23", "0,123", "1,2345", "1.2.3", "1-2", "--1", "(-1)", "$", "12 kg", "1 2", "$5%", ".", "5+"] {
            assert_eq!(read(text, Some(Point)), None, "{text}");
        }
        assert_eq!(read("1.5", Some(Comma)), None);
        assert_eq!(read("1.234", None), None);
    }
}
