//! A cell as text: trimmed, in one Unicode form, and perhaps a way of saying "no value".

use std::borrow::Cow;

use icu_normalizer::ComposingNormalizerBorrowed;

use super::suffix;

/// In a column of numbers or dates, in any letter case.
const NO_VALUE: [&str; 32] = [
    "na", "n/a", "n.a.", "n.a", "#n/a", "<na>", "nan", "-nan", "nat", "null", "(null)", "none", "nil", "missing",
    "(blank)", "\\n", "-", "--", "–", "—", "?", ".", "..", "...", "…", ":", "[x]", "[z]", "[c]", "(x)", "(na)", "(d)",
];

/// In a column of text, exactly so. "None" and "Nan" are answers and names there.
const NO_TEXT: [&str; 9] = ["N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "\\N"];

const SPREADSHEET_ERRORS: [&str; 8] = ["#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"];

/// Without the spaces, padding and invisible marks around it.
pub(super) fn trimmed(text: &str) -> &str {
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] => text,
        _ => text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{1a}' | '\u{200b}' | '\u{feff}')),
    }
}

/// Composed, so that an "é" from macOS is the same category as any other, and with one kind of line break.
pub(super) fn normalized(text: &str) -> Cow<'_, str> {
    let text = if text.is_ascii() { text.into() } else { ComposingNormalizerBorrowed::new_nfc().normalize(text) };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text }
}

/// Full-width digits and signs as ASCII, and the typographic minus as a hyphen.
pub(crate) fn narrowed(text: &str) -> Cow<'_, str> {
    let narrow = |c: char| match c {
        '！'..='～' => char::from_u32(u32::from(c) - 0xfee0).unwrap_or(c),
        '−' | '–' | '‑' => '-',
        '’' => '\'',
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    let is_direction_mark = |c: &char| matches!(c, '\u{200e}' | '\u{200f}');
    if text.is_ascii() { text.into() } else { text.chars().filter(|c| !is_direction_mark(c)).map(narrow).collect() }
}

/// A column's name on one line.
pub(super) fn name(text: &str) -> String {
    normalized(trimmed(text)).replace('\n', " ")
}

pub(super) fn is_no_value(text: &str) -> bool {
    // Eurostat gives the reason after its colon: `: c` is confidential.
    let is_flagged = || text.strip_prefix(':').is_some_and(|reason| suffix::is_flag(reason.trim_start()));
    !text.ends_with(|c: char| c.is_ascii_digit())
        && (NO_VALUE.iter().any(|word| word.eq_ignore_ascii_case(text)) || is_flagged())
}

pub(super) fn is_no_text(text: &str) -> bool {
    NO_TEXT.contains(&text)
}

pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    text.starts_with('#') && SPREADSHEET_ERRORS.contains(&text)
}
