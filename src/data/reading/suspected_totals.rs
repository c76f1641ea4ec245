//! Rows of totals that don't stand where totals do, or aren't called so: a first row "Total", or "All regions".
//! They are taken as data, and only their arithmetic gives them away, once all rows are there.

use super::Grid;
use super::header::Row;
use super::totals::{Above, Claim};

/// More rows than this with such labels are categories.
const MOST_SUSPECTS: usize = 8;
/// That "All Saints" has 3, beside 1 and 2, is no proof.
const FEWEST_TERMS: usize = 3;

/// Where a table has rows whose labels are those of totals.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum SuspectedTotals {
    /// Nowhere, or here and there.
    Few,
    /// In its first row.
    First,
    /// So often that they are categories.
    Many,
}

#[derive(Default)]
pub(super) struct Suspects<'a> {
    /// Each after its place in the grid. One more than the most stands for any number.
    rows: Vec<(usize, Row<'a>)>,
}

impl<'a> Suspects<'a> {
    pub(super) fn note(&mut self, place: usize, row: &Row<'a>) {
        if self.rows.len() <= MOST_SUSPECTS && row.claim().is_some() {
            self.rows.push((place, row.clone()));
        }
    }

    /// `start` is the grid's row at which their file begins.
    pub(super) fn suspected_totals(&self, start: usize) -> SuspectedTotals {
        match self.rows.first() {
            _ if self.rows.len() > MOST_SUSPECTS => SuspectedTotals::Many,
            Some((place, _)) if *place == start => SuspectedTotals::First,
            _ => SuspectedTotals::Few,
        }
    }

    /// Takes those that do sum the others up out of the grid, and returns each with what it is.
    pub(super) fn remove(
        &self,
        grid: &mut Grid,
        targets: &[Option<usize>],
        start: usize,
    ) -> Vec<(&Row<'a>, &'static str)> {
        if self.suspected_totals(start) == SuspectedTotals::Many {
            return Vec::new();
        }
        let (places, end): (Vec<usize>, _) = (self.rows.iter().map(|(place, _)| *place).collect(), grid.height());
        let verdict = |place: usize, row: &Row| {
            let (label, claim) = row.claim()?;
            let is_repeated = self.rows.iter().filter(|(_, it)| it.claim() == Some((label, claim))).count() > 1;
            let own = [place];
            let rows = |end, except| Above { grid, targets, rows: start..end, except };
            let (plain, others, above) = (rows(end, &places[..]), rows(end, &own[..]), rows(place, &places[..]));
            match claim {
                _ if is_repeated => None,
                Claim::Total => [plain, others, above].iter().any(|it| it.add_up_in(row, 2)).then_some("totals"),
                Claim::Whole => [plain, others].iter().any(|it| it.add_up_in(row, FEWEST_TERMS)).then_some("totals"),
                // In the middle of a scale, "Average" is easily the mean by chance.
                Claim::Mean => {
                    let is_last = (place..end).all(|below| places.contains(&below));
                    (is_last && above.average_to(row, FEWEST_TERMS)).then_some("averages")
                }
            }
        };
        let found: Vec<_> =
            self.rows.iter().filter_map(|(place, row)| Some((*place, row, verdict(*place, row)?))).collect();
        found.iter().rev().for_each(|(place, ..)| grid.remove_row(*place));
        found.into_iter().map(|(_, row, what)| (row, what)).collect()
    }
}
