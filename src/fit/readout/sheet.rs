//! Text and shapes at places in pixels, from the top and from the side where reading starts.

use std::fmt::Write;
use std::ops::Range;

use crate::base::color::Color;
use crate::base::geometry::{Insets, Point, Rect, Size};
use crate::base::statistics::extent;
use crate::figure::readout::ReadoutStyle;
use crate::figure::{
    Annotation, AxisId, Dash, DashStyle, Figure, FigureView, Font, FontWeight, Image, ImageSizing, Line, OrAuto,
    Reference, Shape, ShapeSizeMode, ShapeType, Title, XAnchor, YAnchor,
};
use crate::fit::{SMALLEST_TEXT, header};
use crate::graphics::text::{Align, LINE_SPACING, TextStyle, Typesetter};
use crate::plot::style::{self, CAP_HEIGHT};

pub(super) const REGULAR: u16 = 400;
pub(super) const SEMIBOLD: u16 = 600;

/// The clear space on each side takes no more than this share of a canvas's given side.
const MARGIN_SHARE: f64 = 0.08;
/// A logo is no wider than this share of the canvas, and no higher than this share of a given height.
const LOGO_SHARES: (f64, f64) = (0.3, 0.15);
const LOGO_GAP: f64 = 12.0;

pub(super) const NO_ROOM: &str = "some text has no room and may be hard to read; enlarge the chart";

/// What there is to set a readout in, and with.
pub(super) struct Room<'a> {
    pub view: &'a FigureView,
    pub style: &'a ReadoutStyle,
    pub text: &'a Typesetter<'a>,
    /// The sides of the canvas that are given.
    pub width: Option<f64>,
    pub height: Option<f64>,
    /// `x0` is at the side where reading starts.
    pub margin: Insets,
    logo_aspect: f64,
}

/// Rich text that is wrapped already, in its font.
#[derive(Clone)]
pub(super) struct Text {
    markup: String,
    font: Font,
    bounds: Rect,
    lines: usize,
    pub is_cut: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    /// Where reading starts.
    Start,
    End,
    /// In any language, as numbers are aligned.
    Right,
}

pub(super) struct Sheet {
    pub size: Size,
    is_mirrored: bool,
    /// With its left or right end, and its first baseline.
    title: Option<(Text, Point)>,
    annotations: Vec<Annotation>,
    shapes: Vec<Shape>,
    logo: Option<(String, Rect)>,
    pub losses: Vec<String>,
}

impl<'a> Room<'a> {
    pub(super) fn new(
        view: &'a FigureView,
        style: &'a ReadoutStyle,
        [width, height]: [Option<f64>; 2],
        text: &'a Typesetter<'a>,
    ) -> Self {
        let given = &view.figure.layout.margin;
        let within = |side: Option<f64>, length: Option<f64>| {
            side.unwrap_or_default().min(length.map_or(f64::MAX, |length| MARGIN_SHARE * length)).round()
        };
        let (start, end) = if view.locale.is_right_to_left() { (given.r, given.l) } else { (given.l, given.r) };
        let margin =
            Insets::new(within(start, width), within(given.t, height), within(end, width), within(given.b, height));
        let logo_aspect = view.logo.as_ref().and_then(|logo| header::logo_aspect(logo, text)).unwrap_or(1.0);
        Self { view, style, text, width, height, margin, logo_aspect }
    }

    /// The size of ordinary text.
    pub(super) fn font_size(&self) -> f64 {
        self.style.font.size.unwrap_or(12.0).max(SMALLEST_TEXT)
    }

    pub(super) fn font(&self, size: f64, weight: u16, color: Color) -> Font {
        let size = Some(size.round().max(SMALLEST_TEXT));
        Font { size, weight: Some(FontWeight(weight)), color: Some(color), ..self.style.font.clone() }
    }

    fn text_style(&self, font: &Font) -> TextStyle {
        style::text(font, &TextStyle::new(self.font_size(), self.style.text))
    }

    pub(super) fn line(&self, markup: &str, font: &Font) -> Text {
        let block = self.text.set(markup, &self.text_style(font));
        let (bounds, lines) = (block.bounds(Align::Start), block.line_count().max(1));
        Text { markup: markup.to_owned(), font: font.clone(), bounds, lines, is_cut: false }
    }

