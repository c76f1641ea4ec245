//! A table as Plotly's `table` trace, which is what is drawn of a figure that is not fitted.

use crate::base::color::Color;
use crate::figure::readout::{Cell, ColumnKind, ReadoutStyle, TextTable};
use crate::figure::{CellAlign, Data, FontWeight, PerCell, PerPoint, Table, TableColumns, escape};

const ROW_HEIGHT: f64 = 26.0;

pub(super) fn of(table: &TextTable, style: &ReadoutStyle) -> Table {
    let (mut trace, count) = (Table::default(), table.columns.len());
    let cells = |column: usize| table.rows.iter().chain(&table.totals).map(move |row| &row[column]);
    let align = table.columns.iter().map(|column| match column.kind {
        ColumnKind::Name => Some(PerPoint::One(CellAlign::Left)),
        ColumnKind::Number => Some(PerPoint::One(CellAlign::Right)),
    });
    for part in [&mut trace.header, &mut trace.cells] {
        (part.align, part.height) = (Some(PerCell::Columns(align.clone().collect())), Some(ROW_HEIGHT));
        (part.line.color, part.fill.color) = (Some(style.rule.into()), Some(Color::TRANSPARENT.into()));
    }
    let headers = table.columns.iter().map(|column| Data::from_iter([escape(&column.header)]));
    trace.header.values = Some(TableColumns(headers.collect()));
    trace.header.font.weight = Some(FontWeight(600).into());
    let texts = (0..count).map(|column| cells(column).map(|cell| escape(&cell.text)).collect());
    trace.cells.values = Some(TableColumns(texts.collect()));
    let fill = |cell: &Cell| Some(cell.shading.map_or(Color::TRANSPARENT, |shading| shading.fill));
    let fills = (0..count).map(|column| Some(PerPoint::Each(cells(column).map(fill).collect())));
    trace.cells.fill.color = Some(PerCell::Columns(fills.collect()));
    trace
}
