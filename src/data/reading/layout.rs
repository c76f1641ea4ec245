//! Signs that a table was laid out for the eye, as a pivot table is: labels given once for each group, groups among
//! their own parts, and a second table beside the first.

use std::collections::HashSet;
use std::ops::Range;

use super::grid::Column;
use super::header::is_value;
use super::{Grid, number};
use crate::base::error::quoted;
use crate::data::query::totals::{digits, is_near};

/// A longer table was not laid out for the eye.
const MOST_ROWS: usize = 20_000;

/// The rows of a grid that one file gave.
pub(super) struct Layout<'a> {
    pub grid: &'a mut Grid,
    /// For each cell of a row, the index of its column.
    pub targets: Vec<usize>,
    pub rows: Range<usize>,
}

fn text(column: &Column, row: usize) -> &str {
    if row < column.len() { super::text::trimmed(column.cell(row).text) } else { "" }
}

impl Layout<'_> {
    /// `has_subtotals` says that rows such as "North Total" closed the groups.
    pub(super) fn check(&mut self, has_subtotals: bool) {
        if self.rows.len() <= MOST_ROWS {
            self.check_sides();
            self.check_blank_labels(has_subtotals);
        }
    }

    fn column(&self, place: usize) -> &Column {
        &self.grid.columns[self.targets[place]]
    }

    fn texts(&self, place: usize) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        let column = self.column(place);
        self.rows.clone().map(move |row| text(column, row))
    }

    /// The places of each run of columns between empty ones.
    fn sides(&self) -> Vec<Vec<usize>> {
        let is_spacer = |place: &usize| self.column(*place).is_unnamed && self.texts(*place).all(str::is_empty);
        let places: Vec<usize> = (0..self.targets.len()).collect();
        places.split(is_spacer).filter(|side| !side.is_empty()).map(<[usize]>::to_vec).collect()
    }

    /// The longer of two tables side by side gives the shorter one empty rows.
    fn check_sides(&mut self) {
        let sides: Vec<_> = self.sides().into_iter().filter(|side| side.len() > 1).collect();
        let height = |side: &Vec<usize>| {
            let last = side.iter().filter_map(|place| self.texts(*place).rposition(|text| !text.is_empty())).max();
            last.map_or(0, |last| last + 1)
        };
        let heights: Vec<usize> = sides.iter().map(height).collect();
        let Some(longest) = heights.iter().position(|height| *height == self.rows.len()) else { return };
        let other = quoted(&self.column(sides[longest][0]).name);
        for (side, height) in sides.iter().zip(heights) {
            if height == 0 || height == self.rows.len() {
                continue;
            }
            let place = self.grid.place(self.rows.start + height);
            let remark = format!(
                "the columns from {other} on look like another table, beside this one: from {place} on only they have \
                 values, and those rows count as missing; list them in `read.skip_rows`"
            );
            for place in side {
                self.grid.columns[self.targets[*place]].remarks.push(remark.clone());
            }
        }
    }

    fn check_blank_labels(&mut self, has_subtotals: bool) {
        let Some(side) = self.sides().into_iter().next() else { return };
        let Some(inner) = side.iter().position(|place| !self.texts(*place).any(str::is_empty)) else { return };
        // The innermost labels are all there, and tell the rows of a group apart.
        if inner == 0
            || self.texts(side[inner]).any(|text| number::read_either_way(text).is_some() && !super::is_year(text))
        {
            return;
        }
        let outer = &side[..inner];
        if !(0..inner).all(|level| self.is_outline(&side[..level + 2], has_subtotals)) {
            return;
        }
        for &place in outer {
            let blank = self.rows.start + self.texts(place).position(str::is_empty).unwrap_or(0);
            let (name, blank) = (quoted(&self.column(place).name), self.grid.place(blank));
            let column = &mut self.grid.columns[self.targets[place]];
            if has_subtotals && column.fill_down(self.rows.clone()) {
                continue;
            }
            column.remarks.push(format!(
                "{name} is blank below each of its labels, first in {blank}, and those rows count as missing; \
                 if they belong to the label above, repeat it in each row"
            ));
        }
    }

    /// Whether the last column but one of `places` gives a label only where a group starts.
    fn is_outline(&self, places: &[usize], has_subtotals: bool) -> bool {
        let [above @ .., own, within] = places else { return false };
        let (mut labels, mut parts) = (HashSet::new(), HashSet::new());
        let (mut long_groups, mut length) = (0, 0);
        for row in self.rows.clone() {
            let (label, part) = (text(self.column(*own), row), text(self.column(*within), row));
            let starts_parent = above.last().is_some_and(|parent| !text(self.column(*parent), row).is_empty());
            if starts_parent {
                labels.clear();
            }
            if !label.is_empty() {
                parts.clear();
                length = 0;
            }
            length += 1;
            long_groups += usize::from(length == 2);
            let is_new = if label.is_empty() { row > self.rows.start && !starts_parent } else { labels.insert(label) };
            if !is_new || !(part.is_empty() || parts.insert(part)) {
                return false;
            }
        }
        let blanks = self.texts(*own).filter(|label| label.is_empty()).count();
        has_subtotals || (long_groups > 1 && blanks * 3 >= self.rows.len())
    }

    /// The row of a group's sum, if every row is such a sum or one of the parts that follow or precede it.
    pub(super) fn first_group(&self) -> Option<usize> {
        if !(6..=MOST_ROWS).contains(&self.rows.len()) {
            return None;
        }
        let places = 0..self.targets.len();
        let label =
            places.clone().find(|place| self.texts(*place).take(6).any(|it| !it.is_empty() && !is_value(it)))?;
        for place in places {
            let read = |text: &str| number::read_either_way(text).map(|number| number.value);
            let Some(values) = self.texts(place).map(read).collect::<Option<Vec<f64>>>() else { continue };
            let mut rows: Vec<(&str, f64)> = self.texts(label).zip(values).collect();
            if are_groups(&rows) {
                return Some(self.rows.start);
            }
            rows.reverse();
            if are_groups(&rows) {
                return Some(self.rows.end - 1);
            }
        }
        None
    }
}

/// Whether all the rows fall into groups of a sum and then its parts, in a way that chance doesn't explain.
fn are_groups(rows: &[(&str, f64)]) -> bool {
    const FEWEST_DIGITS: usize = 6;
    let (mut rest, mut groups) = (rows, Vec::new());
    while let [(_, total), parts @ ..] = rest {
        let mut sum = 0.0;
        let last = parts.iter().position(|(_, part)| {
            sum += part;
            is_near(sum, *total)
        });
        let Some(length) = last.map(|last| last + 2) else { return false };
        groups.push(&rest[..length]);
        rest = &rest[length..];
    }
    let parts: Vec<&str> = groups.iter().flat_map(|group| &group[1..]).map(|(label, _)| *label).collect();
    let (kinds, mut names): (HashSet<&str>, _) = (parts.iter().copied().collect(), HashSet::new());
    let are_apart = groups.iter().all(|group| !kinds.contains(group[0].0) && names.insert(group[0].0));
    let long: Vec<_> = groups.iter().filter(|group| group.len() > 2).collect();
    let is_telling = kinds.len() < parts.len() || long.iter().map(|it| digits(it[0].1)).sum::<usize>() >= FEWEST_DIGITS;
    are_apart && long.len() > 1 && is_telling
}
