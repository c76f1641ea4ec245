//! The widths of a table's columns. They follow from all of its rows, so that its parts have the same.

use std::cmp::Reverse;
use std::ops::Range;

use super::sheet::{REGULAR, Room, SEMIBOLD};
use crate::base::sort::Sort;
use crate::figure::readout::{Cell, ColumnKind, TextTable};
use crate::figure::{Font, escape};
use crate::fit::SMALLEST_TEXT;

/// The least and the usual widths, in sizes of the text.
const GAP: [f64; 2] = [0.9, 2.0];
const GRAPHIC: [f64; 2] = [3.0, 6.5];
/// Bars and sparklines take spare width up to this.
const WIDEST_GRAPHIC: f64 = 12.0;
/// Longer names and headers wrap, unless there is width to spare.
const WIDEST_NAME: f64 = 24.0;
const WIDEST_HEADER: f64 = 9.0;
/// Names keep this width, or that of their longest word up to the second.
const NARROW_NAME: [f64; 2] = [8.0, 12.0];
/// The width of text that is broken within words, as a last resort.
const BROKEN: f64 = 5.0;
/// Between a number and its graphic, or the edge of its shading.
const INSET: f64 = 0.6;

/// Of a long column, only so many texts are measured: those with the most letters.
const MEASURED: usize = 40;

pub(super) struct Columns {
    /// The size of the text.
    pub size: f64,
    /// Those that have room, from the first.
    pub tracks: Vec<Track>,
    pub has_lost_graphics: bool,
}

pub(super) struct Track {
    pub whole: Range<f64>,
    /// Where its names or numbers lie.
    pub text: Range<f64>,
    pub shading: Range<f64>,
    /// Where its bars or sparklines lie, if it has any.
    pub graphic: Option<Range<f64>>,
    /// The width of the `)` of negative numbers, which hangs beyond the digits.
    pub bracket: f64,
}

/// One way to set the columns.
#[derive(Clone, Copy)]
struct Setting {
    size: f64,
    has_graphics: bool,
    breaks_words: bool,
}

/// What one column asks for: the least width, the usual one, and the most that it has use for.
struct Needs {
    kind: ColumnKind,
    text: [f64; 3],
    header: [f64; 3],
    graphic: [f64; 3],
    inset: f64,
    bracket: f64,
}

/// How far each kind of width is on its way from the least (0) through the usual (1) to the most (2).
#[derive(Clone, Copy)]
struct Ease {
    names: f64,
    others: f64,
}

pub(super) fn header_font(size: f64, room: &Room<'_>) -> Font {
    room.font(size - 1.0, SEMIBOLD, room.style.muted_text)
}

/// The width that the table needs.
pub(super) fn natural_width(table: &TextTable, room: &Room<'_>) -> f64 {
    let setting = Setting { size: room.font_size(), has_graphics: true, breaks_words: false };
    total(&needs(table, setting, room), Ease { names: 1.0, others: 1.0 }, setting.size).ceil()
}

/// Fills `span`. Space gives way first, then the size of the text, the graphics, whole words and at last columns.
pub(super) fn arrange(table: &TextTable, span: &Range<f64>, room: &Room<'_>) -> Columns {
    const LEAST: Ease = Ease { names: 0.0, others: 0.0 };
    let (width, usual) = (span.end - span.start, room.font_size());
    let sizes = [1.0, 0.92, 0.84, 0.75].map(|scale| (usual * scale).round().max(SMALLEST_TEXT));
    let settings = [true, false]
        .into_iter()
        .flat_map(|has_graphics| sizes.map(|size| Setting { size, has_graphics, breaks_words: false }));
    let mut tried = settings.map(|setting| (setting, needs(table, setting, room)));
    let found = tried.find(|(setting, needs)| total(needs, LEAST, setting.size) <= width);
    let (setting, mut needs) = found.unwrap_or_else(|| {
        let setting = Setting { size: sizes[3], has_graphics: false, breaks_words: true };
        (setting, self::needs(table, setting, room))
    });
    let size = setting.size;
    while needs.len() > 1 && total(&needs, LEAST, size) > width {
        needs.pop();
    }

    // Names unwrap before anything else gains.
    let stages =
        [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (2.0, 1.0), (2.0, 2.0)].map(|(names, others)| Ease { names, others });
    let mut ease = LEAST;
    for next in stages {
        let (from, to) = (total(&needs, ease, size), total(&needs, next, size));
        if to > width {
            // A column's width is convex in its ease, so this share is never too much.
            let share = if to > from { ((width - from) / (to - from)).max(0.0) } else { 0.0 };
            ease.names += share * (next.names - ease.names);
            ease.others += share * (next.others - ease.others);
            break;
        }
        ease = next;
    }

    let spare = (width - total(&needs, ease, size)).max(0.0) / (needs.len().max(2) - 1) as f64;
    let (gap, mut x, mut tracks) = (gap(ease, size), span.start, Vec::new());
    for (index, column) in needs.iter().enumerate() {
        let start = x + if index > 0 { gap + spare } else { 0.0 };
        x = (start + column.width(ease)).min(span.end.max(start + 1.0));
        tracks.push(column.track(start.floor()..x.ceil(), ease, spare.min(2.0 * size), size));
    }
    let has_graphics = (0..tracks.len()).any(|column| cells(table, column).any(has_graphic));
    Columns { size, tracks, has_lost_graphics: has_graphics && !setting.has_graphics }
}

