//! A number format with plain text round it, such as a currency's sign, for which d3's language has no place.

use super::NumberFormat;

/// No d3 format that people write is longer.
const LONGEST_FORMAT: usize = 16;

/// `€,.0f` or `.1f km`, in its three parts.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Affixed<'a> {
    pub prefix: &'a str,
    /// A valid d3 format.
    pub format: &'a str,
    pub suffix: &'a str,
}

impl<'a> Affixed<'a> {
    /// `None` when `text` holds no format. Within other text, one has a precision or a comma, and ends in its type.
    pub(crate) fn parse(text: &'a str) -> Option<Self> {
        if NumberFormat::parse(text).is_some() {
            return Some(Self { prefix: "", format: text, suffix: "" });
        }
        let is_format = |part: &str| {
            part.starts_with(['+', '(', '$', ',', '.'])
                && part.contains([',', '.'])
                && part.ends_with(['f', 'd', 's', 'r', 'e', 'g', 'p', '%'])
                && NumberFormat::parse(part).is_some()
        };
        let spans = (0..text.len()).flat_map(|start| (1..=LONGEST_FORMAT).map(move |length| start..start + length));
        let span = spans.into_iter().find(|span| text.get(span.clone()).is_some_and(is_format))?;
        Some(Self { prefix: &text[..span.start], format: &text[span.clone()], suffix: &text[span.end..] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_format_within_its_text() {
        let parts = |text| Affixed::parse(text).map(|it| [it.prefix, it.format, it.suffix]);
        assert_eq!(parts("$,.2f"), Some(["", "$,.2f", ""]));
        assert_eq!(parts("€,.0f"), Some(["€", ",.0f", ""]));
        assert_eq!(parts(",d kr."), Some(["", ",d", " kr."]));
        assert_eq!(parts("Rs. ,.0f"), Some(["Rs. ", ",.0f", ""]));
        assert_eq!(parts("US$.3s"), Some(["US", "$.3s", ""]));
        assert_eq!(parts(".0f%"), Some(["", ".0f", "%"]));
        assert_eq!(["%Y", "euros", "0.00 €", "#,##0"].map(parts), [None; 4]);
    }
}
