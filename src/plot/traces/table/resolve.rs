//! A table's columns, and the text and style of any cell. Only the cells that are drawn are ever asked for.

use crate::base::color::Color;
use crate::base::error::{Error, Result, quoted};
use crate::base::geometry::Rect;
use crate::base::limits;
use crate::base::warning::WarningKind;
use crate::figure::{self, CellAlign, Datum, Font, PerCell, PerPoint, TableCells};
use crate::graphics::scene::Stroke;
use crate::graphics::text::{Align, TextStyle};
use crate::locale::format::{Formats, NumberFormat};
use crate::plot::context::Slot;
use crate::plot::data_context::DataContext;
use crate::plot::style;

/// Plotly's default heights of a row of the header and of the body.
const HEADER_HEIGHT: f64 = 28.0;
const BODY_HEIGHT: f64 = 20.0;

/// A table without headings has one empty row of this height for a header.
const EMPTY_HEADER_HEIGHT: f64 = 16.0;

const LINE_COLOR: Color = Color::hex(0x808080);

#[derive(Debug)]
pub(crate) struct Table {
    /// In fractions of the paper, from its bottom left corner.
    pub domain: Rect,
    /// The columns from left to right, by their places in the data.
    pub order: Vec<usize>,
    /// Each column's share of the width, in the data's order.
    pub shares: Vec<f64>,
    pub has_own_widths: bool,
    pub header: Section,
    pub body: Section,
}

/// The header or the body.
#[derive(Debug)]
pub(crate) struct Section {
    /// Its attribute.
    pub name: &'static str,
    pub rows: usize,
    /// It has cells in so many of the table's columns.
    pub columns: usize,
    /// The least height of a row.
    pub height: f64,
    given: TableCells,
    font: TextStyle,
    formats: Formats,
}

pub(crate) struct Cell {
    /// Rich text. `None` for a null.
    pub text: Option<String>,
    /// Whether its value is text, and not a number. Only such a cell wraps.
    pub is_text: bool,
    pub font: TextStyle,
    pub align: Align,
    pub fill: Color,
    pub line: Stroke,
}

pub(super) fn resolve(given: &figure::Table, slot: Slot, context: &DataContext<'_>) -> Result<Option<Table>> {
    let count = given.header.columns().len().max(given.cells.columns().len());
    if count > limits::DRAWN_COLUMNS {
        let message = format!("the table has {count} columns, and the limit is {}", limits::DRAWN_COLUMNS);
        return Err(Error::limit(message)
            .with_key(slot.key("cells.values"))
            .with_help("`cells.values` is a list of columns, not of rows"));
    }
    if given.header.row_count() + given.cells.row_count() == 0 {
        return Ok(None);
    }
    let section = |name, cells: &TableCells, columns, height| {
        warn_of_formats(cells, name, slot, context);
        Section {
            name,
            rows: cells.row_count(),
            columns,
            height: cells.height.unwrap_or(height),
            given: cells.clone(),
            font: context.font.clone(),
            formats: context.formats.clone(),
        }
    };
    let mut header = section("header", &given.header, count, HEADER_HEIGHT);
    if header.rows == 0 {
        (header.rows, header.height) = (1, EMPTY_HEADER_HEIGHT);
    }
    Ok(Some(Table {
        domain: context.domain(&given.domain, Rect::new(0.0, 0.0, 1.0, 1.0)),
        order: given.column_order(),
        shares: shares(given.columnwidth.as_ref(), count, slot, context),
        has_own_widths: matches!(given.columnwidth, Some(PerPoint::Each(_))),
        header,
        body: section("cells", &given.cells, given.cells.columns().len(), BODY_HEIGHT),
    }))
}

/// Widths are only proportions, and the last goes on for the remaining columns.
fn shares(given: Option<&PerPoint<f64>>, count: usize, slot: Slot, context: &DataContext<'_>) -> Vec<f64> {
    let equal = vec![1.0 / count as f64; count];
    let Some(PerPoint::Each(given)) = given else { return equal };
    let width = |column: usize| given.get(column).or(given.last()).copied().flatten().unwrap_or(1.0);
    let sum: f64 = (0..count).map(width).sum();
    if !sum.is_normal() || (0..count).any(|column| width(column) < 0.0) {
        let message = "widths can't be below zero, or all zero; the columns are equally wide";
        context.warn(WarningKind::Invalid, slot.key("columnwidth"), message);
        return equal;
    }
    (0..count).map(|column| width(column) / sum).collect()
}

fn warn_of_formats(cells: &TableCells, name: &str, slot: Slot, context: &DataContext<'_>) {
    let is_invalid = |format: &&String| NumberFormat::parse(format).is_none();
    if let Some(format) = cells.format.iter().flat_map(PerCell::values).find(is_invalid) {
        let message = format!("{} is no number format, such as `,.2f`; values are shown as they are", quoted(format));
        context.warn(WarningKind::Invalid, slot.key(&format!("{name}.format")), message);
    }
}

impl Section {
    pub(crate) fn has_values(&self) -> bool {
        self.given.row_count() > 0
    }

    pub(crate) fn widest_line(&self) -> f64 {
        self.given.line.width.as_ref().map_or(1.0, |widths| widths.values().copied().fold(0.0, f64::max))
    }

    pub(crate) fn cell(&self, column: usize, row: usize) -> Cell {
        fn pick<T: Clone>(attribute: &Option<PerCell<T>>, at: (usize, usize)) -> Option<T> {
            attribute.as_ref()?.get(at.0, at.1).cloned()
        }
        let (given, font, at) = (&self.given, &self.given.font, (column, row));
        let font = Font {
            family: pick(&font.family, at),
            size: pick(&font.size, at).filter(|size| *size > 0.0),
            color: pick(&font.color, at),
            weight: pick(&font.weight, at),
            style: pick(&font.style, at),
            variant: pick(&font.variant, at),
            textcase: pick(&font.textcase, at),
            lineposition: pick(&font.lineposition, at),
            shadow: pick(&font.shadow, at),
        };
        let values = given.columns().get(column).filter(|values| row < values.len() && values.rows().is_none());
        let value = values.map(|values| values.get(row));
        let text = match value.as_deref() {
            None => Some(String::new()),
            Some(value) => value.as_text().map(|plain| {
                // Plotly writes NaN for a word under a format. The word says more.
                let format = pick(&given.format, at).filter(|format| !format.is_empty());
                let number = format.and_then(|format| self.formats.number(&format, value.as_number()?));
                let [prefix, suffix] = [&given.prefix, &given.suffix].map(|it| pick(it, at).unwrap_or_default());
                format!("{prefix}{}{suffix}", number.as_deref().unwrap_or(&plain))
            }),
        };
        let line_width = pick(&given.line.width, at).unwrap_or(1.0).max(0.0);
        Cell {
            text,
            is_text: matches!(value.as_deref(), Some(Datum::Text(_))),
            font: style::text(&font, &self.font),
            align: match pick(&given.align, at) {
                Some(CellAlign::Left) => Align::Start,
                Some(CellAlign::Right) => Align::End,
                Some(CellAlign::Center) | None => Align::Middle,
            },
            fill: pick(&given.fill.color, at).unwrap_or(Color::WHITE),
            line: Stroke::new(pick(&given.line.color, at).unwrap_or(LINE_COLOR), line_width),
        }
    }
}