    /// Wrapped to `width`, and cut short after `lines`.
    pub(super) fn wrapped(&self, markup: &str, font: &Font, width: f64, lines: usize) -> Text {
        let whole = self.line(markup, font);
        if whole.bounds.width() <= width && whole.lines <= lines {
            return whole;
        }
        let (style, width) = (self.text_style(font), width.max(1.0));
        let wrapped = self.line(&self.text.wrap_balanced(markup, &style, width), font);
        if wrapped.lines <= lines {
            return wrapped;
        }
        Text { is_cut: true, ..self.line(&self.text.clamp(markup, &style, width, lines), font) }
    }

    pub(super) fn longest_word(&self, markup: &str, font: &Font) -> f64 {
        // Ink may overhang the advances that this adds up.
        self.text.longest_word(markup, &self.text_style(font)).ceil() + 2.0
    }

    /// The logo's size on a canvas of this width.
    fn logo_size(&self, width: f64) -> Option<Size> {
        let most = (LOGO_SHARES.0 * width / self.logo_aspect).min(LOGO_SHARES.1 * self.height.unwrap_or(f64::MAX));
        let height = self.view.logo.as_ref()?.height.min(most);
        Some(Size::new(height * self.logo_aspect, height))
    }

    fn has_logo_at(&self, side: YAnchor) -> bool {
        self.view.logo.as_ref().is_some_and(|logo| logo.corner.1 == side)
    }

    /// The width that a logo takes from the titles, on a canvas of this width.
    pub(super) fn beside_titles(&self, width: f64) -> f64 {
        self.logo_size(width).filter(|_| self.has_logo_at(YAnchor::Top)).map_or(0.0, |logo| logo.width + LOGO_GAP)
    }

    /// Where the titles may lie across a canvas of this width, and how far down a logo beside them reaches.
    pub(super) fn title_span(&self, width: f64) -> (Range<f64>, f64) {
        let (span, taken) = (self.margin.x0..width - self.margin.x1, self.beside_titles(width));
        let Some((logo, size)) = self.view.logo.as_ref().zip(self.logo_size(width)).filter(|_| taken > 0.0) else {
            return (span, self.margin.y0);
        };
        let is_at_start = (logo.corner.0 == XAnchor::Left) != self.view.locale.is_right_to_left();
        let span = if is_at_start { span.start + taken..span.end } else { span.start..span.end - taken };
        (span, (self.margin.y0 + size.height).ceil())
    }

    /// The height of the bottom margin and of a logo there.
    pub(super) fn foot(&self, width: f64) -> f64 {
        let logo = self.logo_size(width).filter(|_| self.has_logo_at(YAnchor::Bottom));
        self.margin.y1 + logo.map_or(0.0, |logo| (logo.height + LOGO_GAP).ceil())
    }

    /// An empty sheet, but for the logo.
    pub(super) fn sheet(&self, size: Size) -> Sheet {
        let is_mirrored = self.view.locale.is_right_to_left();
        let logo = self.view.logo.as_ref().zip(self.logo_size(size.width)).map(|(logo, own)| {
            let Insets { x0, y0, x1, y1 } = self.margin;
            let (left, right) = if is_mirrored { (x1, x0) } else { (x0, x1) };
            let x = if logo.corner.0 == XAnchor::Left { left } else { size.width - right - own.width };
            let y = if logo.corner.1 == YAnchor::Top { y0 } else { size.height - y1 - own.height };
            (logo.source.clone(), Rect::from_origin_size((x, y), own))
        });
        let (annotations, shapes, losses) = Default::default();
        Sheet { size, is_mirrored, title: None, annotations, shapes, logo, losses }
    }
}

impl Text {
    pub(super) fn size(&self) -> f64 {
        self.font.size.unwrap_or_default()
    }

    pub(super) fn width(&self) -> f64 {
        self.bounds.width().ceil()
    }

    pub(super) fn is_one_line(&self) -> bool {
        self.lines == 1
    }

    /// That of its lines' boxes.
    pub(super) fn height(&self) -> f64 {
        (self.lines as f64 * LINE_SPACING * self.size()).round()
    }

    /// From the top of its box to its first baseline, with the capitals in the middle of the line.
    pub(super) fn ascent(&self) -> f64 {
        (LINE_SPACING.midpoint(CAP_HEIGHT) * self.size()).round()
    }
}

impl Sheet {
    pub(super) fn lose(&mut self, message: impl Into<String>) {
        let message = message.into();
        if !self.losses.contains(&message) {
            self.losses.push(message);
        }
    }

