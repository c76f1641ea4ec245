//! A report on pages: the title, then each chart kept together with its words, and a foot on every page.

use std::borrow::Cow;
use std::num::NonZeroU16;

use super::page_style::{PageStyle, setting};
use super::{Paper, Report, given};
use crate::base::color::Color;
use crate::base::error::Result;
use crate::base::geometry::{Affine, Rect, Size};
use crate::base::warning::{Warning, WarningKind, Warnings};
use crate::graphics::output::OutputOptions;
use crate::graphics::output::pdf::{PagePart, PartRole, PdfWriter};
use crate::graphics::scene::{Canvas, Label, Rectangle, Scene};
use crate::graphics::text::{self, Align, LINE_SPACING, TextStyle, Typesetter};
use crate::render::{Drawing, Rendered, Renderer};

// All lengths are in pixels, 96 to the inch.
const SIDE_MARGIN: f64 = 64.0;
const TOP_MARGIN: f64 = 56.0;
const BOTTOM_MARGIN: f64 = 68.0;
/// A chart has this much room around its own ink, and so reaches as far past the text.
const CHART_OVERHANG: f64 = 20.0;
/// From a chart's words to the rule above the next, and from that rule to the chart.
const GAPS: (f64, f64) = (20.0, 6.0);
/// The heights that a chart without one may get.
const CHART_HEIGHTS: (f64, f64) = (300.0, 420.0);
/// A chart that is shrunk further than this has text too small to read.
const LEAST_SCALE: f64 = 0.5;
const SEMIBOLD: u16 = 600;

pub(super) fn write(report: &Report, renderer: &Renderer) -> Result<Rendered> {
    let (warnings, locale, page_style) = (Warnings::default(), report.locale(), PageStyle::of(report));
    let family = report.views().find_map(|view| setting(&view.figure, |layout| layout.font.family.as_deref()));
    let style = |size, weight, color| {
        let plain = TextStyle { weight, ..TextStyle::new(size, color) };
        TextStyle { family: family.map_or(plain.family.clone(), Into::into), ..plain }
    };
    let text = renderer.typesetter(&warnings).for_language(locale.tag());
    let mut flow = Flow::new(size_of_page(report.paper), &text, locale.is_right_to_left());

    flow.bar(Size::new(40.0, 4.0), page_style.accent);
    let heading = PartRole::Heading { level: NonZeroU16::MIN, text: &report.title };
    flow.paragraph(&flow.wrap(Some(&report.title), 12.0, style(26.0, SEMIBOLD, page_style.ink)), heading);
    flow.paragraph(&flow.wrap(given(&report.subtitle), 4.0, style(13.5, 400, page_style.muted)), PartRole::Paragraph);

    let words = report.views().map(|view| {
        let caption = flow.wrap(given(&view.caption), 2.0, style(12.5, SEMIBOLD, page_style.ink));
        [caption, flow.wrap(given(&view.description), 4.0, style(11.5, 400, page_style.muted))]
    });
    let words: Vec<[Paragraph; 2]> = words.collect();
    let heights: Vec<f64> = words.iter().map(|both| both.iter().map(Paragraph::height).sum()).collect();
    let size = flow.chart_size(&heights);
    let drawings = report.draw(&warnings, |view| renderer.draw_near(view, size))?;
    for (index, drawing) in drawings.iter().enumerate() {
        let scale = flow.chart(drawing, heights[index], page_style.rule);
        if scale < LEAST_SCALE {
            let message =
                format!("the chart is shrunk to {:.0}% to fit the page: give it a smaller size", scale * 100.0);
            warnings.push(Warning::new(WarningKind::Fit, message).with_key(report.name(index)));
        }
        words[index].iter().for_each(|paragraph| flow.paragraph(paragraph, PartRole::Paragraph));
    }
    flow.furnish(&report.title, page_style.background, &style(10.0, 400, page_style.muted));

    let (title, language) = (Some(report.title.clone()), Some(locale.tag().to_owned()));
    let alt = given(&report.subtitle).map(str::to_owned);
    let bytes = flow.write(&OutputOptions { title, alt, language, ..OutputOptions::default() })?;
    drop(text);
    Ok(Rendered { bytes, warnings: renderer.admit(warnings.into_vec())? })
}

