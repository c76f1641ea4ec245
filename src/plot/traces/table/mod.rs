//! Tables.

mod draw;
mod fitted;
mod grid;
mod resolve;
#[cfg(test)]
mod tests;

use resolve::Table;

use super::contract::prelude::*;
use crate::figure::{FontWeight, TableCells};
use crate::theme::FontRole;

impl TraceType for figure::Table {
    type Marks = Table;
    const DRAW_ORDER: u8 = 70;

    fn list(subplots: &mut Subplots) -> &mut Vec<Trace<Table>> {
        subplots.domain.list()
    }

    fn resolve(&self, slot: Slot, context: &mut DataContext<'_>) -> Result<Option<Table>> {
        resolve::resolve(self, slot, context)
    }

    fn cross_trace(_: &mut [Trace<Table>], _: &mut DataContext<'_>) -> Result<()> {
        Ok(())
    }

    fn legend_entry(_: &Table, _: &DataContext<'_>) -> Listing {
        Listing::None
    }

    fn audit(&self, _: &Table, audit: &Audit<'_>) -> bool {
        let (headings, columns, rows) = (self.header.columns().len(), self.cells.columns(), self.cells.row_count());
        if let Some((index, short)) = columns.iter().enumerate().find(|(_, column)| column.len() < rows) {
            let message = format!("it has {} values, and the longest column {rows}; the rest is empty", short.len());
            audit.warn(&format!("cells.values[{index}]"), message);
        }
        if headings > 0 && !columns.is_empty() && headings != columns.len() {
            let message = format!(
                "there are {headings} headings for {} columns; `cells.values` is a list of columns, not of rows",
                columns.len()
            );
            audit.warn("header.values", message);
        }
        if let Some(index) = columns.iter().position(|column| column.rows().is_some()) {
            audit.warn(&format!("cells.values[{index}]"), "it holds lists where cells need values, which are left out");
        }
        true
    }

    fn theme(style: &Style) -> Option<Self> {
        let font = style.font(FontRole::Annotation);
        let section = |fill, weight| {
            let mut cells = TableCells::default();
            cells.fill.color = Some(figure::PerCell::One(fill));
            cells.line.color = Some(style.grid.into());
            cells.font.family = Some(font.family.clone().into());
            cells.font.size = Some(font.size.into());
            cells.font.weight = Some(FontWeight(weight).into());
            // Plotly hangs text from the top of its cell, so this leaves as much room below it.
            cells.height = Some((2.0 * grid::CELL_PAD + 0.8 * font.size).round());
            cells
        };
        let (header, cells) = (section(style.grid, 700), section(style.background, font.weight));
        Some(Self { header, cells, ..Self::default() })
    }
}