    /// A span as it lies on the canvas, from left to right.
    fn across(&self, span: &Range<f64>) -> Range<f64> {
        if self.is_mirrored { self.size.width - span.end..self.size.width - span.start } else { span.clone() }
    }

    /// The end of `span` at which text stands, and whether that is its right end.
    fn anchor(&self, span: &Range<f64>, side: Side) -> (f64, bool) {
        let (span, is_right) = (self.across(span), side == Side::Right || (side == Side::End) != self.is_mirrored);
        (if is_right { span.end } else { span.start }.round(), is_right)
    }

    fn note_cut(&mut self, text: &Text) {
        if text.is_cut {
            self.lose("some text is too long for the picture, and is cut short; shorten it or enlarge the chart");
        }
    }

    /// Sets the figure's own title, so that it is still one in the exported JSON.
    pub(super) fn title(&mut self, text: &Text, span: &Range<f64>, baseline: f64) {
        self.note_cut(text);
        self.title = Some((text.clone(), Point::new(self.anchor(span, Side::Start).0, baseline)));
    }

    pub(super) fn write(&mut self, text: &Text, span: &Range<f64>, side: Side, baseline: f64) {
        self.write_inset(text, span, side, baseline, 0.0);
    }

    /// As [`Sheet::write`], but `inset` further to the left.
    pub(super) fn write_inset(&mut self, text: &Text, span: &Range<f64>, side: Side, baseline: f64, inset: f64) {
        /// Plotly clips text to a given width, and a browser may have a wider font.
        const SLACK: f64 = 1.25;
        if text.markup.trim().is_empty() {
            return;
        }
        self.note_cut(text);
        let (x, is_right) = self.anchor(span, side);
        let anchor = if is_right { XAnchor::Right } else { XAnchor::Left };
        let note = Annotation {
            font: text.font.clone(),
            text: Some(text.markup.clone()),
            showarrow: Some(false),
            align: Some(anchor),
            // A box starts on a whole pixel, so only one of a whole width keeps right ends in line.
            width: is_right.then(|| (SLACK * text.width()).ceil().max(1.0)),
            borderpad: Some(0.0),
            borderwidth: Some(0.0),
            xshift: Some(x - inset.round()),
            yshift: Some(-(baseline + text.bounds.y0).round()),
            ..Annotation::default()
        };
        self.annotations.push(note.at_x(Reference::Paper, 0.0, anchor).at_y(Reference::Paper, 1.0, YAnchor::Top));
    }

    pub(super) fn fill(&mut self, span: &Range<f64>, down: Range<f64>, color: Color) {
        let span = self.across(span);
        self.outline(ShapeType::Rect, Rect::new(span.start, down.start, span.end, down.end), color);
    }

    /// A line of one pixel, below `y`.
    pub(super) fn rule(&mut self, span: &Range<f64>, y: f64, color: Color) {
        self.fill(span, y..y + 1.0, color);
    }

    /// A line through `values`, which breaks at gaps, with a dot on the last. Time runs to the right in any language.
    pub(super) fn sparkline(&mut self, values: &[Option<f64>], span: &Range<f64>, down: Range<f64>, pen: Pen) {
        let numbers: Vec<f64> = values.iter().flatten().copied().collect();
        let Some((low, high)) = extent(&numbers) else { return };
        let (span, radius) = (self.across(span), 1.75 * pen.width);
        let area = Rect::new(span.start, down.start, span.end, down.end).inset(-radius);
        let place = |index: usize| {
            // Halves, since the difference of two huge values may overflow.
            let up = (values.get(index).copied()?? / 2.0 - low / 2.0) / (high / 2.0 - low / 2.0);
            let along = if values.len() > 1 { index as f64 / (values.len() - 1) as f64 } else { 1.0 };
            let up = if up.is_finite() { up } else { 0.5 };
            Some(Point::new(area.x0 + along * area.width(), area.y1 - up * area.height()))
        };
        let last = values.len() - 1;
        let (mut solid, mut dotted, mut dots) = (String::new(), String::new(), Vec::new());
        for index in 0..values.len() {
            let Some(point) = place(index) else { continue };
            match index.checked_sub(1).and_then(place) {
                Some(before) if index == last && pen.is_unfinished => {
                    step(&mut dotted, 'M', before);
                    step(&mut dotted, 'L', point);
                }
                Some(_) => step(&mut solid, 'L', point),
                None if place(index + 1).is_some() => step(&mut solid, 'M', point),
                None if index < last => dots.push((point, pen.width, pen.color)),
                None => {}
            }
        }
        let line = Line { color: Some(pen.color), width: Some(pen.width), ..Line::default() };
        let dash = Line { dash: Some(Dash::Named(DashStyle::Dot)), ..line.clone() };
        for (path, line) in [(solid, line), (dotted, dash)] {
            if path.contains('L') {
                self.shapes.push(Shape { path: Some(path), line, ..in_pixels(ShapeType::Path) });
            }
        }
        dots.extend(place(last).map(|point| (point, radius, pen.color)));
        dots.extend(place(last).filter(|_| pen.is_unfinished).map(|point| (point, 0.55 * radius, pen.background)));
        for (center, radius, color) in dots {
            self.outline(ShapeType::Circle, Rect::from_center_size(center, (2.0 * radius, 2.0 * radius)), color);
        }
    }

