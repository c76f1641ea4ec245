//! A header of several rows, such as years over "Plan" and "Actual", as one row of names.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use super::Cell;
use super::header::{Row, is_value};

const MOST_LEVELS: usize = 4;

/// The rows of the header that includes `rows[index]`, and their names. `None` if that row names the columns alone.
pub(super) fn join<'a>(rows: &[Row<'a>], index: usize) -> Option<(Range<usize>, Row<'a>)> {
    let body = (index + 1..rows.len()).take(MOST_LEVELS).find(|&below| !rows[below].is_names())?;
    let has_value = |place: usize| rows[body..].iter().take(5).any(|row| is_value(row.text(place)));
    let values: Vec<usize> = (1..rows[body].cells.len()).filter(|place| has_value(*place)).collect();
    let columns = Columns { labels: *values.first()?, values };
    let is_enough = |levels: &Range<usize>| columns.are_named(&columns.names(&rows[levels.clone()]));
    let has_only_labels = |row: &Row| (columns.labels..row.cells.len()).all(|place| row.text(place).is_empty());
    let may_join = |upper: usize| !rows[upper + 1].follows_gap && rows[upper].is_names();
    // pandas puts the names of the index in a row of their own, below the levels of the columns.
    let names_index = |top: usize, row: usize| {
        row + 1 == body && rows[top].text(0).is_empty() && has_only_labels(&rows[row]) && !rows[row].follows_gap
    };

    let mut levels = index..index + 1;
    while levels.end < body && may_join(levels.end - 1) && !has_only_labels(&rows[levels.end]) {
        let names_all = columns.values.iter().filter(|place| !rows[levels.end].text(**place).is_empty()).count() > 1;
        if !names_all || (is_enough(&levels) && !names_index(index, levels.end + 1)) {
            break;
        }
        levels.end += 1;
    }
    while !is_enough(&levels) && levels.len() < MOST_LEVELS && levels.start > 0 && may_join(levels.start - 1) {
        levels.start -= 1;
    }
    if levels.len() > 1 && names_index(levels.start, levels.end) {
        levels.end += 1;
    }
    if levels.len() == 1 || !is_enough(&levels) {
        return None;
    }
    let cells = columns.names(&rows[levels.clone()]).into_iter().map(|name| Cell::text(Cow::Owned(name))).collect();
    let (number, follows_gap) = (rows[levels.end - 1].number, rows[levels.start].follows_gap);
    Some((levels, Row { number, follows_gap, cells }))
}

struct Columns {
    /// How many columns of labels come first.
    labels: usize,
    /// The places of the numbers and dates after those.
    values: Vec<usize>,
}

impl Columns {
    /// Whether each column of values has a name of its own.
    fn are_named(&self, names: &[String]) -> bool {
        let mut seen = HashSet::new();
        self.values.iter().all(|place| names.get(*place).is_some_and(|name| !name.is_empty() && seen.insert(name)))
    }

    /// From the lowest level up, each puts its word before the names of the columns that it spans.
    fn names(&self, levels: &[Row]) -> Vec<String> {
        let width = levels.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let mut names = vec![String::new(); width];
        for row in levels.iter().rev() {
            let words: HashSet<&str> = (self.labels..width).map(|place| row.text(place)).collect();
            // One word over all the columns tells none from another.
            let is_telling = words.iter().filter(|word| !word.is_empty()).count() > 1;
            let starts: Vec<usize> = (self.labels..width).filter(|place| !row.text(*place).is_empty()).collect();
            let longest = starts.array_windows().map(|[start, next]| next - start).max().unwrap_or(1);
            let mut start = None;
            for (place, name) in names.iter_mut().enumerate() {
                let own = row.text(place);
                if place >= self.labels && !own.is_empty() {
                    start = Some(place);
                }
                // The last word spans as many columns as the others, and more only if they hold values.
                let spans = |start: &usize| place - start < longest || self.values.binary_search(&place).is_ok();
                if name.is_empty() {
                    own.clone_into(name);
                } else if let Some(word) = start.filter(spans).map(|start| row.text(start))
                    && is_telling
                    && word != name
                {
                    *name = format!("{word} {name}");
                }
            }
        }
        names
    }
}
