//! Takes the rows of a sheet or of delimited text into a grid. What is left out or looks wrong is said.

use std::borrow::Cow;

use super::blocks::{self, Blocks};
use super::header::{self, Row};
use super::layout::Layout;
use super::suspected_totals::{SuspectedTotals, Suspects};
use super::totals::Above;
use super::{Cell, Grid, ReadOptions, comments, levels};
use crate::base::error::{Error, Result, quoted};

/// The rows among which the header is looked for.
const PROBED_ROWS: usize = 100;
/// Comments above the header don't count among those, up to this many.
const MOST_COMMENTS: usize = 10_000;
/// More rows than this at the end of a table are not a footer.
const LONGEST_FOOTER: usize = 20;
/// That 1 and 2 are followed by 3 is no proof of a total.
const FEWEST_UNLABELLED_TERMS: usize = 3;

/// Fills its argument with the next row's cells, and returns that row's number from 1.
type NextRow<'r, 'a> = &'r mut dyn FnMut(&mut Vec<Cell<Cow<'a, str>>>) -> Option<usize>;

/// Where the header was, and what it says.
pub(crate) struct Heading {
    /// 0 if there is none.
    pub row: usize,
    pub names: Vec<String>,
    /// The row at which another table begins.
    pub end: Option<usize>,
    pub(super) suspected_totals: SuspectedTotals,
}

