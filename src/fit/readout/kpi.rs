//! A key figure, from the top down: label, period, value, change, target and sparkline.

use std::ops::Range;

use super::sheet::{NO_ROOM, Pen, REGULAR, Room, SEMIBOLD, Sheet, Side, Text};
use crate::base::geometry::Size;
use crate::figure::readout::{Change, KpiCard, Target};
use crate::figure::{Font, escape};
use crate::fit::SMALLEST_TEXT;

/// Sizes, in those of ordinary text.
const LABEL_SIZE: f64 = 1.1;
const VALUE_SIZE: f64 = 2.65;
const SMALL_SIZE: f64 = 0.92;
const SPARKLINE_HEIGHT: f64 = 2.8;
/// A card that is given no width is as wide as its text, within these sizes of ordinary text.
const WIDTHS: (f64, f64) = (14.0, 26.0);

/// Text grows only on a canvas with room for this much more, so that cards in a row share their sizes.
const ENLARGEMENTS: (f64, f64) = (1.6, 4.0);
const MOST_LINES: usize = 4;

/// What gives way on a low canvas, in this order.
const PARTS: [&str; 5] = ["sparkline", "target", "period", "change", "title"];

/// One way to set the card.
#[derive(Clone, Copy)]
struct Setting {
    /// The size of ordinary text.
    size: f64,
    /// How many of [`PARTS`] are left out.
    dropped: usize,
    lines: usize,
}

impl Setting {
    fn shows(self, part: &str) -> bool {
        !PARTS[..self.dropped].contains(&part)
    }
}

pub(super) fn set(card: &KpiCard, room: &Room<'_>) -> Sheet {
    let usual = Setting { size: room.font_size(), dropped: 0, lines: MOST_LINES };
    let natural = natural_width(card, usual.size, room);
    let width = room.width.unwrap_or(natural);
    let needs = |setting: Setting| lay_out(card, setting, Size::new(width, 0.0), room).1;
    let Some(height) = room.height else { return lay_out(card, usual, Size::new(width, needs(usual)), room).0 };

    let growth = (width / natural).min(height / needs(usual)).min(ENLARGEMENTS.1);
    let larger = (growth >= ENLARGEMENTS.0).then_some(Setting { size: (usual.size * growth).floor(), ..usual });
    let smaller = (0..=PARTS.len()).flat_map(|dropped| {
        let sizes = [(1.0, 2), (0.85, 2), (0.72, 2), (0.72, 1)];
        sizes.map(|(scale, lines)| Setting { size: usual.size * scale, dropped, lines })
    });
    let least = Setting { size: SMALLEST_TEXT / 2.0, dropped: PARTS.len(), lines: 1 };
    let mut settings = larger.into_iter().chain([usual]).chain(smaller);
    let setting = settings.find(|setting| needs(*setting) <= height).unwrap_or(least);
    let (mut sheet, needed) = lay_out(card, setting, Size::new(width, height), room);
    let has = [
        !card.sparkline.is_empty(),
        card.target.is_some(),
        card.period.is_some(),
        card.change.is_some() || card.remark.is_some(),
        !card.label.is_empty(),
    ];
    let lost: Vec<&str> = PARTS[..setting.dropped].iter().zip(has).filter(|it| it.1).map(|it| *it.0).collect();
    if !lost.is_empty() {
        sheet.lose(format!("the key figure has no room for its {}; enlarge the chart", lost.join(", ")));
    }
    if needed > height {
        sheet.lose(NO_ROOM);
    }
    sheet
}

/// The title as the figure has it, since a callback may have changed it there.
fn label<'a>(card: &KpiCard, size: f64, room: &Room<'a>) -> Option<(&'a str, Font)> {
    let title = &room.view.figure.layout.title;
    let font = Font { size: Some((LABEL_SIZE * size).round().max(SMALLEST_TEXT)), ..title.font.clone() };
    Some((title.text.as_deref().filter(|_| !card.label.is_empty())?, font))
}

