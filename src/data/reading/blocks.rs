//! Finds where a table ends: at a second table, or at a few rows below a gap that are unlike its own.

use super::header::{Row, is_value};
use super::{Grid, ReadOptions, number, text};
use crate::base::error::{Result, quoted};

/// The first rows of data, which show what the others should be like.
const SAMPLED_ROWS: usize = 50;
/// More rows than this are neither titles nor a footer.
const MOST_HELD: usize = 40;

/// Passes the rows below a header on, but for comments and for what follows the table's end.
pub(super) struct Blocks<'o, 'a> {
    header: Row<'a>,
    /// The titles and comments above the header.
    titles: Vec<Row<'a>>,
    options: &'o ReadOptions,
    sample: Vec<Row<'a>>,
    /// The latest rows, while they may turn out to be another table's titles or a footer.
    held: Vec<Row<'a>>,
    /// The rows that were passed on, and the gaps among them.
    passed: usize,
    gaps: usize,
    follows_total: bool,
    /// The number of the row before, if that repeats the header after a gap.
    repeated_header: Option<usize>,
    warnings: Vec<String>,
}

type Sink<'s, 'a> = &'s mut dyn FnMut(&Row<'a>) -> Result<()>;

impl<'o, 'a> Blocks<'o, 'a> {
    pub(super) fn new(header: Row<'a>, titles: Vec<Row<'a>>, options: &'o ReadOptions) -> Self {
        let (sample, held, warnings) = Default::default();
        let (passed, gaps, follows_total, repeated_header) = (0, 0, false, None);
        Self { header, titles, options, sample, held, passed, gaps, follows_total, repeated_header, warnings }
    }

    /// Returns whether the table goes on.
    pub(super) fn offer(&mut self, row: &Row<'a>, sink: Sink<'_, 'a>) -> Result<bool> {
        if self.options.keep_footer || self.header.is_lone_cell() {
            return sink(row).map(|()| true);
        }
        let is_lone = row.is_lone_cell() || self.is_comment(row);
        if !is_lone && self.passed > 0 {
            if row.filled().eq(self.header.filled()) {
                return self.offer_header_again(row, sink);
            }
            if (row.follows_gap || self.follows_total || !self.held.is_empty()) && self.is_other_header(row) {
                return self.end_at(row, sink).map(|()| false);
            }
        }
        if let Some(number) = self.repeated_header.take()
            && self.warnings.is_empty()
            && self.has_label_of(row)
        {
            self.warnings.push(format!(
                "row {number} repeats the header below a gap, and the rows of both tables count; list those of one in \
                 `read.skip_rows`, or set `read.keep_footer` if they belong together"
            ));
        }
        let is_below_gap = row.follows_gap || self.held.iter().any(|held| held.follows_gap);
        if self.held.len() < MOST_HELD && (is_lone || (is_below_gap && self.is_unlike(row))) {
            self.held.push(row.clone());
            return Ok(true);
        }
        for held in std::mem::take(&mut self.held) {
            self.pass(&held, sink)?;
        }
        self.pass(row, sink).map(|()| true)
    }

    /// Passes on the rows that are held, unless they are a footer that only the gap gives away.
    pub(super) fn end(&mut self, sink: Sink<'_, 'a>) -> Result<()> {
        let (mut is_below_gap, mut has_total, mut left_out) = (false, false, Vec::new());
        for row in std::mem::take(&mut self.held) {
            is_below_gap |= row.follows_gap;
            has_total |= row.mentions_total();
            let is_known = row.is_lone_cell() || row.mentions_total() || (has_total && row.is_statistic());
            if is_below_gap && !is_known && !self.is_comment(&row) {
                left_out.push(row.number);
            } else {
                self.pass(&row, sink)?;
            }
        }
        let (rows, are, them) = match left_out[..] {
            [] => return Ok(()),
            [only] => (format!("row {only}"), "is", "it"),
            [first, .., last] => (format!("rows {first} to {last}"), "are", "them"),
        };
        self.warnings.push(format!(
            "{rows}, below a gap, {are} unlike the rows above and {are} left out; set `read.keep_footer` to keep {them}"
        ));
        Ok(())
    }

    pub(super) fn warn(self, grid: &mut Grid) {
        for warning in self.warnings {
            grid.warn(warning);
        }
    }

    fn pass(&mut self, row: &Row<'a>, sink: Sink<'_, 'a>) -> Result<()> {
        if self.is_comment(row) {
            return Ok(());
        }
        self.follows_total = row.is_total();
        self.gaps += usize::from(row.follows_gap && self.passed > 0);
        self.passed += 1;
        if self.sample.len() < SAMPLED_ROWS && !row.is_lone_cell() && !row.mentions_total() {
            self.sample.push(row.clone());
        }
        sink(row)
    }

    /// A comment may have delimiters in it.
    fn is_comment(&self, row: &Row) -> bool {
        let is_odd = || {
            row.cells.len() > self.header.cells.len()
                || (row.is_words() && self.sample.first().is_some_and(|first| !first.is_words()))
        };
        row.starts_with_hash() && (row.is_comment() || (row.has_comment_mark() && is_odd()))
    }