impl Grid {
    /// Adds the rows of a sheet, which is `sheet_width` cells wide, or else of delimited text.
    pub(crate) fn add_rows<'a>(
        &mut self,
        next: NextRow<'_, 'a>,
        sheet_width: Option<usize>,
        options: &ReadOptions,
    ) -> Result<Heading> {
        let (mut follows_gap, skipped) = (false, options.skipped_rows());
        let mut advance = |row: &mut Row<'a>| {
            while let Some(number) = next(&mut row.cells) {
                if row.filled().next().is_none() {
                    follows_gap = true;
                } else if number >= options.header_row.unwrap_or(0) && skipped.binary_search(&number).is_err() {
                    (row.number, row.follows_gap) = (number, std::mem::take(&mut follows_gap));
                    return true;
                }
            }
            false
        };
        let (mut row, mut first_rows, mut comments) = (Row::default(), Vec::new(), 0);
        while first_rows.len() < PROBED_ROWS + comments && advance(&mut row) {
            comments += usize::from(comments == first_rows.len() && comments < MOST_COMMENTS && row.starts_with_hash());
            first_rows.push(std::mem::take(&mut row));
        }
        let (titles, header) = self.take_header(&mut first_rows, options)?;
        let widest = || first_rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let names =
            header.names(sheet_width.unwrap_or_else(|| if header.number == 0 { widest() } else { header.cells.len() }));
        let targets = self.targets(&header, &names)?;

        let mut blocks = Blocks::new(header.clone(), titles, options);
        let mut body = Body {
            start: self.height(),
            group: self.height(),
            grid: self,
            header,
            targets,
            is_text: sheet_width.is_none(),
            first: Row::default(),
            doubtful: None,
            footer: Vec::new(),
            has_totals: false,
            tagged: None,
            subtotals: None,
            short: None,
            suspects: (!options.keep_footer).then(Suspects::default),
        };
        let (mut first_rows, mut end) = (first_rows.into_iter(), None);
        let mut take = |row: &Row<'a>| body.offer(row, options);
        while end.is_none() && (first_rows.next().map(|first| row = first).is_some() || advance(&mut row)) {
            end = (!blocks.offer(&row, &mut take)?).then_some(row.number);
        }
        blocks.end(&mut take)?;
        let heading = body.finish(names.into_iter().map(|(name, _)| name).collect(), end)?;
        blocks.warn(self);
        Ok(heading)
    }

    /// Removes the header from `rows`, and returns it after the rows above it.
    fn take_header<'a>(&mut self, rows: &mut Vec<Row<'a>>, options: &ReadOptions) -> Result<(Vec<Row<'a>>, Row<'a>)> {
        let mut titles = match options.header_row {
            Some(number @ 1..) if rows.first().is_none_or(|row| row.number != number) => {
                return Err(Error::data(format!("row {number} of the table is empty, so it can't be the header"))
                    .with_key("read.header_row"));
            }
            _ if rows.is_empty() => {
                return Err(Error::data("the table is empty").with_help("it needs at least a row of column names"));
            }
            Some(0) => return Ok(Default::default()),
            Some(_) => return Ok((Vec::new(), rows.remove(0))),
            None => comments::take_leading(rows),
        };
        let mut index = header::find(rows);
        // A narrower table above may be the one that is meant, or only a summary of this one.
        if let Some(above) = blocks::table_above(rows, index) {
            if !titles.is_empty() || rows[above].text(0) == rows[index].text(0) {
                index = above;
            } else {
                let (above, number) = (rows[above].number, rows[index].number);
                self.warn(format_args!(
                    "the table in row {number} is read, and another that starts in row {above} is left out; \
                     `read.header_row` settles it"
                ));
            }
        }
        if let Some((levels, header)) = levels::join(rows, index) {
            titles.extend(rows.drain(..levels.end).take(levels.start));
            return Ok((titles, header));
        }
        let number = rows[index].number;
        if rows.get(index + 1).is_some_and(|below| rows[index].is_data_like(below)) {
            self.warn(format_args!(
                "row {number} is taken for the column names, but looks like data; set `read.header_row` to {number} \
                 if that is right, or to 0 if there are no names"
            ));
        } else if index > 0
            && !rows[index].follows_gap
            && !rows[index - 1].is_lone_cell()
            && !rows[index - 1].has_comment_mark()
        {
            self.warn(format_args!(
                "row {number} is taken for the column names, and the rows above it are left out; \
                 `read.header_row` settles it"
            ));
        }
        titles.extend(rows.drain(..index));
        Ok((titles, rows.remove(0)))
    }

    /// For each cell of a row, the index of its column, if that is kept.
    fn targets(&mut self, header: &Row, names: &[(String, bool)]) -> Result<Vec<Option<usize>>> {
        let (known, mut targets) = (self.columns.len(), Vec::new());
        let mut repeated = None;
        for (position, (name, is_given)) in names.iter().enumerate() {
            let target = self.column_index(name)?;
            if let Some(index) = target.filter(|index| *index >= known) {
                self.columns[index].is_unnamed = !is_given;
            }
            let written = header.cells.get(position).map(|cell| super::text::name(&cell.text));
            repeated =
                repeated.or(written.filter(|written| *is_given && written != name).map(|written| (written, name)));
            targets.push(target);
        }
        if let Some((written, name)) = repeated {
            self.warn(format_args!(
                "more than one column is named {}; the second is {}",
                quoted(&written),
                quoted(name)
            ));
        }
        let is_odd =
            |index: &usize| (*index >= known || !targets.contains(&Some(*index))) && !self.columns[*index].is_unnamed;
        if let Some(index) = (0..self.columns.len()).filter(|_| !self.is_first_file()).find(is_odd) {
            let name = quoted(&self.columns[index].name);
            self.warn(format_args!(
                "not all of the files have a column {name}; it has no values for those that lack it"
            ));
        }
        Ok(targets)
    }
}