/// The number, and its unit in smaller type.
fn value_markup(card: &KpiCard) -> String {
    let unit = card.unit.as_deref().unwrap_or_default();
    match card.value.strip_suffix(unit).filter(|_| !unit.is_empty()) {
        Some(number) => format!("{}<span style=\"font-size:55%\">{}</span>", escape(number), escape(unit)),
        None => escape(&card.value),
    }
}

fn small(size: f64, room: &Room<'_>) -> Font {
    room.font(SMALL_SIZE * size, REGULAR, room.style.muted_text)
}

fn amount(change: &Change, size: f64, room: &Room<'_>) -> (String, Font) {
    let style = room.style;
    let color = change.is_good.map_or(style.text, |is_good| if is_good { style.good } else { style.bad });
    let text = format!("{} {}", change.direction.symbol(), escape(&change.text));
    (text.trim_start().to_owned(), room.font(size, SEMIBOLD, color))
}

fn natural_width(card: &KpiCard, size: f64, room: &Room<'_>) -> f64 {
    let quiet = |text: &String| room.line(&escape(text), &small(size, room)).width();
    let logo = room.beside_titles(WIDTHS.1 * size);
    let titles = label(card, size, room).map(|(text, font)| room.line(text, &font).width());
    let change = card.change.as_ref().map(|change| {
        let (text, font) = amount(change, size, room);
        room.line(&text, &font).width() + size / 2.0 + quiet(&change.versus)
    });
    let lines = titles.into_iter().chain(card.period.as_ref().map(quiet)).map(|width| width + logo);
    let lines = lines.chain(change).chain(card.remark.as_ref().map(quiet));
    let widest = lines.chain(card.target.as_ref().map(|target| quiet(&target.text))).fold(0.0, f64::max);
    let value = room.line(&value_markup(card), &room.font(VALUE_SIZE * size, SEMIBOLD, room.style.text)).width();
    let inner = widest.clamp(WIDTHS.0 * size, WIDTHS.1 * size).max(value.min(2.0 * WIDTHS.1 * size));
    (inner + room.margin.x_value()).ceil()
}

/// The card on a canvas, and the height that it needs.
fn lay_out(card: &KpiCard, setting: Setting, canvas: Size, room: &Room<'_>) -> (Sheet, f64) {
    let span = room.margin.x0..canvas.width - room.margin.x1;
    let mut column = Column { sheet: room.sheet(canvas), y: room.margin.y0, span, setting, room };
    column.titles(card);
    column.value(card);
    if setting.shows("change") {
        if let Some(change) = &card.change {
            column.change(change);
        }
        if let Some(remark) = &card.remark {
            column.quiet(remark, &column.span.clone());
        }
    }
    if let Some(target) = card.target.as_ref().filter(|_| setting.shows("target")) {
        column.target(target);
    }
    let Column { mut sheet, mut y, span, .. } = column;
    let foot = room.foot(canvas.width);
    if !card.sparkline.is_empty() && setting.shows("sparkline") {
        let (top, least) = (y + (0.7 * setting.size).round(), (SPARKLINE_HEIGHT * setting.size).round());
        let bottom = (canvas.height - foot).max(top + least);
        let (color, background) = (room.style.accent, room.style.background);
        let pen = Pen { color, background, width: setting.size / 8.0, is_unfinished: card.is_unfinished };
        sheet.sparkline(&card.sparkline, &span, top.max(bottom - 3.0 * least)..bottom, pen);
        y = top + least;
    }
    (sheet, (y + foot).ceil())
}

/// Sets lines one under the other.
struct Column<'a> {
    sheet: Sheet,
    /// The top of the next line.
    y: f64,
    span: Range<f64>,
    setting: Setting,
    room: &'a Room<'a>,
}

