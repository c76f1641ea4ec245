//! What totals and balances are called, and when a number is the sum of others.

/// In English, German, French, Spanish, Italian, Portuguese, Dutch, Swedish, Russian, Japanese and Chinese.
pub(crate) const TOTALS: [&str; 18] = [
    "total",
    "totals",
    "grand total",
    "sum",
    "summe",
    "gesamt",
    "insgesamt",
    "gesamtergebnis",
    "total général",
    "total general",
    "totale",
    "total geral",
    "totaal",
    "summa",
    "итого",
    "合計",
    "合计",
    "总计",
];

/// What else spreadsheets call the total of a group.
const SUBTOTALS: [&str; 9] =
    ["subtotal", "sub-total", "sous-total", "subtotale", "subtotaal", "zwischensumme", "ergebnis", "小計", "小计"];

/// What a row of totals may start with, though a name may too.
const WHOLES: [&str; 10] =
    ["all", "overall", "combined", "world", "worldwide", "alle", "tous", "toutes", "todos", "todas"];

/// What a bank statement calls the rows that are not payments.
#[cfg(any(feature = "data", feature = "fuzzing"))]
const BALANCES: [&str; 20] = [
    "opening balance",
    "closing balance",
    "beginning balance",
    "starting balance",
    "ending balance",
    "previous balance",
    "balance brought forward",
    "balance carried forward",
    "anfangssaldo",
    "endsaldo",
    "schlusssaldo",
    "alter kontostand",
    "neuer kontostand",
    "solde initial",
    "solde final",
    "saldo inicial",
    "saldo final",
    "saldo anterior",
    "beginsaldo",
    "eindsaldo",
];

/// A total of rounded numbers may be off by this share.
const ROUNDING: f64 = 1e-4;

pub(crate) fn is_near(exact: f64, written: f64) -> bool {
    (exact - written).abs() < written.abs() * ROUNDING
}

pub(crate) fn is_among(label: &str, words: &[&str]) -> bool {
    let is_it = |word: &&str| word.len() == label.len() && label.chars().flat_map(char::to_lowercase).eq(word.chars());
    words.iter().any(is_it)
}

/// What is left of a label without its first or last word, if that is one such as "Total".
pub(crate) fn subject(label: &str) -> Option<&str> {
    let is_word = |word: &str| is_among(word.trim_end_matches(':'), &TOTALS) || is_among(word, &SUBTOTALS);
    let (first, after) = label.split_once(' ').unwrap_or((label, ""));
    let before = || label.rsplit_once(' ').filter(|(_, last)| is_word(last)).map(|(before, _)| before);
    is_word(first).then_some(after).or_else(before).map(str::trim)
}

/// "All regions" or "Total 2024", which may as well be a name.
pub(crate) fn may_be_whole(label: &str) -> bool {
    let first = label.trim_start_matches('(').split([' ', ')']).next().unwrap_or_default();
    is_among(first, &WHOLES) || subject(label).is_some()
}

/// "Closing balance", with or without more words after it.
#[cfg(any(feature = "data", feature = "fuzzing"))]
pub(crate) fn is_balance(label: &str) -> bool {
    BALANCES.iter().any(|words| label.get(..words.len()).is_some_and(|start| start.eq_ignore_ascii_case(words)))
}

/// How many digits a sum must get right to be [near](is_near) `total`. Round numbers add up by chance.
pub(crate) fn digits(total: f64) -> usize {
    format!("{:.3e}", total.abs()).split('e').next().unwrap_or_default().replace('.', "").trim_end_matches('0').len()
}
