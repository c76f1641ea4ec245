//! A table, set as accounts are: no vertical rules, hairlines between the rows, and firm rules round the totals.

use std::ops::Range;

use super::columns::{self, Columns, Track};
use super::sheet::{NO_ROOM, Pen, REGULAR, Room, SEMIBOLD, Sheet, Side, Text};
use crate::base::geometry::Size;
use crate::base::limits::GROWN_SIDE;
use crate::figure::readout::{Cell, ColumnKind, TextTable};
use crate::figure::summary::messages::MORE;
use crate::figure::{FigureView, Font, escape};
use crate::fit::SMALLEST_TEXT;
use crate::graphics::text::Typesetter;

/// The space above and below a row's text, in sizes of the text: as a rule, and on a low canvas.
const PADS: [f64; 3] = [0.42, 0.3, 0.17];
/// A name, a header or a title has at most this many lines, and fewer on a low canvas.
const MOST_LINES: [usize; 2] = [5, 2];
/// A table that is given no width widens for its titles, up to this.
const WIDEST_TITLE: f64 = 460.0;
const LEAST_WIDTH: f64 = 200.0;
const BELOW_TITLES: f64 = 12.0;
/// The double rule under the totals.
const CLOSING: f64 = 3.0;

/// Where the cells of a table lie on its canvas, in pixels from the left and from the top.
#[derive(Debug, Clone)]
pub(crate) struct TableGrid {
    /// In the order of the table's columns.
    pub columns: Vec<Range<f64>>,
    pub header: Range<f64>,
    /// Those that the view shows.
    pub rows: Vec<Range<f64>>,
    pub totals: Option<Range<f64>>,
    /// That of the whole canvas.
    pub height: f64,
}

/// A table at one width.
struct Setter<'a> {
    table: &'a TextTable,
    room: &'a Room<'a>,
    width: f64,
    span: Range<f64>,
    columns: Columns,
    pad: f64,
    /// The most lines of a title, a header or a name.
    lines: usize,
}

pub(super) fn set(table: &TextTable, room: &Room<'_>) -> Sheet {
    let mut setter = Setter::new(table, room);
    let (most, shown) = (room.height.unwrap_or(GROWN_SIDE), table.shown.clone());
    for pad in PADS {
        setter.pad = (pad * setter.columns.size).round();
        if setter.fitting(shown.clone(), most, setter.end_height(None)) == Some(shown.end) {
            let grid = setter.grid(shown.clone(), None);
            return setter.draw(&grid, shown, None);
        }
    }

    setter.lines = MOST_LINES[1];
    let more = |count: usize| format!("… {}", room.view.locale.format(MORE, &[("count", &count.to_string())]));
    let end = setter.fitting(shown.clone(), most, setter.end_height(Some(&more(shown.len()))));
    let kept = shown.start..end.unwrap_or(shown.start);
    let remark = (kept.end < shown.end).then(|| more(shown.end - kept.end));
    let grid = setter.grid(kept.clone(), remark.as_deref());
    let mut sheet = setter.draw(&grid, kept.clone(), remark.as_deref());
    if remark.is_some() {
        let advice = if room.height.is_some() { "leave `height` out" } else { "put it in a report" };
        let (kept, all) = (kept.len(), shown.len());
        sheet.lose(format!("the table has room for {kept} of its {all} rows; {advice}, or set `others_top_n`"));
    }
    if grid.height > most {
        sheet.lose(NO_ROOM);
    }
    sheet
}

pub(crate) fn table_grid(view: &FigureView, width: f64, text: &Typesetter<'_>) -> Option<TableGrid> {
    let (table, style) = view.table()?;
    let room = Room::new(view, style, [Some(width), None], text);
    let mut grid = Setter::new(table, &room).grid(table.shown.clone(), None);
    if view.locale.is_right_to_left() {
        grid.columns.iter_mut().for_each(|span| *span = width - span.end..width - span.start);
    }
    Some(grid)
}