impl Column<'_> {
    fn wrapped(&self, markup: &str, font: &Font, span: &Range<f64>) -> Text {
        self.room.wrapped(markup, font, span.end - span.start, self.setting.lines)
    }

    fn write(&mut self, text: &Text, span: &Range<f64>) {
        if text.width() > span.end - span.start + 1.0 {
            self.sheet.lose(NO_ROOM);
        }
        self.sheet.write(text, span, Side::Start, self.y + text.ascent());
        self.y += text.height();
    }

    fn quiet(&mut self, plain: &str, span: &Range<f64>) {
        let text = self.wrapped(&escape(plain), &small(self.setting.size, self.room), span);
        self.write(&text, span);
    }

    fn titles(&mut self, card: &KpiCard) {
        let (span, logo) = self.room.title_span(self.sheet.size.width);
        if let Some((text, font)) = label(card, self.setting.size, self.room).filter(|_| self.setting.shows("title")) {
            let text = self.wrapped(text, &font, &span);
            if text.width() > span.end - span.start + 1.0 {
                self.sheet.lose(NO_ROOM);
            }
            self.sheet.title(&text, &span, self.y + text.ascent());
            self.y += text.height() + 1.0;
        }
        if let Some(period) = card.period.as_ref().filter(|_| self.setting.shows("period")) {
            self.quiet(period, &span);
        }
        self.y = self.y.max(logo);
    }

    /// A long number shrinks, and keeps its baseline.
    fn value(&mut self, card: &KpiCard) {
        let (room, markup, width) = (self.room, value_markup(card), self.span.end - self.span.start);
        let at = |size: f64| room.line(&markup, &room.font(size, SEMIBOLD, room.style.text));
        let full = at(VALUE_SIZE * self.setting.size);
        let mut text = at((full.size() * (width / full.width()).min(1.0)).floor());
        while text.width() > width && text.size() > SMALLEST_TEXT {
            text = at(text.size() - 1.0);
        }
        if text.width() > width {
            let font = room.font(SMALLEST_TEXT, SEMIBOLD, room.style.text);
            let text = room.wrapped(&markup, &font, width, MOST_LINES);
            self.sheet.lose(NO_ROOM);
            return self.write(&text, &self.span.clone());
        }
        self.sheet.write(&text, &self.span, Side::Start, self.y + full.ascent() + 1.0);
        self.y += full.height() + 1.0;
    }

    /// The amount, and what it is compared with beside it or under it.
    fn change(&mut self, change: &Change) {
        let (span, size) = (self.span.clone(), self.setting.size);
        let (markup, font) = amount(change, size, self.room);
        let amount = self.wrapped(&markup, &font, &span);
        let versus = self.room.line(&escape(&change.versus), &small(size, self.room));
        let beside = span.start + amount.width() + (size / 3.0).round()..span.end;
        let baseline = self.y + amount.ascent();
        self.write(&amount, &span);
        if amount.is_one_line() && versus.width() <= beside.end - beside.start {
            self.sheet.write(&versus, &beside, Side::Start, baseline);
        } else {
            self.quiet(&change.versus, &span);
        }
    }

    /// A bar that is full at the target. Past it, a tick marks the target's place.
    fn target(&mut self, target: &Target) {
        let (span, size, style) = (self.span.clone(), self.setting.size, self.room.style);
        self.y += (0.4 * size).round();
        if let Some(share) = target.share {
            let top = self.y + (0.3 * size).round();
            let bar = top..top + (size / 3.0).round();
            let at = |part: f64| (span.start + (span.end - span.start) * part / share.max(1.0)).round();
            let color = match (target.is_met, share > 1.0) {
                (true, _) => style.good,
                (false, true) => style.bad,
                (false, false) => style.accent,
            };
            self.sheet.fill(&span, bar.clone(), style.rule);
            self.sheet.fill(&(span.start..at(share.max(0.0))), bar.clone(), color);
            let (tick, reach) = (at(1.0).max(span.start + 2.0), (size / 6.0).round());
            self.sheet.fill(&(tick - 2.0..tick), bar.start - reach..bar.end + reach, style.text);
            self.y = bar.end + (0.4 * size).round();
        }
        self.quiet(&target.text, &span);
    }
}
