//! Tells rows of totals and subtotals from data, by their words, their gaps and their arithmetic.

use std::ops::Range;

use super::header::{Row, is_value};
use super::{Cell, DecimalMark, Grid, number, text};

/// In English, German, French, Spanish, Italian, Portuguese, Dutch, Swedish, Russian, Japanese and Chinese.
const TOTALS: [&str; 18] = [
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

/// A total of rounded numbers may be off by this share.
const ROUNDING: f64 = 1e-4;

fn is_among(label: &str, words: &[&str]) -> bool {
    let is_it = |word: &&str| word.len() == label.len() && label.chars().flat_map(char::to_lowercase).eq(word.chars());
    words.iter().any(is_it)
}

/// What is left of a label without its first or last word, if that is one such as "Total".
fn subject(label: &str) -> Option<&str> {
    let is_word = |word: &str| is_among(word.trim_end_matches(':'), &TOTALS) || is_among(word, &SUBTOTALS);
    let (first, after) = label.split_once(' ').unwrap_or((label, ""));
    let before = || label.rsplit_once(' ').filter(|(_, last)| is_word(last)).map(|(before, _)| before);
    is_word(first).then_some(after).or_else(before).map(str::trim)
}

impl Row<'_> {
    /// The place and the text of the first cell that is not empty.
    fn label(&self) -> (usize, &str) {
        let mut cells = self.cells.iter().map(|cell| cell.trimmed().trim_end_matches(':')).enumerate();
        cells.find(|(_, text)| !text.is_empty()).unwrap_or_default()
    }

    fn has_only_values_after(&self, skipped: usize) -> bool {
        self.filled().skip(skipped).all(|text| is_value(text) || text::is_no_value(text))
    }

    /// "Total", and then nothing but numbers.
    pub(super) fn is_total(&self) -> bool {
        is_among(self.label().1, &TOTALS) && !self.is_lone_cell() && self.has_only_values_after(1)
    }

    /// "North Total" or "Total 2024", and then nothing but numbers. It may as well be a name.
    pub(super) fn mentions_total(&self) -> bool {
        subject(self.label().1).is_some() && self.has_only_values_after(1)
    }

    /// Nothing but numbers, after an empty cell.
    pub(super) fn is_unlabelled(&self) -> bool {
        self.label().0 > 0 && self.has_only_values_after(0)
    }

    /// Whether it starts further right than `usual`, a row of data.
    pub(super) fn starts_after(&self, usual: &Self) -> bool {
        self.label().0 > usual.label().0
    }

    /// Whether it is empty where `usual` has words, or has its label where that has a date or a number.
    pub(super) fn is_unlike(&self, usual: &Self) -> bool {
        let label = self.label().0;
        let is_empty = |place: usize| self.cells.get(place).is_none_or(|cell| cell.trimmed().is_empty());
        let mut filled = usual.cells.iter().map(Cell::trimmed).enumerate().filter(|(_, text)| !text.is_empty());
        filled.any(|(place, text)| if is_value(text) { place == label } else { is_empty(place) })
    }
}

/// The rows that a grid has taken, beside a row that may sum them up.
pub(super) struct Above<'a> {
    pub grid: &'a Grid,
    /// For each cell of a row, the index of its column.
    pub targets: &'a [Option<usize>],
    pub rows: Range<usize>,
}

impl Above<'_> {
    /// The cells at this place of each row.
    fn cells(&self, place: usize) -> impl Iterator<Item = Cell<&str>> {
        let column = self.targets.get(place).copied().flatten().map(|index| &self.grid.columns[index]);
        column.into_iter().flat_map(|column| (self.rows.start..column.len()).map(|row| column.cell(row)))
    }

    /// Whether one of the numbers of `row` is the sum of its column.
    pub(super) fn add_up_to(&self, row: &Row) -> bool {
        let is_sum = |place: usize, total: Cell<&str>, mark: DecimalMark| {
            let read = |cell: Cell<&str>| {
                number::read(cell.trimmed(), Some(if cell.is_number { DecimalMark::Point } else { mark }))
            };
            read(total).is_some_and(|total| {
                let sum: f64 = self.cells(place).filter_map(read).map(|number| number.value).sum();
                (sum - total.value).abs() < total.value.abs() * ROUNDING
            })
        };
        row.cells.iter().enumerate().any(|(place, cell)| {
            let total = Cell { text: cell.text.as_ref(), is_number: cell.is_number };
            [DecimalMark::Point, DecimalMark::Comma].into_iter().any(|mark| is_sum(place, total, mark))
        })
    }

    /// Whether `row` is "North Total", and these are of North.
    pub(super) fn are_named_by(&self, row: &Row) -> bool {
        let (place, label) = row.label();
        let latest = self.cells(place).map(|cell| text::trimmed(cell.text)).filter(|text| !text.is_empty()).last();
        latest.is_some() && latest == subject(label)
    }
}
