//! How Plotly writes a sector's value and share.

use crate::base::geometry::round_half_up;
use crate::locale::format::Formats;

/// To ten significant digits.
pub(crate) fn value_text(value: f64, formats: &Formats) -> String {
    significant(value, 10, formats)
}

/// To three significant digits.
pub(crate) fn percent_text(share: f64, formats: &Formats) -> String {
    significant(share * 100.0, 3, formats) + "%"
}

/// In whole percent, unless that would read as nothing.
pub(crate) fn whole_percent_text(share: f64, formats: &Formats) -> String {
    let percent = round_half_up(share * 100.0);
    if percent == 0.0 { percent_text(share, formats) } else { format!("{percent}%") }
}

/// A whole number of four digits may be a year, and has no thousands sign.
fn significant(value: f64, digits: u8, formats: &Formats) -> String {
    let is_like_a_year = value.abs() < 1e4 && (value - value.round()).abs() < 5e-7;
    formats.number(&format!("{}.{digits}~g", if is_like_a_year { "" } else { "," }), value).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_numbers_as_plotly_does() {
        let formats = Formats::default();
        let values = [2024.0, 12345.0, 1234.5, 0.1 + 0.2, 0.0].map(|value| value_text(value, &formats));
        assert_eq!(values, ["2024", "12,345", "1,234.5", "0.3", "0"]);
        assert_eq!(
            [1.0 / 3.0, 0.2, 1.0, 0.00411].map(|x| percent_text(x, &formats)),
            ["33.3%", "20%", "100%", "0.411%"]
        );
        assert_eq!([1.0 / 6.0, 0.004].map(|share| whole_percent_text(share, &formats)), ["17%", "0.4%"]);
    }
}
