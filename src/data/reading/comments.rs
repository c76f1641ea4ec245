//! Tells comment lines from names and values that start with `#`, such as `# of orders`, `#1` or `#ff0000`.

use super::header::Row;
use super::text;

impl Row<'_> {
    pub(super) fn starts_with_hash(&self) -> bool {
        let first = self.cells.first().map_or("", |cell| cell.trimmed());
        first.starts_with('#') && !text::is_no_value(first) && !text::is_spreadsheet_error(first)
    }

    /// Whether it starts as a comment does, and a hashtag or a rank doesn't.
    pub(super) fn has_comment_mark(&self) -> bool {
        self.starts_with_hash()
            && matches!(self.cells[0].trimmed().as_bytes().get(1), None | Some(b' ' | b'#' | b'-' | b'='))
    }

    /// Whether it is a comment in a table of several columns, whatever the other rows are like.
    pub(super) fn is_comment(&self) -> bool {
        (self.has_comment_mark() && self.is_lone_cell()) || (self.starts_with_hash() && self.cells.len() == 1)
    }
}

/// Takes the comments at the start out of `rows`. The last stays if it must be the header, as NumPy writes it.
pub(super) fn take_leading<'a>(rows: &mut Vec<Row<'a>>) -> Vec<Row<'a>> {
    let count = rows.iter().take_while(|row| row.starts_with_hash()).count();
    let has_header = match &rows[count..] {
        [names, below, ..] => {
            let has_rival = count > 0 && rows[count - 1].width() == names.width();
            let is_names = if has_rival { names.is_words() } else { names.is_names() };
            is_names && names.width() >= below.width() && !below.is_words() && !names.is_data_like(below)
        }
        _ => false,
    };
    let count = if has_header {
        count
    } else if rows.iter().all(Row::is_lone_cell) {
        0
    } else {
        rows.iter().take_while(|row| row.is_comment()).count()
    };
    rows.drain(..count).collect()
}