/// The rows below the header.
struct Body<'g, 'a> {
    grid: &'g mut Grid,
    header: Row<'a>,
    targets: Vec<Option<usize>>,
    is_text: bool,
    /// The grid's rows at which this file, and the rows since the latest mention of a total, begin.
    start: usize,
    group: usize,
    /// The first row of data.
    first: Row<'a>,
    /// The latest row, if it may be one of totals though it is not just called so. It comes before the footer.
    doubtful: Option<Row<'a>>,
    /// The latest rows, while they may turn out to be a footer.
    footer: Vec<Row<'a>>,
    /// Whether "Total" occurs among the data, and so is a category.
    has_totals: bool,
    /// A row of totals whose label stands to the right of the table.
    tagged: Option<Row<'a>>,
    /// The first row that is left out as a subtotal, and how many there are.
    subtotals: Option<(Row<'a>, usize)>,
    /// The number of the first row with too few cells, and how many there are.
    short: Option<(usize, usize)>,
    /// Rows of data that may yet turn out to be totals, unless those are to be kept.
    suspects: Option<Suspects<'a>>,
}

impl<'a> Body<'_, 'a> {
    fn offer(&mut self, row: &Row<'a>, options: &ReadOptions) -> Result<()> {
        let is_wide = self.targets.len() > 1;
        // Files that were joined end to end repeat their header.
        if is_wide && row.filled().eq(self.header.filled()) {
            return Ok(());
        }
        let taken = self.grid.height() - self.start;
        if taken == 0 {
            self.first = row.clone();
        }
        if options.keep_footer {
            return self.take(row);
        }
        if self.tagged.is_none() && row.is_tagged_total(&self.header) {
            self.tagged = Some(row.clone());
            return Ok(());
        }
        let is_set_apart = row.follows_gap || !self.footer.is_empty() || (self.is_text && row.cells.len() == 1);
        let is_note = is_wide && taken > 0 && is_set_apart && row.is_lone_cell();
        let is_total = taken > 1 && !self.has_totals && row.is_total();
        let follows_total = self.footer.iter().any(Row::is_total)
            || (self.doubtful.as_ref()).is_some_and(|held| row.is_statistic() && self.sums_up(held));
        if (is_note || is_total || (follows_total && row.is_statistic())) && self.footer.len() < LONGEST_FOOTER {
            self.footer.push(row.clone());
            return Ok(());
        }
        // More data follows, so what was held back is not the end.
        if let Some(held) = self.doubtful.take() {
            self.take_unless_subtotal(held)?;
        }
        for held in std::mem::take(&mut self.footer) {
            self.has_totals |= held.is_total();
            self.take(&held)?;
        }
        let is_named = row.mentions_total() && !row.is_total();
        if is_wide && taken > 0 && (is_named || (row.starts_after(&self.first) && row.is_unlabelled())) {
            self.doubtful = Some(row.clone());
            return Ok(());
        }
        self.has_totals |= taken <= 1 && row.is_total();
        self.take(row)
    }

