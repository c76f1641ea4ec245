//! Sets a table so that all its text can be read: columns are as wide as their words, and rows as high as their lines.

use super::grid::{CELL_PAD, Grid};
use super::resolve::{Cell, Table};
use crate::base::color::Color;
use crate::base::geometry::{Affine, Size};
use crate::base::limits;
use crate::graphics::scene::Label;
use crate::graphics::text::{LINE_SPACING, Typesetter};
use crate::plot::style::CAP_HEIGHT;

/// Above and below the lines of a cell, in font sizes.
const LEADING: f64 = 0.4;

/// Text that has less contrast than this with its cell is set in white or grey.
pub(super) const LEAST_CONTRAST: f64 = 2.0;

/// A table that lacks room is tried at these scales. The last takes Plotly's usual text to 9 px.
const SCALES: [f64; 3] = [11.0 / 12.0, 10.0 / 12.0, 9.0 / 12.0];
const SMALLEST_TEXT: f64 = 9.0;

/// A column of prose asks for at least this width, in font sizes, so that it isn't set one word to a line.
const LEAST_MEASURE: f64 = 9.0;

/// Columns are sized by this many cells from the top. Wider text further down wraps.
const MEASURED_CELLS: usize = 5_000;

pub(super) struct Setter<'a> {
    pub table: &'a Table,
    pub size: Size,
    pub paper: Color,
    pub text: &'a Typesetter<'a>,
}

impl Setter<'_> {
    /// The table at its own size of text, and the room that it lacks so.
    pub(super) fn at_full_size(&self) -> (Grid, Size) {
        self.at(1.0)
    }

    /// The largest at which it fits. If none does, the largest that is narrow enough: rows are lost anyway.
    pub(super) fn shrunk(&self, (full, lack): (Grid, Size)) -> Grid {
        let (mut best, mut lack) = (full, lack);
        for scale in SCALES {
            if lack.width <= 0.0 && lack.height <= 0.0 {
                break;
            }
            let (smaller, left) = self.at(scale);
            if lack.width > 0.0 || left.height <= 0.0 {
                (best, lack) = (smaller, left);
            }
        }
        best
    }

    fn at(&self, scale: f64) -> (Grid, Size) {
        let (widths, least_width) = self.widths(scale);
        let (table, mut grid) = (self.table, Grid { widths, rows: Vec::new() });
        // Only at full size does it matter how much it lacks.
        let end = self.size.height + if scale == 1.0 { limits::GROWN_SIDE } else { 1.0 };
        for (section, is_header) in [(&table.header, true), (&table.body, false)] {
            let count = if section.has_values() { usize::MAX } else { 0 };
            grid.extend((section, is_header), count, end, |cells, widths| {
                self.row(cells, widths, section.height * scale, scale)
            });
        }
        let lack = Size::new(least_width, grid.height()) - self.size;
        (grid, lack)
    }

    fn legible(&self, mut cell: Cell, scale: f64) -> Cell {
        let (font, ground) = (&mut cell.font, cell.fill.over(self.paper));
        font.size = (font.size * scale).max(SMALLEST_TEXT);
        // Text that is transparent was hidden on purpose.
        if !font.color.is_invisible() && font.color.over(ground).contrast_ratio(ground) < LEAST_CONTRAST {
            font.color = font.contrast.ink_on(ground);
        }
        cell
    }

    fn row(&self, cells: Vec<Cell>, widths: &[f64], least: f64, scale: f64) -> (f64, Vec<(Cell, Label)>) {
        let (mut height, mut set) = (least, Vec::new());
        for (cell, width) in cells.into_iter().zip(widths) {
            let (cell, room) = (self.legible(cell, scale), width - 2.0 * CELL_PAD * scale);
            // A column that has no room for a letter is past wrapping.
            let markup = cell.text.as_deref().unwrap_or("");
            let wrapped = (room >= cell.font.size).then(|| self.text.wrap(markup, &cell.font, room));
            let block = self.text.set(wrapped.as_deref().unwrap_or(markup), &cell.font);
            let lines = block.line_count().max(1) as f64;
            height = height.max((lines * LINE_SPACING + 2.0 * LEADING * scale * scale) * cell.font.size);
            let x = CELL_PAD * scale + cell.align.share() * room;
            let from_middle = (CAP_HEIGHT - (lines - 1.0) * LINE_SPACING) * cell.font.size / 2.0;
            let label = Label { block, align: cell.align, transform: Affine::translate((x, from_middle)) };
            set.push((cell, label));
        }
        let height = height.round();
        for (_, label) in &mut set {
            *label = label.moved((0.0, height / 2.0).into());
        }
        (height, set)
    }

    /// The columns' widths, and the least that the table needs. Given proportions stay if they break no word.
    fn widths(&self, scale: f64) -> (Vec<f64>, f64) {
        let (table, whole) = (self.table, self.size.width);
        let given: Vec<f64> = table.shares.iter().map(|share| share * whole).collect();
        let holds = |needed: &[f64]| needed.iter().zip(&given).all(|(needed, given)| needed <= given);
        let most = self.widest(scale, |_, line| line);
        if holds(&most) {
            return (given, 0.0);
        }
        let least = self.widest(scale, |cell, line| {
            let word = || self.text.longest_word(cell.text.as_deref().unwrap_or(""), &cell.font);
            let measure = if table.has_own_widths { 0.0 } else { LEAST_MEASURE * cell.font.size };
            if line <= measure { line } else { word().max(measure) }
        });
        let (least_sum, most_sum): (f64, f64) = (least.iter().sum(), most.iter().sum());
        let widths = if table.has_own_widths && holds(&least) {
            given
        } else if most_sum <= whole {
            most.iter().zip(&table.shares).map(|(most, share)| most + share * (whole - most_sum)).collect()
        } else if least_sum <= whole {
            between(&least, &most, whole)
        } else {
            // Short phrases wrap too, before any word is broken.
            let words =
                self.widest(scale, |cell, _| self.text.longest_word(cell.text.as_deref().unwrap_or(""), &cell.font));
            let sum: f64 = words.iter().sum();
            if sum <= whole {
                between(&words, &least, whole)
            } else {
                words.iter().map(|it| it * whole / sum).collect()
            }
        };
        (widths, least_sum)
    }

    /// For each column, the largest `measure` of a cell and its longest line, with the cell's padding. A measure
    /// is never more than that line.
    fn widest(&self, scale: f64, measure: impl Fn(&Cell, f64) -> f64) -> Vec<f64> {
        let count = self.table.shares.len();
        let most_rows = (MEASURED_CELLS / count).min((limits::GROWN_SIDE / (LINE_SPACING * SMALLEST_TEXT)) as usize);
        let mut widths = vec![0.0_f64; count];
        for section in [&self.table.header, &self.table.body] {
            for (column, widest) in widths.iter_mut().enumerate().take(section.columns) {
                for row in 0..section.rows.min(most_rows) {
                    let cell = self.legible(section.cell(column, row), scale);
                    let line = self.text.set(cell.text.as_deref().unwrap_or(""), &cell.font).width();
                    if line > *widest {
                        *widest = widest.max(measure(&cell, line));
                    }
                }
            }
        }
        widths.iter().map(|width| width.ceil() + 1.0 + 2.0 * CELL_PAD * scale).collect()
    }
}

/// Widths that sum to `whole`, each as far on its way from its least to its most.
fn between(least: &[f64], most: &[f64], whole: f64) -> Vec<f64> {
    let (from, to): (f64, f64) = (least.iter().sum(), most.iter().sum());
    least.iter().zip(most).map(|(least, most)| least + (most - least) * (whole - from) / (to - from)).collect()
}