impl<'a> Setter<'a> {
    fn new(table: &'a TextTable, room: &'a Room<'a>) -> Self {
        let width = room.width.unwrap_or_else(|| {
            let titles = Self::titles(1.0, room).map(|(text, font)| room.line(text, &font).width()).fold(0.0, f64::max);
            let titles = titles.min(WIDEST_TITLE) + room.beside_titles(GROWN_SIDE);
            let inner = columns::natural_width(table, room).max(titles).max(LEAST_WIDTH);
            (inner + room.margin.x_value()).ceil().min(GROWN_SIDE)
        });
        let span = room.margin.x0..width - room.margin.x1;
        let columns = columns::arrange(table, &span, room);
        Self { table, room, width, span, pad: (PADS[0] * columns.size).round(), columns, lines: MOST_LINES[0] }
    }

    /// The title and the subtitle, with their fonts at `scale`.
    fn titles(scale: f64, room: &Room<'a>) -> impl Iterator<Item = (&'a str, Font)> + use<'a> {
        let title = &room.view.figure.layout.title;
        [(&title.text, &title.font), (&title.subtitle.text, &title.subtitle.font)].into_iter().filter_map(
            move |(text, font)| {
                let size = font.size.map(|size| (size * scale).round().max(SMALLEST_TEXT));
                Some((text.as_deref()?, Font { size, ..font.clone() }))
            },
        )
    }

    /// Each title with its baseline, and where the table starts.
    fn heading(&self) -> (Vec<(Text, f64)>, f64) {
        let (span, logo) = self.room.title_span(self.width);
        // As a chart's, titles shrink on a narrow canvas.
        let scale = self.room.width.map_or(1.0, |width| (width / WIDEST_TITLE).clamp(0.8, 1.0));
        let (mut y, mut titles) = (self.room.margin.y0, Vec::new());
        for (text, font) in Self::titles(scale, self.room) {
            let text = self.room.wrapped(text, &font, span.end - span.start, self.lines);
            let baseline = y + text.ascent();
            y += text.height() + 1.0;
            titles.push((text, baseline));
        }
        let y = y.max(logo);
        (titles, if y > self.room.margin.y0 { y + BELOW_TITLES.min(2.0 * self.pad) } else { y })
    }

    fn headers(&self) -> Vec<Text> {
        let font = columns::header_font(self.columns.size, self.room);
        let header = |(track, column): (&Track, &crate::figure::readout::Column)| {
            let width = track.whole.end - track.whole.start - track.bracket - (track.shading.end - track.text.end);
            self.room.wrapped(&escape(&column.header), &font, width, self.lines)
        };
        self.columns.tracks.iter().zip(&self.table.columns).map(header).collect()
    }

    fn header(&self) -> Range<f64> {
        let top = self.heading().1;
        top..top + self.headers().iter().map(Text::height).fold(0.0, f64::max) + self.pad + 2.0
    }

    fn text(&self, row: &[Cell], column: usize, weight: u16) -> Text {
        let (cell, style, span) = (&row[column], self.room.style, &self.columns.tracks[column].text);
        let plain = if cell.is_muted { style.muted_text } else { style.text };
        let font = self.room.font(self.columns.size, weight, cell.shading.map_or(plain, |shading| shading.text));
        match self.table.columns[column].kind {
            ColumnKind::Name => self.room.wrapped(&escape(&cell.text), &font, span.end - span.start, self.lines),
            ColumnKind::Number => self.room.line(&escape(&cell.text), &font),
        }
    }

    /// With the rule under it. A repeated name counts only where it is shown.
    fn row_height(&self, row: &[Cell], weight: u16, is_first: bool) -> f64 {
        let is_name = |column: &usize| self.table.columns[*column].kind == ColumnKind::Name;
        let names = (0..self.columns.tracks.len()).filter(is_name).filter(|it| is_first || !row[*it].is_repeat);
        let height = names.map(|column| self.text(row, column, weight).height()).fold(self.line_height(), f64::max);
        height + 2.0 * self.pad + 1.0
    }

    fn line_height(&self) -> f64 {
        (crate::graphics::text::LINE_SPACING * self.columns.size).round()
    }

    fn totals(&self) -> Option<&'a [Cell]> {
        self.table.totals.as_deref().filter(|_| self.table.has_end())
    }

    /// The line under the table: `instead`, or else its own.
    fn remark(&self, instead: Option<&str>) -> Option<Text> {
        let remark = instead.or(self.table.remark.as_deref().filter(|_| self.table.has_end()))?;
        let font = self.room.font(self.columns.size - 1.0, REGULAR, self.room.style.muted_text);
        Some(self.room.wrapped(&escape(remark), &font, self.span.end - self.span.start, self.lines))
    }

    /// The height of the totals and the remark.
    fn end_height(&self, remark: Option<&str>) -> f64 {
        let totals = self.totals().map_or(0.0, |row| self.row_height(row, SEMIBOLD, true) + CLOSING - 1.0);
        totals + self.remark(remark).map_or(0.0, |text| text.height() + 2.0 * self.pad)
    }

    /// Where the `rows` end that fit on a canvas of `height`, above `reserved` pixels. `None` if not even the rest does.
    fn fitting(&self, rows: Range<usize>, height: f64, reserved: f64) -> Option<usize> {
        let mut left = height - self.header().end - reserved - self.room.foot(self.width);
        if left < 0.0 {
            return None;
        }
        for index in rows.clone() {
            left -= self.row_height(&self.table.rows[index], REGULAR, index == rows.start);
            if left < 0.0 {
                return Some(index);
            }
        }
        Some(rows.end)
    }

    /// The rows that had no room are told of above the totals, in `omission`.
    fn grid(&self, shown: Range<usize>, omission: Option<&str>) -> TableGrid {
        let header = self.header();
        let (mut y, mut rows) = (header.end, Vec::new());
        for index in shown.clone() {
            let top = y;
            y += self.row_height(&self.table.rows[index], REGULAR, index == shown.start);
            rows.push(top..y);
        }
        let bottom = y + self.end_height(omission);
        let top = y + omission.and_then(|it| self.remark(Some(it))).map_or(0.0, |it| it.height() + 2.0 * self.pad);
        let totals = self.totals().map(|row| top..top + self.row_height(row, SEMIBOLD, true));
        let columns = self.columns.tracks.iter().map(|track| track.whole.clone()).collect();
        TableGrid { columns, header, rows, totals, height: bottom + self.room.foot(self.width) }
    }

    fn draw(&self, grid: &TableGrid, shown: Range<usize>, omission: Option<&str>) -> Sheet {
        let (style, span) = (self.room.style, &self.span);
        let mut sheet = self.room.sheet(Size::new(self.width, self.room.height.unwrap_or(grid.height)));
        let title_span = self.room.title_span(self.width).0;
        for (index, (text, baseline)) in self.heading().0.iter().enumerate() {
            match index {
                0 => sheet.title(text, &title_span, *baseline),
                _ => sheet.write(text, &title_span, Side::Start, *baseline),
            }
        }
        self.draw_header(&grid.header, &mut sheet);
        let mut y = grid.header.end;
        for (index, down) in shown.clone().zip(&grid.rows) {
            self.draw_row(&self.table.rows[index], down, REGULAR, index == shown.start, &mut sheet);
            // A rule doesn't cross the name of a group that goes on.
            let next = self.table.rows.get(index + 1).filter(|_| index + 1 < shown.end);
            let repeats = next.map_or(0, |row| row.iter().take_while(|cell| cell.is_repeat).count());
            let start = grid.columns.get(repeats).map_or(span.start, |column| column.start);
            let color = if next.is_none() && omission.is_none() { style.muted_text } else { style.rule };
            sheet.rule(&(start..span.end), down.end - 1.0, color);
            y = down.end;
        }
        if let Some(text) = self.remark(omission) {
            let top =
                grid.totals.as_ref().filter(|_| omission.is_none()).map_or(y, |totals| totals.end + CLOSING - 1.0);
            sheet.write(&text, span, Side::Start, top + self.pad + text.ascent());
        }
        if let Some((row, down)) = self.totals().zip(grid.totals.as_ref()) {
            self.draw_row(row, down, SEMIBOLD, true, &mut sheet);
            for y in [down.start - 1.0, down.end - 1.0, down.end + CLOSING - 2.0] {
                sheet.rule(span, y, style.text);
            }
        }
        self.note_losses(&mut sheet);
        sheet
    }

    /// Headers stand on the rule. One that is wider than its numbers runs on over their bars.
    fn draw_header(&self, down: &Range<f64>, sheet: &mut Sheet) {
        for ((text, track), column) in self.headers().iter().zip(&self.columns.tracks).zip(&self.table.columns) {
            let baseline = down.end - 2.0 - self.pad - text.height() + text.ascent() + 1.0;
            let is_wide = text.width() + track.bracket > track.text.end - track.text.start;
            match column.kind {
                ColumnKind::Name => sheet.write(text, &track.whole, Side::Start, baseline),
                ColumnKind::Number if is_wide && track.graphic.is_some() => {
                    let start = track.text.start.min(track.whole.end - text.width());
                    sheet.write(text, &(start..track.whole.end), Side::Start, baseline);
                }
                ColumnKind::Number => {
                    let side = if is_wide { Side::End } else { Side::Right };
                    sheet.write_inset(text, &track.text, side, baseline, track.bracket);
                }
            }
        }
        sheet.rule(&self.span, down.end - 1.0, self.room.style.text);
    }

    fn draw_row(&self, row: &[Cell], down: &Range<f64>, weight: u16, is_first: bool, sheet: &mut Sheet) {
        let (style, size) = (self.room.style, self.columns.size);
        let line = down.start + self.pad..down.start + self.pad + self.line_height();
        for (column, (track, cell)) in self.columns.tracks.iter().zip(row).enumerate() {
            if cell.is_repeat && !is_first {
                continue;
            }
            if let Some(shading) = cell.shading {
                sheet.fill(&track.shading, down.start..down.end - 1.0, shading.fill);
            }
            let text = self.text(row, column, weight);
            let baseline = line.start + text.ascent();
            match self.table.columns[column].kind {
                ColumnKind::Name => sheet.write(&text, &track.text, Side::Start, baseline),
                ColumnKind::Number => {
                    let inset = if cell.text.ends_with(')') { 0.0 } else { track.bracket };
                    sheet.write_inset(&text, &track.text, Side::Right, baseline, inset);
                }
            }
            let Some(graphic) = &track.graphic else { continue };
            if let Some(bar) = cell.bar {
                let at = |share: f64| graphic.start + share * (graphic.end - graphic.start);
                let (zero, inset) = (at(bar.zero).round(), (0.25 * size).round());
                // A value that is not zero keeps a sliver.
                let length = at(bar.end) - at(bar.zero);
                let end = zero + if length == 0.0 { 0.0 } else { length.abs().max(1.0).copysign(length) };
                sheet.fill(&(zero.min(end)..zero.max(end)), line.start + inset..line.end - inset, bar.color);
                if bar.zero > 0.0 {
                    sheet.fill(&(zero - 0.5..zero + 0.5), down.start..down.end, style.muted_text);
                }
            }
            let color = if cell.is_muted { style.muted_text } else { style.accent };
            let is_unfinished = self.table.is_unfinished;
            let pen = Pen { color, background: style.background, width: size / 10.0, is_unfinished };
            sheet.sparkline(&cell.sparkline, graphic, line.start - 1.0..line.end + 1.0, pen);
        }
    }

    fn note_losses(&self, sheet: &mut Sheet) {
        let (kept, all) = (self.columns.tracks.len(), self.table.columns.len());
        if kept < all {
            sheet.lose(format!("the table has room for {kept} of its {all} columns; widen the chart"));
        }
        if self.columns.has_lost_graphics {
            sheet.lose("the table has no room for its bars and sparklines; widen the chart");
        }
        if self.span.end - self.span.start < 10.0 * self.columns.size {
            sheet.lose(NO_ROOM);
        }
    }
}