fn size_of_page(paper: Paper) -> Size {
    match paper {
        Paper::A4 => Size::new(210.0, 297.0) * (96.0 / 25.4),
        Paper::Letter => Size::new(8.5, 11.0) * 96.0,
    }
}

struct Paragraph {
    /// Rich text, wrapped.
    lines: Vec<String>,
    space_above: f64,
    style: TextStyle,
}

impl Paragraph {
    fn leading(&self) -> f64 {
        self.style.size * LINE_SPACING
    }

    fn height(&self) -> f64 {
        if self.lines.is_empty() { 0.0 } else { self.space_above + self.lines.len() as f64 * self.leading() }
    }
}

struct Part<'a> {
    scene: Cow<'a, Scene>,
    place: Affine,
    role: PartRole<'a>,
}

/// Fills pages from the top.
struct Flow<'a, 'text> {
    page: Size,
    /// Where the text may go.
    area: Rect,
    text: &'text Typesetter<'text>,
    right_to_left: bool,
    pages: Vec<Vec<Part<'a>>>,
    /// How far the last page is filled.
    y: f64,
}

impl<'a, 'text> Flow<'a, 'text> {
    fn new(page: Size, text: &'text Typesetter<'text>, right_to_left: bool) -> Self {
        let area = Rect::new(SIDE_MARGIN, TOP_MARGIN, page.width - SIDE_MARGIN, page.height - BOTTOM_MARGIN);
        Self { page, area, text, right_to_left, pages: vec![Vec::new()], y: area.y0 }
    }

    fn room(&self) -> f64 {
        self.area.y1 - self.y
    }

    fn turn_page(&mut self) {
        self.pages.push(Vec::new());
        self.y = self.area.y0;
    }

    fn push(&mut self, part: Part<'a>) {
        if let Some(page) = self.pages.last_mut() {
            page.push(part);
        }
    }

