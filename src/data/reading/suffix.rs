//! What follows the numbers of a column: one unit, the sides of an account, or a statistical office's flags.

use super::number::{self, Number};
use super::{DecimalMark, text};
use crate::data::query::calendar::month_named;

const LONGEST_UNIT: usize = 16;
/// They make a time of day or a rank of a number, and not an amount.
const NOT_UNITS: [&str; 9] = ["am", "pm", "a.m.", "p.m.", "uhr", "st", "nd", "rd", "th"];
/// Debit and credit, where they are that only as a pair: `S` and `H` are Soll and Haben.
const SIDES: [[&str; 2]; 3] = [["D", "C"], ["S", "H"], ["DB", "CR"]];
/// Eurostat's, without those that are as likely a unit or a million, and the capitals of other offices.
const FLAG_LETTERS: &str = "bcdefinpruzEPR";
const FOOTNOTE_MARKS: &str = "*†‡§¹²³ᵃᵇᶜᵈᵉᵖʳ";

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) enum Suffix {
    #[default]
    None,
    /// The same after every number: `12.0 °C`.
    Unit,
    /// `450.10 Dr` is below zero, and `450.10 Cr` above.
    Side,
    /// Notes on some of the numbers: `6.2 b`, `6.2*`.
    Flags,
}

impl Suffix {
    /// What a column's values have in common, or else the index of the first that differs.
    pub(super) fn of<'a>(values: impl Iterator<Item = &'a str>) -> Result<Self, usize> {
        // Each suffix, with the index of its first value and its count. Zero is the same in any unit.
        let mut seen: Vec<(&str, usize, usize)> = Vec::new();
        for (index, text) in values.enumerate() {
            let (digits, suffix) = split(text);
            if number::read_either_way(digits).is_none_or(|number| suffix.is_empty() && number.value == 0.0) {
                continue;
            }
            match seen.iter_mut().find(|(other, ..)| is_same(other, suffix)) {
                Some((.., count)) => *count += 1,
                None => seen.push((suffix, index, 1)),
            }
            if seen.len() > 100 {
                break;
            }
        }
        let has = |test: &dyn Fn(&str) -> bool| seen.iter().any(|(suffix, ..)| test(suffix));
        let all = |test: &dyn Fn(&str) -> bool| seen.iter().all(|(suffix, ..)| test(suffix));
        let is_pair = |pair: &[&str; 2]| seen.len() == 2 && all(&|suffix| pair.contains(&suffix));
        // Beside credits, a number with no side may be either: a card's statement marks only its refunds.
        let has_sides = all(&|suffix| is_debit(suffix) || is_credit(suffix))
            || all(&|suffix| is_debit(suffix) || suffix.is_empty());
        if all(&str::is_empty) {
            Ok(Self::None)
        } else if (has_sides && has(&is_debit)) || SIDES.iter().any(is_pair) {
            Ok(Self::Side)
        } else if seen.len() == 1 && is_unit(seen[0].0) {
            Ok(Self::Unit)
        } else if all(&|suffix| suffix.is_empty() || is_flag(suffix)) {
            Ok(Self::Flags)
        } else {
            let usual = seen.iter().rev().max_by_key(|(.., count)| *count).map_or(0, |(_, index, _)| *index);
            let is_odd = |(suffix, index, _): &&(&str, usize, usize)| *index != usual && !is_flag(suffix);
            let odd = seen.iter().find(is_odd).or_else(|| seen.iter().find(|(_, index, _)| *index != usual));
            Err(odd.map_or(usual, |(_, index, _)| *index))
        }
    }

    /// The number's own text.
    pub(super) fn strip(self, text: &str) -> &str {
        if self == Self::None { text } else { split(text).0 }
    }

    pub(super) fn read(self, text: &str, mark: Option<DecimalMark>) -> Option<Number> {
        if self == Self::None {
            return number::read(text, mark);
        }
        let (digits, suffix) = split(text);
        let number = number::read(digits, mark)?;
        if self != Self::Side || suffix.is_empty() {
            return Some(number);
        }
        // A minus and a side may agree or cancel.
        if number.value < 0.0 {
            return None;
        }
        let is_negative = is_debit(suffix) || SIDES.iter().any(|[debit, _]| *debit == suffix);
        let negated = Number { value: 0.0 - number.value, whole: number.whole.map(|whole| -whole), ..number };
        Some(if is_negative { negated } else { number })
    }
}

