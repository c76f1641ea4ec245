//! Numbers and dates as text, in d3's format languages with Plotly's additions, and Plotly's date strings.

mod affixed;
pub(crate) mod calendar;
pub(crate) mod date;
mod digits;
mod number;
mod time;

use std::sync::Arc;

pub(crate) use affixed::Affixed;
pub(crate) use digits::fixed;
pub(crate) use number::NumberFormat;

use crate::locale::Locale;

/// A figure's way of writing numbers and dates. It is cheap to clone.
#[derive(Debug, Clone)]
pub(crate) struct Formats {
    pub locale: Locale,
    pub decimal: Arc<str>,
    /// Between thousands; may be empty.
    pub group: Arc<str>,
    pub calendar: calendar::Calendar,
}

impl Formats {
    /// `separators` is Plotly's attribute, the decimal sign and then the thousands sign. It wins over the locale.
    pub(crate) fn new(locale: &Locale, separators: Option<&str>) -> Self {
        let given = separators.and_then(|both| both.split_at_checked(both.chars().next()?.len_utf8()));
        let (decimal, group) = match given {
            Some((decimal, rest)) => (decimal, &rest[..rest.chars().next().map_or(0, char::len_utf8)]),
            None => (locale.decimal_separator(), locale.group_separator()),
        };
        Self { locale: locale.clone(), decimal: decimal.into(), group: group.into(), calendar: Default::default() }
    }

    /// `value` in a d3 format such as `,.2f`, with a hyphen for a minus. `None` when the format is not valid.
    pub(crate) fn number(&self, format: &str, value: f64) -> Option<String> {
        Some(NumberFormat::parse(format)?.write(value, self))
    }

    /// Milliseconds since 1970 in a d3 time format such as `%b %-d`. Empty beyond the calendar.
    pub(crate) fn date(&self, pattern: &str, milliseconds: f64) -> String {
        time::write(pattern, milliseconds, &self.locale, self.calendar)
    }

    /// A run of digits with the thousands marked.
    pub(crate) fn grouped(&self, digits: &str) -> String {
        let mut text = String::with_capacity(digits.len() * 2);
        for (i, digit) in digits.char_indices() {
            if i > 0 && (digits.len() - i).is_multiple_of(3) {
                text.push_str(&self.group);
            }
            text.push(digit);
        }
        text
    }
}

impl Default for Formats {
    fn default() -> Self {
        Self::new(&Locale::default(), None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn separators_win_over_the_locale_and_may_be_any_character() {
        let write = |separators| Formats::new(&Locale::default(), separators).number(",.1f", 12345.67).unwrap();
        assert_eq!(write(None), "12,345.7");
        assert_eq!(write(Some("")), "12,345.7");
        assert_eq!(write(Some(",")), "12345,7");
        assert_eq!(write(Some("٫\u{202f}")), "12\u{202f}345٫7");
    }
}
