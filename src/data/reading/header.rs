//! Tells the header from titles above it.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

use super::{Cell, date, number, text};

/// A row that is not empty.
#[derive(Debug, Clone, Default)]
pub(super) struct Row<'a> {
    /// From 1.
    pub number: usize,
    pub follows_gap: bool,
    pub cells: Vec<Cell<Cow<'a, str>>>,
}

pub(super) fn is_value(text: &str) -> bool {
    number::read_either_way(text).or_else(|| number::duration(text)).is_some() || date::read_any_way(text).is_some()
}

pub(crate) fn is_year(text: &str) -> bool {
    text.parse().is_ok_and(|year: u16| (1800..2200).contains(&year))
}

impl Row<'_> {
    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(Cell::trimmed).filter(|text| !text.is_empty())
    }

    /// The cell at this place, trimmed.
    pub(super) fn text(&self, place: usize) -> &str {
        self.cells.get(place).map_or("", Cell::trimmed)
    }

    /// Nothing but words and years.
    pub(super) fn is_names(&self) -> bool {
        self.filled().all(|text| is_year(text) || !(is_value(text) || text::is_no_value(text)))
    }

    pub(super) fn width(&self) -> usize {
        self.filled().count()
    }

    pub(super) fn is_words(&self) -> bool {
        self.filled().all(|text| !is_value(text) && !text::is_no_value(text))
    }

    /// Whether this has numbers or dates just where `below` has. Years are names too.
    pub(super) fn is_data_like(&self, below: &Self) -> bool {
        let pairs = || self.cells.iter().zip(&below.cells).map(|(above, below)| (above.trimmed(), below.trimmed()));
        let valued = || pairs().filter(|(above, below)| !above.is_empty() && is_value(below));
        valued().all(|(above, _)| is_value(above)) && valued().any(|(above, below)| !is_year(above) || is_year(below))
    }

    pub(super) fn is_lone_cell(&self) -> bool {
        self.filled().nth(1).is_none()
    }

    /// A different name for each of `width` columns, and whether the row gives it.
    pub(super) fn names(&self, width: usize) -> Vec<(String, bool)> {
        let given: Vec<String> = self.cells.iter().map(|cell| text::name(&cell.text)).collect();
        let mut taken: HashSet<String> = given.iter().cloned().collect();
        let mut repeats: BTreeMap<&str, usize> = BTreeMap::new();
        let name = |index: usize| {
            let name = given.get(index).map_or("", String::as_str);
            let count = repeats.entry(name).and_modify(|count| *count += 1).or_insert(1);
            let mut unique = match (name, *count) {
                ("", _) => format!("column_{}", index + 1),
                (_, 1) => return (name.to_owned(), true),
                (_, count) => format!("{name}_{count}"),
            };
            while !taken.insert(unique.clone()) {
                unique.push('_');
            }
            (unique, !name.is_empty())
        };
        (0..width).map(name).collect()
    }
}

/// The index of the header among a table's first rows.
pub(super) fn find(rows: &[Row]) -> usize {
    let index = first_full_row(rows);
    // A table beside the first, which starts further down, makes one of its rows of data the first full one.
    let found = &rows[index];
    let is_spacer = |place: &usize| rows.iter().all(|row| row.text(*place).is_empty());
    let first_value = (0..found.cells.len()).find(|place| is_value(found.text(*place)) && !is_year(found.text(*place)));
    let Some(end) = first_value.and_then(|first| (first..found.cells.len()).find(is_spacer)) else { return index };
    let left: Vec<Row> =
        rows.iter().map(|row| Row { cells: row.cells.iter().take(end).cloned().collect(), ..*row }).collect();
    let above = first_full_row(&left);
    if above < index && left[above].is_words() { above } else { index }
}

/// The first row that is as wide as the table, or the names above it.
fn first_full_row(rows: &[Row]) -> usize {
    let mut cells_by_width: BTreeMap<usize, usize> = BTreeMap::new();
    rows.iter().map(Row::width).for_each(|width| *cells_by_width.entry(width).or_default() += width);
    let usual = cells_by_width.into_iter().max_by_key(|(_, cells)| *cells).map_or(0, |(width, _)| width);
    let first = rows.iter().position(|row| row.width() >= usual).unwrap_or(0);

    // Details of an export can be as wide as a narrow table. A gap, words and then values mark the real start.
    let after_gap = (first + 1..rows.len().saturating_sub(1)).take(12).find(|&index| rows[index].follows_gap);
    if let Some(index) = after_gap.filter(|&index| rows[index].width() >= usual && rows[index].is_words()) {
        let has_values_below = |row: &Row| !row.is_words() && !row.is_lone_cell();
        let is_table_above =
            index > first + 1 && rows[first].is_words() && rows[first + 1].is_data_like(&rows[index + 1]);
        if has_values_below(&rows[index + 1]) && !is_table_above {
            return index;
        }
    }

    // A header that leaves columns unnamed is narrower than its rows, and so may be the first of those.
    let is_data =
        first > 0 && rows.get(first + 1).map_or(!rows[first].is_words(), |below| rows[first].is_data_like(below));
    let may_name = |row: &Row| row.width() > 1 || (row.cells.len() > 1 && row.cells[0].trimmed().is_empty());
    if is_data && let Some(index) = rows[..first].iter().rposition(|row| row.is_words() && may_name(row)) {
        return index;
    }
    let lacks_corner = |row: &Row| row.width() + 1 == usual && row.text(0).is_empty();
    let is_indexed = first > 0 && lacks_corner(&rows[first - 1]) && !rows[first].is_words();
    if is_indexed && !rows[first].text(0).is_empty() { first - 1 } else { first }
}