/// The text up to its last number, and what follows. That is empty for a number as it stands.
pub(super) fn split(text: &str) -> (&str, &str) {
    if number::read_either_way(text).is_some() {
        return (text, "");
    }
    if let Some((side, digits)) = text.split_once(' ')
        && (is_debit(side) || is_credit(side))
    {
        return (text::trimmed(digits), side);
    }
    let Some(first) = text.find(|c: char| c.is_ascii_digit()) else { return (text, "") };
    let is_of_number = |c: char| c.is_ascii_digit() || c.is_whitespace() || ".,'’%)".contains(c);
    let end = text[first..].find(|c| !is_of_number(c)).map_or(text.len(), |length| first + length);
    let (digits, suffix) = text.split_at(end);
    if is_unit(suffix) || is_flag(suffix) { (digits.trim_end(), suffix) } else { (text, "") }
}

/// One number with whatever follows it, before its column is known.
pub(super) fn read_alone(text: &str, mark: DecimalMark) -> Option<Number> {
    let suffix = if is_debit(split(text).1) { Suffix::Side } else { Suffix::Unit };
    suffix.read(text, Some(mark))
}

/// Whether it reads as an amount, where `1A` and `2b` are as likely names.
pub(super) fn is_amount(text: &str) -> bool {
    let (digits, suffix) = split(text);
    let is_spelt_out = text.contains([' ', '\u{a0}', '.', ',']) || suffix.chars().count() > 1 || suffix == "k";
    !suffix.is_empty() && is_spelt_out && number::read_either_way(digits).is_some()
}

fn is_same(a: &str, b: &str) -> bool {
    let is_plural = |many: &str, one: &str| one.len() >= 2 && many.strip_suffix('s') == Some(one);
    a == b || is_plural(a, b) || is_plural(b, a)
}

fn is_debit(text: &str) -> bool {
    ["dr", "dr.", "debit"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn is_credit(text: &str) -> bool {
    ["cr", "cr.", "credit"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// One word, such as `kg`, `°C`, `m3` or `l/100km`.
fn is_unit(text: &str) -> bool {
    let has_digits = text.contains('/') || text.ends_with("m2") || text.ends_with("m3");
    let is_of_unit = |c: char| c.is_alphabetic() || "°℃℉‰/²³·.".contains(c) || (has_digits && c.is_ascii_digit());
    let is_word = text.starts_with(|c: char| c.is_alphabetic() || "°℃℉‰".contains(c)) && text.chars().all(is_of_unit);
    is_word && text.chars().count() <= LONGEST_UNIT && {
        let word = text.to_lowercase();
        !NOT_UNITS.contains(&word.as_str()) && month_named(word.trim_end_matches('.')).is_none()
    }
}

/// `b`, `ep`, `*`, `(p)` or `[note 1]`.
pub(super) fn is_flag(text: &str) -> bool {
    let are_letters = |text: &str| {
        (1..=3).contains(&text.len()) && text.chars().all(|c| FLAG_LETTERS.contains(c)) && !is_sign_or_size(text)
    };
    let in_brackets = text.starts_with('[') && text.ends_with(']') && text.len() <= LONGEST_UNIT;
    are_letters(text)
        || in_brackets
        || text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).is_some_and(are_letters)
        || (!text.is_empty() && text.chars().all(|c| FOOTNOTE_MARKS.contains(c)))
}

fn is_sign_or_size(text: &str) -> bool {
    is_debit(text) || is_credit(text) || ["bn", "in", "ppb"].contains(&text)
}
