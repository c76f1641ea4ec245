//! Tells rows of totals and subtotals from data, by their words, their gaps and their arithmetic.

use std::ops::Range;

use super::header::{Row, is_value};
use super::{Cell, DecimalMark, Grid, number, suffix, text};
use crate::data::query::totals::{TOTALS, is_among, is_balance, is_near, may_be_whole, subject};

const MEANS: [&str; 9] =
    ["average", "avg", "mean", "mittelwert", "durchschnitt", "moyenne", "promedio", "média", "平均"];

/// What else may stand beside the totals.
const STATISTICS: [&str; 9] = ["median", "min", "minimum", "max", "maximum", "count", "stdev", "std dev", "anzahl"];

/// What a row's label says that it is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Claim {
    /// "Total"
    Total,
    /// "All regions" or "Total 2024", which may as well be a name.
    Whole,
    /// "Average", which may as well be a rating.
    Mean,
}

impl Row<'_> {
    /// The place and the text of the first cell that is not empty.
    fn label(&self) -> (usize, &str) {
        let mut cells = self.cells.iter().map(|cell| cell.trimmed().trim_end_matches(':')).enumerate();
        cells.find(|(_, text)| !text.is_empty()).unwrap_or_default()
    }

    fn has_only_values_after(&self, skipped: usize) -> bool {
        self.filled().skip(skipped).all(|text| is_value(text) || suffix::is_amount(text) || text::is_no_value(text))
    }

    /// "Total", and then nothing but numbers.
    pub(super) fn is_total(&self) -> bool {
        is_among(self.label().1, &TOTALS) && !self.is_lone_cell() && self.has_only_values_after(1)
    }

    /// "North Total" or "Total 2024", and then nothing but numbers. It may as well be a name.
    pub(super) fn mentions_total(&self) -> bool {
        subject(self.label().1).is_some() && self.has_only_values_after(1)
    }

    /// Nothing but numbers, and then "Grand total" beyond the last of `header`'s names.
    pub(super) fn is_tagged_total(&self, header: &Self) -> bool {
        let Some(last) = self.cells.iter().rposition(|cell| !cell.trimmed().is_empty()) else { return false };
        (last..header.cells.len()).all(|place| header.text(place).is_empty())
            && header.number > 0
            && self.text(0).is_empty()
            && is_among(self.text(last), &TOTALS)
            && self.filled().filter(|text| !is_value(text)).count() == 1
    }

    /// Whether one of its cells is such as "Closing balance".
    pub(super) fn is_balance(&self) -> bool {
        self.filled()
            .any(|text| is_balance(text) || is_among(text.trim_end_matches(':'), &["balance", "saldo", "solde"]))
    }

    /// "Average" or the like, and then nothing but numbers.
    pub(super) fn is_statistic(&self) -> bool {
        let label = self.label().1.trim_end_matches('.');
        (is_among(label, &MEANS) || is_among(label, &STATISTICS)) && self.has_only_values_after(1)
    }

    /// Its first words, if they say that it may sum other rows up, and how.
    pub(super) fn claim(&self) -> Option<(&str, Claim)> {
        let label = self.filled().find(|text| !text.starts_with(|c: char| c.is_ascii_digit()))?.trim_end_matches(':');
        let claim = match () {
            () if is_among(label, &TOTALS) => Claim::Total,
            () if may_be_whole(label) => Claim::Whole,
            () if is_among(label.trim_end_matches('.'), &MEANS) => Claim::Mean,
            () => return None,
        };
        Some((label, claim))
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
    /// Those of them that don't count.
    pub except: &'a [usize],
}

impl Above<'_> {
    /// The cells at this place of each row.
    fn cells(&self, place: usize) -> impl Iterator<Item = Cell<&str>> {
        let column = self.targets.get(place).copied().flatten().map(|index| &self.grid.columns[index]);
        column.into_iter().flat_map(|column| {
            let rows = self.rows.start..self.rows.end.min(column.len());
            rows.filter(|row| !self.except.contains(row)).map(|row| column.cell(row))
        })
    }

    /// Whether a number of `row` and those of its column pass `test`, with either decimal mark.
    fn any_column(&self, row: &Row, test: impl Fn(f64, &[f64]) -> bool) -> bool {
        let passes = |place: usize, own: Cell<&str>, mark: DecimalMark| {
            let read = |cell: Cell<&str>| {
                let (text, mark) = (cell.trimmed(), if cell.is_number { DecimalMark::Point } else { mark });
                suffix::read_alone(text, mark).or_else(|| number::duration(text)).map(|number| number.value)
            };
            read(own).is_some_and(|own| test(own, &self.cells(place).filter_map(read).collect::<Vec<_>>()))
        };
        row.cells.iter().enumerate().any(|(place, cell)| {
            let own = Cell { text: cell.text.as_ref(), is_number: cell.is_number };
            [DecimalMark::Point, DecimalMark::Comma].into_iter().any(|mark| passes(place, own, mark))
        })
    }

    /// Whether one of the numbers of `row` is the sum of its column.
    pub(super) fn add_up_to(&self, row: &Row) -> bool {
        self.add_up_in(row, 0)
    }

    /// As [`Above::add_up_to`], with at least this many terms that are not zero.
    pub(super) fn add_up_in(&self, row: &Row, fewest: usize) -> bool {
        self.any_column(row, |total, terms| {
            terms.iter().filter(|term| **term != 0.0).count() >= fewest && is_near(terms.iter().sum(), total)
        })
    }

    /// "twice" or the like, if they add up to a multiple of `row` and not to `row` itself.
    pub(super) fn multiple_of(&self, row: &Row) -> Option<&'static str> {
        let is_times = |times: f64| self.any_column(row, |total, terms| is_near(terms.iter().sum(), total * times));
        let found = [(2.0, "twice"), (3.0, "three times"), (4.0, "four times")].into_iter().find(|it| is_times(it.0));
        found.filter(|_| !is_times(1.0)).map(|(_, words)| words)
    }

    /// Whether one of the numbers of `row` is the mean of at least this many in its column, which differ.
    pub(super) fn average_to(&self, row: &Row, fewest: usize) -> bool {
        self.any_column(row, |own, terms| {
            let mean = terms.iter().sum::<f64>() / terms.len() as f64;
            let is_rounded =
                own.fract() != 0.0 && [10.0, 100.0].iter().any(|by| is_near((mean * by).round() / by, own));
            terms.len() >= fewest && terms.iter().any(|term| *term != terms[0]) && (is_near(mean, own) || is_rounded)
        })
    }

    /// Whether `row` is "North Total", and these are of North.
    pub(super) fn are_named_by(&self, row: &Row) -> bool {
        let (place, label) = row.label();
        let latest = self.cells(place).map(|cell| text::trimmed(cell.text)).filter(|text| !text.is_empty()).last();
        latest.is_some() && latest == subject(label)
    }
}
