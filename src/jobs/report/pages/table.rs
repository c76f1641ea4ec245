//! A table on pages: its rows run on under a repeated header, and a screen reader meets it as one table.

use std::ops::Range;

use super::Context;
use super::pagination::Need;
use super::strip::Strip;
use super::type_setting::Column;
use crate::base::error::Result;
use crate::base::geometry::Affine;
use crate::figure::FigureView;
use crate::figure::readout::ColumnKind;
use crate::graphics::output::pdf::{Role, Step};
use crate::graphics::scene::Item;
use crate::jobs::report::block::ChartBlock;
use crate::render::TableGrid;

/// A table that takes no more than this share of a page is not split.
const SHORT: f64 = 0.25;
/// So many rows stay together at either end.
const LEAST_ROWS: usize = 3;

pub(super) struct Table<'a> {
    chart: &'a ChartBlock,
    view: FigureView,
    column: Column,
    grid: TableGrid,
}

impl<'a> Table<'a> {
    /// `None` for any other chart, and for a table with no rows.
    pub(super) fn new(chart: &'a ChartBlock, column: Column, context: &Context<'_>) -> Option<Self> {
        chart.view.table().filter(|(table, _)| !table.rows.is_empty())?;
        let (mut view, _) = chart.with_edge(0.0);
        view.figure.layout.height = None;
        let grid = context.renderer.table_grid(&view, column.width).filter(|grid| !grid.rows.is_empty())?;
        Some(Self { chart, view, column, grid })
    }

    /// One for each row. The first has the header, and the last the totals.
    pub(super) fn needs(&self, page_height: f64) -> Vec<Need> {
        let (rows, is_short) = (&self.grid.rows, self.grid.height <= SHORT * page_height);
        let need = |index: usize| {
            let top = if index == 0 { 0.0 } else { rows[index].start };
            let bottom = rows.get(index + 1).map_or(self.grid.height, |next| next.start);
            Need {
                restart: if index == 0 { 0.0 } else { rows[0].start },
                keeps_with_next: is_short || index + 1 < LEAST_ROWS || index + LEAST_ROWS >= rows.len(),
                ..Need::of(bottom - top)
            }
        };
        (0..rows.len()).map(need).collect()
    }

    pub(super) fn whole(&self, context: &Context<'_>) -> Result<Strip> {
        self.part(0..self.grid.rows.len(), context)
    }

    pub(super) fn part(&self, rows: Range<usize>, context: &Context<'_>) -> Result<Strip> {
        let (view, all) = (self.view.table_part(rows.clone()), &self.grid);
        let drawing = self.chart.drawn(context.renderer.draw_in_width(&view, self.column.width), context.warnings)?;
        let (is_first, is_last) = (rows.start == 0, rows.end == all.rows.len());
        // A part's rows are as high as in the whole, and start below the header.
        let rise = all.rows[rows.start].start - all.rows[0].start;
        let body = all.rows[rows].iter().chain(all.totals.iter().filter(|_| is_last));
        let bands: Vec<_> =
            [all.header.clone()].into_iter().chain(body.map(|it| it.start - rise..it.end - rise)).collect();

        let mut cells = vec![vec![Vec::new(); all.columns.len()]; bands.len()];
        let (mut furniture, mut remark) = (Vec::new(), Vec::new());
        for item in ungrouped(drawing.scene.items) {
            let Item::Text(label) = &item else {
                furniture.push(item);
                continue;
            };
            let middle = label.bounds().center();
            let distance = |column: &usize| {
                (middle.x - middle.x.max(all.columns[*column].start).min(all.columns[*column].end)).abs()
            };
            let column = (0..all.columns.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            match bands.iter().position(|band| middle.y < band.end).zip(column) {
                Some((0, _)) if !is_first => furniture.push(item),
                Some((row, column)) => cells[row][column].push(item),
                None => remark.push(item),
            }
        }

        let place = Affine::translate((self.column.left, 0.0));
        let is_name = |column: usize| view.table().is_some_and(|(it, _)| it.columns[column].kind == ColumnKind::Name);
        let mut steps = vec![Step::Furniture(furniture, place)];
        steps.extend(is_first.then_some(Step::Open(Role::Table)));
        for (row, texts) in cells.into_iter().enumerate().skip(usize::from(!is_first)) {
            steps.push(Step::Open(Role::Row));
            for (column, items) in texts.into_iter().enumerate() {
                steps.push(Step::Open(match row {
                    0 => Role::ColumnHeader,
                    _ if is_name(column) && !items.is_empty() => Role::RowHeader,
                    _ => Role::Cell,
                }));
                steps.extend((!items.is_empty()).then_some(Step::Text(items, place)));
                steps.push(Step::Close);
            }
            steps.push(Step::Close);
        }
        steps.extend(is_last.then_some(Step::Close));
        if !remark.is_empty() {
            steps.extend([Step::Open(Role::Paragraph), Step::Text(remark, place), Step::Close]);
        }
        Ok(Strip { steps, height: drawing.scene.size.height, ..Strip::default() })
    }
}

/// A table's groups only clip it to its canvas, which nothing in it passes.
fn ungrouped(items: Vec<Item>) -> Vec<Item> {
    let opened = |item| match item {
        Item::Group(group) if group.opacity >= 1.0 => ungrouped(group.items),
        other => vec![other],
    };
    items.into_iter().flat_map(opened).collect()
}