fn cells(table: &TextTable, column: usize) -> impl Iterator<Item = &Cell> {
    table.rows.iter().chain(&table.totals).map(move |row| &row[column])
}

fn has_graphic(cell: &Cell) -> bool {
    cell.bar.is_some() || !cell.sparkline.is_empty()
}

fn needs(table: &TextTable, setting: Setting, room: &Room<'_>) -> Vec<Needs> {
    let size = setting.size;
    let fonts = [REGULAR, SEMIBOLD].map(|weight| room.font(size, weight, room.style.text));
    let mut all = Vec::new();
    for (index, column) in table.columns.iter().enumerate() {
        let mut longest: Vec<&str> = table.rows.iter().map(|row| row[index].text.as_str()).collect();
        longest.sort_with_key(|text| Reverse(text.len()));
        longest.dedup();
        let body = longest.iter().take(MEASURED).map(|text| (escape(text), &fonts[0]));
        let texts: Vec<_> = body.chain(table.totals.iter().map(|row| (escape(&row[index].text), &fonts[1]))).collect();
        let widest = texts.iter().map(|(text, font)| room.line(text, font).width()).fold(0.0, f64::max);
        let is_bracketed = column.kind == ColumnKind::Number && cells(table, index).any(|it| it.text.ends_with(')'));
        let bracket =
            if is_bracketed { room.line("0)", &fonts[0]).width() - room.line("0", &fonts[0]).width() } else { 0.0 };
        let text = match column.kind {
            ColumnKind::Number => [widest + bracket; 3],
            ColumnKind::Name => {
                let [narrow, widest_word] = NARROW_NAME.map(|width| width * size);
                let least = if setting.breaks_words {
                    BROKEN * size
                } else if widest <= narrow {
                    widest
                } else {
                    texts
                        .iter()
                        .map(|(text, font)| room.longest_word(text, font))
                        .fold(narrow, f64::max)
                        .min(widest_word)
                };
                [least.min(widest), widest.min(WIDEST_NAME * size), widest]
            }
        };
        let (header, font) = (escape(&column.header), header_font(size, room));
        let whole = room.line(&header, &font).width() + bracket;
        let word = if setting.breaks_words { BROKEN * size } else { room.longest_word(&header, &font) + bracket };
        // At the least on three lines, and as a rule on two.
        let least =
            word.max(if setting.breaks_words { 0.0 } else { whole / 2.5 }).min(NARROW_NAME[1] * size).min(whole);
        let usual = if whole <= WIDEST_HEADER * size { whole } else { (0.65 * whole).min(WIDEST_NAME * size) };
        let has_graphic = setting.has_graphics && cells(table, index).any(has_graphic);
        let graphic =
            [GRAPHIC[0], GRAPHIC[1], WIDEST_GRAPHIC].map(|it| if has_graphic { (it + INSET) * size } else { 0.0 });
        let inset = if cells(table, index).any(|cell| cell.shading.is_some()) { (INSET * size).round() } else { 0.0 };
        let header = [least, usual.max(least), whole.min(WIDEST_NAME * size)];
        all.push(Needs { kind: column.kind, text, header, graphic, inset, bracket });
    }
    all
}

fn eased([least, usual, most]: [f64; 3], ease: f64) -> f64 {
    if ease <= 1.0 { least + (usual - least) * ease } else { usual + (most - usual) * (ease - 1.0) }
}

fn gap(ease: Ease, size: f64) -> f64 {
    eased([GAP[0], GAP[1], GAP[1]], ease.others) * size
}

fn total(needs: &[Needs], ease: Ease, size: f64) -> f64 {
    needs.iter().map(|column| column.width(ease)).sum::<f64>() + gap(ease, size) * needs.len().saturating_sub(1) as f64
}

impl Needs {
    fn width(&self, ease: Ease) -> f64 {
        let body = eased(self.text, ease.names) + eased(self.graphic, ease.others);
        body.max(eased(self.header, ease.others)) + 2.0 * self.inset
    }

    /// Shading may reach `spare` further back.
    fn track(&self, whole: Range<f64>, ease: Ease, spare: f64, size: f64) -> Track {
        let graphic = eased(self.graphic, ease.others).floor();
        let shading = (whole.start - spare).round()..whole.end - graphic;
        let end = shading.end - self.inset;
        // Where text runs from right to left, numbers stand at the near end of this span.
        let start = if self.kind == ColumnKind::Name { whole.start } else { end - self.text[0] };
        let graphic = (graphic > 0.0).then(|| shading.end + (INSET * size).round()..whole.end);
        Track { text: start..end, shading, graphic, bracket: self.bracket, whole }
    }
}