    /// Where the titles of a table that starts at `header` begin among the rows that are held.
    fn first_title(&self, header: &Row) -> usize {
        let is_title = |row: &Row| row.is_lone_cell() || self.is_comment(row);
        let run = self.held.iter().rposition(|row| !is_title(row)).map_or(0, |last| last + 1);
        let set_apart = (run..self.held.len()).find(|&it| self.held[it].follows_gap || self.held[it].is_comment());
        let is_attached =
            run < self.held.len() && !header.follows_gap && self.held[self.held.len() - 1].cells.len() == 1;
        set_apart.unwrap_or(self.held.len() - usize::from(is_attached))
    }

    /// Files that were joined end to end repeat their header and their titles, as the pages of a report do.
    fn offer_header_again(&mut self, row: &Row<'a>, sink: Sink<'_, 'a>) -> Result<bool> {
        let first_title = self.first_title(row);
        let is_old = |title: &Row| {
            let is_page = title.filled().any(|text| text.to_lowercase().starts_with("page "));
            is_page || self.titles.iter().any(|old| old.filled().eq(title.filled()))
        };
        if !self.held[first_title..].iter().all(is_old) {
            return self.end_at(row, sink).map(|()| false);
        }
        let has_titles = first_title < self.held.len();
        self.repeated_header = (row.follows_gap && !has_titles).then_some(row.number);
        self.held.truncate(first_title);
        self.end(sink).map(|()| true)
    }

    fn end_at(&mut self, header: &Row<'a>, sink: Sink<'_, 'a>) -> Result<()> {
        let titles = self.held.split_off(self.first_title(header));
        self.end(sink)?;
        let title = titles.iter().rfind(|row| !row.starts_with_hash()).unwrap_or(header);
        let (name, number) = (quoted(&title.filled().collect::<Vec<_>>().join(", ")), header.number);
        self.warnings.push(format!(
            "another table ({name}) starts in row {}, and is left out with all below it; set `read.header_row` to \
             {number} to read it, or list its rows in `read.skip_rows`",
            titles.first().unwrap_or(header).number
        ));
        Ok(())
    }

    /// Whether `row` has names wherever the table has numbers or dates.
    fn is_other_header(&self, row: &Row) -> bool {
        let is_missing = |text: &str| self.options.missing.iter().any(|it| it == text);
        if !row.is_names() || row.filled().any(|text| is_missing(text) || text::is_spreadsheet_error(text)) {
            return false;
        }
        if !row.text(0).is_empty() && row.text(0) == self.header.text(0) && !self.has_label_of(row) {
            return true;
        }
        let mut over_values = (0..row.cells.len())
            .filter(|&place| !row.text(place).is_empty() && self.all_have(place, is_value))
            .peekable();
        let is_name = |place: usize| !is_value(row.text(place)) || row.text(place) == self.header.text(place);
        // Where gaps part the rows anyway, one more says nothing.
        let has_title = self.held.last().is_some_and(|it| it.is_comment() || (it.follows_gap && it.is_lone_cell()));
        let is_set_apart =
            has_title || self.follows_total || (row.follows_gap && self.gaps == 0 && self.sample.len() > 1);
        is_set_apart && over_values.peek().is_some() && over_values.all(is_name) && !self.has_label_of(row)
    }

    /// Whether an earlier row starts with the same words.
    fn has_label_of(&self, row: &Row) -> bool {
        let label = row.filled().next().filter(|label| !is_value(label));
        label.is_some() && self.sample.iter().any(|earlier| earlier.filled().next() == label)
    }

    fn all_have(&self, place: usize, test: impl Fn(&str) -> bool) -> bool {
        let cells = self.sample.iter().map(|row| row.text(place));
        let mut cells = cells.filter(|text| !text.is_empty() && !text::is_no_value(text)).peekable();
        cells.peek().is_some() && cells.all(test)
    }

    /// Whether it is a balance, lacks a label that all the first rows have, or has words in place of their dates.
    fn is_unlike(&self, row: &Row) -> bool {
        if self.sample.len() < 2 || self.gaps * 2 >= self.passed {
            return false;
        }
        let is_label = |text: &str| !text.is_empty() && number::read_either_way(text).is_none();
        let differs = |place: usize| {
            let own = row.text(place);
            let is_lacking = || own.is_empty() || (place == 0 && !is_value(own) && self.all_have(place, is_value));
            is_lacking() && self.sample.iter().all(|it| is_label(it.text(place)) && !text::is_no_value(it.text(place)))
        };
        // A missing label is no sign where other blocks of data stand below gaps too.
        row.mentions_total()
            || (row.is_balance() && !self.sample.iter().any(Row::is_balance))
            || (self.gaps == 0 && (0..self.header.cells.len()).any(differs))
    }
}

/// The index of the header of a table that ends above `rows[below]`: names, and then rows of labels and numbers.
pub(super) fn table_above(rows: &[Row], below: usize) -> Option<usize> {
    let is_table = |&index: &usize| {
        let names = &rows[index];
        if names.starts_with_hash() || !(index == 0 || names.follows_gap || rows[index - 1].is_lone_cell()) {
            return false;
        }
        let body: Vec<&Row> = rows[index + 1..below].iter().take_while(|row| !row.follows_gap).collect();
        let is_amount = |text: &str| number::read_either_way(text).is_some() && !super::is_year(text);
        let has_amounts =
            |place: usize| !names.text(place).is_empty() && body.iter().all(|row| is_amount(row.text(place)));
        names.is_words()
            && !names.is_lone_cell()
            && !names.text(0).ends_with(':')
            && body.len() > 1
            && rows[index + 1 + body.len()].follows_gap
            && (1..names.cells.len()).any(has_amounts)
    };
    (0..below).find(is_table)
}