    fn outline(&mut self, kind: ShapeType, rect: Rect, fill: Color) {
        let line = Line { width: Some(0.0), ..Line::default() };
        let mut shape = Shape { fillcolor: Some(fill), line, ..in_pixels(kind) };
        [shape.x0, shape.x1, shape.y0, shape.y1] =
            [rect.x0, rect.x1, -rect.y0, -rect.y1].map(|end| Some(((end * 100.0).round() / 100.0).into()));
        self.shapes.push(shape);
    }

    /// Takes the place of the figure's traces and titles. Its paper is then the whole canvas.
    pub(super) fn put_in(self, figure: &mut Figure) {
        figure.data.clear();
        let (layout, Size { width, height }) = (&mut figure.layout, self.size);
        (layout.width, layout.height) = (Some(width), Some(height));
        let margin = &mut layout.margin;
        [margin.l, margin.t, margin.r, margin.b] = [Some(0.0); 4];
        margin.autoexpand = Some(false);
        for id in [AxisId::x(1), AxisId::y(1)] {
            layout.axis_mut(id).visible = Some(false);
        }
        layout.title = Title::default();
        if let Some((text, at)) = self.title {
            let title = &mut layout.title;
            (title.text, title.font) = (Some(text.markup), text.font);
            (title.x, title.xref) = (Some((at.x / width).clamp(0.0, 1.0)), Some(Reference::Container));
            title.xanchor = Some(if self.is_mirrored { XAnchor::Right } else { XAnchor::Left });
            // Anchored at the bottom, the first baseline lies on the anchor however many lines follow.
            title.y = Some(OrAuto::Given((1.0 - at.y / height).clamp(0.0, 1.0)));
            (title.yref, title.yanchor) = (Some(Reference::Container), Some(YAnchor::Bottom));
        }
        layout.annotations.splice(0..0, self.annotations);
        layout.shapes.splice(0..0, self.shapes);
        layout.images.extend(self.logo.map(|(source, rect)| Image {
            source: Some(source),
            xref: Some(Reference::Paper),
            yref: Some(Reference::Paper),
            x: Some((rect.x0 / width).into()),
            y: Some((1.0 - rect.y0 / height).into()),
            sizex: Some(rect.width() / width),
            sizey: Some(rect.height() / height),
            xanchor: Some(XAnchor::Left),
            yanchor: Some(YAnchor::Top),
            sizing: Some(ImageSizing::Contain),
            ..Image::default()
        }));
    }
}

/// How a sparkline is drawn.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub color: Color,
    pub background: Color,
    pub width: f64,
    /// Dots the last step, and makes its dot hollow.
    pub is_unfinished: bool,
}

fn step(path: &mut String, command: char, to: Point) {
    _ = write!(path, "{command}{:.2},{:.2}", to.x, -to.y);
}

/// A shape whose coordinates are pixels from the paper's top left corner, to the right and up.
fn in_pixels(kind: ShapeType) -> Shape {
    let mut shape = Shape { kind: Some(kind), ..Shape::default() };
    (shape.xref, shape.yref) = (Some(Reference::Paper.into()), Some(Reference::Paper.into()));
    (shape.xsizemode, shape.ysizemode) = (Some(ShapeSizeMode::Pixel), Some(ShapeSizeMode::Pixel));
    (shape.xanchor, shape.yanchor) = (Some(0.0.into()), Some(1.0.into()));
    shape
}
