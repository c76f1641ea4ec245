//! A table's cells in rows and columns, and Plotly's way to set them.

use super::resolve::{Cell, Section, Table};
use crate::base::geometry::{Affine, Size};
use crate::base::limits;
use crate::graphics::scene::Label;
use crate::graphics::text::{Align, Typesetter};
use crate::plot::style::ASCENT;

/// Between a cell's edges and its text.
pub(super) const CELL_PAD: f64 = 8.0;

/// Plotly keeps two pages of rows ready for scrolling. A page is this much higher than the room below the header.
const PAGE_EXTRA: f64 = 5.0;

pub(super) struct Grid {
    /// In the data's order.
    pub widths: Vec<f64>,
    /// The header's, and then the first of the body's.
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    pub is_header: bool,
    pub top: f64,
    pub height: f64,
    /// In the data's order. Each label is placed from its cell's top left corner.
    pub cells: Vec<(Cell, Label)>,
}

impl Row {
    pub(super) fn bottom(&self) -> f64 {
        self.top + self.height
    }
}

impl Grid {
    pub(super) fn height(&self) -> f64 {
        self.rows.last().map_or(0.0, Row::bottom)
    }

    /// Adds up to `count` rows of a section, while they start above `end`. `set` gives a row's height and cells.
    pub(super) fn extend(
        &mut self,
        (section, is_header): (&Section, bool),
        count: usize,
        end: f64,
        set: impl Fn(Vec<Cell>, &[f64]) -> (f64, Vec<(Cell, Label)>),
    ) {
        for row in 0..count.min(section.rows) {
            let top = self.height();
            if top >= end || (self.rows.len() + 1) * self.widths.len() > limits::DRAWN_CELLS {
                break;
            }
            let (height, cells) =
                set((0..section.columns).map(|column| section.cell(column, row)).collect(), &self.widths);
            self.rows.push(Row { is_header, top, height, cells });
        }
    }
}

/// As Plotly sets a table of `size`, down to `end`.
pub(super) fn arrange(table: &Table, size: Size, end: f64, text: &Typesetter<'_>) -> Grid {
    let mut grid = Grid { widths: table.shares.iter().map(|share| share * size.width).collect(), rows: Vec::new() };
    let room = size.height - table.header.rows as f64 * table.header.height;
    let page = ((room + PAGE_EXTRA) / table.body.height).ceil().max(1.0);
    for (section, is_header, count) in [(&table.header, true, usize::MAX), (&table.body, false, (2.0 * page) as usize)]
    {
        grid.extend((section, is_header), count, end, |cells, widths| {
            let (mut height, mut set) = (section.height, Vec::new());
            for (cell, &width) in cells.into_iter().zip(widths) {
                let (label, needed) = label(&cell, width, text);
                height = height.max(needed);
                set.push((cell, label));
            }
            (height, set)
        });
    }
    grid
}

/// With the height that it asks of its row. Only text with markup, a formula or several lines asks for any.
fn label(cell: &Cell, width: f64, text: &Typesetter<'_>) -> (Label, f64) {
    let given = cell.text.as_deref().unwrap_or("null");
    let has_formula = given.contains('$') && text.set(given, &cell.font).has_formula();
    let wraps = cell.is_text && !has_formula && given.contains(' ') && !given.to_ascii_lowercase().contains("<br>");
    let markup = if wraps { wrapped(given, cell, width - 2.0 * CELL_PAD, text) } else { given.to_owned() };
    let block = text.set(&markup, &cell.font);
    let x = CELL_PAD + cell.align.share() * (width - 2.0 * CELL_PAD);
    if !(has_formula || (cell.is_text && markup.contains(['<', '&', '>']))) {
        let transform = Affine::translate((x, CELL_PAD + ASCENT * cell.font.size));
        return (Label { block, align: cell.align, transform }, 0.0);
    }
    // The lines are flush left, and it is the block of them that is aligned.
    let bounds = block.bounds(Align::Start);
    let transform = Affine::translate((x - cell.align.share() * bounds.width(), CELL_PAD - bounds.y0.min(0.0)));
    (Label { block, align: Align::Start, transform }, bounds.height() + 2.0 * CELL_PAD)
}

/// Broken at spaces only. Each word counts with a space after it, and one that is too long starts a new line even if
/// it is the first.
fn wrapped(markup: &str, cell: &Cell, width: f64, text: &Typesetter<'_>) -> String {
    let words = words(markup);
    // Markup runs on from word to word, so they are measured together, as lines.
    let lines = text.set(&words.join("<br>"), &cell.font);
    let advance = |sample| text.set(sample, &cell.font).lines.first().map_or(0.0, |line| line.width);
    let space = advance("n n") - 2.0 * advance("n");
    let (mut wrapped, mut taken) = (String::new(), 0.0);
    for (index, word) in words.iter().enumerate() {
        let length = lines.lines.get(index).map_or(0.0, |line| line.width) + space;
        if taken + length > width {
            wrapped.push_str("<br>");
            taken = 0.0;
        } else if index > 0 {
            wrapped.push(' ');
        }
        wrapped.push_str(word);
        taken += length;
    }
    wrapped
}

/// A space within a tag parts no words.
fn words(markup: &str) -> Vec<&str> {
    let (mut words, mut start, mut is_in_tag) = (Vec::new(), 0, false);
    for (at, c) in markup.char_indices() {
        match c {
            '<' => is_in_tag = markup[at + 1..].starts_with(|c: char| c.is_ascii_alphabetic()),
            '>' => is_in_tag = false,
            ' ' if !is_in_tag => {
                words.push(&markup[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    words.push(&markup[start..]);
    words
}