    /// A part that is drawn in the page's own coordinates.
    fn sheet(&self, role: PartRole<'a>, background: Color, draw: impl FnOnce(&Canvas)) -> Part<'a> {
        let canvas = Canvas::new(self.page);
        draw(&canvas);
        Part { scene: Cow::Owned(canvas.finish(background)), place: Affine::IDENTITY, role }
    }

    fn bar(&mut self, size: Size, color: Color) {
        let left = if self.right_to_left { self.area.x1 - size.width } else { self.area.x0 };
        let bar = Rectangle::new(Rect::from_origin_size((left, self.y), size)).fill(color);
        self.push(self.sheet(PartRole::Furniture, Color::TRANSPARENT, |canvas| canvas.draw(bar)));
        self.y += size.height;
    }

    fn wrap(&self, plain: Option<&str>, space_above: f64, style: TextStyle) -> Paragraph {
        let lines = plain.into_iter().flat_map(str::lines);
        let wrapped = lines.map(|line| self.text.wrap(&text::escape(line), &style, self.area.width()));
        let lines = wrapped.flat_map(|markup| markup.split("<br>").map(str::to_owned).collect::<Vec<_>>()).collect();
        Paragraph { lines, space_above, style }
    }

    /// At the left margin or the right one.
    fn label(&self, markup: &str, style: &TextStyle, at_right: bool, baseline: f64) -> Label {
        let (align, x) = if at_right { (Align::End, self.area.x1) } else { (Align::Start, self.area.x0) };
        Label { block: self.text.set(markup, style), align, transform: Affine::translate((x, baseline)) }
    }

    /// Goes on over as many pages as it needs.
    fn paragraph(&mut self, paragraph: &Paragraph, role: PartRole<'a>) {
        let Paragraph { lines, space_above, style } = paragraph;
        let Some(first) = lines.first() else { return };
        let at_right = self.right_to_left || self.text.set(first, style).right_to_left;
        self.y += space_above;
        let mut rest = &lines[..];
        while !rest.is_empty() {
            // The small addition keeps a rounding error from pushing out a line that there is room for.
            let fitting = ((self.room() + 0.01) / paragraph.leading()) as usize;
            if fitting == 0 {
                self.turn_page();
                continue;
            }
            let (now, later) = rest.split_at(fitting.min(rest.len()));
            // A screen reader runs lines together, unless each ends in a space that isn't dropped.
            let label = self.label(&now.join("\u{a0}<br>"), style, at_right, self.y + style.size);
            self.push(self.sheet(role, Color::TRANSPARENT, |canvas| canvas.draw(label)));
            self.y += now.len() as f64 * paragraph.leading();
            rest = later;
        }
    }

    /// The one size at which two charts and their words fill a page. `words` are the heights of each chart's.
    fn chart_size(&self, words: &[f64]) -> Size {
        let gap = GAPS.0 + GAPS.1 + 1.0;
        let rooms = std::iter::once(self.room() - gap).chain(std::iter::repeat(self.area.height()));
        let heights = words.chunks(2).zip(rooms).map(|(pair, room)| (room - gap - pair.iter().sum::<f64>()) / 2.0);
        // A pair that can't share a page in any case doesn't squeeze the others.
        let height = heights.filter(|height| *height >= CHART_HEIGHTS.0).fold(CHART_HEIGHTS.1, f64::min);
        Size::new(self.area.width() + 2.0 * CHART_OVERHANG, height).floor()
    }

    /// Places a chart where its words fit below it, and gives the scale at which it is shown.
    fn chart(&mut self, drawing: &'a Drawing<'a>, words: f64, rule: Color) -> f64 {
        /// The first chart gives up this much of its size rather than leave the title alone on its page.
        const LEAST_BELOW_TITLE: f64 = 0.75;
        let (size, gap) = (drawing.scene.size, GAPS.0 + GAPS.1 + 1.0);
        // Long words run on to the next page.
        let words = words.min(self.area.height() / 4.0);
        let widest = (self.area.width() + 2.0 * CHART_OVERHANG) / size.width;
        let scale_in = |room: f64| widest.min((room - words) / size.height).min(1.0);
        let (here, alone) = (scale_in(self.room() - gap), scale_in(self.area.height()));
        let has_chart = self.pages.iter().flatten().any(|part| matches!(part.role, PartRole::Figure { .. }));
        let stays = here >= alone * if has_chart { 0.999 } else { LEAST_BELOW_TITLE };
        if stays {
            self.y += GAPS.0;
            self.bar(Size::new(self.area.width(), 1.0), rule);
            self.y += GAPS.1;
        } else {
            self.turn_page();
        }
        let scale = if stays { here } else { alone };
        let place = Affine::translate(((self.page.width - size.width * scale) / 2.0, self.y)) * Affine::scale(scale);
        let role = PartRole::Figure { alt: Some(drawing.alt_text()) };
        self.push(Part { scene: Cow::Borrowed(&drawing.scene), place, role });
        self.y += size.height * scale;
        scale
    }

    /// Gives each page its colour, and its foot: the title and the page's number.
    fn furnish(&mut self, title: &str, background: Color, style: &TextStyle) {
        let title = self.text.truncate(&text::escape(title), style, self.area.width() * 0.8);
        let (count, baseline) = (self.pages.len(), self.page.height - BOTTOM_MARGIN / 2.0);
        let background = if background == Color::WHITE { Color::TRANSPARENT } else { background };
        for index in 0..count {
            let foot = self.sheet(PartRole::Furniture, background, |canvas| {
                canvas.draw(self.label(&title, style, self.right_to_left, baseline));
                canvas.draw(self.label(&format!("{} / {count}", index + 1), style, !self.right_to_left, baseline));
            });
            self.pages[index].insert(0, foot);
        }
    }

    fn write(self, options: &OutputOptions) -> Result<Vec<u8>> {
        let mut writer = PdfWriter::new(options)?;
        for page in &self.pages {
            let parts = page.iter().map(|part| PagePart { scene: &part.scene, place: part.place, role: part.role });
            writer.add_page(self.page, &parts.collect::<Vec<_>>())?;
        }
        writer.finish()
    }
}