    fn since(&self, row: usize) -> Above<'_> {
        Above { grid: self.grid, targets: &self.targets, rows: row..self.grid.height(), except: &[] }
    }

    /// A subtotal has the sum or the name of the rows since the one before. One with no label can't be told.
    fn take_unless_subtotal(&mut self, row: Row<'a>) -> Result<()> {
        if !row.mentions_total() {
            return self.take(&row);
        }
        let (group, is_unlike) = (self.since(self.group), row.is_unlike(&self.first));
        let is_named = group.are_named_by(&row);
        let is_sum = || (is_named || group.rows.len() > 1) && group.add_up_to(&row);
        if (is_named && is_unlike) || is_sum() {
            self.subtotals.get_or_insert((row, 0)).1 += 1;
        } else {
            self.take(&row)?;
        }
        self.group = self.grid.height();
        Ok(())
    }

    /// Whether a doubtful row at the end is one of totals.
    fn sums_up(&self, row: &Row) -> bool {
        let all = self.since(self.start);
        if row.mentions_total() {
            let is_unlike = self.subtotals.is_none() && (row.is_lone_cell() || row.is_unlike(&self.first));
            return is_unlike || (all.rows.len() > 1 && all.add_up_to(row));
        }
        all.rows.len() >= FEWEST_UNLABELLED_TERMS && all.add_up_to(row)
    }

    fn take(&mut self, row: &Row<'a>) -> Result<()> {
        let (number, width) = (row.number, self.targets.len());
        if let Some(extra) = row.cells.iter().skip(width).map(Cell::trimmed).find(|text| !text.is_empty()) {
            let count = row.cells.len();
            let message =
                format!("row {number} has {count} cells, but the header has {width}: {} is left over", quoted(extra));
            return Err(Error::data(message).at_line(number).with_help(
                "put quotes around a value that contains the delimiter, or set `read.delimiter` or `read.header_row`",
            ));
        }
        let is_named = |cell: &Cell<Cow<str>>| !cell.trimmed().is_empty();
        if self.is_text && self.header.cells.iter().skip(row.cells.len()).any(is_named) {
            self.short.get_or_insert((number, 0)).1 += 1;
        }
        if let Some(suspects) = &mut self.suspects {
            suspects.note(self.grid.height(), row);
        }
        self.grid.start_row(number)?;
        for (cell, target) in row.cells.iter().zip(&self.targets) {
            if let Some(column) = *target {
                self.grid.put(column, Cell { text: &cell.text, is_number: cell.is_number })?;
            }
        }
        Ok(())
    }

    fn finish(mut self, names: Vec<String>, end: Option<usize>) -> Result<Heading> {
        let mut totals = None;
        match self.doubtful.take() {
            Some(row) if self.sums_up(&row) => totals = Some(row),
            Some(row) => self.take_unless_subtotal(row)?,
            None => {}
        }
        if let Some((number, count)) = self.short {
            let others = if count > 1 { format!(", as do {} more", count - 1) } else { String::new() };
            self.grid
                .warn(format_args!("row {number} has fewer cells than the header{others}; the rest count as missing"));
        }
        let subtotals = self.subtotals.as_ref().map(|(row, count)| match count {
            1 => (row, "a subtotal".to_owned(), "it"),
            _ => (row, format!("a subtotal, as are {} more", count - 1), "them"),
        });
        let footer = self.footer.iter().map(|row| match () {
            () if row.is_total() => (row, "totals"),
            () if row.is_statistic() => (row, "a summary"),
            () => (row, "a note"),
        });
        let keeps_all = self.suspects.is_none();
        let suspects = self.suspects.take().unwrap_or_default();
        let suspected_totals = suspects.remove(self.grid, &self.targets, self.start);
        let last = suspected_totals
            .into_iter()
            .chain(self.tagged.iter().chain(&totals).map(|row| (row, "totals")))
            .chain(footer);
        for (row, what, it) in subtotals.into_iter().chain(last.map(|(row, what)| (row, what.to_owned(), "it"))) {
            let (number, start) =
                (row.number, quoted(row.claim().map(|(label, _)| label).or(row.filled().next()).unwrap_or_default()));
            self.grid.warn(format_args!(
                "row {number} ({start}) is left out as {what}; set `read.keep_footer` to keep {it}"
            ));
        }
        if !keeps_all {
            self.check_layout(totals.or_else(|| self.footer.iter().find(|row| row.is_total()).cloned()));
        }
        Ok(Heading { row: self.header.number, names, end, suspected_totals: suspects.suspected_totals(self.start) })
    }

    /// Warns of groups that stand among their own parts, as in a pivot table, and of other signs of one.
    fn check_layout(&mut self, total: Option<Row>) {
        const REMEDY: &str = "list the rows of the groups in `read.skip_rows`, or set `read.keep_footer` to count both";
        let multiple = total.and_then(|row| Some((row.number, self.since(self.start).multiple_of(&row)?)));
        if let Some((number, times)) = multiple {
            self.grid.warn(format_args!(
                "the rows add up to {times} their total in row {number}, so groups count beside their parts; {REMEDY}"
            ));
        }
        // The other signs take all the columns to see.
        let Some(targets) = self.targets.iter().copied().collect() else { return };
        let mut layout = Layout { rows: self.start..self.grid.height(), grid: self.grid, targets };
        layout.check(self.subtotals.is_some());
        if multiple.is_none()
            && let Some(row) = layout.first_group()
        {
            let place = self.grid.place(row);
            self.grid.warn(format_args!(
                "some rows, such as {place}, are the sums of the rows next to them, so groups count beside their parts; \
                 {REMEDY}"
            ));
        }
    }
}
